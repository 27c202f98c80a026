//! What a column's heading says that it holds. The content has the last word; see `columns`.

use std::cmp::Reverse;

use super::lexicon::Words;
use super::vocabulary::{HEADINGS, HINTS};

/// Anything longer is a sentence.
const LONGEST_HEADING: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Address,
    /// An address, named by a word such as "register", which is often only part of a heading for something else.
    Register,
    /// An address or a running number.
    Index,
    End,
    Name,
    Description,
    Notes,
    Type,
    Table,
    Function,
    Access,
    Writable,
    ReadOnly,
    Units,
    Scale,
    Decimals,
    Formula,
    Offset,
    Min,
    Max,
    Range,
    Labels,
    Length,
    Bit,
    Mask,
    Order,
    Signed,
    UnitId,
    Missing,
    Ignored,
    /// The cells look like scale factors, but the heading does not say that they are.
    Suspect,
}

impl Role {
    /// As the vocabulary and `--map-columns` call them.
    pub const NAMES: &[(&str, Self)] = &[
        ("address", Self::Address),
        ("register", Self::Register),
        ("index", Self::Index),
        ("end", Self::End),
        ("name", Self::Name),
        ("description", Self::Description),
        ("notes", Self::Notes),
        ("type", Self::Type),
        ("table", Self::Table),
        ("function", Self::Function),
        ("access", Self::Access),
        ("writable", Self::Writable),
        ("read-only", Self::ReadOnly),
        ("units", Self::Units),
        ("scale", Self::Scale),
        ("decimals", Self::Decimals),
        ("formula", Self::Formula),
        ("offset", Self::Offset),
        ("min", Self::Min),
        ("max", Self::Max),
        ("range", Self::Range),
        ("labels", Self::Labels),
        ("length", Self::Length),
        ("bit", Self::Bit),
        ("mask", Self::Mask),
        ("order", Self::Order),
        ("signed", Self::Signed),
        ("unit-id", Self::UnitId),
        ("missing", Self::Missing),
        ("ignored", Self::Ignored),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, role)| *role == self).map_or("", |(name, _)| name)
    }
}

/// What a heading adds to its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Hex,
    FromZero,
    FromOne,
    Reference,
    Multiply,
    Divide,
    Gain,
    Precision,
    Exponent,
    Bytes,
    Bits,
    Registers,
    Raw,
    TypeCodes,
}

impl Hint {
    pub const NAMES: &[(&str, Self)] = &[
        ("hex", Self::Hex),
        ("from-zero", Self::FromZero),
        ("from-one", Self::FromOne),
        ("reference", Self::Reference),
        ("multiply", Self::Multiply),
        ("divide", Self::Divide),
        ("gain", Self::Gain),
        ("precision", Self::Precision),
        ("exponent", Self::Exponent),
        ("bytes", Self::Bytes),
        ("bits", Self::Bits),
        ("registers", Self::Registers),
        ("raw", Self::Raw),
        ("type-codes", Self::TypeCodes),
    ];
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub text: String,
    pub role: Option<Role>,
    /// Whether the phrase that gave the role is all of the heading, brackets aside.
    pub is_exact: bool,
    /// Lower for the more usual phrases.
    pub rank: usize,
    pub hints: Vec<Hint>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut heading = Self { text: text.to_owned(), ..Self::default() };
        if text.is_empty() || text.chars().count() > LONGEST_HEADING {
            return heading;
        }
        let whole = Words::new(text);
        heading.hints = HINTS.within(&whole).map(|found| found.meaning).collect();
        // "Size (bytes)" and "Unit (scale)" are named by what precedes the bracket.
        let lead = Words::new(text.split(['(', '[', '（']).next().unwrap_or(text));
        for words in [&lead, &whole] {
            let best = HEADINGS.within(words).max_by_key(|found| {
                let is_exact = found.span.len() == words.letters.len();
                // In "Default min" and "BACnet address", the word that rules a column out counts most.
                let rules_out = found.meaning == Role::Ignored && found.span.len() > 3;
                let is_limit = matches!(found.meaning, Role::Min | Role::Max);
                let is_vague = matches!(found.meaning, Role::Register | Role::Index | Role::Labels);
                let is_index = found.meaning == Role::Index;
                (is_exact, rules_out, is_limit, !is_vague, !is_index, found.span.len(), Reverse(found.rank))
            });
            if let Some(found) = best {
                heading.role = Some(if found.meaning == Role::Register { Role::Address } else { found.meaning });
                heading.is_exact = found.span.len() == words.letters.len();
                heading.rank = found.rank;
                break;
            }
        }
        heading
    }

    /// The heading of a column under two rows of headings, as in "Address" above "Hex" and "Dec".
    pub fn under(upper: &str, lower: &str) -> Self {
        if upper.is_empty() || lower.is_empty() || upper == lower {
            return Self::new(if lower.is_empty() { upper } else { lower });
        }
        let (upper, lower) = (Self::new(upper), Self::new(lower));
        let (text, hints) = (format!("{} {}", upper.text, lower.text), [&upper.hints[..], &lower.hints].concat());
        let only_qualifies = upper.role.is_some() && lower.is_exact && !lower.hints.is_empty();
        let is_length = lower.role == Some(Role::Length);
        let decisive = if lower.role.is_none() || (only_qualifies && !is_length) { upper } else { lower };
        Self { text, hints, ..decisive }
    }

    pub fn has(&self, hint: Hint) -> bool {
        self.hints.contains(&hint)
    }
}

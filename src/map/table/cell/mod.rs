//! Parsers for single cells. Where a cell's meaning depends on other rows, they return a value that keeps the
//! ambiguity, and a later stage resolves it.

pub mod address;
pub mod factor;
pub mod labels;
pub mod number;
pub mod table;
pub mod types;
pub mod units;

use std::borrow::Cow;

use super::vocabulary::{WORDS, Word};

/// Whether a cell says nothing: it is empty, a dash, or "n/a" in some language.
pub fn is_blank(cell: &str) -> bool {
    let is_filler = |c| matches!(narrow_char(c), '-' | '/' | '\\' | '_' | '.' | ' ');
    // "nA" is a unit.
    let may_be_word = cell.len() <= 9 && cell != "nA" && !cell.contains(|c: char| c.is_ascii_digit());
    cell.chars().all(is_filler) || (may_be_word && WORDS.get(cell) == Some(Word::Nothing))
}

/// Full-width forms and typographic signs as their ASCII equivalents.
pub fn narrow(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() { cell.into() } else { cell.chars().map(narrow_char).collect::<String>().into() }
}

pub fn narrow_char(c: char) -> char {
    match c {
        _ if c.is_ascii() => c,
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '\u{2010}'..='\u{2015}' | '−' => '-',
        '〜' | '…' => '~',
        '×' => '*',
        '÷' => '/',
        '、' => ',',
        '’' => '\'',
        '\u{3000}' => ' ',
        '℃' => 'C',
        '℉' => 'F',
        _ => c,
    }
}

/// Splits off the characters at the start that pass a test.
fn split_while(text: &str, passes: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !passes(c)).unwrap_or(text.len()))
}

/// The text after the first of `prefixes` that it starts with.
fn after_any<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))
}

//! What a map's labels mean for a value that is to be written.

use super::{Decimal, EncodeError, Point, Value, parse_number};
use crate::text::some_of;

/// How many labels an error lists.
const LISTED: usize = 32;

impl Point {
    /// The raw value that a label names. A label may be a number, such as a baud rate; it then goes
    /// before that number, unless the number is a labelled value too.
    pub(super) fn labelled(&self, text: &str) -> Result<Option<i128>, EncodeError> {
        let wanted = text.to_lowercase();
        let mut named = self.labels.iter().filter(|(_, label)| label.to_lowercase() == wanted).map(|(raw, _)| *raw);
        let as_number = text.parse::<i128>().ok().filter(|number| self.labels.contains_key(number));
        match (named.next(), named.next()) {
            (Some(raw), None) if as_number.is_some_and(|number| number != raw) => {
                Err(EncodeError::Ambiguous { label: text.into() })
            }
            (raw, None) => Ok(raw),
            _ => Err(EncodeError::Ambiguous { label: text.into() }),
        }
    }

    /// Where labels are numbers, any other number may be meant as one more of them, such as a baud rate that the map
    /// lacks. So it is written only if it is the code of a label. A bit pattern is always meant as a code.
    pub(super) fn check_code(&self, text: &str, is_pattern: bool) -> Result<(), EncodeError> {
        if !self.has_numbers_as_labels() {
            return Ok(());
        }
        let value = parse_number(text);
        let code = value.and_then(|value| self.labels.keys().find(|&&code| self.reads_as(code, value)));
        let code = code.ok_or_else(|| EncodeError::Unlabelled { text: text.into(), labels: self.label_names() })?;
        let names_another = self.labels.iter().any(|(other, label)| other != code && leading_number(label) == value);
        if names_another && !is_pattern { Err(EncodeError::Ambiguous { label: text.into() }) } else { Ok(()) }
    }

    /// It takes two labels such as `9600` or `baud 19200`, since one may mark a special value beside a real range.
    /// A label that only repeats its code, such as `100 %` for 100, is no sign.
    fn has_numbers_as_labels(&self) -> bool {
        let is_other = |code, number| !self.reads_as(code, number);
        let differing = |number_in: fn(&str) -> Option<Decimal>| {
            self.labels.iter().filter(|&(&code, label)| number_in(label).is_some_and(|n| is_other(code, n))).count()
        };
        if self.min.or(self.max).is_some() {
            return differing(leading_number) >= 2;
        }
        let leading = self.labels.values().filter_map(|label| leading_number(label)).count();
        differing(first_number) >= 2 || differing(parse_number) >= 1 || (differing(leading_number) >= 1 && leading >= 3)
    }

    fn reads_as(&self, code: i128, value: Decimal) -> bool {
        self.scaled(&Value::Integer(code), self.scale) == Value::Decimal(value)
    }

    pub(super) fn label_names(&self) -> String {
        some_of(self.labels.values().map(|label| format!("{label:?}")), LISTED)
    }
}

fn leading_number(label: &str) -> Option<Decimal> {
    let label = label.trim_start();
    let rest = label.trim_start_matches(['-', '+']).trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    parse_number(label.strip_suffix(rest)?)
}

fn first_number(label: &str) -> Option<Decimal> {
    leading_number(label).or_else(|| leading_number(label.trim_start_matches(|c: char| !c.is_ascii_digit())))
}

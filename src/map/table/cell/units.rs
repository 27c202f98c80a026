//! Units cells, which often carry the scale as well: `V`, `0.1V`, `kWh/100`, `°C x10`, `A (0.01)`.

use super::factor::{self, Factor, Linear};
use super::number::Numbers;
use super::{address, is_blank, labels, narrow_char};
use crate::map::table::vocabulary::UNITS;
use crate::point::Decimal;

/// Anything longer is a remark.
const LONGEST_UNITS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Fine,
    Large,
    Other,
    Text,
    None,
}

impl Sort {
    pub const NAMES: &[(&str, Self)] = &[
        ("fine", Self::Fine),
        ("large", Self::Large),
        ("other", Self::Other),
        ("text", Self::Text),
        ("none", Self::None),
    ];

    pub fn is_quantity(self) -> bool {
        matches!(self, Self::Fine | Self::Large | Self::Other)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Units {
    pub name: String,
    /// `None` for units that the vocabulary does not list.
    pub sort: Option<Sort>,
    pub factor: Option<Factor>,
}

/// `None` if the cell holds a factor that cannot be read.
pub fn parse(cell: &str, numbers: Numbers) -> Option<Units> {
    if !cell.starts_with(char::is_numeric) && cell.contains("/10") && cell.contains('=') {
        return None;
    }
    let names_bits = cell.starts_with(['B', 'b']) && address::bit_numbers(cell).is_some();
    if is_blank(cell) || names_bits || !labels::parse(cell).is_empty() || numbers.range(cell).is_some() {
        return Some(Units::default());
    }
    if cell.chars().count() > LONGEST_UNITS {
        return (!cell.contains(" 0.1") && !cell.contains(" 0.01")).then(Units::default);
    }
    let cell = cell.strip_prefix("in ").filter(|step| step.starts_with('0')).unwrap_or(cell);
    let text: String = cell.replace('℃', "°C").replace('℉', "°F").replace('º', "°").chars().map(narrow_char).collect();
    let text = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(&text);
    let (factor, name) = match factor::leading(text, numbers) {
        Some((Factor::Bare(one), rest)) if one == Decimal::ONE && rest.starts_with('/') => (None, text),
        // Before units, a number is the worth of one step.
        Some((Factor::Bare(step), rest)) if !rest.is_empty() || step <= Decimal::ONE => {
            (Some(Factor::Definite(Linear::times(step))), rest.trim_start_matches(['*', ' ']))
        }
        Some((Factor::Bare(_), _)) => return None,
        Some((factor, rest)) => (Some(factor), rest),
        None if text.starts_with(|c: char| c.is_ascii_digit()) => return None,
        None => trailing(text, numbers).map_or((None, text), |(factor, name)| (Some(factor), name)),
    };
    let name = ["/bit", "/LSB", "/digit"]
        .iter()
        .find_map(|per| name.strip_suffix(per))
        .unwrap_or(name)
        .trim_matches([' ', ',']);
    // In "0.1V/0.01Hz" a second factor remains in the name, so the scale is unclear.
    if name.contains("0.") {
        return None;
    }
    let sort = UNITS.get(name);
    let name = if sort.is_none_or(Sort::is_quantity) { name.to_owned() } else { String::new() };
    Some(Units { name, sort, factor })
}

/// A cell that is nothing but a tenth, hundredth or thousandth of known units.
pub fn step(cell: &str, numbers: Numbers) -> Option<Units> {
    let is_step = |units: &Units| match units.factor {
        Some(Factor::Definite(linear)) => (-3..0).any(|power| factor::power_of_ten(power) == Some(linear.scale)),
        _ => false,
    };
    let units = cell.starts_with('0').then(|| parse(cell, numbers))??;
    Some(units).filter(|units| units.sort.is_some_and(Sort::is_quantity) && is_step(units))
}

fn trailing(text: &str, numbers: Numbers) -> Option<(Factor, &str)> {
    text.match_indices(['/', '*', 'x', 'X', '(', '[', ' ']).find_map(|(at, _)| {
        let tail = text[at..].trim_matches(['(', ')', '[', ']', ' ']);
        let factor = match factor::leading(tail, numbers).filter(|(_, rest)| rest.is_empty())?.0 {
            Factor::Bare(step) if step < Decimal::ONE => Factor::Definite(Linear::times(step)),
            Factor::Bare(number) if number >= Decimal::TEN => Factor::Times(number),
            Factor::Bare(_) => return None,
            factor => factor,
        };
        Some((factor, &text[..at]))
    })
}

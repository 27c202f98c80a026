//! Scales that are mentioned in names, notes and columns of unknown meaning. Only the simplest forms are applied. If
//! any other text seems to mention a scale, the row is left raw, since its unscaled value would be wrong.

use super::{Doubt, is_same_units, pairs, set};
use crate::map::notes::Notes;
use crate::map::table::Entry;
use crate::map::table::cell::factor::{self, Factor};
use crate::map::table::cell::number::Numbers;
use crate::map::table::cell::units::{self, Units};
use crate::map::table::cell::{narrow, narrow_char};
use crate::map::table::heading::Role;
use crate::map::table::lexicon::Words;
use crate::map::table::vocabulary::{WORDS, Word};
use crate::point::Decimal;

/// As in "offset 1000" and "offset -40".
pub fn check_offset<'a>(entry: &Entry<'a>) -> Result<(), Doubt<'a>> {
    let names_offset = |cell: &&str| {
        let words = Words::new(cell);
        let digits_at = |at: usize| words.letters[at..].bytes().take_while(u8::is_ascii_digit).count();
        WORDS.within(&words).any(|found| found.meaning == Word::Offset && digits_at(found.span.end) > 1)
    };
    let remarks = entry.cells([Role::Notes, Role::Description, Role::Range]);
    let mut doubtful = remarks.filter(|cell| entry.point.offset.is_zero() && cell.contains(char::is_numeric));
    doubtful.find(names_offset).map_or(Ok(()), |cell| Err(("a remark seems to give an offset", cell)))
}

/// For a table without a scale column.
pub fn check_suspects<'a>(entry: &Entry<'a>, numbers: Numbers) -> Result<(), Doubt<'a>> {
    const REASON: &str = "a column with another heading may hold its scale; use --map-columns scale=N or ignored=N";
    let factor = entry.cells([Role::Suspect]).find(|&cell| numbers.parse(cell) != Some(Decimal::ONE));
    factor.map_or(Ok(()), |cell| Err((REASON, cell)))
}

/// For a row without a scale of its own.
pub fn apply_scale<'a>(entry: &mut Entry<'a>, numbers: Numbers, notes: &mut Notes) -> Result<(), Doubt<'a>> {
    if let Some((linear, scaled)) = pairs::ranges(entry.cell(Role::Range), numbers) {
        entry.note(notes, "took the scale from the two ranges", entry.cell(Role::Range));
        let name = scaled.split_once(' ').map_or("", |(_, name)| name);
        if entry.point.units.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit()) && !name.contains(' ') {
            entry.point.units = name.to_owned();
        }
        return set(entry, linear).ok_or(("the scale is not understood", scaled));
    }
    for cell in entry.cells([Role::Notes, Role::Description, Role::Name, Role::Range, Role::Labels]) {
        let after_label = cell.rsplit([':', '：']).next().unwrap_or(cell).trim();
        let is_step = after_label.starts_with("0.") || after_label.starts_with("0,") || after_label.starts_with("1/1");
        let step = (is_step && cell.len() < 24).then(|| units::parse(after_label, numbers)).flatten();
        if let Some(step @ Units { factor: Some(Factor::Definite(linear)), .. }) = step
            && is_same_units(entry, &step)
            && mentions_scale(after_label)
        {
            entry.note(notes, "took the scale from a remark", cell);
            entry.point.units = step.name;
            return set(entry, linear).ok_or(("the scale is not understood", cell));
        } else if mentions_scale(cell) {
            let formula = factor::formula(cell.split(['(', '、', ';']).next().unwrap_or(cell), numbers);
            // "Value x 10" may mean multiply or divide, so it is not applied. A factor below 1 is unambiguous, since no
            // device sends a tenth of its value.
            if let Some(linear) = formula.filter(|linear| linear.scale < Decimal::ONE) {
                entry.note(notes, "took the scale from a remark", cell);
                return set(entry, linear).ok_or(("the scale is not understood", cell));
            }
            return Err(("a remark seems to give its scale", cell));
        }
    }
    let has_fraction = |cell: &&str| numbers.quantity(cell).is_some_and(|(limit, _)| !limit.is_integer());
    // Also "5.0~35.0 °C (50~350)", and Spain's "5'0~35'0".
    let has_decimals = |part: &str| {
        let range = numbers.range(part).or_else(|| numbers.range(&part.replace(['\'', '’'], ".")));
        range.is_some_and(|range| range.has_decimals)
    };
    let range = entry.cells([Role::Range]).find(|cell| cell.split(['(', ')']).any(has_decimals));
    let limits = range.or_else(|| entry.cells([Role::Min, Role::Max]).find(has_fraction));
    limits.map_or(Ok(()), |cell| Err(("its limits have decimals, and its type and scale have none", cell)))
}

/// As in "2305 = 230.5 V".
fn shows_example(text: &str) -> bool {
    text.split_once('=').is_some_and(|(before, after)| {
        let raw = before.trim_end().rsplit(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        let value = after.trim_start().split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next();
        let value = value.unwrap_or_default().trim_end_matches(['.', ',']);
        !raw.is_empty() && value != raw && value.replace(['.', ','], "").trim_start_matches('0') == raw
    })
}

/// Finds `x10`, `* 100`, `/10`, `0.1` and "in tenths", but not `0x10`, `10/100` or `0.1-5.0`.
fn mentions_scale(cell: &str) -> bool {
    let has_sign = cell.contains(|c| matches!(narrow_char(c), 'x' | 'X' | '*' | '/' | '.' | ',' | '='));
    Word::Tenths.occurs_in(cell) || (has_sign && cell.contains(char::is_numeric) && has_figure(cell))
}

fn has_figure(cell: &str) -> bool {
    let text = narrow(cell).to_lowercase().replace("* ", "*").replace("/ ", "/").replace(" x ", " x");
    let is_inside = |c: char| c.is_ascii_digit() || c == '.' || c == '~';
    let has_factor = ["x10", "*10", "/10", "1/10", "0.1", "0.01", "0.001", "0,1", "0,01"].into_iter().any(|factor| {
        text.match_indices(factor).any(|(at, _)| {
            let (before, after) = (&text[..at], text[at + factor.len()..].trim_start_matches('0'));
            let is_word = factor == "x10" && before.ends_with(|c: char| c.is_ascii_alphabetic());
            let is_list = factor.starts_with("0,") && (before.ends_with('[') || after.starts_with([',', ']']));
            let is_range = after.trim_start().starts_with(['-', '~']) || after.starts_with("..");
            !before.ends_with(is_inside)
                && !after.starts_with(|c: char| c.is_ascii_digit())
                && !is_word
                && !is_list
                && !is_range
        })
    });
    has_factor || shows_example(&text)
}

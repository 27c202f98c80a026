//! Where, and in which type, order and scale, some blocks hold the value on a display.

use std::collections::HashSet;
use std::str::FromStr;

use super::Block;
use super::plausibility::is_telling;
use super::readings::orders;
use crate::point::{Decimal, Kind, Order, Point, Scale, Value, parse_number};
use crate::protocol::Span;

/// The types, each with a penalty for being rare or for matching by chance, which a float hardly does. An unsigned type
/// comes before the others that read a positive number alike.
const KINDS: [(Kind, u32); 13] = [
    (Kind::U16, 6),
    (Kind::I16, 6),
    (Kind::F32, 0),
    (Kind::U32, 9),
    (Kind::I32, 9),
    (Kind::F64, 13),
    (Kind::U64, 15),
    (Kind::I64, 15),
    (Kind::Sm16, 17),
    (Kind::Sm32, 19),
    (Kind::Bcd16, 19),
    (Kind::Bcd32, 19),
    (Kind::F16, 25),
];
/// The powers of ten that are tried as a scale.
const POWERS: std::ops::RangeInclusive<i16> = -6..=3;
/// A number with fewer digits than this turns up as text by chance.
const SHORTEST_NUMERAL: usize = 4;

/// What a display shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    pub text: String,
    /// With as many decimals as were typed.
    number: Option<Decimal>,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub point: Point,
    pub value: Value,
    pub words: Vec<u16>,
    /// A lower number means a likelier match.
    doubt: u32,
}

impl Match {
    pub fn span(&self) -> Span {
        Span { table: self.point.table, range: self.point.range() }
    }

    /// Makes a text take the whole block, if it is still seen there.
    pub(super) fn widen_text(&mut self, block: &Block) {
        if let Some(kind) = Kind::text(block.words.len()).filter(|_| self.point.kind.is_text())
            && let Some((point, value)) = block.reading(block.span.range.first(), kind, self.point.order)
            && value.to_string().contains(&self.value.to_string())
        {
            (self.point, self.value, self.words) = (point, value, block.words.clone());
        }
    }
}

impl FromStr for Shown {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let digits = plain_digits(text);
        // The first keeps trailing zeros, which are digits that must match too.
        let number = Decimal::from_str_exact(&digits).ok().or_else(|| parse_number(&digits));
        match text {
            "" => Err("give the number or text that the device shows"),
            _ if number.is_none() && text.starts_with('-') => Err("this is neither a number nor an option"),
            _ => Ok(Self { text: text.into(), number }),
        }
    }
}

/// `1.234,5`, `1,234.5` and `1 234,5` as `1234.5`. A lone mark is a decimal one; if it set off thousands
/// instead, the match is the same but for its scale.
fn plain_digits(text: &str) -> String {
    let mark = text.rfind(['.', ',']).filter(|&at| text.matches(&text[at..=at]).count() == 1);
    let is_grouped = |part: &str| part.split(['.', ',', ' ', '\'']).skip(1).all(|group| group.len() == 3);
    let (whole, fraction) = mark.map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])));
    if !is_grouped(whole) {
        return text.into();
    }
    let whole = whole.replace(['.', ',', ' ', '\''], "").replace('\u{2212}', "-");
    fraction.map_or_else(|| whole.clone(), |fraction| format!("{whole}.{fraction}"))
}

impl Shown {
    pub fn is_number(&self) -> bool {
        self.number.is_some()
    }

    /// Whether there are so few digits that chance matches are to be expected.
    pub fn is_vague(&self) -> bool {
        self.number.is_some_and(|number| number.mantissa().abs() < 100)
    }
}

/// Every match, the likeliest first.
pub fn matches<'a>(blocks: impl Iterator<Item = &'a Block>, shown: &Shown) -> Vec<Match> {
    let mut all = Vec::new();
    for block in blocks.filter(|block| !block.span.table.holds_bits()) {
        if let Some(number) = shown.number {
            all.extend(block.span.range.addresses().flat_map(|address| numbers_at(block, address, number)));
        }
        if shown.number.is_none() || shown.text.len() >= SHORTEST_NUMERAL {
            all.extend(texts(block, &shown.text));
        }
    }
    all.sort_by_key(|found| found.doubt);
    // Of the readings that give one value from the same registers, the likeliest stands for all.
    let mut seen = HashSet::new();
    all.retain(|Match { point, value, .. }| seen.insert((point.table, point.range(), value.to_string())));
    all
}

/// Two matches that share a register with the best one, and differ by an address and the order of their words.
/// The value alone cannot tell them apart.
pub fn ambiguous_pair(matches: &[Match]) -> Option<(&Point, &Point)> {
    let best = &matches.first()?.point;
    let near = matches
        .iter()
        .map(|found| &found.point)
        .filter(|point| point.kind.words() == 2 && point.table == best.table && point.range().overlaps(best.range()));
    let look_alike = |one: &Point, other: &Point| {
        one.address.abs_diff(other.address) == 1
            && (one.kind, one.scale) == (other.kind, other.scale)
            && other.order == Order::new(!one.order.reverses_words(), one.order.swaps_bytes())
    };
    near.clone().find_map(|one| Some((one, near.clone().find(|other| look_alike(one, other))?)))
}

fn numbers_at(block: &Block, address: u16, shown: Decimal) -> Vec<Match> {
    let mut found = Vec::new();
    for (kind, rarity) in KINDS {
        let Some(words) = block.words_at(address, kind) else { continue };
        // Registers of zeros match only a zero, and only as the narrowest type.
        if words.iter().all(|&word| word == 0) && (!shown.is_zero() || words.len() > block.words_per_address()) {
            continue;
        }
        for (point, raw) in orders(kind).filter_map(|order| block.reading(address, kind, order)) {
            let Some(power) = power_between(&raw, kind, shown) else { continue };
            let point = Point { scale: Scale::ONE.shifted(power).unwrap_or(Scale::ONE), ..point };
            let Ok(value) = point.decode(words, None) else { continue };
            let Some(is_rounded) = displays_as(&value, shown) else { continue };
            let doubt =
                rarity + order_doubt(&point, block) + scale_doubt(kind, power, shown) + if is_rounded { 0 } else { 3 };
            found.push(Match { point, value, words: words.to_vec(), doubt });
        }
    }
    found
}

/// The one power of ten that brings a raw number near the one shown. Floats make this quick, and
/// `displays_as` then decides in decimal.
fn power_between(raw: &Value, kind: Kind, shown: Decimal) -> Option<i16> {
    let number = if let Value::F32(number) = raw { f64::from(*number) } else { raw.as_f64()? };
    if shown.is_zero() {
        return (number == 0.0 || (kind == Kind::F32 && is_telling(raw))).then_some(0);
    }
    let last_place = 0.1f64.powi(shown.scale() as i32);
    let wanted = shown.mantissa() as f64 * last_place;
    let power = (wanted / number).log10().round();
    let is_near = (number * 10f64.powf(power) - wanted).abs() <= last_place + wanted.abs() * 1e-3;
    Some(power as i16).filter(|power| is_near && POWERS.contains(power))
}

/// Whether a display shows the value so by rounding (true) or by cutting digits off (false), if at all.
fn displays_as(value: &Value, shown: Decimal) -> Option<bool> {
    let (value, digits) = (parse_number(&value.to_string())?, shown.scale());
    let last_place = Decimal::new(1, digits);
    if value.checked_sub(shown)?.abs().checked_mul(Decimal::TWO)? <= last_place {
        Some(true)
    } else {
        (value.trunc_with_scale(digits) == shown).then_some(false)
    }
}

/// Values of several registers tend to lie in a row from the start of their block, all in one order.
fn order_doubt(point: &Point, block: &Block) -> u32 {
    let (span, offset) = (point.span(), point.address - block.span.range.first());
    let neighbours = [point.address.checked_sub(span), point.address.checked_add(span)].into_iter().flatten();
    let mut alike = neighbours.filter_map(|address| block.reading(address, point.kind, point.order));
    let is_alone = point.kind.is_float() && !alike.any(|(_, value)| is_telling(&value));
    let is_staggered = span > 1 && offset % 2 == 1;
    let rarity = if point.order.swaps_bytes() { 10 } else { point.order.reverses_words().into() };
    rarity + 2 * u32::from(is_alone) + 2 * u32::from(is_staggered)
}

/// An integer mostly has just the decimals that are shown. A float has no scale, or is shown in thousands.
fn scale_doubt(kind: Kind, power: i16, shown: Decimal) -> u32 {
    let hidden_digits = -i32::from(power) - shown.scale() as i32;
    match power {
        0 if kind.is_float() => 0,
        -6 | -3 | 3 if kind.is_float() => 8,
        _ if kind.is_float() => 16,
        _ if hidden_digits < 0 => 8 * hidden_digits.unsigned_abs(),
        _ => (4 * hidden_digits.unsigned_abs()).min(10),
    }
}

/// The registers that hold the text, whatever the case of its letters.
fn texts(block: &Block, text: &str) -> Vec<Match> {
    let per_address = 2 * block.words_per_address();
    let mut found = Vec::new();
    for (order, doubt) in [(Order::Abcd, 2), (Order::Badc, 6)] {
        let bytes: Vec<u8> = order.arrange(&block.words).flat_map(u16::to_be_bytes).collect();
        let windows = bytes.windows(text.len()).enumerate();
        for (start, _) in windows.filter(|(_, window)| window.eq_ignore_ascii_case(text.as_bytes())) {
            let (first, end) = (start / per_address, (start + text.len()).div_ceil(per_address));
            let Some(kind) = Kind::text((end - first) * per_address / 2) else { continue };
            let address = block.span.range.first() + first as u16;
            // A NUL before the text, in its first register, would hide it from `read`.
            if let Some((point, value)) = block.reading(address, kind, order)
                && let Some(words) = block.words_at(address, kind)
                && value.to_string().len() >= text.len()
            {
                found.push(Match { point, value, words: words.to_vec(), doubt });
            }
        }
    }
    found
}

//! The point grammar: `[NAME=]WHERE[:TYPE][:ORDER][:xSCALE]`.

use std::str::FromStr;

use super::{BitField, Defaults, Invalid, Kind, Order, Point, Scale, general_order, parse_address};
use crate::protocol::{AddressRange, Table};

/// A point or a run of points, as typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    pub name: Option<String>,
    pub table: Table,
    pub first: u16,
    extent: Extent,
    pub bits: Option<BitField>,
    pub kind: Option<Kind>,
    pub order: Option<Order>,
    pub scale: Option<Scale>,
    /// The suffixes in lower case, each with its colon: they tell two readings of one address apart.
    pub suffixes: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Extent {
    One,
    Through(u16),
    Values(u32),
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SpecError {
    #[error("a point is a table and wire address (h:107, i:0x6B, c:0, d:0) or a reference (40108)")]
    NoPlace,
    #[error("this could mean more than one place: write {}", spellings.join(", or "))]
    Ambiguous { spellings: Vec<String> },
    #[error("{0:?} is not an address: they run from 0 to 65535, in decimal, as 0x6B or as 6BH")]
    Address(String),
    #[error("a range is h:0-9, points are separated by spaces, and a scale has a decimal point")]
    Punctuation,
    #[error("the range ends before it begins")]
    Backwards,
    #[error("both ends of a range must be in one table, and written the same way")]
    MixedRange,
    #[error("the count after + must be 1 or more")]
    Count,
    #[error("the points would run past the last address, 65535")]
    PastTheEnd,
    #[error("{addresses} registers are no whole number of {kind} values, which take {span} each")]
    Ragged { addresses: u32, kind: Kind, span: u16 },
    #[error("{suffix:?} is no type, order (abcd, cdab, badc, dcba) or scale (x0.1): {types}")]
    Suffix { suffix: String, types: String },
    #[error("the {0} is named twice")]
    Repeated(&'static str),
    #[error("there is no name before the =")]
    EmptyName,
    #[error("{0}")]
    Part(&'static str),
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

impl FromStr for Spec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let (name, text) = match text.rsplit_once('=') {
            Some(("", _)) => return Err(SpecError::EmptyName),
            Some((name, rest)) => (Some(name.to_owned()), rest),
            None => (None, text),
        };
        if text.contains("..") || text.contains(',') {
            return Err(SpecError::Punctuation);
        }
        let mut parts = text.trim().split(':');
        let head = parts.next().unwrap_or_default();
        let named_table = Table::named(head);
        let place = if named_table.is_some() { parts.next().ok_or(SpecError::NoPlace)? } else { head };
        let locate = |text: &str| match named_table {
            Some(table) => Ok((table, wire_address(text)?)),
            None => parse_reference(text).ok_or_else(|| not_a_reference(text)),
        };

        let (place, bits) = place.split_once('.').map_or((place, None), |(place, bits)| (place, Some(bits)));
        let (start, end) = place.split_at(place.find(['-', '+']).filter(|&at| at > 0).unwrap_or(place.len()));
        let (table, first) = locate(start)?;
        let extent = if let Some(count) = end.strip_prefix('+') {
            let count = parse_address(count).filter(|&count| count > 0).ok_or(SpecError::Count)?;
            Extent::Values(count.try_into().map_err(|_| SpecError::PastTheEnd)?)
        } else if let Some(last) = end.strip_prefix('-') {
            match locate(last) {
                Ok((other, last)) if other == table && last >= first => Extent::Through(last),
                Ok((other, _)) if other == table => return Err(SpecError::Backwards),
                Err(error) if named_table.is_some() => return Err(error),
                _ => return Err(SpecError::MixedRange),
            }
        } else {
            Extent::One
        };
        let bits = bits.map(str::parse).transpose().map_err(SpecError::Part)?;

        let mut spec =
            Self { name, table, first, extent, bits, kind: None, order: None, scale: None, suffixes: String::new() };
        parts.try_for_each(|suffix| spec.add_suffix(&suffix.to_ascii_lowercase()))?;
        Ok(spec)
    }
}

impl Spec {
    fn add_suffix(&mut self, suffix: &str) -> Result<(), SpecError> {
        let (what, repeated) = if let Some(scale) = suffix.strip_prefix('x') {
            ("scale", self.scale.replace(scale.parse().map_err(SpecError::Part)?).is_some())
        } else if let Ok(order) = suffix.parse() {
            ("order", self.order.replace(order).is_some())
        } else {
            let kind = suffix.parse().map_err(|types| SpecError::Suffix { suffix: suffix.into(), types })?;
            ("type", self.kind.replace(kind).is_some())
        };
        self.suffixes += &format!(":{suffix}");
        if repeated { Err(SpecError::Repeated(what)) } else { Ok(()) }
    }

    /// Whether an end or a count was given.
    pub fn is_range(&self) -> bool {
        self.extent != Extent::One
    }

    /// The points that this stands for.
    pub fn points(&self, defaults: Defaults) -> Result<Vec<Point>, SpecError> {
        let first = self.first_point(defaults)?;
        self.run(&first, self.count(&first)?)
    }

    /// `count` values from the first address on, whatever the extent.
    pub fn points_counting(&self, defaults: Defaults, count: usize) -> Result<Vec<Point>, SpecError> {
        self.run(&self.first_point(defaults)?, count.try_into().map_err(|_| SpecError::PastTheEnd)?)
    }

    /// All the addresses that the points take.
    pub fn range(&self, defaults: Defaults) -> Result<AddressRange, SpecError> {
        let first = self.first_point(defaults)?;
        self.covered(&first, self.count(&first)?)
    }

    fn count(&self, first: &Point) -> Result<u32, SpecError> {
        let span = first.span();
        match self.extent {
            Extent::One => Ok(1),
            Extent::Values(count) => Ok(count),
            Extent::Through(last) => match AddressRange::between(self.first, last).count() {
                addresses if addresses.is_multiple_of(span.into()) => Ok(addresses / u32::from(span)),
                addresses => Err(SpecError::Ragged { addresses, kind: first.kind, span }),
            },
        }
    }

    fn covered(&self, first: &Point, count: u32) -> Result<AddressRange, SpecError> {
        AddressRange::new(self.first, count.saturating_mul(first.span().into())).ok_or(SpecError::PastTheEnd)
    }

    fn run(&self, first: &Point, count: u32) -> Result<Vec<Point>, SpecError> {
        let addresses = self.covered(first, count)?.addresses().step_by(first.span().into());
        let points = addresses.enumerate().map(|(index, address)| {
            let mut point = Point { address, ..first.clone() };
            point.name = match &self.name {
                Some(name) if self.is_range() || count > 1 => format!("{name}.{index}"),
                Some(name) => name.clone(),
                None => point.place(),
            };
            point
        });
        Ok(points.collect())
    }

    /// A default applies only where it can: `--type f32` leaves coils and bit fields alone.
    fn first_point(&self, defaults: Defaults) -> Result<Point, SpecError> {
        let mut point = Point::new(self.table, self.first);
        let whole_register = !self.table.holds_bits() && self.bits.is_none();
        let default_kind = defaults.kind.or(defaults.wide.then_some(Kind::U32)).filter(|_| whole_register);
        point.bits = self.bits;
        point.untyped = self.kind.or(default_kind).is_none();
        point.kind = match self.kind.or(default_kind) {
            Some(kind) => kind,
            None if self.bits.is_some_and(|bits| bits.width() == 1) => Kind::Bit,
            None => point.kind,
        };
        point.order = self.order.unwrap_or(general_order(defaults.order.unwrap_or(Order::Abcd), &point));
        point.scale = self.scale.or(defaults.scale.filter(|_| point.kind.is_number())).unwrap_or(Scale::ONE);
        if defaults.wide {
            point.widen();
        }
        point.validate()?;
        Ok(point)
    }
}

fn wire_address(text: &str) -> Result<u16, SpecError> {
    parse_address(text).and_then(|address| address.try_into().ok()).ok_or_else(|| SpecError::Address(text.into()))
}

/// A five- or six-digit reference: `40108` and `400108` are holding register 107.
pub fn parse_reference(text: &str) -> Option<(Table, u16)> {
    if !matches!(text.len(), 5 | 6) || !text.bytes().all(|c| c.is_ascii_digit()) {
        return None;
    }
    let table = Table::with_reference_digit(text.as_bytes()[0] - b'0')?;
    Some((table, text[1..].parse::<u32>().ok()?.checked_sub(1)?.try_into().ok()?))
}

/// Lists what a bare number such as `107`, `40000` or `4x006B` could stand for.
fn not_a_reference(text: &str) -> SpecError {
    let mut spellings = Vec::new();
    let mut offer = |table: Table, number: Option<u64>, how: &str| {
        let Some(number) = number else { return };
        for (first, counting) in [(0, "counting from 0"), (1, "counting from 1")] {
            if let Some(address) = number.checked_sub(first).and_then(|address| u16::try_from(address).ok()) {
                spellings.push(format!("{}:{address} ({how}{counting})", table.initial()));
            }
        }
    };
    let table_digit = text.bytes().next().and_then(|digit| Table::with_reference_digit(digit.wrapping_sub(b'0')));
    match (table_digit, text.get(1..).and_then(|rest| rest.strip_prefix(['x', 'X']))) {
        (Some(table), Some(digits)) if table != Table::Coil => {
            let decimal = parse_address(digits);
            offer(table, decimal, "");
            offer(table, u64::from_str_radix(digits, 16).ok().filter(|hex| Some(*hex) != decimal), "in hex, ");
        }
        (Some(table), None) if matches!(text.len(), 5 | 6) && text[1..].bytes().all(|digit| digit == b'0') => {
            offer(table, Some(0), "the first of its table, ");
            offer(table, parse_address(text).filter(|&number| number > 0), "a plain number, ");
        }
        _ => {
            offer(Table::Holding, parse_address(text), "holding register, ");
            offer(Table::Input, parse_address(text), "input register, ");
        }
    }
    if spellings.is_empty() { SpecError::NoPlace } else { SpecError::Ambiguous { spellings } }
}

//! A decoded value.

use std::fmt;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bit(bool),
    Integer(i128),
    /// A scaled number, even where it happens to be whole.
    Decimal(Decimal),
    F32(f32),
    F64(f64),
    /// As the device sent it: it may hold control characters.
    Text(String),
    /// The device sent its marker for "no value".
    Missing,
}

impl Value {
    /// The nearest float, for statistics and comparisons; bits count as 0 and 1.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Bit(on) => Some(f64::from(*on)),
            Self::Integer(number) => Some(*number as f64),
            Self::Decimal(number) => number.to_f64(),
            // By way of its digits, so that 230.1 does not become 230.10000610351562.
            Self::F32(number) => number.to_string().parse().ok(),
            Self::F64(number) => Some(*number),
            Self::Text(_) | Self::Missing => None,
        }
    }

    /// False for "no value", NaN and the infinities, which most formats cannot carry.
    pub fn is_definite(&self) -> bool {
        match self {
            Self::F32(number) => number.is_finite(),
            Self::F64(number) => number.is_finite(),
            other => *other != Self::Missing,
        }
    }
}

/// Numbers in their shortest exact form, bits as 1 and 0, text unescaped, and nothing for `Missing`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bit(on) => write!(f, "{}", u8::from(*on)),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Decimal(number) => write!(f, "{number}"),
            Self::F32(number) => float(f, *number),
            Self::F64(number) => float(f, *number),
            Self::Text(text) => f.write_str(text),
            Self::Missing => Ok(()),
        }
    }
}

fn float<F: fmt::Display + fmt::LowerExp + Into<f64> + Copy>(f: &mut fmt::Formatter, number: F) -> fmt::Result {
    let size = number.into().abs();
    if size == 0.0 || (1e-7..1e16).contains(&size) { write!(f, "{number}") } else { write!(f, "{number:e}") }
}

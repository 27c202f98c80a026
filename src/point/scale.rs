//! The factor between a raw number and the value that it stands for.

use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use super::number::{parse_number, shift};

/// A multiplier, never zero. It is kept in decimal, so that 265 times 0.1 is 26.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scale(Decimal);

/// A factor with more digits than this stands for a fraction, such as 1/3, that does not end.
const EXACT_DIGITS: u32 = 22;
/// The digits kept of a product with such a factor.
const ROUNDED_DIGITS: u32 = 15;

impl Scale {
    pub const ONE: Self = Self(Decimal::ONE);

    pub fn new(factor: Decimal) -> Option<Self> {
        (!factor.is_zero()).then(|| Self(factor.normalize()))
    }

    pub fn ratio(numerator: Decimal, denominator: Decimal) -> Option<Self> {
        Self::new(numerator.checked_div(denominator)?)
    }

    pub fn factor(self) -> Decimal {
        self.0
    }

    /// This scale times ten to the power of `exponent`.
    pub fn shifted(self, exponent: i16) -> Option<Self> {
        Self::new(shift(self.0, exponent)?)
    }

    pub(super) fn apply(self, raw: Decimal) -> Option<Decimal> {
        let product = raw.checked_mul(self.0)?;
        if self.0.mantissa().unsigned_abs() < 10u128.pow(EXACT_DIGITS) {
            Some(product)
        } else {
            product.round_sf(ROUNDED_DIGITS)
        }
    }
}

/// A number, or a fraction such as `1/10`.
impl FromStr for Scale {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let scale = parse_number(numerator).zip(parse_number(denominator)).and_then(|(n, d)| Self::ratio(n, d));
        scale.ok_or("a scale is a number other than 0, such as 0.1, 10 or 1/16")
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

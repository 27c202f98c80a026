//! Numbers as people type them, read exactly or not at all.

use rust_decimal::Decimal;

/// Decimal, `0x`, `0b` or with an exponent. `None` if it is no number, or needs over 28 digits.
pub fn parse_number(text: &str) -> Option<Decimal> {
    let text = text.trim().to_ascii_lowercase();
    let (negative, digits) = match text.strip_prefix('-') {
        Some(digits) => (true, digits),
        None => (false, text.strip_prefix('+').unwrap_or(&text)),
    };
    let magnitude = if let Some(digits) = digits.strip_prefix("0x") {
        unsigned(digits, 16)?.into()
    } else if let Some(digits) = digits.strip_prefix("0b") {
        unsigned(digits, 2)?.into()
    } else {
        decimal(digits)?
    };
    Some(if negative { -magnitude } else { magnitude }.normalize())
}

/// An address or count: `107`, `0x6B` or `6BH`. A leading zero never means octal.
pub fn parse_address(text: &str) -> Option<u64> {
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")).or_else(|| text.strip_suffix(['h', 'H']));
    hex.map_or_else(|| unsigned(text, 10), |digits| unsigned(digits, 16))
}

fn unsigned(digits: &str, radix: u32) -> Option<u64> {
    // The standard parser would also take a sign.
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

fn decimal(text: &str) -> Option<Decimal> {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    // The decimal parser recurses for each digit.
    if digits.len() > 100 || !digits.bytes().all(|c| c.is_ascii_digit() || c == b'.') {
        return None;
    }
    shift(Decimal::from_str_exact(digits).ok()?, exponent.parse().ok()?)
}

/// `number` times ten to the power of `exponent`, if that can be held exactly.
pub(super) fn shift(number: Decimal, exponent: i16) -> Option<Decimal> {
    let number = number.normalize();
    let places = number.scale() as i32 - i32::from(exponent);
    let mantissa = number.mantissa().checked_mul(10i128.checked_pow((-places).max(0) as u32)?)?;
    Decimal::try_from_i128_with_scale(mantissa, places.max(0) as u32).ok()
}

//! Whether a value looks like something that a device would measure, count or be set to.

use std::ops::Range;

use crate::point::{Kind, Order, Point, Value};

/// The sizes of everyday floats, and of any that a device means. Bytes in the wrong order mostly give others.
const ORDINARY: Range<f64> = 1e-4..1e8;
const CONCEIVABLE: Range<f64> = 1e-20..1e20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    Ordinary,
    /// It could be right, and counts against a reading only among others.
    Odd,
    Absurd,
}

/// Judges a point's words by their type alone, before any scale.
pub(super) fn look(point: &Point, words: &[u16]) -> Look {
    let bare =
        Point { kind: point.kind, order: point.order, bits: point.bits, ..Point::new(point.table, point.address) };
    match bare.decode(words, None) {
        Err(_) => Look::Absurd,
        Ok(Value::Text(text)) if text.contains(char::is_control) => Look::Odd,
        Ok(Value::F32(number)) => float(number.into(), &bare, words),
        Ok(Value::F64(number)) => float(number, &bare, words),
        Ok(Value::Integer(number)) if words.len() > 1 && point.bit_labels.is_empty() => {
            let order = Order::new(!point.order.reverses_words(), point.order.swaps_bytes());
            match (Point { order, ..bare }).decode(words, None) {
                // A large number that becomes small with its words swapped is probably in the wrong order.
                Ok(Value::Integer(other))
                    if number.abs() >> 16 > 0 && other.abs() <= number.abs() >> 4 && other.abs() >> 24 == 0 =>
                {
                    Look::Odd
                }
                _ => Look::Ordinary,
            }
        }
        Ok(_) => Look::Ordinary,
    }
}

fn float(number: f64, point: &Point, words: &[u16]) -> Look {
    // Devices say "no value" with an infinity, or a NaN whose low bits are all alike.
    let is_marker = !number.is_finite() && matches!(point.raw_bits(words) as u16, 0 | u16::MAX);
    match number.abs() {
        size if size == 0.0 || is_marker || point.kind == Kind::F16 || ORDINARY.contains(&size) => Look::Ordinary,
        size if CONCEIVABLE.contains(&size) => Look::Odd,
        _ => Look::Absurd,
    }
}

/// Whether a float is an everyday measurement, and so evidence for its type and order. Zero is none.
pub(super) fn is_telling(value: &Value) -> bool {
    value.as_f64().is_some_and(|number| ORDINARY.contains(&number.abs()))
}

//! Python's `struct` formats, such as `>f` or `>2xhh`, in which Home Assistant and many
//! scripts' tables give their types.

use crate::point::{BitField, Kind, Order};

/// One value of a format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    /// Counted from the format's first register.
    pub register: u16,
    pub bits: Option<BitField>,
    pub kind: Kind,
    pub order: Order,
}

/// `None` for a format that leaves the byte order to the machine, or whose values straddle registers.
pub fn fields(format: &str) -> Option<Vec<Field>> {
    let mut rest = format.trim().strip_prefix(['>', '!', '<'])?.trim_start();
    let order = if format.trim().starts_with('<') { Order::Dcba } else { Order::Abcd };
    let (mut fields, mut byte) = (Vec::new(), 0u16);
    while !rest.is_empty() {
        let (digits, tail) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        let count: u8 = if digits.is_empty() { 1 } else { digits.parse().ok()? };
        let (code, tail) = tail.split_at_checked(1)?;
        rest = tail.trim_start();
        if code == "x" {
            byte += u16::from(count);
        } else if code == "s" && byte.is_multiple_of(2) && count.is_multiple_of(2) {
            let kind = Kind::text(usize::from(count / 2))?;
            fields.push(Field { register: byte / 2, bits: None, kind, order: Order::Abcd });
            byte += u16::from(count);
        } else {
            for _ in 0..count {
                let field = number(code, byte, order)?;
                byte += if field.bits.is_some() { 1 } else { 2 * field.kind.words() };
                fields.push(field);
            }
        }
        if byte > 2 * u16::from(Kind::LONGEST_TEXT) {
            return None;
        }
    }
    Some(fields).filter(|fields| !fields.is_empty())
}

fn number(code: &str, byte: u16, order: Order) -> Option<Field> {
    let kind = match code {
        "b" => Kind::I8,
        "B" | "?" => Kind::U8,
        "h" => Kind::I16,
        "H" => Kind::U16,
        "i" | "l" => Kind::I32,
        "I" | "L" => Kind::U32,
        "q" => Kind::I64,
        "Q" => Kind::U64,
        "e" => Kind::F16,
        "f" => Kind::F32,
        "d" => Kind::F64,
        _ => return None,
    };
    let (register, is_first_byte) = (byte / 2, byte.is_multiple_of(2));
    if matches!(kind, Kind::I8 | Kind::U8) {
        let bits = if is_first_byte { BitField::new(8, 15) } else { BitField::new(0, 7) };
        return Some(Field { register, bits, kind, order: Order::Abcd });
    }
    let order = Order::new(order.reverses_words() && kind.words() > 1, order.swaps_bytes());
    is_first_byte.then_some(Field { register, bits: None, kind, order })
}

//! Modbus TCP framing: transaction id, protocol id 0, length and unit (TCP guide 3.1.3).

use super::{Adu, Direction, Exception, Length, MAX_PDU, Parsed, Unit, push_words, word_at};

pub const HEADER: usize = 7;

pub(super) fn encode(adu: &Adu) -> Vec<u8> {
    let mut frame = Vec::with_capacity(HEADER + adu.pdu.len());
    push_words(&mut frame, &[adu.transaction, 0, adu.pdu.len() as u16 + 1]);
    frame.push(adu.unit.0);
    frame.extend(&adu.pdu);
    frame
}

pub(super) fn parse(bytes: &[u8], direction: Direction) -> Parsed {
    // The protocol id and the length's high byte are zero, which tells most junk from a header early.
    if bytes.iter().skip(2).take(3).any(|&byte| byte != 0) {
        return Parsed::Junk;
    }
    let (Some(counted), Some(&function)) = (word_at(bytes, 4), bytes.get(HEADER)) else { return Parsed::Incomplete };
    let stated = usize::from(counted).saturating_sub(1);
    if function == 0 || !(1..=MAX_PDU).contains(&stated) {
        return Parsed::Junk;
    }
    // Some servers count one byte more than the PDU has, with or without sending it. The frame
    // ends with its PDU either way, and a spare byte is junk before the next one.
    match direction.length(&bytes[HEADER..]) {
        Length::Known(own) if direction == Direction::Reply && own + 1 == stated => take(bytes, own),
        _ => take(bytes, stated),
    }
}

/// Takes all that the header counts, for a reply whose layout is not to be trusted.
pub fn parse_whole(bytes: &[u8]) -> Parsed {
    match (parse(bytes, Direction::Reply), word_at(bytes, 4)) {
        (Parsed::Frame { adu, .. }, Some(counted)) if Exception::in_reply(&adu.pdu).is_none() => {
            take(bytes, usize::from(counted) - 1)
        }
        (other, _) => other,
    }
}

/// Parses a reply by its PDU's own length, whatever the header says.
pub fn parse_any_length(bytes: &[u8]) -> Parsed {
    if bytes.iter().skip(2).take(2).any(|&byte| byte != 0) {
        return Parsed::Junk;
    }
    match Direction::Reply.length(bytes.get(HEADER..).unwrap_or_default()) {
        Length::Known(own) => take(bytes, own),
        Length::Pending => Parsed::Incomplete,
        Length::Unstated | Length::Invalid => parse(bytes, Direction::Reply),
    }
}

fn take(bytes: &[u8], pdu_length: usize) -> Parsed {
    let length = HEADER + pdu_length;
    match bytes.get(..length) {
        Some([high, low, _, _, _, _, unit, pdu @ ..]) => {
            let adu = Adu { transaction: u16::from_be_bytes([*high, *low]), unit: Unit(*unit), pdu: pdu.to_vec() };
            Parsed::Frame { adu, length }
        }
        _ => Parsed::Incomplete,
    }
}

//! ASCII framing: a colon, hex digits, an LRC and CR LF (serial guide 2.5.2).

use super::hex::decode_pairs;
use super::{Adu, Direction, Parsed};

pub(super) const MAX_FRAME: usize = 513;

fn lrc(body: &[u8]) -> u8 {
    body.iter().fold(0u8, |sum, byte| sum.wrapping_sub(*byte))
}

pub(super) fn encode(adu: &Adu) -> Vec<u8> {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut body = vec![adu.unit.0];
    body.extend(&adu.pdu);
    body.push(lrc(&body));
    let mut frame = vec![b':'];
    frame.extend(body.iter().flat_map(|byte| [byte >> 4, byte & 15].map(|digit| DIGITS[usize::from(digit)])));
    frame.extend(b"\r\n");
    frame
}

/// Whether a frame can begin with this character. Some devices begin their replies with `>`, which weakens no check.
pub fn is_start(byte: u8, direction: Direction) -> bool {
    byte == b':' || (byte == b'>' && direction == Direction::Reply)
}

/// Any character that is no hex digit ends the attempt, so a new colon restarts the frame.
pub(super) fn parse(bytes: &[u8], direction: Direction) -> Parsed {
    let rest = match bytes {
        [] => return Parsed::Incomplete,
        [start, rest @ ..] if is_start(*start, direction) => rest,
        _ => return Parsed::Junk,
    };
    let digits = rest.iter().take(MAX_FRAME).take_while(|byte| byte.is_ascii_hexdigit()).count();
    let length = digits + 3;
    match rest[digits..] {
        _ if length > MAX_FRAME => return Parsed::Junk,
        [] | [b'\r'] => return Parsed::Incomplete,
        [b'\r', b'\n', ..] => {}
        _ => return Parsed::Junk,
    }
    match decode_pairs(&rest[..digits]).as_deref() {
        Some(body @ [unit, pdu @ .., _]) if !pdu.is_empty() => {
            let adu = Adu::from_body(*unit, pdu);
            if lrc(body) == 0 { Parsed::Frame { adu, length } } else { Parsed::BadChecksum { adu, length } }
        }
        _ => Parsed::Junk,
    }
}

//! ASCII framing: a colon, hex digits, an LRC and CR LF (serial guide 2.5.2).

use super::hex::decode_pairs;
use super::{Adu, Framing, Parsed};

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

/// Any character that is no hex digit ends the attempt, so a new colon restarts the frame.
pub(super) fn parse(bytes: &[u8]) -> Parsed {
    let rest = match bytes {
        [] => return Parsed::Incomplete,
        [b':', rest @ ..] => rest,
        _ => return Parsed::Junk,
    };
    let digits = rest.iter().take(Framing::MAX_FRAME).take_while(|byte| byte.is_ascii_hexdigit()).count();
    let length = digits + 3;
    match rest[digits..] {
        _ if length > Framing::MAX_FRAME => return Parsed::Junk,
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

//! RTU framing: unit, PDU and a CRC with its low byte first (serial guide 2.5.1).

use crc16::{MODBUS, State};

use super::{Adu, Length, MAX_PDU, Parsed};

const MAX_FRAME: usize = MAX_PDU + 3;

/// The two bytes that follow `body` on the wire.
pub fn crc(body: &[u8]) -> [u8; 2] {
    State::<MODBUS>::calculate(body).to_le_bytes()
}

pub(super) fn encode(adu: &Adu) -> Vec<u8> {
    let mut frame = Vec::with_capacity(adu.pdu.len() + 3);
    frame.push(adu.unit.0);
    frame.extend(&adu.pdu);
    frame.extend(crc(&frame));
    frame
}

/// Exchanges a frame's last two bytes, for devices that have the CRC the wrong way round.
pub fn swap_crc(frame: &mut [u8]) {
    if let [.., low, high] = frame {
        std::mem::swap(low, high);
    }
}

/// The frame at the start of `bytes`, given how long its PDU is.
pub fn parse(bytes: &[u8], pdu_length: Length) -> Parsed {
    let length = match pdu_length {
        Length::Known(pdu_length) => pdu_length + 3,
        Length::Pending => return Parsed::Incomplete,
        Length::Unstated => return Parsed::Unsized,
        Length::Invalid => return Parsed::Junk,
    };
    let Some(frame @ [unit, pdu @ .., low, high]) = bytes.get(..length) else { return Parsed::Incomplete };
    let adu = Adu::from_body(*unit, pdu);
    if crc(&frame[..length - 2]) == [*low, *high] {
        Parsed::Frame { adu, length }
    } else {
        Parsed::BadChecksum { adu, length }
    }
}

/// The longest run from the start of `bytes` that ends in its own CRC, with that run's length.
///
/// This is for PDUs that do not state their length, once the line has fallen silent. The longest
/// wins because a frame whose CRC ends in zero also passes without its last byte.
pub fn parse_longest(bytes: &[u8]) -> Option<(Adu, usize)> {
    let mut state = State::<MODBUS>::new();
    let mut longest = None;
    for (index, byte) in bytes.iter().take(MAX_FRAME).enumerate() {
        state.update(&[*byte]);
        // A CRC taken over a body and that body's own CRC is zero.
        if index >= 3 && state.get() == 0 {
            longest = Some(index + 1);
        }
    }
    longest.map(|length| (Adu::from_body(bytes[0], &bytes[1..length - 2]), length))
}

//! A frame as it was found, before anything is known about its part in the conversation.

use std::time::Duration;

use crate::protocol::function::{self, *};
use crate::protocol::{Adu, Direction, Exception, Framing, Length, MAX_PDU, Parsed, Request, parse_hex, rtu};

/// When and where a byte was seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// On a clock that never goes back. It stands still in a log without times.
    pub at: Duration,
    /// In a log, the line's number.
    pub line: Option<u64>,
    pub side: Option<Side>,
}

/// What a log's writer did with a frame. The writer may have been the master or the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Sent,
    Received,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub framing: Framing,
    pub adu: Adu,
    /// As they came, with the checksum.
    pub bytes: Vec<u8>,
    pub checksum: Checksum,
    /// Of the first byte.
    pub origin: Origin,
    /// When the last byte came.
    pub end: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Checksum {
    /// Also in Modbus TCP, which leaves the checksum to TCP.
    Good,
    /// The CRC's two bytes in their order on the wire, or the LRC.
    Bad { found: Vec<u8>, right: Vec<u8> },
    /// An RTU frame that was written down without its CRC.
    Absent { right: Vec<u8> },
}

impl Frame {
    /// The frame, intact or not, that a parser found at the start of `bytes`.
    pub(super) fn new(framing: Framing, parsed: Parsed, bytes: &[u8], origin: Origin) -> Option<Self> {
        let (adu, length, intact) = match parsed {
            Parsed::Frame { adu, length } => (adu, length, true),
            Parsed::BadChecksum { adu, length } => (adu, length, false),
            Parsed::Incomplete | Parsed::Unsized | Parsed::Junk => return None,
        };
        let bytes = bytes.get(..length)?.to_vec();
        let checksum = if intact {
            Checksum::Good
        } else {
            Checksum::Bad { found: checksum_of(framing, &bytes), right: checksum_of(framing, &framing.encode(&adu)) }
        };
        Some(Self { framing, adu, bytes, checksum, origin, end: origin.at })
    }

    /// The frame that fills `bytes`, whatever its PDU says about its length.
    pub(super) fn filling(framing: Framing, bytes: &[u8], origin: Origin) -> Option<Self> {
        let parsed = match framing {
            Framing::Rtu => {
                let pdu_length = bytes.len().checked_sub(framing.frame_length(0))?;
                let fits = (1..=MAX_PDU).contains(&pdu_length) && bytes[1] != 0;
                rtu::parse(bytes, if fits { Length::Known(pdu_length) } else { Length::Invalid })
            }
            Framing::Ascii | Framing::Mbap => framing.parse(bytes, Direction::Request),
        };
        Self::new(framing, parsed, bytes, origin).filter(|frame| frame.bytes.len() == bytes.len())
    }

    pub fn is_intact(&self) -> bool {
        self.checksum == Checksum::Good
    }

    /// Without the flag of an exception.
    pub fn function(&self) -> u8 {
        self.adu.pdu.first().map_or(0, |function| function & !EXCEPTION_FLAG)
    }

    /// The request that this is, if it is a well-formed one.
    pub(super) fn as_request(&self) -> Option<Request> {
        Request::decode(&self.adu.pdu).ok()
    }

    /// Whether the PDU has the length that its function and byte count require in this direction.
    pub(super) fn has_length_of(&self, direction: Direction) -> bool {
        direction.length(&self.adu.pdu) == Length::Known(self.adu.pdu.len())
    }

    /// Whether some well-formed request could have this reply.
    pub(super) fn could_reply(&self) -> bool {
        self.has_length_of(Direction::Reply)
            && match self.adu.pdu[..] {
                [READ_COILS | READ_DISCRETE, size, ..] => size > 0,
                [WRITE_COIL, ..] => self.as_request().is_some(),
                [READ_HOLDING | READ_INPUT | READ_WRITE, size, ..] => size > 0 && size.is_multiple_of(2),
                _ => Exception::in_reply(&self.adu.pdu)
                    .is_none_or(|exception| exception.0 != 0 && function::name(self.function()).is_some()),
            }
    }
}

fn checksum_of(framing: Framing, frame: &[u8]) -> Vec<u8> {
    match (framing, frame) {
        (Framing::Rtu, [.., low, high]) => vec![*low, *high],
        (Framing::Ascii, [.., high, low, _, _]) => {
            parse_hex(&String::from_utf8_lossy(&[*high, *low])).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

//! What the three framings share: an ADU goes in or comes out.

use std::fmt;

use super::{Direction, Unit, ascii, mbap, rtu};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Framing {
    Rtu,
    Ascii,
    /// The header of Modbus TCP, also used over UDP and TLS.
    Mbap,
}

/// A PDU with its addressing. `transaction` is 0 in the serial framings, which have none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adu {
    pub transaction: u16,
    pub unit: Unit,
    pub pdu: Vec<u8>,
}

impl Adu {
    /// From a serial frame's bytes before the checksum: the unit, then the PDU.
    pub(super) fn from_body(unit: u8, pdu: &[u8]) -> Self {
        Self { transaction: 0, unit: Unit(unit), pdu: pdu.to_vec() }
    }
}

/// What lies at the very start of a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parsed {
    /// A frame of `length` bytes, whose PDU has at least a function code.
    Frame { adu: Adu, length: usize },
    /// A frame in all but its checksum.
    BadChecksum { adu: Adu, length: usize },
    /// Perhaps the beginning of a frame.
    Incomplete,
    /// Perhaps an RTU frame, but one that does not state its length: see [`rtu::parse_longest`].
    Unsized,
    /// No frame starts at the first byte.
    Junk,
}

impl Framing {
    /// The longest frame of any framing: 513 characters of ASCII.
    pub const MAX_FRAME: usize = 513;

    pub fn name(self) -> &'static str {
        match self {
            Self::Rtu => "rtu",
            Self::Ascii => "ascii",
            Self::Mbap => "tcp",
        }
    }

    /// Serial framings have broadcasts, and no transaction id.
    pub fn is_serial(self) -> bool {
        self != Self::Mbap
    }

    /// Whether a reply under one unit id can answer a request to another. On Modbus TCP, unit 255 is the
    /// server itself, which may answer under any id.
    pub fn units_match(self, asked: Unit, replied: Unit) -> bool {
        asked == replied || (self == Self::Mbap && asked == Unit::SERVER)
    }

    pub fn encode(self, adu: &Adu) -> Vec<u8> {
        match self {
            Self::Rtu => rtu::encode(adu),
            Self::Ascii => ascii::encode(adu),
            Self::Mbap => mbap::encode(adu),
        }
    }

    pub fn parse(self, bytes: &[u8], direction: Direction) -> Parsed {
        match self {
            Self::Rtu => rtu::parse(bytes, direction.length(bytes.get(1..).unwrap_or_default())),
            Self::Ascii => ascii::parse(bytes),
            Self::Mbap => mbap::parse(bytes, direction),
        }
    }

    /// The size of the frame around a PDU.
    pub fn frame_length(self, pdu_length: usize) -> usize {
        match self {
            Self::Rtu => pdu_length + 3,
            Self::Ascii => 2 * pdu_length + 7,
            Self::Mbap => pdu_length + mbap::HEADER,
        }
    }
}

impl fmt::Display for Framing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Rtu => "RTU",
            Self::Ascii => "ASCII",
            Self::Mbap => "Modbus TCP",
        })
    }
}

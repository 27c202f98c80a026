//! What every framing encodes, and what parsing one gives.

use super::Unit;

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
    /// Perhaps an RTU frame, but one that does not state its length: see `rtu::parse_longest`.
    Unsized,
    /// No frame starts at the first byte.
    Junk,
}

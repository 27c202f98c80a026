//! Modbus as pure functions on bytes: PDUs and the three framings. No I/O and no clocks.
//!
//! Section numbers refer to the Modbus Application Protocol Specification V1.1b3, unless a
//! comment names the serial line or TCP guide.

mod address;
mod adu;
pub mod ascii;
pub mod diagnostic;
mod exception;
mod framing;
pub mod function;
mod hex;
mod length;
mod line;
pub mod mbap;
mod quirk;
pub mod reply;
mod request;
pub mod rtu;
#[cfg(test)]
mod tests;

pub use address::{AddressRange, Span, Table, Unit};
pub use adu::{Adu, Parsed};
pub use exception::Exception;
pub use framing::Framing;
pub use function::WriteFunction;
pub use hex::{Hex, parse_hex};
pub use length::{Direction, Length};
pub use line::{Line, Parity};
pub use quirk::{Quirk, Quirks};
pub use reply::Mismatch;
pub use request::{FileRange, FileRecord, Request};

/// The longest PDU (section 4.1).
pub const MAX_PDU: usize = 253;

/// The big-endian word at `offset`, if `bytes` reaches that far.
pub fn word_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// Big-endian words; an odd last byte is left out.
pub fn words(bytes: &[u8]) -> impl Iterator<Item = u16> + '_ {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair))
}

/// Appends words, high byte first.
pub fn push_words(out: &mut Vec<u8>, words: &[u16]) {
    out.extend(words.iter().flat_map(|word| word.to_be_bytes()));
}

/// Bits as they are packed in a PDU: the lowest address in the lowest bit (section 6.1).
pub fn bits(bytes: &[u8]) -> impl Iterator<Item = bool> + '_ {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
}

/// Appends packed bits, padded with zeros.
pub fn push_bits(out: &mut Vec<u8>, bits: &[bool]) {
    let pack = |chunk: &[bool]| chunk.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    out.extend(bits.chunks(8).map(pack));
}

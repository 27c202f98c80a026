//! Finding the next frame in received bytes, past echoes and junk. No I/O and no clock.
//!
//! Bytes that may be the beginning of a frame are never searched for another frame inside them
//! until the wait for their end is over: register contents can spell a whole valid frame.

use super::echo::{Echo, Match};
use super::{Defect, Settings};
use crate::protocol::{
    Adu, Direction, Framing, Length, Mismatch, Parsed, Quirk, Quirks, Request, Unit, ascii, function, mbap, rtu,
};

/// A stretch of received bytes, and what it is.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard {
    /// A frame that passed its checksum. Whose reply it is remains to be seen.
    Frame(Adu),
    Echo,
    Junk(Vec<u8>),
}

/// A request as it went out.
#[derive(Clone, Copy)]
pub(super) struct Asked<'a> {
    pub unit: Unit,
    pub quirks: Quirks,
    pub request: &'a Request,
    pub transaction: u16,
}

impl Asked<'_> {
    /// Checks that the frame could be the reply.
    pub fn check(&self, adu: &Adu, framing: Framing) -> Result<(), Defect> {
        if framing == Framing::Mbap && adu.transaction != self.transaction && !self.quirks.has(Quirk::AnyTransaction) {
            return Err(Defect::OtherTransaction { sent: self.transaction, got: adu.transaction });
        }
        if !framing.units_match(self.unit, adu.unit) && !self.quirks.has(Quirk::AnyUnit) {
            return Err(Defect::OtherUnit(adu.unit));
        }
        match self.request.check(&adu.pdu) {
            Err(Mismatch::Acknowledgement) if takes_any_acknowledgement(self.request, self.quirks) => Ok(()),
            other => other.map_err(Defect::Mismatch),
        }
    }
}

/// The reply that is being waited for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Awaited {
    /// `None` if any unit may answer.
    pub unit: Option<Unit>,
    pub function: u8,
    /// The PDU's length, where the request fixes it.
    pub length: Option<usize>,
    /// The reply may have any layout, so in RTU only silence tells where it ends.
    pub free_form: bool,
}

impl Awaited {
    pub fn new(unit: Unit, request: &Request, quirks: Quirks) -> Self {
        Self {
            unit: (!quirks.has(Quirk::AnyUnit)).then_some(unit),
            function: request.function(),
            length: request.reply_length(),
            free_form: matches!(request, Request::Raw { .. }) || takes_any_acknowledgement(request, quirks),
        }
    }

    /// Whether the bytes begin with this reply's unit and function, as far as they go.
    pub fn begins(&self, framing: Framing, bytes: &[u8]) -> bool {
        let byte = |index: usize| match framing {
            Framing::Rtu => bytes.get(index).copied(),
            Framing::Mbap => bytes.get(mbap::HEADER - 1 + index).copied(),
            Framing::Ascii => {
                u8::from_str_radix(str::from_utf8(bytes.get(1 + 2 * index..3 + 2 * index)?).ok()?, 16).ok()
            }
        };
        !bytes.is_empty()
            && (framing != Framing::Ascii || ascii::is_start(bytes[0], Direction::Reply))
            && self.unit.zip(byte(0)).is_none_or(|(unit, byte)| unit.0 == byte)
            && byte(1).is_none_or(|byte| byte | function::EXCEPTION_FLAG == self.function | function::EXCEPTION_FLAG)
    }
}

/// Function 23 is left out, since its reply carries values.
fn takes_any_acknowledgement(request: &Request, quirks: Quirks) -> bool {
    quirks.has(Quirk::AnyWriteAck) && !request.only_reads() && request.function() != function::READ_WRITE
}

/// Which unfinished frames are still waited for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Patience {
    Any,
    OnlyAwaited,
    None,
}

pub(super) struct Scanner<'a> {
    pub settings: &'a Settings,
    pub echo: &'a Echo,
    pub awaited: Option<Awaited>,
    pub patience: Patience,
}

enum Step {
    Take(Heard, usize),
    Skip,
    Wait,
}

impl Scanner<'_> {
    /// What lies at the front of the bytes and how long it is, or `None` until more have come.
    pub fn next(&self, bytes: &[u8]) -> Option<(Heard, usize)> {
        let mut junk = 0;
        while junk < bytes.len() {
            match self.step(&bytes[junk..]) {
                Step::Take(heard, length) if junk == 0 => return Some((heard, length)),
                Step::Skip => junk += 1,
                Step::Take(..) | Step::Wait => break,
            }
        }
        (junk > 0).then(|| (Heard::Junk(bytes[..junk].to_vec()), junk))
    }

    fn step(&self, bytes: &[u8]) -> Step {
        match self.echo.recognise(bytes) {
            Match::Whole(length) => return Step::Take(Heard::Echo, length),
            Match::Partial if self.patience != Patience::None => return Step::Wait,
            _ => {}
        }
        let framing = self.settings.bus.framing;
        let awaited = self.awaited.filter(|awaited| awaited.begins(framing, bytes));
        let quirks = self.settings.device.quirks;
        // The header may count a last byte that never comes, so the whole is waited for only while bytes flow.
        let wants_whole = framing == Framing::Mbap
            && awaited.is_some_and(|awaited| awaited.free_form)
            && !quirks.has(Quirk::AnyLength);
        let parsed = match wants_whole && self.patience == Patience::Any {
            true => mbap::parse_whole(bytes),
            false => parse(framing, quirks, bytes, awaited),
        };
        if let Parsed::Frame { adu, length } = parsed {
            return Step::Take(Heard::Frame(adu), length);
        }
        if framing == Framing::Rtu && awaited.is_some_and(|awaited| awaited.free_form) {
            return match self.patience {
                Patience::Any if bytes.len() < Framing::MAX_FRAME => Step::Wait,
                _ => match parse_free_form(quirks, bytes) {
                    Some((adu, length)) => Step::Take(Heard::Frame(adu), length),
                    None if self.patience == Patience::OnlyAwaited => Step::Wait,
                    None => Step::Skip,
                },
            };
        }
        let worth_waiting = match self.patience {
            Patience::Any => awaited.is_some() || framing != Framing::Rtu || could_be_rtu_reply(bytes),
            Patience::OnlyAwaited => awaited.is_some(),
            Patience::None => false,
        };
        if parsed == Parsed::Incomplete && worth_waiting { Step::Wait } else { Step::Skip }
    }
}

/// The reply at the front of the bytes, read with the given quirks.
pub(super) fn parse(framing: Framing, quirks: Quirks, bytes: &[u8], awaited: Option<Awaited>) -> Parsed {
    let has_long_count = quirks.has(Quirk::TwoByteCount) && !awaited.is_some_and(|awaited| awaited.free_form);
    let mut parsed = match framing {
        Framing::Mbap if quirks.has(Quirk::AnyLength) => mbap::parse_any_length(bytes),
        Framing::Mbap | Framing::Ascii => framing.parse(bytes, Direction::Reply),
        Framing::Rtu => {
            let pdu = bytes.get(1..).unwrap_or_default();
            let length = match Direction::Reply.length(pdu) {
                _ if has_long_count && begins_long_count(pdu) => {
                    pdu.get(2).map_or(Length::Pending, |count| Length::Known(3 + usize::from(*count)))
                }
                Length::Unstated => awaited.and_then(|awaited| awaited.length).map_or(Length::Unstated, Length::Known),
                stated => stated,
            };
            match length {
                Length::Known(pdu) if swaps_reply_crc(quirks) && bytes.len() >= pdu + 3 => {
                    let mut frame = bytes[..pdu + 3].to_vec();
                    rtu::swap_crc(&mut frame);
                    rtu::parse(&frame, length)
                }
                _ => rtu::parse(bytes, length),
            }
        }
    };
    if let Parsed::Frame { adu, .. } = &mut parsed
        && has_long_count
        && begins_long_count(&adu.pdu)
    {
        adu.pdu.remove(1);
    }
    parsed
}

/// A byte count is never 0 and never above 255, so a zero in its place is the high byte of a count in two.
fn begins_long_count(pdu: &[u8]) -> bool {
    matches!(pdu, [function::READ_COILS..=function::READ_INPUT | function::READ_WRITE, 0, ..])
}

pub(super) fn parse_free_form(quirks: Quirks, bytes: &[u8]) -> Option<(Adu, usize)> {
    if !swaps_reply_crc(quirks) {
        return rtu::parse_longest(bytes);
    }
    (4..=bytes.len().min(Framing::MAX_FRAME)).rev().find_map(|end| {
        let mut frame = bytes[..end].to_vec();
        rtu::swap_crc(&mut frame);
        rtu::parse_longest(&frame).filter(|(_, length)| *length == end)
    })
}

fn swaps_reply_crc(quirks: Quirks) -> bool {
    quirks.has(Quirk::SwappedCrcReply) || quirks.has(Quirk::SwappedCrc)
}

/// Spares a wait for the commonest junk: the 00 or FF of an idle line, read as a unit, before a real frame.
fn could_be_rtu_reply(bytes: &[u8]) -> bool {
    match *bytes {
        [0, ..] => false,
        [0xFF, function::READ_COILS | function::READ_DISCRETE, function::READ_HOLDING | function::READ_INPUT, ..] => {
            false
        }
        [_, function::READ_HOLDING | function::READ_INPUT, count, ..] => count > 0 && count.is_multiple_of(2),
        _ => true,
    }
}

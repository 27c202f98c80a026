//! Why an attempt failed: what came instead of the reply, and which quirk would accept it.

use super::scanner::{self, Asked, Awaited};
use super::{Cause, Defect, Settings};
use crate::choice::Choice;
use crate::protocol::{Adu, Framing, Mismatch, Parsed, Quirk, Quirks, Request};

/// Fewer stray bytes than this are a glitch or a heartbeat, not an attempt at a reply.
const SHORTEST_FRAME: usize = 4;
/// The most stray bytes and frames that are kept of one attempt.
const KEPT_BYTES: usize = 2 * Framing::MAX_FRAME;
const KEPT_FRAMES: usize = 8;

/// What an attempt heard and could not use.
#[derive(Default)]
pub(super) struct Strays {
    /// Junk and frames, in the order in which they came.
    bytes: Vec<u8>,
    pub junk: usize,
    pub frames: Vec<Adu>,
    pub echoed: bool,
}

impl Strays {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn add_junk(&mut self, junk: &[u8]) {
        self.junk += junk.len();
        self.keep(junk);
    }

    pub fn add_frame(&mut self, adu: Adu, framing: Framing) {
        self.keep(&framing.encode(&adu));
        if self.frames.len() < KEPT_FRAMES {
            self.frames.push(adu);
        }
    }

    fn keep(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes.iter().take(KEPT_BYTES - self.bytes.len()));
    }

    fn tails(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.bytes.len()).map(|start| &self.bytes[start..])
    }

    /// What is wrong with the bytes that begin like the reply, if any do.
    pub fn damage(&self, asked: Asked, settings: &Settings) -> Option<Defect> {
        let (framing, quirks) = (settings.bus.framing, settings.device.quirks);
        let awaited = Awaited::new(asked.unit, asked.request, quirks);
        let head = framing.frame_length(1) - if framing == Framing::Mbap { 0 } else { 2 };
        self.tails().filter(|tail| tail.len() >= head && awaited.begins(framing, tail)).find_map(|tail| {
            match scanner::parse(framing, quirks, tail, Some(awaited)) {
                Parsed::Frame { .. } => None,
                // The frame's own byte count says where its checksum is, so a wrong count hides a right checksum.
                _ if framing == Framing::Rtu && scanner::parse_free_form(quirks, tail).is_some() => {
                    Some(Defect::Mismatch(Mismatch::Layout))
                }
                Parsed::BadChecksum { .. } => Some(Defect::Checksum),
                Parsed::Incomplete => Some(Defect::CutShort { bytes: tail.len() }),
                _ => None,
            }
        })
    }

    /// Why the attempt failed.
    pub fn explain(&self, asked: Asked, settings: &Settings) -> Cause {
        let (framing, quirks) = (settings.bus.framing, settings.device.quirks);
        let defect_of = |adu| asked.check(adu, framing).err();
        if self.would_pass(asked, framing, quirks) {
            return Cause::Corrupt { defect: Defect::Paused, quirk: None };
        }
        for quirk in Quirk::all().filter(|quirk| !quirks.has(*quirk)) {
            if self.would_pass(asked, framing, quirks.with(quirk)) {
                let defect = self.frames.iter().find_map(defect_of).or_else(|| self.damage(asked, settings));
                return Cause::Corrupt {
                    defect: defect.unwrap_or(Defect::Noise { bytes: self.junk }),
                    quirk: Some(quirk),
                };
            }
        }
        // Another unit's frame, which no quirk would make the reply, says nothing about this unit.
        let own = self.frames.iter().filter_map(defect_of).find(|defect| !matches!(defect, Defect::OtherUnit(_)));
        let noise = (self.junk >= SHORTEST_FRAME).then_some(Defect::Noise { bytes: self.junk });
        match own.or_else(|| self.damage(asked, settings)).or(noise) {
            Some(defect) => Cause::Corrupt { defect, quirk: None },
            None => Cause::Timeout { waited: settings.device.timeout, echoed: self.echoed },
        }
    }

    fn would_pass(&self, asked: Asked, framing: Framing, quirks: Quirks) -> bool {
        let request = match *asked.request {
            Request::Read { table, range, .. } if quirks.has(Quirk::WideRegisters) => {
                Request::Read { table, range, wide: true }
            }
            _ => asked.request.clone(),
        };
        let asked = Asked { request: &request, quirks, ..asked };
        let awaited = Awaited::new(asked.unit, &request, quirks);
        let passes = |adu: &Adu| asked.check(adu, framing).is_ok();
        self.frames.iter().any(passes)
            || self.tails().any(|tail| match scanner::parse(framing, quirks, tail, Some(awaited)) {
                Parsed::Frame { adu, .. } => passes(&adu),
                _ if framing == Framing::Rtu && awaited.free_form && awaited.begins(framing, tail) => {
                    scanner::parse_free_form(quirks, tail).is_some_and(|(adu, _)| passes(&adu))
                }
                _ => false,
            })
    }
}

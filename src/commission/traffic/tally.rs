//! What a stretch of traffic amounts to.

use std::collections::BTreeSet;

use super::{Checksum, Event, Message, Pairing, Role};
use crate::protocol::{AddressRange, Framing, Table, Unit};

/// Fewer bytes of junk than this may be a frame that was under way when the listening began.
const LEAST_GARBAGE: u64 = 32;

#[derive(Debug, Default)]
pub struct Tally {
    pub requests: u64,
    pub replies: u64,
    pub exceptions: u64,
    pub unanswered: u64,
    /// Replies that fit more than one request.
    pub doubtful: u64,
    /// These are not counted as requests or replies.
    pub bad_checksums: u64,
    pub junk_bytes: u64,
    frame_bytes: u64,
    pub answering_units: BTreeSet<Unit>,
    /// The first read that was answered with values, or else the first that was asked.
    pub example: Option<Example>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    pub framing: Framing,
    pub unit: Unit,
    pub table: Table,
    pub range: AddressRange,
    pub answered: bool,
}

impl Example {
    /// The table and range, written as an argument for `mbq read`.
    pub fn point(&self) -> String {
        format!("{}:{}", self.table.initial(), self.range)
    }
}

impl Tally {
    pub fn count(&mut self, event: &Event) {
        match event {
            Event::Junk { bytes, .. } => self.junk_bytes += bytes.len() as u64,
            Event::Unanswered(_) => self.unanswered += 1,
            Event::Message(message) if matches!(message.frame.checksum, Checksum::Bad { .. }) => {
                self.bad_checksums += 1
            }
            Event::Message(message) => self.count_message(message),
        }
    }

    /// Whether there is far more junk than frames, as when the baud rate is wrong.
    pub fn is_mostly_garbage(&self) -> bool {
        self.junk_bytes >= LEAST_GARBAGE && self.junk_bytes > 3 * self.frame_bytes
    }

    fn count_message(&mut self, message: &Message) {
        let (framing, unit) = (message.frame.framing, message.frame.adu.unit);
        self.frame_bytes += message.frame.bytes.len() as u64;
        let answered = match &message.role {
            Role::Request { .. } => {
                self.requests += 1;
                false
            }
            Role::Reply(pairing) => {
                self.replies += 1;
                self.exceptions += u64::from(message.exception().is_some());
                self.doubtful += u64::from(matches!(pairing, Pairing::Doubtful(_)) && message.place().is_none());
                if !message.exception().is_some_and(|exception| exception.is_from_gateway()) {
                    self.answering_units.insert(unit);
                }
                message.exception().is_none()
            }
        };
        if let Some((table, range)) =
            message.place().filter(|(table, _)| table.read_function() == message.frame.function())
            && self.example.is_none_or(|example| answered && !example.answered)
        {
            self.example = Some(Example { framing, unit, table, range, answered });
        }
    }
}

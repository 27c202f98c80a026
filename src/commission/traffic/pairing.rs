//! Which request a reply answers.
//!
//! A serial read reply names no address, and one that comes late looks just like the reply to the
//! next request of the same size. So a reply is given an address only if every open request that
//! it fits has that address. Devices answer in order: a reply closes the earliest request that it
//! fits, and all before that one. Modbus TCP follows the same rule within each transaction id.

use std::collections::VecDeque;
use std::time::Duration;

use super::{Asked, Event, Frame, Pairing};
use crate::protocol::{Framing, Request};

/// More than any master has in flight, and enough for a scan of every unit.
const MOST_OPEN: usize = 256;
/// A request is forgotten after this many timeouts.
const LATEST: u32 = 3;
/// Junk that is shorter than this cannot be a damaged request.
const SHORTEST_HIDDEN: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Awaited,
    Overdue,
    /// Answered at this time, unless that reply was an earlier request's.
    PerhapsAnswered(Duration),
}

struct Open {
    asked: Asked,
    state: State,
    /// Damaged bytes followed it, which may have been another request.
    obscured: bool,
}

pub(super) struct OpenRequests {
    timeout: Duration,
    /// The oldest first.
    open: VecDeque<Open>,
}

impl Asked {
    pub(super) fn new(frame: &Frame, request: Request, number: u64) -> Self {
        let Frame { framing, origin, end, .. } = *frame;
        Self { framing, transaction: frame.adu.transaction, unit: frame.adu.unit, request, origin, end, number }
    }

    pub(super) fn is_answered_by(&self, frame: &Frame) -> bool {
        self.shares_queue_with(frame) && self.request.check(&frame.adu.pdu).is_ok()
    }

    pub(super) fn is_repeated_by(&self, frame: &Frame) -> bool {
        self.unit == frame.adu.unit && self.request.pdu() == frame.adu.pdu
    }

    /// How long after this request the frame began.
    pub(super) fn gap_to(&self, frame: &Frame) -> Duration {
        frame.origin.at.saturating_sub(self.end)
    }

    /// A master has one request at a time on a serial line, and one for each transaction id on TCP.
    fn shares_turn_with(&self, frame: &Frame) -> bool {
        self.framing == frame.framing && self.transaction == frame.adu.transaction
    }

    fn shares_queue_with(&self, frame: &Frame) -> bool {
        self.shares_turn_with(frame) && self.framing.units_match(self.unit, frame.adu.unit)
    }
}

impl OpenRequests {
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, open: VecDeque::new() }
    }

    /// The request whose reply is due in the frame's place.
    pub fn awaited(&self, frame: &Frame) -> Option<&Asked> {
        let is_due = |open: &&Open| open.state == State::Awaited && open.asked.gap_to(frame) < self.timeout;
        self.open.iter().filter(is_due).map(|open| &open.asked).rfind(|asked| asked.shares_turn_with(frame))
    }

    pub fn any_answered_by(&self, frame: &Frame) -> bool {
        self.open.iter().any(|open| open.asked.is_answered_by(frame))
    }

    /// Whether the frame repeats the latest request, which got no reply.
    pub fn is_retry(&self, frame: &Frame) -> bool {
        self.open.back().is_some_and(|open| open.state == State::Overdue && open.asked.is_repeated_by(frame))
    }

    /// A new request shows that the master has given up on the one before.
    pub fn make_way_for(&mut self, frame: &Frame, events: &mut Vec<Event>) {
        self.give_up(|asked| asked.shares_turn_with(frame), events);
    }

    pub fn add(&mut self, asked: Asked, events: &mut Vec<Event>) {
        if self.open.len() == MOST_OPEN {
            let dropped = self.open.pop_front().filter(|open| open.state == State::Awaited);
            events.extend(dropped.map(|open| Event::Unanswered(open.asked)));
        }
        self.open.push_back(Open { asked, state: State::Awaited, obscured: false });
    }

    /// Notes junk. A device may have understood a request that reached this listener damaged.
    pub fn obscure_by(&mut self, junk: &[u8]) {
        for Open { asked, obscured, .. } in &mut self.open {
            let resembles = junk.contains(&asked.unit.0) || junk.contains(&asked.request.function());
            *obscured |= junk.len() >= SHORTEST_HIDDEN && (resembles || asked.framing == Framing::Ascii);
        }
    }

    /// Notes a request with a bad checksum, in which not even the unit can be trusted.
    pub fn obscure_all(&mut self) {
        self.open.iter_mut().for_each(|open| open.obscured = true);
    }

    /// Closes what a reply answers. Gives the request's number too, where that is certain.
    pub fn pair(&mut self, reply: &Frame) -> (Pairing, Option<u64>) {
        let fitting: Vec<_> = self.open.iter().filter(|open| open.asked.is_answered_by(reply)).collect();
        let (Some(earliest), Some(latest)) = (fitting.first(), fitting.last()) else { return (Pairing::Unasked, None) };
        let Asked { request, number, .. } = &latest.asked;
        let agrees = |open: &&Open| !open.obscured && open.asked.request.place() == request.place();
        let outcome = if fitting.iter().all(agrees) {
            let (delay, late) = (latest.asked.gap_to(reply), latest.state != State::Awaited);
            (Pairing::Certain { request: request.clone(), delay, late }, Some(*number))
        } else {
            let mut candidates = Vec::new();
            for request in fitting.iter().rev().map(|open| &open.asked.request) {
                if !candidates.contains(request) {
                    candidates.push(request.clone());
                }
            }
            (Pairing::Doubtful(candidates), None)
        };
        let closed = earliest.asked.number;
        self.open.retain(|open| !(open.asked.shares_queue_with(reply) && open.asked.number <= closed));
        // A reply to an earlier request shows that the unit is still behind, so the doubt goes on.
        let is_in_doubt =
            |open: &Open| matches!(open.state, State::PerhapsAnswered(_)) && open.asked.shares_queue_with(reply);
        for open in self.open.iter_mut().filter(|open| open.asked.is_answered_by(reply) || is_in_doubt(open)) {
            open.state = State::PerhapsAnswered(reply.end);
        }
        outcome
    }

    /// Reports the requests whose time is up, and forgets those that no reply is coming for.
    pub fn expire(&mut self, now: Duration, events: &mut Vec<Event>) {
        let timeout = self.timeout;
        self.give_up(|asked| now.saturating_sub(asked.end) >= timeout, events);
        self.open.retain(|open| match open.state {
            // A device that is one reply behind has the request already, and goes straight on to it.
            State::PerhapsAnswered(at) => now.saturating_sub(at) < timeout / 2,
            State::Awaited | State::Overdue => now.saturating_sub(open.asked.end) < timeout * LATEST,
        });
    }

    fn give_up(&mut self, is_over: impl Fn(&Asked) -> bool, events: &mut Vec<Event>) {
        for open in self.open.iter_mut().filter(|open| open.state == State::Awaited && is_over(&open.asked)) {
            open.state = State::Overdue;
            events.push(Event::Unanswered(open.asked.clone()));
        }
    }
}

//! Telling requests from replies, on a line that carries both.
//!
//! Most frames can be only one of the two. But the acknowledgement of 05 and 06 is a copy of its
//! request, just as a retry is; a reply with three bytes of coils has the size of a request; and
//! private functions have no known layout. The direction of such a frame is decided by a log's TX and RX marks, by what
//! the master has asked before, by the time that has passed, and last by the frame that follows.

use std::collections::HashSet;
use std::time::Duration;

use super::frame::Side;
use super::pairing::OpenRequests;
use super::{Asked, Checksum, Event, Frame, Message, Origin, Pairing, Role};
use crate::protocol::{Direction, Exception, Request, Unit};

/// No master gives up on a reply sooner than this.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(100);
/// The most reads that are remembered. A master's polling cycle has far fewer.
const MOST_HABITS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// How long a request may wait for its reply.
    pub timeout: Duration,
    pub broadcast: Unit,
}

/// How well a frame suits the conversation, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Malformed,
    Reply,
    Request,
    AwaitedReply,
    /// A read that the master has made before, byte for byte.
    Habit,
}

/// A frame that may be the awaited reply or a new request. It is kept until the next frame shows which.
struct Held {
    frame: Frame,
    as_request: Asked,
    /// The time between this frame and the request that it may answer.
    gap: Duration,
}

pub(super) struct Conversation {
    rules: Rules,
    open: OpenRequests,
    held: Option<Held>,
    /// The reads that have been answered, as unit and PDU.
    habits: HashSet<(Unit, Vec<u8>)>,
    /// How long the master has been seen to wait for a reply.
    patience: Duration,
    /// The mark that a log puts on requests.
    asking_side: Side,
    frames: u64,
    pub events: Vec<Event>,
}

impl Conversation {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules,
            open: OpenRequests::new(rules.timeout),
            held: None,
            habits: HashSet::new(),
            patience: rules.timeout,
            asking_side: Side::Sent,
            frames: 0,
            events: Vec::new(),
        }
    }

    pub fn weigh(&self, frame: &Frame) -> Fit {
        let mut awaited = self.open.awaited(frame).into_iter().chain(self.held.as_ref().map(|held| &held.as_request));
        match frame.as_request() {
            Some(Request::Read { .. }) if self.is_habit(frame) => Fit::Habit,
            _ if awaited.any(|asked| asked.is_answered_by(frame)) => Fit::AwaitedReply,
            Some(_) => Fit::Request,
            None if frame.could_reply() => Fit::Reply,
            None => Fit::Malformed,
        }
    }

    pub fn hear(&mut self, frame: Frame) {
        self.release(Some(&frame));
        self.open.expire(frame.origin.at, &mut self.events);
        let Some(request) = frame.as_request() else { return self.hear_other_than_request(frame) };
        let awaited = self.open.awaited(&frame).filter(|asked| asked.is_answered_by(&frame));
        let gap = awaited.map(|asked| asked.gap_to(&frame));
        let is_private = matches!(request, Request::Raw { .. } | Request::Diagnostic { .. });
        let is_read = matches!(request, Request::Read { .. });
        match (self.marked_direction(&frame), gap) {
            (_, None) if !is_private && !frame.could_reply() => self.record_plain(frame, Direction::Request),
            (Some(direction), _) => self.record(frame, direction),
            (None, None) => self.record(frame, Direction::Request),
            (None, Some(_)) if is_read && self.is_habit(&frame) => self.record(frame, Direction::Request),
            (None, Some(gap)) if gap < SHORTEST_TIMEOUT && !is_read => self.record(frame, Direction::Reply),
            (None, Some(gap)) => {
                self.held = Some(Held { as_request: Asked::new(&frame, request, self.frames), frame, gap });
            }
        }
    }

    pub fn hear_junk(&mut self, bytes: Vec<u8>, origin: Origin) {
        self.release(None);
        self.open.expire(origin.at, &mut self.events);
        self.open.obscure_by(&bytes);
        self.events.push(Event::Junk { bytes, origin });
    }

    /// The line has been silent until `now`.
    pub fn wait_until(&mut self, now: Duration) {
        if self.held.as_ref().is_none_or(|held| now.saturating_sub(held.frame.end) >= self.rules.timeout) {
            self.release(None);
            self.open.expire(now, &mut self.events);
        }
    }

    /// Decides on the held frame, given the one after it.
    pub fn release(&mut self, next: Option<&Frame>) {
        let Some(Held { frame, as_request, gap }) = self.held.take() else { return };
        let is_request = match next.filter(|next| as_request.is_answered_by(next)) {
            Some(next) if next.as_request().is_none() => true,
            // Another copy follows. An acknowledgement would come at once, and a further retry after the same interval,
            // so in both cases the held frame was a request.
            Some(next)
                if !matches!(as_request.request, Request::Read { .. }) && as_request.gap_to(next) < gap * 5 / 4 =>
            {
                true
            }
            _ => gap >= (self.patience * 4 / 5).min(self.rules.timeout / 2),
        };
        self.record(frame, if is_request { Direction::Request } else { Direction::Reply });
    }

    fn hear_other_than_request(&mut self, frame: Frame) {
        if frame.could_reply() || self.open.any_answered_by(&frame) {
            return self.record_plain(frame, Direction::Reply);
        }
        let is_reply = !frame.has_length_of(Direction::Request)
            && (frame.has_length_of(Direction::Reply) || Exception::in_reply(&frame.adu.pdu).is_some());
        let likelier = if is_reply { Direction::Reply } else { Direction::Request };
        let direction = self.marked_direction(&frame).unwrap_or(likelier);
        self.record(frame, direction);
    }

    fn is_habit(&self, frame: &Frame) -> bool {
        self.open.awaited(frame).is_some_and(|asked| asked.is_repeated_by(frame))
            || self.habits.contains(&(frame.adu.unit, frame.adu.pdu.clone()))
    }

    fn marked_direction(&self, frame: &Frame) -> Option<Direction> {
        frame.origin.side.map(|side| if side == self.asking_side { Direction::Request } else { Direction::Reply })
    }

    /// Records a frame whose direction is clear from its bytes. If the log's mark disagrees, the log was written by the
    /// other side, so the meanings of the marks are swapped.
    fn record_plain(&mut self, frame: Frame, direction: Direction) {
        if self.marked_direction(&frame).is_some_and(|marked| marked != direction) {
            // A received copy of the awaited request is the adapter's echo, so it is dropped.
            if self.open.awaited(&frame).is_some_and(|asked| asked.is_repeated_by(&frame)) {
                return;
            }
            self.asking_side = if self.asking_side == Side::Sent { Side::Received } else { Side::Sent };
        }
        self.record(frame, direction);
    }

    fn record(&mut self, frame: Frame, direction: Direction) {
        self.frames += 1;
        let (role, number) = match direction {
            Direction::Request => (self.open_request(&frame), None),
            Direction::Reply => {
                let (pairing, number) = self.open.pair(&frame);
                if let Pairing::Certain { request: read @ Request::Read { .. }, .. } = &pairing
                    && self.habits.len() < MOST_HABITS
                {
                    self.habits.insert((frame.adu.unit, read.pdu()));
                }
                (Role::Reply(pairing), number)
            }
        };
        self.events.push(Event::Message(Message { frame, role, number: number.unwrap_or(self.frames) }));
    }

    fn open_request(&mut self, frame: &Frame) -> Role {
        let waited = self.open.awaited(frame).map(|asked| asked.gap_to(frame));
        self.patience = waited.filter(|waited| *waited >= SHORTEST_TIMEOUT).unwrap_or(self.patience);
        self.open.make_way_for(frame, &mut self.events);
        let retry = self.open.is_retry(frame);
        let request = frame.as_request();
        // Some devices answer a read as unit 0, so only a write counts as a broadcast.
        let broadcast = frame.framing.is_serial()
            && frame.adu.unit == self.rules.broadcast
            && !request.as_ref().is_some_and(Request::only_reads);
        if matches!(frame.checksum, Checksum::Bad { .. }) {
            self.open.obscure_all();
        } else if !broadcast {
            // A malformed request still earns an exception.
            let raw = || Request::Raw { function: frame.function(), data: frame.adu.pdu[1..].to_vec() };
            self.open.add(Asked::new(frame, request.clone().unwrap_or_else(raw), self.frames), &mut self.events);
        }
        Role::Request { request, broadcast, retry }
    }
}

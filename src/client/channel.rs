//! Frames out and in, with the line's timing: the silence before a request, and how long an
//! unfinished frame is waited for. Every wait here is bounded, whatever the peer sends.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::echo::Echo;
use super::scanner::{self, Awaited, Heard, Patience, Scanner};
use super::wire::Wire;
use super::{Cause, Defect, EchoMode, Fault, Observer, Settings, Stats};
use crate::link::{Clock, Dial};
use crate::protocol::{Adu, Direction, Exception, Framing, MAX_PDU, Parsed, Quirk, Request, Unit, rtu};
use crate::stop;

/// The layer below [`super::Client`], for searches that keep their own account of who answered.
pub struct Channel {
    pub(super) settings: Settings,
    pub(super) wire: Wire,
    pub(super) echo: Echo,
    pub(super) stats: Stats,
    observer: Box<dyn Observer>,
    ever_opened: bool,
    /// When the line was last in use, by our estimated sending or by reception.
    busy_until: Instant,
    transaction: u16,
    awaited: Option<Awaited>,
    patience: Patience,
    /// How many pending bytes came before the last request or datagram.
    carried: usize,
}

/// A request that has been handed to the link.
#[derive(Clone, Copy, Debug)]
pub struct Sent {
    pub transaction: u16,
    pub at: Instant,
    /// When its last byte will have left.
    pub ends: Instant,
}

impl Channel {
    pub fn new(settings: Settings, dial: Dial, clock: Arc<dyn Clock>, observer: Box<dyn Observer>) -> Self {
        // Modbus TCP has no adapter in the way unless the user says so.
        let echo = match settings.echo {
            EchoMode::Auto if !settings.framing.is_serial() => EchoMode::Off,
            mode => mode,
        };
        Self {
            busy_until: clock.now(),
            wire: Wire::new(dial, clock),
            echo: Echo::new(echo),
            settings,
            stats: Stats::default(),
            observer,
            ever_opened: false,
            transaction: 0,
            awaited: None,
            patience: Patience::Any,
            carried: 0,
        }
    }

    pub fn now(&self) -> Instant {
        self.wire.clock.now()
    }

    /// Opens the link unless it is open.
    pub fn open(&mut self) -> Result<(), Cause> {
        if self.wire.is_open() {
            return Ok(());
        }
        let warnings = self.wire.open()?;
        if std::mem::replace(&mut self.ever_opened, true) {
            self.tolerate(Fault::Reconnect, 1);
        } else {
            warnings.iter().for_each(|warning| self.notice(warning));
        }
        if self.settings.line.is_some() {
            self.echo.reset();
        }
        self.carried = 0;
        self.wire.clock.sleep_until(self.now() + self.settings.connect_delay);
        // Another program may have used the line until a moment ago.
        self.busy_until = self.busy_until.max(self.now());
        Ok(())
    }

    /// Waits for the silence that must come before a request, and gives what was heard meanwhile.
    /// If a reply is `owed`, an unfinished frame is given the byte timeout to finish.
    pub fn await_silence(&mut self, owed: bool) -> Result<Vec<Heard>, Cause> {
        const KEPT: usize = 512;
        let gap = self.settings.frame_gap;
        let longest_frame = self.settings.wire_time(self.settings.framing.frame_length(MAX_PDU));
        let limit = self.now().max(self.busy_until) + gap + self.settings.timeout + longest_frame;
        let mut heard = Vec::new();
        loop {
            while let Some(next) = self.scan() {
                if heard.len() < KEPT {
                    heard.push(next);
                }
            }
            let unfinished = !self.wire.pending().is_empty() && !self.settings.has_transaction_ids();
            let mut until = self.busy_until + gap;
            if unfinished && owed {
                until = until.max(self.wire.received + self.settings.byte_timeout);
            }
            if self.fill(until)? {
                if self.wire.received > limit {
                    return Err(Cause::Corrupt { defect: Defect::LineBusy, quirk: None });
                }
            } else if unfinished {
                self.patience = Patience::None;
            } else {
                return Ok(heard);
            }
        }
    }

    /// Sends a request at once, in one write.
    pub fn send(&mut self, unit: Unit, request: &Request) -> Result<Sent, Cause> {
        if stop::requested() {
            return Err(Cause::Stopped);
        }
        // With a zero low byte, a stray byte before the header would make a plausible header too.
        self.transaction = self.transaction.wrapping_add(if self.transaction & 0xFF == 0xFF { 2 } else { 1 });
        let frame = self.settings.frame(unit, request, self.transaction);
        let at = self.now();
        self.stats.requests += 1;
        self.wire.write(&frame)?;
        let ends = self.now() + self.settings.wire_time(frame.len());
        self.observer.frame(Direction::Request, &frame, &format_args!("unit {unit}: {request}"));
        self.busy_until = ends;
        self.carried = self.wire.pending().len();
        self.awaited = Some(Awaited::new(unit, request, self.settings.quirks));
        if self.settings.framing.is_serial() || self.settings.echo == EchoMode::On {
            let like_reply = begins_like_its_reply(request) || self.passes_for_its_reply(unit, request);
            self.echo.sent(frame, like_reply);
        }
        Ok(Sent { transaction: self.transaction, at, ends })
    }

    /// Makes [`Channel::receive`] wait for the end of any unit's reply, not only that of the one last asked.
    pub fn await_any_unit(&mut self) {
        self.awaited = self.awaited.map(|awaited| Awaited { unit: None, ..awaited });
    }

    /// The next thing heard, or `None` once the deadline has passed. A reply that has begun by then
    /// is given the time to end.
    pub fn receive(&mut self, deadline: Instant) -> Result<Option<Heard>, Cause> {
        loop {
            if let Some(heard) = self.scan() {
                return Ok(Some(heard));
            }
            let pending = self.wire.pending();
            let stalls = self.wire.received + self.settings.byte_timeout + self.settings.wire_time(1);
            let begun = self.awaited.is_some_and(|awaited| awaited.begins(self.settings.framing, pending));
            let end = if begun { stalls.clamp(deadline, deadline + self.grace()) } else { deadline };
            let unfinished = !pending.is_empty();
            let until = if unfinished && self.patience == Patience::Any { end.min(stalls) } else { end };
            if self.wire.polled < end && self.fill(until)? {
                continue;
            }
            let over = self.wire.polled >= end;
            // A network may pause anywhere, and a Modbus TCP frame that ends late still names its request.
            let outlasts = if over { self.settings.has_transaction_ids() } else { self.settings.line.is_none() };
            let patience = if outlasts { Patience::OnlyAwaited } else { Patience::None };
            if over && (!unfinished || self.patience == patience) {
                return Ok(None);
            }
            self.patience = patience;
        }
    }

    /// How long past the deadline a reply may go on.
    fn grace(&self) -> Duration {
        let settings = &self.settings;
        let pdu = self.awaited.and_then(|awaited| awaited.length).unwrap_or(MAX_PDU);
        settings.wire_time(2 * settings.framing.frame_length(pdu)) + settings.timeout + settings.byte_timeout * 3
    }

    fn fill(&mut self, deadline: Instant) -> Result<bool, Cause> {
        let count = self.wire.fill(deadline)?;
        if count > 0 {
            self.busy_until = self.busy_until.max(self.wire.received);
            self.patience = Patience::Any;
            if self.settings.datagrams {
                self.carried = self.wire.pending().len() - count;
            }
        }
        Ok(count > 0)
    }

    fn scan(&mut self) -> Option<Heard> {
        let pending = self.wire.pending();
        let (heard, length) = if self.carried_bytes_are_dead() {
            (Heard::Junk(pending[..self.carried].to_vec()), self.carried)
        } else {
            let Self { settings, echo, awaited, patience, .. } = &*self;
            Scanner { settings, echo, awaited: *awaited, patience: *patience }.next(pending)?
        };
        self.carried = self.carried.saturating_sub(length);
        let bytes = self.wire.consume(length);
        self.observer.frame(Direction::Reply, bytes, &heard);
        if heard == Heard::Echo {
            self.echo.heard(bytes);
            self.tolerate(Fault::Echo, 1);
        }
        Some(heard)
    }

    /// Modbus TCP has no checksum, so a frame that was cut short must not be completed with the next one.
    fn carried_bytes_are_dead(&self) -> bool {
        let [high, low] = self.transaction.to_be_bytes();
        let fresh = &self.wire.pending()[self.carried..];
        self.carried > 0
            && self.settings.framing == Framing::Mbap
            && if self.settings.datagrams { !fresh.is_empty() } else { fresh.starts_with(&[high, low, 0, 0]) }
    }

    /// Takes note that the last request was answered, so its sending is certainly over.
    pub(super) fn answered(&mut self, sent: Sent, reply: &Adu) {
        let reply_time = self.settings.wire_time(self.settings.framing.frame_length(reply.pdu.len()));
        let took = self.wire.received.saturating_duration_since(sent.at);
        self.stats.add_reply(took, sent.ends - sent.at + reply_time);
        self.wire.replies += 1;
        self.busy_until = self.wire.received;
        self.echo.answered();
    }

    /// Whether an echo of this request would be accepted as its reply.
    pub(super) fn passes_for_its_reply(&self, unit: Unit, request: &Request) -> bool {
        let Settings { framing, quirks, .. } = self.settings;
        let awaited = Awaited::new(unit, request, quirks);
        let own = scanner::parse(framing, quirks, &self.settings.frame(unit, request, 0), Some(awaited));
        awaited.free_form || matches!(own, Parsed::Frame { adu, .. } if request.check(&adu.pdu).is_ok())
    }

    /// Counts a fault, and mentions the first of its kind.
    pub(super) fn tolerate(&mut self, fault: Fault, count: usize) {
        let announced = fault == Fault::Echo && self.settings.echo == EchoMode::On;
        if self.stats.add_fault(fault, count)
            && let Some(notice) = fault.notice().filter(|_| !announced)
        {
            self.notice(notice);
        }
    }

    pub(super) fn notice(&mut self, text: &str) {
        self.observer.notice(text);
    }
}

impl Settings {
    /// The bytes of a request on this link.
    pub fn frame(&self, unit: Unit, request: &Request, transaction: u16) -> Vec<u8> {
        let mut frame = self.framing.encode(&Adu { transaction, unit, pdu: request.pdu() });
        if self.framing == Framing::Rtu && self.quirks.has(Quirk::SwappedCrc) {
            rtu::swap_crc(&mut frame);
        }
        frame
    }
}

/// True of a read whose address happens to begin with its reply's byte count, and of most writes.
pub(super) fn begins_like_its_reply(request: &Request) -> bool {
    request.reply_length().is_some_and(|length| length >= request.pdu().len())
        && request.pdu().starts_with(&request.reply_head())
}

impl fmt::Display for Heard {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Echo => f.write_str("echo"),
            Self::Junk(_) => f.write_str("no valid frame"),
            Self::Frame(Adu { unit, pdu, .. }) => match Exception::in_reply(pdu) {
                Some(exception) => write!(f, "unit {unit}: {exception}"),
                None => write!(f, "unit {unit}: reply to function {}", pdu[0]),
            },
        }
    }
}

//! Whether a unit lets some addresses be read, however it says no.
//!
//! Most devices refuse with an exception; some say nothing. Silence counts as a refusal only while
//! the unit still answers a request that it answered before. Once it is known to refuse in that way,
//! the wait is cut to a few times its measured reply time.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use super::Span;
use crate::client::{Cause, Client, Defect, Fault};
use crate::protocol::{Exception, Mismatch, Quirk, Request, Table, Unit, reply};

/// What a short wait allows beyond the device's own time, for USB adapters and busy computers.
const MARGIN: Duration = Duration::from_millis(30);
/// What a byte may take behind a gateway, whose baud rate is unknown: a character at 4800 baud.
const GATEWAY_BYTE: Duration = Duration::from_micros(2300);
/// Silences after which the unit must show that it is still there. One more, and the client would reconnect.
const SILENCES: u8 = 3;
/// How often a request is made whose outcome says nothing about the addresses.
const TRIES: u8 = 3;
/// Reads of up to this many addresses are no question of size.
const SHORT_READ: u32 = 4;

/// Why a search cannot go on.
#[derive(Debug, thiserror::Error)]
#[error("{request}: {cause}")]
pub struct Halt {
    pub request: Request,
    pub cause: Cause,
}

pub struct AddressTester<'a> {
    client: &'a mut Client,
    unit: Unit,
    /// A short request to which the unit has replied.
    last_answered: Option<Request>,
    /// What the unit has turned down, and whether only a short wait says so.
    missed: HashMap<Span, bool>,
    habits: BTreeMap<Table, Habits>,
    /// Silences since the last reply.
    silences: u8,
    /// A reply to a glance may still be on its way.
    unsettled: bool,
    /// The longest that the unit has lately taken over a short request, beyond the wire's time.
    slowest: Duration,
    /// A running mean of what a miss takes.
    miss_time: Duration,
}

/// How the unit has behaved in one table.
#[derive(Clone, Copy, Default)]
struct Habits {
    has_data: bool,
    /// It has sent an exception other than "illegal function".
    refuses: bool,
    illegal_function: bool,
    /// Requests that were ignored for the whole timeout, since the last refusal.
    ignored: u8,
}

impl<'a> AddressTester<'a> {
    pub fn new(client: &'a mut Client, unit: Unit) -> Self {
        Self {
            client,
            unit,
            last_answered: None,
            missed: HashMap::new(),
            habits: BTreeMap::new(),
            silences: 0,
            unsettled: false,
            slowest: Duration::ZERO,
            miss_time: Duration::ZERO,
        }
    }

    pub(super) fn client(&self) -> &Client {
        self.client
    }

    pub(super) fn miss_time(&self) -> Duration {
        self.miss_time
    }

    pub(super) fn has_missed(&self, span: Span) -> bool {
        self.missed.contains_key(&span)
    }

    /// Whether the table's function is turned down or ignored, by a unit that refuses bad addresses otherwise.
    /// Where it has shown no other refusal, "illegal function" is believed only `after_many` tries.
    pub(super) fn lacks(&self, table: Table, after_many: bool) -> bool {
        let Habits { has_data, refuses, illegal_function, ignored } = self.habits_in(table);
        let contrast = self.refuses_anywhere();
        let telling =
            if after_many { illegal_function || (contrast && ignored > 0) } else { illegal_function && contrast };
        telling && !has_data && !refuses
    }

    /// Tries one place after another for any reply at all. Only the first gets the whole timeout.
    pub(super) fn make_contact(&mut self, places: impl IntoIterator<Item = Span>) -> Result<(), Halt> {
        let timeout = self.client.settings().timeout;
        let mut failure: Option<Halt> = None;
        for span in places {
            let request = request_for(self.client, span);
            let wait = if failure.is_none() { timeout } else { timeout / 8 };
            match self.send(&request, Some(wait)) {
                Err(cause @ (Cause::Link(_) | Cause::Stopped)) if failure.is_none() || cause == Cause::Stopped => {
                    return Err(Halt { request, cause });
                }
                Err(cause) if !is_reply(&cause) => {
                    if failure.as_ref().is_none_or(|first| first.cause.is_absence() && !cause.is_absence()) {
                        failure = Some(Halt { request, cause });
                    }
                }
                _ => {
                    self.heard(request, span);
                    return Ok(());
                }
            }
        }
        failure.map_or(Ok(()), Err)
    }

    /// The words there, unless the unit turns the read down.
    pub(super) fn read(&mut self, span: Span) -> Result<Option<Vec<u16>>, Halt> {
        if self.has_missed(span) { Ok(None) } else { self.ask(span) }
    }

    /// Makes sure of a miss that rests on a short wait. A unit answers in order, so once it has answered
    /// a later request and no reply has come out of turn, it did ignore the read.
    pub(super) fn insist(&mut self, span: Span) -> Result<Option<Vec<u16>>, Halt> {
        for _ in 0..TRIES {
            if self.missed.get(&span) != Some(&true) {
                break;
            }
            let strays = self.stray_replies();
            if let Some(words) = self.ask(span)? {
                return Ok(Some(words));
            }
            self.check_presence()?;
            if self.unsettled {
                self.client.let_settle(self.short_wait(&request_for(self.client, span)));
            }
            if self.stray_replies() == strays {
                break;
            }
        }
        Ok(None)
    }

    fn ask(&mut self, span: Span) -> Result<Option<Vec<u16>>, Halt> {
        let (request, began) = (request_for(self.client, span), self.client.now());
        let wait = self.is_ignoring(span.table).then(|| self.short_wait(&request));
        let mut outcome = self.send(&request, wait);
        for _ in 1..TRIES {
            if outcome.as_ref().is_err_and(|cause| is_mishap(cause, span)) {
                outcome = self.send(&request, None);
            }
        }
        let habits = self.habits.entry(span.table).or_default();
        let mut hasty = false;
        match outcome {
            Ok(pdu) => {
                habits.has_data = true;
                self.missed.remove(&span);
                self.heard(request, span);
                return Ok(Some(reply::values(span.table, span.range.count(), &pdu)));
            }
            Err(cause) if matches!(cause, Cause::Link(_) | Cause::Stopped) || is_mishap(&cause, span) => {
                return Err(Halt { request, cause });
            }
            Err(cause) if cause.is_absence() => {
                hasty = wait.is_some();
                habits.ignored = habits.ignored.saturating_add((!hasty && cause.exception().is_none()).into());
                self.silences += 1;
                if !hasty || self.silences >= SILENCES {
                    self.check_presence()?;
                }
            }
            Err(Cause::Exception(exception)) => {
                match exception {
                    Exception::ILLEGAL_FUNCTION => habits.illegal_function = true,
                    _ => (habits.refuses, habits.ignored) = (true, 0),
                }
                self.heard(request, span);
            }
            Err(_) => {}
        }
        self.missed.insert(span, hasty);
        self.miss_time = (self.miss_time * 7 + (self.client.now() - began)) / 8;
        Ok(None)
    }

    /// With a `wait`, this is a glance. A reply that might belong to an earlier glance is asked for again.
    fn send(&mut self, request: &Request, wait: Option<Duration>) -> Result<Vec<u8>, Cause> {
        let (unit, timeout) = (self.unit, self.client.settings().timeout);
        let outcome = match wait {
            Some(wait) => self.client.glance(unit, request, wait.min(timeout)),
            None => self.client.transact(unit, request).map_err(|error| error.cause),
        };
        if outcome.as_ref().is_err_and(|cause| cause.exception().is_none()) {
            self.unsettled |= wait.is_some() && !self.client.settings().has_transaction_ids();
        } else if std::mem::take(&mut self.unsettled) {
            self.client.let_settle(self.short_wait(request));
            return self.send(request, Some(timeout));
        }
        outcome
    }

    fn check_presence(&mut self) -> Result<(), Halt> {
        self.silences = 0;
        let Some(request) = self.last_answered.clone() else { return Ok(()) };
        let (timeout, mut retries) = (self.client.settings().timeout, self.client.settings().retries.max(1));
        // Whichever request a reply belongs to, it shows that the unit is there.
        self.unsettled = !self.client.settings().has_transaction_ids();
        loop {
            match self.client.glance(self.unit, &request, timeout) {
                Err(cause) if is_reply(&cause) => break,
                Err(cause) if retries == 0 || cause == Cause::Stopped => return Err(Halt { request, cause }),
                Err(_) => retries -= 1,
                Ok(_) => break,
            }
        }
        self.measure(&request);
        Ok(())
    }

    fn heard(&mut self, request: Request, span: Span) {
        self.silences = 0;
        if span.range.count() <= SHORT_READ {
            self.measure(&request);
        }
        if span.range.count() <= SHORT_READ || self.last_answered.is_none() {
            self.last_answered = Some(request);
        }
    }

    fn measure(&mut self, request: &Request) {
        let settings = self.client.settings();
        let bytes = [request.pdu().len(), 2].map(|pdu| settings.framing.frame_length(pdu));
        let took = self.client.stats().latest.saturating_sub(settings.wire_time(bytes[0] + bytes[1]));
        self.slowest = took.max(self.slowest * 15 / 16);
    }

    /// Each reply that came after its wait had ended doubles the waits.
    fn short_wait(&self, request: &Request) -> Duration {
        let settings = self.client.settings();
        let hidden_bytes = if settings.line.is_none() { request.reply_length().unwrap_or(0) as u32 } else { 0 };
        let late = self.stray_replies().min(8);
        ((MARGIN + self.slowest * 2 + GATEWAY_BYTE * hidden_bytes) * (1 << late)).min(settings.timeout)
    }

    fn stray_replies(&self) -> u64 {
        self.client.stats().count(Fault::Late) + self.client.stats().count(Fault::Foreign)
    }

    /// A unit that knows how to refuse may just have missed a request, so it takes two.
    fn is_ignoring(&self, table: Table) -> bool {
        self.habits_in(table).ignored >= 2
            || (!self.refuses_anywhere() && self.habits.values().any(|habits| habits.ignored > 0))
    }

    fn refuses_anywhere(&self) -> bool {
        self.habits.values().any(|habits| habits.refuses)
    }

    fn habits_in(&self, table: Table) -> Habits {
        self.habits.get(&table).copied().unwrap_or_default()
    }
}

pub(super) fn is_wide(client: &Client, table: Table) -> bool {
    !table.holds_bits() && client.settings().quirks.has(Quirk::WideRegisters)
}

pub(super) fn request_for(client: &Client, Span { table, range }: Span) -> Request {
    Request::Read { table, range, wide: is_wide(client, table) }
}

/// Whether the failure is the unit's own word.
fn is_reply(cause: &Cause) -> bool {
    cause.exception().is_some() && !cause.is_absence()
}

/// Whether the failure leaves open if the addresses can be read. Some devices answer a read that runs
/// past their last address with fewer values, and some gateways garble long replies: both are a no.
fn is_mishap(cause: &Cause, span: Span) -> bool {
    match cause {
        Cause::Corrupt { defect: Defect::Mismatch(Mismatch::Size { asked, got }), .. } if got < asked => false,
        Cause::Corrupt { .. } => span.range.count() <= SHORT_READ,
        _ => *cause == Cause::Late || cause.exception() == Some(Exception::BUSY),
    }
}

//! A whole transaction: getting out of doubt, settling the echo, and what may be repeated.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::probe::{self, Prober};
use super::unanswered::Unanswered;
use super::{Cause, Channel, Error, Fault, Observer, Settings, Stats};
use crate::link::{Clock, Dial, LinkError};
use crate::protocol::{Exception, Quirk, Request, Unit};

/// The rest that a busy device gets before a read is repeated.
const BUSY_REST: Duration = Duration::from_millis(100);
/// How often a read is repeated, or a probe sent, without using up a retry.
const SPARE_REPEATS: u8 = 8;

pub struct Client {
    pub(super) channel: Channel,
    /// By unit, or all under `None` where a reply's unit says nothing.
    pub(super) units: BTreeMap<Option<Unit>, UnitState>,
    /// Numbers the transactions.
    pub(super) serial: u64,
    /// Modbus TCP transaction ids that are owed a reply.
    pub(super) unanswered_ids: VecDeque<u16>,
    /// The units that have answered on this connection, and the timeouts since any did.
    pub(super) answering: BTreeSet<Unit>,
    pub(super) silences: BTreeMap<Unit, u8>,
    /// Requests in flight together went unanswered; whether the device is at fault remains to be seen.
    pub(super) pipeline_failed: bool,
}

#[derive(Default)]
pub(super) struct UnitState {
    pub unanswered: Unanswered,
    pub prober: Prober,
}

impl Client {
    pub fn new(settings: Settings, dial: Dial, clock: Arc<dyn Clock>, observer: Box<dyn Observer>) -> Self {
        Self {
            channel: Channel::new(settings, dial, clock, observer),
            units: BTreeMap::new(),
            serial: 0,
            unanswered_ids: VecDeque::new(),
            answering: BTreeSet::new(),
            silences: BTreeMap::new(),
            pipeline_failed: false,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.channel.settings
    }

    pub fn stats(&self) -> &Stats {
        &self.channel.stats
    }

    pub fn now(&self) -> Instant {
        self.channel.now()
    }

    /// Passes something that the user should know to the observer.
    pub fn notice(&mut self, text: &str) {
        self.channel.notice(text);
    }

    /// The PDU of the request's own, verified, normal reply.
    pub fn transact(&mut self, unit: Unit, request: &Request) -> Result<Vec<u8>, Error> {
        self.transact_retrying(unit, request, self.settings().retries)
    }

    /// As [`Client::transact`], with another number of retries for a read.
    pub fn transact_retrying(&mut self, unit: Unit, request: &Request, retries: u8) -> Result<Vec<u8>, Error> {
        self.serial += 1;
        let result = if request.only_reads() {
            self.read(unit, request, retries).map_err(|cause| Error { cause, unacknowledged: false })
        } else {
            self.write(unit, request)
        };
        self.review_pipeline(result.as_ref().is_ok());
        result
    }

    /// Sends a request that gets no reply, such as a broadcast, and gives the devices time to act on it.
    /// Only an exception that comes meanwhile makes it fail.
    pub fn post(&mut self, unit: Unit, request: &Request) -> Result<(), Error> {
        self.serial += 1;
        self.get_ready(request).map_err(|cause| Error { cause, unacknowledged: false })?;
        let reply = self.announce(unit, request).map_err(|cause| Error { cause, unacknowledged: true })?;
        reply
            .and_then(|pdu| Exception::in_reply(&pdu))
            .map_or(Ok(()), |code| Err(after_sending(Cause::Exception(code))))
    }

    fn write(&mut self, unit: Unit, request: &Request) -> Result<Vec<u8>, Error> {
        self.prepare(unit, request).map_err(|cause| Error { cause, unacknowledged: false })?;
        let before = self.stats().requests;
        let reply = self.try_once(unit, request);
        let was_sent = self.stats().requests > before;
        let reply = reply
            .map_err(|cause| if was_sent { after_sending(cause) } else { Error { cause, unacknowledged: false } })?;
        // An adapter may be deaf just after opening. If it echoes now, the acknowledgement was an echo too.
        if self.channel.echo.take_presumption() && self.channel.passes_for_its_reply(unit, request) {
            let probe = probe::for_echo(request);
            let _ = self.get_ready(&probe).and_then(|()| self.attempt(unit, &probe));
            if self.channel.echo.present() == Some(true) {
                return Err(after_sending(Cause::Timeout { waited: self.settings().timeout, echoed: true }));
            }
        }
        Ok(reply)
    }

    fn read(&mut self, unit: Unit, request: &Request, mut retries: u8) -> Result<Vec<u8>, Cause> {
        let mut spare = SPARE_REPEATS;
        let mut failures: Vec<Cause> = Vec::new();
        loop {
            let cause = match self.prepare(unit, request).and_then(|()| self.try_once(unit, request)) {
                Ok(pdu) => {
                    failures.iter().filter_map(overcome).for_each(|fault| self.channel.tolerate(fault, 1));
                    return Ok(pdu);
                }
                Err(cause) => cause,
            };
            // A doubtful reply has cleared a request, and a stale connection is gone: both are progress.
            if spare > 0 && (cause == Cause::Late || self.was_stale_connection(&cause)) {
                spare -= 1;
                continue;
            }
            let busy = cause.exception() == Some(Exception::BUSY);
            let is_final = matches!(cause, Cause::Exception(_) | Cause::Stopped | Cause::Link(LinkError::Open { .. }));
            if retries == 0 || (is_final && !busy) {
                // A refused reply tells more than the silence after it.
                let refused = failures.into_iter().rfind(|earlier| matches!(earlier, Cause::Corrupt { .. }));
                return Err(refused.filter(|_| matches!(cause, Cause::Timeout { .. })).unwrap_or(cause));
            }
            if busy {
                self.channel.wire.clock.sleep_until(self.now() + BUSY_REST);
            }
            retries -= 1;
            failures.push(cause);
        }
    }

    fn try_once(&mut self, unit: Unit, request: &Request) -> Result<Vec<u8>, Cause> {
        let reply = self.attempt(unit, request);
        let exception = reply.as_ref().ok().and_then(|pdu| Exception::in_reply(pdu));
        let prober = &mut self.unit(unit).prober;
        match &reply {
            Ok(_) if exception.is_none() => prober.request_answered(Some(request)),
            Ok(_) | Err(Cause::Late) => prober.request_answered(None),
            Err(_) => prober.request_missed(),
        }
        exception.map_or(reply, |exception| Err(Cause::Exception(exception)))
    }

    /// Does what must come before the request, and leaves the line ready for it.
    fn prepare(&mut self, unit: Unit, request: &Request) -> Result<(), Cause> {
        self.get_ready(request)?;
        self.settle_echo(unit, request)?;
        if !self.settings().has_transaction_ids() {
            self.clear_doubt(unit, request)?;
        }
        Ok(())
    }

    /// Learns, with a read, whether the link echoes, if this request could not tell. The read need
    /// not be answered: its echo comes or does not.
    fn settle_echo(&mut self, unit: Unit, request: &Request) -> Result<(), Cause> {
        let mut silent = true;
        for _ in 0..2 {
            let echo = &self.channel.echo;
            if echo.present().is_some() || !(echo.is_unsure() || self.channel.passes_for_its_reply(unit, request)) {
                return Ok(());
            }
            let outcome = self.probe(unit, &probe::for_echo(request), request)?;
            silent &= matches!(outcome, Some(Cause::Timeout { .. }));
        }
        if silent {
            self.channel.echo.presume_absent(&[]);
        }
        Ok(())
    }

    /// Probes until no reply that is still owed could pass for this request's.
    ///
    /// Where probes go unanswered, a read is sent all the same: each doubtful reply clears one rival,
    /// and the read is repeated until its reply is certain. With more rivals than that is worth, the
    /// read is held back. So are the rivals themselves from then on, since only the unit's silence lets
    /// the ledger forget them.
    fn clear_doubt(&mut self, unit: Unit, request: &Request) -> Result<(), Cause> {
        self.expire(unit);
        let (serial, worthwhile) = (self.serial, usize::from(self.settings().retries.min(3)) + 2);
        for round in 0..SPARE_REPEATS {
            let UnitState { unanswered, prober } = self.unit(unit);
            let rivals = unanswered.rivals(unit, request);
            prober.holds_back &= unanswered.lookalikes(request) > 0;
            let hopeful = prober.is_worth_trying();
            let wanted = match rivals {
                _ if prober.holds_back => true,
                0 if !request.only_reads() => round == 0 && unanswered.is_forgetful(),
                0 => {
                    round == 0
                        && hopeful
                        && (prober.is_answering() || unanswered.is_forgetful())
                        && unanswered.has_leftovers(request, serial)
                }
                _ => hopeful || rivals > worthwhile || !request.only_reads(),
            };
            if !wanted {
                return Ok(());
            }
            let probe = prober.choose(request, unanswered);
            let miss = self.probe(unit, &probe, request)?.filter(|cause| *cause != Cause::Late);
            let UnitState { unanswered, prober } = self.unit(unit);
            let in_doubt = unanswered.rivals(unit, request) > 0;
            prober.probed(miss.is_none(), miss.is_none() && !in_doubt && !unanswered.has_leftovers(request, serial));
            if let Some(cause) = miss.filter(|_| (in_doubt && !hopeful) || prober.holds_back) {
                prober.holds_back = request.only_reads();
                return Err(cause);
            }
        }
        Err(Cause::Late)
    }

    /// Sends a probe and gets ready for `next`. Gives the cause if the probe got no certain reply.
    fn probe(&mut self, unit: Unit, probe: &Request, next: &Request) -> Result<Option<Cause>, Cause> {
        let miss = match self.attempt(unit, probe) {
            Err(cause @ (Cause::Link(_) | Cause::Stopped)) if !self.was_stale_connection(&cause) => return Err(cause),
            outcome => outcome.err(),
        };
        self.get_ready(next)?;
        Ok(miss)
    }

    pub(super) fn key(&self, unit: Unit) -> Option<Unit> {
        (!self.settings().quirks.has(Quirk::AnyUnit)).then_some(unit)
    }

    pub(super) fn unit(&mut self, unit: Unit) -> &mut UnitState {
        self.units.entry(self.key(unit)).or_default()
    }
}

/// The error of a write that went out. Only a refusal shows that it was not applied: a gateway cannot
/// know what its silent device did, and a device that sends "acknowledge" is still at work.
fn after_sending(cause: Cause) -> Error {
    let is_open = |code| matches!(code, Exception::GATEWAY_TARGET | Exception::ACKNOWLEDGE);
    Error { unacknowledged: cause.exception().is_none_or(is_open), cause }
}

/// The fault that a successful retry has overcome.
fn overcome(cause: &Cause) -> Option<Fault> {
    match cause {
        Cause::Timeout { .. } | Cause::Late => Some(Fault::Retry),
        Cause::Corrupt { .. } => Some(Fault::Corrupt),
        Cause::Exception(_) => Some(Fault::Busy),
        Cause::Link(_) | Cause::Stopped => None,
    }
}

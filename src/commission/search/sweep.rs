//! Calling many units in one mode, each with a wait too short for a slow device.
//!
//! That is safe because a late reply names its unit, and one that is destroyed calls for a second look.

use std::collections::{BTreeSet, VecDeque};
use std::time::{Duration, Instant};

use super::caller::Caller;
use super::plan::{Leg, Pace, WITNESSES};
use super::second_look::SecondLook;
use super::{Found, Halt, Site, Trouble};
use crate::protocol::{Exception, Framing, Unit};

/// The longest that a gateway is given to say that a unit is absent.
const SLOWEST_GATEWAY: Duration = Duration::from_secs(5);

pub(super) struct Sweep<'a> {
    caller: Caller<'a>,
    look: SecondLook,
    pace: Pace,
    queue: VecDeque<Unit>,
    ready: VecDeque<Found>,
    reported: Vec<Found>,
    /// The units that were called again after a gateway dropped their request.
    repeated: BTreeSet<Unit>,
    witnesses_due: bool,
    takes_any_id: bool,
    /// No further unit is called after this.
    pub deadline: Option<Instant>,
    /// The exception with which the peer answers for any id.
    stock_refusal: Option<Exception>,
    is_over: bool,
}

/// What a sweep learnt besides who is there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Remarks {
    pub echo: bool,
    pub noise: bool,
    /// A gateway answered in place of absent units, so the framing is right.
    pub gateway: bool,
    /// Something came that may be a very late reply to a request before this sweep.
    pub straggler: bool,
    /// Units whose second reply came only after they had been reported.
    pub twins: Vec<Unit>,
}

impl<'a> Sweep<'a> {
    pub fn start(site: &'a Site<'a>, leg: &Leg) -> Result<Self, Halt> {
        Ok(Self {
            caller: Caller::open(site, leg.settings.clone(), leg.probe.clone())?,
            look: SecondLook::default(),
            pace: leg.pace,
            queue: leg.units.iter().copied().collect(),
            ready: VecDeque::new(),
            reported: Vec::new(),
            repeated: BTreeSet::new(),
            witnesses_due: leg.may_call_witnesses,
            takes_any_id: false,
            deadline: None,
            stock_refusal: None,
            is_over: false,
        })
    }

    /// Spares the second looks that would only find the noise again.
    pub fn expect_noise(&mut self) {
        self.look = SecondLook::blind();
    }

    /// Goes on with those of a leg's units that have not been called yet.
    pub fn widen(&mut self, leg: &Leg) {
        let is_due = |unit: &Unit| self.queue.contains(unit) || self.caller.calls.iter().all(|call| call.unit != *unit);
        if self.look.is_noisy() {
            // It may have come of other settings.
            self.look = SecondLook::default();
        }
        if !self.takes_any_id {
            (self.queue, self.pace, self.is_over) =
                (leg.units.iter().copied().filter(is_due).collect(), leg.pace, false);
        }
    }

    /// The next unit found. `calling` is told each unit that is called, and how many are left.
    pub fn next(&mut self, mut calling: impl FnMut(Unit, usize)) -> Result<Option<Found>, Halt> {
        loop {
            if let Some(found) = self.ready.pop_front() {
                self.reported.push(found.clone());
                return Ok(Some(found));
            }
            if let Some(unit) = self.caller.newcomers.pop_front() {
                self.receive(unit)?;
            } else if self.is_over {
                return Ok(None);
            } else if self.look.take(&mut self.caller, self.pace)? {
                self.ready.extend(self.look.take_misfits(&self.caller, false));
            } else if self.deadline.is_none_or(|deadline| self.caller.site.now() < deadline)
                && let Some(unit) = self.queue.pop_front()
            {
                calling(unit, self.queue.len());
                self.call(unit)?;
            } else {
                self.caller.await_stragglers(self.pace.reach)?;
                self.is_over = self.caller.newcomers.is_empty() && !self.look.take(&mut self.caller, self.pace)?;
                self.ready.extend(self.look.take_misfits(&self.caller, self.is_over));
            }
        }
    }

    pub fn remarks(&self) -> Remarks {
        let has_twin = |found: &&Found| {
            found.trouble.is_none() && self.caller.answers.get(&found.unit).is_some_and(|answer| answer.surplus > 0)
        };
        Remarks {
            echo: self.caller.echoed,
            noise: self.look.is_noisy(),
            gateway: self.caller.gateway_delay.is_some(),
            straggler: self.look.is_puzzled() && !self.caller.is_glitchy(),
            twins: self.reported.iter().filter(has_twin).map(|found| found.unit).collect(),
        }
    }

    fn call(&mut self, unit: Unit) -> Result<(), Halt> {
        if self.caller.answers.contains_key(&unit) || self.reported.iter().any(|found| found.unit == unit) {
            return Ok(());
        }
        // Devices of one kind tend to have consecutive ids.
        let neighbour = self.caller.answers.get(&Unit(unit.0.wrapping_sub(1))).map(|answer| answer.took * 5 / 4);
        let gateway = self.gateway_wait();
        self.caller.call(unit, self.pace.wait.max(neighbour.max(gateway).unwrap_or_default()))?;
        if gateway.is_none() && self.gateway_wait().is_some() {
            self.let_gateway_catch_up()?;
        }
        Ok(())
    }

    /// A gateway that reports absent units is waited for, since it serves one request at a time.
    fn gateway_wait(&self) -> Option<Duration> {
        self.caller.gateway_delay.map(|delay| (delay * 2).min(SLOWEST_GATEWAY))
    }

    /// It has queued the requests that were sent before its pace was known, or dropped them.
    fn let_gateway_catch_up(&mut self) -> Result<(), Halt> {
        let wait = self.gateway_wait().unwrap_or_default();
        let open = |caller: &Caller| -> Vec<Unit> {
            caller.calls.iter().filter(|call| !call.answered).map(|call| call.unit).collect()
        };
        let mut before = usize::MAX;
        while (1..before).contains(&open(&self.caller).len()) {
            before = open(&self.caller).len();
            self.caller.listen_until(self.caller.site.now() + wait)?;
        }
        for unit in open(&self.caller).into_iter().rev().filter(|unit| self.repeated.insert(*unit)) {
            self.queue.push_front(unit);
        }
        Ok(())
    }

    fn receive(&mut self, unit: Unit) -> Result<(), Halt> {
        let refusal = self.caller.answers.get(&unit).and_then(|answer| Exception::in_reply(&answer.reply.pdu));
        if refusal.is_some() && refusal == self.stock_refusal {
            return Ok(());
        }
        let Some(mut found) = self.caller.interview(unit, self.pace.wait.min(Pace::REACH / 10))? else { return Ok(()) };
        if std::mem::take(&mut self.witnesses_due) && self.answers_every_id(&found)? {
            found.trouble = (self.stock_refusal.is_none() || self.stock_refusal == refusal).then_some(Trouble::EveryId);
        }
        if !self.is_alias(&found) {
            self.ready.push_back(found);
        }
        Ok(())
    }

    /// If it does, the sweep ends; or, if that answer is a refusal, goes on for the units that say something else.
    fn answers_every_id(&mut self, found: &Found) -> Result<bool, Halt> {
        let wait = found.took.unwrap_or_default() * 2 + self.pace.wait;
        let mut refusals = Vec::new();
        for witness in WITNESSES {
            let Some(pdu) = self.caller.call(witness, wait)? else { return Ok(false) };
            refusals.push(Exception::in_reply(&pdu));
            if refusals.iter().any(|refusal| *refusal != refusals[0] || refusal.is_some_and(Exception::is_from_gateway))
            {
                return Ok(false);
            }
        }
        self.stock_refusal = refusals[0];
        if self.stock_refusal.is_none() {
            self.caller.newcomers.clear();
            (self.takes_any_id, self.is_over) = (true, true);
        }
        Ok(true)
    }

    /// On Modbus TCP, 0 and 255 mean the server itself, which may already have been found under its own id.
    fn is_alias(&self, found: &Found) -> bool {
        let pdu = |found: &Found| self.caller.answers.get(&found.unit).map(|answer| &answer.reply.pdu);
        let is_same = |other: &Found| other.identity == found.identity && pdu(other) == pdu(found);
        self.caller.settings.framing == Framing::Mbap
            && matches!(found.unit, Unit::BROADCAST | Unit::SERVER)
            && self.reported.iter().any(is_same)
    }
}

//! Probing many units in one mode, each with a wait too short for a slow device.
//!
//! That is safe because a late reply names its unit, and one that collides with a request is looked into.

use std::collections::{BTreeSet, VecDeque};
use std::time::{Duration, Instant};

use super::collisions::CollisionCheck;
use super::plan::{Pace, SweepPlan, UNLIKELY_UNITS};
use super::unit_tester::UnitTester;
use super::{Found, Halt, SearchTarget, Trouble};
use crate::protocol::{Exception, Framing, Unit};

/// The longest that a gateway is given to say that a unit is absent.
const SLOWEST_GATEWAY: Duration = Duration::from_secs(5);

pub(super) struct Sweep<'a> {
    tester: UnitTester<'a>,
    collisions: CollisionCheck,
    pace: Pace,
    queue: VecDeque<Unit>,
    ready: VecDeque<Found>,
    reported: Vec<Found>,
    /// The units that were probed again after a gateway dropped their request.
    repeated: BTreeSet<Unit>,
    unlikely_units_due: bool,
    takes_any_id: bool,
    /// No further unit is probed after this.
    pub deadline: Option<Instant>,
    /// The exception with which the peer answers for any id.
    default_exception: Option<Exception>,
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
    pub late_reply: bool,
    /// Units whose second reply came only after they had been reported.
    pub twins: Vec<Unit>,
}

impl<'a> Sweep<'a> {
    pub fn start(target: &'a SearchTarget<'a>, plan: &SweepPlan) -> Result<Self, Halt> {
        Ok(Self {
            tester: UnitTester::open(target, plan.settings, plan.probe.clone())?,
            collisions: CollisionCheck::default(),
            pace: plan.pace,
            queue: plan.units.iter().copied().collect(),
            ready: VecDeque::new(),
            reported: Vec::new(),
            repeated: BTreeSet::new(),
            unlikely_units_due: plan.may_probe_unlikely_units,
            takes_any_id: false,
            deadline: None,
            default_exception: None,
            is_over: false,
        })
    }

    /// Skips the collision checks, which would only find the noise again.
    pub fn expect_noise(&mut self) {
        self.collisions = CollisionCheck::for_noisy_line();
    }

    /// Goes on with those of a plan's units that have not been probed yet.
    pub fn widen(&mut self, plan: &SweepPlan) {
        let is_due =
            |unit: &Unit| self.queue.contains(unit) || self.tester.sent.iter().all(|request| request.unit != *unit);
        if self.collisions.is_noisy() {
            // The noise may have been due to other settings.
            self.collisions = CollisionCheck::default();
        }
        if !self.takes_any_id {
            (self.queue, self.pace, self.is_over) =
                (plan.units.iter().copied().filter(is_due).collect(), plan.pace, false);
        }
    }

    /// The next unit found. `probing` is told each unit that is probed, and how many are left.
    pub fn next(&mut self, mut probing: impl FnMut(Unit, usize)) -> Result<Option<Found>, Halt> {
        loop {
            if let Some(found) = self.ready.pop_front() {
                self.reported.push(found.clone());
                return Ok(Some(found));
            }
            if let Some(unit) = self.tester.unconfirmed.pop_front() {
                self.receive(unit)?;
            } else if self.is_over {
                return Ok(None);
            } else if self.collisions.check(&mut self.tester, self.pace)? {
                self.ready.extend(self.collisions.take_faulty_units(&self.tester, false));
            } else if self.deadline.is_none_or(|deadline| self.tester.target.now() < deadline)
                && let Some(unit) = self.queue.pop_front()
            {
                probing(unit, self.queue.len());
                self.probe_unit(unit)?;
            } else {
                self.tester.await_late_replies(self.pace.reach)?;
                self.is_over =
                    self.tester.unconfirmed.is_empty() && !self.collisions.check(&mut self.tester, self.pace)?;
                self.ready.extend(self.collisions.take_faulty_units(&self.tester, self.is_over));
            }
        }
    }

    pub fn remarks(&self) -> Remarks {
        let has_twin = |found: &&Found| {
            found.trouble.is_none() && self.tester.answers.get(&found.unit).is_some_and(|answer| answer.surplus > 0)
        };
        Remarks {
            echo: self.tester.echoed,
            noise: self.collisions.is_noisy(),
            gateway: self.tester.gateway_delay.is_some(),
            late_reply: self.collisions.has_unexplained() && !self.tester.is_glitchy(),
            twins: self.reported.iter().filter(has_twin).map(|found| found.unit).collect(),
        }
    }

    fn probe_unit(&mut self, unit: Unit) -> Result<(), Halt> {
        if self.tester.answers.contains_key(&unit) || self.reported.iter().any(|found| found.unit == unit) {
            return Ok(());
        }
        // Devices of one kind tend to have consecutive ids.
        let neighbour = self.tester.answers.get(&Unit(unit.0.wrapping_sub(1))).map(|answer| answer.took * 5 / 4);
        let gateway = self.gateway_wait();
        self.tester.probe_unit(unit, self.pace.wait.max(neighbour.max(gateway).unwrap_or_default()))?;
        if gateway.is_none() && self.gateway_wait().is_some() {
            self.let_gateway_catch_up()?;
        }
        Ok(())
    }

    /// A gateway that reports absent units is waited for, since it serves one request at a time.
    fn gateway_wait(&self) -> Option<Duration> {
        self.tester.gateway_delay.map(|delay| (delay * 2).min(SLOWEST_GATEWAY))
    }

    /// Waits for the gateway to answer the requests that were sent before its pace was known, and repeats those that it
    /// has dropped.
    fn let_gateway_catch_up(&mut self) -> Result<(), Halt> {
        let wait = self.gateway_wait().unwrap_or_default();
        let open = |tester: &UnitTester| -> Vec<Unit> {
            tester.sent.iter().filter(|request| !request.answered).map(|request| request.unit).collect()
        };
        let mut before = usize::MAX;
        while (1..before).contains(&open(&self.tester).len()) {
            before = open(&self.tester).len();
            self.tester.listen_until(self.tester.target.now() + wait)?;
        }
        for unit in open(&self.tester).into_iter().rev().filter(|unit| self.repeated.insert(*unit)) {
            self.queue.push_front(unit);
        }
        Ok(())
    }

    fn receive(&mut self, unit: Unit) -> Result<(), Halt> {
        let refusal = self.tester.answers.get(&unit).and_then(|answer| Exception::in_reply(&answer.reply.pdu));
        if refusal.is_some() && refusal == self.default_exception {
            return Ok(());
        }
        let Some(mut found) = self.tester.confirm(unit, self.pace.wait.min(Pace::REACH / 10))? else { return Ok(()) };
        if std::mem::take(&mut self.unlikely_units_due) && self.answers_every_id(&found)? {
            found.trouble =
                (self.default_exception.is_none() || self.default_exception == refusal).then_some(Trouble::EveryId);
        }
        if !self.is_alias(&found) {
            self.ready.push_back(found);
        }
        Ok(())
    }

    /// Whether the device answers any unit id. If it does so with values, the sweep ends. If it does so with an
    /// exception, the sweep goes on for the units that answer otherwise.
    fn answers_every_id(&mut self, found: &Found) -> Result<bool, Halt> {
        let wait = found.took.unwrap_or_default() * 2 + self.pace.wait;
        let mut refusals = Vec::new();
        for unit in UNLIKELY_UNITS {
            let Some(pdu) = self.tester.probe_unit(unit, wait)? else { return Ok(false) };
            refusals.push(Exception::in_reply(&pdu));
            if refusals.iter().any(|refusal| *refusal != refusals[0] || refusal.is_some_and(Exception::is_from_gateway))
            {
                return Ok(false);
            }
        }
        self.default_exception = refusals[0];
        if self.default_exception.is_none() {
            self.tester.unconfirmed.clear();
            (self.takes_any_id, self.is_over) = (true, true);
        }
        Ok(true)
    }

    /// On Modbus TCP, 0 and 255 mean the server itself, which may already have been found under its own id.
    fn is_alias(&self, found: &Found) -> bool {
        let pdu = |found: &Found| self.tester.answers.get(&found.unit).map(|answer| &answer.reply.pdu);
        let is_same = |other: &Found| other.identity == found.identity && pdu(other) == pdu(found);
        self.tester.settings.bus.framing == Framing::Mbap
            && matches!(found.unit, Unit::BROADCAST | Unit::SERVER)
            && self.reported.iter().any(is_same)
    }
}

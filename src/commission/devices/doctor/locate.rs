//! Looking for a device that is silent: in other modes, under other ids, and with more patience.

use std::time::Duration;

use super::trial::{self, Progress, Trial};
use super::widening::THOROUGH;
use super::{Doctor, Finding, Remedy};
use crate::client::{Cause, Fault};
use crate::commission::devices::mode_search::ModeSearch;
use crate::commission::devices::plan::{Space, SweepPlan, first_of};
use crate::commission::devices::{Found, Halt, Mode};
use crate::protocol::{AddressRange, Request, Table, Unit};

/// The time for the search. What does not fit is left to `scan`.
const BUDGET: Duration = Duration::from_secs(16);
/// The weight below which a mode is not worth a part of that time.
const RAREST: f64 = 0.0055;
/// How long the search runs before long waits are tried. A network has few modes to try.
const SERIAL_ROUND: Duration = Duration::from_secs(14);
const NETWORK_ROUND: Duration = Duration::from_secs(3);
/// The longest of these outlasts the boot loader of a board that resets when its port is opened.
const CONNECT_DELAYS: [Duration; 3] = [Duration::from_millis(300), Duration::from_secs(1), Duration::from_millis(2500)];
const LONGEST_WAIT: Duration = Duration::from_millis(3500);
/// The wait for each of the many reads that are tried on a unit that has not been heard.
const UNHEARD_WAIT: Duration = Duration::from_millis(200);
/// How many other modes get a long wait once something has answered very late.
const LATE_REPLY_MODES: usize = 2;
/// Before a unit that has just been found is asked again, in case it needs rest.
const REST: Duration = Duration::from_millis(300);

impl Doctor<'_> {
    pub(super) fn locate(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        self.has_searched = true;
        let mut search = ModeSearch::new(self.target, self.plans(), Some(BUDGET));
        let round = if self.remedy.settings.bus.line.is_some() { SERIAL_ROUND } else { NETWORK_ROUND };
        let first = search.run(|done, remarks| remarks.late_reply || done >= round)?;
        let mut found = first.map(|(found, _)| found);
        if found.is_none() && !search.remarks.gateway && trial.progress() == Progress::Timeout {
            let started = self.target.now();
            let better =
                if search.remarks.late_reply { self.await_late_reply(trial)? } else { self.be_patient(trial)? };
            if better.is_some() {
                return Ok(better);
            }
            search.charge(
                self.target.now().saturating_duration_since(started).saturating_sub(CONNECT_DELAYS[2] + LONGEST_WAIT),
            );
        }
        if search.remarks.late_reply {
            // It may have been another unit, which only a long sweep hears.
            let own = Mode::of(&self.remedy.settings);
            search.prefer(|plan| plan.mode() == own && plan.may_hear_late_replies());
        }
        if found.is_none() {
            found = search.run(|_, _| false)?.map(|(found, _)| found);
        }
        if let Some(found) = found {
            return self.approach(found);
        }
        // The unit may be there, and ignore every read that has been tried.
        if trial.progress() == Progress::Timeout
            && !search.remarks.gateway
            && let Some(better) = self.widen_read(trial, THOROUGH, UNHEARD_WAIT)?
        {
            return Ok(Some(better));
        }
        if search.remarks.echo {
            self.note(Finding::Tolerated(Fault::Echo));
        }
        self.note(match search.garbled().first() {
            Some(found) => Finding::Garbled { unit: found.unit, mode: found.mode },
            None if search.remarks.gateway => Finding::EmptyGateway,
            None if search.remarks.noise || trial.progress() == Progress::Garbled => Finding::Garbage,
            None => Finding::NothingAnswers,
        });
        Ok(None)
    }

    /// The sweeps to make. The typed mode is the likeliest, and one with the typed baud rate is likelier than others.
    fn plans(&self) -> Vec<SweepPlan> {
        let own = Mode::of(&self.remedy.settings);
        let baud = |mode: Mode| mode.line.map(|line| line.baud);
        let others =
            self.case.modes.iter().filter(|(mode, weight)| *mode != own && *weight >= RAREST).map(|&(mode, weight)| {
                let is_near = own.line.is_some() && baud(mode) == baud(own);
                (mode, if is_near { weight * 1.5 } else { weight })
            });
        let own_weight = if own.line.is_some() { 8.0 } else { 2.0 };
        let modes: Vec<_> = [(own, own_weight)].into_iter().chain(others).collect();

        let mut probes: Vec<_> = self.first_value(&self.remedy).into_iter().map(|probe| (probe, 1.0)).collect();
        let usual = [(Table::Holding, 0.06), (Table::Input, 0.03), (Table::Coil, 0.01)];
        let moved = self.moves().into_iter().filter_map(|remedy| Some((self.first_value(&remedy)?, 0.01)));
        let pairs = probes.first().map(|(own, _)| pairs_with(own)).into_iter().flatten().map(|pair| (pair, 0.01));
        for (probe, weight) in
            usual.map(|(table, weight)| (first_of(table), weight)).into_iter().chain(moved).chain(pairs)
        {
            if probes.iter().all(|(other, _)| *other != probe) {
                probes.push((probe, weight));
            }
        }
        let others = (1..=u8::MAX).chain([0]).map(Unit).filter(|unit| *unit != self.remedy.settings.device.unit);
        let units: Vec<_> = [self.remedy.settings.device.unit].into_iter().chain(others).collect();
        Space { settings: &self.remedy.settings, modes: &modes, probes: &probes, units: &units, patience: None }.plans()
    }

    /// Tries the read with a unit that the search has found.
    fn approach(&mut self, found: Found) -> Result<Option<Trial>, Halt> {
        let mut remedy = Remedy { settings: found.mode.apply(&self.remedy.settings), ..self.remedy.clone() };
        remedy.settings.device.quirks = found.quirks;
        self.target.rest(REST);
        let is_same_mode = found.mode == Mode::of(&self.remedy.settings);
        // The unit that was asked for may be there too, and slower than the one that was found.
        if found.unit != remedy.settings.device.unit && !is_same_mode {
            self.wait = self.case.asked.settings.device.timeout;
            if let Some(own) = self.explore(remedy.clone())?.filter(|own| own.progress() > Progress::Garbled) {
                return Ok(Some(own));
            }
        }
        let is_unchanged = is_same_mode
            && found.unit == remedy.settings.device.unit
            && found.quirks == self.remedy.settings.device.quirks;
        self.wait = found.took.map_or(trial::LONG_WAIT, trial::wait_for).max(self.case.asked.settings.device.timeout);
        self.answered_read = Some(found.probe);
        let next = self.explore(remedy.with(|settings| settings.device.unit = found.unit))?;
        Ok(next.map(|next| match is_unchanged && next.was_heard {
            true => Trial { remedy: self.more_retries(), ..next },
            false => next,
        }))
    }

    /// For a unit that answered the search and yet is silent to the read.
    pub(super) fn treat_ignored_read(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        let Some(answered_read) = self.answered_read.clone() else { return Ok(None) };
        if !self.ask(&self.remedy, &answered_read)?.as_ref().err().is_none_or(Cause::is_refusal) {
            // A long wait is tried before retries. Retries would also catch a slow device's reply, and hide that it is
            // slow.
            self.target.rest(LONGEST_WAIT);
            return match self.be_patient(trial)? {
                None => self.first_better(trial, vec![self.more_retries()]),
                better => Ok(better),
            };
        }
        self.target.rest(REST);
        self.wait = self.wait.min(Duration::from_secs(1)).max(self.wait / 2);
        let own = self.first_value(&self.remedy).map(|request| self.ask(&self.remedy, &request)).transpose()?;
        match own {
            Some(Ok(()) | Err(Cause::Exception(_))) => {
                self.target.rest(REST);
                match self.first_better(trial, [self.smaller_requests(), vec![self.more_retries()]].concat())? {
                    None => self.widen_read(trial, THOROUGH, self.wait),
                    better => Ok(better),
                }
            }
            _ => self.widen_or_move(trial),
        }
    }

    /// Something answered too late to tell in which mode, so the likeliest modes get a long wait each.
    fn await_late_reply(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        // More of its replies are on their way, and would pass for prompt ones.
        self.target.rest(LONGEST_WAIT);
        let own = Mode::of(&self.remedy.settings);
        let in_mode = |mode: Mode| Remedy { settings: mode.apply(&self.remedy.settings), ..self.remedy.clone() };
        let others = self.case.modes.iter().map(|(mode, _)| *mode).filter(|mode| *mode != own);
        let others: Vec<_> = others.take(LATE_REPLY_MODES).map(in_mode).collect();
        let usual_wait = self.wait;
        self.wait = LONGEST_WAIT.max(usual_wait);
        let patient = self.first_better(trial, vec![self.remedy.clone()])?;
        self.wait = usual_wait;
        if patient.is_some() { Ok(patient) } else { self.first_better(trial, others) }
    }

    /// Tries a long delay after connecting and a long wait at once, then keeps only what is needed.
    fn be_patient(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        let (usual_wait, own_delay) = (self.wait, self.remedy.settings.bus.connect_delay);
        let delayed = |delay: Duration| self.remedy.with(|settings| settings.bus.connect_delay = delay.max(own_delay));
        let [shorter @ .., longest] = CONNECT_DELAYS.map(delayed);
        self.wait = LONGEST_WAIT.max(usual_wait);
        let patient = self.first_better(trial, vec![longest])?;
        self.wait = usual_wait;
        let Some(patient) = patient else { return Ok(None) };
        if patient.stats.slowest > usual_wait {
            return Ok(Some(Trial { remedy: self.remedy.clone(), ..patient }));
        }
        self.wait = trial::wait_for(patient.stats.slowest);
        Ok(self.first_better(trial, shorter.into())?.or(Some(patient)))
    }
}

/// The reads of the 32-bit values that a single register may be half of.
fn pairs_with(read: &Request) -> Vec<Request> {
    let Some((table, range)) = read.place().filter(|(table, range)| !table.holds_bits() && range.count() == 1) else {
        return Vec::new();
    };
    let starts = [Some(range.first()), range.first().checked_sub(1)];
    starts.into_iter().filter_map(|start| Some(Request::read(table, AddressRange::new(start?, 2)?))).collect()
}

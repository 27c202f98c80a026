//! From a read that fails to one that works.
//!
//! Each step runs the read through a real client, picks changes by how it failed, and keeps the first that gets
//! further. Several faults at once are thus mended one by one. `trial` runs a read, `locate` looks for a silent device,
//! and `tuning`, `widening` and `places` propose changes for one that answers. `step` looks for what
//! no change can cure.

mod locate;
mod places;
mod step;
mod trial;
mod tuning;
mod widening;

use std::sync::Arc;
use std::time::Duration;

pub use places::{Mistake, Place};
use trial::{Progress, Trial};

use super::{Halt, Mode, SearchTarget, listen};
use crate::acquire::{Device, Failure, Record};
use crate::client::{Fault, Settings};
use crate::protocol::{Quirk, Request, Span, Unit};

/// The most steps, which is more than there are kinds of fault.
const STEPS: usize = 12;
/// The retries for a read that fails at times.
const RETRIES: u8 = 4;

/// A way to run the read: as it was asked, or with changes.
#[derive(Clone, Debug)]
pub struct Remedy {
    pub settings: Settings,
    /// Where the point has been moved to, if anywhere.
    pub place: Option<Place>,
    /// The wider read that the point is to be part of, if the device needs one.
    pub within: Option<Span>,
}

pub struct Case<'a> {
    pub asked: Remedy,
    /// The other modes that the target may be in, with their weights.
    pub modes: Vec<(Mode, f64)>,
    /// The address was typed as a reference, such as 40071.
    pub is_reference: bool,
    /// No point was named, so any that can be read will do.
    pub takes_any_place: bool,
    /// Whether to listen for another master first.
    pub listens: bool,
    /// What `read` would make of a remedy, if it is one that can be typed.
    pub select: &'a dyn Fn(&Remedy) -> Option<Device>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// How the read fails as it was asked.
    Symptom(Arc<Failure>),
    /// Something that the client lives with: an echo, junk or foreign frames.
    Tolerated(Fault),
    Mode {
        from: Mode,
        to: Mode,
    },
    Unit {
        from: Unit,
        to: Unit,
    },
    Quirk(Quirk),
    Slow {
        takes: Duration,
        timeout: Duration,
    },
    FrameGap(Duration),
    ByteTimeout(Duration),
    ConnectDelay(Duration),
    /// The same read fails at times.
    Unreliable {
        retries: u8,
    },
    MaxCount(u16),
    Moved(Place),
    /// The device gives the point only in this wider read.
    Widened(Span),
    /// Another place that might have been meant can be read too.
    AlsoReadable(Place),
    Twins(Unit),
    /// Each request gets the reply to an earlier one.
    Behind(Unit),
    Garbled {
        unit: Unit,
        mode: Mode,
    },
    /// Bytes came, but at no settings did they make a frame.
    Garbage,
    /// A gateway answers, but no device behind it.
    EmptyGateway,
    NothingAnswers,
    /// The unit is there, and nothing that was tried makes it give the values.
    Uncured(Arc<Failure>),
}

pub struct Diagnosis {
    /// The one that got furthest.
    pub remedy: Remedy,
    /// What it read, run exactly as it stands; or why it fails.
    pub outcome: Result<Record, Arc<Failure>>,
    /// Whether the remedy's unit answers, so that its settings are right.
    pub is_located: bool,
    /// A value may be another device's or another request's.
    pub is_out_of_step: bool,
}

struct Doctor<'a> {
    target: &'a SearchTarget<'a>,
    case: &'a Case<'a>,
    report: &'a mut dyn FnMut(&Finding),
    findings: Vec<Finding>,
    remedy: Remedy,
    /// How long a trial waits for a reply: long at first, and less once the device's pace is known.
    wait: Duration,
    has_searched: bool,
    /// A read that the unit answered when it was located.
    answered_read: Option<Request>,
}

impl Case<'_> {
    /// Gives each finding to `report` as it is made. `None` if the read as asked selects nothing.
    pub fn examine(&self, target: &SearchTarget, report: &mut dyn FnMut(&Finding)) -> Result<Option<Diagnosis>, Halt> {
        if self.listens {
            listen::ensure_quiet(target, &self.asked.settings)?;
        }
        let (remedy, wait) = (self.asked.clone(), trial::LONG_WAIT.max(self.asked.settings.device.timeout));
        let mut doctor = Doctor {
            target,
            case: self,
            report,
            findings: Vec::new(),
            remedy,
            wait,
            has_searched: false,
            answered_read: None,
        };
        let Some(first) = doctor.explore(self.asked.clone())? else { return Ok(None) };
        if let Err(failure) = &first.outcome
            && first.progress() != Progress::Intermittent
        {
            doctor.note(Finding::Symptom(failure.clone()));
        }
        doctor.treat(first).map(Some)
    }
}

impl Doctor<'_> {
    fn treat(&mut self, mut trial: Trial) -> Result<Diagnosis, Halt> {
        for _ in 0..STEPS {
            self.adopt(&trial);
            if trial.may_be_out_of_step() && self.check_step()? {
                return Ok(Diagnosis {
                    remedy: self.remedy.clone(),
                    outcome: trial.outcome,
                    is_located: true,
                    is_out_of_step: true,
                });
            }
            let Some(next) = self.step(&trial)? else { break };
            trial = next;
        }
        let outcome = match trial.outcome.clone() {
            Ok(_) => self.prove(&trial)?,
            failed => failed,
        };
        let is_located = self.answered_read.is_some() || trial.progress() >= Progress::Intermittent;
        if let Err(failure) = &outcome
            && is_located
        {
            self.note(Finding::Uncured(failure.clone()));
        }
        let is_out_of_step = (is_located || trial.progress() == Progress::NeedsQuirk) && self.check_step()?;
        Ok(Diagnosis { remedy: self.remedy.clone(), outcome, is_located, is_out_of_step })
    }

    /// A trial that gets further than this one.
    fn step(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        if trial.cause().is_none() {
            return Ok(None);
        }
        if let Some(better) = self.tune(trial)? {
            return Ok(Some(better));
        }
        match trial.progress() {
            Progress::Timeout | Progress::Garbled if !self.has_searched => self.locate(trial),
            Progress::Timeout | Progress::Garbled => self.treat_ignored_read(trial),
            Progress::NeedsQuirk => Ok(None),
            _ => self.widen_or_move(trial),
        }
    }

    /// Makes a trial's remedy the current one, and reports what that changes and what the trial showed.
    fn adopt(&mut self, trial: &Trial) {
        let (old, new) = (std::mem::replace(&mut self.remedy, trial.remedy.clone()), &trial.remedy);
        let (from, to) = (Mode::of(&old.settings), Mode::of(&new.settings));
        let (before, after) = (to.apply(&old.settings), &new.settings);
        let changed = |before: Duration, after: Duration| (before != after).then_some(after);
        let tolerated = [Fault::Echo, Fault::Junk, Fault::Foreign]
            .into_iter()
            .filter(|fault| trial.stats.count(*fault) > 0 && (*fault == Fault::Echo || trial.outcome.is_ok()));
        let changes = [
            (from != to).then_some(Finding::Mode { from, to }),
            (before.device.unit != after.device.unit)
                .then_some(Finding::Unit { from: before.device.unit, to: after.device.unit }),
            changed(before.bus.connect_delay, after.bus.connect_delay).map(Finding::ConnectDelay),
            changed(before.bus.frame_gap, after.bus.frame_gap).map(Finding::FrameGap),
            changed(before.bus.byte_timeout, after.bus.byte_timeout).map(Finding::ByteTimeout),
            (before.device.retries != after.device.retries)
                .then_some(Finding::Unreliable { retries: after.device.retries }),
            after
                .device
                .limits
                .max_count
                .filter(|_| before.device.limits != after.device.limits)
                .map(Finding::MaxCount),
            new.place.map(Finding::Moved),
            new.within.map(Finding::Widened),
        ];
        let quirks = after.device.quirks.iter().filter(|quirk| !before.device.quirks.has(*quirk)).map(Finding::Quirk);
        for finding in changes.into_iter().flatten().chain(quirks).chain(tolerated.map(Finding::Tolerated)) {
            self.note(finding);
        }
        if trial.stats.replies > 0 {
            self.wait = trial::wait_for(trial.stats.slowest);
        }
    }

    fn note(&mut self, finding: Finding) {
        if !self.findings.contains(&finding) {
            (self.report)(&finding);
            self.findings.push(finding);
        }
    }
}

impl Remedy {
    fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut remedy = self.clone();
        change(&mut remedy.settings);
        remedy
    }
}

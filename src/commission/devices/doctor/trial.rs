//! Running a remedy through the client and reader that `read` uses.

use std::sync::Arc;
use std::time::Duration;

use super::{Doctor, Finding, Remedy};
use crate::acquire::{Cost, Failure, Reader, Record, Selection};
use crate::client::{Cause, Client, Settings, Stats};
use crate::commission::devices::{Halt, Mode, Stage};
use crate::link::LinkError;
use crate::protocol::{Exception, Request};

/// The first wait is long, so that a slow device shows as slow and not as absent.
pub(super) const LONG_WAIT: Duration = Duration::from_millis(2500);

/// How long to wait for a device that has been seen to answer in this time.
pub(super) fn wait_for(took: Duration) -> Duration {
    took * 2 + Duration::from_millis(400)
}

pub(super) struct Trial {
    pub remedy: Remedy,
    pub outcome: Result<Record, Arc<Failure>>,
    pub stats: Stats,
    /// The unit answered the first request, if only to refuse it.
    pub was_heard: bool,
}

/// How far a trial got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    Silent,
    Garbled,
    /// A reply came that a quirk would accept.
    Quirky,
    /// The unit is busy, or answered once and then no more.
    Fades,
    Refuses,
    Works,
}

impl Trial {
    pub fn cause(&self) -> Option<&Cause> {
        self.outcome.as_ref().err()?.cause()
    }

    pub fn progress(&self) -> Progress {
        match self.cause() {
            // A value that does not decode has been fetched all the same.
            None => Progress::Works,
            Some(Cause::Corrupt { quirk: Some(_), .. }) => Progress::Quirky,
            Some(Cause::Exception(Exception::BUSY | Exception::ACKNOWLEDGE)) => Progress::Fades,
            Some(cause @ Cause::Exception(_)) if !cause.is_absence() => Progress::Refuses,
            Some(_) if self.was_heard => Progress::Fades,
            Some(Cause::Corrupt { .. }) => Progress::Garbled,
            Some(_) => Progress::Silent,
        }
    }
}

impl Doctor<'_> {
    /// Runs a remedy to learn from it: with the doctor's own wait, with no retries to hide a fault unless they
    /// are the remedy, and after a first request of its own, so that a device that needs rest shows it.
    pub(super) fn explore(&self, remedy: Remedy) -> Result<Option<Trial>, Halt> {
        let Some(selection) = (self.case.select)(&remedy) else { return Ok(None) };
        let Some(job) = selection.plan(Cost::of(&remedy.settings, None)).into_iter().next() else { return Ok(None) };
        let mut client = self.exploring_client(&remedy);
        let (request, first) = (job.request(), client.transact(remedy.unit, &job.request()));
        let was_heard = first.as_ref().err().is_none_or(|error| is_answer(&error.cause));
        let outcome = match first {
            Err(error) if !was_heard => Err(Arc::new(Failure::Request { request, cause: error.cause, name: None })),
            _ => read(&mut client, selection),
        };
        halt_on(outcome.as_ref().err().and_then(|failure| failure.cause()))?;
        Ok(Some(Trial { remedy, outcome, stats: *client.stats(), was_heard }))
    }

    /// One request under a remedy's settings: `Ok` for values, or else the cause.
    pub(super) fn ask(&self, remedy: &Remedy, request: &Request) -> Result<Result<(), Cause>, Halt> {
        let outcome =
            self.exploring_client(remedy).transact(remedy.unit, request).map(drop).map_err(|error| error.cause);
        halt_on(outcome.as_ref().err())?;
        Ok(outcome)
    }

    fn exploring_client(&self, remedy: &Remedy) -> Client {
        let retries = remedy.settings.retries;
        let retries = if retries == self.case.asked.settings.retries { 0 } else { retries };
        self.client(&Settings { timeout: self.wait, retries, ..remedy.settings.clone() }, remedy)
    }

    fn client(&self, settings: &Settings, remedy: &Remedy) -> Client {
        self.target.show(Stage::Reading { mode: Mode::of(settings), unit: remedy.unit });
        self.target.client(settings)
    }

    /// Settles the timeout for a trial that worked, and runs the remedy exactly as it will be printed.
    pub(super) fn prove(&mut self, trial: &Trial) -> Result<Result<Record, Arc<Failure>>, Halt> {
        let mut takes = trial.stats.turnaround.unwrap_or_default();
        let mut outcome = trial.outcome.clone();
        for is_last in [false, true] {
            if takes > self.remedy.settings.timeout * 4 / 5 {
                self.remedy.settings.timeout = round_up(takes * 3 / 2);
                self.note(Finding::Slow { takes, timeout: self.remedy.settings.timeout });
            }
            let Some(selection) = (self.case.select)(&self.remedy) else { break };
            outcome = read(&mut self.client(&self.remedy.settings, &self.remedy), selection);
            halt_on(outcome.as_ref().err().and_then(|failure| failure.cause()))?;
            if outcome.is_ok() || is_last {
                break;
            }
            // It worked a moment ago, so either its pace varies or the line drops frames.
            takes = trial.stats.slowest;
            let retries = self.remedy.settings.retries.max(super::tuning::RETRIES);
            self.remedy.settings.retries = retries;
            self.note(Finding::Unreliable { retries });
            self.target.rest(self.wait);
        }
        Ok(outcome)
    }
}

/// Whether a failure is the unit's own word.
pub(super) fn is_answer(cause: &Cause) -> bool {
    cause.exception().is_some() && !cause.is_absence()
}

/// The record, or the failure to be treated first: a link's before a refusal, and that before a value's.
fn read(client: &mut Client, selection: Arc<Selection>) -> Result<Record, Arc<Failure>> {
    let record = Reader::new("".into(), selection).read(client);
    let failures = record.failures().map(|(_, failure)| failure);
    let worst = failures.min_by_key(|failure| failure.cause().map_or(2, |cause| u8::from(is_answer(cause)))).cloned();
    worst.map_or(Ok(record), Err)
}

/// A closed connection is a symptom. A link that does not open, or is lost, ends the examination.
fn halt_on(cause: Option<&Cause>) -> Result<(), Halt> {
    match cause {
        Some(Cause::Link(LinkError::Closed)) => Ok(()),
        Some(cause @ (Cause::Link(_) | Cause::Stopped)) => Err(cause.clone().into()),
        _ => Ok(()),
    }
}

/// To tenths of a second, and from one second on to whole ones.
fn round_up(time: Duration) -> Duration {
    let step = if time > Duration::from_secs(1) { 1000 } else { 100 };
    Duration::from_millis((time.as_millis() as u64).max(1).next_multiple_of(step))
}

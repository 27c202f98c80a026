//! Quirks, and changes of timing and size, for a device whose replies come but cannot be relied on.

use std::time::Duration;

use super::trial::{Progress, Trial};
use super::{Doctor, RETRIES, Remedy};
use crate::client::{Cause, Defect};
use crate::commission::devices::Halt;
use crate::protocol::Mismatch;

const MOST_QUIRKS: usize = 2;
const FRAME_GAPS: [Duration; 5] = [ms(20), ms(100), ms(250), ms(600), ms(1200)];
const BYTE_TIMEOUTS: [Duration; 2] = [ms(500), ms(2000)];
const MAX_COUNTS: [u16; 5] = [32, 16, 8, 2, 1];

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

impl Doctor<'_> {
    /// Tries the changes that fit the failure, and gives the first trial that gets further.
    pub(super) fn tune(&mut self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        if let Some(better) = self.add_quirks(trial)? {
            return Ok(Some(better));
        }
        let defect = if let Some(Cause::Corrupt { defect, .. }) = trial.cause() { Some(defect) } else { None };
        let mut remedies = Vec::new();
        match defect {
            Some(Defect::Paused | Defect::CutShort { .. } | Defect::Noise { .. }) => {
                remedies.extend(self.longer_pauses())
            }
            Some(Defect::Mismatch(Mismatch::Size { .. })) => remedies.extend(self.smaller_requests()),
            _ => {}
        }
        if trial.progress() == Progress::Garbled {
            // Something does come, and more waiting will not mend it.
            self.wait = self.wait.min(self.case.asked.settings.device.timeout.max(ms(1000)));
        }
        if matches!(trial.progress(), Progress::Garbled | Progress::Intermittent) {
            // What is left of a broken reply must not meet the next trial.
            self.target.rest(ms(if defect.is_some() { 300 } else { 0 }));
            if let Some(again) = self.first_better(trial, vec![self.remedy.clone()])? {
                return Ok(Some(Trial { remedy: self.more_retries(), ..again }));
            }
        }
        if trial.progress() == Progress::Intermittent {
            remedies.extend(self.longer_rests());
        }
        if defect == Some(&Defect::Checksum) || trial.progress() == Progress::Intermittent {
            remedies.extend((self.remedy.settings.device.retries < RETRIES).then(|| self.more_retries()));
        }
        self.first_better(trial, remedies)
    }

    /// Adds the quirks that the client names. Each weakens a check, so they stay only if they help.
    fn add_quirks(&self, trial: &Trial) -> Result<Option<Trial>, Halt> {
        let (mut remedy, mut cause) = (self.remedy.clone(), trial.cause().cloned());
        for _ in 0..MOST_QUIRKS {
            let Some(Cause::Corrupt { quirk: Some(quirk), .. }) = cause else { break };
            remedy.settings.device.quirks = remedy.settings.device.quirks.with(quirk);
            match self.explore(remedy.clone())? {
                Some(next) if next.progress() > Progress::NeedsQuirk => return Ok(Some(next)),
                next => cause = next.and_then(|next| next.cause().cloned()),
            }
        }
        Ok(None)
    }

    pub(super) fn first_better(&self, trial: &Trial, remedies: Vec<Remedy>) -> Result<Option<Trial>, Halt> {
        for remedy in remedies {
            if let Some(better) = self.explore(remedy)?.filter(|next| next.progress() > trial.progress()) {
                return Ok(Some(better));
            }
        }
        Ok(None)
    }

    pub(super) fn more_retries(&self) -> Remedy {
        self.remedy.with(|settings| settings.device.retries = settings.device.retries.max(RETRIES))
    }

    fn longer_rests(&self) -> impl Iterator<Item = Remedy> {
        let gaps = FRAME_GAPS.into_iter().filter(|gap| *gap > self.remedy.settings.bus.frame_gap);
        gaps.map(|gap| self.remedy.with(|settings| settings.bus.frame_gap = gap))
    }

    /// On a network only the timeout limits a pause.
    fn longer_pauses(&self) -> impl Iterator<Item = Remedy> {
        let settings = &self.remedy.settings;
        let pauses =
            BYTE_TIMEOUTS.into_iter().filter(|pause| settings.bus.line.is_some() && *pause > settings.bus.byte_timeout);
        pauses.map(|pause| self.remedy.with(|settings| settings.bus.byte_timeout = pause))
    }

    /// The smaller request sizes that would change what is sent.
    pub(super) fn smaller_requests(&self) -> Vec<Remedy> {
        let device = (self.case.select)(&self.remedy);
        let addresses: usize = device.iter().flat_map(|s| &*s.points).map(|point| usize::from(point.span())).sum();
        let largest = addresses.min(self.remedy.settings.device.limits.max_count.map_or(usize::MAX, usize::from));
        let counts = MAX_COUNTS.into_iter().filter(|count| usize::from(*count) < largest);
        counts.map(|count| self.remedy.with(|settings| settings.device.limits.max_count = Some(count))).collect()
    }
}

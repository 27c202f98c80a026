//! Reading one unit's points, cycle after cycle.
//!
//! A refused read is split between values until the refusal is pinned down, and the plan learns
//! from that. A silent unit is given up for the cycle instead of costing a timeout for every request.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use super::record::Words;
use super::restrictions::Restrictions;
use super::{Cost, Failure, Job, Reading, Record, Selection};
use crate::client::{Cause, Client, Defect};
use crate::protocol::{AddressRange, Exception, Request, Table, reply};

/// Silent requests in a row after which the unit itself is in question. Fewer may be bad addresses.
const SILENCES: u8 = 3;
/// How long boundaries and size limits are believed before they are learnt afresh.
const RESTRICTION_LIFE: Duration = Duration::from_secs(600);

pub struct Reader {
    target: Arc<str>,
    selection: Arc<Selection>,
    jobs: Arc<[Job]>,
    /// The cost that the plan assumed, and when the restrictions were last dropped.
    planned: Option<(Cost, Instant)>,
    restrictions: Restrictions,
    /// The latest request that the unit answered: if this is silent too, the unit is.
    last_answered: Option<Request>,
    /// Cycles in a row in which the unit was silent, and the failure of the last.
    absence: Option<(usize, Arc<Failure>)>,
}

/// The state of one pass over the plan.
struct Cycle<'a> {
    client: &'a mut Client,
    retries: u8,
    words: Vec<Words>,
    exponents: Vec<Option<u16>>,
    failures: Vec<Option<Arc<Failure>>>,
    heard: bool,
    silences: u8,
    last_silence: Option<Arc<Failure>>,
    ignored: Vec<((Table, AddressRange), Arc<Failure>)>,
    /// Stands for every request that has not been made yet.
    abandoned: Option<Arc<Failure>>,
}

impl Reader {
    pub fn new(target: Arc<str>, selection: Arc<Selection>) -> Self {
        Self {
            target,
            selection,
            jobs: [].into(),
            planned: None,
            restrictions: Restrictions::default(),
            last_answered: None,
            absence: None,
        }
    }

    /// For how many cycles in a row the unit has been silent.
    pub fn silent_cycles(&self) -> usize {
        self.absence.as_ref().map_or(0, |(cycles, _)| *cycles)
    }

    pub fn read(&mut self, client: &mut Client) -> Record {
        let retries = client.settings().retries;
        self.read_retrying(client, retries)
    }

    /// The record of a silent unit that is not asked this time.
    pub(super) fn skip(&self) -> Option<Record> {
        let reading = Reading::failed(self.absence.as_ref()?.1.clone());
        Some(self.record(SystemTime::now(), vec![reading; self.selection.points.len()]))
    }

    /// `retries` holds until the unit has shown that it is there.
    pub(super) fn read_retrying(&mut self, client: &mut Client, retries: u8) -> Record {
        let time = SystemTime::now();
        self.replan(client);
        let count = self.selection.points.len();
        let mut cycle = Cycle {
            client,
            retries,
            words: vec![Words::new(); count],
            exponents: vec![None; count],
            failures: vec![None; count],
            heard: false,
            silences: 0,
            last_silence: None,
            ignored: Vec::new(),
            abandoned: None,
        };
        let known_holes = self.restrictions.holes().count();
        self.fetch_all(&mut cycle);
        // One hole a cycle is asked for again, and the next too while they turn out to have healed.
        for _ in 0..known_holes {
            if !self.restrictions.next_hole().is_some_and(|hole| self.fetch(&mut cycle, &hole, None)) {
                break;
            }
        }
        for (job, failure) in self.restrictions.holes() {
            let failure = cycle.abandoned.clone().unwrap_or_else(|| failure.clone());
            cycle.fail(job, &failure);
        }
        if cycle.heard && cycle.abandoned.is_none() {
            let now = cycle.client.now();
            cycle.ignored.drain(..).for_each(|(place, failure)| self.restrictions.read_ignored(place, failure, now));
        }
        let silence = cycle.last_silence.take().filter(|_| !cycle.heard);
        self.absence = silence.map(|failure| (self.silent_cycles() + 1, failure));

        let results = cycle.words.into_iter().zip(cycle.exponents).zip(cycle.failures);
        let readings =
            results.zip(&*self.selection.points).map(|(((words, exponent), failure), point)| match failure {
                Some(failure) => Reading::failed(failure),
                None => Reading::of(point, words, exponent),
            });
        self.record(time, readings.collect())
    }

    fn record(&self, time: SystemTime, readings: Vec<Reading>) -> Record {
        let Selection { unit, points, .. } = &*self.selection;
        Record { time, target: self.target.clone(), unit: *unit, points: points.clone(), readings }
    }

    fn replan(&mut self, client: &Client) {
        let (cost, now) = (Cost::of(client.settings(), client.stats().turnaround), client.now());
        let (assumed, since) = self.planned.get_or_insert_with(|| {
            self.restrictions.changed = true;
            (cost, now)
        });
        if now > *since + RESTRICTION_LIFE {
            self.restrictions.forget_boundaries();
            *since = now;
        }
        let misjudged = !(2.0 / 3.0..=1.5).contains(&cost.request.div_duration_f64(assumed.request));
        if std::mem::take(&mut self.restrictions.changed) || misjudged {
            *assumed = cost;
            self.jobs = self.selection.plan_around(cost, &self.restrictions).into();
        }
    }

    fn fetch_all(&mut self, cycle: &mut Cycle) {
        let jobs = self.jobs.clone();
        let mut queue: VecDeque<usize> = (0..jobs.len()).collect();
        let mut answers = Vec::new();
        if self.absence.is_some() && !jobs.is_empty() {
            // A unit that was silent gets one request: the one likeliest to be answered, else each in turn.
            let last_answered = jobs.iter().position(|job| Some(job.request()) == self.last_answered);
            queue.rotate_left(last_answered.unwrap_or(self.silent_cycles() % jobs.len()));
        } else if cycle.client.pipelines() {
            answers = cycle.client.read_ahead(self.selection.unit, &jobs.iter().map(Job::request).collect::<Vec<_>>());
        }
        while let Some(index) = queue.pop_front() {
            self.fetch(cycle, &jobs[index], answers.get_mut(index).and_then(Option::take));
            if !cycle.heard {
                // Bad addresses lie together, so the next try is far from this one.
                queue.rotate_left(queue.len() / 2);
            }
        }
    }

    /// Fetches a job's values, in parts if need be. Says whether it was answered whole.
    fn fetch(&mut self, cycle: &mut Cycle, job: &Job, answer: Option<Result<Vec<u8>, Exception>>) -> bool {
        if answer.is_none() {
            self.check_presence(cycle);
            if let Some(failure) =
                cycle.abandoned.clone().or_else(|| self.restrictions.resting(job, cycle.client.now()))
            {
                cycle.fail(job, &failure);
                return false;
            }
            if job.range.count() > self.restrictions.limit(job.table)
                && let Some(halves) = job.halves()
            {
                for half in &halves {
                    self.fetch(cycle, half, None);
                }
                return false;
            }
        }
        let failure = match self.ask(cycle, job.request(), answer) {
            Ok(pdu) => {
                cycle.store(job, &pdu);
                self.restrictions.read_succeeded(job);
                return true;
            }
            Err(failure) => failure,
        };
        let refused = failure.exception().is_some_and(Exception::refuses_range);
        // Some devices are silent where others refuse, which matters if the read spans a gap.
        let suspect = refused || (matches!(failure.cause(), Some(Cause::Timeout { .. })) && job.has_gaps());
        match suspect.then(|| job.halves()).flatten() {
            Some([left, right]) => {
                if self.fetch(cycle, &left, None) & self.fetch(cycle, &right, None) {
                    self.restrictions.only_halves_read(job, &right, failure.exception());
                }
            }
            None => {
                cycle.fail(job, &failure);
                if refused {
                    self.restrictions.value_refused(job, failure);
                } else if failure.cause().is_some_and(Cause::is_absence) {
                    cycle.ignored.push(((job.table, job.range), failure));
                }
            }
        }
        false
    }

    /// Abandons the cycle if the silences so far show that the unit is not there.
    fn check_presence(&mut self, cycle: &mut Cycle) {
        if cycle.silences == 0 || cycle.abandoned.is_some() || (cycle.heard && cycle.silences < SILENCES) {
            return;
        }
        let gone = match self.last_answered.clone() {
            _ if self.absence.is_some() && !cycle.heard => true,
            Some(last_answered) => self.ask(cycle, last_answered, None).is_err() && cycle.silences > 0,
            None => cycle.silences >= SILENCES,
        };
        if gone && cycle.abandoned.is_none() {
            cycle.abandoned = cycle.last_silence.clone();
        }
    }

    fn ask(
        &mut self,
        cycle: &mut Cycle,
        request: Request,
        answer: Option<Result<Vec<u8>, Exception>>,
    ) -> Result<Vec<u8>, Arc<Failure>> {
        let retries = if cycle.heard { cycle.client.settings().retries } else { cycle.retries };
        let result = match answer {
            Some(answer) => answer.map_err(Cause::Exception),
            None => cycle.client.transact_retrying(self.selection.unit, &request, retries).map_err(|error| error.cause),
        };
        let cause = match result {
            Ok(pdu) => {
                (cycle.heard, cycle.silences, self.last_answered) = (true, 0, Some(request));
                return Ok(pdu);
            }
            Err(cause) => cause,
        };
        let name = cause.exception().and_then(|exception| self.selection.exception_names.get(&exception.0)).cloned();
        let failure = Arc::new(Failure::Request { request, cause: cause.clone(), name });
        match cause {
            Cause::Link(_) | Cause::Stopped | Cause::Corrupt { defect: Defect::LineBusy, .. } => {
                cycle.abandoned = Some(failure.clone());
            }
            Cause::Exception(_) if !cause.is_absence() => (cycle.heard, cycle.silences) = (true, 0),
            // A unit that gives only garbage costs as much time as a silent one.
            _ => (cycle.silences, cycle.last_silence) = (cycle.silences.saturating_add(1), Some(failure.clone())),
        }
        Err(failure)
    }
}

impl Cycle<'_> {
    fn store(&mut self, job: &Job, pdu: &[u8]) {
        let values = reply::values(job.table, job.range.count(), pdu);
        let per_address = 1 + usize::from(job.wide);
        for slot in &job.slots {
            let start = usize::from(slot.range.first() - job.range.first()) * per_address;
            let words = &values[start..start + slot.range.count() as usize * per_address];
            if slot.is_exponent {
                self.exponents[slot.point] = Some(words[0]);
            } else {
                self.words[slot.point] = Words::from_slice(words);
            }
        }
    }

    fn fail(&mut self, job: &Job, failure: &Arc<Failure>) {
        for slot in &job.slots {
            self.failures[slot.point].get_or_insert_with(|| failure.clone());
        }
    }
}

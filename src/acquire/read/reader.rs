//! Reading one unit's points, cycle after cycle.
//!
//! A refused read is split between values until the refusal is pinned down, and the plan learns
//! from that. A silent unit is given up for the cycle instead of costing a timeout for every request.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use super::Cost;
use super::plan::PlannedRead;
use super::restrictions::Restrictions;
use crate::acquire::record::Words;
use crate::acquire::{Device, Failure, Reading, Record};
use crate::client::{Answer, Cause, Defect, DeviceSettings, Master};
use crate::protocol::{AddressRange, Exception, Request, Table, reply};

/// After this many timeouts in a row, the unit itself may be gone. Fewer may be due to bad addresses.
const MOST_TIMEOUTS: u8 = 3;
/// How long boundaries and size limits are believed before they are learnt afresh.
const RESTRICTION_LIFE: Duration = Duration::from_secs(600);

pub struct Reader {
    target: Arc<str>,
    device: Device,
    reads: Arc<[PlannedRead]>,
    /// The cost that the plan assumed, and when the restrictions were last forgotten.
    planned: Option<(Cost, Instant)>,
    restrictions: Restrictions,
    /// If this request times out too, the unit is gone.
    last_answered: Option<Request>,
    /// For how many cycles in a row the unit has been silent, and how the last of them failed.
    absence: Option<(usize, Arc<Failure>)>,
}

/// The state of one pass over the plan.
struct Cycle<'a> {
    master: &'a mut dyn Master,
    /// Applies until the unit has been heard.
    retries: u8,
    words: Vec<Words>,
    exponents: Vec<Option<u16>>,
    failures: Vec<Option<Arc<Failure>>>,
    heard: bool,
    timeouts: u8,
    last_timeout: Option<Arc<Failure>>,
    ignored: Vec<((Table, AddressRange), Arc<Failure>)>,
    /// Once set, no more requests are made, and all remaining values fail with this.
    abandoned: Option<Arc<Failure>>,
}

impl Reader {
    pub fn new(target: Arc<str>, device: Device) -> Self {
        Self {
            target,
            device,
            reads: [].into(),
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

    pub fn device(&self) -> &Device {
        &self.device
    }

    pub fn read(&mut self, master: &mut dyn Master) -> Record {
        self.read_retrying(master, self.device.settings.retries)
    }

    /// The record of a silent unit that is not asked this time.
    pub(super) fn skip(&self) -> Option<Record> {
        let reading = Reading::failed(self.absence.as_ref()?.1.clone());
        Some(self.record(SystemTime::now(), vec![reading; self.device.points.len()]))
    }

    /// `retries` holds until the unit has shown that it is there.
    pub(super) fn read_retrying(&mut self, master: &mut dyn Master, retries: u8) -> Record {
        let time = SystemTime::now();
        self.replan(master);
        let count = self.device.points.len();
        let mut cycle = Cycle {
            master,
            retries,
            words: vec![Words::new(); count],
            exponents: vec![None; count],
            failures: vec![None; count],
            heard: false,
            timeouts: 0,
            last_timeout: None,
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
        for (read, failure) in self.restrictions.holes() {
            let failure = cycle.abandoned.clone().unwrap_or_else(|| failure.clone());
            cycle.fail(read, &failure);
        }
        if cycle.heard && cycle.abandoned.is_none() {
            let now = cycle.master.clock().now();
            cycle.ignored.drain(..).for_each(|(place, failure)| self.restrictions.read_ignored(place, failure, now));
        }
        let silence = cycle.last_timeout.take().filter(|_| !cycle.heard);
        self.absence = silence.map(|failure| (self.silent_cycles() + 1, failure));

        let results = cycle.words.into_iter().zip(cycle.exponents).zip(cycle.failures);
        let readings = results.zip(&*self.device.points).map(|(((words, exponent), failure), point)| match failure {
            Some(failure) => Reading::failed(failure),
            None => Reading::of(point, words, exponent),
        });
        self.record(time, readings.collect())
    }

    fn record(&self, time: SystemTime, readings: Vec<Reading>) -> Record {
        Record {
            time,
            target: self.target.clone(),
            unit: self.device.unit(),
            points: self.device.points.clone(),
            readings,
        }
    }

    fn replan(&mut self, master: &dyn Master) {
        let (cost, now) = (Cost::of(master.bus(), master.stats().turnaround), master.clock().now());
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
            self.reads = self.device.plan_around(cost, &self.restrictions).into();
        }
    }

    fn fetch_all(&mut self, cycle: &mut Cycle) {
        let reads = self.reads.clone();
        let mut queue: VecDeque<usize> = (0..reads.len()).collect();
        let mut answers = Vec::new();
        if self.absence.is_some() && !reads.is_empty() {
            // A unit that was silent gets one request: the one likeliest to be answered, else each in turn.
            let last_answered = reads.iter().position(|read| Some(read.request()) == self.last_answered);
            queue.rotate_left(last_answered.unwrap_or(self.silent_cycles() % reads.len()));
        } else if cycle.master.bus().pipeline > 1 {
            answers = cycle
                .master
                .read_ahead(&self.device.settings, &reads.iter().map(PlannedRead::request).collect::<Vec<_>>());
        }
        while let Some(index) = queue.pop_front() {
            self.fetch(cycle, &reads[index], answers.get_mut(index).and_then(Option::take));
            if !cycle.heard {
                // Bad addresses lie together, so the next try is far from this one.
                queue.rotate_left(queue.len() / 2);
            }
        }
    }

    /// Fetches a read's values, in parts if need be. Says whether it was answered whole.
    fn fetch(&mut self, cycle: &mut Cycle, read: &PlannedRead, answer: Option<Answer>) -> bool {
        if answer.is_none() {
            self.check_presence(cycle);
            if let Some(failure) =
                cycle.abandoned.clone().or_else(|| self.restrictions.resting(read, cycle.master.clock().now()))
            {
                cycle.fail(read, &failure);
                return false;
            }
            if read.range.count() > self.restrictions.limit(read.table)
                && let Some(halves) = read.halves()
            {
                for half in &halves {
                    self.fetch(cycle, half, None);
                }
                return false;
            }
        }
        let failure = match self.ask(cycle, read.request(), answer) {
            Ok(pdu) => {
                cycle.store(read, &pdu);
                self.restrictions.read_succeeded(read);
                return true;
            }
            Err(failure) => failure,
        };
        let refused = failure.exception().is_some_and(Exception::refuses_range);
        // Some devices are silent where others refuse, which matters if the read spans a gap.
        let suspect = refused || (matches!(failure.cause(), Some(Cause::Timeout { .. })) && read.has_gaps());
        match suspect.then(|| read.halves()).flatten() {
            Some([left, right]) => {
                if self.fetch(cycle, &left, None) & self.fetch(cycle, &right, None) {
                    self.restrictions.only_halves_read(read, &right, failure.exception());
                }
            }
            None => {
                cycle.fail(read, &failure);
                if refused {
                    self.restrictions.value_refused(read, failure);
                } else if failure.cause().is_some_and(Cause::is_absence) {
                    cycle.ignored.push(((read.table, read.range), failure));
                }
            }
        }
        false
    }

    /// Abandons the cycle if the timeouts so far show that the unit is not there.
    fn check_presence(&mut self, cycle: &mut Cycle) {
        if cycle.timeouts == 0 || cycle.abandoned.is_some() || (cycle.heard && cycle.timeouts < MOST_TIMEOUTS) {
            return;
        }
        let gone = match self.last_answered.clone() {
            _ if self.absence.is_some() && !cycle.heard => true,
            Some(last_answered) => self.ask(cycle, last_answered, None).is_err() && cycle.timeouts > 0,
            None => cycle.timeouts >= MOST_TIMEOUTS,
        };
        if gone && cycle.abandoned.is_none() {
            cycle.abandoned = cycle.last_timeout.clone();
        }
    }

    fn ask(&mut self, cycle: &mut Cycle, request: Request, answer: Option<Answer>) -> Result<Vec<u8>, Arc<Failure>> {
        let retries = if cycle.heard { self.device.settings.retries } else { cycle.retries };
        let device = DeviceSettings { retries, ..self.device.settings };
        let result = match answer {
            Some(answer) => answer.map_err(Cause::Exception),
            None => cycle.master.transact(&device, &request).map_err(|error| error.cause),
        };
        let cause = match result {
            Ok(pdu) => {
                (cycle.heard, cycle.timeouts, self.last_answered) = (true, 0, Some(request));
                return Ok(pdu);
            }
            Err(cause) => cause,
        };
        let name = self.device.exception_name(&cause).map(String::from);
        let failure = Arc::new(Failure::Request { request, cause: cause.clone(), name });
        match cause {
            Cause::Link(_) | Cause::Stopped | Cause::Corrupt { defect: Defect::LineBusy, .. } => {
                cycle.abandoned = Some(failure.clone());
            }
            _ if cause.is_refusal() => (cycle.heard, cycle.timeouts) = (true, 0),
            // A unit that gives only garbage costs as much time as a silent one.
            _ => (cycle.timeouts, cycle.last_timeout) = (cycle.timeouts.saturating_add(1), Some(failure.clone())),
        }
        Err(failure)
    }
}

impl Cycle<'_> {
    fn store(&mut self, read: &PlannedRead, pdu: &[u8]) {
        let values = reply::values(read.table, read.range.count(), pdu);
        let per_address = 1 + usize::from(read.wide);
        for slot in &read.slots {
            let start = usize::from(slot.range.first() - read.range.first()) * per_address;
            let words = &values[start..start + slot.range.count() as usize * per_address];
            if slot.is_exponent {
                self.exponents[slot.point] = Some(words[0]);
            } else {
                self.words[slot.point] = Words::from_slice(words);
            }
        }
    }

    fn fail(&mut self, read: &PlannedRead, failure: &Arc<Failure>) {
        for slot in &read.slots {
            self.failures[slot.point].get_or_insert_with(|| failure.clone());
        }
    }
}

//! Reading one unit's points, cycle after cycle, with a plan that follows what the unit is found to accept.

use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use super::Cost;
use super::pass::{Knowledge, Pass};
use super::plan::Planner;
use super::planned::PlannedRead;
use crate::acquire::{Device, Failure, Reading, Record};
use crate::client::Master;

/// How long boundaries and size limits are believed before they are learnt afresh.
const RESTRICTION_LIFE: Duration = Duration::from_secs(600);

pub struct Reader {
    target: Arc<str>,
    device: Device,
    known: Knowledge,
    reads: Vec<PlannedRead>,
    /// The cost that the plan assumed, and when the restrictions were last forgotten.
    planned: Option<(Cost, Instant)>,
    /// How the last cycle failed, if the unit was silent in it.
    absence: Option<Arc<Failure>>,
}

impl Reader {
    pub fn new(target: Arc<str>, device: Device) -> Self {
        let known = Knowledge { was_read: vec![false; device.points.len()], ..Knowledge::default() };
        Self { target, device, known, reads: Vec::new(), planned: None, absence: None }
    }

    /// For how many cycles in a row the unit has been silent.
    pub fn silent_cycles(&self) -> usize {
        self.known.silent_cycles
    }

    pub fn device(&self) -> &Device {
        &self.device
    }

    pub fn read(&mut self, master: &mut dyn Master) -> Record {
        self.read_retrying(master, self.device.settings.retries)
    }

    /// The record of a silent unit that is not asked this time.
    pub(super) fn skip(&self) -> Option<Record> {
        Some(self.record(SystemTime::now(), self.all_failed(self.absence.clone()?)))
    }

    /// `retries` holds until the unit has shown that it is there.
    pub(super) fn read_retrying(&mut self, master: &mut dyn Master, retries: u8) -> Record {
        let mut time = SystemTime::now();
        let mut readings = self.pass(master, retries);
        // Once replies prove to be out of step, those that came before may belong to other requests too.
        if master.confirm(&self.device.settings, false).is_err() {
            time = SystemTime::now();
            readings = self.pass(master, retries);
            if let (Err(cause), Some(read)) = (master.confirm(&self.device.settings, false), self.reads.first()) {
                readings = self.all_failed(Arc::new(Failure::Request { request: read.request(), cause, name: None }));
            }
        }
        self.record(time, readings)
    }

    fn pass(&mut self, master: &mut dyn Master, retries: u8) -> Vec<Reading> {
        let cost = self.review_plan(master);
        let mut pass = Pass::new(master, &self.device, &mut self.known, cost, retries);
        pass.retry_holes();
        if std::mem::take(&mut pass.known.restrictions.changed) {
            self.reads = Planner { device: &self.device, cost, restrictions: &pass.known.restrictions }.all();
        }
        pass.read_all(&self.reads);
        let readings;
        (readings, self.absence) = pass.finish();
        readings
    }

    /// Gives the cost to plan for, and marks the plan as changed if it is too old or assumed another.
    fn review_plan(&mut self, master: &dyn Master) -> Cost {
        let (cost, now) = (Cost::of(master.bus(), master.stats().turnaround), master.clock().now());
        let restrictions = &mut self.known.restrictions;
        restrictions.changed |= self.planned.is_none();
        let (assumed, since) = self.planned.get_or_insert((cost, now));
        if now > *since + RESTRICTION_LIFE {
            restrictions.forget_splits();
            *since = now;
        }
        if !(2.0 / 3.0..=1.5).contains(&cost.request.div_duration_f64(assumed.request)) {
            (*assumed, restrictions.changed) = (cost, true);
        }
        *assumed
    }

    fn all_failed(&self, failure: Arc<Failure>) -> Vec<Reading> {
        vec![Reading::failed(failure); self.device.points.len()]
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
}

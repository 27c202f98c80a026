//! The units behind one target: the live ones keep their pace, and the dead ones are tried less often.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Reader, Record, Selection};
use crate::client::Client;

/// Silent cycles after which a unit counts as dead.
const DEAD_AFTER: usize = 2;
/// Dead units get at most one part in this many of the link's time, unless it would be idle anyway.
const DEAD_SHARE: u32 = 4;

pub struct Poller {
    pub client: Client,
    /// When polling is to end. A cycle that is under way may finish, unless dead units drag it out.
    pub end: Option<Instant>,
    units: Vec<Polled>,
    /// No dead unit is tried at the live ones' expense before this.
    next_revival: Instant,
}

struct Polled {
    reader: Reader,
    tried: Instant,
    /// How long the last try took.
    took: Duration,
}

impl Polled {
    fn is_dead(&self) -> bool {
        self.reader.silent_cycles() >= DEAD_AFTER
    }
}

impl Poller {
    pub fn new(client: Client, target: &str, selections: &[Arc<Selection>]) -> Self {
        let (now, target) = (client.now(), Arc::<str>::from(target));
        let polled = |selection: &Arc<Selection>| Polled {
            reader: Reader::new(target.clone(), selection.clone()),
            tried: now,
            took: Duration::ZERO,
        };
        Self { client, end: None, units: selections.iter().map(polled).collect(), next_revival: now }
    }

    /// Reads each unit once, and hands over each record as it is complete. `interval` is the time
    /// from the start of one cycle to the next. A request to stop ends the cycle without a record.
    pub fn cycle(&mut self, interval: Duration, mut deliver: impl FnMut(Record, &Client)) {
        let any_live = self.units.iter().any(|unit| !unit.is_dead());
        let live_time = self.units.iter().filter(|unit| !unit.is_dead()).map(|unit| unit.took).sum();
        let mut idle = interval.saturating_sub(live_time);
        let dead = self.units.iter().enumerate().filter(|(_, unit)| unit.is_dead());
        let longest_untried = dead.min_by_key(|(_, unit)| unit.tried).map(|(index, _)| index);
        for (index, unit) in self.units.iter_mut().enumerate() {
            let started = self.client.now();
            if self.end.is_some_and(|end| started > end + self.client.settings().timeout) {
                return;
            }
            let in_the_way = any_live && unit.is_dead();
            let its_turn = longest_untried == Some(index) && started >= self.next_revival;
            let skipped = (in_the_way && !its_turn && unit.took >= idle).then(|| unit.reader.skip()).flatten();
            let record = skipped.unwrap_or_else(|| {
                let retries = if in_the_way { 0 } else { self.client.settings().retries };
                let record = unit.reader.read_retrying(&mut self.client, retries);
                (unit.tried, unit.took) = (started, self.client.now() - started);
                if any_live && unit.is_dead() {
                    idle = idle.saturating_sub(unit.took);
                    self.next_revival = started + unit.took.min(self.client.settings().timeout) * DEAD_SHARE;
                }
                record
            });
            if record.is_interrupted() {
                return;
            }
            deliver(record, &self.client);
        }
    }
}

//! When the cycles of a poll start: on a fixed grid, so without drift, and never in a burst.

use std::time::{Duration, Instant};

/// The least time between cycles while the link is down, so that an outage is no busy loop.
const OUTAGE_PACE: Duration = Duration::from_millis(100);

pub struct Schedule {
    interval: Duration,
    due: Instant,
}

impl Schedule {
    pub fn new(start: Instant, interval: Duration) -> Self {
        Self { interval, due: start }
    }

    /// When the next cycle is due, after one that began at `began` and ended `now`.
    pub fn next(&mut self, began: Instant, now: Instant, link_down: bool) -> Instant {
        // A cycle that began late, after a stall, is not followed by another at once.
        let rest = if link_down && self.interval < OUTAGE_PACE { OUTAGE_PACE } else { self.interval / 2 };
        let earliest = now.max(began + rest);
        if self.interval.is_zero() {
            return earliest;
        }
        let steps = earliest.saturating_duration_since(self.due).as_nanos().div_ceil(self.interval.as_nanos()).max(1);
        self.due += Duration::from_nanos_u128(steps * self.interval.as_nanos());
        self.due
    }
}

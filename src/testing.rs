//! What the unit tests share.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use proptest::test_runner::{Config, RngSeed};

use crate::link::Clock;

/// Property tests are quick and repeatable. `MBQ_TEST_SCALE=100` runs a hundred times the cases,
/// and `MBQ_TEST_SEED` explores others.
pub fn seeded(cases: u32) -> Config {
    Config { cases: cases * scale(), rng_seed: RngSeed::Fixed(seed()), failure_persistence: None, ..Config::default() }
}

pub fn scale() -> u32 {
    number("MBQ_TEST_SCALE").unwrap_or(1)
}

pub fn seed() -> u64 {
    number("MBQ_TEST_SEED").unwrap_or(502)
}

fn number<T: std::str::FromStr>(variable: &str) -> Option<T> {
    std::env::var(variable).ok()?.parse().ok()
}

/// Time that passes only when it is told to.
pub struct ScriptedClock(Mutex<Instant>);

impl ScriptedClock {
    pub fn new() -> Arc<Self> {
        Arc::new(Self(Mutex::new(Instant::now())))
    }

    /// Never goes back.
    pub fn advance_to(&self, time: Instant) {
        let mut now = self.0.lock().unwrap();
        *now = time.max(*now);
    }
}

impl Clock for ScriptedClock {
    fn now(&self) -> Instant {
        *self.0.lock().unwrap()
    }

    fn sleep_until(&self, deadline: Instant) {
        self.advance_to(deadline);
    }
}

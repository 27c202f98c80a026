//! The time as timing logic sees it, so that tests can script it.

use std::time::Instant;

use crate::stop::Stop;

pub trait Clock: Send + Sync {
    fn now(&self) -> Instant;

    /// Returns early if the work is stopped.
    fn sleep_until(&self, deadline: Instant);

    /// Whether the work has been asked to stop. Every wait must then end.
    fn is_stopped(&self) -> bool;
}

pub struct SystemClock(pub Stop);

impl Clock for SystemClock {
    fn now(&self) -> Instant {
        Instant::now()
    }

    fn sleep_until(&self, deadline: Instant) {
        self.0.sleep_until(deadline);
    }

    fn is_stopped(&self) -> bool {
        self.0.is_requested()
    }
}

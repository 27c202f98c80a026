//! Carries whole records from the polling threads to stdout.
//!
//! Only one thread ever blocks on stdout. While it does, the others wait in a way that a request to
//! stop can end, so a stalled reader neither grows memory nor keeps a port locked.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::console::{self, StdoutError};
use crate::stop::Stop;
use crate::sync::lock;

/// How much may wait for stdout before the pollers are held up.
const CAPACITY: usize = 256 * 1024;
/// How long records gather when polling flat out: a write for each would cost more than the poll.
const BATCH: Duration = Duration::from_millis(20);
/// How long a stalled stdout may delay the end after a request to stop.
const LAST_CHANCE: Duration = Duration::from_millis(500);
const RECHECK: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Sink {
    state: Mutex<State>,
    filled: Condvar,
    drained: Condvar,
    stop: Stop,
}

#[derive(Default)]
struct State {
    text: String,
    writing: bool,
    /// The writer is waiting to be woken.
    idle: bool,
    failure: Option<StdoutError>,
}

impl Sink {
    /// A failure to write requests a stop, and is reported by [`Sink::finish`].
    pub fn start(batched: bool, stop: &Stop) -> Arc<Self> {
        let sink = Arc::new(Self { stop: stop.clone(), ..Self::default() });
        let writer = sink.clone();
        thread::spawn(move || writer.write_on(batched));
        sink
    }

    /// Queues what `write` appends, which no other text will interrupt.
    pub fn push(&self, write: impl FnOnce(&mut String)) {
        let mut state = lock(&self.state);
        while state.text.len() >= CAPACITY && !self.stop.is_requested() {
            self.filled.notify_one();
            state = self.drained.wait_timeout(state, RECHECK).unwrap_or_else(PoisonError::into_inner).0;
        }
        write(&mut state.text);
        if std::mem::take(&mut state.idle) {
            self.filled.notify_one();
        }
    }

    /// Waits until everything has been written.
    pub fn finish(&self) -> Result<(), StdoutError> {
        let mut state = lock(&self.state);
        let mut stopped = None;
        while state.failure.is_none() && (state.writing || !state.text.is_empty()) {
            if self.stop.is_requested() && stopped.get_or_insert_with(Instant::now).elapsed() > LAST_CHANCE {
                break;
            }
            self.filled.notify_one();
            state = self.drained.wait_timeout(state, RECHECK).unwrap_or_else(PoisonError::into_inner).0;
        }
        state.failure.take().map_or(Ok(()), Err)
    }

    fn write_on(&self, batched: bool) {
        let mut text = String::new();
        let mut state = lock(&self.state);
        loop {
            while state.text.is_empty() {
                state.idle = true;
                state = self.filled.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
            std::mem::swap(&mut state.text, &mut text);
            state.writing = true;
            drop(state);
            let outcome = console::print(&text);
            text.clear();
            state = lock(&self.state);
            state.writing = false;
            state.failure = outcome.err();
            self.drained.notify_all();
            if state.failure.is_some() {
                return self.stop.request();
            }
            if batched && state.text.len() < CAPACITY {
                state = self.filled.wait_timeout(state, BATCH).unwrap_or_else(PoisonError::into_inner).0;
            }
        }
    }
}

//! The request to stop, by signal or from within.
//!
//! A signal only raises a flag. Every wait notices it and unwinds, so that ports are unlocked and
//! the terminal is restored. A second signal ends the process at once.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::Instant;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static SLEEPERS: (Mutex<()>, Condvar) = (Mutex::new(()), Condvar::new());

pub fn request() {
    let _guard = lock(&SLEEPERS.0);
    REQUESTED.store(true, Ordering::Relaxed);
    SLEEPERS.1.notify_all();
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// What a shell reports for a process that the signal ended.
pub fn exit_code() -> u8 {
    const SIGINT: i32 = 2;
    let signal = SIGNAL.load(Ordering::Relaxed);
    128 + if signal == 0 { SIGINT } else { signal } as u8
}

/// Sleeps until the deadline or a request to stop, whichever comes first.
pub fn sleep_until(deadline: Instant) {
    if let Some(span) = deadline.checked_duration_since(Instant::now()) {
        drop(SLEEPERS.1.wait_timeout_while(lock(&SLEEPERS.0), span, |()| !requested()));
    }
}

/// Locks a mutex even if another thread panicked with it: the way out must stay open.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_signal(signal: i32) {
    if SIGNAL.swap(signal, Ordering::Relaxed) != 0 {
        std::process::exit(exit_code().into());
    }
    request();
}

/// Without the handlers a signal ends the process the usual way, so failing to set them is harmless.
pub fn catch_signals() {
    static ONCE: Once = Once::new();
    ONCE.call_once(set_handlers);
}

#[cfg(unix)]
fn set_handlers() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // A handler would defeat nohup, so hang-ups are caught only where they are known not to be ignored.
    let ignored = std::fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
    });
    let hang_up = ignored.is_some_and(|ignored| ignored >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) {
        std::thread::spawn(move || signals.forever().for_each(on_signal));
    }
}

#[cfg(windows)]
fn set_handlers() {
    let _ = ctrlc::set_handler(|| on_signal(2));
}

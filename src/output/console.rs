//! The process's stdout and stderr.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::ProgressBar;

use crate::sync::lock;
use crate::text::escape;

static QUIET: AtomicBool = AtomicBool::new(false);
/// Lines for stderr that are held back while the live view has the screen.
static HELD: Mutex<Option<Vec<String>>> = Mutex::new(None);
const MOST_HELD: usize = 100;
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// A type of its own, since an unplugged serial port also reads as a broken pipe.
#[derive(Debug, thiserror::Error)]
#[error("cannot write to stdout: {0}")]
pub struct StdoutError(pub io::Error);

impl StdoutError {
    /// The reader has had enough, as `head` does, which is no failure.
    pub fn is_closed(&self) -> bool {
        self.0.kind() == io::ErrorKind::BrokenPipe
    }
}

/// Writes data to stdout, whole and at once.
pub fn print(text: &str) -> Result<(), StdoutError> {
    without_bar(|| {
        let mut stdout = io::stdout().lock();
        stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(StdoutError)
    })
}

pub fn print_line(line: impl Display) -> Result<(), StdoutError> {
    print(&format!("{line}\n"))
}

/// Leaves notes out from now on; errors are still shown.
pub fn be_quiet() {
    QUIET.store(true, Ordering::Relaxed);
}

pub(super) fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// The command to run next, on a line of its own so that it can be pasted.
pub fn next_step(purpose: &str, command: &str) {
    note(format_args!("next, {purpose}:\n  {command}"));
}

/// Something that is good to know.
pub fn note(text: impl Display) {
    if !is_quiet() {
        tell(format_args!("mbq: {text}"));
    }
}

pub fn error(text: impl Display) {
    tell(format_args!("mbq: error: {text}"));
}

/// Writes lines to stderr as they are, but for escaping. A closed stderr is no reason to stop.
pub fn tell(text: impl Display) {
    let text = text.to_string().lines().fold(String::new(), |text, line| text + &escape(line) + "\n");
    match &mut *lock(&HELD) {
        Some(held) => {
            held.drain(..held.len().saturating_sub(MOST_HELD - 1));
            held.push(text);
        }
        None => drop(without_bar(|| io::stderr().write_all(text.as_bytes()))),
    }
}

/// Names the progress bar that must leave the screen while anything is printed.
pub(super) fn print_around(bar: Option<ProgressBar>) {
    *lock(&BAR) = bar;
}

fn without_bar<T>(print: impl FnOnce() -> T) -> T {
    let bar = lock(&BAR).clone();
    match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

pub(super) fn hold_stderr() {
    *lock(&HELD) = io::stderr().is_terminal().then(Vec::new);
}

pub(super) fn release_stderr() {
    let held = lock(&HELD).take();
    let _ = io::stderr().write_all(held.unwrap_or_default().concat().as_bytes());
}

/// Whether stdout is a terminal that can be drawn on.
pub fn is_screen() -> bool {
    io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub fn has_colour() -> bool {
    is_screen() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Fails once stdout's reader has gone, so that a poll with nothing to write can end too.
pub fn check_reader() -> Result<(), StdoutError> {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        if poll(&mut watched, Some(&Timespec::default())).is_ok() && watched[0].revents().contains(PollFlags::ERR) {
            return Err(StdoutError(io::ErrorKind::BrokenPipe.into()));
        }
    }
    Ok(())
}

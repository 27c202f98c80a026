//! The process's stdout and stderr.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{StdoutError, stdout};
use crate::sync::lock;
use crate::text::escape;

static QUIET: AtomicBool = AtomicBool::new(false);
static OUTLASTS_STDOUT: AtomicBool = AtomicBool::new(false);
static HAS_STDOUT_FAILED: AtomicBool = AtomicBool::new(false);
/// Lines for stderr that are held back while the live view has the screen.
static HELD: Mutex<Option<Vec<String>>> = Mutex::new(None);
const MOST_HELD: usize = 100;
static STATUS: Mutex<Option<String>> = Mutex::new(None);

/// Writes data to stdout, whole and at once.
pub fn print(text: &str) -> Result<(), StdoutError> {
    if HAS_STDOUT_FAILED.load(Ordering::Relaxed) { Ok(()) } else { excuse(without_status(|| stdout::write(text))) }
}

/// From now on, a failure of stdout ends only the printing: it is reported, and the command goes on.
pub fn outlast_stdout() {
    OUTLASTS_STDOUT.store(true, Ordering::Relaxed);
}

/// The outcome of a write to stdout, without a failure that the command is to outlast.
pub(super) fn excuse(outcome: Result<(), StdoutError>) -> Result<(), StdoutError> {
    match outcome {
        Err(failure) if OUTLASTS_STDOUT.load(Ordering::Relaxed) => {
            if !HAS_STDOUT_FAILED.swap(true, Ordering::Relaxed) && !failure.is_closed() {
                warning(format_args!("{failure}; the output is incomplete, but the command goes on"));
            }
            Ok(())
        }
        outcome => outcome,
    }
}

/// Ends the process with code 1 in a second. Stderr may be the same stalled pipe as stdout, and block the last words.
pub(super) fn stop_waiting_for_stderr() {
    std::thread::spawn(|| {
        std::thread::sleep(Duration::from_secs(1));
        std::process::exit(1);
    });
}

pub fn print_line(line: impl Display) -> Result<(), StdoutError> {
    print(&format!("{line}\n"))
}

/// Leaves notes out from now on; warnings and errors are still shown.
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

/// Something that must be known, even with `--quiet`.
pub fn warning(text: impl Display) {
    tell(format_args!("mbq: warning: {text}"));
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
        None => drop(without_status(|| io::stderr().write_all(text.as_bytes()))),
    }
}

/// Draws a line on stderr that stays below whatever is printed. It must be as long as the one that it replaces.
pub(super) fn show_status(line: String) {
    draw(lock(&STATUS).insert(line));
}

pub(super) fn remove_status() {
    lock(&STATUS).take().as_deref().into_iter().for_each(erase);
}

fn without_status<T>(print: impl FnOnce() -> T) -> T {
    let line = lock(&STATUS).clone();
    line.as_deref().into_iter().for_each(erase);
    let result = print();
    line.as_deref().into_iter().for_each(draw);
    result
}

fn draw(line: &str) {
    let _ = io::stderr().write_all(format!("\r{line}").as_bytes());
}

/// With spaces, which every console understands; two more cover a `^C`.
fn erase(line: &str) {
    draw(&format!("{}\r", " ".repeat(line.chars().count() + 2)));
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

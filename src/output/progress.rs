//! A progress bar on stderr, drawn only on a terminal.
//!
//! indicatif pads its line to the full width, so the echo of Ctrl-C would wrap it and leave the bar behind.

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::console;
use crate::text::escape;

const BAR: usize = 20;
const WIDEST: usize = 76;
/// The columns that stay free for the echo of Ctrl-C.
const MARGIN: usize = 4;
const PACE: Duration = Duration::from_millis(50);

/// The bar is removed on drop.
pub struct Progress {
    start: Instant,
    drawn: Cell<Option<Instant>>,
    /// 0 where nothing is drawn.
    width: usize,
}

impl Progress {
    pub fn start() -> Self {
        let is_wanted = !console::is_quiet() && io::stderr().is_terminal();
        let room = || usize::from(ratatui::crossterm::terminal::size().ok()?.0).checked_sub(MARGIN);
        let width = if is_wanted { room().map_or(WIDEST, |room| room.min(WIDEST)) } else { 0 };
        Self { start: Instant::now(), drawn: Cell::new(None), width }
    }

    pub fn update(&self, done: u64, total: u64, doing: &str) {
        if self.width == 0 || self.drawn.get().is_some_and(|drawn| drawn.elapsed() < PACE) {
            return;
        }
        let percent = (done.saturating_mul(100) / total.max(1)).min(100) as usize;
        let (bar, seconds) = ("█".repeat(percent * BAR / 100), self.start.elapsed().as_secs());
        let line = format!("{bar:░<BAR$} {percent:>3}% {seconds:>3}s  {}", escape(doing));
        console::show_status(format!("{line:width$.width$}", width = self.width));
        self.drawn.set(Some(Instant::now()));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        console::remove_status();
    }
}

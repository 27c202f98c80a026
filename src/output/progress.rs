//! A progress bar on stderr, drawn only on a terminal. Whatever is printed meanwhile steps around it.
//!
//! indicatif would do, but it links the system's maths library, which every run of mbq would pay to load.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::console;
use crate::stop::lock;
use crate::text::escape;

const BAR: usize = 20;
/// Short of 80 columns, so that the echo of Ctrl-C does not wrap the line and strand the bar.
const WIDEST: usize = 76;
const PACE: Duration = Duration::from_millis(50);

/// The line on the screen, and when it was drawn.
static SHOWN: Mutex<Option<(String, Instant)>> = Mutex::new(None);

/// The bar is removed on drop.
pub struct Progress {
    start: Instant,
    /// 0 where nothing is drawn.
    width: usize,
}

impl Progress {
    pub fn start() -> Self {
        let is_wanted = !console::is_quiet() && io::stderr().is_terminal();
        let columns = || ratatui::crossterm::terminal::size().ok().map(|size| usize::from(size.0)).filter(|&n| n > 4);
        let width = if is_wanted { columns().map_or(WIDEST, |columns| (columns - 4).min(WIDEST)) } else { 0 };
        Self { start: Instant::now(), width }
    }

    pub fn update(&self, done: u64, total: u64, doing: &str) {
        let mut shown = lock(&SHOWN);
        if self.width == 0 || shown.as_ref().is_some_and(|(_, drawn)| drawn.elapsed() < PACE) {
            return;
        }
        let percent = (done.saturating_mul(100) / total.max(1)).min(100) as usize;
        let (bar, seconds) = ("█".repeat(percent * BAR / 100), self.start.elapsed().as_secs());
        let line = format!("{bar:░<BAR$} {percent:>3}% {seconds:>3}s  {}", escape(doing));
        let line = format!("{line:width$.width$}", width = self.width);
        draw(&line);
        *shown = Some((line, Instant::now()));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((line, _)) = lock(&SHOWN).take() {
            erase(&line);
        }
    }
}

/// Runs `print` with the bar off the screen.
pub(super) fn aside<T>(print: impl FnOnce() -> T) -> T {
    let line = lock(&SHOWN).as_ref().map(|(line, _)| line.clone());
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

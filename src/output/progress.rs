//! A progress bar on stderr, drawn only on a terminal. Whatever is printed meanwhile steps around it.

use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use super::text::escape;
use crate::stop::lock;

static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// The bar is removed on drop.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start() -> Self {
        let bar = if console::is_quiet() { ProgressBar::hidden() } else { ProgressBar::new(1) };
        // Short of 80 columns, so that the echo of Ctrl-C does not wrap the line and strand the bar.
        if let Ok(style) = ProgressStyle::with_template("{bar:20} {percent:>3}% {elapsed:>3}  {msg:44!}") {
            bar.set_style(style);
        }
        *lock(&SHOWN) = Some(bar.clone());
        Self(bar)
    }

    pub fn update(&self, done: u64, total: u64, doing: &str) {
        self.0.set_message(escape(doing).into_owned());
        self.0.set_length(total);
        self.0.set_position(done);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        *lock(&SHOWN) = None;
        self.0.finish_and_clear();
    }
}

/// Runs `print` with the bar off the screen.
pub(super) fn aside<T>(print: impl FnOnce() -> T) -> T {
    let shown = lock(&SHOWN).clone();
    match shown {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

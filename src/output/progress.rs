//! A progress bar on stderr, drawn only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::text::escape;

/// The spaces at the end keep the echo of Ctrl-C from wrapping the line, which would leave the bar behind.
const TEMPLATE: &str = "{bar:20} {percent:>3}% {elapsed:>4}  {wide_msg}    ";

/// The bar is removed on drop.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start() -> Self {
        let bar = if console::is_quiet() { ProgressBar::hidden() } else { ProgressBar::no_length() };
        bar.set_style(ProgressStyle::with_template(TEMPLATE).expect("the template is valid"));
        console::print_around(Some(bar.clone()));
        Self(bar)
    }

    pub fn update(&self, done: u64, total: u64, doing: &str) {
        self.0.update(|state| {
            state.set_len(total.max(1));
            state.set_pos(done);
        });
        self.0.set_message(escape(doing).into_owned());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        console::print_around(None);
        self.0.finish_and_clear();
    }
}

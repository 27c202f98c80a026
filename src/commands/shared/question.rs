//! Asking a person before a write.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::exit::{Exit, Failed};
use crate::output::console;
use crate::stop::Stop;

/// Only a person at a terminal can say yes; a pipe cannot.
pub fn can_ask() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Fails unless the answer is yes.
pub fn ask(question: impl Display, stop: &Stop) -> Result<(), Failed> {
    console::tell(format_args!("{question} [y/N]"));
    // Signals only raise a flag, which a blocking read would never see.
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next()));
    loop {
        match answer.recv_timeout(Duration::from_millis(50)) {
            _ if stop.is_requested() => return Err(Failed::new(Exit::Interrupted, "interrupted; nothing was written")),
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Some(Ok(line))) if matches!(line.trim().to_lowercase().as_str(), "y" | "yes") => return Ok(()),
            _ => return Err(Failed::new(Exit::Usage, "nothing was written")),
        }
    }
}

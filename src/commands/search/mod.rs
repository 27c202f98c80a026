//! `mbq ports`, `scan` and `doctor`, and what the last two share: the target as a site to be searched.

mod doctor;
mod findings;
mod ports;
mod read_command;
mod scan;

use std::fmt::Display;
use std::sync::Arc;

use anyhow::Result;

use super::exit::Failed;
use super::{Exit, connect};
use crate::cli::search_args::SearchCommand;
use crate::cli::{Connection, Target};
use crate::client::{Observer, Settings};
use crate::commission::devices::{Halt, SearchTarget, Stage};
use crate::link::{Dial, LinkError, SystemClock};
use crate::output::Progress;
use crate::protocol::Direction;
use crate::stop;
use crate::text::shell_word;

pub fn run(command: &SearchCommand) -> Result<Exit> {
    match command {
        SearchCommand::Ports(args) => ports::run(args),
        SearchCommand::Scan(args) => scan::run(args),
        SearchCommand::Doctor(args) => doctor::run(args),
    }
}

fn site<'a>(connection: &'a Connection, progress: &'a Progress) -> Result<SearchTarget<'a>> {
    stop::catch_signals();
    // Unusable TLS files are the user's error, and show here rather than as a link that fails.
    drop(connect::dial(connection)?);
    let connect = |settings: &Settings| -> (Dial, Box<dyn Observer>) {
        let dial = connect::dial(&under(connection, settings)).unwrap_or_else(|error| {
            let error = LinkError::Lost { cause: error.to_string() };
            Box::new(move || Err(error.clone()))
        });
        (dial, Box::new(Tracer(connection.trace.then_some(settings.clone()))))
    };
    Ok(SearchTarget::new(Arc::new(SystemClock), connect, |stage| match stage {
        Stage::Listening => progress.update(0, 1, "listening for another master"),
        Stage::Asking { mode, unit, done, total } => {
            progress.update(done.as_millis() as u64, total.as_millis() as u64, &format!("{mode}, unit {unit}"));
        }
        Stage::Reading { mode, unit } => progress.update(0, 1, &format!("reading from unit {unit} ({mode})")),
    }))
}

/// The same endpoint with other settings. The target keeps its spelling unless the framing changes.
fn under(connection: &Connection, settings: &Settings) -> Connection {
    let mut connection = Connection { settings: settings.clone(), ..connection.clone() };
    if settings.framing != connection.target.framing {
        connection.target = Target::of(connection.target.endpoint, settings.framing);
    }
    connection
}

fn halted(connection: &Connection, halt: Halt) -> Failed {
    match halt {
        Halt::Link(error) => error.into(),
        Halt::Stopped => Failed::new(Exit::Interrupted, halt.to_string()),
        Halt::Traffic(traffic) => {
            let line = connection.settings.line.map(|line| format!(" -b {} -P {}", line.baud, line.parity.name()));
            let sniff = format!("mbq sniff {}{}", shell_word(&connection.target.text), line.unwrap_or_default());
            let advice = format!("stop the other master, since a line has room for one; or watch it: `{sniff}`");
            Failed::new(Exit::Link, format!("{traffic}\n  try: {advice}"))
        }
    }
}

/// Shows frames, with the line settings that each went under. A search provokes faults, so it drops the notices.
struct Tracer(Option<Settings>);

impl Observer for Tracer {
    fn frame(&mut self, direction: Direction, bytes: &[u8], meaning: &dyn Display) {
        if let Some(Settings { framing, line, .. }) = self.0 {
            let prefix = line.map(|line| format!("{line} ")).unwrap_or_default();
            connect::trace(&prefix, framing, direction, bytes, meaning);
        }
    }
}

/// What to check when nothing answers at all.
fn checklist(settings: &Settings) -> &'static [&'static str] {
    match settings.line {
        Some(_) => &[
            "the device has power, and Modbus is enabled in its menu",
            "A and B are not swapped: makers disagree on the names, and trying the other way does no harm",
            "the signal grounds are joined, and a long line has 120 ohms at each end",
            "the adapter is the right kind (RS-485, not RS-232 or TTL), and its TX light blinks",
            "an adapter that does not switch direction by itself has --rs485",
        ],
        None => &[
            "the port number is the device's Modbus port, and Modbus is enabled on it",
            "the device accepts this computer's address, and no other client holds its only connection",
            "a gateway's baud rate and parity are those of the devices behind it",
            "behind a gateway, the devices have power and A and B are not swapped",
        ],
    }
}

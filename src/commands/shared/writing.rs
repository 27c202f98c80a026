//! What the commands that write say about it.

use std::io::IsTerminal;

use super::exit::{Exit, Failed};
use super::explain;
use crate::acquire::write::{Account, Outcome, WriteError, WritePlan};
use crate::client::Master;
use crate::config::Bus;
use crate::output::console;
use crate::text::{hex_words, some_of};

/// Sends a plan. A failure says what was and was not written.
pub fn send(bus: &Bus, master: &mut dyn Master, plan: &WritePlan) -> Result<(), Failed> {
    plan.send(master, confirm).map_err(|account| {
        let Account { error, failed: failed_part, written, not_sent } = *account;
        let mut failed = explain(bus, error);
        failed.message += &format!("\n  failed: {failed_part}");
        for (heading, list) in [("written", written), ("not sent", not_sent)] {
            if !list.is_empty() {
                failed.message += &format!("\n  {heading}: {}", some_of(list, 20));
            }
        }
        failed
    })
}

/// Only a person is told of each assignment.
fn confirm(assignment: &str, outcome: Outcome) {
    if std::io::stderr().is_terminal() {
        let done = match outcome {
            Outcome::Unchanged => "already so",
            Outcome::Sent => "sent",
            Outcome::Written => "written",
            Outcome::Verified => "written and verified",
        };
        console::note(format_args!("{assignment}: {done}"));
    }
}

pub fn explain(bus: &Bus, error: WriteError) -> Failed {
    match error {
        WriteError::Rejected(_) => Failed::new(Exit::Usage, error.to_string()),
        WriteError::Scale { .. } => Failed::new(Exit::Corrupt, error.to_string()),
        WriteError::Request { unit, request, error } => explain::failed(bus, unit, &request, &error),
        WriteError::Differs { unit, table, range, written, found } => Failed::new(
            Exit::Differs,
            format!(
                "{bus}, unit {unit}, {}: the write did not stick: {} (hex) was written, and {} read back\n  \
                 try: the device may limit the value, need unlocking first, or apply it later",
                table.describe(range),
                hex_words(&written),
                hex_words(&found),
            ),
        ),
    }
}

//! Reading a snapshot's points from the device.

use std::path::Path;
use std::sync::Arc;

use crate::acquire::snapshot::with_scale_registers;
use crate::acquire::{Reader, Record, Selection};
use crate::cli::Connection;
use crate::client::Client;
use crate::commands::exit::{Exit, Failed};
use crate::commands::explain;
use crate::commands::tally::Tally;
use crate::map::Map;
use crate::output::{Progress, console};
use crate::protocol::Unit;
use crate::stop;
use crate::text::shell_word;

/// A record for each selection, with its scale registers as points of their own. Failed reads are reported;
/// if no value at all was read, that is an error.
pub fn read(
    client: &mut Client,
    connection: &Connection,
    selections: &[Arc<Selection>],
    map: Option<&Map>,
) -> Result<Vec<Record>, Failed> {
    stop::catch_signals();
    let progress = Progress::start();
    let read_unit = |(index, selection): (usize, &Arc<Selection>)| {
        progress.update(index as u64, selections.len() as u64, &format!("reading unit {}", selection.unit));
        let points = with_scale_registers(&selection.points).into();
        let selection = Selection::new(selection.unit, points, selection.limits, map);
        Reader::new(connection.target.text.as_str().into(), Arc::new(selection)).read(client)
    };
    let records: Vec<_> = selections.iter().enumerate().map(read_unit).collect();
    if stop::requested() {
        return Err(Failed::new(Exit::Interrupted, "interrupted"));
    }
    let (mut tally, mut errors) = (Tally::default(), Vec::new());
    for unread in records.iter().map(unread) {
        tally.add(&unread);
        errors.extend(explain::record(connection, &unread));
    }
    if records.iter().flat_map(|record| &record.readings).all(|reading| reading.words.is_empty()) {
        return Err(Failed::new(tally.exit(), errors.join("\n")));
    }
    errors.iter().for_each(console::error);
    Ok(records)
}

/// The part of a record that did not come. Words that are no valid value did, and can be kept and compared.
pub fn unread(record: &Record) -> Record {
    let entries = record.entries().filter(|(_, reading)| reading.words.is_empty());
    let (points, readings): (Vec<_>, _) = entries.map(|(point, reading)| (point.clone(), reading.clone())).unzip();
    Record { points: points.into(), readings, target: record.target.clone(), ..*record }
}

/// `mbq COMMAND FILE TARGET` with the link's flags, ready to paste.
pub fn command(command: &str, file: &Path, connection: &Connection, units: &[Unit], operands: &[&str]) -> String {
    let command = format!("{command} {}", shell_word(&file.display().to_string()));
    let line = connection.command(&command, units[0], operands);
    let list: Vec<_> = units.iter().map(Unit::to_string).collect();
    line.replacen(&format!(" -u {}", units[0]), &format!(" -u {}", list.join(",")), 1)
}

pub fn units(records: &[Record]) -> Vec<Unit> {
    records.iter().map(|record| record.unit).collect()
}

//! `mbq restore`.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;

use super::changes::{self, Row};
use super::{file, live};
use crate::acquire::snapshot::{Restoration, State, compare, stored_points};
use crate::acquire::{Selection, WriteOptions};
use crate::cli::snapshot_args::Restore;
use crate::cli::{Catalogue, Connection, Target, Usage};
use crate::commands::connect;
use crate::commands::destination::{Destination, Planned};
use crate::commands::exit::{Exit, Failed};
use crate::output::console;
use crate::point::Point;
use crate::protocol::{Table, Unit};
use crate::stop;
use crate::text::{counted, some_of};

pub fn run(args: &Restore) -> Result<Exit> {
    let catalogue = file::load(&args.file, &args.link)?;
    let connection = catalogue.connection(&args.link, Target::one(&args.target.text)?)?;
    let saved = catalogue.selections(&[], &connection.units, connection.limits)?;
    if let Some(selection) = saved.iter().find(|selection| connection.settings.is_broadcast(selection.unit)) {
        let cause = format!("{} is the broadcast address, where nothing can be compared or verified", selection.unit);
        return Err(Usage::about("--unit", cause).into());
    }
    let named = named_points(&catalogue, &args.points)?;
    let wanted = |point: &Point| {
        let mut here = named.get(&(point.table, point.address)).into_iter().flatten();
        point.access.writable() && (named.is_empty() || here.any(|named| stands_for(named, point)))
    };
    let narrowed = |selection: &Arc<Selection>| {
        select(&catalogue, &connection, selection.unit, selection.points.iter().filter(|point| wanted(point)))
    };
    let writable: Vec<_> = saved.iter().map(narrowed).collect();
    if writable.iter().all(|selection| selection.points.is_empty()) {
        let which = if named.is_empty() { "no point is" } else { "none of those points is" };
        return Err(Usage::about(&args.file.display().to_string(), format!("{which} both saved and writable")).into());
    }

    let mut client = connect::client(&connection)?;
    let records = live::read(&mut client, &connection, &writable, catalogue.map.as_ref())?;
    let restoration = |(selection, record): (&Arc<Selection>, _)| {
        let (saved, present) =
            (State::of(selection.points.iter().cloned(), None), State::of(stored_points(record), None));
        (selection.unit, Restoration::plan(&saved, &present, wanted))
    };
    let restorations: Vec<_> = saved.iter().zip(&records).map(restoration).collect();
    let options = WriteOptions {
        function: args.function.or(catalogue.link_settings().write_function),
        max_count: connection.limits.max_count,
        ..WriteOptions::default()
    };
    let mut plan = Vec::new();
    for (unit, restoration) in &restorations {
        for (names, assignment) in &restoration.writes {
            plan.push(Planned::new(names, *unit, assignment.clone(), options)?);
        }
    }
    show(&restorations, args.output.is_json())?;

    let units = live::units(&records);
    let values = counted(restorations.iter().map(|(_, restoration)| restoration.changes.len()).sum::<usize>(), "value");
    let is_whole = restorations.iter().all(|(_, restoration)| restoration.skipped.is_empty());
    let exit = if is_whole { Exit::Success } else { Exit::Partial };
    if plan.is_empty() {
        console::note(if is_whole { "every writable value is already as saved" } else { "nothing was written" });
    } else if args.dry_run {
        console::next_step(&format!("write {values}"), &with_consent(args, &connection, &units));
        return Ok(exit);
    } else {
        if !args.yes {
            ask(args, &connection, &units, &values)?;
        }
        let exception_names = catalogue.map.as_ref().map(|map| map.exceptions.clone()).unwrap_or_default();
        let mut destination = Destination { connection: &connection, client, exception_names, options };
        destination.carry_out(&plan)?;
        verify(&mut destination, &catalogue, &restorations)?;
        console::note(format_args!("{values} written and verified"));
    }
    console::next_step("compare everything", &live::command("diff", &args.file, &connection, &units, &[]));
    Ok(exit)
}

/// What the words stand for, by where it begins.
fn named_points(catalogue: &Catalogue, words: &[String]) -> Result<HashMap<(Table, u16), Vec<Point>>, Usage> {
    let mut named = HashMap::<_, Vec<_>>::new();
    for point in if words.is_empty() { Vec::new() } else { catalogue.points(words)? } {
        named.entry((point.table, point.address)).or_default().push(point);
    }
    Ok(named)
}

/// Of the points that begin at its address, a name stands for its own, and an address for all.
fn stands_for(named: &Point, point: &Point) -> bool {
    match named.stored {
        Some(_) => (named.unit, named.range(), named.field()) == (point.unit, point.range(), point.field()),
        None => named.field().is_none_or(|bits| point.field() == Some(bits)),
    }
}

fn select<'a>(
    catalogue: &Catalogue,
    connection: &Connection,
    unit: Unit,
    points: impl Iterator<Item = &'a Point>,
) -> Arc<Selection> {
    Arc::new(Selection::new(unit, points.cloned().collect(), connection.limits, catalogue.map.as_ref()))
}

fn show(restorations: &[(Unit, Restoration)], as_json: bool) -> Result<()> {
    let mut rows = Vec::new();
    for (unit, restoration) in restorations {
        rows.extend(restoration.changes.iter().map(|change| Row {
            unit: (restorations.len() > 1).then_some(*unit),
            point: &change.point,
            before: change.after.as_ref(),
            after: change.before.as_ref(),
            error: None,
        }));
    }
    changes::print(&rows, ["now", "to write"], as_json)?;
    for (unit, restoration) in restorations {
        for group in restoration.skipped.chunk_by(|(_, one), (_, other)| one == other) {
            let names = some_of(group.iter().map(|(point, _)| &point.name), 6);
            console::error(format_args!("unit {unit}, not restoring {names}: {}", group[0].1));
        }
    }
    Ok(())
}

fn with_consent(args: &Restore, connection: &Connection, units: &[Unit]) -> String {
    let function = args.function.and_then(|function| clap::ValueEnum::to_possible_value(&function));
    let function = function.iter().flat_map(|function| ["--function", function.get_name()]);
    let operands: Vec<_> = args.points.iter().map(String::as_str).chain(function).chain(["--yes"]).collect();
    live::command("restore", &args.file, connection, units, &operands)
}

/// Only a person at a terminal can say yes here; a pipe cannot.
fn ask(args: &Restore, connection: &Connection, units: &[Unit], values: &str) -> Result<(), Failed> {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        let command = with_consent(args, connection, units);
        let message = format!("nothing was written, since there is no terminal to ask on\n  try: {command}");
        return Err(Failed::new(Exit::Usage, message));
    }
    console::tell(format_args!("Write {values} to {connection}, unit {}? [y/N]", some_of(units, 12)));
    // Signals only raise a flag, which a blocking read would never see.
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next()));
    loop {
        match answer.recv_timeout(Duration::from_millis(50)) {
            _ if stop::requested() => return Err(Failed::new(Exit::Interrupted, "interrupted; nothing was written")),
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Some(Ok(line))) if matches!(line.trim().to_lowercase().as_str(), "y" | "yes") => return Ok(()),
            _ => return Err(Failed::new(Exit::Usage, "nothing was written")),
        }
    }
}

/// Reads everything back after the last write, since one setting may reset another.
fn verify(
    destination: &mut Destination,
    catalogue: &Catalogue,
    restorations: &[(Unit, Restoration)],
) -> Result<(), Failed> {
    let connection = destination.connection;
    let written = |(unit, restoration): &(Unit, Restoration)| {
        select(catalogue, connection, *unit, restoration.changes.iter().map(|change| &change.point))
    };
    let selections: Vec<_> = restorations.iter().map(written).collect();
    let records = live::read(&mut destination.client, connection, &selections, catalogue.map.as_ref()).map_err(
        |mut failed| {
            failed.message +=
                "\n  every write was acknowledged, but none is verified; one may have changed the unit id or baud rate";
            failed
        },
    )?;
    let mut astray = Vec::new();
    for (selection, record) in selections.iter().zip(&records) {
        // Only the bits were written, so only they are compared.
        let bare = selection.points.iter().map(|point| Point { scale_register: None, ..point.clone() });
        let changes = compare(&State::of(bare, None), &State::of(stored_points(record), None));
        astray.extend(changes.into_iter().filter(|change| change.before.is_some()).map(|change| change.point.name));
    }
    if astray.is_empty() {
        return Ok(());
    }
    let message = format!(
        "{connection}: every write was acknowledged, but these do not read back as saved: {}\n  \
         try: the device may limit the value, need unlocking first, or apply it later",
        some_of(astray, 20)
    );
    Err(Failed::new(Exit::Differs, message))
}

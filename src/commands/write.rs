//! `mbq write`.

use std::time::SystemTime;

use anyhow::Result;

use super::destination::{Destination, Planned};
use super::{Exit, connect, setup};
use crate::acquire::{Reading, Record, WriteOptions};
use crate::cli::args::Write;
use crate::cli::{Connection, Target, TypedAssignment, Usage};
use crate::output::{Columns, Format, Printer, console, json};
use crate::protocol::{Hex, Unit};
use crate::stop;

pub fn run(args: &Write) -> Result<Exit> {
    let target = Target::one(&args.target.text)?;
    let catalogue = setup::catalogue(std::slice::from_ref(&target), &args.link, &args.map)?;
    let connection = catalogue.connection(&args.link, target)?;
    let options = WriteOptions {
        function: args.function.or(catalogue.link_settings().write_function),
        max_count: connection.limits.max_count,
        verify: args.verify,
        if_changed: args.if_changed,
        no_reply: args.no_reply,
    };
    let units = catalogue.assigned_units(&args.assignments, &connection.units)?;
    if let Some(unit) = units.iter().find(|unit| args.link.unit.is_none() && connection.settings.is_broadcast(**unit)) {
        let cause = format!(
            "the map's unit {unit} is the broadcast address on this link; give the device's id, or -u {unit} to write to all"
        );
        return Err(Usage(cause).into());
    }
    let mut typed = Vec::new();
    for text in &args.assignments {
        for &unit in &units {
            typed.extend(catalogue.assignment(text, unit, &connection.units)?.map(|assignment| (unit, assignment)));
        }
    }
    // With a list of units, each gets the whole sequence before the next.
    if connection.units.len() > 1 {
        typed.sort_by_key(|(unit, _)| units.iter().position(|other| other == unit));
    }
    typed
        .iter()
        .filter(|(unit, _)| *unit == units[0])
        .filter_map(|(_, one)| catalogue.caution(one))
        .for_each(console::note);
    let exception_names = catalogue.map.map(|map| map.exceptions).unwrap_or_default();
    let mut destination =
        Destination { connection: &connection, client: connect::client(&connection)?, exception_names, options };

    // Whatever can be checked without the device is checked before a scale register is read.
    for (unit, assignment) in typed.iter().filter(|(_, assignment)| !needs_scale(assignment)) {
        destination.plan(*unit, assignment)?;
    }
    check_scale_registers(&typed)?;
    for (unit, assignment) in typed.iter_mut().filter(|(_, assignment)| needs_scale(assignment)) {
        if args.dry_run || connection.settings.is_broadcast(*unit) {
            let cause = "its scale is in a register that must be read first, which a dry run or broadcast cannot do";
            return Err(Usage::about(&assignment.text, cause).into());
        }
        destination.read_scale(*unit, assignment)?;
    }
    let plan =
        typed.iter().map(|(unit, assignment)| destination.plan(*unit, assignment)).collect::<Result<Vec<_>, _>>()?;
    if args.dry_run {
        return print_frames(&connection, &plan, args.output.chosen() == Some(Format::Json));
    }
    stop::catch_signals();
    destination.carry_out(&plan)?;
    if let Some(format) = args.output.chosen() {
        print_values(&connection, &plan, format, args.output.detail)?;
    }
    Ok(Exit::Success)
}

/// Scale registers are read before the first write, so none may be written on the way.
fn check_scale_registers(typed: &[(Unit, TypedAssignment)]) -> Result<(), Usage> {
    for (index, (unit, later)) in typed.iter().enumerate() {
        for (table, address) in later.points.iter().filter_map(|point| Some((point.table, point.scale_register?))) {
            let mut written = typed[..index].iter().filter(|(other, _)| other == unit).flat_map(|(_, one)| &one.points);
            if written.any(|point| point.table == table && point.range().addresses().contains(&address)) {
                return Err(Usage::about(
                    &later.text,
                    "an earlier assignment changes its scale register; write that first, by itself",
                ));
            }
        }
    }
    Ok(())
}

fn needs_scale(assignment: &TypedAssignment) -> bool {
    assignment.points.iter().any(|point| point.scale_register.is_some())
}

/// The frames on stdout, a line each. A bit field's write depends on a reply, so only its read can be shown.
fn print_frames(connection: &Connection, plan: &[Planned], as_json: bool) -> Result<Exit> {
    let steps = plan.iter().flat_map(|planned| planned.steps.iter().map(move |step| (planned, step)));
    for ((planned, step), transaction) in steps.zip((1..=u16::MAX).cycle()) {
        let request = if step.needs_current() { step.read() } else { step.request(0) };
        let frame = Hex(&connection.settings.frame(planned.unit, &request, transaction)).to_string();
        if as_json {
            json::print(
                &serde_json::json!({ "unit": planned.unit.0, "function": request.function(), "frame": frame }),
            )?;
        } else {
            console::print_line(frame)?;
        }
        if step.needs_current() {
            let (text, mask, bits) = (&planned.text, step.mask, step.words[0]);
            console::note(format_args!(
                "{text}: after this read the register is written back, with bits 0x{mask:04X} set to 0x{bits:04X}"
            ));
        }
    }
    Ok(Exit::Success)
}

/// A record for each unit, with the last value that was written to each point.
fn print_values(connection: &Connection, plan: &[Planned], format: Format, detail: bool) -> Result<()> {
    let record = |plan: &[Planned]| {
        let mut seen = std::collections::HashSet::new();
        let values = plan.iter().flat_map(|planned| &planned.assignment.values);
        let mut last: Vec<_> = values.rev().filter(|(point, _)| seen.insert(&point.name)).collect();
        last.reverse();
        Record {
            time: SystemTime::now(),
            target: connection.target.text.as_str().into(),
            unit: plan[0].unit,
            points: last.iter().map(|(point, _)| point.clone()).collect(),
            readings: last.iter().map(|(point, encoded)| Reading::of(point, encoded.words.clone(), None)).collect(),
        }
    };
    let records: Vec<_> = plan.chunk_by(|a, b| a.unit == b.unit).map(record).collect();
    let columns = Columns::new(std::iter::empty(), records.iter().map(|record| (record.unit, &*record.points)));
    let printer = Printer { format, detail, columns };
    let mut text = printer.opening();
    printer.batch(&mut text, &records);
    Ok(console::print(&text)?)
}

//! `mbq write`.

use std::time::SystemTime;

use anyhow::Result;

use super::shared::{Exit, connect, setup, writing};
use crate::acquire::write::{self, WriteOptions, WritePlan};
use crate::acquire::{Reading, Record};
use crate::cli::args::Write;
use crate::client::Master;
use crate::config::Bus;
use crate::output::{Format, Printer, console, json};
use crate::protocol::Hex;
use crate::stop::Stop;

pub fn run(args: &Write, stop: &Stop) -> Result<Exit> {
    let (target, config) =
        setup::target_and_config(&args.target.text, &args.link.with_function(args.function), &args.map)?;
    let (assignments, units) = config.assignments(&args.assignments)?;
    let bus = config.bus_with_units(target, &units)?;
    let of_first_unit = assignments.iter().filter(|assignment| assignment.device.unit == units[0]);
    of_first_unit.filter_map(|assignment| config.catalogue.caution(assignment)).for_each(console::note);

    let options = WriteOptions {
        verify: args.verify,
        if_changed: args.if_changed,
        no_reply: args.no_reply,
        may_broadcast: config.options.unit.is_some(),
    };
    let mut client = connect::client(&bus, stop)?;
    let master = (!args.dry_run).then_some(&mut client as &mut dyn Master);
    let plan =
        WritePlan::new(&bus.settings, assignments, options, master).map_err(|error| writing::explain(&bus, error))?;
    if args.dry_run {
        return print_frames(&bus, &plan, args.output.chosen() == Some(Format::Json));
    }
    stop.catch_signals();
    writing::send(&bus, &mut client, &plan)?;
    if let Some(format) = args.output.chosen() {
        print_values(&bus, &plan, format, args.output.detail)?;
    }
    Ok(Exit::Success)
}

/// The frames on stdout, a line each. A bit field's write depends on a reply, so only its read can be shown.
fn print_frames(bus: &Bus, plan: &WritePlan, as_json: bool) -> Result<Exit> {
    let steps = plan.writes().iter().flat_map(|write| write.steps.iter().map(move |step| (write, step)));
    for ((write, step), transaction) in steps.zip((1..=u16::MAX).cycle()) {
        let request = if step.needs_current() { step.read() } else { step.request(0) };
        let frame = Hex(&bus.settings.with(write.device).frame(&request, transaction)).to_string();
        if as_json {
            json::print(
                &serde_json::json!({ "unit": write.device.unit.0, "function": request.function(), "frame": frame }),
            )?;
        } else {
            console::print_line(frame)?;
        }
        if step.needs_current() {
            let (text, mask, bits) = (&write.text, step.mask, step.words[0]);
            console::note(format_args!(
                "{text}: after this read the register is written back, with bits 0x{mask:04X} set to 0x{bits:04X}"
            ));
        }
    }
    Ok(Exit::Success)
}

/// A record for each unit, with the last value that was written to each point.
fn print_values(bus: &Bus, plan: &WritePlan, format: Format, detail: bool) -> Result<()> {
    let record = |writes: &[write::Write]| {
        let mut seen = std::collections::HashSet::new();
        let values = writes.iter().flat_map(|write| &write.values);
        let mut last: Vec<_> = values.rev().filter(|(point, _)| seen.insert(&point.name)).collect();
        last.reverse();
        Record {
            time: SystemTime::now(),
            target: bus.target.text.as_str().into(),
            unit: writes[0].device.unit,
            points: last.iter().map(|(point, _)| point.clone()).collect(),
            readings: last.iter().map(|(point, encoded)| Reading::of(point, encoded.words.clone(), None)).collect(),
        }
    };
    let records: Vec<_> = plan.writes().chunk_by(|a, b| a.device.unit == b.device.unit).map(record).collect();
    let printer = Printer::new(format, detail, [], records.iter().map(|record| (record.unit, &*record.points)));
    let mut text = printer.opening()?;
    printer.batch(&mut text, &records);
    Ok(console::print(&text)?)
}

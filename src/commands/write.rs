//! `mbq write`.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::time::SystemTime;

use anyhow::Result;

use super::exit::{Exit, Failed};
use super::{connect, explain, setup};
use crate::acquire::{Assignment, Outcome, Reading, Record, Step, WriteError, WriteOptions, Writer};
use crate::cli::args::Write;
use crate::cli::{Connection, Target, TypedAssignment, Usage};
use crate::client::Client;
use crate::output::text::{hex_words, some_of};
use crate::output::{Columns, Format, Printer, console};
use crate::protocol::{AddressRange, Hex, Request, Unit, reply};
use crate::stop;

/// An assignment that is ready to be sent to a unit.
pub struct Planned {
    /// What the user knows it as.
    text: String,
    unit: Unit,
    assignment: Assignment,
    steps: Vec<Step>,
}

impl Planned {
    pub fn new(text: &str, unit: Unit, assignment: Assignment, options: WriteOptions) -> Result<Self, Usage> {
        let steps = assignment.steps(options).map_err(|error| Usage::about(text, error))?;
        Ok(Self { text: text.into(), unit, assignment, steps })
    }
}

/// A target to write to.
pub struct Destination<'a> {
    pub connection: &'a Connection,
    pub client: Client,
    pub exception_names: BTreeMap<u8, String>,
    pub options: WriteOptions,
}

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
    let exception_names = catalogue.map.map(|map| map.exceptions).unwrap_or_default();
    let mut destination =
        Destination { connection: &connection, client: connect::client(&connection)?, exception_names, options };

    // Whatever can be checked without the device is checked before a scale register is read.
    for (unit, assignment) in typed.iter().filter(|(_, assignment)| !needs_scale(assignment)) {
        destination.plan(*unit, assignment)?;
    }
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
        return print_frames(&connection, &plan);
    }
    stop::catch_signals();
    destination.carry_out(&plan)?;
    if let Some(format) = args.output.chosen() {
        print_values(&connection, &plan, format, args.output.detail)?;
    }
    Ok(Exit::Success)
}

fn needs_scale(assignment: &TypedAssignment) -> bool {
    assignment.points.iter().any(|point| point.scale_register.is_some())
}

impl Destination<'_> {
    fn plan(&self, unit: Unit, typed: &TypedAssignment) -> Result<Planned, Usage> {
        let planned = Planned::new(&typed.text, unit, typed.encode()?, self.options)?;
        let reads = self.options.verify || self.options.if_changed || planned.steps.iter().any(Step::needs_current);
        if reads && self.connection.settings.is_broadcast(unit) {
            let cause = "a broadcast cannot read, which --verify, --if-changed and bit fields need; --function mask writes bits without";
            return Err(Usage::about(&typed.text, cause));
        }
        Ok(planned)
    }

    /// Folds what the scale register holds now into the point's scale.
    fn read_scale(&mut self, unit: Unit, assignment: &mut TypedAssignment) -> Result<(), Failed> {
        for point in &mut assignment.points {
            let Some(address) = point.scale_register else { continue };
            let request = Request::read(point.table, AddressRange::single(address));
            let reply = self.client.transact(unit, &request);
            let pdu = reply.map_err(|error| self.explain(unit, WriteError::Request { request, error }))?;
            let unusable =
                |cause: String| Failed::new(Exit::Corrupt, format!("{}: {cause}; nothing was written", point.name));
            let scale = point.scale_with(reply::values(point.table, 1, &pdu).first().copied());
            point.scale = scale
                .map_err(|error| unusable(error.to_string()))?
                .ok_or_else(|| unusable("the device gives it no scale".into()))?;
            point.scale_register = None;
        }
        Ok(())
    }

    /// Writes in order, and stops at the first failure with an account of what was and was not written.
    pub fn carry_out(&mut self, plan: &[Planned]) -> Result<(), Failed> {
        let several_units = plan.iter().any(|planned| planned.unit != plan[0].unit);
        let label = |planned: &Planned, step: Option<&Step>| {
            let unit = if several_units { format!("unit {} ", planned.unit) } else { String::new() };
            unit + &step.map_or_else(|| abridged(&planned.text), |step| step.table.describe(step.range))
        };
        let mut written = Vec::new();
        for (index, planned) in plan.iter().enumerate() {
            let mut parts = Vec::new();
            for (position, step) in planned.steps.iter().enumerate() {
                let mut writer = Writer { client: &mut self.client, unit: planned.unit, options: self.options };
                let outcome = writer.write(step, |part, outcome| {
                    parts.extend((outcome == Outcome::Written).then(|| label(planned, Some(part))));
                });
                if let Err(error) = outcome {
                    let mut failed = self.explain(planned.unit, error);
                    let rest = planned.steps[position + 1..].iter().map(|step| label(planned, Some(step)));
                    let unsent: Vec<_> = rest.chain(plan[index + 1..].iter().map(|later| label(later, None))).collect();
                    written.append(&mut parts);
                    failed.message +=
                        &format!("\n  failed: {}", label(planned, (planned.steps.len() > 1).then_some(step)));
                    for (heading, list) in
                        [("written", written), ("not sent", unsent)].iter().filter(|(_, list)| !list.is_empty())
                    {
                        failed.message += &format!("\n  {heading}: {}", some_of(list, 20));
                    }
                    return Err(failed);
                }
            }
            if std::io::stderr().is_terminal() {
                let done = if parts.is_empty() {
                    "already so"
                } else if self.options.verify {
                    "written and verified"
                } else {
                    "written"
                };
                let unacknowledged = self.options.no_reply || self.connection.settings.is_broadcast(planned.unit);
                console::note(format_args!(
                    "{}: {}",
                    label(planned, None),
                    if unacknowledged && !parts.is_empty() { "sent" } else { done }
                ));
            }
            written.extend((!parts.is_empty()).then(|| label(planned, None)));
        }
        Ok(())
    }

    fn explain(&self, unit: Unit, error: WriteError) -> Failed {
        match error {
            WriteError::Request { request, error } => {
                let name = error.cause.exception().and_then(|exception| self.exception_names.get(&exception.0));
                explain::failed(self.connection, unit, &request, &error, name.map(String::as_str))
            }
            WriteError::Differs { step, found } => Failed::new(
                Exit::Differs,
                format!(
                    "{}, unit {unit}, {}: the write did not stick: {} (hex) was written, and {} read back\n  \
                     try: the device may limit the value, need unlocking first, or apply it later",
                    self.connection,
                    step.table.describe(step.range),
                    hex_words(&step.words),
                    hex_words(&found.iter().map(|word| word & step.mask).collect::<Vec<_>>()),
                ),
            ),
        }
    }
}

fn abridged(text: &str) -> String {
    const LONGEST: usize = 60;
    if text.len() <= LONGEST { text.into() } else { format!("{}...", &text[..text.floor_char_boundary(LONGEST)]) }
}

/// The frames on stdout, a line each. A bit field's write depends on a reply, so only its read can be shown.
fn print_frames(connection: &Connection, plan: &[Planned]) -> Result<Exit> {
    let steps = plan.iter().flat_map(|planned| planned.steps.iter().map(move |step| (planned, step)));
    for ((planned, step), transaction) in steps.zip((1..=u16::MAX).cycle()) {
        let request = if step.needs_current() { step.read() } else { step.request(0) };
        console::print_line(Hex(&connection.settings.frame(planned.unit, &request, transaction)))?;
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

//! Sending assignments to a target, with an account of what was and was not written.

use std::collections::BTreeMap;
use std::io::IsTerminal;

use super::exit::{Exit, Failed};
use super::explain;
use crate::acquire::{Assignment, Outcome, Step, WriteError, WriteOptions, Writer};
use crate::cli::{Connection, TypedAssignment, Usage};
use crate::client::Client;
use crate::output::console;
use crate::protocol::{AddressRange, Request, Unit, reply};
use crate::text::{hex_words, some_of};

/// An assignment that is ready to be sent to a unit.
pub struct Planned {
    /// What the user knows it as.
    pub text: String,
    pub unit: Unit,
    pub assignment: Assignment,
    pub steps: Vec<Step>,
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

impl Destination<'_> {
    pub fn plan(&self, unit: Unit, typed: &TypedAssignment) -> Result<Planned, Usage> {
        let planned = Planned::new(&typed.text, unit, typed.encode()?, self.options)?;
        let reads = self.options.verify || self.options.if_changed || planned.steps.iter().any(Step::needs_current);
        if reads && self.connection.settings.is_broadcast(unit) {
            let cause = "a broadcast cannot read, which --verify, --if-changed and bit fields need; --function mask writes bits without";
            return Err(Usage::about(&typed.text, cause));
        }
        if reads && typed.points.iter().any(|point| !point.access.readable()) {
            let cause =
                "it is write-only, but --verify, --if-changed and bit fields read; --function mask writes bits without";
            return Err(Usage::about(&typed.text, cause));
        }
        Ok(planned)
    }

    /// Folds what the scale register holds now into the point's scale.
    pub fn read_scale(&mut self, unit: Unit, assignment: &mut TypedAssignment) -> Result<(), Failed> {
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

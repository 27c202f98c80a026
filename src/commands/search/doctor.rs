//! `mbq doctor`.

use anyhow::Result;
use serde_json::json;

use super::read_command::ReadCommand;
use super::{checklist, findings, halted, site};
use crate::acquire::Record;
use crate::cli::search_args::Doctor as Args;
use crate::cli::{Catalogue, Connection, LinkArgs, Target, Usage};
use crate::commands::{Exit, setup};
use crate::commission::devices::doctor::{Case, Diagnosis, Finding, Remedy};
use crate::commission::devices::{Halt, Mode, SerialChoices};
use crate::link::Endpoint;
use crate::output::{Progress, StdoutError, console, json};
use crate::stop;
use crate::text::{escape, shell_word, some_of};

pub fn run(args: &Args) -> Result<Exit> {
    let target = Target::one(&args.target.text)?;
    let catalogue = setup::catalogue(std::slice::from_ref(&target), &args.link, &args.map)?;
    let connection = catalogue.connection(&args.link, target)?;
    let mapped = catalogue.points(&[]).ok().and_then(|points| points.into_iter().next()).map(|point| point.name);
    let takes_any_place = args.point.is_none() && mapped.is_none();
    let word = args.point.clone().or(mapped).unwrap_or_else(|| "h:0".into());
    // The unit is the doctor's to vary, so it must not choose among the map's points.
    let any_unit = LinkArgs { unit: None, ..args.link.clone() };
    let catalogue = Catalogue::new(catalogue.map, &args.map.values, &any_unit);
    let read_command = ReadCommand::new(&connection, &args.map, catalogue, word)?;
    let own_unit = read_command.first_point().unit.filter(|_| args.link.unit.is_none());
    let asked = Remedy {
        settings: connection.settings.clone(),
        unit: own_unit.unwrap_or(connection.single_unit()?),
        max_count: connection.limits.max_count,
        place: None,
    };
    read_command.select(&asked)?;
    let case = Case {
        asked,
        modes: modes(&connection),
        is_reference: read_command.is_reference(),
        takes_any_place,
        listens: !args.manners.no_listen,
        select: &|remedy| read_command.select(remedy).ok(),
    };

    let mut report = Report { is_json: args.output.is_json(), is_healthy: true, printed: Ok(()) };
    let progress = Progress::start();
    let outcome = case.examine(&site(&connection, &progress)?, &mut |finding| {
        let (kind, text) = findings::describe(finding, read_command.first_point());
        report.is_healthy &= matches!(finding, Finding::Tolerated(_));
        report.add(kind, &text, None);
    });
    drop(progress);
    let exit = match outcome {
        Ok(Some(diagnosis)) => conclude(&mut report, &read_command, &diagnosis),
        Ok(None) => return Err(Usage::new("the point stands for nothing that can be read").into()),
        Err(Halt::Stopped) => Exit::Interrupted,
        Err(halt) => {
            let kind = if matches!(halt, Halt::Traffic(_)) { "master" } else { "link" };
            let failed = halted(&connection, halt);
            report.add(kind, &failed.message.replace("\n  try: ", "; "), None);
            report.printed?;
            return Err(failed.into());
        }
    };
    report.printed?;
    Ok(exit)
}

/// Whatever was typed may be the mistake, so even a framing that was spelt out is doubted.
fn modes(connection: &Connection) -> Vec<(Mode, f64)> {
    match connection.target.endpoint {
        Endpoint::Serial(_) => SerialChoices::default().modes(),
        Endpoint::Tcp(_) | Endpoint::Udp(_) => Mode::of_a_host(),
        _ => Vec::new(),
    }
}

fn conclude(report: &mut Report, read_command: &ReadCommand, diagnosis: &Diagnosis) -> Exit {
    let Diagnosis { remedy, outcome, is_located } = diagnosis;
    let connection = read_command.connection(remedy);
    match outcome {
        Ok(record) => {
            if read_command.loses_meaning(remedy) {
                report.add("map", "the command lacks the map's offset or scale register; correct the map itself", None);
            }
            let verdict = if report.is_healthy { "the read works as asked" } else { "with that, the read works" };
            report.add("works", &format!("{verdict}: {}", values(record)), Some(&read_command.command(remedy)));
            Exit::Success
        }
        Err(failure) => {
            if !is_located {
                let items = checklist(&connection.settings).iter();
                items.for_each(|item| report.add("check", &format!("check that {item}"), None));
                let target = shell_word(&connection.target.text);
                console::next_step("to try every unit at every setting", &format!("mbq scan {target}"));
            } else if failure.cause().is_some() {
                console::next_step("to find its registers", &connection.command("discover", remedy.unit, &[]));
            } else {
                let point = read_command.first_point().place();
                console::next_step("to see every reading", &connection.command("inspect", remedy.unit, &[&point]));
            }
            failure.kind().into()
        }
    }
}

fn values(record: &Record) -> String {
    let values = record.entries().filter_map(|(point, reading)| Some((&point.name, reading.value.as_ref().ok()?)));
    some_of(values.map(|(name, value)| format!("{name} = {value}")), 4)
}

/// Prints findings as they come.
struct Report {
    is_json: bool,
    /// Nothing has had to be changed.
    is_healthy: bool,
    printed: Result<(), StdoutError>,
}

impl Report {
    fn add(&mut self, kind: &str, finding: &str, command: Option<&str>) {
        if self.printed.is_err() {
            return;
        }
        self.printed = if self.is_json {
            json::print(&json!({ "kind": kind, "finding": finding, "try": command }))
        } else {
            let command = command.map(|command| format!("\n{}\n", escape(command))).unwrap_or_default();
            console::print(&format!("- {}\n{command}", escape(finding)))
        };
        if self.printed.is_err() {
            stop::request();
        }
    }
}

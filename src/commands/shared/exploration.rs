//! The search for readable addresses with which `discover` and `find` both begin.

use anyhow::Result;

use super::exit::{Exit, Failed};
use super::explain;
use crate::client::{self, Cause, DeviceSettings};
use crate::commission::registers::{Block, Event, Explorer, Halt, padding};
use crate::config::Bus;
use crate::output::{Progress, StdoutError, console};
use crate::protocol::{AddressRange, Span, Unit};
use crate::stop::Stop;
use crate::text::{counted, some_of};

/// Explores under a progress bar, and passes each block on as it is found. Gives what cut the search short.
pub fn explore(
    explorer: &mut Explorer,
    step: Option<u16>,
    stop: &Stop,
    mut found: impl FnMut(&Block) -> Result<(), StdoutError>,
) -> Result<Option<Halt>> {
    stop.catch_signals();
    let progress = Progress::start();
    let mut printed = Ok(());
    let outcome = explorer.explore(step, &mut |event| match event {
        Event::Progress { done, total, at } => progress.update(done as u64, total as u64, &format!("trying {at}")),
        Event::Found(block) if printed.is_ok() => printed = found(block).inspect_err(|_| stop.request()),
        Event::Found(_) => {}
    });
    printed?;
    Ok(outcome.err())
}

pub fn failure(bus: &Bus, unit: Unit, halt: Halt) -> Failed {
    explain::failed(
        bus,
        unit,
        &halt.request,
        &client::Error { cause: halt.cause, unacknowledged: false },
        explain::Purpose::Asked,
    )
}

/// A `read` of some points within `wanted`, which names the other addresses of `read` too, so that it is one request.
pub fn read_command(bus: &Bus, device: &DeviceSettings, points: &[String], wanted: AddressRange, read: Span) -> String {
    let [before, after] = padding(read, wanted).map(|span| span.map(|span| span.to_string()));
    let operands: Vec<_> = before.iter().chain(points).chain(&after).map(String::as_str).collect();
    bus.command("read", device, &operands)
}

/// The error for a search that could not be finished.
pub fn cut_short(explorer: &Explorer, bus: &Bus, unit: Unit, step: Option<u16>, halt: Halt) -> Failed {
    let is_absent = halt.cause.is_absence();
    let is_out_of_step = matches!(halt.cause, Cause::OutOfStep(_));
    let mut failed = failure(bus, unit, halt);
    if failed.exit == Exit::Interrupted {
        failed.message = "interrupted; the search is incomplete".into();
    } else if is_out_of_step {
        failed.message += "\n  the search ended there, and what it has found may be wrong";
    } else if explorer.blocks().next().is_some() {
        failed.message += "\n  the search ended there, and is incomplete";
        failed.exit = if failed.is_final() { failed.exit } else { Exit::Partial };
    } else if is_absent {
        failed.message += "\n  try: if the device ignores bad addresses, name a RANGE that begins at one that it has";
        if step != Some(1) {
            failed.message += ", or try every address with --step 1";
        }
        failed.exit = Exit::Timeout;
    }
    failed
}

/// Says what was found in all, what the unit is like, and what may have been missed.
pub fn summarise(explorer: &Explorer) {
    let fineness = match explorer.step() {
        Some(1) => "every address was tried".into(),
        step => format!(
            "a short range may be missed, since the search tried only {}the usual addresses and those near each \
             range; --step {} looks closer",
            step.map(|step| format!("the multiples of {step}, ")).unwrap_or_default(),
            step.map_or(1000, |step| (step / 10).max(1)),
        ),
    };
    console::note(format_args!(
        "found {} with {}\n  {fineness}",
        counted(explorer.blocks().count(), "readable range"),
        counted(explorer.requests(), "request"),
    ));
    if !explorer.lacking().is_empty() {
        console::note(format_args!("tables that the device does not offer: {}", some_of(explorer.lacking(), 4)));
    }
    if explorer.refuses_halves() {
        console::note("the device gives some registers only together, so a read must cover whole values");
    }
    if explorer.needs_start() {
        console::note("the device gives some blocks only to a read that begins at their first address");
    }
    if let Some(count) = explorer.max_count() {
        console::note(format_args!("the device refused a long read; --max-count {count} works"));
    }
}

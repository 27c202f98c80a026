//! The search for readable addresses with which `discover` and `find` both begin.

use anyhow::Result;

use super::exit::{Exit, Failed};
use super::explain;
use crate::client;
use crate::commission::registers::{Block, Event, Explorer, Halt};
use crate::config::Bus;
use crate::output::{Progress, StdoutError, console};
use crate::protocol::Unit;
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
    explain::failed(bus, unit, &halt.request, &client::Error { cause: halt.cause, unacknowledged: false })
}

/// The error for a search that could not be finished.
pub fn cut_short(explorer: &Explorer, bus: &Bus, unit: Unit, halt: Halt) -> Failed {
    let is_absent = halt.cause.is_absence();
    let mut failed = failure(bus, unit, halt);
    if failed.exit == Exit::Interrupted {
        failed.message = "interrupted; the search is incomplete".into();
    } else if explorer.blocks().next().is_some() {
        failed.message += "\n  the search ended there, and is incomplete";
        failed.exit = if failed.is_final() { failed.exit } else { Exit::Partial };
    } else if is_absent {
        failed.message +=
            "\n  try: if the device ignores bad addresses, name a RANGE that it has, or search on with --step";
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
        console::note("the device refuses part of a value; name the type, as in :f32 or :u32");
    }
    if let Some(count) = explorer.max_count() {
        console::note(format_args!("the device refused a long read; --max-count {count} works"));
    }
}

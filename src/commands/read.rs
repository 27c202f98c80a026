//! `mbq read`.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};

use super::setup::Reading;
use super::tally::Tally;
use super::{Exit, explain};
use crate::acquire::{Poller, Record};
use crate::cli::args::Read;
use crate::output::{Printer, console};
use crate::stop;

pub fn run(args: &Read) -> Result<Exit> {
    let reading = Reading::of_several(args)?;
    let mut report = Report::new(&reading, reading.printer(&args.output))?;
    let mut pollers = reading.pollers()?;
    if let [poller] = &mut pollers[..] {
        let mut outcome = Ok(());
        poller.cycle(Duration::ZERO, |record, _| {
            if outcome.is_ok() {
                outcome = report.take(0, record);
            }
        });
        outcome?;
    } else {
        read_side_by_side(pollers, &mut report)?;
    }
    report.finish()
}

fn read_side_by_side(pollers: Vec<Poller>, report: &mut Report) -> Result<()> {
    let (sender, records) = mpsc::sync_channel(0);
    thread::scope(|scope| {
        for (index, mut poller) in pollers.into_iter().enumerate() {
            let sender = sender.clone();
            let read = move || poller.cycle(Duration::ZERO, |record, _| drop(sender.send((index, record))));
            thread::Builder::new().spawn_scoped(scope, read).context("cannot start a thread for each target")?;
        }
        drop(sender);
        records.into_iter().try_for_each(|(index, record)| report.take(index, record))
    })
}

/// Prints records as they come where they name their source, and else all at the end, in the order asked.
pub struct Report<'a> {
    reading: &'a Reading,
    printer: Printer,
    held: Vec<(usize, Record)>,
    errors: Vec<String>,
    tally: Tally,
}

impl<'a> Report<'a> {
    pub fn new(reading: &'a Reading, printer: Printer) -> Result<Self> {
        console::print(&printer.opening())?;
        Ok(Self { reading, printer, held: Vec::new(), errors: Vec::new(), tally: Tally::default() })
    }

    /// Takes a record of the target with this index.
    pub fn take(&mut self, index: usize, record: Record) -> Result<()> {
        self.tally.add(&record);
        self.errors.extend(explain::record(&self.reading.connections[index], &record));
        if self.printer.streams() {
            let mut text = String::new();
            self.printer.record(&mut text, &record);
            console::print(&text).inspect_err(|_| stop::request())?;
        } else {
            self.held.push((index, record));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Exit> {
        self.held.sort_by_key(|(index, _)| *index);
        let mut text = String::new();
        self.printer.batch(&mut text, &self.held.into_iter().map(|(_, record)| record).collect::<Vec<_>>());
        console::print(&text)?;
        self.errors.iter().for_each(console::error);
        Ok(if stop::requested() { Exit::Interrupted } else { self.tally.exit() })
    }
}

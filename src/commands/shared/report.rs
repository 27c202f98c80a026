//! Printing the records of a command that reads once.

use anyhow::Result;

use super::exit::Exit;
use super::explain;
use super::tally::Tally;
use crate::acquire::Record;
use crate::cli::FormatArgs;
use crate::config::Bus;
use crate::output::{Columns, Format, Printer, console};
use crate::stop::Stop;

/// A printer for the records of these buses.
pub fn printer(buses: &[Bus], output: &FormatArgs) -> Printer {
    let format = output.chosen().unwrap_or(Format::Table);
    let targets = buses.iter().map(|bus| bus.target.text.as_str());
    // Every bus has the same devices.
    let units = buses.iter().take(1).flat_map(|bus| &bus.devices).map(|device| (device.unit(), &*device.points));
    let has_columns = matches!(format, Format::Table | Format::Csv);
    let columns = if has_columns { Columns::new(targets, units) } else { Columns::default() };
    Printer { format, detail: output.detail, columns }
}

/// Prints records as they come where they name their source, and else all at the end, in the order asked.
pub struct Report<'a> {
    buses: &'a [Bus],
    stop: &'a Stop,
    printer: Printer,
    held: Vec<(usize, Record)>,
    errors: Vec<String>,
    tally: Tally,
}

impl<'a> Report<'a> {
    pub fn new(buses: &'a [Bus], output: &FormatArgs, stop: &'a Stop) -> Result<Self> {
        let printer = printer(buses, output);
        console::print(&printer.opening())?;
        Ok(Self { buses, stop, printer, held: Vec::new(), errors: Vec::new(), tally: Tally::default() })
    }

    /// Takes a record of the bus with this index.
    pub fn take(&mut self, index: usize, record: Record) -> Result<()> {
        self.tally.add(&record);
        self.errors.extend(explain::record(&self.buses[index], &record));
        if self.printer.streams() {
            let mut text = String::new();
            self.printer.record(&mut text, &record);
            console::print(&text).inspect_err(|_| self.stop.request())?;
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
        Ok(if self.stop.is_requested() { Exit::Interrupted } else { self.tally.exit() })
    }
}

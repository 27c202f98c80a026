//! Turns records into the text of the chosen format.

use super::columns::Columns;
use super::log_header::{self, OtherColumns};
use super::names::Spelling;
use super::{Format, csv, influx, json, prometheus, table};
use crate::acquire::Record;
use crate::point::{Point, Value};
use crate::protocol::Unit;
use crate::text::{escape, push};

pub struct Printer {
    pub format: Format,
    detail: bool,
    columns: Columns,
}

impl Printer {
    /// A printer for the records of these targets, each of which has these units with their points.
    pub fn new<'a>(
        format: Format,
        detail: bool,
        targets: impl IntoIterator<Item = &'a str>,
        units: impl Iterator<Item = (Unit, &'a [Point])>,
    ) -> Self {
        let spelling = match format {
            Format::Json | Format::Values => None,
            Format::Csv => Some(Spelling { reserved: &csv::FIRST_COLUMNS, spell: csv::spelling }),
            Format::Influx => Some(Spelling { reserved: &influx::RESERVED, spell: influx::spelling }),
            Format::Table | Format::Prometheus => Some(Spelling { reserved: &[], spell: |name| escape(name).into() }),
        };
        let columns = spelling.map(|spelling| Columns::new(spelling, targets.into_iter(), units)).unwrap_or_default();
        Self { format, detail, columns }
    }

    /// Whether records can be printed as they come, in any order, and still be told apart.
    pub fn streams(&self) -> bool {
        matches!(self.format, Format::Json | Format::Csv | Format::Influx)
    }

    /// What goes before the records of a read.
    pub fn opening(&self) -> Result<String, OtherColumns> {
        if self.format == Format::Table { Ok(String::new()) } else { self.stream_opening() }
    }

    /// What goes before the first record of a stream: a header, unless stdout is a file that has one.
    pub fn stream_opening(&self) -> Result<String, OtherColumns> {
        let header = self.header();
        Ok(if !header.is_empty() && log_header::is_needed(self.format, &header)? { header } else { String::new() })
    }

    pub(super) fn header(&self) -> String {
        let mut out = String::new();
        match self.format {
            Format::Csv => csv::header(&mut out, &self.columns),
            Format::Table => table::row_header(&mut out, &self.columns),
            _ => {}
        }
        out
    }

    /// One record of a stream.
    pub fn record(&self, out: &mut String, record: &Record) {
        match self.format {
            Format::Table => table::row(out, record, &self.columns),
            Format::Json => json::record(out, record, self.detail),
            Format::Csv => csv::record(out, record, &self.columns),
            Format::Values => values(out, record),
            Format::Influx => influx::record(out, record, &self.columns.printed),
            Format::Prometheus => prometheus::records(out, std::slice::from_ref(record), &self.columns.printed),
        }
    }

    /// All the records of a read, without a header. A table of nothing but failures is left out,
    /// since the error says it all.
    pub fn batch(&self, out: &mut String, records: &[Record]) {
        match self.format {
            Format::Table if records.iter().flat_map(|record| &record.readings).all(|r| r.value.is_err()) => {}
            Format::Table => table::values(out, records),
            Format::Prometheus => prometheus::records(out, records, &self.columns.printed),
            _ => records.iter().for_each(|record| self.record(out, record)),
        }
    }
}

fn values(out: &mut String, record: &Record) {
    for (index, reading) in record.readings.iter().enumerate() {
        if index > 0 {
            out.push('\t');
        }
        match reading.definite() {
            Some(Value::Text(text)) => out.push_str(&escape(text)),
            Some(number) => push(out, number),
            None => {}
        }
    }
    out.push('\n');
}

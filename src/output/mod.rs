//! Records in, a format out. Data goes to stdout and all else to stderr; text from a device or a
//! file is escaped on every way out.

pub mod console;
mod csv;
mod grid;
mod influx;
pub mod json;
pub mod live;
mod log_file;
mod on_change;
mod printer;
mod progress;
mod prometheus;
mod properties;
mod sink;
mod table;
#[cfg(test)]
mod tests;

pub use console::StdoutError;
pub use grid::{Grid, StreamedTable};
pub use on_change::Changes;
pub use printer::{Columns, Printer};
pub use progress::Progress;
pub use properties::Properties;
pub use sink::Sink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    Table,
    /// A JSON object on a line for each record
    Json,
    /// A header, then a row for each record
    Csv,
    /// Only the values, tab-separated, a line for each record
    Values,
    /// InfluxDB line protocol
    Influx,
    /// Prometheus text format; for `read`
    Prometheus,
}

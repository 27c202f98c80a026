//! The output of `sniff` and `decode`.

mod capture;
mod json;
mod report;
mod table;

use std::time::SystemTime;

pub use capture::Capture;
pub use report::TrafficReport;

use crate::commission::traffic::{Event, Named};

/// An event, with what a map adds to it.
struct Annotated<'a> {
    event: &'a Event,
    /// On a live line.
    time: Option<SystemTime>,
    named: Vec<Named<'a>>,
    exception_name: Option<&'a str>,
}

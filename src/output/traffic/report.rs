//! Printing events as they come, and summing them up.

use std::time::SystemTime;

use super::Annotated;
use super::json::record;
use super::table::{kind, meaning};
use crate::commission::traffic::{Event, Names, Tally};
use crate::output::{StdoutError, StreamedTable, console, json};
use crate::protocol::Unit;
use crate::text::{counted, some_of, timestamp};

const LIVE: &[(&str, usize)] = &[("time", 24), ("kind", 10), ("unit", 4), ("meaning", 0)];
const LOGGED: &[(&str, usize)] = &[("line", 4), ("framing", 7), ("kind", 10), ("unit", 4), ("meaning", 0)];

pub struct TrafficReport<'a> {
    /// When the events' clock began, on a live line.
    start: Option<SystemTime>,
    /// `None` for JSON.
    table: Option<StreamedTable>,
    units: Option<&'a [Unit]>,
    names: Names<'a>,
    /// Of all traffic, since one unit's share says little about the line.
    pub tally: Tally,
}

impl<'a> TrafficReport<'a> {
    /// Only the `units`, if any are given, are shown.
    pub fn new(as_json: bool, start: Option<SystemTime>, units: Option<&'a [Unit]>, names: Names<'a>) -> Self {
        let table = (!as_json).then(|| StreamedTable::new(if start.is_some() { LIVE } else { LOGGED }));
        Self { start, table, units, names, tally: Tally::default() }
    }

    pub fn show(&mut self, events: &[Event]) -> Result<(), StdoutError> {
        for event in events {
            self.tally.count(event);
            if self.units.is_none_or(|units| event.unit().is_some_and(|unit| units.contains(&unit))) {
                self.print(event)?;
            }
        }
        Ok(())
    }

    fn print(&mut self, event: &Event) -> Result<(), StdoutError> {
        let time = self.start.map(|start| start + event.origin().at);
        let mut annotated = Annotated { event, time, named: Vec::new(), exception_name: None };
        if let Event::Message(message) = event {
            annotated.named = self.names.read(message);
            annotated.exception_name =
                message.exception().and_then(|code| self.names.exception(message.frame.adu.unit, code));
        }
        let Some(table) = &mut self.table else { return json::print(&record(&annotated)) };
        let mut cells = match time {
            Some(time) => vec![timestamp(time).to_string()],
            None => vec![shown(event.origin().line), shown(event.framing().map(|framing| framing.name()))],
        };
        cells.extend([kind(event).to_owned(), shown(event.unit()), meaning(&annotated)]);
        table.row(cells)
    }

    pub fn sum_up(&self) {
        let Tally { requests, replies, exceptions, unanswered, doubtful, bad_checksums, junk_bytes, .. } = self.tally;
        let mut parts =
            vec![counted(requests, "request"), format!("{replies} {}", if replies == 1 { "reply" } else { "replies" })];
        if replies > 0 && !self.tally.answering_units.is_empty() {
            let units = &self.tally.answering_units;
            parts[1] += &format!(" from unit{} {}", if units.len() > 1 { "s" } else { "" }, some_of(units, 12));
        }
        let troubles = [
            (exceptions, counted(exceptions, "exception")),
            (unanswered, format!("{unanswered} unanswered")),
            (doubtful, format!("{doubtful} of uncertain address")),
            (bad_checksums, counted(bad_checksums, "bad checksum")),
            (junk_bytes, format!("{} of junk", counted(junk_bytes, "byte"))),
        ];
        parts.extend(troubles.into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text));
        console::note(parts.join("; "));
    }
}

fn shown(item: Option<impl ToString>) -> String {
    item.map(|item| item.to_string()).unwrap_or_default()
}

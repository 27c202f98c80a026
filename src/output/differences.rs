//! The differences between a snapshot and a device, or two snapshots, as a table or as JSON lines.

use serde_json::{Value as Json, json};

use super::{Grid, StdoutError, json};
use crate::acquire::Reading;
use crate::point::{Point, Value};
use crate::protocol::Unit;
use crate::text::hex_words;

pub struct Row<'a> {
    /// Set where there are several.
    pub unit: Option<Unit>,
    pub point: &'a Point,
    pub before: Option<&'a Reading>,
    pub after: Option<&'a Reading>,
    /// Why the device gave no value.
    pub error: Option<String>,
}

/// `headings` are those of the table's two columns of values.
pub fn print(rows: &[Row], headings: [&'static str; 2], as_json: bool) -> Result<(), StdoutError> {
    if as_json || rows.is_empty() {
        return rows.iter().try_for_each(|row| json::print(&row.to_json()));
    }
    let mut grid =
        Grid::new(&["unit", "name", "address", headings[0], headings[1], "units", "raw"]).align_right(&headings);
    for Row { unit, point, before, after, error } in rows {
        let place = Some(point.place()).filter(|place| *place != point.name);
        let raw = before.zip(*after).filter(|_| !point.table.holds_bits() && !point.kind.is_text());
        grid.row([
            unit.map(|unit| unit.to_string()).unwrap_or_default(),
            point.name.clone(),
            place.unwrap_or_default(),
            cell(point, *before),
            error.as_ref().map_or_else(|| cell(point, *after), |error| format!("not read: {error}")),
            point.units.clone(),
            raw.map(|(old, new)| format!("{} > {}", hex_words(&old.words), hex_words(&new.words))).unwrap_or_default(),
        ]);
        if error.is_some() {
            grid.mark_failure();
        }
    }
    grid.print()
}

fn cell(point: &Point, reading: Option<&Reading>) -> String {
    let Some(reading) = reading else { return "not saved".into() };
    match (&reading.value, point.label(&reading.words)) {
        (Err(failure), _) => failure.to_string(),
        (Ok(Value::Missing), _) => "no value".into(),
        (Ok(value), Some(label)) => format!("{value} ({label})"),
        (Ok(value), None) => value.to_string(),
    }
}

impl Row<'_> {
    fn to_json(&self) -> Json {
        let value = |reading: Option<&Reading>| reading.and_then(Reading::definite).map_or(Json::Null, json::value);
        let mut line = json!({
            "name": self.point.name,
            "before": value(self.before),
            "after": value(self.after),
            "point": self.point.spec(),
            "raw_before": self.before.map(|reading| &reading.words[..]),
            "raw_after": self.after.map(|reading| &reading.words[..]),
        });
        if let Some(unit) = self.unit {
            line["unit"] = unit.0.into();
        }
        if let Some(error) = &self.error {
            line["error"] = error.as_str().into();
        }
        line
    }
}

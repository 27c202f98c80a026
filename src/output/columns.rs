//! The columns of the formats that have a row for each record.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use super::names::{Names, Spelling};
use crate::acquire::{Reading, Record};
use crate::point::Point;
use crate::protocol::Unit;

/// The units of a map may have different points, and then each row fills only its own.
#[derive(Default)]
pub(super) struct Columns {
    names: Vec<String>,
    pub printed: Names,
    /// For each unit and column, which of the unit's points goes there.
    sources: HashMap<Unit, Vec<Option<usize>>>,
    pub target_width: usize,
}

impl Columns {
    pub fn new<'a>(
        spelling: Spelling,
        targets: impl Iterator<Item = &'a str>,
        units: impl Iterator<Item = (Unit, &'a [Point])>,
    ) -> Self {
        let mut columns = Self { target_width: targets.map(str::width).max().unwrap_or(0), ..Self::default() };
        let mut positions = HashMap::new();
        for (unit, points) in units {
            let sources = columns.sources.entry(unit).or_default();
            for (index, point) in points.iter().enumerate() {
                let column = *positions.entry(&point.name).or_insert_with(|| {
                    columns.names.push(point.name.clone());
                    columns.names.len() - 1
                });
                sources.resize(sources.len().max(column + 1), None);
                sources[column] = Some(index);
            }
        }
        Self { printed: Names::new(spelling, &columns.names), ..columns }
    }

    /// As the format prints them.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| self.printed.of(name))
    }

    pub fn arrange<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = Option<&'a Reading>> {
        let sources = self.sources.get(&record.unit);
        (0..self.names.len()).map(move |column| record.readings.get((*sources?.get(column)?)?))
    }
}

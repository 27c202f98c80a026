//! The filter behind `--on-change`.

use std::collections::HashMap;

use crate::acquire::{Reading, Record};
use crate::protocol::Unit;

/// The last readings of each unit of one target.
#[derive(Default)]
pub struct Changes(HashMap<Unit, Vec<Reading>>);

impl Changes {
    /// Whether the record is the unit's first, or differs from its last.
    pub fn has_changed(&mut self, record: &Record) -> bool {
        let last = self.0.get(&record.unit);
        let same = last.is_some_and(|last| last.iter().zip(&record.readings).all(|(a, b)| a.same_as(b)));
        if !same {
            self.0.insert(record.unit, record.readings.clone());
        }
        !same
    }
}

//! What differs between two states.

use super::State;
use crate::acquire::Reading;
use crate::point::Point;

/// A point that is not known to be unchanged. A side is `None` where its words are not known.
#[derive(Debug)]
pub struct Change {
    pub point: Point,
    pub before: Option<Reading>,
    pub after: Option<Reading>,
}

/// The changes in the order of `before`'s points, which also give the names and types; then what only `after` has.
pub fn compare(before: &State, after: &State) -> Vec<Change> {
    let mut changes = Vec::new();
    for point in &before.points {
        let (old, new) = (before.own_reading(point), after.reading(point));
        let is_same = new.as_ref().is_some_and(|new| point.part_of(&old.words) == point.part_of(&new.words));
        if !is_same || before.exponent(point) != after.exponent(point) {
            changes.push(Change { point: point.clone(), before: Some(old), after: new });
        }
    }
    let added = after.points.iter().filter(|point| before.reading(point).is_none());
    changes.extend(added.map(|point| Change {
        point: point.clone(),
        before: None,
        after: Some(after.own_reading(point)),
    }));
    changes
}

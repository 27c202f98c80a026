//! The writes that bring a unit back to a snapshot.
//!
//! Points that share a register become one write, so that no register is written twice. Bits that no
//! restored point owns are left as they are.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::state::slots;
use super::{Change, State, compare};
use crate::acquire::write::{Assignment, Values};
use crate::client::DeviceSettings;
use crate::point::{Encoded, Kind, Point, Value, parse_number};
use crate::protocol::{AddressRange, Table};

#[derive(Default)]
pub struct Restoration {
    /// From the snapshot's value (`before`) to the unit's (`after`).
    pub changes: Vec<Change>,
    /// In the order of the snapshot, each under the names of its points.
    pub writes: Vec<Assignment>,
    /// What differs, or may, and is left alone.
    pub skipped: Vec<(Point, Obstacle)>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Obstacle {
    #[error("it could not be read, so it is not known to differ")]
    Unread,
    #[error("the saved value, {0}, is outside the map's range")]
    OutOfRange(String),
    #[error("what was saved is no value")]
    NoValue,
    #[error("the device's scale register has changed, so the saved bits would mean another value")]
    Rescaled,
    #[error("it shares bits with a point that cannot be restored, or that was saved with other bits")]
    Entangled,
    #[error("with the points that overlap it, it is too long for one write")]
    TooLong,
}

type Slot = (Table, u16, u16);

impl Restoration {
    /// `wanted` picks among the snapshot's writable points.
    pub fn plan(device: DeviceSettings, saved: &State, present: &State, wanted: impl Fn(&Point) -> bool) -> Self {
        let is_candidate = |point: &Point| point.table.is_writable() && point.access.writable() && wanted(point);
        let mut changes = compare(saved, present);
        changes.retain(|change| change.before.is_some() && is_candidate(&change.point));
        let rewritten: HashSet<Slot> = changes
            .iter()
            .filter(|change| obstacle(change).is_none())
            .flat_map(|change| slots(&change.point))
            .collect();
        let is_rescaled = |point: &Point| {
            saved.exponent(point) != present.exponent(point)
                && point.scale_register.is_some_and(|address| !rewritten.contains(&(point.table, address, 0)))
        };

        let mut plan = Self::default();
        let mut barred = contested_bits(saved.points.iter().filter(|point| is_candidate(point)));
        changes.retain(|change| {
            let point = &change.point;
            let Some(obstacle) = obstacle(change).or(is_rescaled(point).then_some(Obstacle::Rescaled)) else {
                // Where only the scale register differs, restoring that is enough.
                return change.after.as_ref().is_some_and(|now| point.part_of(&now.words) != saved_bits(point));
            };
            slots(point).for_each(|slot| *barred.entry(slot).or_default() |= saved_bits(point).mask);
            plan.skipped.push((point.clone(), obstacle));
            false
        });
        let is_barred = |point: &Point| {
            slots(point).any(|slot| barred.get(&slot).is_some_and(|bits| bits & saved_bits(point).mask != 0))
        };
        let entangled = changes.extract_if(.., |change| is_barred(&change.point));
        plan.skipped.extend(entangled.map(|change| (change.point, Obstacle::Entangled)));

        for group in overlapping(changes) {
            let points: Vec<_> = group.iter().map(|change| &change.point).collect();
            match joined(&points) {
                Some((point, bits)) => {
                    let names: Vec<_> = points.iter().map(|point| &*point.name).collect();
                    let (text, values) = (names.join(", "), Values::Saved(vec![bits]));
                    plan.writes.push(Assignment { text, device, points: vec![point], values });
                    plan.changes.extend(group);
                }
                None => plan.skipped.extend(group.into_iter().map(|change| (change.point, Obstacle::TooLong))),
            }
        }
        plan
    }
}

fn saved_bits(point: &Point) -> Encoded {
    point.part_of(point.stored.as_deref().unwrap_or_default())
}

fn obstacle(Change { point, before, after }: &Change) -> Option<Obstacle> {
    let has_range = point.kind.is_number() && (point.min.is_some() || point.max.is_some());
    match before.as_ref().map(|saved| (&saved.value, &saved.words)) {
        _ if after.is_none() => Some(Obstacle::Unread),
        None | Some((Err(_) | Ok(Value::Missing), _)) => Some(Obstacle::NoValue),
        // As in `write`, a value with a label of its own need not lie in the range.
        Some((_, words)) if !point.labels.is_empty() && point.label(words).is_some() => None,
        Some((Ok(value), _)) => {
            let is_within = parse_number(&value.to_string()).is_some_and(|number| point.admits(number));
            (has_range && !is_within).then(|| Obstacle::OutOfRange(value.to_string()))
        }
    }
}

/// The bits on which overlapping points disagree, as after an edit of only one of them.
fn contested_bits<'a>(points: impl Iterator<Item = &'a Point>) -> HashMap<Slot, u16> {
    let mut ones_and_zeros: HashMap<Slot, (u16, u16)> = HashMap::new();
    for point in points {
        let Encoded { words, mask } = saved_bits(point);
        for (slot, word) in slots(point).zip(words) {
            let (ones, zeros) = ones_and_zeros.entry(slot).or_default();
            (*ones, *zeros) = (*ones | word, *zeros | !word & mask);
        }
    }
    ones_and_zeros.into_iter().map(|(slot, (ones, zeros))| (slot, ones & zeros)).collect()
}

/// Groups of changes that share registers, in the order in which each group first appears.
fn overlapping(changes: Vec<Change>) -> Vec<Vec<Change>> {
    let mut numbered: Vec<_> = changes.into_iter().enumerate().collect();
    numbered.sort_by_key(|(_, change)| (change.point.table, change.point.address));
    let mut groups: Vec<(usize, Table, AddressRange, Vec<Change>)> = Vec::new();
    for (number, change) in numbered {
        let (table, range) = (change.point.table, change.point.range());
        match groups.last_mut() {
            Some((first, own, hull, group)) if *own == table && hull.overlaps(range) => {
                (*first, *hull) = (number.min(*first), hull.hull(range));
                group.push(change);
            }
            _ => groups.push((number, table, range, vec![change])),
        }
    }
    groups.sort_by_key(|(first, ..)| *first);
    groups.into_iter().map(|(.., group)| group).collect()
}

/// One value that spans overlapping points, which come in order of address, with the bits of them all.
fn joined(points: &[&Point]) -> Option<(Point, Encoded)> {
    let mut words = BTreeMap::<Slot, u16>::new();
    let mut mask = 0;
    for point in points {
        let bits = saved_bits(point);
        slots(point).zip(bits.words).for_each(|(slot, word)| *words.entry(slot).or_default() |= word);
        mask |= bits.mask;
    }
    let first = *points.first()?;
    // Text is the one type that comes in any length.
    let kind = if words.len() == usize::from(first.kind.words()) { first.kind } else { Kind::text(words.len())? };
    let wide = points.iter().any(|point| point.wide);
    Some((Point { kind, wide, ..first.clone() }, Encoded { words: words.into_values().collect(), mask }))
}

//! What a device has been found not to accept: its holes, its boundaries, its size limit, and the reads that it ignores.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::plan::PlannedRead;
use crate::acquire::Failure;
use crate::protocol::{AddressRange, Exception, Table};

/// No device's size limit is this small, so a refusal of fewer addresses has another reason.
const SMALLEST_LIMIT: u32 = 8;
/// A read that a live unit has ignored this often in a row is left out for a while, and for longer each time.
const IGNORED_LIMIT: u32 = 3;
const FIRST_REST: Duration = Duration::from_secs(1);
const LONGEST_REST: Duration = Duration::from_secs(60);

struct Ignored {
    times: u32,
    last: Instant,
    failure: Arc<Failure>,
}

#[derive(Default)]
pub(super) struct Restrictions {
    /// Values that the device refuses even alone.
    holes: BTreeMap<(Table, AddressRange), (PlannedRead, Arc<Failure>)>,
    /// The hole that was last asked for again.
    cursor: Option<(Table, AddressRange)>,
    /// Addresses that a read may begin at, but not run into.
    boundaries: BTreeSet<(Table, u16)>,
    limits: BTreeMap<Table, u32>,
    ignored: BTreeMap<(Table, AddressRange), Ignored>,
    longest_read: BTreeMap<Table, u32>,
    /// Something was learnt that the plan does not reflect yet.
    pub changed: bool,
}

impl Restrictions {
    pub fn is_hole(&self, table: Table, range: AddressRange) -> bool {
        self.holes.contains_key(&(table, range))
    }

    pub fn holes(&self) -> impl Iterator<Item = &(PlannedRead, Arc<Failure>)> {
        self.holes.values()
    }

    pub fn limit(&self, table: Table) -> u32 {
        self.limits.get(&table).copied().unwrap_or(u32::MAX)
    }

    /// Whether a boundary or a hole lies between two neighbouring ranges.
    pub fn separates(&self, table: Table, left: AddressRange, right: AddressRange) -> bool {
        let boundaries = (Excluded((table, left.first())), Included((table, right.first())));
        let holes = (Excluded((table, left)), Included((table, right)));
        self.boundaries.range(boundaries).next().is_some() || self.holes.range(holes).next().is_some()
    }

    pub fn read_succeeded(&mut self, read: &PlannedRead) {
        let longest = self.longest_read.entry(read.table).or_default();
        *longest = read.range.count().max(*longest);
        self.ignored.remove(&(read.table, read.range));
        self.changed |= self.holes.remove(&(read.table, read.range)).is_some();
    }

    /// The unit answered other reads of the cycle, but not this one.
    pub fn read_ignored(&mut self, place: (Table, AddressRange), failure: Arc<Failure>, now: Instant) {
        let times = self.ignored.get(&place).map_or(1, |ignored| ignored.times.saturating_add(1));
        self.ignored.insert(place, Ignored { times, last: now, failure });
    }

    /// The last failure of a read that is left out for now, since its timeouts would delay the other reads.
    pub fn resting(&self, read: &PlannedRead, now: Instant) -> Option<Arc<Failure>> {
        let Ignored { times, last, failure } = self.ignored.get(&(read.table, read.range))?;
        let rest = FIRST_REST.saturating_mul(2u32.saturating_pow(times.checked_sub(IGNORED_LIMIT)?)).min(LONGEST_REST);
        (now < *last + rest).then(|| failure.clone())
    }

    pub fn value_refused(&mut self, read: &PlannedRead, failure: Arc<Failure>) {
        self.changed |= !self.is_hole(read.table, read.range);
        let (hole, cause) =
            self.holes.entry((read.table, read.range)).or_insert_with(|| (read.clone(), failure.clone()));
        *cause = failure;
        // A scale register may serve points in several reads.
        let others: Vec<_> = read.slots.iter().filter(|slot| !hole.slots.contains(slot)).copied().collect();
        hole.slots.extend(others);
    }

    /// A read failed whose halves both succeeded; `right` is the second half.
    pub fn only_halves_read(&mut self, whole: &PlannedRead, right: &PlannedRead, exception: Option<Exception>) {
        let longest = self.longest_read.get(&whole.table).copied().unwrap_or(0);
        let too_long = whole.range.count() > longest.max(SMALLEST_LIMIT) && !whole.has_gaps();
        if too_long && exception == Some(Exception::ILLEGAL_VALUE) {
            self.limits.insert(whole.table, longest);
        } else {
            self.boundaries.insert((whole.table, right.range.first()));
        }
        self.changed = true;
    }

    /// Each hole in turn, to be asked for again: a device may refuse only for a while.
    pub fn next_hole(&mut self) -> Option<PlannedRead> {
        let after = self.holes.range((self.cursor.map_or(Unbounded, Excluded), Unbounded));
        let (key, (read, _)) = after.chain(&self.holes).next()?;
        self.cursor = Some(*key);
        Some(read.clone())
    }

    /// Forgets the boundaries and size limits. A passing fault may have caused them, and they are never tested again.
    pub fn forget_boundaries(&mut self) {
        self.changed |= !self.boundaries.is_empty() || !self.limits.is_empty();
        self.boundaries.clear();
        self.limits.clear();
    }
}

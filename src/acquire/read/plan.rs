//! From a device's points to the reads that fetch them.

use std::collections::BTreeMap;

use super::cover::{self, Cost, Rules};
use super::restrictions::Restrictions;
use crate::acquire::Device;
use crate::client::MaxGap;
use crate::protocol::{AddressRange, Request, Table};

/// A point's value, or its scale register.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slot {
    pub point: usize,
    pub range: AddressRange,
    pub is_exponent: bool,
}

/// One read, and what its reply is for.
#[derive(Clone, Debug)]
pub struct PlannedRead {
    pub table: Table,
    pub range: AddressRange,
    pub(super) wide: bool,
    pub(super) slots: Vec<Slot>,
}

impl Device {
    /// The reads for a device of which nothing has been learnt yet.
    pub fn plan(&self, cost: Cost) -> Vec<PlannedRead> {
        self.plan_around(cost, &Restrictions::default())
    }

    pub(super) fn plan_around(&self, cost: Cost, restrictions: &Restrictions) -> Vec<PlannedRead> {
        let mut groups = BTreeMap::<(Table, bool), Vec<Slot>>::new();
        for (index, point) in self.points.iter().enumerate() {
            let value = (point.range(), point.wide, false);
            let exponent = point.scale_register.map(|address| (AddressRange::single(address), false, true));
            for (range, wide, is_exponent) in std::iter::once(value).chain(exponent) {
                if !restrictions.is_hole(point.table, range) {
                    groups.entry((point.table, wide)).or_default().push(Slot { point: index, range, is_exponent });
                }
            }
        }
        groups
            .into_iter()
            .flat_map(|((table, wide), slots)| self.plan_table(table, wide, &slots, cost, restrictions))
            .collect()
    }

    fn plan_table(
        &self,
        table: Table,
        wide: bool,
        slots: &[Slot],
        cost: Cost,
        restrictions: &Restrictions,
    ) -> Vec<PlannedRead> {
        const FEWEST_REQUESTS: i64 = i64::MAX / 2;
        let may_join =
            |left, right| self.may_span(table, wide, left, right) && !restrictions.separates(table, left, right);
        let (mut per_request, per_address) = cost.weights(table, wide);
        // A gap that the user has named is spanned even where that is slower.
        if matches!(self.settings.limits.max_gap, MaxGap::UpTo(1..)) {
            per_request = FEWEST_REQUESTS;
        }
        let limit = u32::from(self.settings.limits.read_limit(table, wide)).min(restrictions.limit(table));
        let rules = Rules { limit, per_request, per_address, may_join: &may_join };

        // A value and its scale register change together, so they are read together where that is allowed.
        let mut wanted: Vec<_> = slots.iter().map(|slot| slot.range).collect();
        if slots.iter().any(|slot| slot.is_exponent) {
            let spannable = cover::cheapest(&wanted, &Rules { limit: u32::MAX, per_request: FEWEST_REQUESTS, ..rules });
            for (index, pair) in slots.windows(2).enumerate().filter(|(_, pair)| pair[0].point == pair[1].point) {
                let both = pair[0].range.hull(pair[1].range);
                if both.count() <= limit && cover::containing(&spannable, both).is_some() {
                    wanted[index..index + 2].fill(both);
                }
            }
        }

        let requests = cover::cheapest(&wanted, &rules);
        let mut reads: Vec<_> =
            requests.iter().map(|&range| PlannedRead { table, range, wide, slots: Vec::new() }).collect();
        for (slot, wanted) in slots.iter().zip(wanted) {
            if let Some(index) = cover::containing(&requests, wanted) {
                reads[index].slots.push(*slot);
            }
        }
        reads
    }

    fn may_span(&self, table: Table, wide: bool, left: AddressRange, right: AddressRange) -> bool {
        let MaxGap::UpTo(allowed) = self.settings.limits.max_gap else { return true };
        let gap = usize::from(right.first().saturating_sub(left.last()).saturating_sub(1));
        gap - self.listed_between(table, wide, left.last(), right.first()) <= allowed.into()
    }
}

impl PlannedRead {
    pub fn request(&self) -> Request {
        Request::Read { table: self.table, range: self.range, wide: self.wide }
    }

    /// How many points' values this read fetches.
    pub fn points(&self) -> usize {
        self.slots.iter().filter(|slot| !slot.is_exponent).count()
    }

    /// Whether the read spans addresses that nobody asked for.
    pub(super) fn has_gaps(&self) -> bool {
        let ranges = cover::outermost(&self.slots.iter().map(|slot| slot.range).collect::<Vec<_>>());
        ranges.windows(2).any(|pair| u32::from(pair[1].first()) > u32::from(pair[0].last()) + 1)
    }

    /// Two reads that share this one's values, unless it has only one.
    pub(super) fn halves(&self) -> Option<[Self; 2]> {
        let mut ranges: Vec<_> = self.slots.iter().map(|slot| slot.range).collect();
        ranges.sort_unstable();
        ranges.dedup();
        let mut middle = Some(ranges.len() / 2).filter(|&middle| middle > 0)?;
        // Some devices refuse half of a 32-bit value, so an even distance from the start is safer.
        if middle > 1 && (ranges[middle].first() - self.range.first()) % 2 == 1 {
            middle -= 1;
        }
        let (left, right): (Vec<Slot>, _) = self.slots.iter().partition(|slot| slot.range < ranges[middle]);
        Some([left, right].map(|slots| {
            let range = slots.iter().fold(slots[0].range, |range, slot| range.hull(slot.range));
            Self { range, slots, ..*self }
        }))
    }
}

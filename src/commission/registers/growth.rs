//! From one read that worked to the exact edges of its block, and what that teaches about the unit.

use std::collections::BTreeMap;

use super::address_tester::is_wide;
use super::{AddressTester, Block, Halt};
use crate::protocol::{Span, Table};

/// The size of the first read beside a hit. A refusal of up to this many is not taken for a size limit.
const FIRST_STRIDE: u32 = 8;

#[derive(Default)]
pub(super) struct Growth {
    longest_read: BTreeMap<Table, u32>,
    /// By table, a size that works, once a larger one has failed where its parts did not.
    size_limits: BTreeMap<Table, u32>,
    /// Some registers could only be read together.
    pub refuses_halves: bool,
}

#[derive(Clone, Copy)]
enum Side {
    Below,
    Above,
}

impl Growth {
    /// Widens the block to its edges, or to those of `room`.
    pub fn grow(
        &mut self,
        tester: &mut AddressTester,
        block: &mut Block,
        room: Span,
        trying: &mut dyn FnMut(Span),
    ) -> Result<(), Halt> {
        [Side::Below, Side::Above].into_iter().try_for_each(|side| self.extend(tester, block, side, room, trying))
    }

    pub fn max_count(&self) -> Option<u16> {
        self.size_limits.iter().filter(|(table, _)| !table.holds_bits()).map(|(_, &limit)| limit as u16).min()
    }

    /// The longest read worth making: a whole number of 64-bit values where that is possible.
    pub fn limit(&self, tester: &AddressTester, table: Table) -> u32 {
        let allowed = u32::from(tester.device.limits.read_limit(table, is_wide(&tester.device, table)));
        let limit = self.size_limits.get(&table).map_or(allowed, |&limit| limit.min(allowed));
        if limit > 4 { limit - limit % 4 } else { limit }
    }

    /// Reads ever more addresses beside the block. After a refusal, it halves the refused range until it has found the
    /// edge. The counts are even wherever they can be, so that reads end between 32-bit values.
    fn extend(
        &mut self,
        tester: &mut AddressTester,
        block: &mut Block,
        side: Side,
        room: Span,
        trying: &mut dyn FnMut(Span),
    ) -> Result<(), Halt> {
        let table = room.table;
        let mut stride = FIRST_STRIDE;
        // What is left of the last read that was refused, and how long that read was.
        let mut refused: Option<(u32, u32)> = None;
        loop {
            let count = match refused {
                Some((left, _)) => (left.next_power_of_two() / 2).max(1),
                None => stride.min(self.limit(tester, table)).min(side.distance(block.span, room)),
            };
            let Some(next) = side.beside(block.span, count, room) else { return Ok(()) };
            trying(next);
            if let Some(words) = tester.read(next)? {
                side.join(block, next, words);
                let longest = self.longest_read.entry(table).or_default();
                *longest = count.max(*longest);
                stride = count * 4;
                refused = refused.map(|(left, size)| (left - count, size));
                if let Some((_, size)) = refused.take_if(|(left, _)| *left == 0)
                    && size > FIRST_STRIDE.max(*longest)
                {
                    self.size_limits.insert(table, *longest);
                }
            } else if count > 1 {
                refused = Some((count, count));
            } else if self.cross_edge(tester, block, side, room)? {
                (stride, refused) = (FIRST_STRIDE, None);
            } else {
                return Ok(());
            }
        }
    }

    /// What looks like an edge may be a reply that was slow, or a value that can only be read whole.
    fn cross_edge(
        &mut self,
        tester: &mut AddressTester,
        block: &mut Block,
        side: Side,
        room: Span,
    ) -> Result<bool, Halt> {
        let widest = if room.table.holds_bits() { 1 } else { self.limit(tester, room.table) };
        for count in [1, 2, 4].into_iter().filter(|&count| count <= widest) {
            let Some(next) = side.beside(block.span, count, room) else { break };
            let mut words = tester.read(next)?;
            if words.is_none() && (count == 1 || self.refuses_halves) {
                words = tester.insist(next)?;
            }
            if let Some(words) = words {
                self.refuses_halves |= count > 1;
                side.join(block, next, words);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Side {
    fn distance(self, block: Span, room: Span) -> u32 {
        match self {
            Self::Below => (block.range.first() - room.range.first()).into(),
            Self::Above => (room.range.last() - block.range.last()).into(),
        }
    }

    fn beside(self, block: Span, count: u32, room: Span) -> Option<Span> {
        match self {
            Self::Below => room.part(u32::from(block.range.first()).checked_sub(count)?, count),
            Self::Above => room.part(u32::from(block.range.last()) + 1, count),
        }
    }

    fn join(self, block: &mut Block, span: Span, words: Vec<u16>) {
        let mut next = Block { span, words };
        if let Self::Below = self {
            std::mem::swap(block, &mut next);
        }
        block.append(next);
    }
}

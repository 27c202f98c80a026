//! From one read that worked to the exact edges of its block, and what that teaches about the unit.

use std::collections::{BTreeMap, BTreeSet};

use super::{AddressTester, Block, Halt};
use crate::protocol::{AddressRange, Span, Table};

/// The size of the first read beside a hit. A refusal of up to this many is not taken for a size limit.
const FIRST_STRIDE: u32 = 8;

#[derive(Default)]
pub(super) struct Growth {
    longest_read: BTreeMap<Table, u32>,
    /// By table, a size that works, once a larger one has failed where its parts did not.
    size_limits: BTreeMap<Table, u32>,
    /// Where the reads begin that the blocks are made of.
    starts: BTreeSet<(Table, u16)>,
    /// Some registers could only be read together.
    pub refuses_halves: bool,
    /// Some addresses could only be read from an earlier one on.
    pub needs_start: bool,
}

#[derive(Clone, Copy)]
enum Side {
    Below,
    Above,
    /// Above the block too, but with reads that begin at this address in it.
    From(u16),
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
        self.starts.insert((room.table, block.span.range.first()));
        self.extend(tester, block, Side::Below, room, trying)?;
        loop {
            self.extend(tester, block, Side::Above, room, trying)?;
            let Some(side) = self.cross_edge_from_start(tester, block, room)? else { return Ok(()) };
            self.extend(tester, block, side, room, trying)?;
        }
    }

    /// Reads that work, and together make up the block.
    pub fn reads(&self, block: Span) -> Vec<Span> {
        let Span { table, range } = block;
        let starts = self.starts.range((table, range.first())..=(table, range.last())).map(|(_, start)| *start);
        let ends = starts.clone().skip(1).map(|next| next - 1).chain([range.last()]);
        starts.zip(ends).map(|(first, last)| Span { table, range: AddressRange::between(first, last) }).collect()
    }

    /// Whether the unit is known to refuse some reads of addresses that it has.
    pub fn is_strict(&self) -> bool {
        self.refuses_halves || self.needs_start
    }

    pub fn max_count(&self) -> Option<u16> {
        self.size_limits.iter().filter(|(table, _)| !table.holds_bits()).map(|(_, &limit)| limit as u16).min()
    }

    /// The longest read worth making: a whole number of 64-bit values where that is possible.
    pub fn limit(&self, tester: &AddressTester, table: Table) -> u32 {
        let allowed = tester.limit(table);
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
                self.join(block, next, words);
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
        let is_long_shot = matches!(side, Side::From(_)) && !self.refuses_halves;
        let widest = if room.table.holds_bits() || is_long_shot { 1 } else { self.limit(tester, room.table) };
        for count in [1, 2, 4].into_iter().filter(|&count| count <= widest) {
            let Some(next) = side.beside(block.span, count, room) else { break };
            let mut words = tester.read(next)?;
            if words.is_none() && (count == 1 || self.refuses_halves) {
                words = tester.insist(next)?;
            }
            if let Some(words) = words {
                self.refuses_halves |= count > 1;
                self.join(block, next, words);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The block may also go on for a read that begins earlier: where its last read began, or, if that one can be no
    /// longer, at another start within it.
    fn cross_edge_from_start(
        &mut self,
        tester: &mut AddressTester,
        block: &mut Block,
        room: Span,
    ) -> Result<Option<Side>, Halt> {
        let Some(Span { table, range }) = self.reads(block.span).pop() else { return Ok(None) };
        let is_full = self.needs_start && range.count() == tester.limit(table) && !table.holds_bits();
        for start in (range.first()..=if is_full { range.last() } else { range.first() }).rev() {
            if self.cross_edge(tester, block, Side::From(start), room)? {
                self.needs_start = true;
                return Ok(Some(Side::From(start)));
            }
        }
        Ok(None)
    }

    /// Adds a read that lies beside the block, or runs past its end.
    fn join(&mut self, block: &mut Block, span: Span, words: Vec<u16>) {
        self.starts.insert((span.table, span.range.first()));
        let mut next = Block { span, words };
        if span.range.first() < block.span.range.first() {
            std::mem::swap(block, &mut next);
        }
        block.append(next);
    }
}

impl Side {
    fn distance(self, block: Span, room: Span) -> u32 {
        match self {
            Self::Below => (block.range.first() - room.range.first()).into(),
            Self::Above | Self::From(_) => (room.range.last() - block.range.last()).into(),
        }
    }

    /// The read that adds `count` addresses to the block.
    fn beside(self, block: Span, count: u32, room: Span) -> Option<Span> {
        match self {
            Self::Below => room.part(u32::from(block.range.first()).checked_sub(count)?, count),
            Self::Above => room.part(u32::from(block.range.last()) + 1, count),
            Self::From(start) => {
                let added = Self::Above.beside(block, count, room)?;
                Some(Span { range: AddressRange::between(start, added.range.last()), ..added })
            }
        }
    }
}

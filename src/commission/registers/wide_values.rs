//! The part of exploring that looks for values and blocks of more than two registers, which a unit gives only whole.
//!
//! Only a read of the right width shows one, and on most units there is none. So these reads have an allowance of their
//! own, which each hit renews.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::explorer::REQUEST_BUDGET;
use super::passes::{self, Gap};
use super::{Block, Event, Explorer, Halt};
use crate::protocol::Span;

/// How many wide reads in a row may find nothing: what fits in the time, but a number within the range.
type Allowance = (Duration, RangeInclusive<u64>);
/// At the edges of new blocks, before they are reported.
const NEW_EDGES: Allowance = (Duration::from_secs(1), 24..=300);
/// At all edges together. A unit that has shown a wide value or block gets three times as many.
const ALL_EDGES: Allowance = (Duration::from_secs(3), 100..=1500);
/// Away from the edges, on such a unit, or on one that has shown no register.
const ANYWHERE: Allowance = (Duration::from_secs(3), 0..=REQUEST_BUDGET);

#[derive(Default)]
pub(super) struct WideSearch {
    /// Every width is tried at every edge, however long that takes.
    pub is_exhaustive: bool,
    /// The wide reads since the last one that found something.
    misses: u64,
    has_hit: bool,
}

impl Explorer<'_> {
    /// Gives the block that a wide read beside the new ones leads to, if any.
    pub(super) fn seek_beside_new_blocks(
        &mut self,
        span: Span,
        tell: &mut dyn FnMut(Event),
    ) -> Result<Option<Span>, Halt> {
        let is_beside = |gap: &Gap, block: &Block| {
            let (gap, block) = (gap.span.range, block.span.range);
            gap.first().checked_sub(1) == Some(block.last()) || block.first().checked_sub(1) == Some(gap.last())
        };
        let mut gaps = self.gaps(span);
        gaps.retain(|gap| self.new_blocks.values().any(|block| is_beside(gap, block)));
        let most = self.most_misses_at_edges().min(self.wide.misses.saturating_add(self.allowed(NEW_EDGES)));
        self.try_wide_probes(&mut passes::wide_probes(&gaps), most, tell)
    }

    /// Tries the widths that are left at the edges of all blocks and spans, and then elsewhere.
    pub(super) fn seek_wide_values(&mut self, tell: &mut dyn FnMut(Event)) -> Result<(), Halt> {
        loop {
            let gaps: Vec<_> = self.spans.iter().flat_map(|&span| self.gaps(span)).collect();
            let most = self.most_misses_at_edges();
            let Some(found) = self.try_wide_probes(&mut passes::wide_probes(&gaps), most, tell)? else { break };
            self.look_around(found, tell)?;
        }
        if !self.has_wide_values() && self.has_registers() {
            return Ok(());
        }
        let gaps: Vec<_> = self.spans.iter().flat_map(|&span| self.gaps(span)).map(|gap| gap.span).collect();
        let mut probes = passes::blind_probes(&gaps);
        self.wide.misses = 0;
        while let Some(found) = self.try_wide_probes(&mut probes, self.afford(ANYWHERE), tell)? {
            self.look_around(found, tell)?;
        }
        Ok(())
    }

    fn most_misses_at_edges(&self) -> u64 {
        self.allowed(ALL_EDGES).saturating_mul(if self.has_wide_values() { 3 } else { 1 })
    }

    fn allowed(&self, at_edges: Allowance) -> u64 {
        if self.wide.is_exhaustive { u64::MAX } else { self.afford(at_edges) }
    }

    fn afford(&self, (time, reads): Allowance) -> u64 {
        (time.div_duration_f64(self.tester.miss_time()) as u64).clamp(*reads.start(), *reads.end())
    }

    /// Gives the block that the first hit leads to.
    fn try_wide_probes(
        &mut self,
        probes: &mut dyn Iterator<Item = Span>,
        most_misses: u64,
        tell: &mut dyn FnMut(Event),
    ) -> Result<Option<Span>, Halt> {
        while self.wide.misses < most_misses
            && let Some(probe) = probes.next()
        {
            self.wide.misses += u64::from(self.is_open(probe));
            if let Some(found) = self.try_probe(probe, tell)? {
                (self.wide.misses, self.wide.has_hit) = (0, true);
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn has_wide_values(&self) -> bool {
        self.wide.has_hit || self.growth.needs_start
    }

    /// The parts of a span of registers that lie outside the blocks.
    fn gaps(&self, span: Span) -> Vec<Gap> {
        let Span { table, range } = span;
        if table.holds_bits() || self.lacking().contains(&table) {
            return Vec::new();
        }
        let blocks =
            self.blocks.range((table, range.first())..=(table, range.last())).map(|(_, block)| block.span.range);
        let starts = [range.first().into()].into_iter().chain(blocks.clone().map(|block| u32::from(block.last()) + 1));
        let ends = blocks.map(|block| (block.first().into(), true)).chain([(u32::from(range.last()) + 1, false)]);
        let gap = |(start, (end, is_closed))| Some(Gap { span: span.part(start, end - start)?, is_closed });
        starts.zip(ends).filter_map(gap).collect()
    }
}

//! Finding a unit's readable blocks: trying single addresses, and growing each hit to its edges.
//!
//! Every address of a block is read, so a block has no holes. Nothing outside the spans is asked for.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::{Duration, Instant};

use super::growth::Growth;
use super::passes::{self, Pass};
use super::{AddressTester, Block, Halt, likeliest};
use crate::client::Master;
use crate::point::{Kind, Point};
use crate::protocol::{AddressRange, Span, Table};

/// A pass is left out if it would take the search beyond this time, or this many requests.
const TIME_BUDGET: Duration = Duration::from_secs(30);
const REQUEST_BUDGET: u64 = 8000;
/// Where this many reads try every address that is left, they are made.
const FEW_PROBES: u64 = 500;

pub enum Event<'a> {
    Found(&'a Block),
    /// `done` and `total` count addresses to try in the passes so far.
    Progress {
        done: usize,
        total: usize,
        at: Span,
    },
}

pub struct Explorer<'a> {
    tester: AddressTester<'a>,
    spans: Vec<Span>,
    growth: Growth,
    blocks: BTreeMap<(Table, u16), Block>,
    lacking: BTreeSet<Table>,
    step: Option<u16>,
    tried: usize,
}

impl<'a> Explorer<'a> {
    /// The spans must not overlap.
    pub fn new(tester: AddressTester<'a>, spans: Vec<Span>) -> Self {
        Self {
            tester,
            spans,
            growth: Growth::default(),
            blocks: BTreeMap::new(),
            lacking: BTreeSet::new(),
            step: None,
            tried: 0,
        }
    }

    /// Tries every `step`th address, or else as many as the budget allows. What was found is kept after a halt.
    pub fn explore(&mut self, step: Option<u16>, tell: &mut dyn FnMut(Event)) -> Result<(), Halt> {
        let spans = self.spans.clone();
        // The addresses of a step that the user has named are tried even on a unit that seems dead.
        let grid = step.into_iter().flat_map(|step| {
            spans.iter().flat_map(move |&span| {
                Pass::every(step).addresses(span).into_iter().flat_map(move |at| passes::probes(span, at, true))
            })
        });
        self.tester.make_contact(passes::first_contacts(&spans).into_iter().chain(grid))?;
        let deadline = self.tester.client().now() + TIME_BUDGET;
        for (pass, thorough) in Pass::USUAL {
            self.sweep(pass, thorough || self.growth.refuses_halves, tell)?;
            self.lacking.extend(spans.iter().map(|span| span.table).filter(|&table| self.tester.lacks(table, true)));
        }
        for (pass, thorough) in Pass::FURTHER {
            let thorough = thorough || self.may_refuse_halves();
            if self.is_affordable(pass, thorough, deadline) {
                self.sweep(pass, thorough, tell)?;
            }
        }
        step.map_or(Ok(()), |step| self.sweep(Pass::every(step), true, tell))
    }

    /// In order of table and address.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        Table::ALL
            .into_iter()
            .flat_map(|table| self.blocks.range((table, 0)..=(table, u16::MAX)).map(|(_, block)| block))
    }

    /// The tables whose function the unit does not offer.
    pub fn lacking(&self) -> &BTreeSet<Table> {
        &self.lacking
    }

    /// The least distance at which addresses were tried throughout.
    pub fn step(&self) -> Option<u16> {
        self.step
    }

    pub fn requests(&self) -> u64 {
        self.tester.client().stats().requests
    }

    /// Whether some registers could only be read together.
    pub fn refuses_halves(&self) -> bool {
        self.growth.refuses_halves
    }

    /// A size that works, if the unit has refused larger reads of registers.
    pub fn max_count(&self) -> Option<u16> {
        self.growth.max_count()
    }

    /// A point for each value in the blocks. On a unit that refuses halves, that takes a read or two for
    /// each; after a halt, the remaining registers are listed singly.
    pub fn points(&mut self) -> (Vec<Point>, Option<Halt>) {
        let (mut points, mut halt) = (Vec::new(), None);
        for block in self.blocks().cloned().collect::<Vec<_>>() {
            let mut next = u32::from(block.span.range.first());
            while let Some(single) = block.span.part(next, 1) {
                let value = if halt.is_none() { self.value_at(block.span, next) } else { Ok(None) };
                let whole = value.map_err(|cause| halt = Some(cause)).ok().flatten().unwrap_or(single).range;
                let point = match whole.count() as usize * block.words_per_address() {
                    2 => likeliest(&block, whole.first(), Kind::F32, Kind::U32),
                    4 => likeliest(&block, whole.first(), Kind::F64, Kind::U64),
                    _ => None,
                };
                points.push(point.unwrap_or_else(|| Point::new(block.span.table, whole.first())));
                next += whole.count();
            }
        }
        (points, halt)
    }

    fn value_at(&mut self, block: Span, address: u32) -> Result<Option<Span>, Halt> {
        if self.growth.refuses_halves && !block.table.holds_bits() {
            for span in [1, 2, 4].into_iter().filter_map(|count| block.part(address, count)) {
                if self.tester.read(span)?.is_some() {
                    return Ok(Some(span));
                }
            }
        }
        Ok(None)
    }

    fn may_refuse_halves(&self) -> bool {
        self.growth.refuses_halves || self.blocks.keys().all(|(table, _)| table.holds_bits())
    }

    fn is_affordable(&self, pass: Pass, thorough: bool, deadline: Instant) -> bool {
        let time_left = deadline.saturating_duration_since(self.tester.client().now());
        let in_time = time_left.as_nanos().checked_div(self.tester.miss_time().as_nanos()).unwrap_or(u128::MAX);
        let allowed = if pass == Pass::every(1) { FEW_PROBES } else { REQUEST_BUDGET.saturating_sub(self.requests()) };
        let probes = self.spans.iter().flat_map(|&span| {
            pass.addresses(span).into_iter().flat_map(move |address| passes::probes(span, address, thorough))
        });
        let mut seen = HashSet::new();
        let mut needed = probes.filter(|&probe| self.is_open(probe) && seen.insert(probe));
        needed.nth(in_time.min(allowed.into()) as usize).is_none()
    }

    /// Whether the read could show anything new.
    fn is_open(&self, probe: Span) -> bool {
        let before = self.blocks.range((probe.table, 0)..=(probe.table, probe.range.last())).next_back();
        !self.lacking.contains(&probe.table)
            && !self.tester.has_missed(probe)
            && probe.range.count() <= self.growth.limit(&self.tester, probe.table)
            && before.is_none_or(|(_, block)| !block.span.range.overlaps(probe.range))
    }

    fn sweep(&mut self, pass: Pass, thorough: bool, tell: &mut dyn FnMut(Event)) -> Result<(), Halt> {
        let places: Vec<_> = self.spans.iter().map(|&span| (span, pass.addresses(span))).collect();
        let total = self.tried + places.iter().map(|(_, addresses)| addresses.len()).sum::<usize>();
        for (span, addresses) in places {
            for address in addresses {
                self.tried += 1;
                // The lowest first, so that the parts of a list with holes come in order.
                let mut queue = BTreeSet::from([(address, thorough)]);
                while let Some((address, thorough)) = queue.pop_first() {
                    for probe in passes::probes(span, address, thorough) {
                        if !self.is_open(probe) {
                            continue;
                        }
                        let Some(found) = self.try_probe(probe, span, total, tell)? else { continue };
                        let around = passes::surroundings(found);
                        queue.extend(around.map(|(address, close)| (address, close || self.growth.refuses_halves)));
                    }
                }
            }
        }
        self.step = self.step.into_iter().chain(pass.step_in(&self.spans)).min();
        Ok(())
    }

    /// Gives the block that the probe has led to, if any. One that a halt keeps from growing is kept as it is.
    fn try_probe(
        &mut self,
        probe: Span,
        span: Span,
        total: usize,
        tell: &mut dyn FnMut(Event),
    ) -> Result<Option<Span>, Halt> {
        let done = self.tried;
        let mut trying = |at| tell(Event::Progress { done, total, at });
        trying(probe);
        let Some(words) = self.tester.read(probe)? else {
            if self.tester.lacks(probe.table, false) {
                self.lacking.insert(probe.table);
            }
            return Ok(None);
        };
        // A pair is tried only after its first register alone.
        self.growth.refuses_halves |= probe.range.count() > 1;
        let (mut block, room) = (Block { span: probe, words }, self.room_around(probe, span));
        let grown = self.growth.grow(&mut self.tester, &mut block, room, &mut trying);
        tell(Event::Found(&block));
        let found = block.span;
        self.keep(block);
        grown.map(|()| Some(found))
    }

    /// Blocks touch only where a reply came so late that it passed for an edge.
    fn keep(&mut self, mut block: Block) {
        let Span { table, range } = block.span;
        if let Some(above) = range.last().checked_add(1).and_then(|next| self.blocks.remove(&(table, next))) {
            block.append(above);
        }
        match self.blocks.range_mut((table, 0)..(table, range.first())).next_back() {
            Some((_, below)) if below.span.range.last() + 1 == range.first() => below.append(block),
            _ => drop(self.blocks.insert((table, range.first()), block)),
        }
    }

    /// The part of the span between the known blocks on either side of a hit.
    fn room_around(&self, hit: Span, span: Span) -> Span {
        let (table, at) = (hit.table, hit.range.first());
        let below = self.blocks.range((table, span.range.first())..(table, at)).next_back();
        let above = self.blocks.range((table, at)..=(table, span.range.last())).next();
        let first = below.map_or(span.range.first(), |(_, block)| block.span.range.last() + 1);
        let last = above.map_or(span.range.last(), |(_, block)| block.span.range.first() - 1);
        Span { table, range: AddressRange::between(first, last) }
    }
}

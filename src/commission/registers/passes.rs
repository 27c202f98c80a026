//! The addresses that are worth trying, the likeliest first.
//!
//! A read fails if any address in it is missing, so a failure says nothing about the neighbours, and
//! only trying all 65,536 is certain. But people number registers from round figures.

use std::collections::HashSet;

use crate::point::Kind;
use crate::protocol::{AddressRange, Span, Table};

/// Where register lists tend to begin.
const LIKELIEST: [u16; 8] = [0, 100, 1000, 3000, 0x1000, 30000, 40000, 2000];
const LIKELY: [u16; 17] =
    [2, 10, 99, 200, 0x100, 500, 999, 2999, 4000, 5000, 9000, 9999, 10000, 0x2000, 0x4000, 20000, 0x8000];

/// Addresses a little way into the usual lists, for those that leave their first few out.
const FURTHER_IN: [u16; 16] =
    [20, 50, 110, 300, 1002, 1010, 1100, 2010, 3010, 3100, 4010, 0x1010, 30010, 30100, 40010, 40100];

/// The widths that values and texts tend to have.
pub(super) const USUAL_WIDTHS: [u32; 10] = [2, 4, 8, 16, 3, 6, 10, 12, 20, 32];

/// Some addresses in every span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pass {
    /// The span's own beginning, and these.
    Listed(&'static [u16]),
    /// The multiples of `step`, up to `last`.
    Grid { step: u16, last: u16 },
}

impl Pass {
    /// The passes that are always made, each with whether it is thorough (see [`probes`]).
    pub const USUAL: [(Self, bool); 3] =
        [(Self::Listed(&LIKELIEST), true), (Self::Listed(&LIKELY), true), (Self::Listed(&FURTHER_IN), false)];
    /// The passes that are made if there is time. No read is made twice, so a thorough pass only adds to a light one.
    pub const FURTHER: [(Self, bool); 17] = [
        (Self::Grid { step: 1, last: 16 }, false),
        (Self::every(1000), false),
        (Self::Grid { step: 100, last: 3000 }, false),
        (Self::Grid { step: 10, last: 200 }, false),
        (Self::every(0x1000), true),
        (Self::Grid { step: 0x100, last: 0x1000 }, true),
        (Self::Listed(&FURTHER_IN), true),
        (Self::Grid { step: 100, last: 5000 }, true),
        (Self::every(1000), true),
        (Self::every(500), false),
        (Self::Grid { step: 1, last: 100 }, true),
        (Self::every(100), false),
        (Self::every(0x100), false),
        (Self::Grid { step: 10, last: 2000 }, false),
        (Self::every(50), false),
        (Self::every(10), false),
        (Self::every(1), true),
    ];

    pub const fn every(step: u16) -> Self {
        Self::Grid { step, last: u16::MAX }
    }

    pub fn addresses(self, span: Span) -> Vec<u16> {
        let within = |address: &u16| span.range.addresses().contains(address);
        match self {
            Self::Listed(list) => {
                std::iter::once(span.range.first()).chain(list.iter().copied().filter(within)).collect()
            }
            Self::Grid { step, last } => {
                let first = u32::from(span.range.first()).next_multiple_of(step.into());
                (first..=last.min(span.range.last()).into())
                    .step_by(step.into())
                    .map(|address| address as u16)
                    .collect()
            }
        }
    }

    /// The distance between the addresses, if it holds throughout the spans.
    pub fn step_in(self, spans: &[Span]) -> Option<u16> {
        match self {
            Self::Grid { step, last } if spans.iter().all(|span| span.range.last() <= last) => Some(step),
            _ => None,
        }
    }
}

/// The reads that show whether something lies at an address. Being `thorough` also finds what begins one
/// further, as in lists that count from 1, and 32-bit values that can only be read whole.
pub(super) fn probes(span: Span, address: u16, thorough: bool) -> impl Iterator<Item = Span> {
    let shapes: &[(u32, u32)] = match (thorough, span.table.holds_bits()) {
        (false, _) => &[(0, 1)],
        (true, true) => &[(0, 1), (1, 1)],
        (true, false) => &[(0, 1), (0, 2), (1, 1), (1, 2)],
    };
    shapes.iter().filter_map(move |(offset, count)| span.part(u32::from(address) + offset, *count))
}

/// Every width that a value can have, the usual ones first.
fn widths() -> impl Iterator<Item = u32> {
    USUAL_WIDTHS.into_iter().chain((2..=Kind::LONGEST_TEXT.into()).filter(|width| !USUAL_WIDTHS.contains(width)))
}

/// Addresses of one span where nothing has been found.
pub(super) struct Gap {
    pub span: Span,
    /// A block begins where it ends.
    pub is_closed: bool,
}

/// The reads that find a value of any width that is only read whole, at the edges of the gaps.
pub(super) fn wide_probes(gaps: &[Gap]) -> impl Iterator<Item = Span> {
    let at_edges = widths().flat_map(move |width| {
        gaps.iter().flat_map(move |&Gap { span, is_closed }| {
            let before_end = (u32::from(span.range.last()) + 1).checked_sub(width).filter(|_| is_closed);
            [Some(span.range.first().into()), before_end].into_iter().filter_map(move |first| span.part(first?, width))
        })
    });
    gaps.iter().map(|gap| gap.span).chain(at_edges)
}

/// The reads that find such a value anywhere in the spans, at round addresses first.
pub(super) fn blind_probes(spans: &[Span]) -> impl Iterator<Item = Span> {
    let passes =
        [Pass::Listed(&LIKELIEST), Pass::Listed(&LIKELY)].into_iter().chain([0x100, 100, 10, 1].map(Pass::every));
    passes.flat_map(move |pass| {
        let starts: Vec<_> = spans.iter().map(|&span| (span, pass.addresses(span))).collect();
        widths().flat_map(move |width| {
            starts.clone().into_iter().flat_map(move |(span, addresses)| {
                addresses.into_iter().filter_map(move |address| span.part(address.into(), width))
            })
        })
    })
}

/// The addresses around a block where a list may go on after a hole, and whether each is close to it.
pub(super) fn surroundings(block: Span) -> impl Iterator<Item = (u16, bool)> {
    const CLOSE: u16 = 6;
    const REACH: u16 = 100;
    (1..=REACH).flat_map(move |distance| {
        let sides = [block.range.first().checked_sub(distance), block.range.last().checked_add(distance)];
        let step = match distance {
            ..=CLOSE => 1,
            _ if distance <= 4 * CLOSE => 2,
            _ => 10,
        };
        sides.into_iter().flatten().filter(move |address| address % step == 0).map(move |at| (at, distance <= CLOSE))
    })
}

/// Where a unit that ignores bad addresses is likeliest to give a first reply. The list is short, since a dead
/// unit costs a wait for each.
pub(super) fn first_contacts(spans: &[Span], limit: impl Fn(Table) -> u32) -> Vec<Span> {
    const MOST: usize = 48;
    const MOST_WIDE: usize = 32;
    const SPREAD: u32 = 16;
    let registers = || spans.iter().filter(|span| !span.table.holds_bits());
    let at = |span: &Span, address: u16, (offset, count)| span.part(u32::from(address) + offset, count);
    let likeliest =
        |shape| LIKELIEST.iter().flat_map(move |&address| registers().filter_map(move |span| at(span, address, shape)));
    let beginnings = |shape| spans.iter().filter_map(move |span| at(span, span.range.first(), shape));
    let spread = (1..SPREAD).flat_map(|share| {
        spans.iter().filter_map(move |span| at(span, span.range.first(), (span.range.count() * share / SPREAD, 1)))
    });
    let mut seen = HashSet::new();
    let all = beginnings((0, 1)).chain(beginnings((1, 1))).chain(likeliest((0, 1))).chain(likeliest((0, 2)));
    let narrow = all.chain(likeliest((1, 2))).chain(spread).filter(|span| seen.insert(*span)).take(MOST);
    // A range that the user has named may begin with a value that is only read whole.
    let named = registers().filter(|span| span.range != AddressRange::ALL);
    let gaps: Vec<_> = named.map(|&span| Gap { span, is_closed: false }).collect();
    narrow.chain(wide_probes(&gaps).filter(|span| span.range.count() <= limit(span.table)).take(MOST_WIDE)).collect()
}

//! Finding a read that includes some addresses, on a unit that turns down a read of just those.
//!
//! Such a unit gives only whole values, or a block only from its start. There are thousands of reads to try, so the
//! likeliest come first. A neighbour that can be read shows where the value may begin or end.

use std::time::Duration;

use super::passes::USUAL_WIDTHS;
use super::{AddressTester, Halt};
use crate::point::Kind;
use crate::protocol::{AddressRange, Span};

/// For each round, how far it looks for neighbours, and the greatest doubt of the reads that it tries.
const ROUNDS: [(u32, u32); 4] = [(2, 24), (12, 64), (40, 200), (40, u32::MAX)];

/// When a search gives up. A unit that ignores reads gets two and a half times as long.
#[derive(Clone, Copy)]
pub struct Patience {
    pub time: Duration,
    pub reads: u32,
    /// The time for a unit that has answered nothing at all, and may be absent.
    pub unheard: Duration,
}

/// The nearest reads that work on either side of the wanted addresses.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    below: Option<AddressRange>,
    above: Option<AddressRange>,
}

/// A read that works, which is `wanted` itself if that does.
pub fn enclose(tester: &mut AddressTester, wanted: Span, patience: Patience) -> Result<Option<Span>, Halt> {
    if tester.can_read(wanted)? {
        return Ok(Some(wanted));
    }
    let (began, mut reads) = (tester.client().now(), 0);
    // Once patience has run out, every read counts as failed.
    let mut works = |range| {
        let span = Span { range, ..wanted };
        let time = match tester.is_ignoring(span.table) {
            _ if !tester.has_heard_unit() => patience.unheard,
            true => patience.time * 5 / 2,
            false => patience.time,
        };
        reads += u32::from(!tester.has_missed(span));
        let goes_on =
            reads <= patience.reads && tester.client().now() < began + time && !tester.lacks(span.table, true);
        Ok(goes_on && tester.can_read(span)?)
    };
    let (first, last) = (u32::from(wanted.range.first()), u32::from(wanted.range.last()));
    let mut neighbours = Neighbours::default();
    for (reach, most_doubt) in ROUNDS {
        for (distance, count) in (0..reach).flat_map(|distance| [(distance, 1), (distance, 2)]) {
            let below = (first.checked_sub(distance + count), &mut neighbours.below);
            for (start, neighbour) in [below, (Some(last + 1 + distance), &mut neighbours.above)] {
                if neighbour.is_none()
                    && let Some(range) = start.and_then(|start| AddressRange::new(start.try_into().ok()?, count))
                    && works(range)?
                {
                    *neighbour = Some(range);
                }
            }
        }
        for (_, range) in candidates(wanted.range, neighbours).into_iter().take_while(|(doubt, _)| *doubt <= most_doubt)
        {
            if works(range)? {
                // The unit may have turned the first read down only for a moment.
                return Ok(Some(if tester.fetch(wanted)?.is_ok() { wanted } else { Span { range, ..wanted } }));
            }
        }
    }
    Ok(None)
}

/// Every read that includes the addresses and stays between the neighbours, with its doubt, the likeliest first.
fn candidates(wanted: AddressRange, Neighbours { below, above }: Neighbours) -> Vec<(u32, AddressRange)> {
    let start_doubt = |start: u16| match u32::from(wanted.first() - start) {
        _ if below.is_some_and(|below| below.last() + 1 == start) => 1,
        _ if start.is_multiple_of(100) || start.is_multiple_of(0x100) => 2,
        distance if start.is_multiple_of(10) || start.is_multiple_of(0x10) => 8.min(2 + distance),
        distance => 50.min(2 + distance),
    };
    let end_doubt = |range: AddressRange| match range.count() {
        _ if range.last() == wanted.last() || above.is_some_and(|above| above.first() - 1 == range.last()) => 1,
        2 => 1,
        width if USUAL_WIDTHS.contains(&width) => 6,
        ..=32 => 20,
        width => width,
    };
    let reach = u16::from(Kind::LONGEST_TEXT) - 1;
    let lowest = wanted.last().saturating_sub(reach).max(below.map_or(0, AddressRange::first));
    let highest = above.map_or(u16::MAX, |above| above.first() - 1);
    let ranges = (lowest..=wanted.first()).flat_map(|start| {
        (wanted.last()..=highest.min(start.saturating_add(reach))).map(move |end| AddressRange::between(start, end))
    });
    let mut ranked: Vec<_> = ranges.map(|range| (start_doubt(range.first()) * end_doubt(range), range)).collect();
    ranked.sort_by_key(|(doubt, range)| (*doubt, range.count()));
    ranked
}

/// The addresses of a read before and after those that are wanted. Named beside them, they make `read` send that read.
pub fn padding(read: Span, wanted: AddressRange) -> [Option<Span>; 2] {
    let before = read.part(read.range.first().into(), wanted.first().saturating_sub(read.range.first()).into());
    [before, read.part(u32::from(wanted.last()) + 1, read.range.last().saturating_sub(wanted.last()).into())]
}

//! The registers at one address, in every type and order.

use std::time::Duration;

use super::plausibility::is_telling;
use super::{AddressTester, Block, Halt, Patience, enclose};
use crate::point::{Kind, Order, Point, Value};
use crate::protocol::{AddressRange, Span};

const NUMBERS: [Kind; 17] = {
    use Kind::*;
    [Hex, Bin, U8, I8, U16, I16, Sm16, Bcd16, F16, U32, I32, Sm32, Bcd32, F32, U64, I64, F64]
};
/// The widths of the wider types, and that of a short text.
const WIDTHS: [u32; 3] = [2, 4, 8];
const PATIENCE: Patience = Patience { time: Duration::from_secs(5), reads: 8000, unheard: Duration::from_secs(8) };

/// What a unit gives of the addresses from one on.
pub struct Window {
    pub block: Block,
    /// The reads that include the first address and work, the shortest first.
    reads: Vec<Span>,
}

impl Window {
    /// Reads up to eight addresses, or the rest of a longer value. The reads grow, so that the end of a block costs
    /// only a refusal or two.
    pub fn read(tester: &mut AddressTester, at: Span) -> Result<Self, Halt> {
        let mut block = match tester.fetch(at)? {
            Ok(block) => block,
            Err(miss) => match enclose(tester, at, PATIENCE)? {
                Some(span) => tester.fetch(span)??,
                None => return Err(miss),
            },
        };
        let (shortest, mut reads) = (block.span, vec![block.span]);
        let wider = WIDTHS.into_iter().filter_map(|count| AddressRange::new(at.range.first(), count));
        for range in wider.filter(|range| !at.table.holds_bits() && range.last() > shortest.range.last()) {
            let span = Span { range: shortest.range.hull(range), ..at };
            match tester.read(span)? {
                Some(words) => {
                    block = Block { span, words };
                    reads.push(span);
                }
                // The next value may be one that can only be read whole, which four registers would hold.
                None if range.count() > 2 => break,
                None => {}
            }
        }
        let rest = AddressRange::between(at.range.first(), block.span.range.last());
        Ok(Self { block: block.part(Span { range: rest, ..at }), reads })
    }

    /// The shortest read that gives the first address.
    pub fn shortest_read(&self) -> Span {
        self.reads[0]
    }

    /// The likeliest reading of the first address, and a read that gives it.
    pub fn guess(&self) -> (Point, Span) {
        let Span { table, range } = self.block.span;
        let shortest = self.shortest_read();
        let is_one_value = shortest.range.first() == range.first() && shortest.range.count() > 1;
        let whole = is_one_value.then(|| as_one_value(&self.block.part(shortest))).flatten();
        let number = || likeliest(&self.block, range.first(), Kind::F32, Kind::U16).filter(|_| !table.holds_bits());
        let point = whole.and_then(|(point, is_likely)| is_likely.then_some(point)).or_else(number);
        let point = point.unwrap_or_else(|| Point::new(table, range.first()));
        let read = self.reads.iter().copied().find(|read| read.range.contains(point.range()));
        (point, read.unwrap_or(shortest))
    }
}

/// One point for all of the block, and whether it is likely to be one value. Only a text can have any length.
pub(super) fn as_one_value(block: &Block) -> Option<(Point, bool)> {
    let Span { table, range } = block.span;
    let bytes: Vec<u8> = block.words.iter().flat_map(|word| word.to_be_bytes()).collect();
    let letters = bytes.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count();
    let is_text = bytes[letters..].iter().all(|byte| *byte == 0);
    let point = match block.words.len() {
        1 => Point::new(table, range.first()),
        _ if table.holds_bits() => return None,
        2 => likeliest(block, range.first(), Kind::F32, Kind::U32)?,
        4 if !is_text || letters < 4 => likeliest(block, range.first(), Kind::F64, Kind::U64)?,
        words => block.reading(range.first(), Kind::text(words)?, Order::Abcd)?.0,
    };
    let is_likely = is_text || !point.kind.is_text();
    Some((point, is_likely))
}

/// Every reading of the block's first address that its words allow, type by type.
pub fn readings(block: &Block) -> Vec<(Point, Value)> {
    let first = block.span.range.first();
    if block.span.table.holds_bits() {
        return block.reading(first, Kind::Bit, Order::Abcd).into_iter().collect();
    }
    let kinds = NUMBERS.into_iter().chain(Kind::text(block.words.len()));
    kinds.flat_map(|kind| orders(kind).filter_map(move |order| block.reading(first, kind, order))).collect()
}

/// The orders that make a difference to a type.
pub(super) fn orders(kind: Kind) -> impl Iterator<Item = Order> {
    Order::ALL.into_iter().filter(move |order| kind.words() > 1 || !order.reverses_words())
}

/// The address as `float`, if that gives an everyday number in one of the usual orders; else as `otherwise`.
fn likeliest(block: &Block, address: u16, float: Kind, otherwise: Kind) -> Option<Point> {
    let mut floats = [Order::Abcd, Order::Cdab].into_iter().filter_map(|order| block.reading(address, float, order));
    let reading =
        floats.find(|(_, value)| is_telling(value)).or_else(|| block.reading(address, otherwise, Order::Abcd));
    reading.map(|(point, _)| point)
}

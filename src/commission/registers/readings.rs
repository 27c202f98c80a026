//! The registers at one address, in every type and order.

use super::address_tester::request_for;
use super::plausibility::is_telling;
use super::{Block, Halt};
use crate::client::{DeviceSettings, Master};
use crate::point::{Kind, Order, Point, Value};
use crate::protocol::{AddressRange, Span, Table, reply};

const NUMBERS: [Kind; 17] = {
    use Kind::*;
    [Hex, Bin, U8, I8, U16, I16, Sm16, Bcd16, F16, U32, I32, Sm32, Bcd32, F32, U64, I64, F64]
};
/// The widths of the types, and that of a short text.
const WIDTHS: [u32; 4] = [1, 2, 4, 8];

/// As many of the eight addresses from `first` on as one read gives. The reads grow, so that the end of a
/// block costs a single refusal; a value that can only be read whole costs one for each narrower try.
/// Also gives the narrowest type that the unit lets be read there.
pub fn window(
    master: &mut dyn Master,
    device: &DeviceSettings,
    table: Table,
    first: u16,
) -> Result<(Block, Kind), Halt> {
    let mut read = |range: AddressRange| {
        let span = Span { table, range };
        let request = request_for(device, span);
        match master.transact(device, &request) {
            Ok(pdu) => Ok(Block { span, words: reply::values(table, range.count(), &pdu) }),
            Err(error) => Err(Halt { request, cause: error.cause }),
        }
    };
    let widest = if table.holds_bits() { 1 } else { device.limits.read_limit(table, false).into() };
    let mut best = read(AddressRange::single(first));
    let mut fewest_words = best.as_ref().ok().map(|block| block.words.len());
    for range in
        WIDTHS[1..].iter().filter(|&&count| count <= widest).filter_map(|&count| AddressRange::new(first, count))
    {
        if best.as_ref().is_err_and(|halt| halt.cause.is_final() || (halt.cause.is_absence() && range.count() > 2)) {
            break;
        }
        match read(range) {
            Ok(block) => {
                fewest_words.get_or_insert(block.words.len());
                best = Ok(block);
            }
            Err(halt) if halt.cause.is_final() => return Err(halt),
            // The next value may be one that can only be read whole, which four registers would hold.
            Err(halt) if best.is_ok() && (halt.cause.is_absence() || range.count() > 2) => break,
            Err(_) => {}
        }
    }
    let narrowest = match fewest_words {
        Some(2) => Kind::U32,
        Some(3..) => Kind::U64,
        _ => Kind::U16,
    };
    Ok((best?, narrowest))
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
pub fn likeliest(block: &Block, address: u16, float: Kind, otherwise: Kind) -> Option<Point> {
    let mut floats = [Order::Abcd, Order::Cdab].into_iter().filter_map(|order| block.reading(address, float, order));
    let reading =
        floats.find(|(_, value)| is_telling(value)).or_else(|| block.reading(address, otherwise, Order::Abcd));
    reading.map(|(point, _)| point)
}

use std::time::Duration;

use super::{Bench, Model};
use crate::client::DeviceSettings;
use crate::commission::registers::{AddressTester, Explorer, Halt, Window, readings};
use crate::point::Kind;
use crate::protocol::Table::{Coil, Discrete, Holding, Input};
use crate::protocol::{AddressRange, Framing, Span, Table};
use crate::testing::{scale, seed};

pub fn span(table: Table, first: u16, last: u16) -> Span {
    Span { table, range: AddressRange::between(first, last) }
}

pub fn everything() -> Vec<Span> {
    Table::ALL.map(|table| span(table, 0, u16::MAX)).into()
}

pub fn explorer(bench: &mut Bench, spans: Vec<Span>) -> Explorer<'_> {
    Explorer::new(AddressTester::new(&mut bench.client, DeviceSettings::default()), spans)
}

/// The blocks, after checking that each word is its own address's.
pub fn blocks(explorer: &Explorer) -> String {
    for block in explorer.blocks().filter(|block| !block.span.table.holds_bits()) {
        assert_eq!(block.words, block.span.range.addresses().collect::<Vec<_>>());
    }
    explorer.blocks().map(|block| block.span.to_string()).collect::<Vec<_>>().join(" ")
}

pub fn explore(bench: &mut Bench, spans: Vec<Span>, step: Option<u16>) -> Result<String, Halt> {
    let mut explorer = explorer(bench, spans);
    explorer.explore(step, &mut |_| {}).map(|()| blocks(&explorer))
}

fn meter() -> Model {
    let registers = Model::default().with(Holding, 0..=27).with(Holding, 30..=41).with(Holding, 1002..=1202);
    registers.with(Holding, 40001..=40003).with(Input, 0x1000..=0x1000).with(Coil, 1..=4)
}

const METER: &str = "h:0-27 h:30-41 h:1002-1202 h:40001-40003 i:4096 c:1-4";

#[test]
fn all_four_tables_take_about_half_a_minute_at_9600_baud() {
    let mut bench = meter().connect(Framing::Rtu);
    assert_eq!(explore(&mut bench, everything(), None).unwrap(), METER);
    assert!(bench.elapsed() < Duration::from_secs(40), "{:?}", bench.elapsed());
}

#[test]
fn a_unit_that_ignores_bad_addresses_gets_short_waits() {
    for framing in [Framing::Rtu, Framing::Mbap] {
        let mut bench = Model { is_mute: true, ..meter() }.connect(framing);
        assert_eq!(explore(&mut bench, everything(), None).unwrap(), METER);
        assert!(bench.elapsed() < Duration::from_secs(75), "{framing}: {:?}", bench.elapsed());
    }
}

#[test]
fn a_mute_unit_is_found_by_a_lone_register_far_from_zero() {
    let mut bench = Model { is_mute: true, ..Model::default().with(Input, 3000..=3000) }.connect(Framing::Rtu);
    assert_eq!(explore(&mut bench, everything(), None).unwrap(), "i:3000");
}

#[test]
fn a_long_block_costs_few_requests_and_none_leaves_the_span() {
    let mut bench = Model::default().with(Holding, 0..=2000).connect(Framing::Mbap);
    assert_eq!(explore(&mut bench, vec![span(Holding, 500, 1499)], None).unwrap(), "h:500-1499");
    let requests = bench.requests();
    assert!(requests.len() <= 12, "{}", requests.len());
    assert!(requests.iter().all(|request| AddressRange::between(500, 1499).contains(request.place().unwrap().1)));
}

#[test]
fn values_that_cannot_be_halved_are_found_in_either_alignment_and_typed() {
    let model = Model::default().with_pairs(Input, 0..=299).with_pairs(Holding, 2999..=3010).with(Holding, 3011..=3011);
    let mut bench = model.with_pairs(Holding, 3012..=3015).connect(Framing::Mbap);
    let mut explorer = explorer(&mut bench, everything());
    explorer.explore(None, &mut |_| {}).unwrap();
    assert_eq!(blocks(&explorer), "h:2999-3015 i:0-299");
    let (starter, halt) = explorer.starter();
    let layout: Vec<_> = starter.points.iter().map(|point| (point.address, point.span())).collect();
    assert_eq!(layout[5..10], [(3009, 2), (3011, 1), (3012, 2), (3014, 2), (0, 2)]);
    assert!(halt.is_none());
}

#[test]
fn a_size_limit_is_learnt_and_is_no_edge() {
    let mut bench = Model { max_count: Some(41), ..Model::default().with(Holding, 0..=499) }.connect(Framing::Mbap);
    let mut explorer = explorer(&mut bench, vec![span(Holding, 0, 499)]);
    explorer.explore(None, &mut |_| {}).unwrap();
    assert_eq!((blocks(&explorer).as_str(), explorer.max_count()), ("h:0-499", Some(32)));
    assert!(explorer.requests() < 30, "{}", explorer.requests());
}

#[test]
fn a_table_that_is_not_offered_costs_one_request() {
    let mut bench =
        Model { lacking: vec![Input, Discrete], ..Model::default().with(Holding, 0..=9) }.connect(Framing::Mbap);
    let mut explorer = explorer(&mut bench, everything());
    explorer.explore(None, &mut |_| {}).unwrap();
    assert_eq!(explorer.lacking(), &[Input, Discrete].into());
    assert_eq!(bench.requests().iter().filter(|request| request.function() == Input.read_function()).count(), 1);
}

#[test]
fn a_dead_unit_is_told_from_an_empty_one_within_seconds() {
    let mut dead = Model { life: Some(0), ..meter() }.connect(Framing::Rtu);
    assert!(explore(&mut dead, everything(), None).unwrap_err().cause.is_absence());
    assert!(dead.elapsed() < Duration::from_secs(9), "{:?}", dead.elapsed());
    assert_eq!(explore(&mut Model::default().connect(Framing::Rtu), everything(), None).unwrap(), "");
}

#[test]
fn a_unit_that_dies_ends_the_search_and_what_was_found_is_kept() {
    for is_mute in [false, true] {
        let mut bench = Model { life: Some(40), is_mute, ..meter() }.connect(Framing::Rtu);
        let mut explorer = explorer(&mut bench, everything());
        assert!(explorer.explore(None, &mut |_| {}).unwrap_err().cause.is_absence());
        assert!(blocks(&explorer).starts_with("h:0-27"));
    }
}

#[test]
fn a_late_reply_is_never_taken_for_another_address() {
    for (late, millis) in (1..50).flat_map(|late| [70, 130, 300].map(|millis| (late, millis))) {
        let model = Model::default().with(Holding, 0..=11).with(Holding, 14..=20);
        let delays = [(late, Duration::from_millis(millis))].into();
        let mut bench = Model { is_mute: true, delays, ..model.clone() }.connect(Framing::Rtu);
        let mut explorer = explorer(&mut bench, vec![span(Holding, 0, 29)]);
        explorer.explore(None, &mut |_| {}).unwrap();
        assert_eq!(blocks(&explorer), "h:0-11 h:14-20", "request {late} held up for {millis} ms");
    }
}

#[test]
fn step_1_finds_exactly_what_any_unit_has() {
    let mut random = fastrand::Rng::with_seed(seed());
    for case in 0..16 * scale() {
        let max_count = random.choice([None, None, Some(2), Some(7), Some(41)]).unwrap();
        let mut model = Model { is_mute: random.bool(), max_count, ..Model::default() };
        let (mut next, mut expected) = (random.u16(0..40), Vec::new());
        while next < 300 {
            let first = next;
            for _ in 0..random.u8(1..4) {
                let count = random.u16(1..30);
                (model, next) = match random.bool() {
                    true => (model.with(Holding, next..=next + count - 1), next + count),
                    false => (model.with_pairs(Holding, next..=next + 2 * count - 1), next + 2 * count),
                };
            }
            expected.push(span(Holding, first, next - 1).to_string());
            next += random.choice([1, 1, 2, 3, 17, 90]).unwrap();
        }
        let mut bench = model.connect(random.choice([Framing::Rtu, Framing::Mbap]).unwrap());
        let found = explore(&mut bench, vec![span(Holding, 0, 499)], Some(1));
        assert_eq!(found.unwrap(), expected.join(" "), "case {case}");
    }
}

#[test]
fn the_last_address_is_an_edge_like_any_other() {
    let mut bench = Model::default().with(Holding, 64990..=65535).connect(Framing::Mbap);
    assert_eq!(explore(&mut bench, vec![span(Holding, 0, 65535)], None).unwrap(), "h:64990-65535");
}

#[test]
fn inspecting_gives_the_types_that_fit_before_the_edge() {
    let mut bench = Model::default().with(Holding, 0..=9).with_pairs(Input, 0..=3).connect(Framing::Mbap);
    let mut widest = |table, address| {
        let mut tester = AddressTester::new(&mut bench.client, DeviceSettings::default());
        let window = Window::read(&mut tester, span(table, address, address)).ok()?;
        let numbers = readings(&window.block).into_iter().filter(|(point, _)| point.kind.is_number());
        Some((window.guess().0.kind, numbers.map(|(point, _)| point.span()).max()?))
    };
    assert_eq!([0, 7, 9].map(|address| widest(Holding, address)), [4, 2, 1].map(|words| Some((Kind::U16, words))));
    let expected = [Some((Kind::U32, 4)), Some((Kind::U16, 1)), Some((Kind::U32, 2)), None];
    assert_eq!([0, 1, 2, 4].map(|address| widest(Input, address)), expected);
}

//! Units that give only whole values, or blocks only from their start.

use std::time::Duration;

use super::Model;
use super::exploring::{blocks, everything, explore, explorer, span};
use crate::acquire::{Device, Reader};
use crate::client::DeviceSettings;
use crate::commission::registers::{AddressTester, Event, Patience, Window, enclose, matches};
use crate::point::Point;
use crate::protocol::Table::Holding;
use crate::protocol::{Exception, Framing, Request, Span};
use crate::testing::{scale, seed};

/// The model as it refuses with 02, refuses with 03 and stays silent, each over a serial line and TCP.
fn variants(model: &Model) -> Vec<(Model, Framing)> {
    let other_code = Model { refusal: Some(Exception::ILLEGAL_VALUE), ..model.clone() };
    let models = [model.clone(), other_code, Model { is_mute: true, ..model.clone() }];
    models.into_iter().flat_map(|model| [(model.clone(), Framing::Rtu), (model, Framing::Mbap)]).collect()
}

/// Values of these widths in a row.
fn values(first: u16, widths: &[u16]) -> Model {
    let add = |(model, at): (Model, u16), width: &u16| (model.with_value(Holding, at..=at + width - 1), at + width);
    widths.iter().fold((Model::default(), first), add).0
}

fn allows(model: &Model, read: Span) -> bool {
    model.answer(&Request::read(read.table, read.range)).is_ok()
}

/// Explores, and gives the ranges as they were reported and the starter map's points, which `read` has read.
fn survey(model: &Model, framing: Framing, within: Span, step: Option<u16>) -> (String, Vec<Point>) {
    let mut bench = model.clone().connect(framing);
    let (mut explorer, mut reported) = (explorer(&mut bench, vec![within]), Vec::new());
    let mut keep =
        |event: Event| reported.extend(if let Event::Found(block) = event { Some(block.span) } else { None });
    explorer.explore(step, &mut keep).unwrap();
    let found = blocks(&explorer);
    let spans: Vec<_> = explorer.blocks().map(|block| block.span).collect();
    let count = |spans: &[Span]| spans.iter().map(|span| span.range.count()).sum::<u32>();
    assert_eq!(count(&reported), count(&spans), "{found}");
    assert!(spans.iter().all(|block| allows(model, explorer.beginning(*block, 40))), "{found}");

    let (starter, halt) = explorer.starter();
    assert!(halt.is_none() && (model.is_mute || starter.addresses() == count(&spans)), "{found}: {halt:?}");
    assert!(bench.requests().iter().all(|request| within.range.contains(request.place().unwrap().1)));
    let mut settings = DeviceSettings::default();
    settings.limits.max_count = starter.max_count;
    assert!(starter.points.iter().all(|point| point.span() <= settings.limits.read_limit(Holding, false)));
    let device = Device::new(settings, None, starter.points.clone().into());
    let record = Reader::new("".into(), device).read(&mut model.clone().connect(framing).client);
    assert_eq!(record.failures().map(|(point, _)| point.spec()).collect::<Vec<_>>(), [""; 0], "{found}");
    (found, starter.points)
}

#[test]
fn texts_of_any_width_are_found_between_numbers_and_at_either_end() {
    for width in [3, 7, 16, 31, 32] {
        for widths in [&[1, 2, width, 1][..], &[width, 1], &[2, width], &[width, width, width], &[width]] {
            let expected = span(Holding, 507, 506 + widths.iter().sum::<u16>()).to_string();
            for (model, framing) in variants(&values(507, widths)) {
                let (found, _) = survey(&model, framing, span(Holding, 507, 699), None);
                assert_eq!(found, expected, "{widths:?}, {framing}, mute: {}", model.is_mute);
            }
        }
    }
}

#[test]
fn a_list_with_texts_is_found_in_a_whole_table_and_reported_as_one_range() {
    let model = values(40000, &[2, 1, 1, 16, 16, 8, 8, 16, 1, 1, 50, 2]);
    for (model, framing) in variants(&model) {
        let (mut bench, mut reported) = (model.connect(framing), Vec::new());
        let mut keep = |event: Event| {
            if let Event::Found(block) = event {
                reported.push(block.span.to_string());
            }
        };
        explorer(&mut bench, everything()).explore(None, &mut keep).unwrap();
        assert_eq!(reported, ["h:40000-40121"], "{framing}");
    }
}

#[test]
fn a_block_that_is_read_from_its_start_gets_a_point_for_each_register() {
    for (first, is_exact) in [(2048, false), (2048, true), (2000, true)] {
        for (model, framing) in variants(&Model::default().with_block(Holding, first..=first + 19, is_exact)) {
            let within =
                span(Holding, if is_exact && (model.is_mute || framing == Framing::Rtu) { first } else { 2000 }, 2099);
            let (found, points) = survey(&model, framing, within, model.is_mute.then_some(1));
            assert_eq!((found, points.len()), (span(Holding, first, first + 19).to_string(), 20), "{framing}");
        }
    }
}

#[test]
fn a_block_longer_than_a_request_is_read_as_far_as_its_starts_allow() {
    let long = Model::default().with_block(Holding, 0..=299, false);
    let pages =
        (0..3).fold(Model::default(), |model, page| model.with_block(Holding, page * 100..=page * 100 + 99, false));
    let open_pages = Model { boundaries: [].into(), ..pages.clone() };
    for (model, count) in [(long, 125), (pages, 300), (open_pages, 300)] {
        for (model, framing) in variants(&model) {
            let (found, points) = survey(&model, framing, span(Holding, 0, 399), None);
            assert_eq!((found, points.len()), (span(Holding, 0, count - 1).to_string(), count.into()), "{framing}");
        }
    }
}

#[test]
fn a_match_is_fitted_to_what_the_unit_lets_be_read() {
    let model = values(0, &[1, 8, 2, 1]).holding(Holding, 1, &[0x494E, 0x562D, 0x3336, 0, 0, 0, 0, 0, 0, 4321]);
    let mut bench = model.connect(Framing::Mbap);
    let mut explorer = explorer(&mut bench, vec![span(Holding, 0, 11)]);
    explorer.explore(None, &mut |_| {}).unwrap();
    for (shown, point) in [("INV-36", "h:1:str8"), ("V-3", "h:1:str8"), ("4321", "h:9:u32")] {
        let mut found = matches(explorer.blocks(), &shown.parse().unwrap());
        explorer.fit_matches(&mut found).unwrap();
        assert_eq!(found[0].point.spec(), point);
    }
    let points: Vec<_> = explorer.starter().0.points.iter().map(Point::spec).collect();
    assert_eq!(points, ["h:0", "h:1:str8", "h:9:u32", "h:11"]);
}

#[test]
fn any_layout_is_found_whole_and_all_that_is_advised_for_it_works() {
    let mut random = fastrand::Rng::with_seed(seed());
    for case in 0..24 * scale() {
        let max_count = random.choice([None, None, Some(64)]).unwrap();
        let refusal = random.bool().then_some(Exception::ILLEGAL_VALUE);
        let mut model = Model { is_mute: random.u8(..3) == 0, max_count, refusal, ..Model::default() };
        let (start, mut expected) = (random.u16(0..3000), Vec::new());
        let mut next = start;
        while next < start + 200 {
            let (first, parts) = (next, random.usize(1..8));
            // Away from the range's beginning, a block is only found if it has a narrow value.
            let narrow = if first == start && !model.is_mute { parts } else { random.usize(..parts) };
            for part in 0..parts {
                let width = if part == narrow { random.u16(1..=2) } else { random.u16(3..=40) };
                let addresses = next..=next + width - 1;
                model = match random.u8(..6) {
                    0 if part != narrow => model.with_block(Holding, addresses, random.bool()),
                    1 | 2 => model.with(Holding, addresses),
                    _ => model.with_value(Holding, addresses),
                };
                next += width;
            }
            expected.push(span(Holding, first, next - 1).to_string());
            next += random.choice([1, 2, 17, 90]).unwrap();
        }
        let framing = random.choice([Framing::Rtu, Framing::Mbap]).unwrap();
        let (found, _) = survey(&model, framing, span(Holding, start, next), Some(1));
        assert_eq!(found, expected.join(" "), "case {case}");

        let (_, address) = *random.choice(model.words.keys().collect::<Vec<_>>()).unwrap();
        let mut bench = Model { is_mute: false, ..model.clone() }.connect(Framing::Mbap);
        let mut tester = AddressTester::new(&mut bench.client, DeviceSettings::default());
        let patience = Patience { time: Duration::from_secs(60), reads: 8000, unheard: Duration::ZERO };
        assert!(enclose(&mut tester, span(Holding, address, address), patience).unwrap().is_some(), "case {case}");
        let window = Window::read(&mut tester, span(Holding, address, address)).unwrap();
        let (point, read) = window.guess();
        assert!(allows(&model, read) && read.range.contains(point.range()), "case {case}: {read}");
        assert_eq!((point.address, window.block.words[0]), (address, address), "case {case}");
    }
}

#[test]
fn an_ordinary_unit_pays_only_seconds_for_the_wide_reads() {
    let model = Model::default().with(Holding, 0..=27).with(Holding, 1002..=1202);
    for (within, seconds) in [(span(Holding, 0, 99), 6), (span(Holding, 0, 1999), 15), (span(Holding, 500, 599), 11)] {
        let mut bench = model.clone().connect(Framing::Rtu);
        explore(&mut bench, vec![within], None).unwrap();
        assert!(bench.elapsed() < Duration::from_secs(seconds), "{within}: {:?}", bench.elapsed());
    }
}

#[test]
fn inspecting_finds_the_value_around_an_address_even_if_nothing_else_is_answered() {
    for (model, address, read) in
        [(values(40020, &[16]), 40025, "h:40020-40035"), (values(2048, &[11]), 2050, "h:2048-2058")]
    {
        for (model, framing) in
            variants(&model).into_iter().filter(|(model, framing)| !model.is_mute || *framing == Framing::Mbap)
        {
            let mut bench = model.connect(framing);
            let mut tester = AddressTester::new(&mut bench.client, DeviceSettings::default());
            let window = Window::read(&mut tester, span(Holding, address, address)).unwrap();
            assert_eq!((window.shortest_read().to_string().as_str(), window.block.words[0]), (read, address));
        }
    }
}

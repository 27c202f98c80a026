use std::time::Duration;

use super::bus::{Bus, Device, answer_where, bus, device, ms, network, serial, settings, slow};
use crate::acquire;
use crate::client::Fault;
use crate::commission::devices::doctor::{Case, Diagnosis, Finding, Mistake, Remedy};
use crate::commission::devices::{Mode, SerialChoices};
use crate::point::{Defaults, Point, Spec};
use crate::protocol::{Adu, Framing, Line, Parity, Quirk, Request, Table, Unit, reply, rtu};

struct Visit {
    findings: Vec<Finding>,
    diagnosis: Diagnosis,
    took: Duration,
}

fn default_mode() -> Mode {
    serial(19200, Parity::Even)
}

/// The doctor for a read of unit 1 with the default settings.
fn examine(bus: &Bus, point: &str) -> Visit {
    let (mode, modes) = match bus.mode.line {
        Some(_) => (default_mode(), SerialChoices::default().modes()),
        None => (network(Framing::Mbap), Mode::of_a_host()),
    };
    let select = |remedy: &Remedy| {
        let mut spec: Spec = point.parse().unwrap();
        let defaults =
            Defaults { wide: remedy.settings.device.quirks.has(Quirk::WideRegisters), ..Defaults::default() };
        let count = spec.points(defaults).ok()?.len();
        if let Some(place) = remedy.place {
            (spec.table, spec.first) = (place.table, place.address);
        }
        let mut points = spec.points_counting(defaults, count).ok()?;
        points
            .extend(remedy.within.iter().flat_map(|read| read.range.addresses().map(|at| Point::new(read.table, at))));
        Some(acquire::Device::new(remedy.settings.device, None, points.into()))
    };
    let asked = Remedy { settings: settings(mode), place: None, within: None };
    let is_reference = !point.contains(':');
    let case = Case { asked, modes, is_reference, takes_any_place: false, listens: true, select: &select };
    let mut findings = Vec::new();
    let outcome = bus.run(|target| case.examine(target, &mut |finding| findings.push(finding.clone())));
    Visit { findings, diagnosis: outcome.result.unwrap().unwrap(), took: outcome.took }
}

impl Visit {
    /// The remedy, which must work, be found within `seconds` and rest on this many findings besides the symptom.
    #[track_caller]
    fn cured(self, findings: usize, seconds: u64) -> Remedy {
        let counted = self.findings.iter().filter(|finding| !matches!(finding, Finding::Symptom(_))).count();
        assert!(self.diagnosis.outcome.is_ok() && counted == findings, "{:?}", self.findings);
        assert!(self.took <= Duration::from_secs(seconds), "{:?}: {:?}", self.took, self.findings);
        self.diagnosis.remedy
    }
}

fn on_default_line(device: Device) -> Bus {
    bus(default_mode(), [device])
}

fn place(remedy: &Remedy) -> (Table, u16, Mistake) {
    remedy.place.map(|place| (place.table, place.address, place.mistake)).unwrap()
}

#[test]
fn a_read_that_works_is_left_as_it_is() {
    examine(&on_default_line(device(1)), "h:0+3").cured(0, 2);
    let echoing = examine(&Bus { echo: true, ..on_default_line(device(1)) }, "h:0");
    assert_eq!(echoing.findings, [Finding::Tolerated(Fault::Echo)]);
}

#[test]
fn wrong_settings_and_framings_are_found() {
    let ascii = Mode { framing: Framing::Ascii, line: Some(Line::default_for(Framing::Ascii)) };
    for (mode, seconds) in [
        (serial(9600, Parity::None), 6),
        (serial(19200, Parity::Odd), 7),
        (serial(1200, Parity::Even), 17),
        (serial(115_200, Parity::None), 8),
        (ascii, 8),
        (network(Framing::Rtu), 5),
        (network(Framing::Ascii), 5),
    ] {
        for closes_on_garbage in [false, mode.line.is_none()] {
            let remedy = examine(&Bus { closes_on_garbage, ..bus(mode, [device(1)]) }, "h:0").cured(1, seconds);
            assert_eq!(Mode::of(&remedy.settings), mode);
        }
    }
}

#[test]
fn any_unit_is_found_at_the_settings_given() {
    for (unit, seconds) in [(2, 5), (17, 6), (131, 15), (247, 5)] {
        assert_eq!(examine(&on_default_line(device(unit)), "h:0").cured(1, seconds).settings.device.unit, Unit(unit));
    }
    let gateway = Bus { gateway: Some(ms(1)), ..bus(network(Framing::Mbap), [device(200)]) };
    assert_eq!(examine(&gateway, "h:0").cured(1, 3).settings.device.unit, Unit(200));
}

#[test]
fn wrong_baud_rate_unit_and_table_together_are_found() {
    let answer = |request: &Request| answer_where(request, |table, _| table == Table::Input);
    for (mode, unit) in [
        (serial(9600, Parity::None), 17),
        (serial(9600, Parity::Even), 7),
        (serial(38400, Parity::None), 3),
        (serial(19200, Parity::None), 30),
        (serial(115_200, Parity::None), 12),
    ] {
        let visit = examine(&bus(mode, [Device { answer, ..device(unit) }]), "h:20:f32");
        assert!(visit.diagnosis.is_located, "{mode}, unit {unit}");
        let remedy = visit.cured(3, 28);

        assert_eq!(
            (remedy.settings.device.unit, place(&remedy)),
            (Unit(unit), (Table::Input, 20, Mistake::Table)),
            "{mode}"
        );
    }
}

#[test]
fn mistakes_in_the_address_are_corrected() {
    fn answer(request: &Request) -> Option<Vec<u8>> {
        let is_half = matches!(request.place(), Some((_, range)) if range.first() / 2 == 250 && range.count() == 1);
        answer_where(request, |table, address| {
            table == Table::Holding && !is_half && matches!(address, 0..10 | 40071 | 500 | 501)
        })
    }
    let silent: fn(&Request) -> _ = |request| answer(request).filter(|pdu| pdu[0] < 0x80);
    for (answer, seconds) in [(answer as fn(&Request) -> _, 4), (silent, 20)] {
        for (point, address, mistake) in
            [("h:10", 9, Mistake::OffByOne), ("40071", 40071, Mistake::WireAddress), ("h:40003", 2, Mistake::Reference)]
        {
            let remedy = examine(&on_default_line(Device { answer, ..device(1) }), point).cured(1, seconds);
            assert_eq!(place(&remedy), (Table::Holding, address, mistake));
        }
        let remedy = examine(&on_default_line(Device { answer, ..device(1) }), "h:501").cured(1, seconds);
        assert_eq!(remedy.within.unwrap().to_string(), "h:500-501");
    }
}

#[test]
fn a_range_that_runs_off_the_end_by_one_is_moved() {
    let answer = |request: &Request| answer_where(request, |table, address| table == Table::Holding && address < 10);
    let remedy = examine(&on_default_line(Device { answer, ..device(1) }), "h:1-10").cured(1, 4);
    assert_eq!(place(&remedy), (Table::Holding, 0, Mistake::OffByOne));
}

#[test]
fn a_slow_device_gets_a_timeout_that_suits_it() {
    for (mode, turnaround) in [(default_mode(), 1500), (default_mode(), 3200), (network(Framing::Mbap), 3200)] {
        let remedy = examine(&bus(mode, [slow(1, turnaround)]), "h:0").cured(1, 29);
        assert!(
            remedy.settings.device.timeout > ms(turnaround) && remedy.settings.bus.connect_delay.is_zero(),
            "{remedy:?}"
        );
    }
    examine(&bus(serial(9600, Parity::None), [slow(1, 300)]), "h:0").cured(1, 26);
    examine(&bus(serial(9600, Parity::None), [slow(1, 1300)]), "h:0").cured(2, 26);
    assert_eq!(examine(&on_default_line(slow(5, 700)), "h:0").cured(1, 26).settings.device.unit, Unit(5));
}

#[test]
fn each_quirk_of_a_read_is_named() {
    let distorted = |distort| Device { distort, ..device(1) };
    let swap = distorted(|bytes| rtu::swap_crc(bytes));
    let other_unit = distorted(|bytes| {
        *bytes = Framing::Rtu.encode(&Adu { transaction: 0, unit: Unit(23), pdu: bytes[1..bytes.len() - 2].to_vec() });
    });
    let wide = |request: &Request| Some(reply::with_values(3, &vec![7; 2 * request.place()?.1.count() as usize]));
    let tcp = network(Framing::Mbap);
    for (mode, device, quirk) in [
        (default_mode(), swap.clone(), Quirk::SwappedCrcReply),
        (default_mode(), Device { wants_swapped_crc: true, ..swap.clone() }, Quirk::SwappedCrc),
        (default_mode(), other_unit, Quirk::AnyUnit),
        (default_mode(), Device { answer: wide, ..device(1) }, Quirk::WideRegisters),
        (tcp, distorted(|bytes| bytes[..2].fill(0)), Quirk::AnyTransaction),
        (tcp, distorted(|bytes| bytes[5] -= 2), Quirk::AnyLength),
    ] {
        let remedy = examine(&bus(mode, [device]), "h:5").cured(1, 7);
        assert_eq!(remedy.settings.device.quirks.iter().collect::<Vec<_>>(), [quirk]);
    }
    examine(&bus(serial(9600, Parity::None), [swap]), "h:5").cured(2, 9);
}

#[test]
fn a_device_that_needs_time_gets_the_option_that_gives_it() {
    for mode in [default_mode(), network(Framing::Mbap)] {
        let rested = examine(&bus(mode, [Device { rest: ms(80), ..device(1) }]), "h:0").cured(1, 8);
        assert_eq!(rested.settings.bus.frame_gap, ms(100));
        let booted = examine(&bus(mode, [Device { boot: ms(1600), ..device(1) }]), "h:0").cured(1, 28);
        assert_eq!(booted.settings.bus.connect_delay, ms(2500));
    }
    let paused = examine(&on_default_line(Device { pause: ms(300), ..device(1) }), "h:0").cured(1, 10);
    assert_eq!(paused.settings.bus.byte_timeout, ms(500));
}

#[test]
fn a_device_that_ignores_long_reads_gets_a_limit() {
    let answer = |request: &Request| answer_where(request, |_, _| true).filter(|pdu| pdu.len() < 50);
    assert_eq!(
        examine(&on_default_line(Device { answer, ..device(1) }), "h:0+60")
            .cured(1, 15)
            .settings
            .device
            .limits
            .max_count,
        Some(16)
    );
}

#[test]
fn what_cannot_be_cured_is_told_apart_in_bounded_time() {
    let refuses = |request: &Request| answer_where(request, |_, _| false);
    let gateway = Bus { gateway: Some(ms(500)), ..bus(network(Framing::Mbap), []) };
    type Expected = fn(&Finding) -> bool;
    let cases: [(Bus, Expected); 7] = [
        (bus(default_mode(), []), |last| *last == Finding::NothingAnswers),
        (bus(network(Framing::Mbap), []), |last| *last == Finding::NothingAnswers),
        (Bus { echo: true, ..bus(default_mode(), []) }, |last| *last == Finding::NothingAnswers),
        (Bus { noise: b"\x55\x13\x99\x21\x07", ..bus(default_mode(), []) }, |last| *last == Finding::Garbage),
        (bus(default_mode(), [device(1), device(1)]), |last| matches!(last, Finding::Garbled { unit: Unit(1), .. })),
        (gateway, |last| *last == Finding::EmptyGateway),
        (on_default_line(Device { answer: refuses, ..device(1) }), |last| matches!(last, Finding::Uncured(_))),
    ];
    for (index, (bus, expected)) in cases.into_iter().enumerate() {
        let Visit { findings, diagnosis, took } = examine(&bus, "h:0");
        assert!(diagnosis.outcome.is_err() && expected(findings.last().unwrap()), "case {index}: {findings:?}");
        assert!(took < Duration::from_secs(28), "case {index}: {took:?}");
    }
}

/// Answers the reads of holding registers that begin and end as `is_allowed` says, and refuses the others.
fn answer_if(request: &Request, is_allowed: fn(u16, u16) -> bool) -> Option<Vec<u8>> {
    let is_allowed =
        request.place().is_some_and(|(_, range)| is_allowed(range.first(), range.last().saturating_add(1)));
    answer_where(request, |table, _| table == Table::Holding && is_allowed)
}

#[test]
fn a_point_in_a_wide_value_or_a_block_gets_the_read_that_includes_it() {
    fn answer(request: &Request) -> Option<Vec<u8>> {
        const EDGES: [u16; 7] = [500, 502, 503, 516, 532, 533, 540];
        answer_if(request, |start, end| match start {
            0 => end <= 10,
            2048 => end <= 2148,
            3007 => end == 3027,
            _ => EDGES.contains(&start) && EDGES.contains(&end),
        })
    }
    let silent: fn(&Request) -> _ = |request| answer(request).filter(|pdu| pdu[0] < 0x80);
    for mode in [default_mode(), network(Framing::Mbap)] {
        for (answer, seconds) in [(answer as fn(&Request) -> _, 9), (silent, 45)] {
            // The neighbours of the first four can be read, and are not what was meant.
            for (point, read) in [
                ("h:503", "h:503-515"),
                ("h:531", "h:500-531"),
                ("h:533:str3", "h:532-539"),
                ("h:2049", "h:2048-2049"),
                ("h:520:f32", "h:500-531"),
                ("h:2140+3", "h:2048-2142"),
                ("h:3007", "h:3007-3026"),
                ("h:3012", "h:3007-3026"),
            ] {
                let remedy = examine(&bus(mode, [Device { answer, ..device(1) }]), point).cured(1, seconds);
                assert_eq!(remedy.within.map(|read| read.to_string()).as_deref(), Some(read), "{mode}, {point}");
            }
        }
    }
}

#[test]
fn a_number_across_two_values_is_moved_and_not_read_as_it_lies() {
    let answer = |request: &Request| answer_if(request, |start, end| start % 2 == 0 && end % 2 == 0);
    let remedy = examine(&on_default_line(Device { answer, ..device(1) }), "h:21:f32").cured(2, 4);
    assert_eq!((place(&remedy), remedy.within), ((Table::Holding, 20, Mistake::OffByOne), None));
}

#[test]
fn a_device_that_ignores_all_but_the_start_of_its_block_is_not_taken_for_absent() {
    let answer = |request: &Request| answer_if(request, |start, _| start == 2048).filter(|pdu| pdu[0] < 0x80);
    for mode in [default_mode(), network(Framing::Mbap)] {
        let remedy = examine(&bus(mode, [Device { answer, ..device(1) }]), "h:2060").cured(1, 29);
        assert_eq!(remedy.within.unwrap().to_string(), "h:2048-2060");
    }
}

#[test]
fn a_second_reply_is_noticed_in_any_framing() {
    let ascii = network(Framing::Ascii);
    for mode in [default_mode(), network(Framing::Mbap), network(Framing::Rtu), ascii] {
        for later in [20, 60, 250] {
            let visit = examine(&bus(mode, [device(1), slow(1, later)]), "h:0");
            let expected = Finding::Tolerated(Fault::SecondReply);
            assert_eq!(visit.findings.last(), Some(&expected), "{mode}, {later} ms");
        }
    }
}

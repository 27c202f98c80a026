//! Single faults, on a scripted link and clock.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{BusSettings, Cause, Client, Defect, DeviceSettings, EchoMode, Evidence, Fault, Master};
use crate::protocol::{
    AddressRange, Adu, Direction, Framing, Line, Mismatch, Parsed, Quirk, Request, Table, Unit, parse_hex, reply, rtu,
    words,
};
use crate::testing::{Replies, scripted_client};

const WRITE: Request = Request::WriteRegister { address: 0, value: 1 };

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

fn serial() -> BusSettings {
    BusSettings::new(Framing::Rtu, Some(Line::default_for(Framing::Rtu)))
}

fn tcp() -> BusSettings {
    BusSettings::new(Framing::Mbap, None)
}

fn device(unit: u8) -> DeviceSettings {
    DeviceSettings { unit: Unit(unit), timeout: ms(200), ..DeviceSettings::default() }
}

fn with_quirk(device: DeviceSettings, quirk: Quirk) -> DeviceSettings {
    DeviceSettings { quirks: device.quirks.with(quirk), ..device }
}

fn holding(first: u16, count: u32) -> Request {
    Request::read(Table::Holding, AddressRange::new(first, count).unwrap())
}

fn read(client: &mut Client, first: u16, count: u32) -> Result<Vec<u16>, Cause> {
    client
        .transact(&device(1), &holding(first, count))
        .map(|pdu| words(&pdu[2..]).collect())
        .map_err(|error| error.cause)
}

/// The reply of a device in which each address holds its own number.
fn healthy(framing: Framing, frame: &[u8]) -> Vec<u8> {
    let Parsed::Frame { adu, .. } = framing.parse(frame, Direction::Request) else { panic!("{frame:02X?}") };
    let pdu = match Request::decode(&adu.pdu).unwrap() {
        Request::Read { range, .. } => reply::with_values(adu.pdu[0], &range.addresses().collect::<Vec<_>>()),
        write => write.reply_head(),
    };
    framing.encode(&Adu { pdu, ..adu })
}

/// A client whose device does what `fault` makes of the exchange's number, request and healthy reply; and the requests.
fn faulty(
    settings: BusSettings,
    mut fault: impl FnMut(usize, &[u8], Vec<u8>) -> Replies + Send + 'static,
) -> (Client, Arc<Mutex<Vec<Vec<u8>>>>) {
    let (framing, log) = (settings.framing, Arc::<Mutex<Vec<Vec<u8>>>>::default());
    let written = log.clone();
    let client = scripted_client(settings, move |frame| {
        let mut log = written.lock().unwrap();
        log.push(frame.to_vec());
        fault(log.len() - 1, frame, healthy(framing, frame))
    });
    (client, log)
}

fn framed(body: &[u8]) -> Vec<u8> {
    [body, &rtu::crc(body)].concat()
}

#[test]
fn a_late_reply_is_not_taken_for_the_next_requests() {
    let delays = [300, 130, 150];
    let (mut client, _) = faulty(serial(), move |n, _, reply| vec![(ms(*delays.get(n).unwrap_or(&30)), reply)]);
    for address in [10, 20, 30, 10] {
        assert_eq!(read(&mut client, address, 1), Ok(vec![address]));
    }
    assert!(client.stats().count(Fault::Late) > 0);
}

#[test]
fn a_device_that_ignores_probes_is_still_read_after_a_lost_reply() {
    let is_asked = |frame: &[u8]| frame[1] == 3 && frame[5] == 1;
    let (mut client, _) =
        faulty(serial(), move |n, frame, reply| if n > 0 && is_asked(frame) { vec![(ms(20), reply)] } else { vec![] });
    for address in [10, 20, 30, 10, 20] {
        assert_eq!(read(&mut client, address, 1), Ok(vec![address]));
    }
}

#[test]
fn a_device_that_ignores_probes_is_not_shut_out_for_good_after_an_outage() {
    let is_answered = |n, frame: &[u8]| n > 12 && frame[1] == 3 && frame[5] == 1;
    let (mut client, _) =
        faulty(serial(), move |n, frame, reply| if is_answered(n, frame) { vec![(ms(20), reply)] } else { vec![] });
    while read(&mut client, 10, 1).is_err() {}
    let back = client.now();
    while ![20, 10].map(|address| read(&mut client, address, 1)).iter().all(Result::is_ok) {
        assert!(client.now() - back < Duration::from_secs(12));
    }
}

#[test]
fn a_frame_spelt_by_register_contents_is_not_mistaken_for_the_reply() {
    let inner = framed(&[1, 0x83, 2]);
    let outer = framed(&[&[1, 3, 8], &inner[..], &[0, 0, 7]].concat());
    let (mut client, _) =
        faulty(serial(), move |_, _, _| outer.iter().zip(10..).map(|(byte, at)| (ms(at), vec![*byte])).collect());
    assert_eq!(read(&mut client, 0, 4).unwrap()[3], 7);
}

#[test]
fn an_echo_that_is_a_valid_reply_is_not_a_value() {
    // Twenty coils at 0x0300: the request's own bytes make a reply with three bytes of data.
    let request = Request::read(Table::Coil, AddressRange::new(0x0300, 20).unwrap());
    let (mut client, _) = faulty(serial(), |_, frame, _| vec![(ms(1), frame.to_vec())]);
    assert!(matches!(client.transact(&device(1), &request).unwrap_err().cause, Cause::Timeout { echoed: true, .. }));
}

#[test]
fn a_reply_that_begins_with_its_own_request_is_a_value_where_nothing_echoes() {
    let (mut client, _) =
        faulty(serial(), |_, frame, reply| vec![(ms(20), if frame[5] == 2 { [frame, &[0]].concat() } else { reply })]);
    assert_eq!(read(&mut client, 0x0400, 2).unwrap()[0], 0);
}

#[test]
fn an_echo_alone_acknowledges_no_write_and_the_write_goes_once() {
    let (mut client, log) = faulty(serial(), |_, frame, _| vec![(ms(1), frame.to_vec())]);
    assert!(client.transact(&device(1), &WRITE).unwrap_err().unacknowledged);
    assert_eq!(log.lock().unwrap().iter().filter(|frame| frame[1] == 6).count(), 1);
}

#[test]
fn a_damaged_echo_does_not_prove_that_there_is_none() {
    let (mut client, _) = faulty(serial(), |_, frame, _| vec![(ms(1), frame[usize::from(frame[1] != 6)..].to_vec())]);
    assert!(client.transact(&device(1), &WRITE).is_err());
}

#[test]
fn an_adapter_that_is_deaf_at_first_does_not_get_its_echo_taken_for_an_acknowledgement() {
    let (mut client, _) = faulty(serial(), |n, frame, _| if n == 0 { vec![] } else { vec![(ms(1), frame.to_vec())] });
    assert!(client.transact(&device(1), &WRITE).unwrap_err().unacknowledged);
}

#[test]
fn a_refusal_counts_even_when_no_reply_is_awaited_and_a_gateways_timeout_leaves_a_write_open() {
    for (code, is_open) in [(1, false), (0x0B, true)] {
        let (mut client, _) = faulty(serial(), move |_, frame, _| vec![(ms(20), framed(&[1, frame[1] | 0x80, code]))]);
        assert_eq!(client.post(&device(1), &WRITE).unwrap_err().unacknowledged, is_open);
    }
}

#[test]
fn one_lost_request_does_not_burden_a_slow_poll_for_good() {
    for ignores_probes in [false, true] {
        let is_lost = move |n, frame: &[u8]| n == 0 || (ignores_probes && (frame[1], frame[5]) != (3, 1));
        let (mut client, _) =
            faulty(serial(), move |n, frame, reply| if is_lost(n, frame) { vec![] } else { vec![(ms(20), reply)] });
        let costs = [(); 6].map(|()| {
            let before = client.stats().requests;
            assert_eq!(read(&mut client, 5, 1), Ok(vec![5]));
            client.listen_for(Duration::from_secs(60));
            client.stats().requests - before
        });
        assert_eq!(costs[4..], [1, 1]);
    }
}

#[test]
fn frames_sent_unasked_do_not_prolong_the_wait_for_forgotten_requests() {
    let pushed = || (1..400).map(|at| (ms(20_000 + 150 * at), framed(&[1, 4, 4, 0, 0, 0, 0]))).collect();
    let (mut client, _) = faulty(serial(), move |n, _, reply| if n == 0 { pushed() } else { vec![(ms(20), reply)] });
    read(&mut client, 5, 1).unwrap();
    client.listen_for(Duration::from_secs(21));
    let start = client.now();
    assert_eq!(read(&mut client, 5, 1), Ok(vec![5]));
    assert!(client.now() - start < Duration::from_secs(1));
}

#[test]
fn a_pipelined_reply_that_swallowed_the_next_is_not_used() {
    let (mut client, _) = faulty(BusSettings { pipeline: 4, ..tcp() }, |n, _, reply| {
        vec![(ms(5), reply[..reply.len() - if n == 0 { 11 } else { 0 }].to_vec())]
    });
    assert_eq!(client.read_ahead(&device(1), &[holding(0, 8), holding(100, 1), holding(200, 1)]), [None, None, None]);
}

#[test]
fn endless_noise_and_a_trickle_cost_bounded_time() {
    for (settings, byte, pace) in [(serial(), 0x55, 1), (serial(), 0x01, 90), (tcp(), 0x00, 1), (tcp(), 0x07, 90)] {
        let noise = move |n, _: &[u8], _| {
            if n == 0 { (1..30_000).map(|at| (ms(at * pace), vec![byte])).collect() } else { vec![] }
        };
        let (mut client, _) = faulty(settings, noise);
        let start = client.now();
        assert!(matches!(read(&mut client, 0, 100), Err(Cause::Corrupt { .. } | Cause::Timeout { .. })));
        assert!(client.now() - start < Duration::from_secs(4), "{byte} every {pace} ms");
    }
}

#[test]
fn a_request_waits_out_the_gap_after_the_last_byte_heard() {
    let (mut client, _) = faulty(serial(), |_, _, reply| vec![(ms(20), reply), (ms(21), vec![0])]);
    let start = client.now();
    read(&mut client, 0, 1).and_then(|_| read(&mut client, 0, 1)).unwrap();
    assert_eq!(client.now() - start, 2 * serial().frame_gap + ms(21 + 20));
}

#[test]
fn a_pause_beyond_the_byte_timeout_breaks_a_serial_reply() {
    let pieces = |_, _: &[u8], reply: Vec<u8>| vec![(ms(10), reply[..4].to_vec()), (ms(160), reply[4..].to_vec())];
    assert_eq!(
        read(&mut faulty(serial(), pieces).0, 5, 1),
        Err(Cause::Corrupt { defect: Defect::Paused, quirk: None })
    );
    assert_eq!(read(&mut faulty(BusSettings { byte_timeout: ms(200), ..serial() }, pieces).0, 5, 1), Ok(vec![5]));
}

#[test]
fn a_tcp_reply_that_was_cut_short_is_not_completed_by_the_next() {
    let (mut client, _) =
        faulty(tcp(), |n, _, reply| vec![(ms(5), reply[..reply.len() - if n == 0 { 3 } else { 0 }].to_vec())]);
    assert_eq!(read(&mut client, 7, 2), Ok(vec![7, 8]));
}

#[test]
fn each_refused_reply_names_the_quirk_that_then_accepts_it() {
    type Twist = fn(Vec<u8>) -> Vec<u8>;
    let cases: [(BusSettings, Quirk, Request, Twist); 9] = [
        (serial(), Quirk::TwoByteCount, holding(0, 2), |r| framed(&[&r[..2], &[0], &r[2..7]].concat())),
        (tcp(), Quirk::TwoByteCount, holding(0, 2), |r| [&r[..5], &[r[5] + 1], &r[6..8], &[0], &r[8..]].concat()),
        (serial(), Quirk::SwappedCrcReply, holding(0, 1), |r| [&r[..5], &[r[6], r[5]]].concat()),
        (serial(), Quirk::AnyUnit, holding(0, 1), |r| framed(&[&[9], &r[1..5]].concat())),
        (serial(), Quirk::AnyWriteAck, WRITE, |r| if r[1] == 6 { framed(&r[..3]) } else { r }),
        (tcp(), Quirk::AnyTransaction, holding(0, 1), |r| [&[0, 0], &r[2..]].concat()),
        (tcp(), Quirk::AnyLength, holding(0, 2), |r| [&r[..5], &[3], &r[6..]].concat()),
        (tcp(), Quirk::AnyLength, holding(0, 2), |r| [&r[..5], &[0], &r[6..]].concat()),
        (tcp(), Quirk::AnyWriteAck, WRITE, |r| [&r[..11], &[9]].concat()),
    ];
    for (settings, quirk, request, twist) in cases {
        let outcome =
            |device| faulty(settings, move |_, _, reply| vec![(ms(20), twist(reply))]).0.transact(&device, &request);
        let cause = outcome(device(1)).unwrap_err().cause;
        assert!(matches!(cause, Cause::Corrupt { quirk: Some(named), .. } if named == quirk), "{quirk}: {cause}");
        assert!(outcome(with_quirk(device(1), quirk)).is_ok(), "{quirk}");
    }
}

#[test]
fn a_reply_of_twice_the_size_suggests_wide_registers() {
    let (mut client, _) = faulty(serial(), |_, _, _| vec![(ms(20), framed(&parse_hex("01 03 04 4366 199A").unwrap()))]);
    let refused = read(&mut client, 7001, 1);
    assert!(matches!(refused, Err(Cause::Corrupt { defect: Defect::Mismatch(_), quirk: Some(Quirk::WideRegisters) })));
}

#[test]
fn pipelined_replies_are_matched_in_any_order() {
    let (mut client, _) =
        faulty(BusSettings { pipeline: 4, ..tcp() }, |n, _, reply| vec![(ms(40 - 10 * (n as u64 % 4)), reply)]);
    let start = client.now();
    let answers = client.read_ahead(&device(1), &(0..4).map(|first| holding(first, 1)).collect::<Vec<_>>());
    assert_eq!(answers, (0..4).map(|first| Some(Ok(vec![3, 2, 0, first]))).collect::<Vec<_>>());
    assert_eq!(client.now() - start, ms(40));
}

#[test]
fn a_device_that_drops_pipelined_requests_gets_one_at_a_time() {
    let (mut client, _) =
        faulty(
            BusSettings { pipeline: 4, ..tcp() },
            |n, _, reply| if matches!(n, 1..4) { vec![] } else { vec![(ms(5), reply)] },
        );
    assert!(client.read_ahead(&device(1), &(0..4).map(|first| holding(first, 1)).collect::<Vec<_>>())[1].is_none());
    assert_eq!(read(&mut client, 1, 1), Ok(vec![1]));
    assert_eq!(client.bus().pipeline, 1);
}

#[test]
fn each_device_on_a_bus_has_its_own_timeout_and_retries() {
    let (mut client, log) = faulty(tcp(), |_, _, reply| vec![(ms(500), reply)]);
    let hasty = DeviceSettings { retries: 2, timeout: ms(100), ..device(1) };
    let cause = client.transact(&hasty, &holding(0, 1)).unwrap_err().cause;
    assert_eq!((cause, log.lock().unwrap().len()), (Cause::Timeout { waited: ms(100), echoed: false }, 3));
    assert_eq!(
        client.transact(&DeviceSettings { timeout: ms(600), ..device(2) }, &holding(7, 1)),
        Ok(vec![3, 2, 0, 7])
    );
}

#[test]
fn one_devices_quirk_weakens_no_check_on_another() {
    type Twist = fn(Vec<u8>) -> Vec<u8>;
    let cases: [(BusSettings, Quirk, Twist); 3] = [
        (serial(), Quirk::SwappedCrcReply, |r| [&r[..5], &[r[6], r[5]]].concat()),
        (serial(), Quirk::AnyUnit, |r| framed(&[&[9], &r[1..5]].concat())),
        (tcp(), Quirk::AnyTransaction, |r| [&[0, 0], &r[2..]].concat()),
    ];
    for (bus, quirk, twist) in cases {
        let (mut client, _) = faulty(bus, move |_, _, reply| vec![(ms(20), twist(reply))]);
        assert!(client.transact(&with_quirk(device(1), quirk), &holding(0, 1)).is_ok(), "{quirk}");
        assert!(client.transact(&device(2), &holding(0, 1)).is_err(), "{quirk}");
    }
}

#[test]
fn a_late_reply_under_a_neighbours_id_is_not_taken_for_the_neighbours() {
    let (mut client, _) = faulty(serial(), |n, _, reply| match n {
        0 => vec![(ms(230), framed(&[&[2], &reply[1..5]].concat()))],
        _ => vec![(ms(60), reply)],
    });
    let late = DeviceSettings { retries: 0, ..with_quirk(device(1), Quirk::AnyUnit) };
    assert!(client.transact(&late, &holding(10, 1)).is_err());
    assert_ne!(client.transact(&device(2), &holding(20, 1)), Ok(vec![3, 2, 0, 10]));
}

/// The same reply with other values.
fn of_twin(framing: Framing, reply: &[u8]) -> Vec<u8> {
    let Parsed::Frame { mut adu, .. } = framing.parse(reply, Direction::Reply) else { panic!("{reply:02X?}") };
    adu.pdu[2] ^= 0x40;
    framing.encode(&adu)
}

#[test]
fn two_devices_on_one_id_cost_it_its_trust_until_one_is_gone() {
    for bus in [serial(), tcp(), BusSettings::new(Framing::Ascii, None)] {
        let is_there = Arc::new(Mutex::new(true));
        let twin = is_there.clone();
        let (mut client, log) = faulty(bus, move |_, _, reply| {
            let second = twin.lock().unwrap().then(|| (ms(30), of_twin(bus.framing, &reply)));
            [(ms(10), reply)].into_iter().chain(second).collect()
        });
        read(&mut client, 0, 1).unwrap();
        client.listen_for(ms(100));
        let out_of_step = Cause::OutOfStep(Evidence::SecondReply);
        assert_eq!(client.confirm(&device(1), false), Err(out_of_step.clone()));
        assert_eq!(read(&mut client, 5, 1), Err(out_of_step.clone()));
        assert_eq!(
            client.transact(&device(1), &WRITE).map_err(|error| (error.cause, error.unacknowledged)),
            Err((out_of_step, false))
        );
        let write = bus.with(device(1)).frame(&WRITE, 0);
        assert!(log.lock().unwrap().iter().all(|frame| frame[2..] != write[2..]));

        *is_there.lock().unwrap() = false;
        assert!((0..3).all(|_| read(&mut client, 5, 1) == Ok(vec![5])));
        let start = client.now();
        assert_eq!(read(&mut client, 6, 1), Ok(vec![6]));
        assert!(client.now() - start < ms(20));
    }
}

#[test]
fn a_device_that_sends_every_reply_twice_is_still_read() {
    for bus in [serial(), tcp()] {
        let (mut client, _) = faulty(bus, |_, _, reply| vec![(ms(10), reply.clone()), (ms(11), reply)]);
        assert!((0..6).all(|address| read(&mut client, address, 1) == Ok(vec![address])));
        assert!(client.stats().count(Fault::SecondReply) > 0);
    }
}

#[test]
fn a_gateway_that_is_behind_gives_no_value_until_it_has_caught_up() {
    for (bus, behind) in [(tcp(), 1), (tcp(), 2), (BusSettings::new(Framing::Rtu, None), 1)] {
        let mut pdus = Vec::new();
        let (mut client, log) = faulty(bus, move |n, _, reply| {
            let Parsed::Frame { adu, .. } = bus.framing.parse(&reply, Direction::Reply) else { panic!() };
            pdus.push(adu.pdu.clone());
            let pdu = pdus[if (2..20).contains(&n) { n - behind } else { n }].clone();
            vec![(ms(10), bus.framing.encode(&Adu { pdu, ..adu }))]
        });
        read(&mut client, 0, 1).and_then(|_| read(&mut client, 10, 1)).unwrap();
        for (address, count) in [(20, 2), (30, 2), (40, 2), (50, 1)].into_iter().cycle() {
            let outcome = read(&mut client, address, count);
            if log.lock().unwrap().len() > 20 {
                break;
            }
            assert_eq!(outcome, Err(Cause::OutOfStep(Evidence::OtherSize)), "{behind} behind");
        }
        assert!(client.confirm(&device(1), false).is_err());
        assert_eq!(read(&mut client, 60, 1), Ok(vec![60]));
    }
}

#[test]
fn a_device_that_cuts_one_read_short_keeps_its_trust() {
    for bus in [serial(), tcp()] {
        let (mut client, _) = faulty(bus, move |_, frame, reply| {
            let Parsed::Frame { adu, .. } = bus.framing.parse(frame, Direction::Request) else { panic!() };
            let is_cut = adu.pdu == holding(9, 2).pdu();
            vec![(ms(10), if is_cut { bus.framing.encode(&Adu { pdu: vec![3, 2, 0, 9], ..adu }) } else { reply })]
        });
        for _ in 0..3 {
            assert_eq!(read(&mut client, 0, 1), Ok(vec![0]));
            assert!(matches!(read(&mut client, 9, 2), Err(Cause::Corrupt { defect: Defect::Mismatch(_), .. })));
            assert_eq!(client.confirm(&device(1), false), Ok(()));
        }
    }
}

#[test]
fn a_dead_unit_ends_neither_the_connection_nor_the_pipelining_of_a_live_one() {
    let (mut client, _) =
        faulty(
            BusSettings { pipeline: 4, ..tcp() },
            |_, frame, reply| if frame[6] == 1 { vec![(ms(5), reply)] } else { vec![] },
        );
    let reads = [holding(0, 1), holding(10, 1)];
    for _ in 0..10 {
        assert!(client.read_ahead(&device(1), &reads).iter().all(Option::is_some));
        assert!(client.transact(&device(2), &reads[0]).is_err());
    }
    client.read_ahead(&device(2), &reads);
    read(&mut client, 0, 1).unwrap();
    assert_eq!((client.stats().count(Fault::Reconnect), client.bus().pipeline), (0, 4));
}

#[test]
fn an_ascii_reply_may_begin_with_a_chevron() {
    let bus = BusSettings::new(Framing::Ascii, None);
    let (mut client, _) = faulty(bus, |_, _, reply| vec![(ms(5), [b">", &reply[1..]].concat())]);
    assert_eq!(read(&mut client, 46, 1), Ok(vec![46]));
}

#[test]
fn a_wrong_byte_count_under_a_right_checksum_is_not_called_a_wrong_checksum() {
    for count in [1, 4, 200] {
        let (mut client, _) = faulty(serial(), move |_, _, _| vec![(ms(20), framed(&[1, 3, count, 0x13, 0x88]))]);
        let defect = Defect::Mismatch(Mismatch::Layout);
        assert_eq!(read(&mut client, 0, 1), Err(Cause::Corrupt { defect, quirk: None }));
    }
}

#[test]
fn a_raw_reply_has_every_byte_that_its_header_counts_and_that_came() {
    for (sent, pdu) in [(6, "11 03 0A 0B 0C 7E"), (5, "11 03 0A 0B 0C")] {
        let reply = [0, 0, 0, 7, 1, 0x11, 3, 10, 11, 12, 0x7E];
        let mut client = scripted_client(tcp(), move |frame| vec![(ms(5), [&frame[..2], &reply[..5 + sent]].concat())]);
        assert_eq!(
            client.transact(&device(1), &Request::Raw { function: 0x11, data: Vec::new() }),
            Ok(parse_hex(pdu).unwrap())
        );
    }
}

#[test]
fn a_single_repeated_frame_costs_far_less_than_a_timeout() {
    let (mut client, _) = faulty(serial(), |n, _, reply| vec![(ms(10), reply); if n == 2 { 2 } else { 1 }]);
    let start = client.now();
    assert!((0..6).all(|address| read(&mut client, address, 1) == Ok(vec![address])));
    assert!(client.now() - start < ms(400), "{:?}", client.now() - start);
}

#[test]
fn a_reply_of_an_earlier_size_is_evidence_even_where_a_quirk_would_accept_it() {
    let mut previous = None;
    let (mut client, _) = faulty(tcp(), move |_, _, reply| {
        let rest = previous.replace(reply[4..].to_vec()).unwrap_or(reply[4..].to_vec());
        vec![(ms(10), [&reply[..4], &rest].concat())]
    });
    read(&mut client, 0, 2).and_then(|_| read(&mut client, 10, 2)).unwrap();
    assert_eq!(read(&mut client, 20, 1), Err(Cause::OutOfStep(Evidence::OtherSize)));
    assert!(client.confirm(&device(1), false).is_err());
}

#[test]
fn a_twins_reply_to_an_earlier_read_is_not_confirmed_for_a_write() {
    let bus = BusSettings { echo: EchoMode::Off, ..BusSettings::new(Framing::Rtu, None) };
    let (mut client, _) = faulty(bus, move |n, _, reply| {
        let second = (n == 2).then(|| (ms(15), of_twin(bus.framing, &reply)));
        second.into_iter().chain([(ms(20), reply)]).collect()
    });
    read(&mut client, 0, 1).unwrap();
    client.transact(&device(1), &WRITE).unwrap();
    assert_ne!(read(&mut client, 10, 1), Ok(vec![10]));
    assert!(client.confirm(&device(1), true).is_err());
}

#[test]
fn a_device_that_answers_a_function_it_lacks_under_another_keeps_its_trust() {
    for bus in [serial(), tcp()] {
        let (mut client, _) = faulty(bus, move |_, _, reply| {
            let Parsed::Frame { mut adu, .. } = bus.framing.parse(&reply, Direction::Reply) else { panic!() };
            adu.pdu[0] = 3;
            vec![(ms(10), bus.framing.encode(&adu))]
        });
        read(&mut client, 0, 1).unwrap();
        let outcome = client.transact(&device(1), &Request::read(Table::Input, AddressRange::single(0)));
        assert!(outcome.is_err_and(|error| !matches!(error.cause, Cause::OutOfStep(_))));
        assert_eq!((read(&mut client, 5, 1), client.confirm(&device(1), false)), (Ok(vec![5]), Ok(())));
    }
}

#[test]
fn a_confirmed_read_is_never_the_repeated_reply_to_the_one_before() {
    let (mut client, _) = faulty(serial(), |_, _, reply| vec![(ms(20), reply.clone()), (ms(30), reply)]);
    for address in 0..6 {
        assert_eq!(client.read_confirmed(&device(1), &holding(address, 1), false), Ok(vec![3, 2, 0, address as u8]));
    }
}

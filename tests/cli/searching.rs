//! `ports`, `scan` and `doctor`. Their timing is tested on simulated buses, beside the strategies.

use std::time::Duration;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::support::{Act, Peer, Running, Server, hex, mbq, rtu};
use crate::surveying::strict_device;

fn column(records: &[Value], key: &str) -> Value {
    records.iter().map(|record| record[key].clone()).collect()
}

/// The words of the command that the doctor found, after `mbq`.
fn advice(words: &str) -> String {
    let records = mbq(&format!("doctor {words} --json")).exits(0).records();
    let (last, others) = records.split_last().unwrap();
    assert!(others.iter().all(|record| record["finding"].is_string() && record["try"].is_null()), "{records:?}");
    last["try"].as_str().unwrap().strip_prefix("mbq ").unwrap().to_owned()
}

/// A Modbus TCP device with input registers 0 to 99, each of which holds its address.
fn inputs_only() -> Peer {
    Peer::tcp(|request| {
        let pdu = match request[7..] {
            [4, 0, first, 0, count] if u32::from(first) + u32::from(count) <= 100 => {
                [4, 2 * count].into_iter().chain((first..first + count).flat_map(|value| [0, value])).collect()
            }
            _ => vec![request[7] | 0x80, 2],
        };
        vec![Act::Send([&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat())]
    })
}

#[test]
fn ports_ends_with_a_scan_to_run() {
    let run = mbq("ports --json").exits(0).says("mbq scan ");
    assert!(run.records().iter().all(|record| record["port"].is_string()));
}

#[test]
fn the_demo_is_one_unit_with_an_identity() {
    let run = mbq("scan demo --json").exits(0).says("mbq discover demo -u 1");
    assert_eq!(column(&run.records(), "unit"), json!([1]));
    assert!(run.records()[0]["identity"]["vendor"].is_string(), "{}", run.out);
}

#[test]
fn scan_finds_the_baud_rate_and_unit_of_a_served_pty() {
    let server = Server::start("pty -b 9600 -u 17");
    let run = mbq(&format!("scan {} -b 19200,9600 -P none -u 16-18 -t 300ms --first --json", server.target));
    let run = run.exits(0).says("-b 9600 -P none -u 17");
    let found = &run.records()[0];
    assert_eq!(json!([found["unit"], found["baud"], found["framing"]]), json!([17, 9600, "rtu"]));
}

#[test]
fn scan_finds_the_framing_of_a_bare_host() {
    let server = Server::start("rtu+tcp://127.0.0.1:0 -u 2");
    let host = server.target.trim_start_matches("rtu+tcp://");
    let run = mbq(&format!("scan {host} -u 1-3 -t 300ms --json")).exits(0).says(&server.target);
    assert_eq!(column(&run.records(), "framing"), json!(["rtu"]));
}

#[test]
fn a_server_that_takes_any_id_is_said_to() {
    let peer = inputs_only();
    let run = mbq(&format!("scan tcp://{} -t 2s --json", peer.target)).exits(0).says("every unit id");
    assert_eq!(column(&run.records(), "unit"), json!([1]));
}

#[test]
fn an_echo_is_no_device_and_only_reads_are_sent() {
    let peer = Peer::pty(|request| vec![Act::Send(request.to_vec())]);
    mbq(&format!("scan rtu:{} -b 115200 -P even -u 1-2 --no-listen", peer.target)).exits(4).says("echo");
    let functions: Vec<u8> = peer.requests().concat().chunks(8).map(|frame| frame[1]).collect();
    assert!(functions.contains(&4) && functions.iter().all(|function| (1..=4).contains(function)), "{functions:?}");
}

#[test]
fn a_devices_identity_is_escaped_and_results_outlive_an_interrupt() {
    let peer = Peer::pty(|request| match request[..2] {
        [1, 3] => vec![Act::Send(rtu(&hex("01 03 02 0000")))],
        [1, 43] => vec![Act::Send(rtu(&hex("01 2B 0E 01 01 00 00 01 00 05 41 1B 5B 32 4A")))],
        _ => Vec::new(),
    });
    let scan = Running::start(&format!("scan {} -b 9600 -P none -t 1s --no-listen", peer.target));
    let (_headings, row) = (scan.line(), scan.line());
    assert!(row.starts_with("1 ") && row.ends_with(r"A\x1b[2J"), "{row:?}");
    scan.signal(Signal::INT);
    scan.finish().exits(130).says("mbq discover");
}

#[test]
fn a_master_that_starts_during_a_scan_stops_it() {
    let other = rtu(&hex("09 03 0064 0002"));
    let peer = Peer::pty(move |_| vec![Act::Wait(Duration::from_millis(5)), Act::Send(other.clone())]);
    mbq(&format!("scan {} -b 9600 -P none -t 300ms --no-listen", peer.target)).exits(3).says("another master");
    assert!(peer.requests().len() < 20);
}

#[test]
fn the_doctor_keeps_a_moved_points_name_type_order_and_scale() {
    let peer = inputs_only();
    let command = advice(&format!("{} total=h:6:u32:cdab --scale 0.5", peer.target));
    assert!(command.ends_with("total=i:6:u32:cdab"), "{command}");
    let values = &mbq(&format!("{command} --json")).exits(0).records()[0]["values"];
    assert_eq!(values["total"].as_f64(), Some(f64::from(7 << 16 | 6) / 2.0));
    assert!(peer.requests().iter().all(|request| (1..=4).contains(&request[7])));
    let plain = mbq(&format!("doctor {} 40007", peer.target)).exits(0).out;
    assert!(plain.contains("from h:6 (40007) to i:6 (30007)") && plain.contains("another quantity"), "{plain}");
}

#[test]
fn the_doctor_takes_a_name_from_a_map() {
    let (peer, folder) = (inputs_only(), tempfile::tempdir().unwrap());
    let map = folder.path().join("meter.csv");
    std::fs::write(&map, "name,address,type,scale\nright,30006,u16,1\nwrong,40008,i16,0.1\n").unwrap();
    for (name, value) in [("right", json!([5])), ("wrong", json!([0.7]))] {
        let command = advice(&format!("{} --map {} --map-addresses reference {name}", peer.target, map.display()));
        let run = mbq(&format!("{command} --json")).exits(0);
        assert!(run.values() == value && run.out.contains(name), "{command}: {}", run.out);
    }
}

#[test]
fn the_doctor_finds_another_baud_rate_and_unit() {
    let server = Server::start("pty -b 9600 -u 2");
    let command = advice(&format!("{} -t 3s --no-listen", server.target));
    assert!(command.contains("-b 9600") && command.contains("-u 2"), "{command}");
    mbq(&command).exits(0);
}

#[test]
fn the_doctor_exits_as_the_read_would_if_it_has_no_cure() {
    let folder = tempfile::tempdir().unwrap();
    let run = mbq(&format!("doctor {}/ttyNONE --json", folder.path().display())).exits(3).says("no such port");
    assert_eq!(column(&run.records(), "try"), json!([null]));
    let peer = inputs_only();
    let run = mbq(&format!("doctor {} h:5000 --json", peer.target)).exits(5).says("mbq discover");
    assert_eq!(column(&run.records(), "kind"), json!(["symptom", "uncured"]));
}

#[test]
fn the_doctor_widens_the_read_and_keeps_the_point() {
    let peer = strict_device();
    for (point, words) in [
        ("h:2050", "h:2048-2049 h:2050"),
        ("total=h:2051 --type u32", "h:2048-2050:u16 total=h:2051"),
        ("h:501:str3", "h:501:str3 h:504-516"),
    ] {
        let command = advice(&format!("{} {point}", peer.target));
        assert!(command.ends_with(words), "{command}");
        mbq(&command).exits(0);
    }
}

#[test]
fn the_doctor_gives_no_value_where_two_devices_answer() {
    let reply = |value| Act::Send(rtu(&[1, 3, 2, 0, value]));
    let peer = Peer::pty(move |_| vec![reply(1), Act::Wait(Duration::from_millis(20)), reply(2)]);
    let kinds = column(&mbq(&format!("doctor {} h:0 --no-listen --json", peer.target)).exits(6).records(), "kind");
    assert_eq!(kinds.as_array().unwrap().last(), Some(&json!("twins")), "{kinds}");
}

/// A gateway that answers each read with the reply to the one before.
fn one_behind(first_reply: &[u8]) -> Peer {
    let mut previous = first_reply.to_vec();
    Peer::tcp(move |request| {
        let pdu = std::mem::replace(&mut previous, vec![request[7], 2 * request[11]]);
        previous.resize(2 + 2 * usize::from(request[11]), 0);
        vec![Act::Send([&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat())]
    })
}

#[test]
fn the_doctor_names_a_gateway_that_passes_on_the_reply_before() {
    for peer in [one_behind(&[3, 2, 0, 1]), one_behind(&[3, 4, 0, 1, 0, 2])] {
        let kinds = column(&mbq(&format!("doctor {} h:0 --json", peer.target)).exits(6).records(), "kind");
        assert_eq!(kinds.as_array().unwrap().last(), Some(&json!("behind")), "{kinds}");
    }
}

#[test]
fn exploring_ends_at_a_gateway_that_is_behind() {
    for (command, words) in [("inspect", "h:5"), ("discover", "h:0-99"), ("find", "77 h:0-99")] {
        let peer = one_behind(&[3, 2, 0, 1]);
        mbq(&format!("{command} {} {words} -t 200ms", peer.target)).exits(6).says("behind");
    }
}

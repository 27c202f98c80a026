//! `discover`, `find`, `inspect` and `map check`.

use std::fs;

use rustix::process::Signal;
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::support::{Act, Peer, Registers, Running, mbq, rtu};

/// 230.43, 4.25 and 50 as floats with the low word first, then -57.
const METER: [u16; 7] = [0x6E14, 0x4366, 0, 0x4088, 0, 0x4248, 0xFFC7];

fn meter() -> Registers {
    Registers::holding(&[(100, &METER), (110, &[1, 2])])
}

fn column(records: &[Value], key: &str) -> Value {
    records.iter().map(|record| record[key].clone()).collect()
}

/// The words of the command that ends a run's stderr.
fn next_step(stderr: &str) -> &str {
    stderr.lines().last().and_then(|line| line.strip_prefix("  mbq ")).expect("a command to paste")
}

#[test]
fn each_command_works_on_the_demo_and_so_does_the_one_that_it_suggests() {
    for words in ["discover demo h:900-1100", "find demo 21.5 h:0-9", "inspect demo voltage", "map check demo demo"] {
        mbq(next_step(&mbq(words).exits(0).err)).exits(0);
    }
}

#[test]
fn discover_searches_all_tables_and_says_how_finely() {
    let device = meter();
    let run = mbq(&format!("discover {} --json", device.target)).exits(0).says("--step").says("does not offer");
    assert_eq!(column(&run.records(), "range"), json!(["h:100-106", "h:110-111"]));
    assert_eq!(
        run.records()[0],
        json!({"table": "holding", "first": 100, "last": 106, "count": 7, "range": "h:100-106"})
    );
}

#[test]
fn a_finer_step_finds_a_stray_register() {
    let device = Registers::holding(&[(0, &[1]), (7777, &[2])]);
    let run = mbq(&format!("discover {} h:7000-7999 --step 1 --json", device.target)).exits(0).says("every address");
    assert_eq!(column(&run.records(), "range"), json!(["h:7777"]));
}

#[test]
fn the_starter_map_can_be_read() {
    let (device, folder) = (meter(), tempdir().unwrap());
    let map = folder.path().join("starter.toml");
    fs::write(&map, mbq(&format!("discover {} h:0-199 -f toml", device.target)).exits(0).out).unwrap();
    let values = mbq(&format!("read {} --map {} --json", device.target, map.display())).exits(0).values();
    assert_eq!(values, json!([&METER[..], &[1, 2]].concat()));
}

#[test]
fn finding_nothing_is_exit_4_and_says_whether_the_device_is_there() {
    let (device, dead) = (meter(), Peer::pty(|_| Vec::new()));
    mbq(&format!("discover {} h:0-50", device.target)).exits(4).says("the device answers");
    mbq(&format!("find {} 987.6 h:90-120", device.target)).exits(4).says("no register");
    mbq(&format!("discover {} -t 40ms", dead.target)).exits(4).says("no reply");
}

#[test]
fn an_interrupted_discovery_keeps_what_it_has_printed() {
    let device = Peer::pty(|request| match request[..6] {
        [1, 3, 0, 0, 0, 1] => vec![Act::Send(rtu(&[1, 3, 2, 0, 7]))],
        _ => vec![Act::Send(rtu(&[1, request[1] | 0x80, 2]))],
    });
    let running = Running::start(&format!("discover {} --step 1 --json", device.target));
    running.record_where(|record| record["range"] == "h:0");
    running.signal(Signal::INT);
    running.finish().exits(130).says("incomplete");
}

#[test]
fn find_gives_a_point_that_read_takes() {
    let device = meter();
    for (shown, point, value) in [("230.4", "h:100:f32:cdab", json!(230.43)), ("-5,7", "h:106:i16:x0.1", json!(-5.7))] {
        let best = &mbq(&format!("find {} --json {shown} h:0-199", device.target)).exits(0).records()[0];
        assert_eq!((&best["point"], &best["value"]), (&json!(point), &value));
        assert_eq!(mbq(&format!("read {} {point} --json", device.target)).exits(0).values(), json!([value]));
    }
}

#[test]
fn find_warns_when_an_offset_and_a_word_swap_fit_alike() {
    let device = meter();
    mbq(&format!("find {} 4.25 h:100-106", device.target)).exits(0).says("h:102:f32:cdab and h:103:f32 fit equally");
}

#[test]
fn inspect_shows_what_fits_before_the_end_of_a_block() {
    let device = meter();
    let records = mbq(&format!("inspect {} h:104 --json", device.target)).exits(0).says("left out").records();
    assert!(records.iter().any(|record| record["point"] == "h:104:f32:cdab" && record["value"] == 50));
    assert!(records.iter().all(|record| record["type"] != "f64"));
    mbq(&format!("inspect {} h:107", device.target)).exits(5);
}

#[test]
fn map_check_names_the_options_that_mend_a_vendor_list() {
    let (device, folder) = (meter(), tempdir().unwrap());
    let map = folder.path().join("vendor.csv");
    fs::write(&map, "Address,Name,Type\n101,volts,float\n103,amps,float\n105,hertz,float\n107,cold,int16\n").unwrap();
    let run = mbq(&format!("map check {} {} --map-addresses wire --json", map.display(), device.target)).exits(9);
    assert_eq!(column(&run.records(), "kind"), json!(["offset", "order", "unreadable"]));
    assert_eq!(run.records()[0]["fix"], "add --map-addresses one-based --order cdab");
    assert_eq!(mbq(&format!("{} --json", next_step(&run.err))).exits(0).values(), json!([230.43, 4.25, 50, -57]));
}

#[test]
fn map_check_names_the_edit_that_mends_a_point() {
    let (device, folder) = (meter(), tempdir().unwrap());
    let map = folder.path().join("meter.toml");
    fs::write(&map, "version = 1\n[[point]]\nname = 'cold'\naddress = 'h:106'\nmin = -99\nmax = 99\n").unwrap();
    let records = mbq(&format!("map check {} {} --json", map.display(), device.target)).exits(9).records();
    assert_eq!(column(&records, "fix"), json!(["set type = \"i16\", which gives -57"]));
}

#[test]
fn map_check_of_a_silent_device_is_no_verdict_on_the_map() {
    let dead = Peer::pty(|_| Vec::new());
    assert_eq!(mbq(&format!("map check demo {} -t 20ms --retries 0", dead.target)).exits(4).out, "");
}

#[test]
fn only_reads_are_sent() {
    let (device, folder) = (meter(), tempdir().unwrap());
    let (target, file) = (&device.target, folder.path().join("saved.toml").display().to_string());
    mbq(&format!("discover {target} -f toml")).exits(0);
    mbq(&format!("find {target} 230.4")).exits(0);
    mbq(&format!("inspect {target} h:100")).exits(0);
    mbq(&format!("map check demo {target}")).exits(9);
    mbq(&format!("save {target} h:100-106 -o {file}")).exits(0);
    device.set(100, &[1]);
    mbq(&format!("diff {file} {target}")).exits(9);
    mbq(&format!("restore {file} {target} --dry-run --yes")).exits(0);
    assert!(device.other_than_reads().is_empty());
}

/// A Modbus TCP device with a number at h:500, a text in h:501-516 that is only read whole, and a block at h:2048-2067
/// that is only read from its start. The numbers are the addresses.
pub fn strict_device() -> Peer {
    Peer::tcp(|request| {
        let word = |at: usize| u16::from_be_bytes([request[at], request[at + 1]]);
        let (first, end) = (word(8), word(8).saturating_add(word(10)));
        let text = [0x494E, 0x562D, 0x3336];
        let value =
            |at: u16| if (501..517).contains(&at) { *text.get(usize::from(at) - 501).unwrap_or(&0) } else { at };
        let pdu = match (request[7], first, end) {
            (3, 500 | 501, 501 | 517) | (3, 2048, ..=2068) => [3, 2 * (end - first) as u8]
                .into_iter()
                .chain((first..end).flat_map(|at| value(at).to_be_bytes()))
                .collect(),
            (function, ..) => vec![function | 0x80, 2],
        };
        vec![Act::Send([&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat())]
    })
}

#[test]
fn what_is_suggested_works_on_a_device_that_gives_only_whole_values_and_blocks() {
    let (device, folder) = (strict_device(), tempdir().unwrap());
    let (target, ranges) = (&device.target, "h:500-520 h:2048-2070");
    for (words, value) in [
        (format!("discover {target} {ranges}"), json!(2067)),
        (format!("find {target} INV-36 {ranges}"), json!("INV-36")),
        (format!("find {target} 2050 {ranges}"), json!(2050)),
        (format!("inspect {target} h:501"), json!("INV-36")),
        (format!("inspect {target} h:503"), json!(0x3336)),
        (format!("inspect {target} h:2060"), json!(2060)),
    ] {
        let values = mbq(&format!("{} --json", next_step(&mbq(&words).exits(0).err))).exits(0).values();
        assert!(values.as_array().unwrap().contains(&value), "{words}: {values}");
    }
    let map = folder.path().join("starter.toml");
    fs::write(&map, mbq(&format!("discover {target} {ranges} -f toml")).exits(0).out).unwrap();
    let values = mbq(&format!("read {target} --map {} --json", map.display())).exits(0).values();
    assert_eq!(json!([values[0], values[1], values[21]]), json!([500, "INV-36", 2067]));
}

//! `sniff` and `decode`.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpListener;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::support::{Running, command, hex, mbq, mbq_with, pty_pair, rtu};

const MAP: &str = "version = 1\n[[point]]\nname = 'flow'\naddress = 'h:107'\nscale = 0.1\nunits = 'l/s\u{202e}'\n";
const REQUEST: &str = "11 03 00 6B 00 03 76 87";
const REPLY: &str = "11 03 06 02 2B 00 00 00 60 C9 79";

/// `sniff` on a line that the test writes to.
struct Tap {
    line: File,
    sniffer: Running,
    folder: tempfile::TempDir,
    _port: std::os::fd::OwnedFd,
}

impl Tap {
    fn start(options: &str) -> Self {
        let (line, port, path) = pty_pair();
        let folder = tempfile::tempdir().unwrap();
        let capture = folder.path().join("bus.pcap");
        let sniffer = Running::start(&format!("sniff {path} --pcap {} {options}", capture.display()));
        // Opening the port discards what came before, and the capture is made after that.
        let deadline = Instant::now() + Duration::from_secs(30);
        while !capture.exists() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(5));
        }
        Self { line, sniffer, folder, _port: port }
    }
}

fn fields(records: &[Value], keys: &[&str]) -> Value {
    records.iter().map(|record| keys.iter().map(|key| record[key].clone()).collect::<Value>()).collect()
}

fn piped(words: &str, input: &[u8]) -> std::process::Command {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).and_then(|()| std::io::Seek::rewind(&mut file)).unwrap();
    let mut command = command(words);
    command.stdin(file);
    command
}

/// The packets of a pcap file, which must end with a whole one.
fn packets(path: &Path) -> Vec<Vec<u8>> {
    let file = fs::read(path).unwrap();
    let (mut rest, mut packets) = (&file[24..], Vec::new());
    while !rest.is_empty() {
        let (packet, after) = rest[16..].split_at(u32::from_be_bytes(rest[8..12].try_into().unwrap()) as usize);
        packets.push(packet.to_vec());
        rest = after;
    }
    packets
}

#[test]
fn sniff_pairs_traffic_sends_nothing_and_leaves_a_whole_capture_on_ctrl_c() {
    let mut tap = Tap::start("--json -t 20s");
    let traffic = [hex("00"), rtu(&hex("09 04 0000 0001")), hex(REQUEST), hex(REPLY), rtu(&hex("00 05 0002 FF00"))];
    tap.line.write_all(&traffic.concat()).unwrap();
    let records: Vec<_> = (0..6).map(|_| tap.sniffer.record_where(|_| true)).collect();
    let expected = json!([
        ["junk", null, null, null, null, null, null],
        ["frame", "request", 9, 4, 0, 1, null],
        ["unanswered", null, 9, 4, 0, 1, null],
        ["frame", "request", 17, 3, 107, 3, null],
        ["frame", "reply", 17, 3, 107, 3, [555, 0, 96]],
        ["frame", "request", 0, 5, 2, 1, [true]],
    ]);
    assert_eq!(fields(&records, &["event", "direction", "unit", "function", "address", "count", "values"]), expected);
    tap.sniffer.signal(Signal::INT);
    let summary = "3 requests; 1 reply from unit 17; 1 unanswered; 1 byte of junk";
    tap.sniffer.finish().exits(0).says(summary).says("-b 19200 -P even -u 17");
    assert_eq!(rustix::io::ioctl_fionread(&tap.line), Ok(0));
    let packets = packets(&tap.folder.path().join("bus.pcap"));
    assert_eq!(packets.len(), 5);
    assert_eq!(packets[2][40..], hex("0002 0000 0006 11 03 006B 0003"));
    assert_eq!(packets[3][40..], hex("0002 0000 0009 11 03 06 022B 0000 0060"));
}

#[test]
fn sniff_blames_the_baud_rate_for_garbage() {
    let mut tap = Tap::start("-b 9600 --json");
    tap.line.write_all(&hex("00 F8 80 78 FE E0").repeat(20)).unwrap();
    tap.sniffer.record_where(|record| record["event"] == "junk");
    tap.sniffer.signal(Signal::TERM);
    tap.sniffer.finish().exits(0).says("baud rate or parity is probably not 9600 8E1").says("-b 38400 -P even");
}

#[test]
fn sniff_finds_ascii_on_a_port_whose_framing_was_not_named() {
    let mut tap = Tap::start("--json -t 20s");
    tap.line.write_all(b":1103006B00037E\r\n:110306022B0000006059\r\n").unwrap();
    let reply = tap.sniffer.record_where(|record| record["direction"] == "reply");
    assert_eq!(fields(&[reply], &["framing", "address", "values"]), json!([["ascii", 107, [555, 0, 96]]]));
    tap.sniffer.signal(Signal::INT);
    tap.sniffer.finish().exits(0).says("mbq read ascii:");
}

#[test]
fn sniff_on_a_gateway_reports_what_it_heard_before_the_connection_ended() {
    let gateway = TcpListener::bind("127.0.0.1:0").unwrap();
    let sniffer = Running::start(&format!("sniff rtu+tcp://{} --json", gateway.local_addr().unwrap()));
    let (mut stream, _) = gateway.accept().unwrap();
    stream.write_all(&[hex(REQUEST), rtu(&hex("11 83 02"))].concat()).unwrap();
    stream.shutdown(std::net::Shutdown::Write).unwrap();
    let run = sniffer.finish().exits(3).says("1 exception").says("closed the connection");
    assert_eq!(fields(&run.records(), &["address", "exception"]), json!([[107, null], [107, 2]]));
    assert_eq!(stream.read(&mut [0]).unwrap(), 0);
}

#[test]
fn sniff_ends_after_its_duration_and_never_overwrites_a_file() {
    let (_line, _port, path) = pty_pair();
    mbq(&format!("sniff {path} --duration 50ms")).exits(0).says("nothing was heard");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "precious").unwrap();
    mbq(&format!("sniff {path} --duration 50ms --pcap {}", file.path().display())).exits(1).says("exists already");
    assert_eq!(fs::read_to_string(&file).unwrap(), "precious");
}

#[test]
fn sniff_refuses_links_that_are_silent_until_spoken_to() {
    for target in ["demo", "udp://127.0.0.1", "tls://127.0.0.1"] {
        mbq(&format!("sniff {target}")).exits(2).says("nothing to overhear");
    }
}

#[test]
fn decode_gives_the_right_checksum_and_keeps_a_damaged_frames_values_apart() {
    let run = mbq("decode 01 06 20 00 00 12 02 01 --json").exits(6);
    let keys = ["checksum_ok", "right_checksum", "values", "unverified_values"];
    assert_eq!(fields(&run.records(), &keys), json!([[false, "02 07", null, [18]]]));
    assert!(mbq("decode 01 06 20 00 00 12 02 01").out.contains("bad checksum 02 01, should be 02 07"));
}

#[test]
fn decode_names_and_scales_values_from_a_map_and_escapes_them() {
    let map = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    fs::write(&map, MAP).unwrap();
    let words = format!("decode --map {} {REQUEST} {REPLY}", map.path().display());
    assert_eq!(mbq(&format!("{words} --json")).exits(0).records()[1]["named"], json!({ "flow": 55.5 }));
    let table = mbq(&words).exits(0).says("mbq read TARGET -u 17 h:107-109").out;
    assert!(table.contains("555 0 96 -> flow=55.5 l/s") && !table.contains('\u{202e}'), "{table}");
}

#[test]
fn decode_without_a_map_reads_registers_as_the_type_given() {
    let run = mbq(&format!("decode --type u32 --order cdab --json {REQUEST} {REPLY}")).exits(0);
    assert_eq!(run.records()[1]["named"], json!({ "h:107": 555 }));
}

#[test]
fn decode_reads_mbqs_own_trace() {
    let trace = mbq("write demo h:10=7 --verify --trace").exits(0).err;
    let run = mbq_with(&mut piped("decode --json", trace.as_bytes())).exits(0);
    let expected =
        json!([["request", 6, 10, [7]], ["reply", 6, 10, [7]], ["request", 3, 10, null], ["reply", 3, 10, [7]]]);
    assert_eq!(fields(&run.records(), &["direction", "function", "address", "values"]), expected);
}

#[test]
fn decode_reads_a_utf16_log_and_shows_only_the_units_asked_for() {
    let log = format!("\u{FEFF}TX {REQUEST}\r\nTX 01 06 20 00 00 12 02 07\r\n");
    let log: Vec<_> = log.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = mbq_with(&mut piped("decode --json -u 1", &log)).exits(0);
    assert_eq!(fields(&run.records(), &["line", "unit"]), json!([[2, 1]]));
}

#[test]
fn decode_takes_every_line_end_in_any_encoding() {
    for end in ["\r", "\n", "\r\n"] {
        let log = format!("12:00:01 TX {REQUEST}{end}12:00:02 RX {REPLY}{end}");
        // In UTF-16 these two characters hold the bytes of CR and LF.
        let marked = format!("\u{FEFF}不上 {log}");
        let mut commands = [
            piped("decode --json", log.as_bytes()),
            piped("decode --json", &log.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
            piped("decode --json", &marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
            command("decode --json"),
        ];
        commands[3].arg(&log);
        for command in &mut commands {
            let records = mbq_with(command).exits(0).records();
            assert_eq!(fields(&records, &["line", "direction"]), json!([[1, "request"], [2, "reply"]]), "{end:?}");
        }
    }
}

#[test]
fn decode_says_what_is_wrong_with_input_that_holds_no_frame() {
    mbq("decode hello").exits(2).says("found no frame");
    mbq("decode").exits(2).says("found no frame");
    mbq("decode 01 03 00").exits(6).says("is part of it missing?");
    mbq(&format!("decode {}", env!("CARGO_MANIFEST_PATH"))).exits(2).says("mbq decode <");
    mbq_with(&mut piped("decode", &vec![0; 5 << 20])).exits(1).says("over 4 MiB");
}

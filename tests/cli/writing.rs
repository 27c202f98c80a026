//! What a write sends, in which order, and what it says when it cannot finish.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::faults::tcp_reply;
use crate::support::{Act, Peer, Registers, Server, command, hex, mbq, mbq_with, pty_pair, rtu};

fn pdus(peer: &Peer) -> Vec<Vec<u8>> {
    peer.requests().iter().map(|request| request[7..].to_vec()).collect()
}

#[test]
fn one_bad_assignment_keeps_all_from_being_sent() {
    let peer = Peer::tcp(|request| vec![tcp_reply(request)]);
    for (bad, cause) in
        [("h:0=1.5", "exactly"), ("h:0=65536", "-32768 to 65535"), ("i:0=1", "read-only"), ("h:0", "POINT=VALUE")]
    {
        mbq(&format!("write {} h:5=1 {bad}", peer.target)).exits(2).says(cause);
    }
    assert!(peer.requests().is_empty());
}

#[test]
fn a_bit_is_written_by_read_modify_write_or_by_mask() {
    let peer = Peer::tcp(|request| vec![tcp_reply(request)]);
    mbq(&format!("write {} h:2.1=0", peer.target)).exits(0);
    mbq(&format!("write {} h:2.1=0 --function mask", peer.target)).exits(0);
    assert_eq!(pdus(&peer), ["03 0002 0001", "06 0002 0005", "16 0002 FFFD 0000"].map(hex));
}

#[test]
fn if_changed_spares_a_needless_write_and_verify_notices_a_lost_one() {
    let peer = Peer::tcp(|request| vec![tcp_reply(request)]);
    mbq(&format!("write {} h:2=7 --if-changed", peer.target)).exits(0);
    assert_eq!(pdus(&peer), [hex("03 0002 0001")]);
    mbq(&format!("write {} h:2=8 h:3=1 --verify", peer.target)).exits(9).says("0007 read back").says("not sent: h:3=1");
}

#[test]
fn a_list_that_fails_midway_says_which_part_was_written() {
    let server = Server::start(":0");
    let run = mbq(&format!("write {} h:10=1 h:996=1,2,3,4,5,6,7 h:11=1 --max-count 3", server.target)).exits(5);
    run.says("written: h:10=1, h:996-998").says("failed: h:999-1001").says("not sent: h:1002 (41003), h:11=1");
}

#[test]
fn a_dry_run_prints_the_frames_and_opens_nothing() {
    assert_eq!(mbq("write ./no-such-port h:0x2000=0x12 --dry-run").exits(0).out, "01 06 20 00 00 12 02 07\n");
}

#[test]
fn a_broadcast_is_sent_once_and_awaits_nothing() {
    let peer = Peer::pty(|_| vec![]);
    mbq(&format!("write {} -u 0 h:0=42 -t 1h --turnaround 500ms", peer.target)).exits(0);
    mbq(&format!("write {} -u 0 h:0.1=1", peer.target)).exits(2).says("broadcast");
    assert_eq!(peer.requests(), [rtu(&hex("00 06 0000 002A"))]);
}

#[test]
fn a_refused_function_names_the_other() {
    let peer = Peer::tcp(|request| vec![Act::Send([&request[..5], &[3, request[6], request[7] | 0x80, 1]].concat())]);
    mbq(&format!("write {} h:0=1", peer.target)).exits(5).says("--function multiple");
    mbq(&format!("write {} h:0=1,2", peer.target)).exits(5).says("--function single");
}

#[test]
fn a_name_is_written_with_its_scale_labels_range_and_scale_register() {
    assert_eq!(mbq("write demo setpoint=22.5 MODE=cool -f values").exits(0).out, "22.5\t2\n");
    mbq("write demo setpoint=36").exits(2).says("5 to 35");

    let map = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&map, "version = 1\n[[point]]\nname = 'limit'\naddress = 'h:0'\nscale_register = 'h:1'\n").unwrap();
    let peer = Peer::tcp(|request| vec![tcp_reply(request)]);
    mbq(&format!("write {} --map {} limit=3e7", peer.target, map.path().display())).exits(0);
    assert_eq!(pdus(&peer), ["03 0001 0001", "06 0000 0003"].map(hex));
}

#[test]
fn what_looks_like_a_decimal_comma_or_bypasses_the_map_earns_a_note() {
    mbq("write demo h:20:x0.1=21,5 --dry-run").exits(0).says("one number is 21.5");
    mbq("write demo h:0=9999 --dry-run").exits(0).says("\"setpoint\" do not apply");
    assert_eq!(mbq("write demo setpoint=20 h:20=1,2 h:30:f32=1.5,2 --dry-run").exits(0).err, "");
}

#[test]
fn on_a_terminal_a_decimal_comma_needs_a_yes() {
    for (words, answer, code, second) in [
        ("h:0:x0.1=21,5", "\n", 2, 0),
        ("h:0:x0.1=21,5", "y\n", 0, 50),
        ("h:0+2:x0.1=21,5", "", 0, 50),
        ("h:0=21,5", "", 0, 5),
    ] {
        let (device, (mut keyboard, terminal, _)) = (Registers::holding(&[(0, &[0, 0])]), pty_pair());
        keyboard.write_all(answer.as_bytes()).unwrap();
        let mut write = command(&format!("write {} {words} -q", device.target));
        mbq_with(write.stdin(terminal.try_clone().unwrap()).stderr(terminal)).exits(code);
        assert_eq!(device.get(1), second, "{words}");
    }
}

#[test]
fn together_sends_each_unit_one_request() {
    let device = Registers::holding(&[(7, &[0x1122, 0, 0])]);
    mbq(&format!("write {} -u 1,2 h:9=3 h:7.8-15=1 h:8=2 --together --verify", device.target)).exits(0);
    assert_eq!(
        device.other_than_reads(),
        ["01", "02"].map(|unit| hex(&format!("{unit} 10 0007 0003 06 0122 0002 0003")))
    );
    let run =
        mbq("write ./no-such-port h:1=2 h:0.0=1 --together --dry-run").exits(0).says("0001 FFFF set to 0001 0002");
    assert_eq!(hex(&run.out), rtu(&hex("01 03 0000 0002")));
}

#[test]
fn a_unit_from_the_environment_never_overrules_a_file_in_silence() {
    let map = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&map, "version = 1\npoint = [{ name = 'a', address = 'h:20', raw = [1] }]\n[link]\nunit = 7\n")
        .unwrap();
    for words in ["write demo a=1 -m", "exchange demo a --write a=1 -m", "restore --yes"] {
        let target = if words.starts_with("restore") { "demo" } else { "" };
        let errors = |unit, flag| {
            let mut command = command(&format!("{words} {} {target} -q {flag}", map.path().display()));
            mbq_with(command.env("MBQ_UNIT", unit)).exits(0).err
        };
        assert!(errors("17", "").contains("MBQ_UNIT makes this go to unit 17"), "{words}");
        assert_eq!(errors("7", "") + &errors("17", "-u 9"), "");
    }
}

#[test]
fn each_unit_has_one_record_of_what_was_written() {
    let map = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    let point = |name, unit, at| format!("{{ name = '{name}', unit = {unit}, address = 'h:{at}' }}");
    let points = [point("a", 1, 20), point("b", 2, 20), point("c", 1, 21)].join(", ");
    std::fs::write(&map, format!("version = 1\npoint = [{points}]\n")).unwrap();
    let out = mbq(&format!("write demo a=1 b=2 c=3 -f csv -m {}", map.path().display())).exits(0).out;
    let tails: Vec<_> = out.lines().map(|line| line.splitn(3, ',').nth(2).unwrap()).collect();
    assert_eq!(tails, ["unit,a,c,b", "1,1,3,", "2,,,2"]);
}

#[test]
fn a_closed_or_full_stdout_changes_neither_the_job_nor_the_exit_code() {
    let closed = || Some(Stdio::from(std::io::pipe().unwrap().1));
    let full = || File::options().write(true).open("/dev/full").ok().map(Stdio::from);
    let (device, folder) = (Registers::holding(&[(0, &[1, 2])]), tempfile::tempdir().unwrap());
    let (target, file) = (&device.target, folder.path().join("saved.toml").display().to_string());
    mbq(&format!("save {target} h:0-1 -o {file}")).exits(0);
    for (words, code, word) in [
        (format!("write {target} h:1=7 -f csv"), 0, 7),
        (format!("diff {file} {target}"), 9, 9),
        (format!("restore {file} {target} --yes"), 0, 2),
        (format!("raw {target} 06 0050 0001"), 5, 9),
        (format!("map check demo {target} --json"), 9, 9),
        ("exchange demo h:10 --write h:10=1".into(), 0, 9),
        ("file demo write 1 0 7 --json".into(), 0, 9),
        ("diag demo clear".into(), 0, 9),
    ] {
        for stdout in [closed(), full()].into_iter().flatten() {
            device.set(1, &[9]);
            mbq_with(command(&words).stdout(stdout)).exits(code);
            assert_eq!(device.get(1), word, "{words}");
        }
    }
}

#[test]
fn a_map_cannot_make_a_write_do_more_than_was_asked() {
    let map = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    let points =
        "{ name = 'limit', address = 'h:0', scale_register = 'h:1' }, { name = 'go', address = 'h:2', access = 'w' }";
    std::fs::write(&map, format!("version = 1\npoint = [{points}]\n[link]\nunit = 0\n")).unwrap();
    let write = |words: &str| mbq(&format!("write ./no-such-port --map {} {words}", map.path().display())).exits(2);
    write("go=1").says("broadcast");
    write("-u 1 go=1 --if-changed").says("write-only");
    write("-u 1 h:1=-1 limit=50").says("scale register");
}

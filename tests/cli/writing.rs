//! What a write sends, in which order, and what it says when it cannot finish.

use crate::faults::tcp_reply;
use crate::support::{Act, Peer, Server, hex, mbq, rtu};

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

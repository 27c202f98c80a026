//! The commands for the less common functions.

use serde_json::json;

use crate::support::{Act, Peer, Server, hex, mbq, rtu};

#[test]
fn info_follows_a_continuation_and_adds_the_server_id() {
    let run = mbq("info demo --json -v").exits(0);
    assert_eq!(run.err.matches("read device identification").count(), 2);
    let info = &run.records()[0];
    assert_eq!(
        (&info["product_name"], &info["server_text"], &info["running"]),
        (&json!("Demo air handler"), &json!("mbq"), &json!(true))
    );
    assert!(info["object_129"].is_string());
}

#[test]
fn info_says_running_only_where_one_byte_alone_can_be_the_indicator() {
    for (data, running) in [
        ("12 34 FF 50 55 4D 50", json!(true)),
        ("12 00 50 55 4D 50", json!(false)),
        ("12 00 FF 50 55 4D 50", json!(null)),
        ("12 34 FF 01 00", json!(null)),
        ("12 00 01", json!(null)),
        ("50 55 4D 50 00", json!(null)),
        ("00", json!(null)),
    ] {
        let reply = rtu(&[&[1, 17, hex(data).len() as u8], &hex(data)[..]].concat());
        let peer = Peer::pty(move |request| {
            vec![Act::Send(if request[1] == 17 { reply.clone() } else { rtu(&[1, request[1] | 0x80, 1]) })]
        });
        assert_eq!(
            mbq(&format!("info {} -t 5s --json", peer.target)).exits(0).records()[0]["running"],
            running,
            "{data}"
        );
    }
}

#[test]
fn info_makes_do_with_one_function_and_fails_with_neither() {
    let refuse = |request: &[u8]| rtu(&[1, request[1] | 0x80, 1]);
    let peer = Peer::pty(move |request| {
        vec![Act::Send(if request[1] == 17 { rtu(&hex("01 11 02 2A 00")) } else { refuse(request) })]
    });
    let info = &mbq(&format!("info {} -t 5s --json", peer.target)).exits(0).records()[0];
    assert_eq!((&info["server_id"], &info["running"]), (&json!("2A 00"), &json!(false)));
    let peer = Peer::pty(move |request| vec![Act::Send(refuse(request))]);
    mbq(&format!("info {} -t 5s", peer.target)).exits(5).says("neither");
}

#[test]
fn diagnostics_count_and_clear() {
    let server = Server::start(":0");
    let diag = |action: &str| mbq(&format!("diag {} {action} --json", server.target)).exits(0).records().remove(0);
    mbq(&format!("read {} h:5000", server.target)).exits(5);
    assert_eq!(diag("counters")["exceptions"], 1);
    assert_eq!(diag("clear")["cleared"], true);
    assert_eq!(diag("counters")["exceptions"], 0);
    assert_eq!(diag("status")["status"], 0);
    assert_eq!(diag("restart")["restarted"], true);
    assert_eq!(diag("events")["events"][2], "0x00 communication restarted");
}

#[test]
fn file_records_are_written_and_read_across_requests() {
    let server = Server::start(":0");
    let values: Vec<_> = (0..200).map(|value| value.to_string()).collect();
    mbq(&format!("file {} write 3 9800 {}", server.target, values.join(","))).exits(0);
    let run = mbq(&format!("file {} read 3 9800 200 --json", server.target)).exits(0);
    assert_eq!(run.records()[0]["values"], json!((0..200).collect::<Vec<_>>()));
    mbq("file demo read 1 9999 2").exits(2).says("0 to 9999");
}

#[test]
fn a_queue_is_read_by_any_notation() {
    for address in ["h:900", "40901", "900"] {
        assert_eq!(mbq(&format!("fifo demo {address} --json")).exits(0).records()[0]["values"], json!([440, 4740, 17]));
    }
}

#[test]
fn an_exchange_takes_one_range_each_way() {
    assert_eq!(
        mbq("exchange demo setpoint h:1 --write setpoint=20 --write mode=auto --json").exits(0).values(),
        json!([20, 3])
    );
    mbq("exchange demo h:0 --write h:5=1 --write h:7=1").exits(2).says("one range");
    mbq("exchange demo h:0 h:200 --write h:5=1").exits(2).says("within 125");
}

#[test]
fn a_private_function_is_sent_once_and_its_reply_printed() {
    let peer = Peer::pty(|request| {
        vec![Act::Send(rtu(&if request[1] == 0x41 { hex("01 41 BEEF") } else { hex("01 83 02") }))]
    });
    assert_eq!(mbq(&format!("raw {} 41 01 -t 5s", peer.target)).exits(0).out, "41 BE EF\n");
    let mute = Peer::tcp(|_| vec![]);
    mbq(&format!("raw {} 41 01 -t 300ms --retries 3", mute.target)).exits(8);
    assert_eq!(mute.requests().len(), 1);
}

//! The example maps, held against the frames that their devices' manuals print.

use serde_json::{Value, json};

use crate::support::{Act, Peer, command, hex, mbq_with};

/// Runs `mbq VERB PORT --map MAP WORDS` against a device that expects exactly one request.
#[track_caller]
fn exchange(map: &str, verb: &str, words: &str, request: &str, reply: &str) -> Value {
    let answer = hex(reply);
    let peer = Peer::pty(move |_| vec![Act::Send(answer.clone())]);
    let map = format!("{}/docs/maps/{map}.toml", env!("CARGO_MANIFEST_DIR"));
    let json = if verb == "read" { "--json" } else { "" };
    let run = mbq_with(command(&format!("{verb} {} --echo off {json} {words}", peer.target)).args(["--map", &map]));
    let values = run.exits(0).values();
    assert_eq!(peer.requests(), [hex(request)]);
    values
}

#[test]
fn the_air_conditioner_is_read_by_name() {
    let read = |words, request, reply| exchange("air-conditioner", "read", words, request, reply);
    assert_eq!(read("power", "01 01 00 00 00 01 FD CA", "01 01 01 01 90 48"), json!([true]));
    assert_eq!(
        read("running fan compressor heater humidifier cowork", "01 02 00 00 00 07 39 C8", "01 02 01 26 20 52"),
        json!([false, true, true, false, true, false])
    );
    let clock = "01 03 0E 00 09 00 08 00 1B 00 05 00 0F 00 37 00 15 17 4C";
    assert_eq!(
        read("year month day weekday hour minute second", "01 03 00 00 00 07 04 08", clock),
        json!([9, 8, 27, 5, 15, 55, 21])
    );
    let climate = "01 04 0A 00 01 01 09 01 F7 01 09 01 F7 E1 CD";
    assert_eq!(
        read("i:0 temperature humidity cowork_*", "01 04 00 00 00 05 30 09", climate),
        json!([1, 26.5, 50.3, 26.5, 50.3])
    );
}

#[test]
fn the_air_conditioner_is_switched_and_its_clock_set() {
    let write = |words, request, reply| exchange("air-conditioner", "write", words, request, reply);
    write("power=off --function multiple", "01 0F 00 00 00 01 01 00 2E 97", "01 0F 00 00 00 01 94 0B");
    let clock = "01 10 00 00 00 07 0E 00 09 00 08 00 1B 00 05 00 10 00 00 00 3A 98 E6";
    write("h:0=9,8,27,5,16,0,58", clock, "01 10 00 00 00 07 81 CB");
}

#[test]
fn the_flow_converter_splits_a_register_into_its_fields() {
    let read = |words, request, reply| exchange("sfc3000", "read", words, request, reply);
    assert_eq!(
        read("-u 2 options damping k_factor 41013", "02 03 03 F2 00 03 A4 4F", "02 03 06 07 02 03 E8 03 E8 CD 3C"),
        json!([7, 0.2, 1, 1000])
    );
    assert_eq!(
        read("-u 2 port_address status", "02 04 03 E8 00 02 F1 88", "02 04 04 00 02 00 42 E9 75"),
        json!([2, "0b0000000001000010"])
    );
}

#[test]
fn the_flow_converter_is_unlocked() {
    let frame = "01 06 03 EA 00 02 29 BB";
    exchange("sfc3000", "write", "control=2", frame, frame);
}

#[test]
fn the_module_is_driven_with_its_four_functions() {
    let run = |verb, words, request, reply| exchange("four-function-module", verb, words, request, reply);
    assert_eq!(run("read", "coil_1", "01 01 00 00 00 01 FD CA", "01 01 01 00 51 88"), json!([false]));
    assert_eq!(run("read", "input", "01 04 00 00 00 01 31 CA", "01 04 02 00 05 79 33"), json!([5]));
    run("write", "coil_1=on", "01 05 00 00 FF 00 8C 3A", "01 05 00 00 FF 00 8C 3A");
    run("write", "unit_address=2", "01 06 00 00 00 02 08 0B", "01 06 00 00 00 02 08 0B");
}

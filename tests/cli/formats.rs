//! What reaches stdout and stderr.

use serde_json::json;

use crate::support::{Server, command, mbq, mbq_with};

#[test]
fn a_piped_table_is_plain_and_shows_both_notations() {
    let run = mbq("read demo setpoint mode").exits(0);
    let expected = "name      address  reference  raw   value  units  label\n\
                    setpoint  h:0      40001      00D7   21.5  °C\n\
                    mode      h:1      40002      0001      1         heat\n";
    assert_eq!((run.out.as_str(), run.err.as_str()), (expected, ""));
}

#[test]
fn detail_describes_each_point() {
    let expected = json!([{ "name": "mode", "table": "holding", "address": 1, "field": null, "type": "u16", "raw": [1], "units": "", "label": "heat" }]);
    assert_eq!(mbq("read demo mode --json --detail").exits(0).records()[0]["points"], expected);
}

#[test]
fn the_machine_formats_print_a_record_even_when_nothing_could_be_read() {
    for format in ["json", "csv", "values", "influx", "prometheus"] {
        assert!(mbq(&format!("read ./no-such-port h:0 -f {format}")).exits(3).says("no-such-port").out.ends_with('\n'));
    }
    assert_eq!(mbq("read ./no-such-port h:0").exits(3).out, "");
}

#[test]
fn device_text_never_reaches_a_terminal_as_control_bytes() {
    let server = Server::start(":0");
    mbq_with(command(&format!("write {}", server.target)).arg("h:10:str6=\u{1b}[2J\r\u{9b}\u{7f}")).exits(0);
    for format in ["table", "json", "csv", "values", "influx", "prometheus"] {
        let out = mbq(&format!("read {} h:10:str6 -f {format}", server.target)).exits(0).out;
        assert!(out.contains("[2J") && !out.contains(|c: char| c.is_control() && c != '\n'), "{out:?}");
    }
}

#[test]
fn the_trace_shows_both_directions_on_stderr() {
    let run = mbq("read demo mode -v -f values").exits(0);
    let run = run.says("> 00 01 00 00 00 06 01 03 00 01 00 01  unit 1: read holding registers h:1 (40002)");
    assert_eq!(run.says("< 00 01 00 00 00 05 01 03 02 00 01").out, "1\n");
}

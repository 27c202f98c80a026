//! `poll` as a citizen of pipelines, and several targets at once.

use std::io::{BufRead, BufReader};

use rustix::process::Signal;

use crate::support::{Peer, Running, Server, command, finish, mbq};

#[test]
fn a_signal_ends_it_cleanly_with_a_summary() {
    for signal in [Signal::INT, Signal::TERM] {
        let poll = Running::start("poll demo setpoint -i 1h -f values");
        assert_eq!(poll.line(), "21.5");
        poll.signal(signal);
        poll.finish().exits(0).says("1 request").says("reply time");
    }
}

#[test]
fn on_change_prints_only_news_in_every_format() {
    for (format, lines) in [("json", 1), ("values", 1), ("influx", 1), ("csv", 2), ("table", 2)] {
        assert_eq!(
            mbq(&format!("poll demo mode -n 5 -i 0 --on-change -f {format}")).exits(0).out.lines().count(),
            lines
        );
    }
}

#[test]
fn a_duration_bounds_the_cycles() {
    assert!((1..=3).contains(&mbq("poll demo mode -i 100ms --duration 250ms --json").exits(0).records().len()));
}

#[test]
fn a_mute_target_delays_no_other() {
    let (mute, live) = (Peer::tcp(|_| vec![]), Server::start(":0"));
    let poll = Running::start(&format!("poll {},{} h:1 -i 10ms -t 1h --json", mute.target, live.target));
    for _ in 0..5 {
        assert_eq!(poll.record_where(|_| true)["target"], live.target);
    }
    poll.signal(Signal::TERM);
    poll.finish().exits(0);
}

#[test]
fn targets_come_from_a_file_and_their_records_never_interleave() {
    let server = Server::start(":0");
    let list = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&list, format!("\u{feff}# the hall\r\n\r\n{}", format!("{} # one\r\n", server.target).repeat(20)))
        .unwrap();
    let run = mbq(&format!("poll @{} h:100+120 -n 10 -i 0 -t 10s --json", list.path().display())).exits(0);
    assert_eq!(run.records().len(), 200);
    assert_eq!(mbq(&format!("read @{} h:1 -t 10s -f values", list.path().display())).exits(0).out, "1\n".repeat(20));
}

#[test]
fn a_closed_pipe_ends_it_quietly_even_with_nothing_to_print() {
    for words in ["poll demo -i 0 --json", "poll demo h:100+800 -i 0 --json", "poll demo mode -i 1h --json"] {
        let mut child = command(&format!("{words} -q")).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        assert_eq!(finish(child).exits(0).err, "");
    }
}

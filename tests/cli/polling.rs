//! `poll` as a citizen of pipelines, and several targets at once.

use std::io::{BufRead, BufReader};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Peer, Running, Server, command, finish, mbq, mbq_with};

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
fn a_closed_pipe_ends_it_quietly_and_a_stalled_one_does_not_block_a_signal() {
    for closes in [true, false] {
        let mut child = command("poll demo -i 0 --json").spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        stdout.read_line(&mut String::new()).unwrap();
        let kept_open = (!closes).then_some(stdout);
        if kept_open.is_some() {
            std::thread::sleep(std::time::Duration::from_millis(300));
            kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        }
        assert_eq!(finish(child).exits(0).err.is_empty(), closes);
    }
}

#[test]
fn appending_to_a_log_leaves_the_header_out() {
    let log = tempfile::NamedTempFile::new().unwrap();
    for words in ["poll demo mode -n 2 -i 0 -f csv", "poll demo mode -n 1 -f csv", "read demo mode -f csv"] {
        mbq_with(command(words).stdout(std::fs::File::options().append(true).open(&log).unwrap())).exits(0);
    }
    let text = std::fs::read_to_string(&log).unwrap();
    let tails: Vec<_> = text.lines().map(|line| line.split_once(',').unwrap().1).collect();
    assert_eq!(tails, ["target,unit,mode", "demo,1,1", "demo,1,1", "demo,1,1", "demo,1,1"]);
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
#[cfg(target_os = "linux")]
fn a_damaged_or_different_log_is_noticed_and_other_output_keeps_the_header() {
    let after = |content: &str, appends: bool| {
        let log = tempfile::NamedTempFile::new().unwrap();
        let mut file = std::fs::File::options().write(true).append(appends).open(&log).unwrap();
        std::io::Write::write_all(&mut file, content.as_bytes()).unwrap();
        let run = mbq_with(command("read demo mode -f csv").stdout(file)).exits(0);
        (std::fs::read_to_string(&log).unwrap().lines().count(), run.err.contains("other columns"))
    };
    assert_eq!(after("time,target,unit,mode\n2026-01-", true), (3, false));
    assert_eq!(after("time,target,unit,power\n", true), (2, true));
    assert_eq!(after("a script's title\n", false), (3, false));
}

#[test]
fn a_closed_pipe_ends_a_poll_that_has_nothing_to_print() {
    let mut child = command("poll demo mode -i 1h --json").spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    finish(child).exits(0);
}

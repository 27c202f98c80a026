//! No record is cut or dropped in silence, in a pipe or in a file.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{PipeReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use crate::support::{Peer, Run, command, finish, mbq_with};

/// Starts the binary, and sends it SIGTERM once it has filled its pipe.
fn terminated(words: &str, shares_stderr: bool) -> (Child, PipeReader) {
    let ((reader, writer), mut command) = (std::io::pipe().unwrap(), command(words));
    if shares_stderr {
        command.stderr(writer.try_clone().unwrap());
    }
    let child = command.stdout(writer).spawn().unwrap();
    let unread = || rustix::io::ioctl_fionread(&reader).unwrap();
    let is_full = (0..300).any(|_| {
        let before = unread();
        sleep(Duration::from_millis(200));
        before > 20_000 && before == unread()
    });
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert!(is_full);
    (child, reader)
}

/// The number in front of these words on stderr.
fn number_before(run: &Run, words: &str) -> usize {
    run.err.split_once(words).unwrap().0.rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_slow_reader_gets_every_record_after_a_signal() {
    let (child, mut reader) = terminated("poll demo h:100+100 -i 0 -f csv", false);
    let mut text = String::new();
    // It takes less than a page, so the pipe has no room for longer than a stalled reader is waited for.
    for _ in 0..8 {
        sleep(Duration::from_millis(500));
        reader.by_ref().take(100).read_to_string(&mut text).unwrap();
    }
    reader.read_to_string(&mut text).unwrap();
    assert_eq!(text.lines().count(), 1 + number_before(&finish(child).exits(0), " records in"));
    assert!(text.ends_with('\n') && text.lines().all(|line| line.split(',').count() == 103));
}

#[test]
fn a_stalled_reader_is_given_up_with_a_count_and_no_cut_record() {
    let cases = ["poll demo -i 0 -f influx", "poll demo h:100+800 -i 0 --json", "read demo h:100+400 -u 1-200 -f csv"];
    for (words, (child, reader)) in cases.map(|words| (words, terminated(words, false))) {
        let lost = number_before(&finish(child).exits(1), " records lost");
        let text = std::io::read_to_string(reader).unwrap();
        assert!(text.ends_with('\n') && lost > 0, "{words}");
        assert!(words.starts_with("poll") || text.lines().count() + lost <= 201);
    }
}

#[test]
fn neither_a_stalled_stderr_nor_a_second_signal_hides_a_loss() {
    let (shared, _reader) = terminated("poll demo mode -i 0 -f values", true);
    let (impatient, _reader) = terminated("poll demo -i 0 --json", false);
    sleep(Duration::from_millis(500));
    kill_process(Pid::from_child(&impatient), Signal::TERM).unwrap();
    finish(impatient).exits(1).says("second signal").says("records lost");
    finish(shared).exits(1);
}

#[test]
fn a_file_that_cannot_grow_keeps_whole_records_and_the_rest_are_counted() {
    for format in ["csv", "json", "influx", "values"] {
        let log = NamedTempFile::new().unwrap();
        let script = format!("ulimit -f 2; exec \"$0\" read demo h:100+30 -u 1-50 -f {format} >> \"$1\"");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_mbq")]).arg(log.path()).env_clear().stderr(Stdio::piped());
        mbq_with(shell.env("PATH", "/usr/bin:/bin")).exits(1).says(" lost");
        assert!(fs::read_to_string(&log).unwrap().ends_with('\n'), "{format}");
    }
}

/// The run, and what a file with this content then holds, with each timestamp of the run as `NOW`.
fn after(content: &str, appends: bool, words: &str) -> (Run, String) {
    let log = NamedTempFile::new().unwrap();
    let mut file = File::options().write(true).append(appends).open(&log).unwrap();
    file.write_all(content.as_bytes()).unwrap();
    let run = mbq_with(command(words).stdout(file));
    let line = |line: &str| match line.split_once('Z') {
        Some((time, rest)) if time.len() == 23 && !content.contains(time) => format!("NOW{rest}"),
        _ => line.into(),
    };
    (run, fs::read_to_string(&log).unwrap().split_inclusive('\n').map(line).collect())
}

const HEADER: &str = "time,target,unit,mode\n";
const ROW: &str = "2001-01-02T03:04:05.678Z,demo,1,2\n";

#[test]
fn a_log_gets_one_header() {
    let saved_again = "\u{feff}\"time\",\"target\",\"unit\",\"mode\"\r\n";
    for words in ["read demo mode -f csv", "poll demo mode -n 1 -f csv", "write demo mode=1 -f csv"] {
        for (content, appends, added) in [
            ("", true, HEADER),
            (HEADER, true, ""),
            (saved_again, true, ""),
            (ROW, true, ""),
            ("# hall, east\n", true, HEADER),
            (&format!("a title\n{HEADER}"), true, ""),
            ("a script's title, with a comma\n", false, HEADER),
            ("Site A, meter 3\n", true, HEADER),
            (&format!("\0\0\0{ROW}"), true, ""),
            (&format!("time,target,unit,other\n{ROW}{HEADER}"), true, ""),
            (&format!("{}{HEADER}{}", "mbq: a note\n".repeat(50), ROW.repeat(10_000)), true, ""),
            ("no line end", true, &format!("\n{HEADER}")),
        ] {
            let (run, text) = after(content, appends, words);
            assert_eq!(text, format!("{content}{added}NOW,demo,1,1\n"), "{}", run.exits(0).err);
        }
    }
}

#[test]
fn a_log_with_other_columns_is_left_as_it_is_and_nothing_is_sent() {
    let peer = Peer::tcp(|_| Vec::new());
    for (command, words) in [
        ("read", "h:0 h:1 -f csv"),
        ("poll", "h:0 h:1 -f csv"),
        ("write", "h:0=1,2 -f csv"),
        ("exchange", "h:0 h:1 --write h:0=1 -f csv"),
    ] {
        let changed = "time,target,unit,h:0,h:1\ntime,target,unit,h:1,h:0\n";
        for content in [changed, "time   target  unit  h:0\n", "date;volts\n", ROW] {
            let (run, text) = after(content, true, &format!("{command} {} {words}", peer.target));
            run.exits(1).says("other columns");
            assert_eq!(text, content);
        }
    }
    assert!(peer.requests().is_empty());
}

#[test]
fn a_record_that_was_cut_is_removed_and_shown() {
    for (format, whole, cut) in [
        ("csv", HEADER, ROW.trim_end()),
        ("csv", HEADER, "2001-0\0\0\0"),
        ("csv", "", "time,tar"),
        ("json", "{}\n", "{\"time\":\"2001"),
        ("influx", "", "modbus,target=demo,unit=1 mode=21"),
    ] {
        let (run, text) = after(&format!("{whole}{cut}"), true, &format!("poll demo mode -n 1 -q -f {format}"));
        run.exits(0).says(&format!("removed: {}", cut.trim_end_matches('\0')));
        let lines = if format == "csv" { 2 } else { whole.lines().count() + 1 };
        assert!(text.starts_with(whole) && text.lines().count() == lines && !text.contains("2001-"), "{text}");
    }
}

#[test]
fn text_that_may_be_the_users_own_is_never_removed() {
    for (content, words, added) in [
        ("2\n21", "read demo mode -f values", "[cut short]\n1\n"),
        ("pump replaced", "read demo mode -f values", "\n1\n"),
        ("12:00|", "read demo mode -f values", "1\n"),
        ("21\t", "poll demo mode -n 1 -f values", "\n1\n"),
        ("2001-01-02T03:04:05.678Z,pump replaced", "read demo mode -f values", "\n1\n"),
        (r#"{"time":"2001-01-02T03:04:05.678Z","target":"demo"}"#, "poll demo mode -n 1 -f values", "\n1\n"),
    ] {
        assert_eq!(after(content, true, words).1, format!("{content}{added}"));
    }
}

#[test]
fn a_cut_record_is_removed_before_a_message_goes_to_the_same_file() {
    let log = NamedTempFile::new().unwrap();
    fs::write(&log, format!("{HEADER}{}", ROW.trim_end())).unwrap();
    let file = || File::options().append(true).open(&log).unwrap();
    let mut read = command("read demo mode -f csv -t 1s -t 2s");
    assert!(read.stdout(file()).stderr(file()).status().unwrap().success());
    assert!(!fs::read_to_string(&log).unwrap().contains("\n2001-"));
}

//! The definition of the command line.

use clap::CommandFactory;

use super::{Cli, parse};
use crate::config::LinkOptions;

#[test]
fn the_command_line_is_consistent() {
    let mut command = Cli::command();
    command.build();
    command.debug_assert();
}

/// The notes for a command line, or its error.
fn notes(line: &str) -> Result<Vec<String>, String> {
    let words: Vec<_> = ["mbq"].into_iter().chain(line.split(' ')).map(Into::into).collect();
    parse(&words).map(|(_, notes)| notes).map_err(|error| error.to_string())
}

#[test]
fn a_flag_that_a_later_one_overrules_earns_a_note() {
    for (line, dropped) in [
        ("read demo -u 1 h:0 --unit=2", &["--unit 1"][..]),
        ("-q poll demo -vu1 -n=3 -u 2 --count 4", &["--unit 1", "--count 3"]),
        ("read demo --json -f csv", &["--format json"]),
        ("map show demo -f toml --json", &["--format toml"]),
        ("write demo --scale -1 h:0=1 --scale 2", &["--scale -1"]),
        ("file demo read 1 0 -u 1 -u 2", &["--unit 1"]),
        ("write demo h:0=1 -u 1 -u1 --json -f json --verify --verify", &[]),
        ("exchange demo h:0 --write h:0=1 --write h:1=2 -u 1 -- -u 2", &[]),
    ] {
        let notes = notes(line).unwrap();
        assert_eq!(notes.iter().map(|note| note.split_once(" is ignored").unwrap().0).collect::<Vec<_>>(), dropped);
    }
}

#[test]
fn a_command_that_writes_takes_no_second_unit() {
    for line in [
        "write demo h:0=5",
        "restore a.toml demo",
        "exchange demo --write h:0=1",
        "raw demo 06",
        "file demo write 1 0 -7",
        "diag demo clear",
    ] {
        assert!(notes(&format!("{line} -u 1 --unit 2")).unwrap_err().contains("more than once"), "{line}");
    }
}

#[test]
fn every_link_option_has_a_flag() {
    let mut command = Cli::command();
    command.build();
    let write = command.find_subcommand("write").unwrap();
    for name in LinkOptions::NAMES {
        assert!(write.get_arguments().any(|arg| arg.get_id() == name), "{name}");
    }
}

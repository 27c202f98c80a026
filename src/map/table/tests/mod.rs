mod addresses;
mod layout;
mod values;

use crate::map::tests::{load, summary};
use crate::map::{Map, Options};

/// In these tables ` / ` ends a line.
fn attempt(table: &str, options: &Options) -> Result<Map, String> {
    load("list.csv", table.replace(" / ", "\n"), options)
}

#[track_caller]
fn read(table: &str) -> Map {
    attempt(table, &Options::default()).unwrap()
}

#[track_caller]
fn check(table: &str, expected: &[&str]) {
    check_with(table, &Options::default(), expected);
}

#[track_caller]
fn check_with(table: &str, options: &Options, expected: &[&str]) {
    let map = attempt(table, options).unwrap();
    assert_eq!(summary(&map), expected, "{table}\n{:#?}", map.notes);
}

#[track_caller]
fn check_refusal(table: &str, parts: &[&str]) {
    let message = attempt(table, &Options::default()).unwrap_err();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[track_caller]
fn check_note(table: &str, part: &str) {
    let notes = read(table).notes;
    assert!(notes.iter().any(|note| note.contains(part)), "{notes:#?}");
}

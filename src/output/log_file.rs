//! Carrying on in a file that stdout appends to.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::csv::FIRST_COLUMNS;
use super::{Format, console, stdout};
use crate::text::some_of;

/// How far back the beginning of an unfinished line is looked for.
const LONGEST_LINE: u64 = 8 << 20;
/// How a row of a CSV or a table begins, with 0 for any digit.
const TIMESTAMP: &str = "0000-00-00T00:00:00.000Z";

#[derive(Debug, thiserror::Error)]
#[error(
    "stdout is a file with other columns, so nothing was done\n  it has: {}\n  wanted: {}\n  try: a new file",
    some_of(found, 12),
    some_of(wanted, 12)
)]
pub struct OtherColumns {
    found: Vec<String>,
    wanted: Vec<String>,
}

/// What must come before the first record: the header, if the format has one and the file does not have it yet.
/// A record that a power cut left unfinished is removed, since no reader could tell it from a whole one.
pub(super) fn opening(format: Format, header: String) -> Result<String, OtherColumns> {
    let Some((file, length)) = with_content() else { return Ok(header) };
    let Ok(reader) = reopened(file) else { return Ok(String::new()) };
    let unfinished = unfinished_line(&reader, length).unwrap_or_default();
    // A file system may fill what it could not save with zeros.
    let shown = String::from_utf8_lossy(&unfinished).replace('\0', "");
    // With `>`, what is there already is a script's other output, not a log.
    let is_log = is_opened_to_append(file);
    let is_cut = is_log && !unfinished.is_empty() && (header.starts_with(&shown) || begins_record(format, &shown));
    let kept = if is_cut { length - unfinished.len() as u64 } else { length };

    let is_headed = header.is_empty() || has_columns(&reader, kept, format, &header, is_log)?;
    let line_end = match () {
        _ if unfinished.is_empty() => "",
        _ if is_cut && stdout::shorten(file, length, kept).is_ok() => {
            console::warning(format_args!("the file's last line was cut short, and has been removed: {shown}"));
            ""
        }
        // Any text may be a value, but it may also be the user's own, so it is only marked.
        _ if is_cut || (is_log && format == Format::Values) => "[cut short]\n",
        _ => "\n",
    };
    Ok(format!("{line_end}{}", if is_headed { "" } else { &header }))
}

/// Whether a script seems to have begun a line for mbq to finish, as with a date and a space.
pub(super) fn ends_with_separator() -> bool {
    let last = with_content().and_then(|(file, length)| part(&reopened(file).ok()?, length - 1, 1).ok()?.pop());
    last.is_some_and(|byte| b" \t,;:=".contains(&byte))
}

/// Stdout and its length, if it is a file that is not empty.
fn with_content() -> Option<(&'static File, u64)> {
    let file = stdout::file()?;
    Some((file, file.metadata().ok()?.len())).filter(|(_, length)| *length > 0)
}

/// Whether the line is like the beginning of a record. Bare values are recognised only in their own format.
fn begins_record(format: Format, line: &str) -> bool {
    // With one more digit, every beginning of a number is a number.
    let is_values = format == Format::Values && (line.contains('\t') || format!("{line}0").parse::<f64>().is_ok());
    is_values || [TIMESTAMP, "{\"time\":\"", "modbus,target="].iter().any(|start| begins_like(start, line))
}

/// Whether the two agree as far as the shorter goes.
fn begins_like(start: &str, line: &str) -> bool {
    line.chars().zip(start.chars()).all(|(own, wanted)| own == wanted || (wanted == '0' && own.is_ascii_digit()))
}

/// Whether the first `length` bytes of the file have the header's columns already. Others are an error.
fn has_columns(file: &File, length: u64, format: Format, header: &str, is_log: bool) -> Result<bool, OtherColumns> {
    let wanted = cells(format, header.trim_end_matches('\n'));
    // Only a script's title or a few notes come before a header.
    let head = part(file, 0, length.min(2 * header.len() as u64 + (64 << 10))).unwrap_or_default();
    let head = String::from_utf8_lossy(&head);
    let is_remark = |line: &&str| line.is_empty() || line.starts_with(['#', ' ']) || line.starts_with("mbq: ");
    let lines = || head.trim_start_matches('\u{feff}').lines().filter(|line| !is_remark(line));
    let any_csv = || lines().find(|line| is_log && format == Format::Csv && line.contains([',', ';', '\t']));
    let Some(line) = lines().find(|line| is_header(line)).or_else(any_csv) else { return Ok(false) };
    let found = cells(format, line);
    // A log that was emptied while mbq wrote to it has rows but no header.
    let is_like_row = begins_like(TIMESTAMP, line) && found.len() == wanted.len();
    if found == wanted || is_like_row { Ok(true) } else { Err(OtherColumns { found, wanted }) }
}

/// Whether the line is the header of a CSV or a table of mbq's, even if a spreadsheet has saved it since.
fn is_header(line: &str) -> bool {
    line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).take(3).eq(FIRST_COLUMNS)
}

fn cells(format: Format, line: &str) -> Vec<String> {
    if format == Format::Csv {
        let row = ::csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes()).into_records().next();
        row.and_then(Result::ok).iter().flatten().map(String::from).collect()
    } else {
        line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(String::from).collect()
    }
}

/// What follows the last line end.
fn unfinished_line(file: &File, length: u64) -> io::Result<Vec<u8>> {
    if part(file, length - 1, 1)? == b"\n" {
        return Ok(Vec::new());
    }
    let mut tail = part(file, length.saturating_sub(LONGEST_LINE), LONGEST_LINE.min(length))?;
    Ok(tail.split_off(stdout::whole_lines(&tail)))
}

fn part(mut file: &File, start: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(length).read_to_end(&mut bytes).map(|_| bytes)
}

/// Stdout's file, opened for reading. Only Linux and macOS can do that.
fn reopened(_stdout: &File) -> io::Result<File> {
    #[cfg(target_os = "macos")]
    return File::open(&*rustix::fs::getpath(_stdout)?.to_string_lossy());
    #[cfg(not(target_os = "macos"))]
    File::open("/proc/self/fd/1")
}

fn is_opened_to_append(_stdout: &File) -> bool {
    #[cfg(unix)]
    return rustix::fs::fcntl_getfl(_stdout).is_ok_and(|flags| flags.contains(rustix::fs::OFlags::APPEND));
    #[cfg(windows)]
    true
}

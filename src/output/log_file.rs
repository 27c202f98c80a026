//! Carrying on in a file that stdout appends to.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use super::console;

/// Every header begins with this column.
const FIRST_COLUMN: &str = "time";
const LONGEST_HEADER: u64 = 8 << 20;

/// What must come before the first record: the header, unless stdout continues a file that has content.
/// A last line that a power cut left unfinished is ended, so that it spoils no other.
pub(super) fn opening(header: String) -> String {
    if !stdout_has_content() {
        return header;
    }
    let Some((first_line, is_finished)) = ends_of_stdout() else { return String::new() };
    let has_header = first_line.starts_with(FIRST_COLUMN);
    if has_header && !header.is_empty() && !first_line.split_whitespace().eq(header.split_whitespace()) {
        console::note("the file's header names other columns than the rows that are now appended to it");
    }
    let newline = if is_finished { "" } else { "\n" };
    // With `>`, what is there already is a script's other output, not a log.
    if has_header || is_opened_to_append() { newline.into() } else { format!("{newline}{header}") }
}

fn stdout_has_content() -> bool {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.and_then(|handle| File::from(handle).metadata()).is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// The file's first line, and whether its last is finished. Only Linux can reopen stdout for reading.
fn ends_of_stdout() -> Option<(String, bool)> {
    let mut file = File::open("/proc/self/fd/1").ok()?;
    let (mut first_line, mut last) = (Vec::new(), [0]);
    BufReader::new((&file).take(LONGEST_HEADER)).read_until(b'\n', &mut first_line).ok()?;
    file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last)).ok()?;
    Some((String::from_utf8_lossy(&first_line).into_owned(), last == *b"\n"))
}

fn is_opened_to_append() -> bool {
    #[cfg(unix)]
    return rustix::fs::fcntl_getfl(io::stdout()).is_ok_and(|flags| flags.contains(rustix::fs::OFlags::APPEND));
    #[cfg(windows)]
    true
}

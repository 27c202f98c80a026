//! The file that `sniff --pcap` writes.

use std::fs::{File, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};

use crate::commission::traffic::{Event, Pcap};
use crate::text::since_epoch;

/// A pcap file that is whole after every write.
pub struct Capture {
    path: PathBuf,
    file: File,
    pcap: Pcap,
    start: SystemTime,
}

impl Capture {
    pub fn create(path: &Path, start: SystemTime) -> Result<Self> {
        // A named pipe has no content to lose, and lets Wireshark show the traffic live.
        let is_pipe = path.metadata().is_ok_and(|metadata| is_pipe(&metadata));
        let file = match OpenOptions::new().write(true).create_new(!is_pipe).open(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                bail!("{} exists already; name a new file, or remove that one", path.display())
            }
            file => file.with_context(|| format!("cannot create {}", path.display()))?,
        };
        let mut capture = Self { path: path.into(), file, pcap: Pcap::default(), start };
        capture.write(&Pcap::header())?;
        Ok(capture)
    }

    pub fn add(&mut self, events: &[Event]) -> Result<()> {
        let start = since_epoch(self.start);
        let records = events.iter().filter_map(|event| self.pcap.record(event, start + event.origin().at));
        let records: Vec<_> = records.flatten().collect();
        self.write(&records)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| format!("cannot write to {}", self.path.display()))
    }
}

#[cfg(unix)]
fn is_pipe(metadata: &std::fs::Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type())
}

#[cfg(not(unix))]
fn is_pipe(_: &std::fs::Metadata) -> bool {
    false
}

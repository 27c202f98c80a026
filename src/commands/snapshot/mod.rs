//! The commands that keep a device's values in a file, and compare or write them back.

mod changes;
mod diff;
mod file;
mod live;
mod restore;
mod save;

use anyhow::Result;
pub use file::link_settings;

use super::Exit;
use crate::cli::snapshot_args::SnapshotCommand;

pub fn run(command: &SnapshotCommand) -> Result<Exit> {
    match command {
        SnapshotCommand::Save(args) => save::run(args),
        SnapshotCommand::Diff(args) => diff::run(args),
        SnapshotCommand::Restore(args) => restore::run(args),
    }
}

//! The commands that keep a device's values in a file: `save`, `diff` and `restore`.

use clap::Subcommand;

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SnapshotCommand {}

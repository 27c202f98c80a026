//! The commands that look for a device: `ports`, `scan` and `doctor`.

use clap::Subcommand;

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SearchCommand {}

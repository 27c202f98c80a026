//! The commands that read others' frames: `sniff` and `decode`.

use clap::Subcommand;

#[derive(Subcommand)]
#[command(defer = true)]
pub enum TrafficCommand {}

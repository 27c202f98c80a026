//! The commands that look into a device: `discover`, `find`, `inspect` and `map check`.

use clap::{Args, Subcommand};

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SurveyCommand {}

#[derive(Args)]
pub struct MapCheck {}

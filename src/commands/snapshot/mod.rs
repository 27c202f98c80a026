use anyhow::Result;

use super::Exit;
use crate::cli::snapshot_args::*;

pub fn run(command: &SnapshotCommand) -> Result<Exit> {
    match *command {}
}

use anyhow::Result;

use super::Exit;
use crate::cli::search_args::*;

pub fn run(command: &SearchCommand) -> Result<Exit> {
    match *command {}
}

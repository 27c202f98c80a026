use anyhow::Result;

use super::Exit;
use crate::cli::traffic_args::*;

pub fn run(command: &TrafficCommand) -> Result<Exit> {
    match *command {}
}

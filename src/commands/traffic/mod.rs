//! The commands that read others' frames, and the output that they share.

mod decode;
mod lines;
mod records;
mod report;
mod sniff;

use anyhow::Result;

use super::Exit;
use crate::cli::traffic_args::TrafficCommand;

pub fn run(command: &TrafficCommand) -> Result<Exit> {
    match command {
        TrafficCommand::Sniff(args) => sniff::run(args),
        TrafficCommand::Decode(args) => decode::run(args),
    }
}

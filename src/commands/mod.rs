//! A file for each command, which wires the rest together; and beside them what several share.

mod connect;
mod destination;
mod diag;
mod exchange;
mod exit;
mod explain;
mod fifo;
mod file;
mod generate;
mod info;
mod map;
mod poll;
mod raw;
mod read;
mod search;
mod serve;
mod setup;
mod snapshot;
mod survey;
mod tally;
mod traffic;
mod write;

use anyhow::Result;

use crate::cli::args::{Command, MapCommand};
use exit::Exit;
pub use exit::conclude;

pub fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Read(args) => read::run(&args),
        Command::Write(args) => write::run(&args),
        Command::Poll(args) => poll::run(&args),
        Command::Map(MapCommand::Show(args)) => map::show(&args),
        Command::Map(MapCommand::Plan(args)) => map::plan(&args),
        Command::Map(MapCommand::Check(args)) => survey::check_map(&args),
        Command::Search(command) => search::run(&command),
        Command::Survey(command) => survey::run(&command),
        Command::Traffic(command) => traffic::run(&command),
        Command::Snapshot(command) => snapshot::run(&command),
        Command::Serve(args) => serve::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Diag(args) => diag::run(&args),
        Command::File(args) => file::run(&args),
        Command::Fifo(args) => fifo::run(&args),
        Command::Exchange(args) => exchange::run(&args),
        Command::Raw(args) => raw::run(&args),
        Command::Completions { shell } => generate::completions(shell),
        Command::Manpage => generate::manpage(),
    }
}

//! `mbq completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::shared::Exit;
use crate::cli::Cli;
use crate::output::console;

pub fn run(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mbq", &mut script);
    console::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}

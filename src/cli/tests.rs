//! The definition of the command line.

use clap::CommandFactory;

use super::Cli;
use crate::config::LinkOptions;

#[test]
fn the_command_line_is_consistent() {
    let mut command = Cli::command();
    command.build();
    command.debug_assert();
}

#[test]
fn every_link_option_has_a_flag() {
    let mut command = Cli::command();
    command.build();
    let write = command.find_subcommand("write").unwrap();
    for name in LinkOptions::NAMES {
        assert!(write.get_arguments().any(|arg| arg.get_id() == name), "{name}");
    }
}

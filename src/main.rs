//! mbq, a command-line Modbus master. `docs/architecture.md` says how the modules fit together.

mod acquire;
mod cli;
mod client;
mod commands;
mod commission;
mod duration;
mod link;
mod map;
mod output;
mod point;
mod protocol;
mod simulator;
mod stop;
#[cfg(test)]
mod testing;

use std::process::ExitCode;

// Linking the unwinder in saves loading libgcc_s, which is a fifteenth of a one-shot read.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
#[allow(unsafe_code, reason = "the block is empty, and only names a library")]
unsafe extern "C" {}

fn main() -> ExitCode {
    let cli = cli::parse_or_exit();
    if cli.quiet {
        output::console::be_quiet();
    }
    commands::conclude(commands::run(cli.command))
}

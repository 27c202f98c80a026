//! The commands that keep a device's values in a file: `save`, `diff` and `restore`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueHint};

use super::args::TargetArg;
use super::{LinkArgs, ReportArgs, WithMap, help};
use crate::map::WriteFunction;

const SAVE: &str = "\
Only reads are sent. A file that is already there is kept as NAME.1.toml, NAME.2.toml and so on.

Examples:
  mbq save demo -o demo.toml
  mbq save /dev/ttyUSB0 -b 9600 -P none h:0-99 c:0-15 -o before.toml
  mbq save plc.local --map vendor.xlsx -o settings.toml";

const DIFF: &str = "\
Only reads are sent. The exit code is 9 if anything differs.

Examples:
  mbq diff demo.toml demo
  mbq diff before.toml after.toml --json";

const RESTORE: &str = "\
The snapshot's link settings and unit apply unless flags give others. Nothing is written without a yes.

Examples:
  mbq restore demo.toml demo --dry-run
  mbq restore settings.toml /dev/ttyUSB0 -u 8 'alarm*' --yes";

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SnapshotCommand {
    /// Keep a device's values in a file
    #[command(after_help = SAVE)]
    Save(Save),
    /// Show what has changed since a snapshot
    #[command(after_help = DIFF)]
    Diff(Diff),
    /// Write back the values of a snapshot that differ
    #[command(after_help = RESTORE)]
    Restore(Restore),
}

#[derive(Args)]
pub struct Save {
    #[command(flatten)]
    pub target: TargetArg,
    /// What to save, as in h:0-99; nothing means the whole map
    #[arg(value_name = "POINT", long_help = help::POINT)]
    pub points: Vec<String>,
    /// The snapshot to write
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct Diff {
    /// A snapshot from `mbq save`
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub before: PathBuf,
    /// A later snapshot, or the device
    #[arg(value_name = "FILE|TARGET", value_hint = ValueHint::FilePath)]
    pub after: String,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
pub struct Restore {
    /// A snapshot from `mbq save`
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub target: TargetArg,
    /// Restore only these: names, globs or addresses
    #[arg(value_name = "POINT")]
    pub points: Vec<String>,
    /// Write without asking
    #[arg(short, long)]
    pub yes: bool,
    /// Show what would be written, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Functions to write with [default: the snapshot's, else 05 or 06 for one, 16 for more]
    #[arg(long, value_name = "WHICH")]
    pub function: Option<WriteFunction>,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

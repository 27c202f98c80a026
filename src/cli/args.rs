//! The commands and their own arguments. Help, the man page and the completions all come from here.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::options::hiding;
use super::search_args::SearchCommand;
use super::snapshot_args::SnapshotCommand;
use super::survey_args::{self, MapCheck, SurveyCommand};
use super::traffic_args::TrafficCommand;
use super::{FormatArgs, LinkArgs, MapArgs, MapFormatArgs, ReportArgs, ValueArgs, WithMap, help, parse};
use crate::map::WriteFunction;

/// Read, write, poll and commission Modbus devices
#[derive(Parser)]
#[command(name = "mbq", version, after_help = help::after_commands(), args_override_self = true, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print only data and errors, no notes
    #[arg(short, long, global = true, display_order = 900)]
    pub quiet: bool,
}

// Deferred, so that a run builds only the options of its own command.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Read values once
    #[command(after_help = help::READ)]
    Read(Read),
    /// Write values, in the order typed
    #[command(after_help = help::WRITE)]
    Write(Write),
    /// Read values again and again
    #[command(after_help = help::POLL)]
    Poll(Poll),
    /// Show, plan or check a register list
    #[command(subcommand, after_help = help::MAP)]
    Map(MapCommand),
    #[command(flatten)]
    Search(SearchCommand),
    #[command(flatten)]
    Survey(SurveyCommand),
    #[command(flatten)]
    Traffic(TrafficCommand),
    #[command(flatten)]
    Snapshot(SnapshotCommand),
    /// Simulate a device
    #[command(after_help = help::SERVE)]
    Serve(Serve),
    /// Ask a device what it is (functions 17 and 43/14)
    #[command(after_help = help::INFO)]
    Info(Info),
    /// Use a device's serial line diagnostics (functions 07, 08, 11 and 12)
    #[command(after_help = help::DIAG)]
    Diag(Diag),
    /// Read or write file records (functions 20 and 21)
    #[command(after_help = help::FILE)]
    File(File),
    /// Read a FIFO queue (function 24)
    #[command(after_help = help::FIFO)]
    Fifo(Fifo),
    /// Write and then read registers in one request (function 23)
    #[command(after_help = help::EXCHANGE)]
    Exchange(Exchange),
    /// Send any PDU, and print the reply's
    #[command(after_help = help::RAW)]
    Raw(Raw),
    /// Print a shell's completion script
    #[command(after_help = help::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Manpage,
}

// The one positional argument that nearly every command begins with.
#[derive(Args)]
pub struct TargetArg {
    /// The device: a serial port, a host, or demo
    #[arg(id = "target", value_name = "TARGET", long_help = help::TARGET, value_hint = ValueHint::FilePath)]
    pub text: String,
}

#[derive(Args)]
pub struct Read {
    #[command(flatten)]
    pub target: TargetArg,
    /// What to read, as in h:0-9, 40108 or volts=i:0:f32; nothing means the whole map
    #[arg(value_name = "POINT", long_help = help::POINT)]
    pub points: Vec<String>,
    #[command(flatten)]
    pub output: FormatArgs,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct Write {
    #[command(flatten)]
    pub target: TargetArg,
    /// What to write, as in h:10=5, h:0:f32=21.5, c:3=on or h:0=1,2,3; points are as for read
    #[arg(value_name = "POINT=VALUE", required = true)]
    pub assignments: Vec<String>,
    /// Functions to write with [default: 05 or 06 for one, 15 or 16 for more]
    #[arg(long, value_name = "WHICH")]
    pub function: Option<WriteFunction>,
    /// Read each write back, and stop if it did not stick
    #[arg(long)]
    pub verify: bool,
    /// Read first, and write only the values that differ
    #[arg(long)]
    pub if_changed: bool,
    /// Print the frames in hex, and open nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Expect no acknowledgement, as from a private broadcast address
    #[arg(long)]
    pub no_reply: bool,
    #[command(flatten)]
    pub output: FormatArgs,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct Poll {
    /// From the start of one cycle to the next; 0 is flat out
    #[arg(short, long, value_name = "TIME", default_value = "1s", value_parser = parse::duration)]
    pub interval: Duration,
    /// Stop after this many cycles
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::cycles)]
    pub count: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "TIME", value_parser = parse::timeout)]
    pub duration: Option<Duration>,
    /// Print a record only when a value in it has changed
    #[arg(long)]
    pub on_change: bool,
    #[command(flatten)]
    pub read: Read,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum MapCommand {
    /// Print the points as mbq understands them; --format toml converts the file
    Show(MapShow),
    /// Print the requests that a read takes, and their time on the wire
    Plan(Box<MapPlan>),
    /// Hold the map against a live device, and report what does not fit
    #[command(after_help = survey_args::MAP_CHECK)]
    Check(Box<MapCheck>),
}

// The file that a map command is about.
#[derive(Args)]
pub struct MapFile {
    /// The register list, or demo for the demo device's
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub values: ValueArgs,
    #[command(flatten)]
    pub reading: MapArgs,
}

#[derive(Args)]
pub struct MapShow {
    #[command(flatten)]
    pub file: MapFile,
    #[command(flatten)]
    pub output: MapFormatArgs,
}

#[derive(Args)]
#[command(mut_args(hiding(&["retries", "pipeline", "connect", "timeout", "byte_timeout", "turnaround", "echo", "rs485", "dtr", "tls", "trace"])))]
pub struct MapPlan {
    #[command(flatten)]
    pub file: MapFile,
    /// Plan for these points only
    #[arg(value_name = "POINT", help_heading = None)]
    pub points: Vec<String>,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
#[command(mut_args(hiding(&["retries", "pipeline", "connect", "timeout", "byte_timeout", "frame_gap", "turnaround", "echo", "max_gap", "tls_name"])))]
pub struct Serve {
    /// Where to listen: pty, a serial port, :PORT on loopback, or any network target
    #[arg(value_name = "TARGET", default_value = "127.0.0.1:1502")]
    pub target: String,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub target: TargetArg,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
pub struct Diag {
    #[command(flatten)]
    pub target: TargetArg,
    pub action: DiagAction,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DiagAction {
    /// The eight exception status bits (07)
    Status,
    /// Have the device repeat a test pattern (08)
    Echo,
    /// The message and error counters (08)
    Counters,
    /// The event counter and the event log (11 and 12)
    Events,
    /// Clear the counters (08)
    Clear,
    /// Restart the device's serial port, and end listen-only mode (08)
    Restart,
}

#[derive(Args)]
pub struct File {
    #[command(flatten)]
    pub target: TargetArg,
    pub action: FileAction,
    /// The file's number
    #[arg(value_parser = parse::word)]
    pub file: u16,
    /// The first record, 0 to 9999
    #[arg(value_parser = parse::word)]
    pub record: u16,
    /// To read, how many records [default: 1]; to write, a value for each
    #[arg(value_name = "COUNT|VALUE", value_delimiter = ',', allow_negative_numbers = true)]
    pub operands: Vec<String>,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FileAction {
    Read,
    Write,
}

#[derive(Args)]
pub struct Fifo {
    #[command(flatten)]
    pub target: TargetArg,
    /// The queue's count register, as in h:1246
    pub address: String,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
pub struct Exchange {
    /// What to write first; several must follow each other without a gap
    #[arg(long, value_name = "POINT=VALUE", required = true)]
    pub write: Vec<String>,
    #[command(flatten)]
    pub read: Read,
}

#[derive(Args)]
pub struct Raw {
    #[command(flatten)]
    pub target: TargetArg,
    /// The function code and its data, without unit or checksum
    #[arg(value_name = "HEX", required = true)]
    pub pdu: Vec<String>,
    /// Expect no reply
    #[arg(long)]
    pub no_reply: bool,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

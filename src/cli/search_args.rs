//! The commands that look for a device: `ports`, `scan` and `doctor`.

use clap::{Arg, Args, Subcommand};

use super::args::TargetArg;
use super::{LinkArgs, ReportArgs, WithMap, help};

const PORTS: &str = "\
No port is opened.

Examples:
  mbq ports
  mbq ports --json";

const SCAN: &str = "\
Serial settings that are not given are searched, the likeliest first, and so is the framing of a
bare host. Only reads are sent. Exits with 4 if nothing answers.

Examples:
  mbq scan demo
  mbq scan /dev/ttyUSB0 --first                  unknown settings; stop at the first device
  mbq scan /dev/ttyUSB0 -b 9600 -P none          every unit, in about nine seconds
  mbq scan /dev/ttyUSB0 -b 9600,19200 -u 1-32 -t 500ms
  mbq scan gateway.local:4001 --json";

const DOCTOR: &str = "\
Give it the options and the point of the read that fails. Only reads are sent. Exits with 0 if it
found a command that works, and else as the read would.

Examples:
  mbq doctor /dev/ttyUSB0 -b 9600 -u 7 40001
  mbq doctor plc.local volts=h:70:f32
  mbq doctor /dev/ttyUSB0 --map meter.csv voltage
  mbq doctor plc.local --json | tail -n 1 | jq -r .try";

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SearchCommand {
    /// List this computer's serial ports, and what keeps any from being used
    #[command(after_help = PORTS)]
    Ports(ReportArgs),
    /// Find the units that answer, and their settings
    #[command(after_help = SCAN)]
    Scan(Scan),
    /// Find why a read fails, and the command that works
    #[command(after_help = DOCTOR)]
    Doctor(Doctor),
}

#[derive(Args)]
#[command(mut_args = as_searched)]
pub struct Scan {
    #[command(flatten)]
    pub target: TargetArg,
    /// Stop at the first unit that answers
    #[arg(long)]
    pub first: bool,
    #[command(flatten)]
    pub manners: Manners,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

/// The shared options whose meaning or default differs in a scan.
fn as_searched(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "unit" => arg.help("Unit ids to call, as in 1,3,10-12 [default: 1-255]"),
        "baud" => arg.value_name("LIST").help("Baud rates to try, as in 9600,19200 [default: the usual ones]"),
        "parity" => arg.value_name("LIST").help("Parities to try, of none, even and odd [default: all]"),
        "data_bits" => arg.help("Data bits [default: 8; ASCII: 7 and 8]"),
        "stop_bits" => arg.help("Stop bits [default: 1 and 2]"),
        "timeout" => arg.help("Wait this long for each unit [default: as briefly as the line allows]"),
        _ => arg,
    }
}

#[derive(Args)]
pub struct Doctor {
    #[command(flatten)]
    pub target: TargetArg,
    /// The point that cannot be read [default: any that can]
    #[arg(long_help = help::POINT)]
    pub point: Option<String>,
    #[command(flatten)]
    pub manners: Manners,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct Manners {
    /// Send at once, without first listening for another master
    #[arg(long)]
    pub no_listen: bool,
}

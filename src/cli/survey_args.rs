//! The commands that look into a device: `discover`, `find`, `inspect` and `map check`.

use clap::{Args, Subcommand, ValueEnum, value_parser};

use super::args::{MapFile, TargetArg};
use super::{LinkArgs, MapFormatArgs, ReportArgs, Usage, WithMap};
use crate::commission::registers::{Shown, Span};
use crate::map::Options;
use crate::point::{Defaults, Spec};
use crate::protocol::{AddressRange, Table};

const DISCOVER: &str = "\
Only reads are sent. The edges of a range are exact; between ranges, only some addresses are tried.

Examples:
  mbq discover demo
  mbq discover /dev/ttyUSB0 -b 9600 -P none -u 7 h:0-1999 input
  mbq discover plc.local h:3000-3999 --step 1 --format toml > starter.toml";

const FIND: &str = "\
Only reads are sent. Type every digit that the display shows: each one rules out chance matches.

Examples:
  mbq find demo 21.5
  mbq find /dev/ttyUSB0 -b 9600 -P none -5,7 h:0-199 i:0-199
  mbq find demo AHU-200";

const INSPECT: &str = "\
Examples:
  mbq inspect demo i:0
  mbq inspect plc.local 40071 --json";

pub const MAP_CHECK: &str = "\
Only reads are sent. The exit code is 9 if something does not fit.

Examples:
  mbq map check demo demo
  mbq map check vendor.csv /dev/ttyUSB0 -b 9600 -P none -u 7";

#[derive(Subcommand)]
#[command(defer = true)]
pub enum SurveyCommand {
    /// Find the ranges of addresses that a device lets you read
    #[command(after_help = DISCOVER)]
    Discover(Discover),
    /// Find where and how a device stores the value on its display
    #[command(after_help = FIND)]
    Find(Find),
    /// Show the registers at a point in every type and order
    #[command(after_help = INSPECT)]
    Inspect(Inspect),
}

// Where to search, and how finely.
#[derive(Args)]
pub struct Scope {
    /// Where to look, as in h:0-1999, 30001-30100 or input [default: every table that could hold it]
    #[arg(value_name = "RANGE")]
    pub ranges: Vec<String>,
    /// Try every Nth address, however long that takes [default: as fine as half a minute allows]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub step: Option<u16>,
}

#[derive(Args)]
pub struct Discover {
    #[command(flatten)]
    pub target: TargetArg,
    #[command(flatten)]
    pub scope: Scope,
    #[command(flatten)]
    pub output: MapFormatArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
pub struct Find {
    #[command(flatten)]
    pub target: TargetArg,
    /// A number or text as the device shows it, without units: 230.4, -5,7 or SN1234
    #[arg(allow_hyphen_values = true)]
    pub value: Shown,
    #[command(flatten)]
    pub scope: Scope,
    /// Print every match, not only the ten best
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    pub target: TargetArg,
    /// Where the value begins, as in h:70 or 40071, or its name in a map
    pub point: String,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
    #[command(flatten)]
    pub map: WithMap,
}

#[derive(Args)]
pub struct MapCheck {
    #[command(flatten)]
    pub file: MapFile,
    // The file's options leave their heading behind.
    #[command(flatten, next_help_heading = None)]
    pub target: TargetArg,
    #[command(flatten)]
    pub output: ReportArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

impl Scope {
    /// The ranges that were named, or else all of `tables`. Those that overlap or touch become one.
    pub fn spans(&self, tables: &[Table]) -> Result<Vec<Span>, Usage> {
        let whole = |table| Span { table, range: AddressRange::ALL };
        if self.ranges.is_empty() {
            return Ok(tables.iter().copied().map(whole).collect());
        }
        let span = |word: &String| match Table::named(word) {
            Some(table) => Ok(whole(table)),
            None => word
                .parse::<Spec>()
                .and_then(|spec| Ok(Span { table: spec.table, range: spec.range(Defaults::default())? }))
                .map_err(|error| Usage::about(word, error)),
        };
        let mut spans = self.ranges.iter().map(span).collect::<Result<Vec<_>, _>>()?;
        spans.sort_by_key(|span| (Table::ALL.iter().position(|table| *table == span.table), span.range));
        spans.dedup_by(|next, kept| {
            let joins = next.table == kept.table && next.range.first().saturating_sub(1) <= kept.range.last();
            if joins {
                kept.range = kept.range.hull(next.range);
            }
            joins
        });
        Ok(spans)
    }
}

/// The flags that have a map read with these options.
pub fn map_flags(options: &Options) -> Vec<String> {
    fn name(choice: impl ValueEnum) -> Option<String> {
        choice.to_possible_value().map(|value| value.get_name().to_owned())
    }
    let flags = [
        ("--map-addresses", options.addresses.and_then(name)),
        ("--map-table", options.table.map(|table| table.to_string())),
        ("--map-scale", options.scale.and_then(name)),
        ("--map-columns", options.columns.clone()),
        ("--map-sheet", options.sheet.clone()),
        ("--map-encoding", options.encoding.clone()),
        ("--type", options.kind.map(|kind| kind.to_string())),
        ("--order", options.order.map(|order| order.to_string())),
    ];
    flags.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten().collect()
}

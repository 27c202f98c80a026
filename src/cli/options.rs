//! The groups of options that commands share, as they are typed.
//!
//! A link option has no default here, so that a map's own setting can take its place. The groups
//! carry plain comments, since clap would make a doc comment the description of each command.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, ValueEnum, ValueHint, value_parser};

use super::parse::{self, List};
use crate::acquire::{Limits, MaxGap};
use crate::client::EchoMode;
use crate::link::{Dtr, Rs485};
use crate::map::{self, Addresses, LinkSettings, Map, MapError, ScaleSense};
use crate::output::{Format, console};
use crate::point::{Kind, Order, Scale};
use crate::protocol::{Parity, Quirk, Table, Unit};

const SERIAL: &str = "Serial port";
const TIMING: &str = "Timing";
const TLS: &str = "TLS";

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Device")]
pub struct LinkArgs {
    /// Unit ids, as in 7 or 1,3,10-12 [default: 1]
    #[arg(short, long, value_name = "LIST", env = "MBQ_UNIT", value_parser = parse::units, value_hint = ValueHint::Other)]
    pub unit: Option<List<Unit>>,
    /// Accept a departure from the standard; repeatable
    #[arg(long, value_name = "NAME", env = "MBQ_QUIRK", value_delimiter = ',', value_parser = quirk_parser())]
    pub quirk: Vec<Quirk>,
    /// Show every frame on stderr
    #[arg(short = 'v', long, env = "MBQ_TRACE", value_parser = clap::builder::FalseyValueParser::new())]
    pub trace: bool,

    /// Baud rate [default: 19200]
    #[arg(short, long, value_name = "RATE", env = "MBQ_BAUD", value_parser = parse::bauds, help_heading = SERIAL, value_hint = ValueHint::Other)]
    pub baud: Option<List<u32>>,
    /// none, even or odd [default: even]
    #[arg(short = 'P', long, env = "MBQ_PARITY", value_parser = parse::parities, help_heading = SERIAL, value_hint = ValueHint::Other)]
    pub parity: Option<List<Parity>>,
    /// Data bits [default: 8; ASCII: 7]
    #[arg(short, long, value_name = "N", env = "MBQ_DATA_BITS", value_parser = value_parser!(u8).range(5..=8), help_heading = SERIAL)]
    pub data_bits: Option<u8>,
    /// Stop bits [default: 1]
    #[arg(short, long, value_name = "N", env = "MBQ_STOP_BITS", value_parser = value_parser!(u8).range(1..=2), help_heading = SERIAL)]
    pub stop_bits: Option<u8>,
    /// Whether the adapter hears its own requests [default: auto]
    #[arg(long, value_name = "MODE", env = "MBQ_ECHO", help_heading = SERIAL, hide_short_help = true)]
    pub echo: Option<EchoMode>,
    /// Who switches the line's direction [default: auto]
    #[arg(long, value_name = "MODE", env = "MBQ_RS485", help_heading = SERIAL, hide_short_help = true)]
    pub rs485: Option<Rs485>,
    /// The DTR line, once the port is open [default: keep]
    #[arg(long, value_name = "MODE", env = "MBQ_DTR", help_heading = SERIAL, hide_short_help = true)]
    pub dtr: Option<Dtr>,

    /// Wait for a reply to begin; wire time is added [default: 1s]
    #[arg(short, long, value_name = "TIME", env = "MBQ_TIMEOUT", value_parser = parse::timeout, help_heading = TIMING, value_hint = ValueHint::Other)]
    pub timeout: Option<Duration>,
    /// Repeats of a failed read; a write is never repeated [default: 1]
    #[arg(long, value_name = "N", env = "MBQ_RETRIES", help_heading = TIMING)]
    pub retries: Option<u8>,
    /// Silence before each request [default: 3.5 characters; network: 0]
    #[arg(long, value_name = "TIME", env = "MBQ_FRAME_GAP", value_parser = parse::duration, help_heading = TIMING, value_hint = ValueHint::Other)]
    pub frame_gap: Option<Duration>,
    /// Longest pause inside a serial reply [default: 100ms; ASCII: 1s]
    #[arg(long, value_name = "TIME", env = "MBQ_BYTE_TIMEOUT", value_parser = parse::timeout, help_heading = TIMING, hide_short_help = true)]
    pub byte_timeout: Option<Duration>,
    /// Wait after a broadcast [default: 100ms]
    #[arg(long, value_name = "TIME", env = "MBQ_TURNAROUND", value_parser = parse::duration, help_heading = TIMING, hide_short_help = true)]
    pub turnaround: Option<Duration>,
    /// Wait for a connection [default: 3s]
    #[arg(long, value_name = "TIME", env = "MBQ_CONNECT_TIMEOUT", value_parser = parse::timeout, help_heading = TIMING, hide_short_help = true)]
    pub connect_timeout: Option<Duration>,
    /// Rest after connecting or opening the port [default: 0]
    #[arg(long, value_name = "TIME", env = "MBQ_CONNECT_DELAY", value_parser = parse::duration, help_heading = TIMING, hide_short_help = true)]
    pub connect_delay: Option<Duration>,

    /// PEM certificate that signed the peer's, or the peer's own
    #[arg(long, value_name = "FILE", env = "MBQ_TLS_CA", help_heading = TLS, hide_short_help = true)]
    pub tls_ca: Option<PathBuf>,
    /// PEM certificate to show to the peer
    #[arg(long, value_name = "FILE", env = "MBQ_TLS_CERT", help_heading = TLS, hide_short_help = true)]
    pub tls_cert: Option<PathBuf>,
    /// PEM key of that certificate
    #[arg(long, value_name = "FILE", env = "MBQ_TLS_KEY", help_heading = TLS, hide_short_help = true)]
    pub tls_key: Option<PathBuf>,
    /// Name in the server's certificate, if not the target's host
    #[arg(long, value_name = "NAME", env = "MBQ_TLS_NAME", help_heading = TLS, hide_short_help = true)]
    pub tls_name: Option<String>,

    #[command(flatten)]
    pub requests: RequestArgs,
}

/// Keeps the link options that have no effect on a command out of its help.
pub(super) fn hiding(prefixes: &'static [&str]) -> impl FnMut(Arg) -> Arg {
    |arg| if prefixes.iter().any(|prefix| arg.get_id().as_str().starts_with(prefix)) { arg.hide(true) } else { arg }
}

fn quirk_parser() -> impl TypedValueParser<Value = Quirk> {
    let names = Quirk::ALL.map(|quirk| PossibleValue::new(quirk.name()).help(quirk.symptom()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Quirk>())
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Requests")]
pub struct RequestArgs {
    /// Most registers or bits in a request [default: the protocol's limit]
    #[arg(long, value_name = "N", env = "MBQ_MAX_COUNT", value_parser = value_parser!(u16).range(1..=2000))]
    pub max_count: Option<u16>,
    /// Unasked addresses that a read may span; auto: wherever that is faster [default: 0]
    #[arg(long, value_name = "N|auto", env = "MBQ_MAX_GAP", value_parser = parse::max_gap, value_hint = ValueHint::Other)]
    pub max_gap: Option<MaxGap>,
    /// Modbus TCP reads in flight at once [default: 1]
    #[arg(long, value_name = "N", env = "MBQ_PIPELINE", value_parser = value_parser!(u16).range(1..=128))]
    pub pipeline: Option<u16>,
}

impl RequestArgs {
    pub fn limits(&self, map: &LinkSettings) -> Limits {
        let max_gap = self.max_gap.unwrap_or(MaxGap::UpTo(map.max_gap.unwrap_or(0)));
        Limits { max_count: self.max_count.or(map.max_count), max_gap }
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Values")]
pub struct ValueArgs {
    /// Type of the points that name none: u16, i16, u32, i32, f32, str8, ... [default: u16]
    #[arg(long = "type", value_name = "TYPE", value_hint = ValueHint::Other)]
    pub kind: Option<Kind>,
    /// Byte order of the points that name none: abcd, cdab, badc or dcba [default: abcd]
    #[arg(long, value_hint = ValueHint::Other)]
    pub order: Option<Order>,
    /// Multiplier of the points that name none, as in 0.1 [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, value_hint = ValueHint::Other)]
    pub scale: Option<Scale>,
}

// An optional map, with everything that bears on what points mean.
#[derive(Args, Clone, Debug, Default)]
pub struct WithMap {
    #[command(flatten)]
    pub values: ValueArgs,
    /// Register list: native TOML, CSV, TSV, XLSX, or a modpoll, Home Assistant or Telegraf file
    #[arg(short, long, value_name = "FILE", value_parser = parse::map_file, value_hint = ValueHint::FilePath, help_heading = "Map")]
    pub map: Option<PathBuf>,
    #[command(flatten)]
    pub reading: MapArgs,
}

impl WithMap {
    pub fn load(&self) -> Result<Option<Map>, MapError> {
        self.map.as_deref().map(|path| self.reading.load(path, &self.values)).transpose()
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Map")]
pub struct MapArgs {
    /// How the map's addresses are numbered
    #[arg(long, value_name = "HOW")]
    pub map_addresses: Option<Addresses>,
    /// Table of the rows that name none: holding, input, coil or discrete
    #[arg(long, value_name = "TABLE", value_parser = parse::table, value_hint = ValueHint::Other)]
    pub map_table: Option<Table>,
    /// What the map's factors do
    #[arg(long, value_name = "HOW")]
    pub map_scale: Option<ScaleSense>,
    /// Columns by number or heading, as in address=1,name=2
    #[arg(long, value_name = "LIST", hide_short_help = true)]
    pub map_columns: Option<String>,
    /// Sheet of a workbook
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub map_sheet: Option<String>,
    /// Text encoding, as in windows-1252
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub map_encoding: Option<String>,
}

impl MapArgs {
    pub fn options(&self, values: &ValueArgs) -> map::Options {
        map::Options {
            addresses: self.map_addresses,
            table: self.map_table,
            scale: self.map_scale,
            columns: self.map_columns.clone(),
            sheet: self.map_sheet.clone(),
            encoding: self.map_encoding.clone(),
            kind: values.kind,
            order: values.order,
        }
    }

    /// Loads a map, and reports what had to be assumed.
    pub fn load(&self, path: &Path, values: &ValueArgs) -> Result<Map, MapError> {
        let map = Map::load(path, &self.options(values))?;
        map.notes.iter().for_each(|note| console::note(format_args!("{}: {note}", path.display())));
        Ok(map)
    }
}

// The formats of records.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct FormatArgs {
    /// Output format [default: table; a write prints nothing]
    #[arg(short, long, overrides_with = "json")]
    pub format: Option<Format>,
    /// Short for --format json
    #[arg(long)]
    pub json: bool,
    /// Add each point's table, address, type, raw registers, units and label to JSON
    #[arg(long)]
    pub detail: bool,
}

impl FormatArgs {
    /// `None` if no format was asked for.
    pub fn chosen(&self) -> Option<Format> {
        self.format.or((self.json || self.detail).then_some(Format::Json))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Table,
    Json,
}

// The formats of results that are not records.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Output format [default: table]
    #[arg(short, long, overrides_with = "json")]
    format: Option<ReportFormat>,
    /// Short for --format json: a line for each result
    #[arg(long)]
    json: bool,
}

impl ReportArgs {
    pub fn is_json(&self) -> bool {
        self.json || self.format == Some(ReportFormat::Json)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MapFormat {
    Table,
    Json,
    /// A native map
    Toml,
}

// The formats of results that can also be a map.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct MapFormatArgs {
    /// Output format [default: table]
    #[arg(short, long, overrides_with = "json")]
    format: Option<MapFormat>,
    /// Short for --format json: a line for each result
    #[arg(long)]
    json: bool,
}

impl MapFormatArgs {
    pub fn format(&self) -> MapFormat {
        self.format.unwrap_or(if self.json { MapFormat::Json } else { MapFormat::Table })
    }
}

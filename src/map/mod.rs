//! Register maps: files in, points out. Each source format has its own module.

mod draft;
mod error;
mod grid;
mod limits;
mod native;
mod notes;
mod packing;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod toml_tree;
mod tools;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

pub use error::MapError;

use crate::point::{Kind, Order, Point};
use crate::protocol::{Parity, Quirks, Table, Unit};

/// What a file says about a device.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map {
    /// What the device is called; may be empty.
    pub device: String,
    pub link: LinkSettings,
    /// Valid, and with names that are unique within a unit, letter case ignored.
    pub points: Vec<Point>,
    /// The device's own names for exception codes.
    pub exceptions: BTreeMap<u8, String>,
    /// What was assumed, skipped or not understood, a short line each.
    pub notes: Vec<String>,
}

/// A map's own link settings. Flags and the environment take precedence.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinkSettings {
    pub unit: Option<Unit>,
    /// The id to which this device broadcasts, if not 0.
    pub broadcast: Option<Unit>,
    pub baud: Option<u32>,
    pub parity: Option<Parity>,
    pub data_bits: Option<u8>,
    pub stop_bits: Option<u8>,
    pub timeout: Option<Duration>,
    pub frame_gap: Option<Duration>,
    pub connect_delay: Option<Duration>,
    pub max_count: Option<u16>,
    pub max_gap: Option<u16>,
    pub write_function: Option<WriteFunction>,
    pub quirks: Quirks,
}

/// Which functions carry writes, for devices that accept only some.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum WriteFunction {
    /// Only 05 and 06, a request for each coil or register
    Single,
    /// Only 15 and 16, even for one value
    Multiple,
    /// 22 for bit fields, in place of read-modify-write
    Mask,
}

/// What settles the things that a file leaves open.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub addresses: Option<Addresses>,
    pub table: Option<Table>,
    pub scale: Option<ScaleSense>,
    /// As typed: `address=1,name=2`.
    pub columns: Option<String>,
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub kind: Option<Kind>,
    pub order: Option<Order>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Addresses {
    /// As sent on the wire: 40071 is address 40071
    Wire,
    /// Counted from 1: 71 is address 70
    OneBased,
    /// With the table in the first digit: 40071 is holding register 70
    Reference,
    /// As reference, but counted from 0: 40071 is holding register 71
    ZeroReference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ScaleSense {
    /// A factor of 10 makes a raw 5 into 50
    Multiply,
    /// A factor of 10 makes a raw 5 into 0.5
    Divide,
}

impl Map {
    /// Reads a map in any of the supported formats.
    pub fn load(path: &Path, options: &Options) -> Result<Self, MapError> {
        source::read(path, options).map_err(|fault| fault.in_file(path.display()))
    }

    /// Reads a native map from text; `origin` names it in errors.
    pub fn from_toml(text: &str, origin: &str) -> Result<Self, MapError> {
        toml_tree::Document::parse(text)
            .and_then(|document| native::read(&document, &Options::default(), draft::Draft::default()))
            .map_err(|fault| fault.in_file(origin))
    }

    /// The map in the native format, from which [`Map::from_toml`] gives the same map back.
    pub fn to_toml(&self) -> String {
        native::Toml(self).to_string()
    }
}

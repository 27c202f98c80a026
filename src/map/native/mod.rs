//! The native TOML format, as docs/map-format.md defines it. Unlike other people's files it
//! is read strictly: a key or value that is not understood is an error, never a note.

mod point;
#[cfg(test)]
pub mod tests;
mod write;

use std::collections::BTreeMap;
use std::time::Duration;

use clap::ValueEnum;
pub use write::Toml;

use super::draft::Draft;
use super::error::{Cause, Fault};
use super::toml_tree::{Document, Node};
use super::{LinkSettings, Map, Options, WriteFunction, limits};
use crate::point::{Decimal, parse_number};
use crate::protocol::Unit;

const VERSION: u8 = 1;

pub fn read(document: &Document, options: &Options, mut draft: Draft) -> Result<Map, Fault> {
    let root = document.root();
    // First, because a later version may have keys that this one does not know.
    let version = root.get("version").ok_or(Cause::NoVersion)?;
    if version.number()? != VERSION.into() {
        return Err(Cause::Version(version.number()?.to_string()).at(version.place()));
    }
    root.allow_only(&["version", "device", "link", "defaults", "exceptions", "point"])?;
    draft.device = root.optional("device", Node::text)?.unwrap_or_default().to_owned();
    draft.link = root.optional("link", link)?.unwrap_or_default();
    if let Some(exceptions) = root.get("exceptions") {
        draft.exceptions = names(exceptions, "an exception code from 0 to 255", |code| code.try_into().ok())?;
    }
    let (mut kind, mut order) = (options.kind, options.order);
    if let Some(defaults) = root.get("defaults") {
        defaults.allow_only(&["type", "order"])?;
        kind = defaults.optional("type", Node::parsed)?.or(kind);
        order = defaults.optional("order", Node::parsed)?.or(order);
    }
    for node in root.list("point") {
        draft.add(point::read(node, kind, order)?, node.place())?;
    }
    Ok(draft.finish())
}

fn link(node: Node) -> Result<LinkSettings, Fault> {
    node.allow_only(&[
        "unit",
        "broadcast",
        "baud",
        "parity",
        "data_bits",
        "stop_bits",
        "timeout",
        "frame_gap",
        "connect_delay",
        "max_count",
        "max_gap",
        "write_function",
        "quirks",
    ])?;
    Ok(LinkSettings {
        unit: node.optional("unit", unit)?,
        broadcast: node.optional("broadcast", unit)?,
        baud: node.optional("baud", |baud| baud.integer(1..=u32::MAX))?,
        parity: node.optional("parity", Node::parsed)?,
        data_bits: node.optional("data_bits", |bits| bits.integer(7..=8))?,
        stop_bits: node.optional("stop_bits", |bits| bits.integer(1..=2))?,
        timeout: node.optional("timeout", |timeout| match duration(timeout)? {
            Duration::ZERO => Err(timeout.fault("no reply can come in no time")),
            timeout => Ok(timeout),
        })?,
        frame_gap: node.optional("frame_gap", duration)?,
        connect_delay: node.optional("connect_delay", duration)?,
        max_count: node.optional("max_count", |count| count.integer(1..=2000))?,
        max_gap: node.optional("max_gap", |gap| gap.integer(0..=u16::MAX))?,
        write_function: node.optional("write_function", |function| {
            WriteFunction::from_str(function.text()?, true).map_err(|_| function.fault("use single, multiple or mask"))
        })?,
        quirks: node.list("quirks").map(Node::parsed).collect::<Result<_, _>>()?,
    })
}

fn unit(node: Node) -> Result<Unit, Fault> {
    node.integer(0..=u8::MAX).map(Unit)
}

fn duration(node: Node) -> Result<Duration, Fault> {
    match node.number() {
        Ok(number) if number.is_zero() => Ok(Duration::ZERO),
        Ok(number) => Err(node.fault(format!("name the unit: \"{number}ms\" or \"{number}s\""))),
        Err(_) => match node.parsed::<crate::duration::Written>()?.0 {
            duration if duration > limits::WAIT => Err(node.fault("the longest wait is a day")),
            duration => Ok(duration),
        },
    }
}

/// A table from numbers to their names, such as `{ 0 = "off", 0x10 = "on" }`.
fn names<K: Ord>(node: Node, expected: &str, key: impl Fn(i128) -> Option<K>) -> Result<BTreeMap<K, String>, Fault> {
    let mut names = BTreeMap::new();
    for entry in node.entries()? {
        let number = parse_number(entry.key).filter(Decimal::is_integer).and_then(|number| key(number.mantissa()));
        let number = number.ok_or_else(|| entry.fault(format!("a key in `{}` is {expected}", node.key)))?;
        if names.insert(number, entry.text()?.to_owned()).is_some() {
            return Err(entry.fault(format!("`{}` names this number twice", node.key)));
        }
    }
    Ok(names)
}

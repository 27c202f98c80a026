//! The native TOML format, as docs/map-format.md defines it. Unlike other people's files it
//! is read strictly: a key or value that is not understood is an error, never a note.

mod point;
#[cfg(test)]
pub mod tests;
mod write;

use std::collections::BTreeMap;

pub use write::Toml;

use super::draft::Draft;
use super::error::{Cause, Fault};
use super::toml_tree::{Document, Node};
use super::{LinkSettings, Map, Options};
use crate::point::{Decimal, parse_number};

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
    draft.link = root.optional("link", LinkSettings::read)?.unwrap_or_default();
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

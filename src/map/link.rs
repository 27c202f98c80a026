//! A map's own link settings, and the `[link]` table in which a native map keeps them.

use std::time::Duration;

use super::error::Fault;
use super::limits;
use super::toml_tree::Node;
use crate::choice::Choice;
use crate::protocol::{Parity, Quirk, Quirks, Unit, WriteFunction};

/// Flags and the environment take precedence over these.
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

impl LinkSettings {
    pub(super) fn read(node: Node) -> Result<Self, Fault> {
        node.allow_only(&Self::default().entries().map(|(key, _)| key))?;
        Ok(Self {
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
            write_function: node.optional("write_function", Node::choice)?,
            quirks: node.list("quirks").map(Node::choice::<Quirk>).collect::<Result<_, _>>()?,
        })
    }

    /// Every key, with its value in TOML if it has one.
    pub(super) fn entries(&self) -> [(&'static str, Option<String>); 13] {
        let number = |number: Option<u32>| number.map(|number| number.to_string());
        let quoted = |word: &str| format!("\"{word}\"");
        let time = |time: Option<Duration>| time.map(|time| quoted(&humantime::format_duration(time).to_string()));
        let quirks: Vec<_> = self.quirks.iter().map(|quirk| quoted(quirk.name())).collect();
        [
            ("unit", self.unit.map(|unit| unit.to_string())),
            ("broadcast", self.broadcast.map(|unit| unit.to_string())),
            ("baud", number(self.baud)),
            ("parity", self.parity.map(|parity| quoted(parity.name()))),
            ("data_bits", number(self.data_bits.map(u32::from))),
            ("stop_bits", number(self.stop_bits.map(u32::from))),
            ("timeout", time(self.timeout)),
            ("frame_gap", time(self.frame_gap)),
            ("connect_delay", time(self.connect_delay)),
            ("max_count", number(self.max_count.map(u32::from))),
            ("max_gap", number(self.max_gap.map(u32::from))),
            ("write_function", self.write_function.map(|function| quoted(function.name()))),
            ("quirks", (!quirks.is_empty()).then(|| format!("[{}]", quirks.join(", ")))),
        ]
    }
}

pub(super) fn unit(node: Node) -> Result<Unit, Fault> {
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

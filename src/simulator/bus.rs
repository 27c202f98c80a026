//! Several devices behind one link: request bytes in, reply bytes out.

use std::collections::BTreeMap;

use super::demo::{self, Motion};
use super::device::Device;
use super::memory::Memory;
use crate::map::Map;
use crate::protocol::{Adu, Direction, Exception, Framing, Parsed, Unit, rtu};

pub struct Bus {
    devices: BTreeMap<Unit, Device>,
}

impl Bus {
    /// The demo device, under each of the units.
    pub fn demo(units: &[Unit]) -> Self {
        let map = demo::demo_map();
        let device = |unit: &Unit| {
            let mut memory = Memory::of(&map.points.iter().collect::<Vec<_>>());
            demo::add_spare_addresses(&mut memory);
            (*unit, Device::new(&map.device, memory, Some(Motion { points: map.points.clone() }), None))
        };
        Self { devices: units.iter().map(device).collect() }
    }

    /// A device for each of the units, with the map's points that belong to it.
    pub fn playing(map: &Map, units: &[Unit], max_count: Option<u16>) -> Self {
        let device = |unit: &Unit| {
            let points: Vec<_> = map.points.iter().filter(|point| point.unit.is_none_or(|own| own == *unit)).collect();
            (*unit, Device::new(&map.device, Memory::of(&points), None, max_count))
        };
        Self { devices: units.iter().map(device).collect() }
    }

    /// Answers the whole requests at the front of `pending`, and removes them and any junk.
    /// Once the line is `silent`, what is left can only be a request that does not state its length.
    pub fn feed(&mut self, framing: Framing, pending: &mut Vec<u8>, silent: bool) -> Vec<(Adu, Option<Adu>)> {
        let mut exchanges = Vec::new();
        let mut start = 0;
        while start < pending.len() {
            let rest = &pending[start..];
            let request = match framing.parse(rest, Direction::Request) {
                Parsed::Frame { adu, length } => Some((adu, length)),
                Parsed::Incomplete | Parsed::Unsized if !silent && rest.len() < Framing::MAX_FRAME => break,
                Parsed::Unsized => rtu::parse_longest(rest),
                _ => None,
            };
            start += request.as_ref().map_or(1, |(_, length)| *length);
            if let Some((request, _)) = request {
                let reply = self.answer(framing, &request).map(|pdu| Adu { pdu, ..request });
                exchanges.push((request, reply));
            }
        }
        pending.drain(..start);
        exchanges
    }

    /// On a serial line an absent unit is silent. On Modbus TCP the server stands in as a gateway would.
    fn answer(&mut self, framing: Framing, Adu { unit, pdu, .. }: &Adu) -> Option<Vec<u8>> {
        if let Some(device) = self.devices.get_mut(unit) {
            return Some(device.answer(pdu));
        }
        match (framing.is_serial(), *unit) {
            (true, Unit::BROADCAST) => {
                self.devices.values_mut().for_each(|device| drop(device.answer(pdu)));
                None
            }
            (true, _) => None,
            (false, Unit::BROADCAST | Unit::SERVER) => {
                self.devices.values_mut().next().map(|device| device.answer(pdu))
            }
            (false, _) => Some(Exception::GATEWAY_TARGET.reply_to(pdu[0])),
        }
    }
}

//! The points of one entity, with the defaults of Home Assistant's schema.

use rust_decimal::prelude::ToPrimitive;

use super::yaml::{self, Node, Value};
use crate::map::Options;
use crate::map::draft::raw_marker;
use crate::map::notes::Notes;
use crate::map::packing::{self, Field};
use crate::point::{Access, BitField, Decimal, Kind, Order, Point, Scale, general_order, parse_number};
use crate::protocol::{Table, Unit};

#[derive(Clone, Copy)]
pub enum Platform {
    Sensor,
    BinarySensor,
    /// Also lights and fans.
    Switch,
    Cover,
    Climate,
}

pub struct Entity<'a> {
    pub node: &'a Node,
    pub options: &'a Options,
}

/// The key that is missing or not understood.
type Key = &'static str;

/// In bytes. One entity can become 65,536 points, each with a copy of its name and units.
const LONGEST_NAME: usize = 1000;

impl Entity<'_> {
    pub fn points(&self, platform: Platform, notes: &mut Notes) -> Result<Vec<Point>, Key> {
        for key in ["name", "unit_of_measurement"] {
            if self.text(key).ok().flatten().is_some_and(|text| text.len() > LONGEST_NAME) {
                return Err(key);
            }
        }
        let mut base = Point::new(Table::Holding, self.integer("address")?.ok_or("address")?);
        base.name = self.text("name").ok().flatten().unwrap_or_default().to_owned();
        base.unit = match ["slave", "device_address"].into_iter().find_map(|key| Some((key, self.node.get(key)?))) {
            Some((_, id)) if matches!(id.value, Value::Unknown) => {
                notes.general("a unit id is a secret, which mbq does not read; give it with --unit");
                None
            }
            Some((key, _)) => self.integer(key)?.map(Unit),
            None => None,
        };
        if self.node.get("address").is_some_and(|address| is_octal(address) && base.address > 7) {
            notes.at(&self.node.place, "read an address with a leading zero as octal, as Home Assistant does", "");
        }
        let in_table = |key, default, access| {
            let table = self.table(key)?.unwrap_or(default);
            Ok::<_, Key>(Point { table, access, kind: Point::new(table, 0).kind, ..base.clone() })
        };
        match platform {
            Platform::Sensor => self.repeated(self.sensor(in_table("input_type", Table::Holding, Access::Read)?)?),
            Platform::BinarySensor => {
                let mut point = in_table("input_type", Table::Coil, Access::Read)?;
                // Of a register, only the lowest bit counts.
                if !point.table.holds_bits() {
                    (point.kind, point.bits) = (Kind::Bit, BitField::new(0, 0));
                }
                self.repeated(vec![point])
            }
            Platform::Switch => {
                let point = in_table("write_type", Table::Holding, Access::ReadWrite)?;
                Ok(vec![self.labelled(point, &[("command_off", 0, "off"), ("command_on", 1, "on")])?])
            }
            Platform::Cover => {
                let point = in_table("input_type", Table::Holding, Access::ReadWrite)?;
                Ok(vec![self.labelled(point, &[("state_closed", 0, "closed"), ("state_open", 1, "open")])?])
            }
            Platform::Climate => self.climate(in_table("input_type", Table::Holding, Access::Read)?),
        }
    }

    fn sensor(&self, mut point: Point) -> Result<Vec<Point>, Key> {
        if point.table.holds_bits() {
            return Ok(vec![point]);
        }
        let swap = match self.text("swap")? {
            None => None,
            Some("none") => Some(Order::Abcd),
            Some("word") => Some(Order::Cdab),
            Some("byte") => Some(Order::Badc),
            Some("word_byte") => Some(Order::Dcba),
            Some(_) => return Err("swap"),
        };
        let fields = self.fields()?;
        // Swapping words reverses a whole structure, and so moves its values.
        if fields.len() > 1 && swap.is_some_and(Order::reverses_words) {
            return Err("swap");
        }
        let scale = match self.number("scale")? {
            Some(factor) => Scale::new(factor).ok_or("scale")?,
            None => self.options.default_scale.unwrap_or(Scale::ONE),
        };
        let (offset, marker) = (self.number("offset")?.unwrap_or_default(), self.marker()?);
        point.units = self.text("unit_of_measurement").ok().flatten().unwrap_or_default().to_owned();
        let points = fields.iter().enumerate().map(|(index, field)| {
            let mut point = Point { kind: field.kind, bits: field.bits, ..point.clone() };
            point.address = point.address.checked_add(field.register).ok_or("address")?;
            let swap = swap.unwrap_or(general_order(self.options.order.unwrap_or(Order::Abcd), &point));
            let reverses_words = field.order.reverses_words() != swap.reverses_words() && field.kind.words() > 1;
            point.order = Order::new(reverses_words, field.order.swaps_bytes() != swap.swaps_bytes());
            if field.kind.is_number() {
                (point.scale, point.offset) = (scale, offset);
            }
            if field.kind.is_number() && !field.kind.is_float() {
                point.missing.extend(marker.and_then(|marker| raw_marker(marker, &point)));
            }
            if fields.len() > 1 {
                point.name = format!("{}.{index}", point.name);
            }
            Ok(point)
        });
        points.collect()
    }

    fn fields(&self) -> Result<Vec<Field>, Key> {
        let count: Option<usize> = self.integer("count")?;
        let by_count =
            |kinds: [Kind; 3]| kinds.into_iter().find(|kind| usize::from(kind.words()) == count.unwrap_or(1));
        let fits = |kind: Kind| count.is_none_or(|count| count == usize::from(kind.words()));
        let kind = match self.text("data_type")? {
            None if self.options.kind.is_some_and(fits) => self.options.kind,
            Some("custom") => return self.text("structure")?.and_then(packing::fields).ok_or("structure"),
            Some("string") => Kind::text(count.ok_or("count")?),
            // Older versions took the width from `count`.
            None | Some("int") => by_count([Kind::I16, Kind::I32, Kind::I64]),
            Some("uint") => by_count([Kind::U16, Kind::U32, Kind::U64]),
            Some("float") => {
                by_count([Kind::F16, Kind::F32, Kind::F64]).filter(|_| count.is_some()).or(Some(Kind::F32))
            }
            Some(name) => name.parse().ok(),
        };
        Ok(vec![Field {
            register: 0,
            bits: None,
            kind: kind.or(self.options.kind).ok_or("data_type")?,
            order: Order::Abcd,
        }])
    }

    /// `virtual_count` adds that many more entities at the following addresses.
    fn repeated(&self, mut points: Vec<Point>) -> Result<Vec<Point>, Key> {
        let more: u16 = self.integer("virtual_count")?.or(self.integer("slave_count")?).unwrap_or(0);
        if let [first] = &points[..] {
            let first = first.clone();
            for index in 1..=more {
                let address = index.checked_mul(first.span()).and_then(|offset| first.address.checked_add(offset));
                let (name, address) = (format!("{} {index}", first.name), address.ok_or("virtual_count")?);
                points.push(Point { name, address, ..first.clone() });
            }
        }
        Ok(points)
    }

    fn labelled(&self, mut point: Point, states: &[(Key, i128, &str)]) -> Result<Point, Key> {
        if !point.table.holds_bits() {
            for &(key, default, label) in states {
                point.labels.insert(self.integer(key)?.unwrap_or(default), label.to_owned());
            }
        }
        Ok(point)
    }

    /// The measured temperature, and the target in its own holding register.
    fn climate(&self, point: Point) -> Result<Vec<Point>, Key> {
        let Ok([mut current]) = <[Point; 1]>::try_from(self.sensor(point)?) else { return Err("structure") };
        current.units = format!("°{}", self.text("temperature_unit")?.unwrap_or("C").trim_start_matches('°'));
        let register = self.node.get("target_temp_register").and_then(|registers| yaml::items(registers).first());
        let address = register.and_then(|register| number(register)?.to_u16()).ok_or("target_temp_register")?;
        let name = format!("{} target", current.name);
        let mut target = Point { name, table: Table::Holding, address, access: Access::ReadWrite, ..current.clone() };
        target.min = self.number("min_temp")?.or(Some(5.into()));
        target.max = self.number("max_temp")?.or(Some(35.into()));
        let own = [("current_temp_scale", "current_temp_offset"), ("target_temp_scale", "target_temp_offset")];
        for (point, (scale, offset)) in [&mut current, &mut target].into_iter().zip(own) {
            point.scale = self.number(scale)?.and_then(Scale::new).unwrap_or(point.scale);
            point.offset = self.number(offset)?.unwrap_or(point.offset);
        }
        Ok(vec![current, target])
    }

    fn table(&self, key: Key) -> Result<Option<Table>, Key> {
        self.read(key, |node| match node.text()? {
            "holding" | "holdings" => Some(Table::Holding),
            "input" => Some(Table::Input),
            "coil" | "coils" => Some(Table::Coil),
            "discrete_input" => Some(Table::Discrete),
            _ => None,
        })
    }

    /// Decimal if it can be, else hexadecimal with or without its prefix.
    fn marker(&self) -> Result<Option<Decimal>, Key> {
        self.read("nan_value", |node| number(node).or_else(|| parse_number(&format!("0x{}", node.text()?))))
    }

    fn text(&self, key: Key) -> Result<Option<&str>, Key> {
        self.read(key, Node::text)
    }

    fn number(&self, key: Key) -> Result<Option<Decimal>, Key> {
        self.read(key, number)
    }

    fn integer<T: TryFrom<i128>>(&self, key: Key) -> Result<Option<T>, Key> {
        self.read(key, |node| number(node).filter(Decimal::is_integer)?.to_i128()?.try_into().ok())
    }

    fn read<'a, T>(&'a self, key: Key, read: impl Fn(&'a Node) -> Option<T>) -> Result<Option<T>, Key> {
        self.node.get(key).map(|node| read(node).ok_or(key)).transpose()
    }
}

fn number(node: &Node) -> Option<Decimal> {
    let text = node.text()?.replace('_', "");
    if is_octal(node) { u64::from_str_radix(&text, 8).ok().map(Decimal::from) } else { parse_number(&text) }
}

/// Home Assistant reads YAML 1.1, where a plain 0010 is 8.
fn is_octal(node: &Node) -> bool {
    let is_octal =
        |text: &str| text.len() > 1 && text.starts_with('0') && text.bytes().all(|c| (b'0'..=b'7').contains(&c));
    matches!(&node.value, Value::Scalar { text, is_plain: true } if is_octal(text))
}

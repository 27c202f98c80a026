//! `mbq exchange`.

use std::time::SystemTime;

use anyhow::Result;

use super::Exit;
use super::read::Report;
use super::setup::{Device, Reading};
use crate::acquire::{self, Record};
use crate::cli::args::Exchange;
use crate::cli::{Catalogue, Target, Usage};
use crate::point::Point;
use crate::protocol::{AddressRange, Request, Table, Unit, reply};

pub fn run(args: &Exchange) -> Result<Exit> {
    let read = &args.read;
    let reading = Reading::new(vec![Target::one(&read.target.text)?], &read.points, &read.link, &read.map)?;
    let [selection] = &reading.selections[..] else {
        return Err(Usage::about("--unit", "this command talks to one unit at a time").into());
    };
    let mut device = Device::new(reading.connections[0].clone())?;
    device.unit = selection.unit;
    if device.connection.settings.is_broadcast(device.unit) {
        return Err(Usage::about("--unit", "a broadcast gets no reply; use `mbq write`").into());
    }
    let range = read_range(&selection.points)?;
    let (first, words) = written(&reading.catalogue, &args.write, device.unit)?;

    let time = SystemTime::now();
    let values =
        reply::values(Table::Holding, range.count(), &device.ask(&Request::ReadWrite { read: range, first, words })?);
    let at = |address: u16| usize::from(address - range.first());
    let readings = selection.points.iter().map(|point| {
        let words = values[at(point.address)..=at(point.range().last())].to_vec();
        acquire::Reading::of(point, words, point.scale_register.map(|address| values[at(address)]))
    });
    let (target, points) = (read.target.text.as_str().into(), selection.points.clone());
    let mut report = Report::new(&reading, reading.printer(&read.output))?;
    report.take(0, Record { time, target, unit: device.unit, points, readings: readings.collect() })?;
    report.finish()
}

/// The one range that holds all the points and their scale registers.
fn read_range(points: &[Point]) -> Result<AddressRange, Usage> {
    if let Some(point) = points.iter().find(|point| point.table != Table::Holding || point.wide) {
        return Err(Usage::about(&point.name, "function 23 reads only 16-bit holding registers"));
    }
    let ranges = points.iter().flat_map(|point| [Some(point.range()), point.scale_register.map(AddressRange::single)]);
    let limit = Table::Holding.read_limit();
    let range = ranges.flatten().reduce(AddressRange::hull).filter(|range| range.count() <= limit.into());
    range.ok_or_else(|| Usage(format!("function 23 reads one range, so the points must lie within {limit} registers")))
}

/// The first address and the words of assignments that follow each other.
fn written(catalogue: &Catalogue, texts: &[String], unit: Unit) -> Result<(u16, Vec<u16>), Usage> {
    let (mut first, mut words) = (None, Vec::new());
    for text in texts {
        let typed =
            catalogue.assignment(text, unit, &[unit])?.ok_or_else(|| Usage::about(text, "it is on another unit"))?;
        for (point, encoded) in typed.encode()?.values {
            if point.table != Table::Holding || point.field().is_some() || point.wide || point.scale_register.is_some()
            {
                return Err(Usage::about(text, "function 23 writes only whole holding registers with a fixed scale"));
            }
            if usize::from(*first.get_or_insert(point.address)) + words.len() != usize::from(point.address) {
                return Err(Usage::about(
                    text,
                    "function 23 writes one range, so this must follow the assignment before it",
                ));
            }
            words.extend(encoded.words);
        }
    }
    let limit = Request::READ_WRITE_LIMIT;
    let first = first.filter(|_| words.len() <= limit.into());
    Ok((first.ok_or_else(|| Usage(format!("function 23 writes at most {limit} registers")))?, words))
}

//! `mbq fifo`.

use anyhow::Result;

use super::Exit;
use super::setup::Device;
use crate::cli::args::Fifo;
use crate::cli::{Usage, parse};
use crate::output::{Grid, Properties};
use crate::point::Spec;
use crate::protocol::{Request, Table, reply};

pub fn run(args: &Fifo) -> Result<Exit> {
    let address = address(&args.address)?;
    let mut device = Device::new(args.link.connection(&args.target.text)?)?;
    let values = reply::fifo_values(&device.ask(&Request::Fifo { address })?).unwrap_or_default();
    if args.output.is_json() {
        let mut properties = Properties::new(&device.connection.target.text, device.unit);
        properties.add("address", address);
        properties.add("values", values);
        properties.print(true)?;
    } else {
        Grid::of_words("position", 0, &values).print()?;
    }
    Ok(Exit::Success)
}

/// A queue has no table to choose, so a number that is no reference can only be a wire address.
fn address(text: &str) -> Result<u16, Usage> {
    match text.parse::<Spec>() {
        Ok(spec) if spec.table == Table::Holding && !spec.is_range() && spec.bits.is_none() => Ok(spec.first),
        Ok(_) => Err(Usage::about(text, "a queue is at one holding register, as in h:1246")),
        Err(error) => parse::word(text).map_err(|_| Usage::about(text, error)),
    }
}

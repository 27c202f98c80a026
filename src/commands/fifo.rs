//! `mbq fifo`.

use anyhow::Result;

use super::shared::{Connection, Exit};
use crate::cli::args::Fifo;
use crate::config::{Usage, parse};
use crate::output::Grid;
use crate::point::Spec;
use crate::protocol::{Request, Table, reply};
use crate::stop::Stop;

pub fn run(args: &Fifo, stop: &Stop) -> Result<Exit> {
    let address = address(&args.address)?;
    let mut connection = Connection::new(&args.target.text, &args.link, stop)?;
    let values = reply::fifo_values(&connection.ask(&Request::Fifo { address })?).unwrap_or_default();
    if args.output.is_json() {
        let mut properties = connection.properties();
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

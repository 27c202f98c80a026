//! `mbq inspect`.

use anyhow::Result;
use serde_json::json;

use super::{exploration, spelt_out};
use crate::cli::survey_args::Inspect;
use crate::cli::{Target, Usage};
use crate::commands::{Exit, connect, setup};
use crate::commission::survey::{Block, likeliest, readings, window};
use crate::output::text::hex_words;
use crate::output::{Grid, console, json};
use crate::point::{Kind, Order, Point, Value};

pub fn run(args: &Inspect) -> Result<Exit> {
    let target = Target::one(&args.target.text)?;
    let catalogue = setup::catalogue(std::slice::from_ref(&target), &args.link, &args.map)?;
    let connection = catalogue.connection(&args.link, target)?;
    let points = catalogue.points(std::slice::from_ref(&args.point))?;
    let [unit] = catalogue.units_of(&points, &connection.units)?[..] else {
        return Err(Usage::about("--unit", "inspect looks at one unit at a time").into());
    };
    let mut own = points.iter().filter(|point| point.unit.is_none_or(|own| own == unit));
    let (Some(point), None) = (own.next(), own.next()) else {
        return Err(Usage::about(&args.point, "inspect looks at one point; name only where it begins").into());
    };
    let mut client = connect::client(&connection)?;
    let (block, narrowest) = window(&mut client, unit, point.table, point.address, connection.limits)
        .map_err(|halt| exploration::failure(&connection, unit, halt))?;
    let readings = readings(&block);
    if args.output.is_json() {
        readings.iter().try_for_each(|(point, value)| {
            json::print(&json!({
                "point": spelt_out(point),
                "value": json::value(value),
                "type": point.kind.to_string(),
                "order": point.order.name(),
                "raw": block.words_at(point.address, point.kind),
            }))
        })?;
    } else {
        table(&block, &readings).print()?;
    }
    if !point.table.holds_bits() && block.words.len() < Kind::F64.words().into() {
        let read = point.table.describe(block.span.range);
        console::note(format_args!("only {read} could be read at once, so the wider types are left out"));
    }
    let guess = likeliest(&block, point.address, Kind::F32, narrowest);
    let guess = guess.filter(|_| !point.table.holds_bits()).map_or_else(|| point.place(), |guess| spelt_out(&guess));
    console::next_step("read it in the type that makes sense, such as", &connection.command("read", unit, &[&guess]));
    Ok(Exit::Success)
}

/// A row for each type, and a column for each order.
fn table(block: &Block, readings: &[(Point, Value)]) -> Grid {
    let orders = Order::ALL.map(Order::name);
    let mut grid = Grid::new(&[&["type", "raw"], &orders[..]].concat()).align_right(&orders);
    for row in readings.chunk_by(|(one, _), (other, _)| one.kind == other.kind) {
        let Point { address, kind, .. } = row[0].0;
        let cell = |order| row.iter().find(|(point, _)| point.order == order).map(|(_, value)| value.to_string());
        // A text's words would make the column twice as wide as any number's.
        let raw = block.words_at(address, kind).filter(|_| !kind.is_text()).map(hex_words);
        let cells = [Some(kind.to_string()), raw].into_iter().chain(Order::ALL.map(cell));
        grid.row(cells.map(Option::unwrap_or_default));
    }
    grid
}

//! `mbq map show` and `mbq map plan`.

use std::time::Duration;

use anyhow::Result;
use serde_json::{Value as Json, json};

use super::Exit;
use crate::acquire::Cost;
use crate::cli::args::{MapFile, MapPlan, MapShow};
use crate::cli::{Catalogue, MapFormat, Target};
use crate::link::Endpoint;
use crate::map::Map;
use crate::output::{Grid, console, json};
use crate::point::{Decimal, Point, Scale};
use crate::protocol::Framing;
use crate::simulator::demo_map;
use crate::text::{counted, millis};

pub fn load(file: &MapFile) -> Result<Map> {
    if file.path.as_os_str() == "demo" && !file.path.is_file() {
        return Ok(demo_map());
    }
    Ok(file.reading.load(&file.path, &file.values)?)
}

pub fn show(args: &MapShow) -> Result<Exit> {
    let map = load(&args.file)?;
    console::print(&match args.output.format() {
        MapFormat::Toml => map.to_toml(),
        MapFormat::Json => map.points.iter().map(|point| json::to_line(&describe(point)) + "\n").collect(),
        MapFormat::Table => table(&map.points).render(),
    })?;
    Ok(Exit::Success)
}

/// The keys up to `access` are always there, and the others where the map gives them.
fn describe(point: &Point) -> Json {
    let mut line = json!({
        "name": point.name,
        "table": point.table.name(),
        "address": point.address,
        "type": point.kind.to_string(),
        "order": point.order.name(),
        "scale": json::decimal(point.scale.factor()),
        "offset": json::decimal(point.offset),
        "units": point.units,
        "access": point.access.name(),
    });
    let optional = [
        ("unit", point.unit.map(|unit| unit.0.into())),
        ("field", point.bits.map(|bits| bits.to_string().into())),
        ("min", point.min.map(json::decimal)),
        ("max", point.max.map(json::decimal)),
        ("scale_register", point.scale_register.map(Json::from)),
        ("missing", (!point.missing.is_empty()).then(|| json!(point.missing))),
        ("labels", (!point.labels.is_empty()).then(|| json!(point.labels))),
        ("bits", (!point.bit_labels.is_empty()).then(|| json!(point.bit_labels))),
        ("description", (!point.description.is_empty()).then(|| json!(point.description))),
    ];
    optional.into_iter().filter_map(|(key, value)| Some((key, value?))).for_each(|(key, value)| line[key] = value);
    line
}

fn table(points: &[Point]) -> Grid {
    let mut grid = Grid::new(&[
        "unit",
        "name",
        "address",
        "reference",
        "type",
        "order",
        "scale",
        "offset",
        "units",
        "access",
        "range",
    ]);
    let number = |number: Option<Decimal>| number.map(|number| number.to_string()).unwrap_or_default();
    for point in points {
        let fixed = (point.scale != Scale::ONE).then(|| point.scale.to_string());
        let variable = point.scale_register.map(|address| format!("10^{}:{address}", point.table.initial()));
        grid.row([
            point.unit.map(|unit| unit.to_string()).unwrap_or_default(),
            point.name.clone(),
            point.place(),
            point.table.reference(point.address),
            point.kind.to_string(),
            if point.kind.words() > 1 || point.order.swaps_bytes() { point.order.to_string() } else { String::new() },
            fixed.into_iter().chain(variable).collect::<Vec<_>>().join(" * "),
            number(Some(point.offset).filter(|offset| !offset.is_zero())),
            point.units.clone(),
            point.access.name().into(),
            point
                .min
                .or(point.max)
                .map(|_| format!("{}..{}", number(point.min), number(point.max)))
                .unwrap_or_default(),
        ]);
    }
    grid
}

/// Plans for RTU on a serial line, the one link whose times can be known without trying it.
pub fn plan(args: &MapPlan) -> Result<Exit> {
    let catalogue = Catalogue::new(Some(load(&args.file)?), &args.file.values, &args.link);
    let connection = catalogue.connection(&args.link, Target::of(Endpoint::Pty, Framing::Rtu))?;
    let (assumed, bare) = (Cost::of(&connection.settings, None), Cost::of(&connection.settings, Some(Duration::ZERO)));
    let mut grid = Grid::new(&["unit", "function", "addresses", "count", "points", "wire time"]).align_right(&[
        "count",
        "points",
        "wire time",
    ]);
    let (mut lines, mut requests, mut total) = (String::new(), 0, Duration::ZERO);
    for selection in catalogue.selections(&args.points, &connection.units, connection.limits)? {
        for job in selection.plan(assumed) {
            let (unit, request, count) = (selection.unit, job.request(), job.range.count());
            let time = bare.of_read(request.reply_length().unwrap_or(2) - 2);
            (requests, total) = (requests + 1, total + time);
            if args.output.is_json() {
                let line = json!({
                    "unit": unit.0,
                    "function": request.function(),
                    "table": job.table.name(),
                    "address": job.range.first(),
                    "count": count,
                    "point_count": job.points(),
                    "wire_ms": json::millis(time),
                });
                lines += &(json::to_line(&line) + "\n");
            } else {
                let (function, addresses) = (format!("{:02}", request.function()), job.table.describe(job.range));
                grid.row([
                    unit.to_string(),
                    function,
                    addresses,
                    count.to_string(),
                    job.points().to_string(),
                    millis(time),
                ]);
            }
        }
    }
    console::print(&if args.output.is_json() { lines } else { grid.render() })?;
    let line = connection.settings.line.map(|line| line.to_string()).unwrap_or_default();
    console::note(format_args!(
        "{}, {} on the wire at {line}, besides the device's own time",
        counted(requests, "request"),
        millis(total)
    ));
    Ok(Exit::Success)
}

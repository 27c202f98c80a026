//! `mbq save`.

use std::time::SystemTime;

use anyhow::{Context, Result};

use super::{file, live};
use crate::acquire::snapshot::stored_points;
use crate::cli::Target;
use crate::cli::snapshot_args::Save;
use crate::commands::setup::Reading;
use crate::commands::{Exit, connect};
use crate::map::{LinkSettings, Map};
use crate::output::console;
use crate::point::Point;
use crate::text::{counted, escape, timestamp};

pub fn run(args: &Save) -> Result<Exit> {
    let Reading { connections, selections, catalogue } =
        Reading::new(vec![Target::one(&args.target.text)?], &args.points, &args.link, &args.map)?;
    let connection = &connections[0];
    let records = live::read(&mut connect::client(connection)?, connection, &selections, catalogue.map.as_ref())?;

    // A lone unit goes in the link settings, where -u can replace it to clone the device.
    let lone_unit = if let [record] = &records[..] { Some(record.unit) } else { None };
    let points = records.iter().flat_map(|record| {
        stored_points(record).map(|point| Point { unit: lone_unit.is_none().then_some(record.unit), ..point })
    });
    let source = catalogue.map.unwrap_or_default();
    let link =
        LinkSettings { write_function: source.link.write_function, ..file::link_settings(connection, lone_unit) };
    let snapshot = Map { link, points: points.collect(), ..source };

    let (path, time) = (args.output.display(), timestamp(SystemTime::now()));
    let text = format!("# Saved from {} at {time}\n{}", escape(&connection.target.text), snapshot.to_toml());
    let backup = file::store(&args.output, &text).with_context(|| format!("cannot write {path}"))?;
    if let Some(backup) = backup {
        console::note(format_args!("the earlier {path} is now {}", backup.display()));
    }
    let saved = counted(snapshot.points.len(), "value");
    let unread = records.iter().map(|record| record.points.len()).sum::<usize>() - snapshot.points.len();
    match unread {
        0 => console::note(format_args!("saved {saved} to {path}")),
        _ => console::error(format_args!("{path} is incomplete: it has {saved}, and lacks {unread}")),
    }
    let mut units: Vec<_> =
        lone_unit.into_iter().chain(snapshot.points.iter().filter_map(|point| point.unit)).collect();
    units.dedup();
    console::next_step("see what has changed since", &live::command("diff", &args.output, connection, &units, &[]));
    Ok(if unread == 0 { Exit::Success } else { Exit::Partial })
}

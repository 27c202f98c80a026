//! From a command's arguments to its configuration, which takes loading its map.

use std::path::Path;

use anyhow::Result;

use crate::cli::{MapArgs, MapFile, ValueArgs, WithMap};
use crate::config::{Config, GivenOptions, Target};
use crate::link::Endpoint;
use crate::map::Map;
use crate::output::console;
use crate::simulator::demo_map;

/// With the map that was asked for, or else the demo's own if that is every target.
pub fn config(targets: &[Target], link: &GivenOptions, args: &WithMap) -> Result<Config> {
    let is_demo = !targets.is_empty() && targets.iter().all(|target| target.endpoint == Endpoint::Demo);
    let map = match &args.map {
        Some(path) => Some(load(path, &args.reading, &args.values)?),
        None => is_demo.then(|| demo_map(&args.reading.options(&args.values))),
    };
    Ok(Config::new(link, args.values.defaults(), map))
}

/// For a command that only listens. With a map, it names no other points than the map's.
pub fn config_for_traffic(link: &GivenOptions, args: &WithMap) -> Result<Config> {
    let config = config(&[], link, args)?;
    if let Some(map) = &config.catalogue.map {
        config.catalogue.defaults.unused(map.points.iter(), "of the map").iter().for_each(console::note);
    }
    Ok(config)
}

/// For a command that takes one target.
pub fn target_and_config(target: &str, link: &GivenOptions, args: &WithMap) -> Result<(Target, Config)> {
    let target = Target::one(target)?;
    let config = config(std::slice::from_ref(&target), link, args)?;
    Ok((target, config))
}

/// The map that a `map` command is about.
pub fn map(file: &MapFile) -> Result<Map> {
    if file.path.as_os_str() == "demo" && !file.path.is_file() {
        return Ok(demo_map(&file.reading.options(&file.values)));
    }
    load(&file.path, &file.reading, &file.values)
}

/// Loads a map, and reports what had to be assumed.
fn load(path: &Path, reading: &MapArgs, values: &ValueArgs) -> Result<Map> {
    let map = Map::load(path, &reading.options(values))?;
    map.notes.iter().for_each(|note| console::note(format_args!("{}: {note}", path.display())));
    Ok(map)
}

//! Vendors' register tables, which follow no standard.
//!
//! The rows become [`Entry`]s, and each stage then fills in one aspect of all their points at
//! once, because a cell's meaning often shows only in other rows. A stage that cannot tell
//! refuses the file, or makes a note and leaves the point plainly raw. It never guesses in silence.

mod address_columns;
mod blocks;
mod bounds;
mod cell;
mod columns;
mod content;
mod details;
mod entry;
mod halves;
mod heading;
mod lexicon;
mod numbering;
mod order;
mod overrides;
mod rows;

mod scaling;
mod shape;
mod tables;
#[cfg(test)]
mod tests;
mod vocabulary;
mod widths;

use cell::number::Numbers;
use columns::Columns;
use entry::Entry;
use heading::Role;
use overrides::Overrides;

use super::draft::Draft;
use super::error::Fault;
use super::grid::Grid;
use super::{Map, Options, limits};

pub fn read(grids: &[Grid], file_name: &str, options: &Options, mut draft: Draft) -> Result<Map, Fault> {
    let notes = &mut draft.notes;
    let overrides = Overrides::parse(options.columns.as_deref())?;
    let blocks = blocks::find(grids, &overrides, notes)?;
    let mut entries = rows::entries(&blocks, notes)?;
    let numbers = decimal_mark(&entries);

    numbering::locate(&mut entries, options, notes)?;
    tables::assign(&mut entries, file_name, options, notes);
    details::describe(&mut entries, numbers);
    shape::assign(&mut entries, options, notes);
    order::assign(&mut entries, options, notes);
    halves::join(&mut entries, notes);
    scaling::assign(&mut entries, numbers, options, notes)?;
    bounds::assign(&mut entries, numbers, notes);
    details::complete(&mut entries, numbers);

    let total = entries.iter().map(|entry| entry.count as usize).sum();
    limits::check(total, limits::POINTS, "points")?;
    for entry in entries {
        let place = entry.place();
        entry.into_points().try_for_each(|point| draft.add_or_skip(point, &place))?;
    }
    draft.finish_with_points()
}

fn decimal_mark(entries: &[Entry]) -> Numbers {
    const NUMERIC: [Role; 6] = [Role::Scale, Role::Offset, Role::Min, Role::Max, Role::Range, Role::Units];
    let cells = entries.iter().flat_map(|entry| NUMERIC.map(|role| entry.columns.cell(entry.row, role)));
    Numbers::of(cells, entries.first().is_some_and(|entry| entry.grid.has_decimal_point))
}

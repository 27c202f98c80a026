//! Finds the register tables in a file: each row of headings, with the rows under it.

use super::Columns;
use super::cell::address;
use super::heading::{Heading, Role};
use super::overrides::Overrides;
use crate::map::error::{Cause, Fault};
use crate::map::grid::{Grid, Row};
use crate::map::limits;
use crate::map::notes::Notes;

/// How far below its headings a table's first address may be.
const LOOKAHEAD: usize = 30;

pub struct Block<'a> {
    pub grid: &'a Grid,
    /// The rows above the sheet's first headings; empty for later blocks.
    pub preamble: &'a [Row],
    pub rows: &'a [Row],
    pub columns: Columns,
}

struct Header {
    /// The rows that it takes.
    start: usize,
    end: usize,
    headings: Vec<Heading>,
}

pub fn find<'a>(grids: &'a [Grid], overrides: &Overrides, notes: &mut Notes) -> Result<Vec<Block<'a>>, Fault> {
    overrides.check(grids.iter().flat_map(|grid| &grid.rows))?;
    let mut blocks = Vec::new();
    for grid in grids {
        let headers = headers(&grid.rows, overrides)?;
        let ends: Vec<_> = headers.iter().skip(1).map(|header| header.start).chain([grid.rows.len()]).collect();
        let mut preamble = &grid.rows[..headers.first().map_or(0, |header| header.start)];
        for (header, end) in headers.into_iter().zip(ends) {
            let rows = &grid.rows[header.end..end];
            match Columns::new(header.headings, rows, overrides, notes) {
                Ok(columns) => blocks.push(Block { grid, preamble: std::mem::take(&mut preamble), rows, columns }),
                Err(_) => notes.at(&grid.place(&grid.rows[header.start]), "skipped a table without addresses", ""),
            }
        }
    }
    if blocks.is_empty() {
        let largest = grids.iter().rev().max_by_key(|grid| grid.rows.len()).ok_or(Cause::Empty)?;
        blocks.push(unheaded(largest, overrides, notes)?);
    }
    let mut sheets: Vec<_> = blocks.iter().map(|block| block.grid.sheet.as_str()).collect();
    sheets.dedup();
    if grids.len() > 1 {
        notes.general(&format!("read the sheets {sheets:?} of {}; --map-sheet picks one", grids.len()));
    }
    Ok(blocks)
}

fn headers(rows: &[Row], overrides: &Overrides) -> Result<Vec<Header>, Cause> {
    let mut headers: Vec<Header> = Vec::new();
    let mut address_columns = Vec::new();
    let (mut index, mut next_number) = (0, 0);
    while let Some(row) = rows.get(index) {
        let is_data = address_columns.iter().any(|&at| row.cell(at).starts_with(|c: char| c.is_ascii_digit()));
        while next_number <= index || rows.get(next_number).is_some_and(|row| !has_digits(row)) {
            next_number += 1;
        }
        let is_near_numbers = next_number < rows.len() && next_number - index <= LOOKAHEAD + 1;
        match (!is_data && is_near_numbers).then(|| header_at(rows, index, headers.last(), overrides)).flatten() {
            Some(header) => {
                index = header.end;
                address_columns = addresses(&header.headings).collect();
                headers.push(header);
                limits::check(headers.len(), limits::TABLES, "tables")?;
            }
            None => index += 1,
        }
    }
    Ok(headers)
}

fn has_digits(row: &Row) -> bool {
    row.filled().any(|cell| cell.contains(char::is_numeric))
}

/// "Offset" is an address only where nothing else is.
fn addresses(headings: &[Heading]) -> impl Iterator<Item = usize> {
    let has_address = headings.iter().any(|heading| heading.role == Some(Role::Address));
    let wanted = Some(if has_address { Role::Address } else { Role::Offset });
    headings.iter().enumerate().filter(move |(_, heading)| heading.role == wanted).map(|(at, _)| at)
}

fn header_at(rows: &[Row], start: usize, previous: Option<&Header>, overrides: &Overrides) -> Option<Header> {
    let row = &rows[start];
    let is_named = overrides.are_headings_in(row);
    let is_alone = row.filled().count() < 2;
    if !is_named && (row.filled().take(3).any(address::is_plausible) || (is_alone && previous.is_some())) {
        return None;
    }
    let mut headings: Vec<_> = row.cells.iter().map(|cell| Heading::new(cell)).collect();
    let known = |headings: &[Heading]| headings.iter().filter(|heading| heading.role.is_some()).count();
    if !is_named && (known(&headings) == 0 || (is_alone && rows.get(start + 1)?.cells.len() > 1)) {
        return None;
    }
    let mut end = start + 1;
    if let Some(lower) = rows.get(end).filter(|lower| !is_named && continues_headings(&headings, lower)) {
        headings = merged(row, lower);
        end += 1;
    }
    // In the middle of a table, "Holding registers; read/write" is a title.
    let is_whole = previous.is_none_or(|previous| known(&headings) >= 3 || headings.len() >= previous.headings.len());
    let below = || rows[end..].iter().take(LOOKAHEAD);
    let has_addresses = addresses(&headings).any(|at| below().any(|row| address::is_plausible(row.cell(at))));
    let is_title = known(&headings) < 3 && rows.get(end).is_some_and(|next| is_fuller_header(next, known(&headings)));
    (is_named || (is_whole && has_addresses && !is_title)).then_some(Header { start, end, headings })
}

fn is_fuller_header(row: &Row, known: usize) -> bool {
    let headings = row.filled().filter(|cell| Heading::new(cell).role.is_some());
    !row.filled().any(address::is_plausible) && headings.count() > known
}

/// A second row of headings has no numbers, and fills gaps of the first or tells its columns apart.
fn continues_headings(upper: &[Heading], lower: &Row) -> bool {
    if lower.follows_blank || lower.is_comment() || lower.filled().any(address::is_plausible) {
        return false;
    }
    let is_known =
        |cell: &&str| Some(Heading::new(cell)).is_some_and(|one| one.role.is_some() || !one.hints.is_empty());
    let shares_heading = |at: usize| upper.get(at).is_none_or(|one| one.text.is_empty() || one.text == lower.cell(at));
    let fills_gap = (0..lower.cells.len()).any(|at| !lower.cell(at).is_empty() && shares_heading(at));
    let names_address = lower.filled().any(|cell| Heading::new(cell).role == Some(Role::Address));
    let is_title = upper.iter().filter(|heading| heading.role.is_some()).count() < 2
        || (names_address && 2 * upper.len() < lower.cells.len());
    !is_title && lower.filled().filter(is_known).count() >= 2 && (fills_gap || lower.cell(0).is_empty())
}

fn merged(upper: &Row, lower: &Row) -> Vec<Heading> {
    let mut spanning = "";
    let headings = (0..upper.cells.len().max(lower.cells.len())).map(|at| {
        if !upper.cell(at).is_empty() || lower.cell(at).is_empty() {
            spanning = upper.cell(at);
        }
        let heading = Heading::under(spanning, lower.cell(at));
        // An upper heading carries on to the right only across columns that have a different lower heading.
        if lower.cell(at).is_empty() || lower.cell(at) == spanning {
            spanning = "";
        }
        heading
    });
    headings.collect()
}

/// A table whose headings are missing, or name no address in a known language.
fn unheaded<'a>(grid: &'a Grid, overrides: &Overrides, notes: &mut Notes) -> Result<Block<'a>, Cause> {
    let fewest_cells = if grid.rows.iter().any(|row| row.cells.len() > 1) { 2 } else { 1 };
    let is_data =
        |row: &Row| !row.is_comment() && row.cells.len() >= fewest_cells && row.filled().any(address::is_plausible);
    let (preamble, rows) = grid.rows.split_at(grid.rows.iter().position(is_data).ok_or(Cause::NoAddresses)?);
    let header = preamble.last().filter(|row| row.filled().count() >= rows[0].filled().count().div_ceil(2).max(2));
    let headings = header.iter().flat_map(|row| &row.cells).map(|cell| Heading::new(cell)).collect();
    Ok(Block { grid, preamble, rows, columns: Columns::new(headings, rows, overrides, notes)? })
}

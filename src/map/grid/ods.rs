//! Finds what calamine's ODS reader does not report: which cells are merged, and how much memory a file will take. ODS
//! stores a run of equal cells or rows once, with a count, and calamine expands every run.

use calamine::Dimensions;

use crate::map::error::Cause;
use crate::map::limits;

#[derive(Default)]
struct Sheet {
    /// How many rows have been read so far, and how many columns of the current row.
    rows: u64,
    columns: u64,
    /// The height and width of the area from the first cell to the furthest filled ones.
    height: u64,
    width: u64,
    merged: Vec<Dimensions>,
}

/// The merged areas of each sheet in `content.xml`, unless the sheets are past the limits.
pub fn merged_areas(xml: &str) -> Result<Vec<Vec<Dimensions>>, Cause> {
    let mut sheets: Vec<Sheet> = Vec::new();
    let (mut row_run, mut column_run, mut bytes) = (1, 1, 0u64);
    for tag in xml.split('<') {
        let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or_default();
        if name == "table:table" {
            sheets.push(Sheet::default());
            limits::check(sheets.len(), limits::SHEETS, "sheets")?;
        }
        let Some(sheet) = sheets.last_mut() else { continue };
        let mut size = tag.len() as u64;
        match name {
            "table:table-row" => {
                row_run = count(tag, "table:number-rows-repeated");
                (sheet.rows, sheet.columns) = (sheet.rows + row_run, 0);
                continue;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                column_run = count(tag, "table:number-columns-repeated");
                sheet.columns += column_run;
                if !tag.contains("office:") && !tag.contains("table:formula") {
                    continue;
                }
                sheet.add_filled(count(tag, "table:number-rows-spanned"));
            }
            "text:s" => size += count(tag, "text:c"),
            _ if name.starts_with("text:") || tag.starts_with("/text:") => {}
            _ => continue,
        }
        bytes = bytes.saturating_add(size.saturating_mul(row_run).saturating_mul(column_run));
    }
    let cells = sheets.iter().map(|sheet| sheet.height.saturating_mul(sheet.width)).fold(0, u64::saturating_add);
    limits::check(cells.try_into().unwrap_or(usize::MAX), limits::CELLS, "cells")?;
    if bytes > limits::UNPACKED_BYTES {
        return Err(Cause::UnpackedSize { limit: limits::UNPACKED_BYTES });
    }
    Ok(sheets.into_iter().map(|sheet| sheet.merged).collect())
}

impl Sheet {
    fn add_filled(&mut self, spanned_rows: u64) {
        (self.height, self.width) = (self.rows, self.width.max(self.columns));
        let index = |count: u64| u32::try_from(count.saturating_sub(1)).unwrap_or(u32::MAX);
        if spanned_rows > 1 {
            let (top, column) = (index(self.rows), index(self.columns));
            self.merged.push(Dimensions::new((top, column), (top.saturating_add(index(spanned_rows)), column)));
        }
    }
}

/// The attribute's value. It is 1 if absent, and `u32::MAX`, which exceeds every limit, if it is not a number.
fn count(tag: &str, attribute: &str) -> u64 {
    let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    value.map_or(1, |digits| digits.parse().unwrap_or(u32::MAX)).into()
}

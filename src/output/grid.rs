//! Rows and columns for people: with borders on a terminal, and plainly aligned anywhere else.

use comfy_table::{Attribute, Cell, CellAlignment, Color, ColumnConstraint, ContentArrangement, Table, presets};
use unicode_width::UnicodeWidthStr;

use super::{StdoutError, console};
use crate::text::escape;

/// comfy-table needs over a kilobyte a row, and nobody reads borders around more rows than this.
const MOST_BORDERED_ROWS: usize = 2000;
/// A column that is wider than this holds prose.
const LONGEST_WORD: u16 = 31;
const NARROWEST_PROSE: u16 = 18;

pub struct Grid {
    headings: Vec<&'static str>,
    right_aligned: Vec<&'static str>,
    rows: Vec<Row>,
}

struct Row {
    cells: Vec<String>,
    is_failure: bool,
}

impl Grid {
    pub fn new(headings: &[&'static str]) -> Self {
        Self { headings: headings.to_vec(), right_aligned: Vec::new(), rows: Vec::new() }
    }

    /// Words in hex and decimal, numbered from `first` under `heading`.
    pub fn of_words(heading: &'static str, first: u16, words: &[u16]) -> Self {
        let mut grid = Self::new(&[heading, "raw", "value"]).align_right(&[heading, "value"]);
        for (word, number) in words.iter().zip(usize::from(first)..) {
            grid.row([number.to_string(), format!("{word:04X}"), word.to_string()]);
        }
        grid
    }

    /// Aligns the columns with these headings as numbers.
    pub fn align_right(self, headings: &[&'static str]) -> Self {
        Self { right_aligned: headings.to_vec(), ..self }
    }

    /// Cells may hold any text.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut cells: Vec<_> = cells.into_iter().map(|cell| escape(cell.as_ref()).into_owned()).collect();
        cells.resize(self.headings.len(), String::new());
        self.rows.push(Row { cells, is_failure: false });
    }

    /// Shows the last row as a failure.
    pub fn mark_failure(&mut self) {
        self.rows.last_mut().into_iter().for_each(|row| row.is_failure = true);
    }

    pub fn print(&self) -> Result<(), StdoutError> {
        console::print(&self.render())
    }

    /// A column in which every cell is empty is left out.
    pub fn render(&self) -> String {
        let is_used =
            |column: &usize| self.rows.is_empty() || self.rows.iter().any(|row| !row.cells[*column].is_empty());
        let columns: Vec<_> = (0..self.headings.len()).filter(is_used).collect();
        let wants_borders = console::is_screen() && self.rows.len() <= MOST_BORDERED_ROWS;
        wants_borders.then(|| self.bordered(&columns)).flatten().unwrap_or_else(|| self.plain(&columns))
    }

    fn is_right_aligned(&self, column: usize) -> bool {
        self.right_aligned.contains(&self.headings[column])
    }

    /// `None` if the screen is too narrow. Only prose is wrapped: a wrapped number reads as two others.
    fn bordered(&self, columns: &[usize]) -> Option<String> {
        let colour = console::has_colour();
        let cell = |column: usize, text: &str| {
            Cell::new(text).set_alignment(if self.is_right_aligned(column) {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            })
        };
        let mut table = Table::new();
        table.load_style(presets::UTF8_FULL_CONDENSED).set_content_arrangement(ContentArrangement::Dynamic);
        let headings = columns.iter().map(|&column| cell(column, self.headings[column]));
        table.set_header(headings.map(|cell| if colour { cell.add_attribute(Attribute::Bold) } else { cell }));
        for row in &self.rows {
            let cells = columns.iter().map(|&column| cell(column, &row.cells[column]));
            table.add_row(cells.map(|cell| if colour && row.is_failure { cell.fg(Color::Red) } else { cell }));
        }
        let widths = table.column_max_content_widths();
        let least = |width: &u16| usize::from(if *width <= LONGEST_WORD { *width } else { NARROWEST_PROSE });
        let needed =
            |padding: u16| widths.iter().map(|width| least(width) + 2 * usize::from(padding) + 1).sum::<usize>() + 1;
        let room = table.width().filter(|width| *width > 0).map_or(usize::MAX, usize::from);
        let padding = [1, 0].into_iter().find(|padding| needed(*padding) <= room)?;
        if room == usize::MAX {
            table.set_content_arrangement(ContentArrangement::Disabled);
        }
        for (column, width) in table.column_iter_mut().zip(&widths) {
            column.set_padding((padding, padding));
            if *width <= LONGEST_WORD {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        Some(format!("{table}\n"))
    }

    fn plain(&self, columns: &[usize]) -> String {
        let headings: Vec<_> = self.headings.iter().map(|heading| (*heading).to_owned()).collect();
        let lines = || std::iter::once(&headings).chain(self.rows.iter().map(|row| &row.cells));
        let widths: Vec<_> =
            columns.iter().map(|&c| lines().map(|cells| cells[c].width()).max().unwrap_or(0)).collect();
        let mut out = String::new();
        for cells in lines() {
            push_line(
                &mut out,
                columns.iter().zip(&widths).map(|(&c, &width)| (&*cells[c], width, self.is_right_aligned(c))),
            );
        }
        out
    }
}

/// A table whose rows are printed as they come, so its columns have their widths from the start.
pub struct StreamedTable {
    columns: &'static [(&'static str, usize)],
    begun: bool,
}

impl StreamedTable {
    /// Each column has a heading and a least width. The headings are printed with the first row.
    pub fn new(columns: &'static [(&'static str, usize)]) -> Self {
        Self { columns, begun: false }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), StdoutError> {
        let widths = self.columns.iter().map(|(heading, width)| heading.len().max(*width));
        let mut out = String::new();
        if !std::mem::replace(&mut self.begun, true) {
            push_line(
                &mut out,
                self.columns.iter().zip(widths.clone()).map(|((heading, _), width)| (*heading, width, false)),
            );
        }
        let cells: Vec<_> = cells.into_iter().map(|cell| escape(cell.as_ref()).into_owned()).collect();
        push_line(&mut out, cells.iter().zip(widths).map(|(cell, width)| (&**cell, width, false)));
        console::print(&out)
    }
}

/// Appends a line of cells, each with its least width and whether it is aligned to the right.
pub(super) fn push_line<'a>(out: &mut String, cells: impl Iterator<Item = (&'a str, usize, bool)>) {
    for (text, width, right) in cells {
        let padding = width.saturating_sub(text.width());
        out.extend(std::iter::repeat_n(' ', if right { padding } else { 0 }));
        out.push_str(text);
        out.extend(std::iter::repeat_n(' ', 2 + if right { 0 } else { padding }));
    }
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}

//! Sorts a table's rows into registers, titles, continuations and appendices.

use std::collections::HashMap;

use super::Entry;
use super::blocks::Block;
use super::cell::address::{self, Address};
use super::cell::types::{self, Type};
use super::cell::{is_blank, labels, table};
use super::heading::{Heading, Hint, Role};
use super::vocabulary::{ACCESS, ANSWERS, TABLES, Word};
use crate::map::error::Fault;
use crate::map::grid::Row;
use crate::map::limits;
use crate::map::notes::Notes;
use crate::point::{Access, Point};
use crate::protocol::Table;

const NO_ADDRESS: &str = "skipped, without an address that can be read";

pub fn entries<'a>(blocks: &'a [Block], notes: &mut Notes) -> Result<Vec<Entry<'a>>, Fault> {
    let mut walk = Walk { entries: Vec::new(), spellings: HashMap::new(), section: None, table: None, appendix: None };
    for (index, block) in blocks.iter().enumerate() {
        if index == 0 || !std::ptr::eq(blocks[index - 1].grid, block.grid) {
            let sheet = &block.grid.sheet;
            walk.section = table::in_title(sheet).or(TABLES.get(sheet).filter(|_| sheet.len() > 2));
        }
        block.preamble.iter().for_each(|row| walk.title(row));
        (walk.section, walk.table, walk.appendix) = (block.columns.addresses.table.or(walk.section), None, None);
        let first = walk.entries.len();
        for (at, row) in block.rows.iter().enumerate() {
            let follows_title = at > 0 && block.rows[at - 1].filled().count() == 1;
            walk.row(block, row, row.follows_blank || follows_title, first, notes);
            limits::check(walk.entries.len(), limits::POINTS, "points")?;
        }
        settle_access(&mut walk.entries[first..], notes);
    }
    widen_bare_writes(&mut walk.entries, notes);
    Ok(walk.entries)
}

struct Walk<'a> {
    entries: Vec<Entry<'a>>,
    spellings: HashMap<&'a str, Option<Type>>,
    section: Option<Table>,
    /// What the table column last said. An empty cell there was merged with the one above.
    table: Option<Table>,
    /// While the rows belong to another sort of table, such as fault codes, this is that table's number of columns.
    appendix: Option<usize>,
}

impl<'a> Walk<'a> {
    /// `first` is the index of the block's first entry.
    fn row(&mut self, block: &'a Block, row: &'a Row, is_set_off: bool, first: usize, notes: &mut Notes) {
        let (columns, place) = (&block.columns, || block.grid.place(row));
        let written = columns.addresses.cell(row);
        let previous = self.entries[first..].last().filter(|_| self.appendix.is_none() && !is_set_off);
        match columns.addresses.read(row) {
            Some(_) if row.is_comment() => notes.at(&place(), "skipped as a comment", ""),
            Some(_) if self.appendix.is_some_and(|width| self.is_appendix_row(block, row, width)) => {
                notes.at(&place(), "skipped as part of another table", "");
            }
            Some((_, false)) => notes.at(&place(), "skipped, because the two address columns disagree", written),
            Some((address, true)) => {
                self.appendix = None;
                let roles = [Role::Name, Role::Description, Role::Type, Role::Table, Role::Function, Role::Bit];
                let repeats = |entry: &Entry| {
                    let is_same = |role| columns.cell(entry.row, role) == columns.cell(row, role);
                    entry.address == address && roles.into_iter().chain([Role::Mask, Role::UnitId]).all(is_same)
                };
                if self.entries[first..].last().is_some_and(repeats) {
                    self.sequel(row);
                } else {
                    self.add(block, row, address, notes);
                }
            }
            None if row.is_comment() => self.title(row),
            None => match previous.filter(|_| is_blank(written)).map(|entry| entry.address) {
                Some(address) if address::bit_numbers(columns.cell(row, Role::Bit)).is_some() => {
                    self.add(block, row, address, notes);
                }
                Some(_) if row.filled().take(1).any(|cell| !labels::parse(cell).is_empty()) => self.sequel(row),
                _ => self.other(block, row, is_set_off, notes),
            },
        }
    }

    fn sequel(&mut self, row: &'a Row) {
        self.entries.last_mut().into_iter().for_each(|entry| entry.sequels.push(row));
    }

    fn is_appendix_row(&self, block: &Block, row: &Row, width: usize) -> bool {
        row.cells.len() <= width && types::parse(block.columns.cell(row, Role::Type)).is_none()
    }

    /// Handles a row without an address: a title, the headings of another table, or a register that must be skipped.
    fn other(&mut self, block: &Block, row: &Row, is_set_off: bool, notes: &mut Notes) {
        let (filled, written) =
            (row.filled().filter(|cell| !is_blank(cell)).count(), block.columns.addresses.cell(row));
        let has_number = row.filled().any(address::is_plausible) || written.starts_with(char::is_numeric);
        let is_typed = types::parse(block.columns.cell(row, Role::Type)).is_some();
        let is_wordy = !has_number && !is_typed;
        let names_table = row.filled().any(|cell| table::in_title(cell).is_some());
        if filled <= 1 || (is_wordy && names_table && filled <= 3) {
            self.title(row);
            if filled == 1
                && !names_table
                && block.columns.headed > 2
                && row.filled().any(|cell| Word::Appendix.occurs_in(cell))
            {
                self.appendix = Some(2);
            }
            if address::is_plausible(written.split([' ', '-']).next().unwrap_or(written)) && !written.contains(' ') {
                notes.at(&block.grid.place(row), NO_ADDRESS, written);
            }
        } else if is_wordy && (is_set_off || row.filled().filter(|cell| Heading::new(cell).is_exact).count() >= 2) {
            self.appendix = Some(row.cells.len());
        } else if self.appendix.is_some() {
            notes.at(&block.grid.place(row), "skipped as part of another table", "");
        } else {
            notes.at(&block.grid.place(row), NO_ADDRESS, written);
        }
    }

    fn title(&mut self, row: &Row) {
        let title = row.filled().collect::<Vec<_>>().join(" ");
        let alone = TABLES.get(&title).filter(|table| title.len() > 2 && *table == Table::Coil);
        if let Some(table) = table::in_title(&title).or(alone) {
            (self.section, self.table, self.appendix) = (Some(table), None, None);
        }
    }

    fn add(&mut self, block: &'a Block, row: &'a Row, address: Address, notes: &mut Notes) {
        let mut entry = Entry {
            grid: block.grid,
            columns: &block.columns,
            row,
            sequels: Vec::new(),
            address,
            table: None,
            section: self.section,
            access: None,
            spelling: None,
            units: None,
            point: Point::new(Table::Holding, 0),
            count: 1,
            is_joined: false,
            is_raw: false,
            has_default_scale: false,
        };
        self.read_type(&mut entry);
        let by_function = entry.cells([Role::Function]).find_map(table::functions).and_then(|codes| codes.table);
        let named = entry.cells([Role::Table]).find_map(table::named).or(by_function);
        let unknown = entry.cells([Role::Table, Role::Function]).next().filter(|_| named.is_none());
        match unknown {
            Some(digit @ ("0" | "1" | "2" | "3" | "4")) if address.table.is_none() && address.digits < 5 => {
                let remark = "skipped: the table's number may be a function code or a reference's first digit; \
                              use --map-columns function=N,table=none, or table=none with --map-table";
                return entry.note(notes, remark, digit);
            }
            Some(unknown) => entry.note(notes, "the table is not understood", unknown),
            None => {}
        }
        self.table = named.or(self.table.filter(|_| unknown.is_none()));
        entry.table = named.or(address.table).or(self.table);
        entry.access = entry.cells([Role::Access]).next().and_then(access);
        self.entries.push(entry);
    }

    /// A type cell may also say which bits of the register, or how many registers.
    fn read_type(&mut self, entry: &mut Entry<'a>) {
        let (mut spelling, address) = (entry.cell(Role::Type), entry.address);
        let follows_bits = |last: &Entry| last.address.number == address.number && last.address.bits.is_some();
        if let Some(bits) = types::position(spelling, self.entries.last().is_some_and(follows_bits)) {
            (entry.address.bits, spelling) = (address.bits.or(Some(bits)), "");
        } else if let Some((one, registers)) = types::array(spelling) {
            (entry.address.count, spelling) = (address.count.or(Some(registers)), one);
        } else if entry.is_hinted(Role::Type, Hint::TypeCodes) {
            spelling = types::by_code(spelling).unwrap_or(spelling);
        }
        let parse = || if spelling.is_empty() { Some(Type::default()) } else { types::parse(spelling) };
        entry.spelling = *self.spellings.entry(spelling).or_insert_with(parse);
    }
}

/// Also finds the word in "R/W (installer)".
fn access(cell: &str) -> Option<Access> {
    ACCESS.get(cell).or_else(|| ACCESS.get(cell.split(['(', ' ', '\n']).next()?))
}

/// Fills in the access of rows that have none yet, from the "read-only", "writable" or function columns. An empty
/// "writable" cell, or a list of only read functions, means read-only if other rows are marked as writable.
fn settle_access(entries: &mut [Entry], notes: &mut Notes) {
    let writes = |entry: &Entry| entry.cells([Role::Function]).filter_map(table::functions).any(|codes| codes.writes);
    let lists_writes = entries.iter().any(writes);
    let marks_writes = entries.iter().any(|entry| !entry.cell(Role::Writable).is_empty());
    let by_answer = |is_writable| if is_writable { Access::ReadWrite } else { Access::Read };
    for entry in entries.iter_mut().filter(|entry| entry.access.is_none()) {
        let writable = entry.columns.cell(entry.row, Role::Writable);
        entry.access = if let Some(unknown) = entry.cells([Role::Access]).next() {
            entry.note(notes, "taken as read-only, because the access is not understood", unknown);
            Some(Access::Read)
        } else if let Some(is_read_only) = ANSWERS.get(entry.cell(Role::ReadOnly)) {
            Some(by_answer(!is_read_only))
        } else if marks_writes {
            Some(by_answer(ANSWERS.get(writable).unwrap_or(!is_blank(writable))))
        } else if lists_writes && !entry.cell(Role::Function).is_empty() {
            let reads = entry.cells([Role::Function]).filter_map(table::functions).any(|codes| codes.reads);
            Some(if reads { by_answer(writes(entry)) } else { Access::Write })
        } else {
            None
        };
    }
}

/// A list that knows only "R" and "W" marks its settings with "W", and those can be read too.
fn widen_bare_writes(entries: &mut [Entry], notes: &mut Notes) {
    if entries.iter().all(|entry| entry.access != Some(Access::ReadWrite)) {
        for entry in entries.iter_mut().filter(|entry| entry.cell(Role::Access).eq_ignore_ascii_case("w")) {
            entry.note(notes, "took W as read and write, since no row is marked RW", "");
            entry.access = Some(Access::ReadWrite);
        }
    }
}

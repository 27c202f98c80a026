//! Which column has the addresses. Tables often print two, such as register number and hex
//! address, and how those relate is the best evidence of what goes on the wire.

use std::collections::HashSet;

use super::cell::address::{self, Address, Style};
use super::cell::{is_blank, table};
use super::heading::{Heading, Hint, Role};
use super::numbering::split_reference;
use crate::map::Addresses;
use crate::map::error::Cause;
use crate::map::grid::Row;
use crate::map::notes::Notes;
use crate::protocol::Table;

const SAMPLE_ROWS: usize = 200;
/// More columns than this are not tried against each other.
const MOST_CANDIDATES: usize = 6;

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    style: Style,
}

impl Column {
    fn read(self, row: &Row) -> Option<Address> {
        address::parse(row.cell(self.index), self.style)
    }
}

/// What a second column says, where the main one says 107.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    /// 40108
    Reference,
    /// 108
    OneMore,
    /// 40107
    SameWithTable,
    /// 107, in the other radix
    Same,
}

impl Relation {
    const ALL: [Self; 4] = [Self::Reference, Self::OneMore, Self::SameWithTable, Self::Same];

    fn holds(self, main: Address, second: Address) -> bool {
        let in_table = if second.is_prefixed { Some(second.number) } else { split_reference(second).map(|(_, n)| n) };
        match self {
            Self::Reference => in_table == Some(main.number + 1),
            Self::OneMore => second.number == main.number + 1,
            Self::SameWithTable => in_table == Some(main.number) && second.number != main.number,
            Self::Same => second.number == main.number && main.is_hex && !second.is_hex,
        }
    }
}

pub struct AddressColumns {
    main: Column,
    second: Option<(Column, Relation)>,
    is_guessed: bool,
    /// The numbering that follows from the relation between the two address columns.
    pub proven: Option<Addresses>,
    /// The numbering that the main column's heading states.
    pub headed: Option<Addresses>,
    pub table: Option<Table>,
}

impl AddressColumns {
    /// `fixed` are the columns that the user named. Each column that is found to hold the address gets `Role::Ignored`
    /// in `headings`, so that it is not read as anything else.
    pub fn find(headings: &mut [Heading], rows: &[Row], fixed: &[usize], notes: &mut Notes) -> Result<Self, Cause> {
        let sample: Vec<_> = rows.iter().filter(|row| !row.is_comment()).take(SAMPLE_ROWS).collect();
        let with_role = |role| -> Vec<_> {
            let mut indices: Vec<_> = (0..headings.len()).filter(|&at| headings[at].role == role).collect();
            indices.sort_by_key(|&at| (!headings[at].is_exact, headings[at].rank));
            let columns = indices.into_iter().filter(|&at| fixed.contains(&at) || holds_addresses(&sample, at));
            let style = |at| Style::of(rows.iter().map(|row| row.cell(at)), headings[at].has(Hint::Hex));
            columns.take(MOST_CANDIDATES).map(|index| Column { index, style: style(index) }).collect()
        };
        let is_fixed = fixed.iter().any(|&at| headings[at].role == Some(Role::Address));
        let mut candidates = with_role(Some(Role::Address));
        let mut offsets = with_role(Some(Role::Offset));
        offsets.retain(|column| !fixed.contains(&column.index) && are_distinct(&sample, *column, 2));
        if candidates.is_empty() {
            candidates = std::mem::take(&mut offsets);
        }
        let is_guessed = candidates.is_empty();
        if is_guessed {
            candidates = with_role(Some(Role::Index));
            candidates.retain(|column| !counts_rows(&sample, *column));
        }
        if candidates.is_empty() {
            candidates = with_role(None);
            candidates.retain(|column| are_distinct(&sample, *column, 1));
            // A running number looks like an address too. It counts only if nothing else could be one.
            if candidates.len() > 1 || headings.iter().any(|heading| !heading.text.is_empty()) {
                candidates.retain(|column| !counts_rows(&sample, *column));
            }
        }
        let &first = candidates.first().ok_or(Cause::NoAddresses)?;
        // A column with an unknown heading joins a pair only if the pair has references such as 40108. Being one more
        // than the address is not enough, since a column of row numbers can be that by chance.
        let with_unknown = || {
            let found = pair(&[&candidates[..], &with_role(None)].concat(), &sample)?;
            let is_candidate = |column: Column| candidates.iter().any(|other| other.index == column.index);
            let has_references = matches!(found.2, Relation::Reference | Relation::SameWithTable);
            (has_references && (is_candidate(found.0) || is_candidate(found.1))).then_some(found)
        };
        let pair = pair(&[&candidates[..], &offsets].concat(), &sample).or_else(with_unknown).filter(|_| !is_fixed);
        let (main, second) = pair.map_or((first, None), |(main, second, relation)| (main, Some((second, relation))));
        match (candidates.iter().skip(1).find(|other| are_distinct(&sample, **other, 1)), pair) {
            (Some(other), None) if is_guessed => return Err(Cause::AddressColumns(first.index + 1, other.index + 1)),
            (Some(other), None) => notes.general(&format!(
                "took the addresses from column {} and not {}; --map-columns address=N picks another",
                first.index + 1,
                other.index + 1
            )),
            _ => {}
        }
        let heading = &headings[main.index];
        let hints = [(Hint::FromZero, Addresses::Wire), (Hint::FromOne, Addresses::OneBased)];
        let headed = hints.into_iter().find(|(hint, _)| heading.has(*hint)).map(|(_, numbering)| numbering);
        let headed = headed.or(heading.has(Hint::Reference).then_some(Addresses::Reference));
        let table = table::in_title(&heading.text);
        let has_zero = || sample.iter().any(|row| main.read(row).is_some_and(|at| at.number == 0 || at.is_hex));
        let proven = second.and_then(|(_, relation)| match relation {
            Relation::Reference | Relation::OneMore => Some(Addresses::Wire),
            Relation::SameWithTable if !has_zero() => Some(Addresses::OneBased),
            Relation::SameWithTable | Relation::Same => None,
        });
        // An "offset" column that mostly rises from row to row gives positions, not a term to add to the value.
        let positions = offsets.into_iter().filter(|column| rises(&sample, *column));
        for column in positions.chain([main]).chain(second.map(|(column, _)| column)) {
            headings[column.index].role = Some(Role::Ignored);
        }
        Ok(Self { main, second, is_guessed, proven, headed, table })
    }

    pub fn uses(&self, index: usize) -> bool {
        self.main.index == index || self.second.is_some_and(|(column, _)| column.index == index)
    }

    /// The main column, if no heading named it.
    pub fn guessed(&self) -> Option<usize> {
        self.is_guessed.then_some(self.main.index)
    }

    pub fn cell<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.main.index)
    }

    /// The row's address, and whether the second column agrees.
    pub fn read(&self, row: &Row) -> Option<(Address, bool)> {
        let mut main = self.main.read(row)?;
        let Some((second, relation)) = self.second.and_then(|(column, relation)| Some((column.read(row)?, relation)))
        else {
            return Some((main, true));
        };
        if matches!(relation, Relation::Reference | Relation::SameWithTable) {
            main.table = second.table.or(split_reference(second).map(|(table, _)| table));
        }
        (main.bits, main.count) = (main.bits.or(second.bits), main.count.or(second.count));
        // Coil references lose their leading zeros in a spreadsheet.
        let is_coil = relation == Relation::Reference && Relation::OneMore.holds(main, second);
        Some((main, relation.holds(main, second) || is_coil))
    }
}

/// Titles and appendices share the column, so it is enough that many of its cells are addresses.
fn holds_addresses(sample: &[&Row], index: usize) -> bool {
    let is_lone = |row: &Row| row.filled().count() == 1 && !address::is_plausible(row.cell(index));
    let cells = || sample.iter().filter(|row| !is_lone(row)).map(|row| row.cell(index)).filter(|cell| !is_blank(cell));
    3 * cells().filter(|cell| address::is_plausible(cell)).count() > cells().count()
}

fn numbers(sample: &[&Row], column: Column) -> Vec<u32> {
    sample.iter().filter_map(|row| Some(column.read(row)?.number)).collect()
}

fn are_distinct(sample: &[&Row], column: Column, fewest: usize) -> bool {
    let distinct: HashSet<_> =
        sample.iter().map(|row| row.cell(column.index)).filter(|cell| address::is_plausible(cell)).collect();
    let is_factor = |cell: &&str| cell.trim_matches(['0', '.', ',']) == "1";
    let are_factors = distinct.iter().all(is_factor) && sample.len() > 1;
    let rows = sample.iter().filter(|row| row.filled().count() > 1).count();
    distinct.len() >= fewest && 3 * distinct.len() > 2 * rows && !are_factors
}

fn counts_rows(sample: &[&Row], column: Column) -> bool {
    let is_plain = sample.iter().filter_map(|row| column.read(row)).all(|at| !at.is_hex && at.digits < 4);
    is_plain && numbers(sample, column).into_iter().zip(1..).all(|(number, row)| number == row)
}

fn rises(sample: &[&Row], column: Column) -> bool {
    let numbers = numbers(sample, column);
    numbers.len() > 2 && 4 * numbers.windows(2).filter(|pair| pair[0] < pair[1]).count() >= 3 * (numbers.len() - 1)
}

/// Two columns that relate in the same way in nearly every row. Digits alone may be hexadecimal.
fn pair(candidates: &[Column], sample: &[&Row]) -> Option<(Column, Column, Relation)> {
    if candidates.len() < 2 {
        return None;
    }
    let as_hex = |column: &Column| Column { style: Style { bare_hex: true, ..column.style }, ..*column };
    let read = |column: Column| (column, sample.iter().map(|row| column.read(row)).collect::<Vec<_>>());
    let readings: Vec<_> = candidates.iter().copied().chain(candidates.iter().map(as_hex)).map(read).collect();
    let mut best = None;
    for relation in Relation::ALL {
        for (main, mains) in &readings {
            for (second, seconds) in readings[..candidates.len()].iter().filter(|(other, _)| other.index != main.index)
            {
                let both = || mains.iter().zip(seconds).filter_map(|(main, second)| main.zip(*second));
                let agreeing = both().filter(|&(main, second)| relation.holds(main, second)).count();
                if 4 * agreeing > 3 * both().count() && best.is_none_or(|(most, _)| agreeing > most) {
                    best = Some((agreeing, (*main, *second, relation)));
                }
            }
        }
    }
    best.map(|(_, pair)| pair)
}

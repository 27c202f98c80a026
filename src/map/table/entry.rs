//! A row that names an address, and the point that it is becoming.

use std::iter;

use super::Columns;
use super::cell::address::Address;
use super::cell::is_blank;
use super::cell::types::Type;
use super::cell::units::Units;
use super::heading::{Hint, Role};
use crate::map::error::Place;
use crate::map::grid::{Grid, Row};
use crate::map::notes::Notes;
use crate::point::{Access, Decimal, Point, Scale};
use crate::protocol::Table;

pub struct Entry<'a> {
    pub grid: &'a Grid,
    pub columns: &'a Columns,
    pub row: &'a Row,
    /// Rows below that go on with this one's list of values.
    pub sequels: Vec<&'a Row>,
    pub address: Address,
    /// The table that the row's own cells or address name.
    pub table: Option<Table>,
    /// The table that a title above the row, a heading or the sheet's name gives.
    pub section: Option<Table>,
    pub access: Option<Access>,
    /// `None` if the cell is not understood.
    pub spelling: Option<Type>,
    /// `None` if the cell is not understood.
    pub units: Option<Units>,
    pub point: Point,
    /// How many values of the type lie here, one after the other.
    pub count: u32,
    /// Whether two rows, a high and a low word, were joined. Their limits apply to one word, so they are ignored.
    pub is_joined: bool,
    pub is_raw: bool,
    /// Whether the scale is that of `--scale`, and not the file's.
    pub has_default_scale: bool,
}

impl<'a> Entry<'a> {
    pub fn place(&self) -> Place {
        self.grid.place(self.row)
    }

    /// Empty if there is no such column, or if the cell only holds a dash or the like.
    pub fn cell(&self, role: Role) -> &'a str {
        Some(self.columns.cell(self.row, role)).filter(|cell| !is_blank(cell)).unwrap_or_default()
    }

    /// The filled cells of all the columns with one of these roles.
    pub fn cells<const N: usize>(&self, roles: [Role; N]) -> impl Iterator<Item = &'a str> + use<'a, N> {
        let (columns, row) = (self.columns, self.row);
        roles.into_iter().flat_map(|role| columns.all(role)).map(|at| row.cell(at)).filter(|cell| !is_blank(cell))
    }

    pub fn is_hinted(&self, role: Role, hint: Hint) -> bool {
        self.columns.heading(role).is_some_and(|heading| heading.has(hint))
    }

    pub fn note(&self, notes: &mut Notes, remark: &str, sample: &str) {
        notes.at(&self.place(), remark, sample);
    }

    /// For a row whose real value cannot be worked out. Its point gets the suffix `_raw`, loses its units and becomes
    /// read-only, so that nobody takes the raw number for the value or writes to it.
    pub fn leave_raw(&mut self, notes: &mut Notes, reason: &str, sample: &str) {
        if !self.is_raw {
            self.note(notes, &format!("left raw, without units, because {reason}"), sample);
        }
        self.is_raw = true;
    }

    pub fn into_points(self) -> impl Iterator<Item = Point> {
        let Self { mut point, count, is_raw, .. } = self;
        if point.name.is_empty() {
            point.name = point.place();
        }
        if is_raw {
            point.name += "_raw";
            point.units.clear();
            (point.scale, point.offset, point.scale_register) = (Scale::ONE, Decimal::ZERO, None);
            (point.min, point.max, point.access) = (None, None, Access::Read);
        }
        iter::repeat_n(point, count as usize).zip(0u32..).map_while(move |(mut point, index)| {
            if count > 1 {
                point.address = (u32::from(point.address) + index * u32::from(point.span())).try_into().ok()?;
                point.name = format!("{}.{index}", point.name);
            }
            Some(point)
        })
    }
}

//! What a column's cells look like, whatever its heading says.

use std::collections::HashSet;

use super::cell::factor::{self, Factor};
use super::cell::number::Numbers;
use super::cell::units::{self, Sort};
use super::cell::{address, labels, table, types};
use super::heading::{Heading, Hint, Role};
use super::vocabulary::ACCESS;
use crate::point::Decimal;

/// A sample of a column's filled cells.
pub struct Content<'a>(pub Vec<&'a str>);

impl Content<'_> {
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        3 * self.0.iter().filter(|cell| test(cell)).count() > 2 * self.0.len()
    }

    fn often(&self, test: impl Fn(&str) -> bool) -> bool {
        3 * self.0.iter().filter(|cell| test(cell)).count() > self.0.len()
    }

    fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.0.is_empty() && self.0.iter().all(|cell| test(cell))
    }

    fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.0.iter().any(|cell| test(cell))
    }

    fn are_types(&self) -> bool {
        self.mostly(|cell| types::parse(cell).is_some_and(types::Type::names_a_type))
    }

    /// Single letters are too common to count by themselves.
    fn are_tables(&self) -> bool {
        self.mostly(|cell| table::named(cell).is_some()) && self.any(|cell| cell.len() > 1)
    }

    fn are_access(&self) -> bool {
        self.mostly(|cell| ACCESS.get(cell).is_some())
    }

    fn are_functions(&self) -> bool {
        self.mostly(|cell| cell.len() <= 40 && table::functions(cell).is_some())
    }

    fn distinct(&self) -> usize {
        self.0.iter().collect::<HashSet<_>>().len()
    }

    pub fn are_names(&self) -> bool {
        4 * self.distinct() >= self.0.len() && self.mostly(has_letters)
    }

    pub fn are_numbers(&self) -> bool {
        self.mostly(|cell| Numbers::default().parse(cell).is_some()) && self.any(|cell| cell != "0" && cell != "1")
    }

    fn are_units(&self) -> bool {
        let sort = |cell| units::parse(cell, Numbers::default()).and_then(|units| units.sort);
        let known: Vec<_> = self.0.iter().filter(|cell| sort(cell).is_some_and(Sort::is_quantity)).collect();
        // A row without units often lists its values in their place.
        !known.is_empty() && 3 * known.len() > self.0.iter().filter(|cell| !is_list(cell)).count()
    }

    /// As in `0.1V` and `0.01Hz`.
    fn are_steps(&self) -> bool {
        let steps = self.0.iter().filter(|cell| units::step(cell, Numbers::default()).is_some()).count();
        steps > 2 && 2 * steps > self.0.len()
    }

    fn are_factors(&self) -> bool {
        let value = |cell: &str| match factor::parse(cell, Numbers::default())? {
            (Factor::Bare(number) | Factor::Times(number), units) if units.is_empty() => Some(number.abs()),
            (Factor::Definite(linear), units) if units.is_empty() => Some(linear.scale),
            _ => None,
        };
        let is_power = |number: Decimal| number.normalize().mantissa().to_string().trim_end_matches('0') == "1";
        let scales = self.any(|cell| value(cell).is_some_and(|number| number != Decimal::ONE && is_power(number)));
        self.mostly(|cell| value(cell).is_some_and(is_power)) && scales
    }

    /// The role of a column whose heading proposes `role`; `None` if the heading is no guide.
    pub fn corrects(&self, role: Role, heading: &Heading) -> Option<Role> {
        let is_format = |cell: &str| cell.len() == 4 && cell.starts_with("FIX");
        let is_whole = |cell: &str, most| cell.parse().is_ok_and(|number: u16| number <= most);
        Some(match role {
            _ if self.0.is_empty() && role != Role::Writable => role,
            Role::Type | Role::Description | Role::Ignored if self.any(is_format) => Role::Scale,
            // In tables copied from a PDF, the units slip into the next column.
            Role::Ignored if self.are_steps() => Role::Notes,
            // A column such as "Step" that holds 0.1 implies a scale, since a raw integer cannot change by 0.1.
            Role::Ignored
                if self.are_factors() && self.any(|cell| cell.starts_with("0.") || cell.starts_with("0,")) =>
            {
                Role::Suspect
            }
            Role::Type if self.any(is_list) && !self.any(|cell| types::parse(cell).is_some()) => Role::Labels,
            Role::Address | Role::Type | Role::Table | Role::Function | Role::Access if self.are_tables() => {
                Role::Table
            }
            Role::Address | Role::Type | Role::Table | Role::Function if self.are_access() => Role::Access,
            Role::Address | Role::Table if self.are_types() => Role::Type,
            Role::Name | Role::Description if !heading.is_exact && self.are_types() => Role::Type,
            Role::Length if self.are_types() && !self.any(|cell| cell.starts_with(char::is_numeric)) => Role::Type,
            Role::Table | Role::Access if self.are_functions() && self.any(|cell| cell.len() > 1) => Role::Function,
            Role::Table
                if !self.often(|cell| table::named(cell).is_some() && cell.len() > 2)
                    && !self.all(|cell| table::named(cell).is_some() || is_whole(cell, 4)) =>
            {
                Role::Ignored
            }
            Role::Mask if !self.mostly(|cell| Numbers::default().parse(cell).is_some()) => Role::Labels,
            // A "quantity" is a count, or what is measured.
            Role::Length if self.are_names() && !self.mostly(|cell| cell.starts_with(char::is_numeric)) => Role::Name,
            Role::Writable | Role::ReadOnly if self.are_access() => Role::Access,
            Role::Function if !self.are_functions() && self.are_names() => Role::Description,
            Role::Function if !self.are_functions() => Role::Ignored,
            Role::Units if heading.text.eq_ignore_ascii_case("unit") && self.all(|cell| is_whole(cell, 255)) => {
                if self.all(|cell| cell == "1") { Role::Ignored } else { Role::UnitId }
            }
            Role::UnitId if !self.all(|cell| is_whole(cell, 255)) => Role::Ignored,
            Role::Bit if self.mostly(|cell| matches!(cell, "16" | "32" | "64")) => Role::Length,
            Role::Bit if !self.mostly(|cell| address::bit_numbers(cell).is_some()) => Role::Labels,
            Role::Decimals if !self.mostly(|cell| is_whole(cell, 9)) => Role::Scale,
            Role::Scale if heading.has(Hint::Precision) && self.all(|cell| is_whole(cell, 6)) => {
                if self.all(|cell| cell == "1") { Role::Scale } else { Role::Decimals }
            }
            Role::Scale if heading.has(Hint::Precision) && self.any(|cell| cell.contains(['±', '%'])) => Role::Ignored,
            // Such a column holds parameter numbers or the names of groups, not the names of points.
            Role::Name if !self.mostly(has_letters) || (!heading.is_exact && 2 * self.distinct() <= self.0.len()) => {
                Role::Ignored
            }
            Role::Access if !self.any(|cell| ACCESS.get(cell).is_some()) && !heading.text.contains('/') => {
                return (heading.is_exact && self.distinct() < self.0.len()).then_some(Role::Ignored);
            }
            // There are only four byte orders, so this column gives the order of the rows.
            Role::Order if self.distinct() > 4 && self.are_numbers() => Role::Ignored,
            Role::Address if heading.text.to_lowercase().starts_with("dec") && self.all(|cell| is_whole(cell, 6)) => {
                Role::Decimals
            }
            Role::Address if self.mostly(address::is_plausible) => Role::Ignored,
            Role::Address => return None,
            role => role,
        })
    }

    pub fn suggests(&self) -> Option<Role> {
        let is_padded = |cell: &str| cell.starts_with(['0', 'F']);
        let tests = [
            (Role::Table, self.are_tables()),
            (Role::Type, self.are_types()),
            (Role::Access, self.are_access()),
            (Role::Units, self.are_units()),
            (Role::Scale, self.are_factors()),
            (Role::Function, self.all(is_padded) && self.are_functions()),
        ];
        tests.into_iter().find(|(_, passes)| *passes).map(|(role, _)| role)
    }

    /// Decides between columns that claim one role.
    pub fn suits(&self, role: Role) -> bool {
        match role {
            Role::Name => self.are_names() || self.0.len() < 4,
            Role::Type => self.are_types(),
            Role::Table => self.are_tables(),
            Role::Access => self.are_access(),
            _ => !self.0.is_empty(),
        }
    }
}

fn is_list(cell: &str) -> bool {
    labels::parse(cell).len() > 1
}

fn has_letters(cell: &str) -> bool {
    cell.contains(char::is_alphabetic)
}

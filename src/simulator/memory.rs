//! What a simulated device holds: only the addresses that it was given exist.

use std::collections::HashMap;

use crate::point::{Decimal, Point};
use crate::protocol::{AddressRange, Exception, Table};

#[derive(Default)]
pub(super) struct Memory(HashMap<(Table, u16), Cell>);

#[derive(Default)]
struct Cell {
    /// The second word is in use only where `wide`.
    words: [u16; 2],
    wide: bool,
    writable: bool,
}

impl Cell {
    fn size(&self) -> usize {
        1 + usize::from(self.wide)
    }
}

impl Memory {
    /// Holds each point's stored words, or else a value that the point could have.
    pub fn of(points: &[&Point]) -> Self {
        let mut memory = Self::default();
        for (index, point) in points.iter().enumerate() {
            for address in point.range().addresses() {
                let cell = memory.0.entry((point.table, address)).or_default();
                cell.wide = point.wide;
                cell.writable |= point.access.writable();
            }
            made_up_values(point, index).iter().any(|text| memory.set(point, text));
        }
        for point in points {
            if let Some(address) = point.scale_register {
                memory.0.entry((point.table, address)).or_default().words[0] = 0;
            }
        }
        for point in points {
            if let Some(words) = &point.stored {
                memory.store(point.table, point.range(), words, u16::MAX);
            }
        }
        memory
    }

    /// Adds zeroed addresses where there are none.
    pub fn reserve(&mut self, table: Table, range: AddressRange) {
        for address in range.addresses() {
            self.0.entry((table, address)).or_insert(Cell { writable: table.is_writable(), ..Cell::default() });
        }
    }

    pub fn is_wide(&self, address: u16) -> bool {
        self.0.get(&(Table::Holding, address)).is_some_and(|cell| cell.wide)
    }

    pub fn read(&self, table: Table, range: AddressRange) -> Result<Vec<u16>, Exception> {
        let mut words = Vec::with_capacity(range.count() as usize);
        for address in range.addresses() {
            let cell = self.0.get(&(table, address)).ok_or(Exception::ILLEGAL_ADDRESS)?;
            words.extend(&cell.words[..cell.size()]);
        }
        if words.len() > table.read_limit().into() { Err(Exception::ILLEGAL_VALUE) } else { Ok(words) }
    }

    /// Writes all the words or none.
    pub fn write(&mut self, table: Table, range: AddressRange, words: &[u16]) -> Result<(), Exception> {
        let size_at = |address| self.0.get(&(table, address)).filter(|cell| cell.writable).map(Cell::size);
        match range.addresses().map(size_at).sum::<Option<usize>>() {
            None => Err(Exception::ILLEGAL_ADDRESS),
            Some(size) if size != words.len() => Err(Exception::ILLEGAL_VALUE),
            Some(_) => {
                self.store(table, range, words, u16::MAX);
                Ok(())
            }
        }
    }

    /// Makes a point read as `text`, from within the device. Says whether the point can hold it.
    pub fn set(&mut self, point: &Point, text: &str) -> bool {
        point.encode(text).map(|encoded| self.store(point.table, point.range(), &encoded.words, encoded.mask)).is_ok()
    }

    fn store(&mut self, table: Table, range: AddressRange, words: &[u16], mask: u16) {
        let mut words = words.iter();
        for address in range.addresses() {
            if let Some(cell) = self.0.get_mut(&(table, address)) {
                let size = cell.size();
                cell.words[..size].iter_mut().zip(&mut words).for_each(|(old, new)| *old = *old & !mask | new & mask);
            }
        }
    }
}

/// Candidates, the best first: something within the point's limits that tells it from its neighbours.
fn made_up_values(point: &Point, index: usize) -> Vec<String> {
    if point.kind.is_text() {
        return vec![point.name.chars().filter(char::is_ascii).take(2 * usize::from(point.kind.words())).collect()];
    }
    let small = Decimal::from(index % 100 + 1);
    let scaled = small.checked_mul(point.scale.factor()).and_then(|value| value.checked_add(point.offset));
    let numbers = [Some(small), scaled, point.min, point.max].into_iter().flatten().map(|number| number.to_string());
    point.labels.values().take(1).cloned().chain(numbers).collect()
}

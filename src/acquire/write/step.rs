//! The requests that carry an assignment.

use std::ops::Range;

use super::error::Reason;
use crate::client::Limits;
use crate::point::{Encoded, Point};
use crate::protocol::{AddressRange, Request, Table, WriteFunction};

/// What one request writes. A bit field's step has one word, and a mask that is not full.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub table: Table,
    pub range: AddressRange,
    pub words: Vec<u16>,
    pub mask: u16,
    wide: bool,
    /// How many words make one value.
    stride: usize,
    function: WriteFunction,
}

impl Step {
    /// The steps for consecutive values of one type, in order of address, split at the limit and between values.
    pub(super) fn all_for(values: &[(Point, Encoded)], limits: Limits) -> Result<Vec<Self>, Reason> {
        let Some((first, Encoded { mask, .. })) = values.first() else { return Ok(Vec::new()) };
        let (table, wide, span) = (first.table, first.wide, first.span());
        let words: Vec<u16> = values.iter().flat_map(|(_, encoded)| encoded.words.clone()).collect();
        let is_field = *mask != u16::MAX;
        let function = match limits.write_function {
            Some(WriteFunction::Single) if wide => return Err(Reason::WideSingle),
            Some(function) if is_field || function != WriteFunction::Mask => function,
            _ if is_field || words.len() == 1 => WriteFunction::Single,
            _ => WriteFunction::Multiple,
        };
        let limit = limits.at_most(table.write_limit() >> u8::from(wide));
        let (stride, words_per_step) = match function {
            WriteFunction::Multiple if span > limit => return Err(Reason::TooLong { span, limit }),
            WriteFunction::Multiple if !is_field => (first.kind.words(), limit / span * first.kind.words()),
            _ => (1, 1),
        };
        let whole = Step { table, range: first.range(), words, mask: *mask, wide, stride: stride.into(), function };
        let (total, size) = (whole.words.len(), usize::from(words_per_step));
        Ok((0..total).step_by(size).map(|start| whole.part(start..total.min(start + size))).collect())
    }

    /// The step for some of this one's words.
    fn part(&self, words: Range<usize>) -> Self {
        let address = |word: usize| self.range.first() + (word >> u8::from(self.wide)) as u16;
        let range = AddressRange::between(address(words.start), address(words.end - 1));
        Self { range, words: self.words[words].to_vec(), ..*self }
    }

    /// Whether the rest of the register must be read before it can be written.
    pub fn needs_current(&self) -> bool {
        self.mask != u16::MAX && self.function != WriteFunction::Mask
    }

    /// The read that shows what is there.
    pub fn read(&self) -> Request {
        Request::Read { table: self.table, range: self.range, wide: self.wide }
    }

    /// The write. `current` is what the register holds, for a step that needs it.
    pub fn request(&self, current: u16) -> Request {
        let (first, word) = (self.range.first(), current & !self.mask | self.words[0]);
        match (self.table, self.function) {
            (Table::Coil, WriteFunction::Multiple) => {
                Request::WriteCoils { first, values: self.words.iter().map(|&word| word != 0).collect() }
            }
            (Table::Coil, _) => Request::WriteCoil { address: first, on: word != 0 },
            (_, WriteFunction::Mask) => Request::MaskWrite { address: first, and: !self.mask, or: self.words[0] },
            (_, WriteFunction::Single) => Request::WriteRegister { address: first, value: word },
            (_, WriteFunction::Multiple) => {
                Request::WriteRegisters { first, words: [&[word], &self.words[1..]].concat(), wide: self.wide }
            }
        }
    }

    /// The runs of whole values that differ from what the device holds.
    pub(super) fn differences(&self, current: &[u16]) -> Vec<Self> {
        let differs = |start: usize| (start..start + self.stride).any(|at| current[at] & self.mask != self.words[at]);
        let mut runs: Vec<Range<usize>> = Vec::new();
        for start in (0..self.words.len()).step_by(self.stride).filter(|&start| differs(start)) {
            match runs.last_mut() {
                Some(run) if run.end == start => run.end += self.stride,
                _ => runs.push(start..start + self.stride),
            }
        }
        runs.into_iter().map(|run| self.part(run)).collect()
    }

    /// The words of `current`, which was read for `whole`, that lie in this part of it.
    pub(super) fn share_of<'a>(&self, whole: &Self, current: &'a [u16]) -> &'a [u16] {
        &current[usize::from(self.range.first() - whole.range.first()) << u8::from(self.wide)..][..self.words.len()]
    }
}

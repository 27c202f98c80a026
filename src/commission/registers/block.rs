//! Consecutive addresses, and the words that were read there.

use crate::point::{Kind, Order, Point, Value};
use crate::protocol::Span;

/// Addresses that have all been read.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub span: Span,
    /// As on the wire: one for each address, or two in a table of 32-bit registers.
    pub words: Vec<u16>,
}

impl Block {
    /// Adds a block that begins in this one or where it ends, and reaches further.
    pub(super) fn append(&mut self, next: Self) {
        self.words.truncate(usize::from(next.span.range.first() - self.span.range.first()) * self.words_per_address());
        self.span.range = self.span.range.hull(next.span.range);
        self.words.extend(next.words);
    }

    pub(super) fn words_per_address(&self) -> usize {
        self.words.len() / self.span.range.count() as usize
    }

    /// One way to read an address, if the block holds all the words that it takes.
    pub(super) fn reading(&self, address: u16, kind: Kind, order: Order) -> Option<(Point, Value)> {
        let words = self.words_at(address, kind)?;
        let wide = self.words_per_address() > 1;
        let point = Point { kind, order, wide, ..Point::new(self.span.table, address) };
        let value = point.decode(words, None).ok()?;
        Some((point, value))
    }

    /// The words of some of its addresses.
    pub(super) fn part(&self, span: Span) -> Self {
        let stride = self.words_per_address();
        let skipped = usize::from(span.range.first() - self.span.range.first()) * stride;
        Self { span, words: self.words[skipped..][..span.range.count() as usize * stride].into() }
    }

    pub fn words_at(&self, address: u16, kind: Kind) -> Option<&[u16]> {
        let (stride, count) = (self.words_per_address(), usize::from(kind.words()));
        let start = usize::from(address.checked_sub(self.span.range.first())?) * stride;
        self.words.get(start..start + count).filter(|_| count.is_multiple_of(stride))
    }
}

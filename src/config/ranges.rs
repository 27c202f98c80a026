//! The ranges in which `discover` and `find` search.

use super::Usage;
use crate::point::{Defaults, Spec};
use crate::protocol::{AddressRange, Span, Table};

/// The ranges that the words name, or else all of `tables`. Those that overlap or touch become one.
pub fn spans(words: &[String], tables: &[Table]) -> Result<Vec<Span>, Usage> {
    let whole = |table| Span { table, range: AddressRange::ALL };
    if words.is_empty() {
        return Ok(tables.iter().copied().map(whole).collect());
    }
    let span = |word: &String| match Table::named(word) {
        Some(table) => Ok(whole(table)),
        None => word
            .parse::<Spec>()
            .and_then(|spec| Ok(Span { table: spec.table, range: spec.range(Defaults::default())? }))
            .map_err(|error| Usage::about(word, error)),
    };
    let mut spans = words.iter().map(span).collect::<Result<Vec<_>, _>>()?;
    spans.sort_by_key(|span| (Table::ALL.iter().position(|table| *table == span.table), span.range));
    spans.dedup_by(|next, kept| {
        let joins = next.table == kept.table && next.range.first().saturating_sub(1) <= kept.range.last();
        if joins {
            kept.range = kept.range.hull(next.range);
        }
        joins
    });
    Ok(spans)
}

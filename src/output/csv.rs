//! CSV: a row for each record.

use super::Columns;
use crate::acquire::Record;
use crate::point::Value;
use crate::text::{escape, push, timestamp};

pub(super) fn header(out: &mut String, columns: &Columns) {
    out.push_str("time,target,unit");
    for name in columns.names() {
        out.push(',');
        push_text(out, name);
        // Whoever reads columns by name would lose one of two that share it.
        if matches!(name, "time" | "target" | "unit") {
            out.push('_');
        }
    }
    out.push('\n');
}

pub(super) fn record(out: &mut String, record: &Record, columns: &Columns) {
    push(out, format_args!("{},", timestamp(record.time)));
    push_text(out, &record.target);
    push(out, format_args!(",{}", record.unit));
    for reading in columns.arrange(record) {
        out.push(',');
        match reading.and_then(|reading| reading.definite()) {
            Some(Value::Text(text)) => push_text(out, text),
            Some(number) => push(out, number),
            None => {}
        }
    }
    out.push('\n');
}

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe marks it as text.
fn push_text(out: &mut String, text: &str) {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = escape(text);
    if text.contains([',', '"', ';']) {
        push(out, format_args!("\"{guard}{}\"", text.replace('"', "\"\"")));
    } else {
        push(out, format_args!("{guard}{text}"));
    }
}

//! An event as a line of JSON. Scripts depend on the keys.

use serde_json::{Value as Json, json};

use super::Annotated;
use crate::commission::traffic::{Checksum, Event, Message, Named, Pairing, Role};
use crate::output::json;
use crate::protocol::{AddressRange, Direction, Framing, Hex, Table};
use crate::text::timestamp;

/// Every line has these, so that a filter never meets a missing key.
const KEYS: [&str; 7] = ["direction", "unit", "function", "address", "count", "values", "exception"];

pub(super) fn record(annotated: &Annotated) -> Json {
    let event = annotated.event;
    let mut record = match annotated.time {
        Some(time) => json!({ "time": timestamp(time).to_string() }),
        None => json!({ "line": event.origin().line }),
    };
    record["event"] = match event {
        Event::Message(_) => "frame",
        Event::Unanswered(_) => "unanswered",
        Event::Junk { .. } => "junk",
    }
    .into();
    KEYS.iter().for_each(|key| record[key] = Json::Null);
    record["unit"] = event.unit().map(|unit| unit.0).into();
    record["framing"] = event.framing().map(Framing::name).into();
    record["checksum_ok"] = Json::Null;
    match event {
        Event::Message(message) => add_message(&mut record, message, annotated),
        Event::Unanswered(asked) => {
            record["function"] = asked.request.function().into();
            add_place(&mut record, asked.request.place());
        }
        Event::Junk { bytes, .. } => record["bytes"] = Hex(bytes).to_string().into(),
    }
    record
}

fn add_message(record: &mut Json, message: &Message, annotated: &Annotated) {
    let frame = &message.frame;
    record["direction"] = if message.direction() == Direction::Request { "request" } else { "reply" }.into();
    record["function"] = frame.function().into();
    add_place(record, message.place());
    if frame.framing == Framing::Mbap {
        record["transaction"] = frame.adu.transaction.into();
    }
    if let Some(contents) = message.contents() {
        let value = |&word: &u16| if contents.table.holds_bits() { json!(word != 0) } else { json!(word) };
        record[if frame.is_intact() { "values" } else { "unverified_values" }] =
            contents.words.iter().map(value).collect();
        if let Some(first) = contents.first.filter(|first| record["address"] != *first) {
            record["write_address"] = first.into();
        }
    }
    if let Some(exception) = message.exception() {
        record["exception"] = exception.0.into();
        record["message"] = annotated.exception_name.unwrap_or(exception.name()).into();
    }
    if !annotated.named.is_empty() {
        let value = |named: &Named| named.value.as_ref().map_or(Json::Null, json::value);
        record["named"] =
            Json::Object(annotated.named.iter().map(|named| (named.point.name.clone(), value(named))).collect());
    }
    add_role(record, message);
    record["checksum_ok"] = frame.is_intact().into();
    if let Checksum::Bad { right, .. } | Checksum::Absent { right } = &frame.checksum {
        record["right_checksum"] = Hex(right).to_string().into();
    }
    record["bytes"] = Hex(&frame.bytes).to_string().into();
}

fn add_role(record: &mut Json, message: &Message) {
    let flags = match &message.role {
        Role::Request { request, broadcast, retry } => {
            vec![("broadcast", *broadcast), ("retry", *retry), ("malformed", request.is_none())]
        }
        Role::Reply(Pairing::Certain { delay, late, .. }) => {
            if !delay.is_zero() {
                record["reply_ms"] = json::millis(*delay);
            }
            vec![("late", *late)]
        }
        Role::Reply(Pairing::Doubtful(requests)) => {
            let places = requests.iter().filter_map(|request| request.place());
            record["candidates"] =
                places.map(|(_, range)| json!({ "address": range.first(), "count": range.count() })).collect();
            Vec::new()
        }
        Role::Reply(Pairing::Unasked) => vec![("unpaired", true)],
    };
    flags.into_iter().filter(|(_, is_set)| *is_set).for_each(|(key, _)| record[key] = true.into());
}

fn add_place(record: &mut Json, place: Option<(Table, AddressRange)>) {
    if let Some((table, range)) = place {
        record["address"] = range.first().into();
        record["count"] = range.count().into();
        record["table"] = table.name().into();
    }
}

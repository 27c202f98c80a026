//! An event in words, for the table.

use super::Annotated;
use crate::commission::traffic::{Checksum, Event, Message, Named, Pairing, Role};
use crate::point::Value;
use crate::protocol::reply::{self, Identification};
use crate::protocol::{Direction, Hex, Request, function};
use crate::text::{counted, millis, some_of};

/// More junk than this is cut short; JSON has it all.
const JUNK_SHOWN: usize = 24;

pub(super) fn kind(event: &Event) -> &'static str {
    match event {
        Event::Junk { .. } => "junk",
        Event::Unanswered(_) => "unanswered",
        Event::Message(message) => match message.role {
            _ if matches!(message.frame.checksum, Checksum::Bad { .. }) => "damaged",
            Role::Request { broadcast: true, .. } => "broadcast",
            Role::Request { retry: true, .. } => "retry",
            Role::Request { .. } => "request",
            Role::Reply(_) if message.exception().is_some() => "exception",
            Role::Reply(_) => "reply",
        },
    }
}

pub(super) fn meaning(annotated: &Annotated) -> String {
    match annotated.event {
        Event::Unanswered(asked) => asked.request.to_string(),
        Event::Junk { bytes, .. } if bytes.len() <= JUNK_SHOWN => Hex(bytes).to_string(),
        Event::Junk { bytes, .. } => format!("{} ... ({})", Hex(&bytes[..JUNK_SHOWN]), counted(bytes.len(), "byte")),
        Event::Message(message) => {
            let remarks: Vec<_> = [checksum(message), pairing(message)].into_iter().flatten().collect();
            let remarks = if remarks.is_empty() { String::new() } else { format!("  [{}]", remarks.join("; ")) };
            let body = body(message, annotated).map(|body| format!(": {body}")).unwrap_or_default();
            format!("{}{body}{remarks}", subject(message))
        }
    }
}

fn subject(message: &Message) -> String {
    if let Some(request) = message.request() {
        return request.to_string();
    }
    let code = message.frame.function();
    let name = function::name(code).map_or_else(|| format!("function {code}"), String::from);
    message.place().into_iter().fold(name, |name, (table, range)| format!("{name} {}", table.describe(range)))
}

fn body(message: &Message, annotated: &Annotated) -> Option<String> {
    if let Some(exception) = message.exception() {
        let name = annotated.exception_name.unwrap_or(exception.name());
        return Some(format!("exception {:02X} ({name})", exception.0));
    }
    let Some(contents) = message.contents() else { return other_data(message) };
    let mut text = spaced(&contents.words);
    if let Some(Request::ReadWrite { first, .. }) =
        message.request().filter(|_| message.direction() == Direction::Request)
    {
        text = format!("writes {text} at h:{first}");
    }
    Some(match &annotated.named[..] {
        [] => text,
        named => format!("{text} -> {}", named.iter().map(named_value).collect::<Vec<_>>().join(", ")),
    })
}

/// What a frame holds if not registers or bits at an address. What has no better form is shown in hex.
fn other_data(message: &Message) -> Option<String> {
    let pdu = &message.frame.adu.pdu;
    let is_reply = message.direction() == Direction::Reply;
    let decoded = match (message.frame.function(), message.request()) {
        (_, Some(Request::MaskWrite { and, or, .. })) => Some(format!("and {and:04X}, or {or:04X}")),
        (_, Some(Request::Diagnostic { .. })) => pdu.get(3..).map(|data| Hex(data).to_string()),
        (function::READ_FIFO, _) if is_reply => reply::fifo_values(pdu).map(|values| spaced(&values)),
        (function::READ_FILE, _) if is_reply => reply::file_records(pdu).map(|records| spaced(&records.concat())),
        (function::ENCAPSULATED, _) if is_reply => Identification::decode(pdu).map(|identification| {
            let objects = identification.objects.iter();
            let object = |(id, value): &(u8, Vec<u8>)| {
                format!("{}={}", Identification::object_name(*id), String::from_utf8_lossy(value))
            };
            objects.map(object).collect::<Vec<_>>().join(", ")
        }),
        _ if message.place().is_some() => return None,
        _ => None,
    };
    decoded.or_else(|| pdu.get(1..).map(|data| Hex(data).to_string())).filter(|text| !text.is_empty())
}

fn spaced(words: &[u16]) -> String {
    words.iter().map(u16::to_string).collect::<Vec<_>>().join(" ")
}

fn named_value(Named { point, value, label }: &Named) -> String {
    let mut text = match value {
        Ok(Value::Missing) => return format!("{}=none", point.name),
        Ok(value) => format!("{}={value}", point.name),
        Err(error) => return format!("{}=? ({error})", point.name),
    };
    text.extend((!point.units.is_empty()).then(|| format!(" {}", point.units)));
    text.extend(label.as_ref().map(|label| format!(" ({label})")));
    text
}

fn checksum(message: &Message) -> Option<String> {
    match &message.frame.checksum {
        Checksum::Good => None,
        Checksum::Absent { right } => Some(format!("no checksum; it would be {}", Hex(right))),
        Checksum::Bad { found, right } => {
            let what = if message.direction() == Direction::Request { "request" } else { "reply" };
            let swapped = if found.iter().rev().eq(right) { ": the bytes are swapped" } else { "" };
            Some(format!("{what} with bad checksum {}, should be {}{swapped}", Hex(found), Hex(right)))
        }
    }
}

fn pairing(message: &Message) -> Option<String> {
    match &message.role {
        Role::Request { request, .. } => request.is_none().then(|| "malformed".into()),
        Role::Reply(Pairing::Certain { delay, late, .. }) => {
            let parts = [late.then(|| "late".into()), (!delay.is_zero()).then(|| millis(*delay))];
            parts.into_iter().flatten().reduce(|late, delay| format!("{late}, {delay}"))
        }
        Role::Reply(Pairing::Unasked) => Some("no request seen".into()),
        Role::Reply(Pairing::Doubtful(_)) if message.place().is_some() => None,
        Role::Reply(Pairing::Doubtful(requests)) => {
            let mut places =
                requests.iter().filter_map(Request::place).map(|(table, range)| format!("{}:{range}", table.initial()));
            let likeliest = places.next()?;
            Some(match some_of(places, 3) {
                earlier if earlier.is_empty() => format!("answers {likeliest}, or a damaged request after it"),
                earlier => format!("answers {likeliest}, or is late for {earlier}"),
            })
        }
    }
}

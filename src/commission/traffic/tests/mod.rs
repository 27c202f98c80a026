//! Traffic is written as hex and milliseconds, and what comes out as a short line for each event.

mod line;
mod logs;
mod properties;

use std::time::Duration;

use super::*;
use crate::protocol::{Adu, Framing, Hex, Unit, parse_hex};

const RULES: Rules = Rules { timeout: Duration::from_secs(1), broadcast: Unit::BROADCAST };
const BYTE_TIMEOUT: Duration = Duration::from_millis(250);

fn hex(text: &str) -> Vec<u8> {
    parse_hex(text).unwrap()
}

/// The RTU frame of a unit and PDU.
fn rtu(body: &str) -> Vec<u8> {
    let body = hex(body);
    Framing::Rtu.encode(&Adu { transaction: 0, unit: Unit(body[0]), pdu: body[1..].to_vec() })
}

/// The events of chunks that come at these times, on a line that is silent between and after them.
fn listen(framings: &[Framing], chunks: impl IntoIterator<Item = (u64, Vec<u8>)>) -> Vec<Event> {
    let mut monitor = Monitor::new(framings, RULES, BYTE_TIMEOUT);
    let (mut events, mut now) = (Vec::new(), Duration::ZERO);
    for (millis, bytes) in chunks {
        now = Duration::from_millis(millis);
        events.extend(monitor.hear(&[], now));
        events.extend(monitor.hear(&bytes, now));
    }
    events.extend(monitor.finish(now + RULES.timeout));
    events
}

/// As in `> 1 h:0-1`, `< 1 h:0-1 [5, 6]`, `< 1 ? [5, 6]` and `unanswered h:0-1`.
fn brief(event: &Event) -> String {
    let place = |place: Option<(crate::protocol::Table, _)>| match place {
        Some((table, range)) => format!("{}:{range}", table.initial()),
        None => "?".into(),
    };
    let message = match event {
        Event::Junk { bytes, .. } => return format!("junk {}", Hex(bytes)),
        Event::Unanswered(asked) => return format!("unanswered {}", place(asked.request.place())),
        Event::Message(message) => message,
    };
    let arrow = if matches!(message.role, Role::Request { .. }) { '>' } else { '<' };
    let mut text = format!("{arrow} {} {}", message.frame.adu.unit, place(message.place()));
    text.extend(message.contents().map(|contents| format!(" {:?}", contents.words)));
    text.extend(message.exception().map(|exception| format!(" exception {}", exception.0)));
    if let Checksum::Bad { right, .. } | Checksum::Absent { right } = &message.frame.checksum {
        text += &format!(" needs {}", Hex(right));
    }
    text
}

fn briefs(events: &[Event]) -> Vec<String> {
    events.iter().map(brief).collect()
}

//! Failures in words: the target with its settings, the unit, the address in both notations, the
//! cause, and what to try next.

use std::sync::Arc;

use super::exit::{Exit, Failed};
use crate::acquire::{Device, Failure, Record};
use crate::choice::Choice;
use crate::client::{self, Cause, Defect, DeviceSettings};
use crate::config::Bus;
use crate::link::{Endpoint, LinkError, ports};
use crate::point::{Point, parse_reference};
use crate::protocol::{Exception, Framing, Quirk, Request, Table, Unit, function};
use crate::text::some_of;

/// The most causes that are spelt out for one record.
const CAUSES: usize = 5;

/// The error for a request that failed.
pub fn failed(bus: &Bus, unit: Unit, request: &Request, error: &client::Error) -> Failed {
    let mut message = describe(bus, bus.device(unit), request, &error.cause, "");
    if error.unacknowledged {
        message += "\n  the request was sent, so it may have been applied; read the value before sending it again";
    }
    Failed { exit: Exit::from(error), message, exception: error.cause.exception() }
}

/// A message for each distinct cause of failure in a record.
pub fn record(bus: &Bus, record: &Record) -> Vec<String> {
    let mut groups: Vec<(&Arc<Failure>, Vec<&Point>)> = Vec::new();
    for (point, failure) in record.failures() {
        let same =
            |other: &Failure| other.cause() == failure.cause() && (other.cause().is_some() || other == &**failure);
        match groups.iter().position(|(other, _)| same(other)) {
            Some(index) => groups[index].1.push(point),
            None if groups.len() < CAUSES => groups.push((failure, vec![point])),
            None => {}
        }
    }
    let device = bus.device(record.unit);
    let message = |(failure, points): (&Arc<Failure>, Vec<&Point>)| {
        let names = some_of(points.iter().map(|point| &point.name), 6);
        match &**failure {
            Failure::Request { request, cause, .. } => {
                let obvious =
                    points.len() == record.points.len() || matches!(points[..], [one] if one.name == one.place());
                let affected = if obvious { String::new() } else { format!("\n  not read: {names}") };
                describe(bus, device, request, cause, &affected)
            }
            Failure::Decode(error) => {
                let (unit, place) = (record.unit, points[0].table.describe(points[0].range()));
                let inspect = bus.command("inspect", &device.settings, &[&points[0].place()]);
                format!("{bus}, unit {unit}, {names} at {place}: {error}\n  try: `{inspect}` shows every reading")
            }
        }
    };
    groups.into_iter().map(message).collect()
}

fn describe(bus: &Bus, device: &Device, request: &Request, cause: &Cause, more: &str) -> String {
    let (unit, name) = (device.unit(), device.exception_name(cause));
    let what = match (cause, name) {
        (Cause::Exception(exception), Some(name)) => format!("exception {:02X} ({name})", exception.0),
        (Cause::Exception(exception), None) => format!("{exception}: {}", exception.explanation()),
        _ => cause.to_string(),
    };
    let advice = if name.is_some() { Vec::new() } else { advice(bus, &device.settings, request, cause) };
    let advice: String = advice.iter().map(|line| format!("\n  try: {line}")).collect();
    format!("{bus}, unit {unit}, {request}: {what}{more}{advice}")
}

fn advice(bus: &Bus, device: &DeviceSettings, request: &Request, cause: &Cause) -> Vec<String> {
    let point = request.place().map(|(table, range)| format!("{}:{}", table.initial(), range.first()));
    let doctor = format!("`{}` looks for the cause", bus.command("doctor", device, point.as_deref().as_slice()));
    let is_serial = bus.settings.line.is_some();
    let mut advice: Vec<String> = match cause {
        Cause::Stopped => return Vec::new(),
        Cause::Link(LinkError::Open { advice, .. }) => return vec![advice.clone()],
        Cause::Link(LinkError::Lost { .. }) => {
            return vec!["check the cable and the power; `mbq poll` reconnects by itself".into()];
        }
        Cause::Exception(exception) => return for_exception(*exception, request, doctor),
        Cause::Corrupt { quirk: Some(Quirk::SwappedCrcReply), .. } => {
            return vec!["if the device also wants its requests' CRC swapped, use --quirk swapped-crc".into()];
        }
        Cause::Corrupt { quirk: Some(quirk), .. } => {
            return vec![format!("--quirk {quirk}, if {} on this device", quirk.help())];
        }
        Cause::Link(LinkError::Closed) => {
            vec!["the device may allow only one client, want rest after a connect (--connect-delay), or expect another framing".into()]
        }
        Cause::Late => vec!["a longer --timeout".into()],
        Cause::Timeout { .. } => for_timeout(bus, device, request),
        Cause::Corrupt { defect, .. } => vec![
            match defect {
                Defect::LineBusy => "another master may be active, which `mbq sniff` shows; or the line is noisy",
                Defect::Paused => "a longer --byte-timeout",
                Defect::CutShort { .. } if is_serial => "a longer --byte-timeout; check the wiring",
                Defect::CutShort { .. } => "a longer --timeout",
                Defect::Checksum | Defect::Noise { .. } if is_serial => {
                    "check the baud rate and parity, termination, and that no two devices share the unit id"
                }
                Defect::Checksum | Defect::Noise { .. } => {
                    "check the framing (tcp:// or rtu+tcp://) and the gateway's serial settings"
                }
                _ => "--trace shows the reply; a smaller --max-count helps if the device cuts long reads",
            }
            .into(),
        ],
    };
    if let Endpoint::Serial(path) = &bus.target.endpoint
        && !ports::is_pty(path)
    {
        advice.extend(ports::holders(path).iter().map(|holder| format!("stop {holder}, which has the port open too")));
    }
    advice.push(doctor);
    advice
}

fn for_timeout(bus: &Bus, device: &DeviceSettings, request: &Request) -> Vec<String> {
    let (settings, unit) = (bus.settings, device.unit);
    let mut advice = vec![match (&bus.target.endpoint, settings.framing) {
        _ if settings.with(*device).is_broadcast() => {
            format!("unit {unit} is the broadcast address, which no device answers; give its own with -u")
        }
        (Endpoint::Serial(_), _) => {
            "check the unit id (-u), baud rate (-b), parity (-P), power, and that A and B are not swapped".into()
        }
        (Endpoint::Tcp(host), Framing::Mbap) => {
            format!(
                "check the unit id (-u; often 1, 0 or 255); a gateway that passes serial frames through is rtu+tcp://{host}"
            )
        }
        _ => "check the unit id (-u), the framing, and any gateway's serial settings".into(),
    }];
    advice.push("a slow device needs a longer --timeout, or rest: --frame-gap, --connect-delay".into());
    if !request.only_reads() {
        advice.push("--no-reply, if the device never acknowledges this".into());
    }
    advice
}

fn for_exception(exception: Exception, request: &Request, doctor: String) -> Vec<String> {
    let other_table =
        |table: Table, address| format!("the {} table: {}:{address}", table.sibling(), table.sibling().initial());
    match (exception, request.function(), request.place()) {
        (Exception::ILLEGAL_FUNCTION, function::WRITE_COIL | function::WRITE_REGISTER, _) => {
            vec!["--function multiple, for devices that accept only functions 15 and 16".into()]
        }
        (Exception::ILLEGAL_FUNCTION, function::WRITE_COILS | function::WRITE_REGISTERS, _) => {
            vec!["--function single, for devices that accept only functions 05 and 06".into()]
        }
        (Exception::ILLEGAL_FUNCTION, function::MASK_WRITE, _) => vec!["leave out --function mask".into()],
        (Exception::ILLEGAL_FUNCTION, ..=function::READ_INPUT, Some((table, range))) => {
            vec![other_table(table, range.first())]
        }
        (Exception::ILLEGAL_ADDRESS, _, Some((table, range))) => {
            let (initial, first) = (table.initial(), range.first());
            let mut guesses = Vec::new();
            guesses.extend(first.checked_sub(1).map(|below| format!("{initial}:{below}, if the manual counts from 1")));
            let as_reference = parse_reference(&first.to_string()).filter(|(other, _)| *other == table);
            guesses
                .extend(as_reference.map(|(_, at)| {
                    format!("{first} without the {initial}:, if that is a reference to {initial}:{at}")
                }));
            guesses.extend(request.only_reads().then(|| other_table(table, first)));
            guesses.extend((!request.only_reads()).then(|| "check that the address is writable".into()));
            vec![guesses.join("; or "), doctor]
        }
        (Exception::ILLEGAL_VALUE, ..) if !request.only_reads() => {
            vec!["check the value's range, type and scale; for a long list, a smaller --max-count".into()]
        }
        (Exception::ILLEGAL_VALUE, ..) => {
            vec!["the device may refuse part of a 32-bit value; name the type, as in :f32".into(), doctor]
        }
        (Exception::BUSY, ..) => vec!["more --retries, or rest between requests with --frame-gap".into()],
        _ => Vec::new(),
    }
}

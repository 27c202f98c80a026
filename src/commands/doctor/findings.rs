//! The doctor's findings in words.

use crate::acquire::Failure;
use crate::choice::Choice;
use crate::client::{Cause, Fault};
use crate::commission::devices::Mode;
use crate::commission::devices::doctor::{Finding, Mistake, Place};
use crate::duration::spell;
use crate::point::Point;
use crate::protocol::{AddressRange, Span};
use crate::text::millis;

/// A name for scripts, and a sentence. `asked` is the first point as it was typed.
pub fn describe(finding: &Finding, asked: &Point) -> (&'static str, String) {
    match finding {
        Finding::Symptom(failure) => ("symptom", format!("as asked, the read fails: {}", failed(failure))),
        Finding::Tolerated(Fault::Echo) => {
            ("echo", "the adapter echoes each request; mbq strips the echo, and other masters may not".into())
        }
        Finding::Tolerated(Fault::Foreign) => {
            ("foreign-frames", "frames come that answer no request: another master, or two devices on one id".into())
        }
        Finding::Tolerated(Fault::SecondReply) => (
            "twins",
            "each reply comes twice: a gateway repeats its frames, or two devices share the id and agree on this value"
                .into(),
        ),
        Finding::Tolerated(_) => {
            ("junk", "junk bytes come with the replies, and are skipped: missing bias resistors, or a heartbeat".into())
        }
        Finding::Mode { from, to } if from.framing != to.framing => {
            ("framing", format!("wrong framing: the device speaks {to}, not {from}"))
        }
        Finding::Mode { from, to } => {
            let baud = |mode: &Mode| mode.line.map(|line| line.baud);
            let what = if baud(from) == baud(to) { "parity or stop bits" } else { "baud rate" };
            ("settings", format!("wrong serial settings ({what}): the device answers at {to}, not {from}"))
        }
        Finding::Unit { from, to } => (
            "unit",
            format!(
                "changed the unit: {from} does not answer, but {to} does; make sure that it is the device you mean"
            ),
        ),
        Finding::Quirk(quirk) => ("quirk", format!("{}, so it needs --quirk {quirk}", quirk.help())),
        Finding::Slow { takes, timeout } => (
            "slow",
            format!("the device is slow: it takes {}, so it needs --timeout {}", millis(*takes), spell(*timeout)),
        ),
        Finding::FrameGap(gap) => {
            ("frame-gap", format!("the device needs rest between requests: --frame-gap {}", spell(*gap)))
        }
        Finding::ByteTimeout(pause) => {
            ("byte-timeout", format!("the device pauses inside its replies: --byte-timeout {}", spell(*pause)))
        }
        Finding::ConnectDelay(delay) => (
            "connect-delay",
            format!("the device is deaf just after the link opens: --connect-delay {}", spell(*delay)),
        ),
        Finding::Unreliable { retries } => (
            "unreliable",
            format!("the same read fails at times: --retries {retries} helps; look for noise or missing termination"),
        ),
        Finding::MaxCount(count) => ("max-count", format!("the device fails on long reads: --max-count {count}")),
        Finding::Moved(place) => moved(place, asked),
        Finding::Widened(read) => widened(read, asked),
        Finding::AlsoReadable(place) => {
            ("alternative", format!("{} can be read too; the manual must say which is meant", spelt(place)))
        }
        Finding::Twins(unit) => (
            "twins",
            format!(
                "unit {unit} answers twice: two devices seem to share the id, so a value may be either's; disconnect one and change its id"
            ),
        ),
        Finding::Behind(unit) => (
            "behind",
            format!(
                "each request to unit {unit} gets the reply to an earlier one; restart the device or its gateway, and \
                 give a gateway a longer timeout for its serial side"
            ),
        ),
        Finding::Garbled { unit, mode } => (
            "garbage",
            format!(
                "unit {unit} answers at {mode}, but only garbage: two devices on one id, wrong parity, or bad wiring"
            ),
        ),
        Finding::Garbage => (
            "garbage",
            "only garbage comes back, at every setting tried: noise, bad wiring, or another protocol".into(),
        ),
        Finding::EmptyGateway => ("gateway", "a gateway answers, but no unit that was tried behind it does".into()),
        Finding::NothingAnswers => ("silence", "silence: no unit answers at any of the likely settings".into()),
        Finding::Uncured(failure) => {
            ("uncured", format!("the unit is there, but nothing that was tried cures this: {}", failed(failure)))
        }
    }
}

fn failed(failure: &Failure) -> String {
    match failure {
        Failure::Request { request, cause: cause @ Cause::Exception(_), name: None } => format!("{request}: {cause}"),
        Failure::Request { request, .. } => format!("{request}: {failure}"),
        other => other.to_string(),
    }
}

fn spelt(place: &Place) -> String {
    place.table.describe(AddressRange::single(place.address))
}

fn widened(read: &Span, asked: &Point) -> (&'static str, String) {
    let addresses = read.table.describe(read.range);
    if read.range.count() == 2 && asked.kind.words() == 1 && !read.table.holds_bits() {
        let text = format!("the device refuses half of a 32-bit value, so {addresses} are read together");
        return ("half-value", format!("{text}; name a type at the first, such as f32 or u32"));
    }
    let why = "the device gives only whole values, or a block only from its start";
    ("block", format!("{why}, so {addresses} are read together"))
}

fn moved(place: &Place, asked: &Point) -> (&'static str, String) {
    let (from, to) = (asked.table.describe(AddressRange::single(asked.address)), spelt(place));
    let (kind, why) = match place.mistake {
        Mistake::Unnamed => return ("address", format!("the device has no {from}, so {to} is read instead")),
        Mistake::WireAddress => ("wire-address", "the number seems to be a wire address, not a reference"),
        Mistake::Reference => ("reference", "the number seems to be a reference, not a wire address"),
        Mistake::OffByOne => ("off-by-one", "it seems to be off by one"),
        Mistake::Table => ("table", "it seems to be in the wrong table"),
        Mistake::TableAndOffByOne => ("table", "it seems to be in the wrong table, and off by one"),
    };
    (kind, format!("changed the address from {from} to {to}: {why}; the value may be another quantity, so check it"))
}

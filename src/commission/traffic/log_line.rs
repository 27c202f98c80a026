//! The bytes in one line of a log, whichever program wrote it.
//!
//! There is no parser for any one log format. A line is split into words: times, marks such as TX and RX, other text,
//! and runs of hex. The longest run of hex is taken as the line's bytes.

use std::time::Duration;

use super::frame::Side;
use crate::protocol::parse_hex;

const SENT: [&str; 7] = ["tx", "txd", "send", "sent", "sending", "request", "query"];
const RECEIVED: [&str; 8] = ["rx", "rxd", "recv", "receive", "received", "response", "reply", "answer"];
/// pymodbus logs its input under this word, whether or not it has logged it as received already.
const REPEATING: [&str; 1] = ["processing"];
const SHORTEST_FRAME: usize = 4;

#[derive(Debug, Default, PartialEq)]
pub(super) struct LogLine {
    /// An ASCII frame is given as it is on the wire.
    pub bytes: Vec<u8>,
    pub side: Option<Side>,
    /// The time of day, if the line has it to a fraction of a second.
    pub time: Option<Duration>,
    pub has_text: bool,
    pub is_repeat: bool,
    /// The bytes come straight after the side's mark, or after a time or a colon that follows it.
    stands_out: bool,
}

/// Words of hex that follow each other.
#[derive(Default)]
struct Run {
    bytes: Vec<u8>,
    is_ascii: bool,
    stands_out: bool,
}

impl LogLine {
    pub fn read(text: &str) -> Self {
        let mut line = Self::default();
        let (text, literal) = split_bytes_literal(text);
        let mut run = Run::default();
        for (index, word) in text.split_whitespace().enumerate() {
            // A hex dump's line begins with its offset: `00000010: 0103`.
            let number = word.strip_suffix(':').filter(|_| index == 0);
            if line.take_stamp(word) || number.is_some_and(|number| number.bytes().all(|c| c.is_ascii_hexdigit())) {
                line.end_run(&mut run);
                run.stands_out = line.side.is_some();
            } else if number.is_some_and(|number| number.starts_with('[') && !number.contains(char::is_alphabetic)) {
                // One of mbpoll's results: `[1]: 1234`.
                line.has_text = true;
            } else if let Some(bytes) = ascii_frame(word).or_else(|| hex(word)) {
                // A trace may give an ASCII frame in hex and then as text.
                if word.starts_with(':') && !run.is_ascii && !run.bytes.is_empty() {
                    line.end_run(&mut run);
                }
                run.is_ascii = word.starts_with(':');
                line.mark(word);
                run.bytes.extend(bytes);
            } else {
                let (label, bytes) = split_label(word);
                line.end_run(&mut run);
                line.has_text |= label.contains(char::is_alphabetic);
                let stands_out = line.mark(label) || (line.side.is_some() && label.ends_with(':'));
                run = Run { bytes, is_ascii: false, stands_out };
            }
        }
        line.end_run(&mut run);
        if let Some(bytes) = literal {
            (line.bytes, line.stands_out) = (bytes, true);
        }
        line
    }

    /// Whether the bytes are traffic even if they make no frame, and not just numbers in a sentence.
    pub fn is_traffic(&self) -> bool {
        !self.has_text || (self.side.is_some() && (self.stands_out || self.bytes.len() >= SHORTEST_FRAME))
    }

    fn end_run(&mut self, run: &mut Run) {
        let Run { bytes, stands_out, .. } = std::mem::take(run);
        if (bytes.len(), stands_out) > (self.bytes.len(), self.stands_out) {
            (self.bytes, self.stands_out) = (bytes, stands_out);
        }
    }

    /// Whether the word is a mark such as TX or RX. Only the first mark sets the line's side, and only if it comes
    /// before the frame's bytes, since text after them is a comment.
    fn mark(&mut self, word: &str) -> bool {
        // A name in an object that a program has printed, as in `Response(registers=[1,`, is not a mark.
        let word = if word.contains('(') && word.contains('=') { "" } else { word };
        let has = |names: &[&str]| {
            word.split(|c: char| !c.is_alphabetic())
                .any(|part| names.iter().any(|name| part.eq_ignore_ascii_case(name)))
        };
        let is_arrow = |head: char| word.contains(head) && word.chars().all(|c| c == head || "-=:".contains(c));
        // libmodbus prints what it sends as [01][03], and what it receives as <01><03>.
        let is_bracketed = |seam: &str| word.contains(seam) && hex(word).is_some();
        let side = if has(&SENT) || is_arrow('>') || is_bracketed("][") {
            Side::Sent
        } else if has(&RECEIVED) || has(&REPEATING) || is_arrow('<') || is_bracketed("><") {
            Side::Received
        } else {
            return false;
        };
        if self.side.is_none() && self.bytes.len() < SHORTEST_FRAME {
            (self.side, self.is_repeat) = (Some(side), has(&REPEATING));
        }
        true
    }

    /// Whether the word is a date or a time, which could pass for hex.
    fn take_stamp(&mut self, word: &str) -> bool {
        let shape: String = word.chars().take(64).map(|c| if c.is_ascii_digit() { '9' } else { c }).collect();
        let time = shape.find("9:99:99").filter(|_| word.is_ascii());
        // Hex may be written with colons too, but a frame has more of them, and all its groups are pairs.
        let is_hex = hex(word).is_some() && word.split(':').filter(|group| group.len() == 2).count() > 3;
        if let Some(at) = time.filter(|_| !is_hex) {
            let start = if shape[..at].ends_with('9') { at - 1 } else { at };
            self.time = self.time.or(time_of_day(&word[start..]));
            return true;
        }
        let date = shape.trim_matches(|c: char| c != '9').replace(['/', '.'], "-");
        matches!(&*date, "9999-99-99" | "99-99-9999") && !word.contains(char::is_alphabetic)
    }
}

/// A word's text, and any bytes that are joined to it: `Tx:01`, `data=0103`.
fn split_label(word: &str) -> (&str, Vec<u8>) {
    let joined = word.match_indices([':', '=', '>']).take(4).find_map(|(at, _)| {
        let (label, rest) = word.split_at(at + 1);
        Some((label, ascii_frame(rest).or_else(|| hex(rest))?))
    });
    joined.unwrap_or((word, Vec::new()))
}

/// From `12:34:56.789`, whatever follows it. Whole seconds are too coarse to time a reply.
fn time_of_day(text: &str) -> Option<Duration> {
    let mut fields = text.split(|c: char| !c.is_ascii_digit());
    let clock: Vec<_> = fields.by_ref().take(3).collect();
    let seconds = clock.iter().try_fold(0, |sum, field| Some(sum * 60 + u64::from(field.parse::<u8>().ok()?)))?;
    let after = text.get(clock.iter().map(|field| field.len()).sum::<usize>() + 2..)?;
    let fraction = fields.next().filter(|digits| !digits.is_empty() && after.starts_with(['.', ',', ':']))?;
    Some(Duration::new(seconds, format!("{fraction:0<9.9}").parse().ok()?))
}

fn hex(word: &str) -> Option<Vec<u8>> {
    let word = word.trim_matches(['"', '\'']);
    // ESPHome writes 01.03.00.6B; any other word with dots is a number or an address.
    let is_dotted = word.matches('.').count() > 3 && word.split('.').all(|pair| pair.len() == 2);
    let bytes = if is_dotted { parse_hex(&word.replace('.', " ")) } else { parse_hex(word) };
    bytes.ok().filter(|bytes| !bytes.is_empty())
}

/// `:1103006B00037E`, with its line end written in any way or not at all.
fn ascii_frame(word: &str) -> Option<Vec<u8>> {
    let rest = word.trim_matches(['"', '\'']).strip_prefix(':')?;
    let (digits, end) = rest.split_at(rest.bytes().take_while(u8::is_ascii_hexdigit).count());
    let is_frame = digits.len() >= 6 && (end.is_empty() || end.starts_with(['\\', '<', '[', '^']));
    is_frame.then(|| format!(":{digits}\r\n").into_bytes())
}

/// The text before one of Python's `b'\x11\x03\x00k'`, and its bytes.
fn split_bytes_literal(text: &str) -> (&str, Option<Vec<u8>>) {
    let literal =
        ["b'", "b\""].iter().flat_map(|opening| text.match_indices(opening).take(4)).find_map(|(at, opening)| {
            let stands_alone = !text[..at].ends_with(char::is_alphanumeric);
            let bytes = unescape(&text.as_bytes()[at + 2..], opening.as_bytes()[1]).filter(|_| stands_alone)?;
            // What `hexlify` gives is itself hex.
            let spelt =
                str::from_utf8(&bytes).ok().filter(|text| text.bytes().all(|c| c.is_ascii_hexdigit())).and_then(hex);
            Some((at, spelt.unwrap_or(bytes)))
        });
    match literal {
        Some((at, bytes)) if !bytes.is_empty() => (&text[..at], Some(bytes)),
        _ => (text, None),
    }
}

fn unescape(mut text: &[u8], quote: u8) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        let (byte, rest) = match text {
            [] => return None,
            [end, ..] if *end == quote => return Some(bytes),
            [b'\\', b'x', high, low, rest @ ..] => {
                (u8::from_str_radix(str::from_utf8(&[*high, *low]).ok()?, 16).ok()?, rest)
            }
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
        text = rest;
    }
}

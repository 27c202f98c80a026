//! A log or a paste: lines in, events out.
//!
//! A line is usually one frame, which settles its length and framing. Lines that are not, such as
//! those of a hex dump or of a serial monitor that logs each read, are joined into a stream.

use std::time::Duration;

use super::conversation::{Conversation, Fit};
use super::frame::Side;
use super::log_line::LogLine;
use super::splitter::{Piece, Splitter};
use super::{Checksum, Event, Frame, Origin, Rules};
use crate::protocol::{Direction, Framing, Length, rtu};

/// Modbus TCP comes last, since it has no checksum and an RTU read of address 0 looks like its header.
const FRAMINGS: [Framing; 3] = [Framing::Ascii, Framing::Rtu, Framing::Mbap];
/// A log may print a counter before the frame, which also reads as hex. Up to this many bytes are skipped for it.
const LONGEST_COUNTER: usize = 4;
const DAY: Duration = Duration::from_secs(86_400);

pub struct Transcript {
    splitter: Splitter,
    conversation: Conversation,
    /// Of the latest line that held bytes.
    origin: Origin,
    lines: u64,
    /// The midnight that the log's times of day count from.
    midnight: Duration,
    /// Whether some line was marked as received. If so, pymodbus's "processing" lines only repeat it, and are skipped.
    logs_input: bool,
}

impl Transcript {
    pub fn new(rules: Rules) -> Self {
        Self {
            splitter: Splitter::new(&FRAMINGS),
            conversation: Conversation::new(rules),
            origin: Origin::default(),
            lines: 0,
            midnight: Duration::ZERO,
            logs_input: false,
        }
    }

    pub fn read_line(&mut self, text: &str) -> Vec<Event> {
        self.lines += 1;
        let line = LogLine::read(text);
        if line.bytes.is_empty() || (line.is_repeat && self.logs_input) {
            return Vec::new();
        }
        let origin = Origin { at: self.clock(line.time), line: Some(self.lines), side: line.side };
        if let Some(frame) = self.whole_frame(&line, origin) {
            self.split(true);
            self.conversation.hear(frame);
        } else if line.is_traffic() {
            self.split(origin.side != self.origin.side);
            // In parts, so that a long line costs no more for each byte than a short one.
            for part in line.bytes.chunks(Framing::MAX_FRAME) {
                self.splitter.push(part, origin);
                self.split(false);
            }
        } else {
            return Vec::new();
        }
        self.origin = origin;
        self.logs_input |= line.side == Some(Side::Received) && !line.is_repeat;
        std::mem::take(&mut self.conversation.events)
    }

    /// Decides on what has been read so far, without waiting for a line that might continue it.
    pub fn flush(&mut self) -> Vec<Event> {
        self.split(true);
        self.conversation.release(None);
        std::mem::take(&mut self.conversation.events)
    }

    fn clock(&mut self, time_of_day: Option<Duration>) -> Duration {
        let Some(time_of_day) = time_of_day else { return self.origin.at };
        if self.midnight + time_of_day + DAY / 2 < self.origin.at {
            self.midnight += DAY;
        }
        self.origin.at.max(self.midnight + time_of_day)
    }

    fn whole_frame(&self, line: &LogLine, origin: Origin) -> Option<Frame> {
        let bytes = &line.bytes[..];
        let filling =
            |bytes: &[u8]| FRAMINGS.map(|framing| Frame::filling(framing, bytes, origin)).into_iter().flatten();
        let makes_sense = |frame: &Frame| self.conversation.weigh(frame) > Fit::Malformed;
        // An RTU frame with a stray zero after it passes its CRC too. So a frame that ends in zero must have the length
        // that its PDU states, if it states one.
        let is_whole = |frame: &Frame| {
            has_stated_length(frame)
                || Direction::Request.length(&frame.adu.pdu) == Length::Unstated
                || (frame.framing != Framing::Mbap && frame.bytes.last() != Some(&0))
        };
        let intact = |bytes: &[u8]| filling(bytes).find(|frame| frame.is_intact() && is_whole(frame));
        if !line.has_text {
            return intact(bytes);
        }
        let trimmed = (0..=LONGEST_COUNTER).flat_map(|before| [0, 1].map(|after| (before, after)));
        let mut trimmed = trimmed.filter_map(|(before, after)| intact(bytes.get(before..bytes.len() - after)?));
        // A line marked TX or RX may hold only the first part of a frame, so it is left to the splitter.
        let damaged =
            || filling(bytes).find(|frame| line.side.is_none() && has_stated_length(frame) && makes_sense(frame));
        intact(bytes).or_else(|| trimmed.find(makes_sense)).or_else(damaged)
    }

    fn split(&mut self, ended: bool) {
        while let Some(piece) = self.splitter.next(&self.conversation, ended) {
            match piece {
                Piece::Frame(frame) => self.conversation.hear(frame),
                Piece::Junk(bytes, origin) => match self.without_checksum(&bytes, origin) {
                    Some(frame) => self.conversation.hear(frame),
                    None => self.conversation.hear_junk(bytes, origin),
                },
            }
        }
    }

    /// Manuals often print an RTU frame without its CRC.
    fn without_checksum(&self, bytes: &[u8], origin: Origin) -> Option<Frame> {
        const SHORTEST: usize = 5;
        let right = rtu::crc(bytes).to_vec();
        let frame = Frame::filling(Framing::Rtu, &[bytes, &right].concat(), origin)?;
        let least = if bytes.len() < SHORTEST { Fit::AwaitedReply } else { Fit::Reply };
        (has_stated_length(&frame) && self.conversation.weigh(&frame) >= least).then(|| Frame {
            bytes: bytes.to_vec(),
            checksum: Checksum::Absent { right },
            ..frame
        })
    }
}

fn has_stated_length(frame: &Frame) -> bool {
    frame.has_length_of(Direction::Request) || frame.has_length_of(Direction::Reply)
}

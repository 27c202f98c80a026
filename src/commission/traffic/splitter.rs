//! Finding the frames in a stream of bytes.
//!
//! USB adapters hide the silences between frames, so frames are found by length and checksum, and
//! the result does not depend on how the bytes were chunked. Intact frames are found first, and
//! damaged ones only in the junk between those, so a damaged length never swallows a good frame.

use super::conversation::{Conversation, Fit};
use super::{Frame, Origin};
use crate::protocol::function::DIAGNOSTIC;
use crate::protocol::{Direction, Framing, Parsed, rtu};

/// Junk is reported once there is this much, which bounds the memory.
const MOST_JUNK: usize = 2 * Framing::MAX_FRAME;
/// How many stray bytes a driver that switches on or off may put beside a frame.
const SLACK: usize = 3;
const DIRECTIONS: [Direction; 2] = [Direction::Request, Direction::Reply];

pub(super) enum Piece {
    Frame(Frame),
    Junk(Vec<u8>, Origin),
}

enum Found {
    Frame(Frame),
    Nothing,
    /// More bytes are needed to decide.
    Unknown,
}

pub(super) struct Splitter {
    /// The likeliest first.
    framings: Vec<Framing>,
    bytes: Vec<u8>,
    /// One for each byte.
    origins: Vec<Origin>,
    /// How many of the first bytes are known to begin no intact frame.
    junk: usize,
}

impl Splitter {
    pub fn new(framings: &[Framing]) -> Self {
        Self { framings: framings.to_vec(), bytes: Vec::new(), origins: Vec::new(), junk: 0 }
    }

    pub fn push(&mut self, bytes: &[u8], origin: Origin) {
        self.bytes.extend(bytes);
        self.origins.resize(self.bytes.len(), origin);
    }

    /// The origin of the last byte that is still undecided.
    pub fn latest(&self) -> Option<Origin> {
        self.origins.last().copied()
    }

    /// The next frame or run of junk. The caller must pass it to the conversation before asking for another. `ended`
    /// means that the input is over or the line has gone silent, so an incomplete frame is not waited for.
    pub fn next(&mut self, conversation: &Conversation, ended: bool) -> Option<Piece> {
        while self.junk < self.bytes.len() {
            match self.intact_frame(conversation, ended) {
                Found::Unknown => return None,
                Found::Frame(frame) if self.junk == 0 => return Some(self.take_frame(frame)),
                Found::Frame(_) => return Some(self.salvage(conversation, self.junk)),
                // The second half of the junk is kept, since a damaged frame may begin there.
                Found::Nothing if self.junk == MOST_JUNK => return Some(self.salvage(conversation, MOST_JUNK / 2)),
                Found::Nothing => self.junk += 1,
            }
        }
        (ended && self.junk > 0).then(|| self.salvage(conversation, self.junk))
    }

    fn intact_frame(&self, conversation: &Conversation, ended: bool) -> Found {
        let rest = &self.bytes[self.junk..];
        let mut unstated = false;
        for &framing in &self.framings {
            let readings = DIRECTIONS.map(|direction| framing.parse(rest, direction));
            if !ended && readings.contains(&Parsed::Incomplete) {
                return Found::Unknown;
            }
            unstated |= readings.contains(&Parsed::Unsized);
            // A frame whose CRC ends in zero also passes without that byte, and any frame passes
            // with a zero after it. So both readings can be intact, and the conversation decides.
            let intact =
                self.weighed(conversation, framing, self.junk, readings).filter(|(_, frame)| frame.is_intact());
            match intact.max_by_key(|(fit, _)| *fit) {
                // A long run of noise sometimes passes a CRC by chance, but is hardly ever a well-formed PDU too.
                Some((Fit::Malformed, _)) if self.junk > SLACK => {}
                Some((_, frame)) => return Found::Frame(frame),
                None => {}
            }
        }
        if unstated { self.frame_of_unstated_length(ended) } else { Found::Nothing }
    }

    /// Trying every length makes a CRC 250 times easier to pass by chance, so such a frame must
    /// also begin and end where frames do.
    fn frame_of_unstated_length(&self, ended: bool) -> Found {
        let rest = &self.bytes[self.junk..];
        if self.junk > SLACK && rest.get(1) != Some(&DIAGNOSTIC) {
            return Found::Nothing;
        }
        // Room for the longest RTU frame, and for the one after it.
        let rest = match rest.get(..Framing::MAX_FRAME) {
            None if !ended => return Found::Unknown,
            window => window.unwrap_or(rest),
        };
        let begins_frame = |after: &[u8]| {
            DIRECTIONS.iter().any(|&direction| match Framing::Rtu.parse(after, direction) {
                Parsed::Unsized => rtu::parse_longest(after).is_some(),
                parsed => matches!(parsed, Parsed::Frame { .. }),
            })
        };
        let ends_well = |after: &[u8]| after.len() <= SLACK || (0..=SLACK).any(|stray| begins_frame(&after[stray..]));
        let passing =
            std::iter::successors(rtu::parse_longest(rest), |(_, length)| rtu::parse_longest(&rest[..length - 1]));
        let passing: Vec<_> = passing.filter(|(_, length)| ends_well(&rest[*length..])).collect();
        // The longest wins, unless its last zero is really the unit id of a broadcast.
        let choice = passing.iter().find(|(_, length)| begins_frame(&rest[*length..])).or(passing.first());
        choice
            .and_then(|(adu, length)| {
                self.frame(Framing::Rtu, Parsed::Frame { adu: adu.clone(), length: *length }, self.junk)
            })
            .map_or(Found::Nothing, Found::Frame)
    }

    /// Takes a damaged frame if one begins the junk. Otherwise takes up to `most` bytes as junk, stopping before the
    /// first damaged frame.
    fn salvage(&mut self, conversation: &Conversation, most: usize) -> Piece {
        // Without a checksum to go by, a frame must be expected, or fill the space between its neighbours.
        let is_expected = |(fit, frame): &(Fit, Frame)| {
            let is_more_than_exception = frame.bytes.len() > Framing::Rtu.frame_length(2);
            frame.framing == Framing::Ascii || (*fit >= Fit::AwaitedReply && is_more_than_exception)
        };
        let fills = |start: usize, end: usize| {
            let has_room = if self.is_edge(start) {
                self.is_edge(end) || self.junk - end <= SLACK || self.damaged_frame(conversation, end).is_some()
            } else {
                start <= SLACK && self.bytes[..start].iter().all(is_glitch) && self.is_edge(end)
            };
            has_room
                && !(start + 1..end)
                    .filter_map(|at| self.damaged_frame(conversation, at))
                    .any(|found| is_expected(&found))
        };
        let credible = |start: usize| {
            let found = self.damaged_frame(conversation, start)?;
            (is_expected(&found) || fills(start, start + found.1.bytes.len())).then_some((start, found.1))
        };
        match (0..most).find_map(credible) {
            Some((0, frame)) => self.take_frame(frame),
            found => {
                let origin = self.origins[0];
                Piece::Junk(self.take(found.map_or(most, |(start, _)| start)), origin)
            }
        }
    }

    fn damaged_frame(&self, conversation: &Conversation, start: usize) -> Option<(Fit, Frame)> {
        self.framings.iter().find_map(|&framing| {
            let readings = DIRECTIONS.map(|direction| framing.parse(&self.bytes[start..self.junk], direction));
            let sensible =
                self.weighed(conversation, framing, start, readings).filter(|(fit, _)| *fit > Fit::Malformed);
            sensible
                .max_by_key(|(fit, frame)| (*fit >= Fit::AwaitedReply, self.is_edge(start + frame.bytes.len()), *fit))
        })
    }

    /// Whether the junk, or a line of a log, begins or ends at this offset.
    fn is_edge(&self, offset: usize) -> bool {
        offset == 0 || offset == self.junk || self.origins[offset - 1].line != self.origins[offset].line
    }

    /// Each reading that is a frame, with its fit. The request comes last, so that `max_by_key` picks it in a tie.
    fn weighed(
        &self,
        conversation: &Conversation,
        framing: Framing,
        start: usize,
        readings: [Parsed; 2],
    ) -> impl Iterator<Item = (Fit, Frame)> {
        let frames = readings.into_iter().rev().filter_map(move |parsed| self.frame(framing, parsed, start));
        frames.map(|frame| (conversation.weigh(&frame), frame))
    }

    fn frame(&self, framing: Framing, parsed: Parsed, start: usize) -> Option<Frame> {
        let frame = Frame::new(framing, parsed, &self.bytes[start..], *self.origins.get(start)?)?;
        Some(Frame { end: self.origins[start + frame.bytes.len() - 1].at, ..frame })
    }

    fn take_frame(&mut self, frame: Frame) -> Piece {
        self.take(frame.bytes.len());
        Piece::Frame(frame)
    }

    fn take(&mut self, count: usize) -> Vec<u8> {
        self.junk = self.junk.saturating_sub(count);
        self.origins.drain(..count);
        self.bytes.drain(..count).collect()
    }
}

/// A short pulse on an idle line reads as a byte of nearly all ones, and a long one as zero.
fn is_glitch(byte: &u8) -> bool {
    matches!(byte, 0 | 0x80..)
}

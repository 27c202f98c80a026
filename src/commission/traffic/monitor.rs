//! A live line: bytes and silences in, events out. The caller keeps the link and the clock.

use std::time::Duration;

use super::conversation::Conversation;
use super::splitter::{Piece, Splitter};
use super::{Event, Origin, Rules};
use crate::protocol::Framing;

pub struct Monitor {
    splitter: Splitter,
    conversation: Conversation,
    /// The silence after which an unfinished frame is given up.
    byte_timeout: Duration,
}

impl Monitor {
    pub fn new(framings: &[Framing], rules: Rules, byte_timeout: Duration) -> Self {
        Self { splitter: Splitter::new(framings), conversation: Conversation::new(rules), byte_timeout }
    }

    /// Takes what had come by `now`. No bytes means that the line was silent until then.
    pub fn hear(&mut self, bytes: &[u8], now: Duration) -> Vec<Event> {
        self.splitter.push(bytes, Origin { at: now, ..Origin::default() });
        let is_silent = self.splitter.latest().is_none_or(|latest| now.saturating_sub(latest.at) >= self.byte_timeout);
        self.split(is_silent);
        // Bytes that are still in the splitter may be the awaited reply, so no timeout is reported meanwhile.
        if self.splitter.latest().is_none() {
            self.conversation.wait_until(now);
        }
        std::mem::take(&mut self.conversation.events)
    }

    /// The listening ends here. A request that still has time for its reply is not called unanswered.
    pub fn finish(mut self, now: Duration) -> Vec<Event> {
        self.split(true);
        self.conversation.release(None);
        self.conversation.wait_until(now);
        self.conversation.events
    }

    fn split(&mut self, ended: bool) {
        while let Some(piece) = self.splitter.next(&self.conversation, ended) {
            match piece {
                Piece::Frame(frame) => self.conversation.hear(frame),
                Piece::Junk(bytes, origin) => self.conversation.hear_junk(bytes, origin),
            }
        }
    }
}

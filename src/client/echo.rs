//! Telling an adapter's echo of a request from the reply.
//!
//! Mostly the bytes tell. But the acknowledgement of function 05 or 06 is the request itself, and a
//! few other requests also pass for their own reply. For those, mbq must first know whether the link echoes.

use std::collections::VecDeque;

use super::EchoMode;

/// How many requests may still have their echo to come.
const REMEMBERED: usize = 8;

pub(super) struct Echo {
    mode: EchoMode,
    /// Whether the link echoes, once that is known.
    present: Option<bool>,
    /// Something was stripped that may have been the beginning of a reply.
    unsure: bool,
    /// The link is taken to have no echo only because a request met with silence.
    presumed: bool,
    expected: VecDeque<Expected>,
}

struct Expected {
    frame: Vec<u8>,
    /// A reply could begin with these very bytes.
    like_reply: bool,
}

pub(super) enum Match {
    /// The echo of this many bytes.
    Whole(usize),
    Partial,
    None,
}

impl Echo {
    pub fn new(mode: EchoMode) -> Self {
        let present = (mode != EchoMode::Auto).then_some(mode == EchoMode::On);
        Self { mode, present, unsure: false, presumed: false, expected: VecDeque::new() }
    }

    /// Forgets what was learnt, since another adapter may have been plugged in. The echo of a request that
    /// was sent just before may still come, and must not pass for its reply.
    pub fn reset(&mut self) {
        *self = Self { expected: std::mem::take(&mut self.expected), ..Self::new(self.mode) };
    }

    pub fn present(&self) -> Option<bool> {
        self.present
    }

    pub fn is_unsure(&self) -> bool {
        self.present.is_none() && self.unsure
    }

    pub fn sent(&mut self, frame: Vec<u8>, like_reply: bool) {
        if self.expected.len() == REMEMBERED {
            self.expected.pop_front();
        }
        self.expected.push_back(Expected { frame, like_reply });
    }

    /// Until it is known whether the link echoes, a copy of a request counts as its echo: that can lose a reply,
    /// but never makes one up.
    fn candidates(&self) -> impl Iterator<Item = (usize, &Expected)> {
        self.expected.iter().enumerate().filter(|(_, sent)| !(sent.like_reply && self.present == Some(false)))
    }

    pub fn recognise(&self, bytes: &[u8]) -> Match {
        if let Some((_, sent)) = self.candidates().find(|(_, sent)| bytes.starts_with(&sent.frame)) {
            Match::Whole(sent.frame.len())
        } else if self.candidates().any(|(_, sent)| sent.frame.starts_with(bytes)) {
            Match::Partial
        } else {
            Match::None
        }
    }

    /// Takes note of an echo that was recognised. Echoes come in order, so none before it will follow.
    pub fn heard(&mut self, frame: &[u8]) {
        let Some((index, sent)) = self.candidates().find(|(_, sent)| sent.frame == frame) else { return };
        if sent.like_reply {
            self.unsure = true;
        } else if self.mode == EchoMode::Auto {
            self.present = Some(true);
        }
        self.expected.drain(..=index);
    }

    /// Takes note that the last request has had its time, and that only `stray` bytes came besides frames.
    /// If its echo is missing, and no damaged one is among those bytes, the link has none.
    pub fn conclude(&mut self, stray: &[u8]) {
        if let (None, Some(last)) = (self.present, self.expected.back()) {
            let agreeing = |skip: usize, from: usize| {
                last.frame[skip..].iter().zip(&stray[from..]).filter(|(a, b)| a == b && **a != 0).count()
            };
            let shifts = (0..stray.len()).map(|from| (0, from)).chain((0..last.frame.len()).map(|skip| (skip, 0)));
            let telling = last.frame.iter().filter(|byte| **byte != 0).count();
            if shifts.map(|(skip, from)| agreeing(skip, from)).all(|count| 2 * count < telling) {
                self.present = Some(false);
            }
        }
    }

    /// As [`Echo::conclude`], after a request that nothing answered.
    pub fn presume_absent(&mut self, stray: &[u8]) {
        let was_unknown = self.present.is_none();
        self.conclude(stray);
        self.presumed |= was_unknown && self.present.is_some();
    }

    /// Whether the link is only presumed to have no echo. The caller must then check, so the presumption is cleared.
    pub fn take_presumption(&mut self) -> bool {
        std::mem::take(&mut self.presumed) && self.present == Some(false)
    }

    /// The last request was answered for certain, so no echo is still to come.
    pub fn answered(&mut self) {
        self.expected.clear();
    }
}

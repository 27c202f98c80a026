//! The requests that a unit has not answered yet, and what they prove about a reply.
//!
//! An RTU or ASCII reply names neither its request nor its address, so a late one passes every
//! check as the reply to a later request. But devices answer in order. A reply is therefore certain
//! only if no different request that is still owed could have produced it; and it clears the earliest
//! request that it fits, with all before that one.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::DeviceSettings;
use super::scanner::Asked;
use crate::protocol::{Quirks, Request, Unit};

/// The most requests that are remembered for a unit.
const CAPACITY: usize = 256;

/// How long a silent unit's requests are remembered.
pub(super) fn memory(timeout: Duration) -> Duration {
    (timeout * 10).max(Duration::from_secs(10))
}

#[derive(Default)]
pub(super) struct Unanswered {
    owed: VecDeque<Entry>,
    heard: Option<Instant>,
    /// Requests that are too old for their order to be relied on. Equal ones are kept once, but all are counted.
    forgotten: VecDeque<Entry>,
    forgotten_count: usize,
}

struct Entry {
    unit: Unit,
    quirks: Quirks,
    request: Request,
    sent: Instant,
    /// The number of the transaction, which all its attempts share.
    number: u64,
    /// No write has followed, so its reply is as good as that of an equal request sent now.
    current: bool,
}

impl Entry {
    fn asked(&self) -> Asked<'_> {
        Asked { unit: self.unit, quirks: self.quirks, request: &self.request, transaction: 0 }
    }

    /// Whether its reply would serve as the reply to this request.
    fn is_same_as(&self, unit: Unit, request: &Request) -> bool {
        self.current && self.unit == unit && self.request == *request
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The reply to the awaited request.
    Certain,
    /// It fits the awaited request, but also another.
    Doubtful,
    /// It fits only earlier requests.
    Late,
    /// It fits no request.
    Unasked,
}

impl Unanswered {
    pub fn is_clear(&self) -> bool {
        self.owed.is_empty()
    }

    pub fn record(&mut self, device: &DeviceSettings, request: &Request, sent: Instant, number: u64) {
        if self.owed.len() == CAPACITY {
            self.forget_oldest();
        }
        let DeviceSettings { unit, quirks, .. } = *device;
        self.owed.push_back(Entry { unit, quirks, request: request.clone(), sent, number, current: true });
    }

    /// A write is about to change the device, so what is owed so far describes the past.
    pub fn outdate(&mut self) {
        self.owed.iter_mut().for_each(|entry| entry.current = false);
    }

    /// Forgets old requests once the unit has long been silent. Without this, a device that
    /// ignores probes would be shut out for good.
    pub fn expire(&mut self, now: Instant, memory: Duration) {
        if self.heard.is_none_or(|heard| now >= heard + memory) {
            while self.owed.front().is_some_and(|entry| now >= entry.sent + memory) {
                self.forget_oldest();
            }
        }
    }

    fn forget_oldest(&mut self) {
        let Some(entry) = self.owed.pop_front() else { return };
        self.forgotten.retain(|other| (other.unit, &other.request) != (entry.unit, &entry.request));
        self.forgotten.drain(..self.forgotten.len().saturating_sub(CAPACITY - 1));
        self.forgotten.push_back(entry);
        self.forgotten_count += 1;
    }

    /// Whether a reply to a forgotten request may still come.
    pub fn has_forgotten(&self) -> bool {
        self.forgotten_count > 0
    }

    /// The most replies that the unit could still send.
    pub fn longest_backlog(&self) -> usize {
        (self.forgotten_count + self.owed.len()).min(4 * CAPACITY)
    }

    /// The unit has spoken and then fallen silent, so no reply to a forgotten request is still to come.
    /// If only the latest request is owed, the unit has dealt with that too.
    pub fn caught_up(&mut self, now: Instant) {
        if self.owed.len() == 1 {
            self.owed.clear();
        }
        self.heard_in_order(now);
    }

    fn heard_in_order(&mut self, now: Instant) {
        self.forgotten.clear();
        self.forgotten_count = 0;
        self.heard = Some(now);
    }

    /// Whether any of the requests could have produced a reply. `fits` says so of one.
    pub fn could_explain(&self, fits: impl Fn(Asked) -> bool) -> bool {
        self.owed.iter().chain(&self.forgotten).any(|entry| fits(entry.asked()))
    }

    /// Judges a reply, and clears the requests that it settles.
    pub fn settle(&mut self, now: Instant, awaited: Option<Asked>, fits: impl Fn(Asked) -> bool) -> Verdict {
        let fits = |entry: &Entry| fits(entry.asked());
        let is_awaited = |entry: &Entry| awaited.is_some_and(|asked| entry.is_same_as(asked.unit, asked.request));
        let fits_awaited = self.owed.iter().any(|entry| fits(entry) && is_awaited(entry));
        let uncertain = if fits_awaited { Verdict::Doubtful } else { Verdict::Late };
        // Where in the order such a reply belongs is unknown, so it clears nothing.
        if self.forgotten.iter().any(fits) {
            return uncertain;
        }
        let Some(earliest) = self.owed.iter().position(fits) else { return Verdict::Unasked };
        let is_certain = self.owed.iter().all(|entry| is_awaited(entry) || !fits(entry));
        self.owed.drain(..=earliest);
        self.heard_in_order(now);
        if is_certain { Verdict::Certain } else { uncertain }
    }

    /// How many replies may still come that would pass for the answer to this request, and are not.
    pub fn confusable(&self, unit: Unit, request: &Request) -> usize {
        self.owed
            .iter()
            .filter(|entry| !entry.is_same_as(unit, request) && entry.request.shares_replies_with(request))
            .count()
    }

    /// Whether any reply that may still come would pass for the answer to this request.
    pub fn has_similar(&self, request: &Request) -> bool {
        self.owed.iter().any(|entry| entry.request.shares_replies_with(request))
    }

    /// Whether an earlier transaction left a request of this function unanswered. Its reply could be
    /// old, and an exception could answer either request.
    pub fn has_leftovers(&self, request: &Request, number: u64) -> bool {
        self.forgotten
            .iter()
            .chain(&self.owed)
            .any(|entry| entry.number != number && entry.request.function() == request.function())
    }

    /// Whether a normal reply to `probe` would clear every request with this function.
    pub fn would_clear(&self, probe: &Request, function: u8) -> bool {
        let last = self.owed.iter().rposition(|entry| entry.request.function() == function && entry.request != *probe);
        let mut before = self.forgotten.iter().chain(self.owed.range(..last.map_or(0, |last| last + 1)));
        !before.any(|entry| entry.request.shares_replies_with(probe))
    }
}

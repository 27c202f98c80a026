//! Choosing a harmless read whose reply, or whose echo, proves something.

use super::channel::begins_like_its_reply;
use super::unanswered::Unanswered;
use crate::protocol::{AddressRange, Request, Table};

/// After this many probes in a row go unanswered, the unit is taken to ignore them.
const MISSES: u8 = 2;
/// How many of the best kinds of probe are tried in turn.
const CHOICES: usize = 4;

/// What has been learnt about probing one unit.
#[derive(Default)]
pub(super) struct Prober {
    /// A read that the unit answered. Some devices are silent anywhere else.
    known_good: Option<Request>,
    /// The last real request got a reply.
    answering: bool,
    /// Only probes are sent, until one is answered or the unanswered requests that are in the way are forgotten.
    pub only_probes: bool,
    misses: u8,
    turn: usize,
}

impl Prober {
    pub fn is_answering(&self) -> bool {
        self.answering
    }

    pub fn is_worth_trying(&self) -> bool {
        self.misses < MISSES
    }

    pub fn request_answered(&mut self, readable: Option<&Request>) {
        // The misses may have been due to an outage.
        if !std::mem::replace(&mut self.answering, true) {
            self.misses = 0;
        }
        if let Some(request @ Request::Read { .. }) = readable {
            self.known_good = Some(request.clone());
        }
    }

    pub fn request_missed(&mut self) {
        self.answering = false;
    }

    /// A kind of probe that helped is kept for the next time.
    pub fn probed(&mut self, answered: bool, helped: bool) {
        self.misses = if answered { 0 } else { self.misses.saturating_add(1) };
        self.only_probes &= !answered;
        self.turn += usize::from(!helped);
    }

    /// A read that is likely to be answered, and before it one of another function.
    pub fn contrasting_pair(&self, request: &Request) -> [Request; 2] {
        let plain = self.known_good.clone().filter(|good| matches!(good, Request::Read { .. }));
        let plain = plain.unwrap_or_else(|| for_echo(request));
        let (table, range) = place(&plain);
        [for_echo(&Request::read(table.sibling(), AddressRange::single(range.first()))), plain]
    }

    /// A read of another function or size than `request`. If possible, it is also unlike every unanswered request.
    pub fn choose(&self, request: &Request, unanswered: &Unanswered) -> Request {
        let mut probes = variations(self.known_good.as_ref().unwrap_or(request));
        probes.retain(|probe| !probe.shares_replies_with(request));
        probes.sort_by_key(|probe| !unanswered.would_clear(probe, request.function()));
        let useful = probes.iter().take_while(|probe| unanswered.would_clear(probe, request.function())).count();
        probes.swap_remove(self.turn % useful.clamp(1, CHOICES))
    }
}

/// A read at the request's own address, whose echo cannot be taken for a reply.
pub(super) fn for_echo(request: &Request) -> Request {
    let (table, range) = place(request);
    let mut probes = variations(&Request::read(table, AddressRange::single(range.first())));
    let own_table = probes.iter().position(|probe| probe.function() == table.read_function());
    probes.swap_remove(own_table.unwrap_or(0))
}

fn place(request: &Request) -> (Table, AddressRange) {
    request.place().unwrap_or((Table::Holding, AddressRange::single(0)))
}

/// Reads near a request's address, in many sizes, the likeliest to be answered first. A read of the
/// other table comes first, since even an exception to another function cannot be confused.
fn variations(base: &Request) -> Vec<Request> {
    let (table, range) = place(base);
    let wide = matches!(base, Request::Read { wide: true, .. });
    let step = if table.holds_bits() { 8 } else { 1 };
    let from_first = |steps: u32| AddressRange::new(range.first(), 1 + (steps - 1) * step);
    let to_last =
        |steps: u32| Some(AddressRange::between(range.last().checked_sub(((steps - 1) * step) as u16)?, range.last()));
    let sizes = (1..=8).flat_map(|steps| [from_first(steps), to_last(steps).filter(|_| steps > 1)]).flatten();
    let mut probes = vec![Request::read(table.sibling(), AddressRange::single(range.first()))];
    probes.extend(sizes.map(|range| Request::Read { table, range, wide }));
    // A probe whose echo begins like its own reply would prove nothing.
    probes.retain(|probe| !begins_like_its_reply(probe) && !probe.pdu().starts_with(&probe.reply_head()));
    probes
}

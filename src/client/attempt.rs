//! One request sent once, and the wait for a reply that is certainly its own.

use std::time::Duration;

use super::channel::Sent;
use super::diagnosis::{Asked, Strays};
use super::unanswered::{Verdict, memory};
use super::{Cause, Client, Defect, Fault, Heard};
use crate::link::LinkError;
use crate::protocol::{Adu, Request, Unit};

/// How long a new connection is watched, before a write, for a peer that closes after each reply.
const CLOSE_WATCH: Duration = Duration::from_millis(50);
/// Timeouts in a row after which an open connection counts as dead. One lost request and its
/// retry are not enough: some peers lock a client out for a while after a close.
const MUTE_TIMEOUTS: u8 = 4;
/// How many unanswered transaction ids are remembered, to tell late replies from foreign ones.
const LATE_IDS: usize = 256;

impl Client {
    /// Opens the link and waits until a request may go out, accounting for whatever comes meanwhile.
    pub(super) fn get_ready(&mut self, request: &Request) -> Result<(), Cause> {
        let reused = self.channel.wire.is_open();
        self.channel.open()?;
        match self.clear_line(request) {
            // Peers close idle connections, and nothing has been sent yet.
            Err(Cause::Link(_)) if reused => self.channel.open().and_then(|()| self.clear_line(request)),
            other => other,
        }
    }

    fn clear_line(&mut self, request: &Request) -> Result<(), Cause> {
        let settings = &self.channel.settings;
        // A read that names its transaction needs no look first: at worst it is sent again.
        if settings.has_transaction_ids() && settings.frame_gap.is_zero() && request.only_reads() {
            return Ok(());
        }
        if settings.is_connection() && !request.only_reads() && self.channel.wire.replies == 1 {
            self.listen_until(self.channel.wire.received + CLOSE_WATCH)?;
        }
        let owed = self.units.values().any(|unit| !unit.unanswered.is_clear());
        for heard in self.channel.await_silence(owed)? {
            self.overhear(heard);
        }
        Ok(())
    }

    pub(super) fn listen_until(&mut self, deadline: std::time::Instant) -> Result<(), Cause> {
        while let Some(heard) = self.channel.receive(deadline)? {
            self.overhear(heard);
        }
        Ok(())
    }

    /// Sends a request that needs no reply, and listens for the turnaround. Gives a reply that comes all the same.
    pub(super) fn announce(&mut self, unit: Unit, request: &Request) -> Result<Option<Vec<u8>>, Cause> {
        let sent = self.send(unit, request)?;
        let (asked, mut reply) = (Asked { unit, request, transaction: sent.transaction }, None);
        // The request is out, so whatever happens to the link now is the next one's concern.
        while let Ok(Some(heard)) = self.channel.receive(sent.ends + self.channel.settings.turnaround) {
            match heard {
                Heard::Frame(adu) => {
                    reply = (self.judge(&adu, Some(asked)) == Verdict::Certain).then_some(adu.pdu).or(reply)
                }
                other => self.overhear(other),
            }
        }
        Ok(reply)
    }

    /// Accounts for something heard while no reply is awaited.
    pub(super) fn overhear(&mut self, heard: Heard) {
        match heard {
            Heard::Echo => {}
            Heard::Junk(junk) => self.channel.tolerate(Fault::Junk, junk.len()),
            Heard::Frame(adu) => {
                if self.judge(&adu, None) == Verdict::Unasked {
                    self.channel.tolerate(Fault::Foreign, 1);
                }
            }
        }
    }

    /// Sends a request, and enters it among those that are owed a reply.
    pub(super) fn send(&mut self, unit: Unit, request: &Request) -> Result<Sent, Cause> {
        if !request.only_reads() {
            self.units.values_mut().for_each(|unit| unit.unanswered.outdate());
        }
        let (now, serial) = (self.channel.now(), self.serial);
        let settings = &self.channel.settings;
        let by_id = settings.has_transaction_ids();
        // Entered first, since a write to the link can fail after the bytes have left.
        if !by_id && (request.only_reads() || !settings.is_broadcast(unit)) {
            self.unit(unit).unanswered.record(unit, request, now, serial);
        }
        let sent = self.channel.send(unit, request)?;
        if by_id {
            if self.unanswered_ids.len() == LATE_IDS {
                self.unanswered_ids.pop_front();
            }
            self.unanswered_ids.push_back(sent.transaction);
        }
        Ok(sent)
    }

    /// Sends a request and waits for its reply, which may be an exception.
    pub(super) fn attempt(&mut self, unit: Unit, request: &Request) -> Result<Vec<u8>, Cause> {
        let expects_doubt = self.unit(unit).unanswered.rivals(unit, request) > 0;
        let sent = self.send(unit, request)?;
        let asked = Asked { unit, request, transaction: sent.transaction };
        let settings = self.channel.settings.clone();
        let timeout = sent.ends + settings.timeout + settings.wire_time(1);
        let (mut deadline, mut strays, mut doubted, mut backlog) = (timeout, Strays::default(), false, 0);
        while let Some(heard) = self.channel.receive(deadline)? {
            match heard {
                Heard::Echo => strays.echoed = true,
                Heard::Junk(junk) => {
                    strays.add_junk(&junk);
                    // A read whose reply came damaged is repeated as soon as the line is quiet.
                    if request.only_reads() && backlog == 0 && strays.damage(asked, &settings) == Some(Defect::Checksum)
                    {
                        deadline = timeout.min(self.channel.wire.received + settings.byte_timeout);
                    }
                }
                Heard::Frame(adu) => match self.judge(&adu, Some(asked)) {
                    Verdict::Certain => {
                        self.channel.echo.conclude(strays.bytes());
                        self.channel.answered(sent, &adu);
                        self.count_strays(&strays);
                        self.silences.clear();
                        self.answering.insert(unit);
                        return Ok(adu.pdu);
                    }
                    // Replies to forgotten requests are let run out.
                    verdict @ (Verdict::Doubtful | Verdict::Late) if self.unit(unit).unanswered.is_forgetful() => {
                        doubted |= verdict == Verdict::Doubtful;
                        if doubted && backlog < self.unit(unit).unanswered.longest_backlog() {
                            backlog += 1;
                            deadline = self.channel.now() + settings.timeout;
                        }
                    }
                    Verdict::Doubtful if expects_doubt => return Err(Cause::Late),
                    Verdict::Doubtful => doubted = true,
                    Verdict::Late => {}
                    Verdict::Unasked => strays.add_frame(adu, settings.framing),
                },
            }
        }
        if backlog > 0 && self.unit(unit).unanswered.is_forgetful() {
            let now = self.channel.now();
            self.unit(unit).unanswered.caught_up(now);
        }
        if doubted {
            return Err(Cause::Late);
        }
        strays.add_junk(self.channel.wire.pending());
        let cause = strays.explain(asked, &settings);
        // An adapter's echo cannot get lost, but on a network the request itself can.
        if settings.line.is_some() && matches!(cause, Cause::Timeout { .. }) {
            self.channel.echo.presume_absent(strays.bytes());
        }
        self.watch_for_muteness(unit);
        Err(cause)
    }

    fn count_strays(&mut self, strays: &Strays) {
        for (fault, count) in [(Fault::Junk, strays.junk), (Fault::Foreign, strays.frames.len())] {
            if count > 0 {
                self.channel.tolerate(fault, count);
            }
        }
    }

    /// Says whose reply a frame is, and strikes that request off.
    pub(super) fn judge(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        let verdict = if self.channel.settings.has_transaction_ids() {
            self.judge_by_id(adu, asked)
        } else {
            self.judge_by_order(adu, asked)
        };
        if matches!(verdict, Verdict::Late | Verdict::Doubtful) {
            self.silences.clear();
            self.channel.tolerate(Fault::Late, 1);
        }
        verdict
    }

    fn judge_by_id(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        let settings = &self.channel.settings;
        let verdict = match asked.filter(|asked| asked.transaction == adu.transaction) {
            Some(asked) if asked.check(adu, settings.framing, settings.quirks).is_ok() => Verdict::Certain,
            Some(_) => return Verdict::Unasked,
            None => Verdict::Late,
        };
        let index = self.unanswered_ids.iter().rposition(|id| *id == adu.transaction);
        index.and_then(|index| self.unanswered_ids.remove(index)).map_or(Verdict::Unasked, |_| verdict)
    }

    fn judge_by_order(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        let (framing, quirks, now) = (self.channel.settings.framing, self.channel.settings.quirks, self.channel.now());
        // On Modbus TCP a reply to unit 255 may carry any unit.
        let is_known = framing.is_serial() || self.units.contains_key(&self.key(adu.unit));
        let key = self.key(if is_known { adu.unit } else { Unit::SERVER });
        let Some(unit) = self.units.get_mut(&key) else { return Verdict::Unasked };
        unit.unanswered.settle(now, asked.map(|asked| (asked.unit, asked.request)), |entry| {
            Asked { unit: entry.unit, request: &entry.request, transaction: 0 }.check(adu, framing, quirks).is_ok()
        })
    }

    pub(super) fn expire(&mut self, unit: Unit) {
        let (now, memory) = (self.channel.now(), memory(self.channel.settings.timeout));
        self.unit(unit).unanswered.expire(now, memory);
    }

    /// Closes a connection on which no unit answers any more. Dead units beside a live one do not count.
    fn watch_for_muteness(&mut self, unit: Unit) {
        if !self.channel.settings.is_connection() {
            return;
        }
        let count = self.silences.entry(unit).or_default();
        *count = count.saturating_add(1);
        if *count >= MUTE_TIMEOUTS && self.answering.iter().all(|unit| self.silences.contains_key(unit)) {
            if !self.answering.is_empty() {
                self.channel.tolerate(Fault::Mute, 1);
            }
            self.channel.wire.close();
            self.silences.clear();
            self.answering.clear();
        }
    }

    /// Whether a failure only shows that the peer had closed a connection that worked before.
    pub(super) fn was_stale_connection(&self, cause: &Cause) -> bool {
        *cause == Cause::Link(LinkError::Closed) && self.channel.wire.replies > 0
    }
}

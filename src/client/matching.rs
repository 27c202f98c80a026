//! Which request a frame answers: by its transaction id where that can be relied on, and else by the order of replies.

use super::scanner::Asked;
use super::unanswered::Verdict;
use super::{Client, Fault};
use crate::protocol::{Adu, Unit};

impl Client {
    /// Says whose reply a frame is, and takes that request off the unanswered ones.
    pub(super) fn judge(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        // One bus can have devices of both kinds.
        let verdict = match self.judge_by_id(adu, asked) {
            Verdict::Unasked => self.judge_by_order(adu, asked),
            verdict => verdict,
        };
        if let Some(asked) = asked.filter(|_| verdict != Verdict::Certain) {
            let framing = self.channel.settings.bus.framing;
            self.state().trust.heard_instead(adu, asked, framing);
        }
        if matches!(verdict, Verdict::Late | Verdict::Doubtful) {
            self.timeouts.clear();
            self.channel.tolerate(Fault::Late, 1);
        }
        verdict
    }

    fn judge_by_id(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        let verdict = match asked.filter(|asked| asked.transaction == adu.transaction) {
            Some(asked) if asked.check(adu, self.channel.settings.bus.framing).is_ok() => Verdict::Certain,
            Some(_) => return Verdict::Unasked,
            None => Verdict::Late,
        };
        let index = self.unanswered_ids.iter().rposition(|id| *id == adu.transaction);
        index.and_then(|index| self.unanswered_ids.remove(index)).map_or(Verdict::Unasked, |_| verdict)
    }

    fn judge_by_order(&mut self, adu: &Adu, asked: Option<Asked>) -> Verdict {
        let (framing, now) = (self.channel.settings.bus.framing, self.channel.now());
        let fits = |asked: Asked| asked.check(adu, framing).is_ok();
        // On Modbus TCP a reply to unit 255 may carry any unit.
        let is_known = framing.is_serial() || self.units.contains_key(&Some(adu.unit));
        let named = if is_known { adu.unit } else { Unit::SERVER };
        let mut senders = self
            .units
            .iter_mut()
            .filter(|(key, state)| key.is_none_or(|unit| unit == named) && state.unanswered.could_explain(fits));
        match (senders.next(), senders.next()) {
            (None, _) => Verdict::Unasked,
            (Some((_, state)), None) => state.unanswered.settle(now, asked, fits),
            // The named unit may have sent it, and so may a device that answers under any id.
            _ if asked.is_some_and(fits) => Verdict::Doubtful,
            _ => Verdict::Late,
        }
    }
}

//! Several Modbus TCP reads in flight at once.
//!
//! This is only a fast path. Whatever it does not get cleanly is left to ordinary transactions,
//! which retry, reconnect and explain.

use super::channel::Sent;
use super::diagnosis::Asked;
use super::unanswered::Verdict;
use super::{Cause, Client, Heard};
use crate::protocol::{Exception, Request, Unit};

/// A normal reply's PDU, or an exception that a retry would only repeat.
pub type Answer = Result<Vec<u8>, Exception>;

impl Client {
    pub fn pipelines(&self) -> bool {
        let settings = self.settings();
        settings.pipeline > 1 && settings.has_transaction_ids() && settings.frame_gap.is_zero()
    }

    /// The answers to as many of the reads as could be had together, in the order of the requests.
    pub fn read_ahead(&mut self, unit: Unit, requests: &[Request]) -> Vec<Option<Answer>> {
        let mut answers = vec![None; requests.len()];
        let reads_only = requests.iter().all(Request::only_reads);
        if self.pipelines() && reads_only && requests.len() > 1 && self.get_ready(&requests[0]).is_ok() {
            let reused = self.channel.wire.replies > 0;
            let before = self.stats().replies;
            let outcome = self.run_pipeline(unit, requests, &mut answers);
            // A reply that never came may lie inside one that was cut short, and no checksum tells.
            if outcome.is_err() {
                answers.fill(None);
            }
            let idle_close = reused && matches!(outcome, Err(Cause::Link(_))) && self.stats().replies == before;
            self.pipeline_failed |= outcome.is_err() && !idle_close;
        }
        answers
    }

    fn run_pipeline(&mut self, unit: Unit, requests: &[Request], answers: &mut [Option<Answer>]) -> Result<(), Cause> {
        let mut in_flight: Vec<(usize, Sent)> = Vec::new();
        let mut next = 0;
        // Junk may be what is left of a frame whose head completed the latest reply, so that is asked for again.
        let mut latest = None;
        let mut deadline = self.now();
        loop {
            while next < requests.len() && in_flight.len() < self.settings().pipeline.into() {
                let sent = self.send(unit, &requests[next])?;
                deadline = sent.ends + self.settings().timeout;
                in_flight.push((next, sent));
                next += 1;
            }
            if in_flight.is_empty() {
                return Ok(());
            }
            let adu = match self.channel.receive(deadline) {
                Ok(Some(Heard::Frame(adu))) => adu,
                other => {
                    if let Some(index) = latest.take() {
                        answers[index] = None;
                    }
                    self.overhear(other?.ok_or(Cause::Timeout { waited: self.settings().timeout, echoed: false })?);
                    continue;
                }
            };
            let position = in_flight.iter().position(|(_, sent)| sent.transaction == adu.transaction);
            let asked =
                position.map(|at| Asked { unit, request: &requests[in_flight[at].0], transaction: adu.transaction });
            let (Verdict::Certain, Some(position)) = (self.judge(&adu, asked), position) else { continue };
            let (index, sent) = in_flight.swap_remove(position);
            self.channel.answered(sent, &adu);
            deadline = self.now() + self.settings().timeout;
            latest = Some(index);
            match Exception::in_reply(&adu.pdu) {
                None => answers[index] = Some(Ok(adu.pdu)),
                Some(code) if code.refuses_range() || code == Exception::ILLEGAL_FUNCTION => {
                    answers[index] = Some(Err(code))
                }
                // The device is overwhelmed, so no more is sent.
                Some(_) => (next, self.pipeline_failed) = (requests.len(), true),
            }
        }
    }

    /// A device that answers alone what it did not answer in a batch cannot keep up.
    pub(super) fn review_pipeline(&mut self, answered_alone: bool) {
        if std::mem::take(&mut self.pipeline_failed) && answered_alone {
            self.channel.settings.pipeline = 1;
            self.notice("the device cannot keep up with --pipeline; falling back to one request at a time");
        }
    }
}

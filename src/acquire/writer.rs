//! Carrying out the steps of a write, each at most once.

use super::{Step, WriteOptions};
use crate::client::{self, Client};
use crate::protocol::{Request, Unit, reply};

pub struct Writer<'a> {
    pub client: &'a mut Client,
    pub unit: Unit,
    pub options: WriteOptions,
}

/// What became of a step, or of a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Acknowledged; or, where no reply is awaited, sent.
    Written,
    /// It was not written, since the device already holds it.
    Unchanged,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    /// The write itself failed, or a read before or after it.
    #[error("{request}: {error}")]
    Request { request: Request, error: client::Error },
    /// `step` was acknowledged, but the device holds `found`.
    #[error("the write did not stick")]
    Differs { step: Step, found: Vec<u16> },
}

impl Writer<'_> {
    /// Writes a step, and tells `done` of each part as it is settled. A step is verified before the
    /// next is begun, since a later one may change the same register on purpose.
    pub fn write(&mut self, step: &Step, mut done: impl FnMut(&Step, Outcome)) -> Result<(), WriteError> {
        let current = if step.needs_current() || self.options.if_changed { self.read(step)? } else { vec![0] };
        let parts = if self.options.if_changed { step.differences(&current) } else { vec![step.clone()] };
        if parts.is_empty() {
            done(step, Outcome::Unchanged);
            return Ok(());
        }
        for part in &parts {
            let request = part.request(current[0]);
            let sent = if self.options.no_reply || self.client.settings().is_broadcast(self.unit) {
                self.client.post(self.unit, &request)
            } else {
                self.client.transact(self.unit, &request).map(drop)
            };
            sent.map_err(|error| WriteError::Request { request, error })?;
            done(part, Outcome::Written);
        }
        if self.options.verify {
            let found = self.read(step)?;
            if let Some(part) = step.differences(&found).into_iter().next() {
                return Err(WriteError::Differs { found: part.share_of(step, &found).to_vec(), step: part });
            }
        }
        Ok(())
    }

    fn read(&mut self, step: &Step) -> Result<Vec<u16>, WriteError> {
        let request = step.read();
        let pdu = self.client.transact(self.unit, &request).map_err(|error| WriteError::Request { request, error })?;
        Ok(reply::values(step.table, step.range.count(), &pdu))
    }
}

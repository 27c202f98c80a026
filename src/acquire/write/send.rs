//! Carrying out a plan, each request at most once.

use super::step::Step;
use super::{Account, Write, WriteError, WritePlan};
use crate::client::{self, DeviceSettings, Master};
use crate::protocol::{Request, reply};

/// What became of an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The device already held it.
    Unchanged,
    /// It went out, and no reply was awaited.
    Sent,
    Written,
    Verified,
}

/// Sends a request that may change something. Gives the reply's PDU, except for a broadcast or with `no_reply`.
pub fn send_once(
    master: &mut dyn Master,
    device: &DeviceSettings,
    request: &Request,
    no_reply: bool,
) -> Result<Option<Vec<u8>>, client::Error> {
    let is_broadcast = !request.only_reads() && master.bus().with(*device).is_broadcast();
    if no_reply || is_broadcast {
        master.post(device, request).map(|()| None)
    } else {
        master.transact(device, request).map(Some)
    }
}

impl WritePlan {
    /// Writes in order, tells `done` of each assignment, and stops at the first failure.
    pub fn send(&self, master: &mut dyn Master, mut done: impl FnMut(&str, Outcome)) -> Result<(), Box<Account>> {
        let several_units = self.writes.iter().any(|write| write.device.unit != self.writes[0].device.unit);
        let label = |write: &Write, step: Option<&Step>| {
            let unit = if several_units { format!("unit {} ", write.device.unit) } else { String::new() };
            unit + &step.map_or_else(|| abridged(&write.text), |step| step.table.describe(step.range))
        };
        let mut written = Vec::new();
        for (index, write) in self.writes.iter().enumerate() {
            let mut parts = Vec::new();
            for (position, step) in write.steps.iter().enumerate() {
                let sent = self.send_step(master, &write.device, step, |part| parts.push(label(write, Some(part))));
                if let Err(error) = sent {
                    let own_rest = write.steps[position + 1..].iter().map(|step| label(write, Some(step)));
                    let later = self.writes[index + 1..].iter().map(|later| label(later, None));
                    let failed = label(write, (write.steps.len() > 1).then_some(step));
                    written.append(&mut parts);
                    return Err(Box::new(Account {
                        error,
                        failed,
                        written,
                        not_sent: own_rest.chain(later).collect(),
                    }));
                }
            }
            let outcome = match () {
                _ if parts.is_empty() => Outcome::Unchanged,
                _ if self.options.no_reply || master.bus().with(write.device).is_broadcast() => Outcome::Sent,
                _ if self.options.verify => Outcome::Verified,
                _ => Outcome::Written,
            };
            done(&label(write, None), outcome);
            written.extend((!parts.is_empty()).then(|| label(write, None)));
        }
        Ok(())
    }

    /// Tells `written` of each part of the step that went out. A step is verified before the next is begun,
    /// since a later one may change the same register on purpose.
    fn send_step(
        &self,
        master: &mut dyn Master,
        device: &DeviceSettings,
        step: &Step,
        mut written: impl FnMut(&Step),
    ) -> Result<(), WriteError> {
        let (options, unit) = (self.options, device.unit);
        let current = if step.needs_current() || options.if_changed { read(master, device, step)? } else { vec![0] };
        let parts = if options.if_changed { step.differences(&current) } else { vec![step.clone()] };
        for part in &parts {
            let request = part.request(current[0]);
            send_once(master, device, &request, options.no_reply).map_err(|error| WriteError::Request {
                unit,
                request,
                error,
            })?;
            written(part);
        }
        if options.verify && !parts.is_empty() {
            let found = read(master, device, step)?;
            if let Some(part) = step.differences(&found).into_iter().next() {
                let found = part.share_of(step, &found).iter().map(|word| word & part.mask).collect();
                return Err(WriteError::Differs {
                    unit,
                    table: part.table,
                    range: part.range,
                    written: part.words,
                    found,
                });
            }
        }
        Ok(())
    }
}

fn read(master: &mut dyn Master, device: &DeviceSettings, step: &Step) -> Result<Vec<u16>, WriteError> {
    let (unit, request) = (device.unit, step.read());
    let pdu = master.transact(device, &request).map_err(|error| WriteError::Request { unit, request, error })?;
    Ok(reply::values(step.table, step.range.count(), &pdu))
}

fn abridged(text: &str) -> String {
    const LONGEST: usize = 60;
    if text.len() <= LONGEST { text.into() } else { format!("{}...", &text[..text.floor_char_boundary(LONGEST)]) }
}

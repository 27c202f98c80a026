//! Whether each request gets one reply, and its own. A read can seem to work when that is not so.

use std::time::Duration;

use super::trial::halt_on;
use super::{Doctor, Finding};
use crate::acquire::Cost;
use crate::client::{Cause, Client, Evidence, Fault, Master};
use crate::commission::devices::Halt;
use crate::protocol::{AddressRange, Request};

/// How much slower than the first a second device on the same id may be, and still be heard.
const SECOND_REPLY_WAIT: Duration = Duration::from_millis(300);

impl Doctor<'_> {
    /// Reports it if the replies to the remedy's read are out of step, and says whether they are.
    pub(super) fn check_step(&mut self) -> Result<bool, Halt> {
        let plan =
            (self.case.select)(&self.remedy).map(|device| device.plan(Cost::of(&self.remedy.settings.bus, None)));
        let Some(read) = plan.iter().flatten().next() else { return Ok(false) };
        let other = Request::read(read.table.sibling(), AddressRange::single(read.range.first()));
        let unit = self.remedy.settings.device.unit;
        let mut client = self.client(&self.remedy);
        if self.is_answered_twice(&mut client, &read.request())? {
            self.note(Finding::Twins(unit));
        } else if self.is_behind(&mut client, &other)? {
            self.note(Finding::Behind(unit));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// It must happen twice, since one such frame may be left over from an earlier request.
    fn is_answered_twice(&self, client: &mut Client, read: &Request) -> Result<bool, Halt> {
        for _ in 0..2 {
            let before = client.stats().count(Fault::SecondReply);
            self.failure_of(client, read)?;
            client.listen_for(SECOND_REPLY_WAIT + client.stats().slowest / 4);
            if client.stats().count(Fault::SecondReply) == before {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Only a read of another function than the one before can show it. After a mismatch, the client probes further.
    fn is_behind(&self, client: &mut Client, other: &Request) -> Result<bool, Halt> {
        let mut failure = self.failure_of(client, other)?;
        if let Some(Cause::Corrupt { .. }) = failure {
            failure = self.failure_of(client, other)?;
        }
        Ok(failure == Some(Cause::OutOfStep(Evidence::OtherSize)))
    }

    fn failure_of(&self, client: &mut Client, request: &Request) -> Result<Option<Cause>, Halt> {
        let cause = client.transact(&self.exploring(&self.remedy), request).err().map(|error| error.cause);
        halt_on(cause.as_ref()).map(|()| cause)
    }
}

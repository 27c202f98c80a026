//! Short waits, for searching a device that ignores most requests.
//!
//! The ledger would follow each ignored request with probes, and in the end hold requests back. A
//! glance does without it, and so without its proof: where replies carry no transaction id, the next
//! reply may be a late one. Whoever wants to rely on it lets the line settle, and asks again.

use std::time::Duration;

use super::unanswered::Unanswered;
use super::{Cause, Client};
use crate::protocol::{Request, Unit};

impl Client {
    /// Sends a read once, waits no longer than `wait` for its reply to begin, and then expects none.
    pub fn glance(&mut self, unit: Unit, request: &Request, wait: Duration) -> Result<Vec<u8>, Cause> {
        self.unit(unit).unanswered = Unanswered::default();
        let usual = std::mem::replace(&mut self.channel.settings.timeout, wait);
        let reply = self.transact_retrying(unit, request, 0);
        self.channel.settings.timeout = usual;
        self.unit(unit).unanswered = Unanswered::default();
        reply.map_err(|error| error.cause)
    }

    /// Discards whatever comes within this time. A link that fails meanwhile is the next request's concern.
    pub fn let_settle(&mut self, time: Duration) {
        let _ = self.listen_until(self.now() + time);
    }
}

//! A link to simulated devices in this process, so that `demo` goes through the real framing and client.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::Bus;
use crate::link::{self, Link, LinkError};
use crate::protocol::Framing;
use crate::stop;

pub struct Local {
    bus: Arc<Mutex<Bus>>,
    framing: Framing,
    replies: Vec<u8>,
}

impl Local {
    pub fn new(bus: Arc<Mutex<Bus>>, framing: Framing) -> Self {
        Self { bus, framing, replies: Vec::new() }
    }
}

impl Link for Local {
    fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let exchanges = stop::lock(&self.bus).feed(self.framing, &mut bytes.to_vec(), true);
        let replies = exchanges.iter().filter_map(|(_, reply)| reply.as_ref());
        self.replies.extend(replies.flat_map(|reply| self.framing.encode(reply)));
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8], deadline: Instant) -> Result<usize, LinkError> {
        let count = self.replies.len().min(buffer.len());
        if count == 0 {
            std::thread::sleep(link::wait_until(deadline));
        }
        buffer[..count].copy_from_slice(self.replies.drain(..count).as_slice());
        Ok(count)
    }
}

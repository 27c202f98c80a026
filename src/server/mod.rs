//! The other end of a link: takes requests off it, and sends back what a handler answers. Nothing here knows
//! what a PDU means.

mod listener;
mod local;
mod requests;

pub use listener::{Listener, ListenerOptions};
pub use local::Local;

use crate::protocol::{Adu, Framing};

/// Whatever answers a server's requests. Each connection calls it from a thread of its own.
pub trait Handler: Send + Sync {
    /// The PDU of the reply, or `None` to stay silent.
    fn answer(&self, framing: Framing, request: &Adu) -> Option<Vec<u8>>;
}

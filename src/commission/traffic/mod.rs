//! Making sense of traffic that others made, from a live line or from a log. Nothing here sends.
//!
//! Bytes pass through the `splitter`, which finds frames; the `conversation`, which tells requests
//! from replies; and `pairing`, which says what each reply answers. They come out as events.

mod conversation;
mod event;
mod frame;
mod log_line;
mod monitor;
mod names;
mod pairing;
mod pcap;
mod splitter;
mod tally;
#[cfg(test)]
mod tests;
mod transcript;

pub use conversation::Rules;
pub use event::{Asked, Event, Message, Pairing, Role};
pub use frame::{Checksum, Frame, Origin};
pub use monitor::Monitor;
pub use names::{Named, Names};
pub use pcap::Pcap;
pub use tally::Tally;
pub use transcript::Transcript;

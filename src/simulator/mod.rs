//! Simulated devices, and the listeners through which they are reached. Nothing here knows the client.

mod bus;
mod demo;
mod device;
mod diagnostics;
mod listener;
mod local;
mod memory;
#[cfg(test)]
mod tests;

pub use bus::Bus;
pub use demo::demo_map;
pub use listener::{Listener, ListenerOptions};
pub use local::Local;

//! Simulated devices that answer PDUs. Nothing here knows a link or the client.

mod demo;
mod device;
mod diagnostics;
mod memory;
#[cfg(test)]
mod tests;
mod units;

pub use demo::demo_map;
pub use units::Simulator;

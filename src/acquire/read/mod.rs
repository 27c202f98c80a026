//! Reading a device's points, once or again and again.
//!
//! `plan` turns the points into reads, with `cover` finding the cheapest. A `reader` makes them, and learns the
//! device's `restrictions` from its refusals. A `poller` runs the readers of one bus on a `schedule`.

mod cover;
mod plan;
mod poller;
mod reader;
mod restrictions;
mod schedule;
#[cfg(test)]
mod tests;

pub use cover::Cost;
pub use poller::{PollEvent, PollOptions, Poller};
pub use reader::Reader;

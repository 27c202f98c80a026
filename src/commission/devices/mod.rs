//! Looking for a device that does not answer yet: the strategies behind `scan` and `doctor`.
//!
//! From the bottom up: a `target` opens the one target under any `mode`; a `tester` asks units and keeps
//! account of what it hears; a `sweep` sent many quickly, with a `second_look` after a collision and an
//! `confirm` for each that answers; a `plan` orders the sweeps by likelihood, and `search` runs them.
//! `scan` and `doctor` are built on those, and `listen` for another master first.

mod collisions;
mod confirm;
pub mod doctor;
mod listen;
mod mode;
mod mode_search;
mod plan;
pub mod scan;
mod sweep;
mod target;
#[cfg(test)]
mod tests;
mod unit_tester;

pub use confirm::{Found, Trouble};
pub use listen::Traffic;
pub use mode::{Mode, SerialChoices};
pub use target::{Halt, SearchTarget, Stage};

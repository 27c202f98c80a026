//! Looking for a device that does not answer yet: the strategies behind `scan` and `doctor`.
//!
//! From the bottom up: a `site` opens the one target under any `mode`; a `caller` asks units and keeps
//! account of what it hears; a `sweep` calls many quickly, with a `second_look` after a collision and an
//! `interview` for each that answers; a `plan` orders the sweeps by likelihood, and `hunt` runs them.
//! `scan` and `doctor` are built on those, and `listen` for another master first.

mod caller;
pub mod doctor;
mod hunt;
mod interview;
mod listen;
mod mode;
mod plan;
pub mod scan;
mod second_look;
mod site;
mod sweep;
#[cfg(test)]
mod tests;

pub use interview::{Found, Trouble};
pub use listen::Traffic;
pub use mode::{Mode, SerialChoices};
pub use site::{Halt, Site, Stage};

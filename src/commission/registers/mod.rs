//! Looking into one unit: which addresses it has, where a value lies, and whether a map fits it.
//!
//! An `address_tester` finds out whether some addresses can be read. `passes` says which are worth trying, and `growth`
//! widens a read that worked into a `block`; the `explorer` runs all three, and also seeks `wide_values`. For a unit
//! that refuses some reads of addresses that it has, `layout` knows the reads that work in its blocks, and `enclosure`
//! finds one without exploring.
//! `matching`, `readings` and `audit` interpret the words, and `plausibility` tells them which values look real.

mod address_tester;
mod audit;
mod block;
mod enclosure;
mod explorer;
mod growth;
mod layout;
mod matching;
mod passes;
mod plausibility;
mod readings;
#[cfg(test)]
mod tests;
mod wide_values;

pub use address_tester::{AddressTester, Halt};
pub use audit::{Audit, Cure, Misfit, Move, Problem, audit};
pub use block::Block;
pub use enclosure::{Patience, enclose, padding};
pub use explorer::{Event, Explorer};
pub use matching::{Match, Shown, ambiguous_pair, matches};
pub use readings::{Window, readings};

//! Looking into one unit: which addresses it has, where a value lies, and whether a map fits it.
//!
//! `tester` asks whether some addresses can be read, `passes` says which are worth asking for, and
//! `growth` widens a hit into a `block`; `explorer` leads them.
//! `matching`, `readings` and `audit` make sense of the
//! words, with `plausibility` as their common judge.

mod address_tester;
mod audit;
mod block;
mod explorer;
mod growth;
mod matching;
mod passes;
mod plausibility;
mod readings;
#[cfg(test)]
mod tests;

pub use address_tester::{AddressTester, Halt};
pub use audit::{Audit, Cure, Misfit, Move, Problem, audit};
pub use block::{Block, Span};
pub use explorer::{Event, Explorer};
pub use matching::{Match, Shown, matches, twins};
pub use readings::{likeliest, readings, window};

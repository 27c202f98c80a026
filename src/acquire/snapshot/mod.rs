//! Snapshots: points with the words that they held. They are compared by those words, never by their
//! values, so that a NaN equals itself and no scale hides a change.

mod compare;
mod restoration;
mod state;
#[cfg(test)]
mod tests;

pub use compare::{Change, compare};
pub use restoration::Restoration;
pub use state::{State, read_state, stored_points};

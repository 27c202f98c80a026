//! The strategies behind the commissioning commands. They send reads at most, and print nothing.

pub mod search;
pub mod snapshot;
pub mod survey;
pub mod traffic;

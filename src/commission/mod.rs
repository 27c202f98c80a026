//! The strategies behind the commissioning commands. They send reads at most, and print nothing.

pub mod devices;
pub mod registers;
pub mod traffic;

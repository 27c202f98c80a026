//! What several commands have in common.

pub mod connect;
mod connection;
mod exit;
pub mod explain;
pub mod exploration;
mod question;
mod report;
pub mod search;
pub mod setup;
pub mod snapshot;
pub mod snapshot_file;
mod tally;
pub mod writing;

pub use connection::Connection;
pub use exit::{Exit, Failed, conclude};
pub use question::{ask, can_ask};
pub use report::{Report, printer};
pub use tally::Tally;

//! Points to requests and replies to records, in both directions; and when to poll. Nothing here prints.

mod assign;
pub mod identity;
mod jobs;
mod plan;
mod poller;
mod reader;
mod record;
mod restrictions;
mod schedule;
pub mod snapshot;
#[cfg(test)]
mod tests;
mod writer;

pub use assign::{Assignment, Step, WriteOptions};
pub use jobs::{Job, Limits, MaxGap, Selection};
pub use plan::Cost;
pub use poller::Poller;
pub use reader::Reader;
pub use record::{Failure, FailureKind, Reading, Record};
pub use schedule::Schedule;
pub use writer::{Outcome, WriteError, Writer};

//! The command line in two stages: what was typed (`args`, `options`), then what it means.

pub mod args;
mod assignments;
mod connection;
pub mod help;
mod options;
pub mod parse;
mod points;
pub mod search_args;
pub mod snapshot_args;
pub mod survey_args;
mod target;
#[cfg(test)]
mod tests;
mod tips;
pub mod traffic_args;

pub use assignments::TypedAssignment;
pub use connection::Connection;
pub use options::{FormatArgs, LinkArgs, MapArgs, MapFormat, MapFormatArgs, ReportArgs, ValueArgs, WithMap};
pub use points::Catalogue;
pub use target::Target;
pub use tips::parse_or_exit;

/// Something on the command line cannot be used. Nothing has been written to a device.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

impl Usage {
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// Names the word that was typed, then the cause.
    pub fn about(word: &str, cause: impl std::fmt::Display) -> Self {
        Self(format!("{word}: {cause}"))
    }
}

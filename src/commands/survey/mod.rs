//! The commands that look into a device. They send reads only.

mod check;
mod discover;
mod exploration;
mod find;
mod inspect;

use anyhow::Result;
pub use check::run as check_map;

use super::Exit;
use crate::cli::survey_args::SurveyCommand;
use crate::point::{Kind, Point};

pub fn run(command: &SurveyCommand) -> Result<Exit> {
    match command {
        SurveyCommand::Discover(args) => discover::run(args),
        SurveyCommand::Find(args) => find::run(args),
        SurveyCommand::Inspect(args) => inspect::run(args),
    }
}

/// The point as `read` takes it, with its type even where that is the default.
fn spelt_out(point: &Point) -> String {
    let (spec, place) = (point.spec(), point.place());
    if point.kind == Kind::U16 { spec.replacen(&place, &format!("{place}:{}", point.kind), 1) } else { spec }
}

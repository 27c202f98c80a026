use anyhow::Result;

use super::Exit;
use crate::cli::survey_args::*;

pub fn run(command: &SurveyCommand) -> Result<Exit> {
    match *command {}
}

pub fn check_map(_: &MapCheck) -> Result<Exit> {
    todo!()
}

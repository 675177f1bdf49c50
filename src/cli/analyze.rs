//! `autoc analyze`.

use super::Exit;
use crate::report::{Error, Result};

/// Show properties, FIRST and FOLLOW sets, LL(1) conflicts and an ambiguous word
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args) -> Result<Exit> {
    Err(Error::new("this command is not built yet"))
}

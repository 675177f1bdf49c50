//! `autoc fmt`.

use super::Exit;
use crate::report::{Error, Result};

/// Format .auto files, keeping their comments
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args) -> Result<Exit> {
    Err(Error::new("this command is not built yet"))
}

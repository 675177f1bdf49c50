//! `autoc serve`.

use super::Exit;
use crate::report::{Error, Result};

/// Open the playground in a browser
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args) -> Result<Exit> {
    Err(Error::new("this command is not built yet"))
}

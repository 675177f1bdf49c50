//! The commands that try words: `run`, `test`, `words` and `equiv`, and `--verify`.

use super::Exit;
use super::shared::Shared;
use crate::manager::Stage;
use crate::report::{Error, Result};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Say whether words are accepted
    Run,
}

pub(super) fn run(_: &Command) -> Result<Exit> {
    Err(Error::new("this command is not built yet"))
}

/// The hook that `--verify` runs after each pass.
pub(super) fn verify(_: &Shared, _: &Stage<'_>) -> Result<()> {
    Err(Error::new("--verify is not built yet"))
}

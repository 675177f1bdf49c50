//! `autoc FILE`: read, run passes, print.

use super::shared::Shared;
use super::{Exit, files, terminal};
use crate::formats::{self, Emit};
use crate::report::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to read, in any format; `-` or none for standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(Args { file, shared }: &Args) -> Result<Exit> {
    let document = shared.load(file.as_deref())?;
    match shared.emit().unwrap_or(Emit::Auto) {
        // Printing `.auto` cannot fail half way, so it need not be held in memory first.
        Emit::Auto => files::write_all(shared.output.as_deref(), &document)?,
        emit => {
            let written = formats::write(&document, emit, &shared.budget())?;
            terminal::report(&written.notes);
            files::write_all(shared.output.as_deref(), &written.text)?;
        }
    }
    Ok(Exit::Yes)
}

//! `autoc FILE`: read, run passes, print.

use super::shared::Shared;
use super::{Exit, files, terminal};
use crate::draw::PipelinePage;
use crate::formats::{self, Emit};
use crate::report::Result;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to read, in any format; `-` or none for standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(Args { file, shared }: &Args) -> Result<Exit> {
    if shared.emit() == Some(Emit::Html) && !shared.passes.is_empty() {
        files::write_all(shared.output.as_deref(), pipeline_page(file.as_deref(), shared)?)?;
        return Ok(Exit::Yes);
    }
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

fn pipeline_page(file: Option<&Path>, shared: &Shared) -> Result<String> {
    let mut document = shared.read(file, shared.item.as_deref())?;
    let mut page = PipelinePage::new(&document, &shared.passes.join(","), &shared.limits())?;
    shared.run_passes(&mut document, Some(&mut |stage| page.add(&stage)))?;
    page.finish(&document)
}

//! `autoc lsp`.

use super::exit::Exit;
use super::files::Disk;
use super::limits::LimitArgs;
use super::shared;
use super::terminal::Terminal;
use crate::{Error, Result, Session, lsp};
use std::path::PathBuf;

/// Serve an editor, as a language server on standard input and output
#[derive(clap::Args)]
#[command(
    after_help = "The editor starts this command. In Helix:\n  [language-server.autoc]\n  command = \"autoc\"\n  args = [\"lsp\"]"
)]
// Someone is waiting at the editor, which must hold whatever a pass makes.
#[command(mut_arg("timeout", |arg| arg.default_value("5").help("Most time for a pass, or for each part of a check")))]
#[command(mut_arg("max_rules", |arg| arg.default_value("200000")))]
#[command(mut_arg("max_symbols", |arg| arg.default_value("2000000")))]
#[command(mut_arg("max_memory", |arg| arg.default_value("256")))]
#[command(mut_arg("max_file_size", |arg| arg.default_value("16")))]
pub(super) struct Args {
    /// Offer this file's passes and pipelines too
    #[arg(long, value_name = "FILE")]
    load: Vec<PathBuf>,
    /// Some editors give this to every server
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitArgs,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let session = Session::new(args.limits.limits());
    let session = shared::with_loaded(session, &args.load, &mut Terminal::default())?;
    match lsp::serve(session, Disk) {
        Ok(true) => Ok(Exit::Yes),
        // The protocol asks for this status where `shutdown` has not come.
        Ok(false) => Ok(Exit::No),
        Err(error) => Err(Error::new(format!("cannot serve the editor: {error}"))),
    }
}

//! The commands that try words: `run`, `test`, `words` and `equiv`, and `--verify`.

mod equiv;
mod run;
mod stream;
mod test;
mod words;

use super::shared::Shared;
use super::{Exit, terminal};
use crate::compare;
use crate::context::Effect;
use crate::document::Document;
use crate::ir::Item;
use crate::lower::lint;
use crate::manager::Stage;
use crate::report::{Diagnostic, Result};
use crate::run::words::with_alphabet;
use std::path::Path;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Run(run::Args),
    Test(test::Args),
    Words(words::Args),
    Equiv(equiv::Args),
}

pub(super) fn run(command: &Command) -> Result<Exit> {
    match command {
        Command::Run(args) => run::run(args),
        Command::Test(args) => test::run(args),
        Command::Words(args) => words::run(args),
        Command::Equiv(args) => equiv::run(args),
    }
}

/// Gives `--alphabet` to each Turing machine, before any pass sees it.
fn set_alphabet(shared: &Shared, items: &mut [Item]) -> Result<()> {
    let Some(alphabet) = &shared.alphabet else { return Ok(()) };
    let mut is_used = false;
    for item in items {
        if let Some(changed) = with_alphabet(item, alphabet, &shared.budget())? {
            (*item, is_used) = (changed, true);
        }
    }
    if !is_used {
        terminal::report([&Diagnostic::warning("--alphabet is only for Turing machines, and has no effect here")]);
    }
    Ok(())
}

/// Reads a file, up to where `--passes` are due.
fn read(shared: &Shared, path: Option<&Path>) -> Result<Document> {
    let mut document = shared.read(path, shared.item.as_deref())?;
    terminal::report(&lint::empty_languages(&document));
    set_alphabet(shared, &mut document.items)?;
    Ok(document)
}

fn load(shared: &Shared, path: Option<&Path>) -> Result<Document> {
    let mut document = read(shared, path)?;
    shared.run_passes(&mut document, None)?;
    Ok(document)
}

/// The hook that `--verify` runs after each pass.
pub(super) fn verify(shared: &Shared, stage: &Stage<'_>) -> Result<()> {
    if stage.effect == Effect::ChangesLanguage {
        let message = format!("`{}` says that it changes the language, so it is not verified", stage.label);
        terminal::report([&Diagnostic::note(message)]);
    } else if !std::ptr::eq(stage.before, stage.after) {
        let budget = shared.budget();
        let before = shared.alphabet.as_ref().map(|alphabet| with_alphabet(stage.before, alphabet, &budget));
        let before = before.transpose()?.flatten();
        let items = [before.as_ref().unwrap_or(stage.before), stage.after];
        let may_drop_empty = stage.effect == Effect::DropsEmptyWord;
        terminal::report(&compare::verify(&stage.label, items, may_drop_empty, shared.verify.flatten(), &budget)?);
    }
    Ok(())
}

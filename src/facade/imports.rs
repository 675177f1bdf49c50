//! `use "file.auto"`: puts that file's passes in the place of the line, so that what is printed stands alone.

use super::Session;
use crate::diagnostics::{Diagnostic, Result};
use crate::document::{Definition, Document, Role};
use crate::formats::{self, Files, ReadOptions};
use crate::limits::Budget;
use rustc_hash::FxHashSet;

impl Session {
    /// Without [`Files`] the lines stay, and are a fault once passes are gathered.
    pub(super) fn bring_in_files(&self, document: &mut Document) -> Result<()> {
        let is_import = |definition: &Definition| matches!(definition.role, Role::Import(_));
        let Some(files) = self
            .files
            .as_deref()
            .filter(|_| document.definitions.iter().any(is_import))
        else {
            return Ok(());
        };
        let budget = self.budget();
        let mut names = FxHashSet::from_iter([document.name().to_owned()]);
        let mut texts: FxHashSet<String> = document
            .definitions
            .iter()
            .map(|it| it.text().to_owned())
            .collect();
        let mut waiting = std::mem::take(&mut document.definitions);
        waiting.reverse();
        while let Some(definition) = waiting.pop() {
            let Role::Import(path) = &definition.role else {
                document.definitions.push(definition);
                continue;
            };
            let Some(other) = read_once(files, path, &definition, &mut names, &budget)? else {
                continue;
            };
            let is_wanted = |definition: &Definition| match definition.role {
                Role::Named => texts.insert(definition.text().to_owned()),
                Role::Import(_) => true,
                Role::Test(..) => false,
            };
            waiting.extend(other.definitions.into_iter().rev().filter(is_wanted));
            document.set_aside.extend(other.items);
            document.warnings.extend(other.warnings);
        }
        Ok(())
    }
}

/// Gives nothing for a file that is among `names` already.
fn read_once(
    files: &dyn Files,
    path: &str,
    line: &Definition,
    names: &mut FxHashSet<String>,
    budget: &Budget,
) -> Result<Option<Document>> {
    let placed = |fault: Diagnostic| fault.at(line.span, "named here").within(&line.source);
    if !path.ends_with(".auto") {
        let fault = Diagnostic::error("`use` takes a file that ends in .auto");
        return Err(placed(fault.help("convert it first: `autoc FILE -o NAME.auto`")).into());
    }
    budget.check_clock()?;
    let found = files.read(path, line.source.name(), budget.limits());
    let (name, bytes) = found.map_err(|error| error.map(placed))?;
    if !names.insert(name.clone()) {
        return Ok(None);
    }
    formats::read(&name, bytes, &ReadOptions::default(), budget).map(Some)
}

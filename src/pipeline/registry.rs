//! The passes, pipelines, shared facts and items that can be named.

use super::entry::{Entry, Standard};
use super::pass::Pass;
use crate::analysis::Property;
use crate::diagnostics::{Diagnostic, Error, Result, closest};
use crate::ir::SharedItem;
use crate::syntax::spell;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// The standard passes and your own. Start from [`Registry::standard`].
///
/// Passes that take different kinds may share a name. One of yours may take a standard name. Standard passes and `requires` keep to the standard ones.
#[derive(Debug)]
pub struct Registry {
    pub(super) standard: &'static [Standard],
    /// The user's entries, and the numbers of those that have each name.
    pub(super) entries: Vec<Entry>,
    pub(super) own: FxHashMap<String, Vec<usize>>,
    /// The items of the loaded files, which an option may name.
    pub(crate) items: Vec<SharedItem>,
}

impl Registry {
    pub(crate) fn new(standard: &'static [Standard]) -> Self {
        Registry {
            standard,
            entries: Vec::new(),
            own: FxHashMap::default(),
            items: Vec::new(),
        }
    }

    /// Registers a pass written in Rust.
    ///
    /// # Errors
    /// If its name cannot stand in a pipeline, or you have registered that name for that kind already.
    pub fn add(&mut self, pass: Pass) -> Result<()> {
        let entry = Entry::Pass(pass);
        if !spell::is_label(entry.name()) || !self.has_room_for(&entry) {
            return Err(Error::new(format!(
                "`{}` is in use, or is not names joined by hyphens",
                entry.name()
            )));
        }
        self.insert(entry);
        Ok(())
    }

    pub(crate) fn is_standard(&self, name: &str) -> bool {
        !self.own.contains_key(name)
    }

    pub(super) fn has_room_for(&self, entry: &Entry) -> bool {
        let namesakes = self.find_own(entry.name());
        namesakes.iter().all(|other| other.complements(entry))
    }

    pub(super) fn insert(&mut self, entry: Entry) {
        let numbers = self.own.entry(entry.name().to_owned()).or_default();
        numbers.push(self.entries.len());
        self.entries.push(entry);
    }

    pub(super) fn find_own(&self, name: &str) -> Vec<&Entry> {
        let numbers = self.own.get(name).into_iter().flatten();
        numbers.map(|&number| &self.entries[number]).collect()
    }

    pub(super) fn find_standard(&self, name: &str) -> Vec<&'static Entry> {
        Standard::find(self.standard, name)
    }

    /// What `name` stands for: nothing, one entry, or several passes.
    pub(super) fn find(&self, name: &str) -> Vec<&Entry> {
        if self.own.contains_key(name) {
            self.find_own(name)
        } else {
            self.find_standard(name)
        }
    }

    pub(super) fn unknown(&self, name: &str) -> Diagnostic {
        let fault = Diagnostic::error(format!("there is no pass or pipeline called `{name}`"));
        let fault = match (Property::named(name), self.find(name).first()) {
            (_, Some(Entry::Facts(_))) => {
                let mend = "`autoc analyze FILE` shows the FIRST and FOLLOW sets";
                let shown = matches!(name, "first" | "follow").then_some(mend);
                let fault = shown.into_iter().fold(fault, Diagnostic::help);
                fault.help(format!("those are facts, for a pass to `use {name}`"))
            }
            (Some(property), _) => {
                let pass = property.established_by();
                fault.help(format!(
                    "that is a property; did you mean `{pass}`, which establishes it?"
                ))
            }
            (None, _) => {
                let misspelt = || closest(name, self.entries().map(Entry::name));
                let meant = self.described_by(name).or_else(misspelt);
                meant
                    .into_iter()
                    .fold(fault, |fault, meant| fault.meaning(name, meant))
            }
        };
        fault.help("`autoc passes` lists them, and --load FILE adds your own")
    }

    /// The pass whose name and summary have most of the words of `name`.
    fn described_by(&self, name: &str) -> Option<&str> {
        const IDLE: [&str; 8] = [
            "remove",
            "eliminate",
            "convert",
            "make",
            "the",
            "rule",
            "rules",
            "productions",
        ];
        let words = |text: &str| {
            let words = text
                .split(|c: char| !c.is_alphanumeric())
                .map(str::to_lowercase);
            Vec::from_iter(words.filter(|word| word.len() > 2 && !IDLE.contains(&word.as_str())))
        };
        let wanted = words(name.split(':').next().unwrap_or(name));
        let hits = |text: &str| {
            let own = words(text);
            wanted.iter().filter(|word| own.contains(word)).count()
        };
        let passes = self.entries().filter(|entry| entry.as_facts().is_none());
        let scored = passes.map(|entry| {
            let all = hits(&format!("{} {}", entry.name(), entry.summary()));
            (
                (all, hits(entry.name()), Reverse(entry.name().len())),
                entry.name(),
            )
        });
        let ((all, ..), best) = scored.max()?;
        (2 * all > wanted.len()).then_some(best)
    }

    pub(super) fn standard_pass(&self, name: &str) -> Result<&Pass> {
        match self.find_standard(name)[..] {
            [Entry::Pass(pass)] => Ok(pass),
            _ => Err(self.unknown(name).into()),
        }
    }

    pub(crate) fn get(&self, name: &str) -> Result<Vec<&Entry>> {
        let found = Some(self.find(name)).filter(|found| !found.is_empty());
        found.ok_or_else(|| self.unknown(name).into())
    }

    /// Everything that has a name, the standard entries first.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        let standard = self.standard.iter().map(|standard| &*standard.entry);
        standard
            .filter(|entry| !self.own.contains_key(entry.name()))
            .chain(&self.entries)
    }
}

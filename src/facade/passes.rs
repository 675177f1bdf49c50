//! The passes that can be named: gathering them, listing them and describing one.

use super::observer::tell;
use super::{Observer, Session};
use crate::context::Effect;
use crate::diagnostics::{Diagnostic, Result, listed, table};
use crate::document::Document;
use crate::ir::Kind;
use crate::pipeline::{Entry, Pass, Registry};
use crate::syntax::spell;
use rustc_hash::FxHashSet;
use std::fmt::{self, Write};

/// The passes and pipelines that are at hand, checked and ready to run. `Display` lists them.
#[derive(Debug)]
pub struct Passes {
    pub(super) session: Session,
    pub(super) registry: Registry,
}

/// A pass or a pipeline, in brief.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PassInfo {
    /// What a pipeline calls it.
    pub name: String,
    /// The first paragraph of its docs, on one line.
    pub summary: String,
    /// The kind of item that it takes, unless it is a pipeline.
    pub takes: Option<Kind>,
}

impl Session {
    /// Gathers the standard passes, those that were [loaded](Session::load), and those of `document`.
    ///
    /// ```
    /// let passes = autoc::Session::default().passes(None, &mut ())?;
    /// assert!(passes.list().iter().any(|pass| pass.name == "cnf"));
    /// assert!(passes.describe("cnf")?.starts_with("cnf: grammar"));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If one of them is faulty.
    pub fn passes(
        &self,
        document: Option<&Document>,
        observer: &mut dyn Observer,
    ) -> Result<Passes> {
        let own = document.iter().flat_map(|document| &document.definitions);
        let definitions: Vec<_> = self.loaded.iter().chain(own).collect();
        let mut registry = Registry::standard();
        tell(observer, self.work(|_| registry.load_all(&definitions))?);
        registry.items.clone_from(&self.operands);
        Ok(Passes {
            session: self.clone(),
            registry,
        })
    }
}

impl Passes {
    /// Adds a pass written in Rust, as [`Registry::add`] does.
    pub fn add(&mut self, pass: Pass) -> Result<()> {
        self.registry.add(pass)
    }

    /// Everything that a pipeline can name, the standard ones first. A name is there once for each kind that it takes.
    pub fn list(&self) -> Vec<PassInfo> {
        let info = |entry: &Entry| {
            let takes = match entry {
                Entry::Pass(pass) => Some(pass.signature.takes.kind()),
                Entry::Pipeline(_) => None,
                Entry::Facts(_) => return None,
            };
            Some(PassInfo {
                name: entry.name().to_owned(),
                summary: entry.summary(),
                takes,
            })
        };
        let mut seen = FxHashSet::default();
        let all = self.registry.entries().filter_map(info);
        all.filter(|info| seen.insert((info.name.clone(), info.takes)))
            .collect()
    }

    /// The docs, promises, options and source of the pipeline, or of each pass, called `name`. A standard one begins
    /// with a worked example.
    pub fn describe(&self, name: &str) -> Result<String> {
        let each = self.registry.get(name)?.into_iter();
        let each = each.map(|entry| Ok(described(entry, &self.example(entry)?)));
        Ok(each.collect::<Result<Vec<_>>>()?.join("\n"))
    }
}

impl fmt::Display for Passes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |entry: &Entry| [entry.name().into(), kinds(entry), entry.summary()];
        let rows: Vec<_> = self.registry.entries().map(row).collect();
        f.write_str(&table(&rows, 3))
    }
}

fn kinds(entry: &Entry) -> String {
    match entry {
        Entry::Pipeline(_) => "pipeline".into(),
        Entry::Facts(_) => "facts".into(),
        Entry::Pass(Pass { signature, .. }) if signature.takes == signature.gives => {
            signature.takes.name().into()
        }
        Entry::Pass(Pass { signature, .. }) => {
            format!("{} -> {}", signature.takes.name(), signature.gives.name())
        }
    }
}

fn described(entry: &Entry, example: &str) -> String {
    let mut text = format!("{}: {}\n{example}", entry.name(), kinds(entry));
    if !entry.doc().is_empty() {
        let _ = writeln!(text, "\n{}", entry.doc().trim_end());
    }
    if let Entry::Pass(Pass { signature, .. }) = entry {
        let mut contract = String::new();
        for (word, properties) in [
            ("Requires", &signature.requires),
            ("Ensures", &signature.ensures),
        ] {
            if !properties.is_empty() {
                let _ = writeln!(
                    contract,
                    "{word} {}.",
                    listed(properties.iter().map(|property| property.name()))
                );
            }
        }
        contract.push_str(match signature.effect {
            Effect::KeepsLanguage => "",
            Effect::DropsEmptyWord => "Drops the empty word.\n",
            Effect::ChangesLanguage => "Changes the language.\n",
        });
        for option in &signature.options {
            let _ = writeln!(
                contract,
                "Option {}={}: {}.",
                option.name,
                option.default,
                option.values()
            );
            option
                .doc
                .lines()
                .for_each(|line| _ = writeln!(contract, "  {line}"));
        }
        if !contract.is_empty() {
            let _ = write!(text, "\n{contract}");
        }
    }
    // The docs stand above already.
    let source = entry
        .source()
        .lines()
        .skip_while(|line| line.trim_start().starts_with("///"));
    text.push_str("\nSource:\n");
    source.for_each(|line| _ = writeln!(text, "{}", format!("  {line}").trim_end()));
    text
}

/// A commented pass to start from, with a grammar to run it on.
///
/// # Errors
/// If `name` cannot name a pass.
pub fn starter_pass(name: &str) -> Result<String> {
    if !spell::is_label(name) {
        return Err(Diagnostic::error(format!("`{name}` cannot name a pass"))
            .help("use letters, digits and `_`, with hyphens between words: `drop-loops`")
            .into());
    }
    Ok(include_str!("starter.auto").replace("my-pass", name))
}

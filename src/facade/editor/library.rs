//! The passes and facts that a text can name: its own, those of the files that it uses or that were loaded, and the
//! standard ones.

use super::Buffer;
use super::index::{Class, Name, NameId, Region, Scope, Summary};
use crate::diagnostics::Source;
use crate::facade::Session;
use crate::pipeline::{Entry, Registry};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// The standard shared facts, as texts, since only their syntax tells which facts they define.
static STANDARD_FACTS: LazyLock<Vec<Buffer>> = LazyLock::new(|| {
    let registry = Registry::standard();
    let facts = registry
        .entries()
        .filter(|it| matches!(it, Entry::Facts(_)));
    facts
        .map(|it| Buffer::new("standard.auto", it.source()))
        .collect()
});

pub(super) struct Library {
    /// The text itself comes first.
    files: Vec<Buffer>,
}

impl Library {
    /// A file that cannot be read is left out: the text's problems tell of it.
    pub(super) fn of(buffer: &Buffer, session: &Session) -> Self {
        let mut files = vec![buffer.clone()];
        let mut names = FxHashSet::from_iter([buffer.name().to_owned()]);
        let mut next = 0;
        while let Some(file) = files.get(next).cloned() {
            let imports = file.index().imports.iter();
            let used = imports.filter_map(|path| file.used_file(session, &path.text));
            files.extend(used.filter(|it| names.insert(it.name().to_owned())));
            next += 1;
        }
        let loaded = session.loaded.iter().map(|definition| &definition.source);
        let loaded = loaded.filter(|source| names.insert(source.name().to_owned()));
        files.extend(loaded.map(Source::clone).map(Buffer::of));
        Library { files }
    }

    /// Every pass, pipeline and `facts` item. One of the user's hides the standard ones of its name.
    pub(super) fn summaries(&self) -> Vec<&Summary> {
        let mut all: Vec<_> = self
            .files
            .iter()
            .flat_map(|it| &it.index().summaries)
            .collect();
        let own: FxHashSet<&str> = all.iter().map(|it| it.name.as_str()).collect();
        all.extend(
            Summary::standard()
                .iter()
                .filter(|it| !own.contains(&*it.name)),
        );
        all
    }

    pub(super) fn named(&self, name: &str) -> Vec<&Summary> {
        let mut all = self.summaries();
        all.retain(|summary| summary.name == name);
        all
    }

    /// The file that defines a name of the file's scope, and what it is there.
    pub(super) fn find(&self, class: Class, text: &str) -> Option<(&Buffer, NameId)> {
        self.files.iter().chain(&*STANDARD_FACTS).find_map(|file| {
            let name = file.index().find(class, Scope::File, text)?;
            file.index().definition(name).map(|_| (file, name))
        })
    }

    /// The facts that the pass at `region` gets with `use`.
    pub(super) fn used_facts(&self, region: &Region) -> Vec<(&Buffer, NameId)> {
        let mut facts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![(&self.files[0], region.span)];
        while let Some((user, span)) = waiting.pop() {
            let index = user.index();
            let names = index.mentions_in(span).iter().map(|it| index.name(it.name));
            for used in names.filter(|it| it.class == Class::Facts && seen.insert(&it.text)) {
                let Some((file, name)) = self.find(Class::Facts, &used.text) else {
                    continue;
                };
                let Some(definition) = file.index().definition(name) else {
                    continue;
                };
                let defined = file.index().definitions_in(definition.extent);
                let defined = defined.filter(|it| file.index().name(it.0).class == Class::Fact);
                facts.extend(defined.map(|(fact, _)| (file, fact)));
                waiting.push((file, definition.extent));
            }
        }
        facts
    }

    /// Where the name that stands at `at` is defined, which may be in the text of standard facts.
    pub(super) fn resolve(&self, name: NameId, at: usize) -> Option<(&Buffer, NameId)> {
        let index = self.files[0].index();
        if index.definition(name).is_some() {
            return Some((&self.files[0], name));
        }
        let Name { class, scope, text } = index.name(name);
        match (class, *scope) {
            (Class::Item | Class::Pass | Class::Facts, _) => self.find(*class, text),
            (Class::Option, Scope::Of(pass)) => {
                let (file, pass) = self.find(Class::Pass, &index.name(pass).text)?;
                let option = file.index().find(Class::Option, Scope::Of(pass), text)?;
                file.index().definition(option).map(|_| (file, option))
            }
            (Class::Fact, _) => {
                let mut facts = self.used_facts(index.region_at(at)?).into_iter();
                facts.find(|(file, fact)| file.index().name(*fact).text == *text)
            }
            _ => None,
        }
    }

    /// Whether `file` is one of the user's.
    pub(super) fn has(&self, file: &Buffer) -> bool {
        self.files.iter().any(|it| it.source.is(&file.source))
    }
}

impl Buffer {
    /// The file that `use "path"` means in this one.
    pub(super) fn used_file(&self, session: &Session, path: &str) -> Option<Buffer> {
        let files = session.files.as_ref().filter(|_| path.ends_with(".auto"))?;
        let (name, bytes) = files.read(path, self.name(), session.limits()).ok()?;
        Some(Buffer::new(&name, &String::from_utf8_lossy(&bytes)))
    }
}

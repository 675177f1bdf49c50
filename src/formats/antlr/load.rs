//! Joins a file with those that it imports, and a parser with its lexer.

use super::file::{File, Kind, Omission, Rule, Word};
use super::omissions::Omissions;
use super::parse::parse;
use crate::diagnostics::{Diagnostic, Result, Source, shortened};
use crate::formats::Imports;
use crate::formats::extended::Draft;
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Loader<'a> {
    pub(super) imports: &'a Imports,
    pub(super) budget: &'a Budget,
    pub(super) draft: &'a mut Draft,
    pub(super) omissions: Omissions,
}

impl Loader<'_> {
    /// The grammar in `source`, followed by each imported rule that it does not override. The search is depth
    /// first, the first definition wins, and a grammar that was met before is passed over.
    pub(super) fn load(&mut self, source: &Source) -> Result<File> {
        let mut root = self.file(source)?;
        let mut met = FxHashSet::from_iter([root.name.text.clone()]);
        let mut defined = FxHashSet::from_iter(root.rules.iter().map(|it| it.name.text.clone()));
        let imports = |file: &File, depth: usize| {
            let names = file.imports.iter().rev().cloned();
            Vec::from_iter(names.map(|name| (name, file.source.clone(), depth)))
        };
        self.omissions.add(source, &root.omissions);
        let mut pending = imports(&root, 1);
        while let Some((name, from, depth)) = pending.pop() {
            if !met.insert(name.text.clone()) {
                continue;
            }
            let placed = |fault: Diagnostic| fault.at(name.span, "imported here").within(&from);
            (self.budget.check_depth(depth)).map_err(|error| error.map(placed))?;
            let mut file = self.file(&self.open(&name, &from)?)?;
            if root.kind != Kind::Combined && root.kind != file.kind {
                let message = format!("`{}` is another kind of grammar", shortened(&name.text));
                let mend = "a lexer grammar imports lexers and a parser grammar parsers; a parser names its lexer with `tokenVocab`";
                return Err(placed(Diagnostic::error(message).help(mend)).into());
            }
            pending.extend(imports(&file, depth + 1));
            // ANTLR ignores the options of an imported grammar.
            file.omissions.retain(|it| it.0 != Omission::SuperClass);
            self.omissions.add(&file.source, &file.omissions);
            root.declared.extend(file.declared);
            let is_new = |rule: &Rule| defined.insert(rule.name.text.clone());
            root.rules.extend(file.rules.into_iter().filter(is_new));
        }
        for rule in &root.rules {
            self.omissions.add(&rule.source, &rule.omissions);
        }
        Ok(root)
    }

    /// The grammar that the `tokenVocab` of `parser` names. One with tokens of its own takes only numbers from there.
    pub(super) fn lexer_of(&mut self, parser: &File) -> Result<Option<File>> {
        let has_tokens = parser.rules.iter().any(Rule::is_lexical);
        let Some(name) = parser.vocabulary.as_ref().filter(|_| !has_tokens) else {
            return Ok(None);
        };
        let mend = "autoc reads the lexer's grammar, which must lie beside the parser's";
        let source = self.open(name, &parser.source);
        let source = source.map_err(|error| error.map(|fault| fault.help(mend)))?;
        let lexer = self.load(&source)?;
        if lexer.kind == Kind::Parser {
            let fault = Diagnostic::error(format!("{} is a parser grammar", source.name()));
            let fault = fault.at(name.span, "named here").within(&parser.source);
            return Err(fault.help("name the lexer grammar here").into());
        }
        Ok(Some(lexer))
    }

    fn open(&self, name: &Word, from: &Source) -> Result<Source> {
        let path = format!("{}.g4", name.text);
        self.imports.open(&path, from, name.span, self.budget)
    }

    fn file(&mut self, source: &Source) -> Result<File> {
        let (file, warnings) = parse(source, self.budget)?;
        for warning in warnings {
            self.draft.report(warning.within(source));
        }
        let mut places = FxHashMap::default();
        for Rule { name, .. } in &file.rules {
            if let Some(first) = places.insert(&name.text, name.span) {
                let message = format!("`{}` is defined twice", shortened(&name.text));
                let fault = Diagnostic::error(message).at(name.span, "here");
                let fault = fault.at(first, "and first here").within(source);
                return Err(fault.help("rename one, or join the two with `|`").into());
            }
        }
        Ok(file)
    }
}

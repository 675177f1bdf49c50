//! What could be typed at the cursor.
//!
//! The statement there is seldom whole, so it is judged by its words so far, and not by the syntax tree.

use super::Buffer;
use super::index::{Class, Region};
use super::library::Library;
use crate::diagnostics::Span;
use crate::facade::Session;
use crate::ir::{Acceptance, Associativity, Lexing, Model, Role};
use crate::rewrite::built_ins;
use crate::syntax::keywords::{
    self, CLAUSE_WORDS, GIVES, ITEMS, NOT, PASS_LINES, RANDOM, TEST_VERBS, USE,
};
use crate::syntax::lexemes::{Sort, is_in_name};
use crate::syntax::spell;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Something that could be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// As it must be written.
    pub text: String,
    /// What it is.
    pub class: Class,
    /// A line about it, which may be empty.
    pub detail: String,
}

impl Buffer {
    /// The part of a word that has been typed before `at`, and all that could replace it. The editor picks those that fit.
    pub fn completions(&self, session: &Session, at: usize) -> (Range<usize>, Vec<Completion>) {
        let at = self.source.boundary(at);
        let region = self.open_region(at);
        // In a grammar or a machine, a hyphen is a symbol.
        let has_hyphens = region.is_none_or(|it| it.class != Class::Item);
        let before = &self.text()[..at];
        let start = before
            .trim_end_matches(|c| is_in_name(c) || has_hyphens && c == '-')
            .len();
        let start = at - before[start..].trim_start_matches('-').len();
        let is_angled = !has_hyphens && start < at && before[..start].ends_with('<');
        let typed = Span::from(start - usize::from(is_angled)..at);
        let mut offers = Offers {
            buffer: self,
            library: Library::of(self, session),
            words: self.words_before(typed.start),
            typed,
            found: Vec::new(),
        };
        let is_auto = !self.index().lexemes.is_empty() || self.text().trim().is_empty();
        match region {
            _ if !is_auto || self.is_in_prose(at) => {}
            None => offers.outside(),
            Some(region) if region.class == Class::Item => offers.in_item(region),
            Some(region) if region.class == Class::Test => offers.in_test(),
            Some(region) => offers.in_pass(region),
        }
        let mut seen = FxHashSet::default();
        offers.found.retain(|it| seen.insert(it.text.clone()));
        (typed.range(), offers.found)
    }

    /// The item between whose braces `at` stands.
    fn open_region(&self, at: usize) -> Option<&Region> {
        let index = self.index();
        let is_open = |region: &&Region| {
            let mut so_far = index.lexemes_in((region.span.start..at).into()).iter();
            let is_over = at == region.span.end && self.at(region.span).ends_with('}');
            region.keyword != "pipeline" && !is_over && so_far.any(|it| self.at(it.span) == "{")
        };
        let region = index.region_at(at)?;
        let outer = || {
            index
                .regions
                .iter()
                .find(|it| it.span.range().contains(&at))
        };
        Some(region)
            .filter(is_open)
            .or_else(|| outer().filter(is_open))
    }

    /// Whether `at` is within a comment, quotes or a regular expression.
    fn is_in_prose(&self, at: usize) -> bool {
        let lexeme = at.checked_sub(1).and_then(|at| self.index().lexeme_at(at));
        lexeme.is_some_and(|it| matches!(it.sort, Sort::Comment | Sort::Quoted | Sort::Pattern))
    }

    /// The words and marks of the statement in hand, up to `end`.
    fn words_before(&self, end: usize) -> Vec<&str> {
        let lexemes = self.index().lexemes_in((0..end).into());
        let mut words: Vec<&str> = Vec::new();
        let mut next = end;
        for lexeme in lexemes.iter().rev().filter(|it| it.sort != Sort::Comment) {
            let span = Span::from(lexeme.span.start..lexeme.span.end.min(end));
            let word = self.at(span);
            let goes_on = word == ","
                || words
                    .last()
                    .is_some_and(|it| *it == "|" || CLAUSE_WORDS.contains(it));
            if matches!(word, ";" | "{" | "}")
                || self.text()[span.end..next].contains('\n') && !goes_on
            {
                break;
            }
            words.push(word);
            next = span.start;
        }
        words.reverse();
        words
    }
}

struct Offers<'a> {
    buffer: &'a Buffer,
    library: Library,
    words: Vec<&'a str>,
    typed: Span,
    found: Vec<Completion>,
}

fn offer(class: Class, text: impl Into<String>, detail: &str) -> Completion {
    Completion {
        text: text.into(),
        class,
        detail: detail.lines().next().unwrap_or_default().into(),
    }
}

impl Offers<'_> {
    fn keywords<'w>(&mut self, words: impl IntoIterator<Item = &'w str>) {
        self.found.extend(
            words
                .into_iter()
                .map(|word| offer(Class::Keyword, word, "")),
        );
    }

    /// The names of these classes that stand within `span`, each as it is first written. The word that is being typed
    /// does not count.
    fn names(&mut self, span: Span, classes: &[Class]) {
        let index = self.buffer.index();
        let mut seen = FxHashSet::default();
        for mention in index.mentions_in(span) {
            let class = index.name(mention.name).class;
            if classes.contains(&class)
                && mention.span.start != self.typed.start
                && seen.insert(mention.name)
            {
                let doc = index.definition(mention.name).map_or("", |it| &it.doc);
                self.found
                    .push(offer(class, self.buffer.at(mention.span), doc));
            }
        }
    }

    fn items(&mut self) {
        let regions = self.buffer.index().regions.iter();
        let items = regions
            .filter(|it| it.class == Class::Item && !it.is_inner && !it.name.text.is_empty());
        self.found.extend(
            items.map(|it| offer(Class::Item, spell::item_name(&it.name.text), &it.keyword)),
        );
    }

    /// With a `model`, only the passes that take it.
    fn passes(&mut self, class: Class, model: Option<Model>) {
        for summary in self.library.summaries() {
            let fits = model.is_none_or(|model| summary.takes.iter().any(|it| it.includes(model)));
            if summary.is_facts == (class == Class::Facts) && fits {
                self.found.push(offer(class, &summary.name, &summary.doc));
            }
        }
    }

    fn outside(&mut self) {
        match self.words[..] {
            [] => self.keywords(ITEMS.into_iter().chain([USE])),
            ["test"] => {
                self.items();
                self.passes(Class::Pass, None);
            }
            ["pass" | "facts", .., ":" | "->"] => self.keywords(Model::ALL.map(Model::name)),
            ["pipeline", _, "=", ..] => self.step(3, None),
            _ => {}
        }
    }

    /// The words from `first` on are a pipeline.
    fn step(&mut self, first: usize, model: Option<Model>) {
        let step = self.words[first..]
            .rsplit(|it| matches!(*it, "," | "("))
            .next();
        let (pass, key) = match step.unwrap_or_default() {
            [] => {
                self.keywords(["fixpoint"]);
                return self.passes(Class::Pass, model);
            }
            [pass, .., ":"] => (*pass, None),
            [pass, .., key, "="] => (*pass, Some(*key)),
            _ => return,
        };
        let mut wants_item = false;
        for option in self.library.named(pass).iter().flat_map(|it| &it.options) {
            match key {
                None => self
                    .found
                    .push(offer(Class::Option, &option.name, &option.doc)),
                Some(key) if key == option.name => {
                    self.found.extend(
                        option
                            .choices
                            .iter()
                            .map(|it| offer(Class::Keyword, it, "")),
                    );
                    wants_item |= option.is_item;
                }
                Some(_) => {}
            }
        }
        if wants_item {
            self.items();
        }
    }

    fn in_test(&mut self) {
        match self.words[..] {
            [] => self.keywords(TEST_VERBS.iter().copied().chain([RANDOM, GIVES])),
            ["input" | GIVES] => self.keywords(Model::ALL.map(Model::name)),
            ["input", ..] => self.keywords([GIVES]),
            _ => {}
        }
    }

    fn in_item(&mut self, region: &Region) {
        let keyword = region.keyword.as_str();
        let is_grammar = matches!(keyword, "grammar" | "ebnf");
        let control = if is_grammar {
            Class::Nonterminal
        } else {
            Class::State
        };
        let classes: &[Class] = match self.words[..] {
            _ if keyword == "regex" => return,
            [] => {
                self.headers(keyword);
                if is_grammar {
                    &[Class::Nonterminal]
                } else {
                    &[]
                }
            }
            ["lexer", ":"] => return self.keywords(Lexing::ALL.map(Lexing::name)),
            ["accept", ":", ..] => return self.keywords(Acceptance::ALL.map(Acceptance::name)),
            [
                "start" | "final" | "states" | "nonterminals" | "helpers",
                ":",
                ..,
            ]
            | [keywords::AT, ":"] => &[control],
            ["stack", ":", ..] => &[Class::StackSymbol],
            ["terminals" | "input" | "blank", ":", ..] => &[Class::Terminal],
            [key, ":", ..] if Associativity::named(key).is_some() => &[Class::Terminal],
            [_, ":", ..] => &[],
            [role, ref rest @ ..]
                if Role::named(role).is_some() && !matches!(rest, ["->" | "→" | "::=", ..]) =>
            {
                &[Class::Terminal, Class::Fragment]
            }
            _ if is_grammar => {
                self.keywords([spell::EPSILON]);
                &[Class::Nonterminal, Class::Terminal]
            }
            _ => self.field(keyword),
        };
        self.names(region.span, classes);
    }

    fn headers(&mut self, keyword: &str) {
        let Some(kind) = keywords::kind_of(keyword) else {
            return;
        };
        let keys = keywords::header_keys(keyword, kind);
        let keys = keys.single.iter().chain(keys.lists);
        self.found
            .extend(keys.map(|key| offer(Class::Header, format!("{key}:"), "")));
        if !kind.has_tapes() {
            self.keywords(Role::ALL.map(Role::name));
        }
    }

    /// What the field of a move holds that the words end in.
    fn field(&mut self, keyword: &str) -> &'static [Class] {
        let is_target = self
            .words
            .iter()
            .any(|it| matches!(*it, "->" | "→" | "::="));
        let tuple = self.words.rsplit(|it| matches!(*it, "(" | ")")).next();
        let commas = tuple
            .unwrap_or_default()
            .iter()
            .filter(|it| **it == ",")
            .count();
        match (keyword, is_target, commas) {
            (_, _, 0) => &[Class::State],
            ("tm", true, 2) => {
                self.keywords(["L", "R", "S"]);
                &[]
            }
            ("tm", _, 1) => &[Class::Terminal],
            (_, false, 1) => {
                self.keywords([spell::EPSILON]);
                &[Class::Terminal]
            }
            ("pda", false, 2) | ("pda", true, 1) => {
                self.keywords([spell::EPSILON]);
                &[Class::StackSymbol]
            }
            _ => &[],
        }
    }

    fn in_pass(&mut self, region: &Region) {
        let has_conditions = self.words.contains(&"if");
        match self.words[..] {
            [] => {
                self.found.extend(
                    PASS_LINES
                        .iter()
                        .map(|(verb, form)| offer(Class::Keyword, *verb, form)),
                );
                self.keywords(CLAUSE_WORDS.iter().copied());
            }
            ["run", ..] if !has_conditions => self.step(1, region.model),
            [USE, ..] => self.passes(Class::Facts, None),
            ["requires", ..] => self.built_ins(region.model, true),
            ["ensures", ..] => self.built_ins(None, true),
            ["option", _, ":"] => self.keywords(Model::ALL.map(Model::name)),
            ["option", ..] => {}
            _ => self.in_statement(region),
        }
    }

    fn built_ins(&mut self, model: Option<Model>, only_properties: bool) {
        let models = Model::ALL
            .into_iter()
            .filter(|&it| model.is_none_or(|own| own == it));
        let all = models
            .flat_map(built_ins)
            .filter(|it| it.is_property || !only_properties);
        self.found
            .extend(all.map(|it| offer(Class::BuiltIn, it.name, it.doc)));
    }

    fn in_statement(&mut self, region: &Region) {
        let index = self.buffer.index();
        for (name, definition) in index.definitions_in(region.span) {
            let name = index.name(name);
            let is_named_value =
                name.class == Class::Variable && definition.extent.start < definition.span.start;
            let is_typed = definition.span.start == self.typed.start;
            if !is_typed && (is_named_value || matches!(name.class, Class::Fact | Class::Option)) {
                self.found
                    .push(offer(name.class, &name.text, &definition.doc));
            }
        }
        for (file, fact) in self.library.used_facts(region) {
            let index = file.index();
            let statement = index.definition(fact).map_or("", |it| file.at(it.extent));
            self.found
                .push(offer(Class::Fact, &index.name(fact).text, statement));
        }
        self.built_ins(region.model, false);
        self.keywords(CLAUSE_WORDS.iter().copied().chain([NOT, spell::EPSILON]));
        let words = self
            .words
            .iter()
            .skip(1)
            .filter(|it| spell::is_name(it) && **it != "_");
        self.found
            .extend(words.map(|it| offer(Class::Variable, *it, "")));
    }
}

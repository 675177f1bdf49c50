//! The names of passes, pipelines and shared facts. It scopes them as `rewrite/check` does.

use super::names::{Class, Index, NameId, Region, Scope};
use super::summary::Summary;
use crate::diagnostics::Span;
use crate::ir::{Model, Sym};
use crate::rewrite::built_ins;
use crate::syntax::ast::{self, Atom, Shape, Statement, Step, Term, TermKind};
use crate::syntax::keywords::{NOT, USE};
use crate::syntax::spell;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn all(index: &mut Index, file: &ast::File<'_>, text: &str) {
    let passes = file.passes.iter().map(|pass| ("pass", Class::Pass, pass));
    let facts = file.facts.iter().map(|it| ("facts", Class::Facts, it));
    let all = passes.chain(facts);
    for (keyword, _, pass) in all.clone() {
        index.summaries.push(Summary::of_pass(keyword, pass, text));
    }
    let meanings = Model::ALL.into_iter().flat_map(built_ins);
    let mut walker = Walker {
        index,
        text,
        shared: file.facts.iter().map(|it| (&*it.name.text, it)).collect(),
        built_in: meanings.map(|it| it.name).collect(),
        options: &[],
        pass: NameId::default(),
        has_tapes: false,
        visible: Visible::default(),
        statement: 0,
    };
    for (keyword, class, pass) in all {
        walker.pass(keyword, class, pass);
    }
    for pipeline in &file.pipelines {
        walker
            .index
            .summaries
            .push(Summary::of_pipeline(pipeline, text));
        walker.open("pipeline", Class::Pass, &pipeline.name, pipeline.span, None);
        walker.index.define(pipeline.span, &pipeline.doc);
        walker.steps(&pipeline.steps);
    }
}

fn only_term(atom: &Atom) -> Option<&Term> {
    match &atom.shape {
        Shape::Bare(terms) if terms.len() == 1 => terms.first(),
        _ => None,
    }
}

fn is_fact(statement: &Statement) -> bool {
    matches!(statement.verb.text.as_str(), "fact" | "note")
}

/// What stands alone after each verb that fits.
fn subjects(statements: &[Statement], fits: fn(&Statement) -> bool) -> impl Iterator<Item = &Term> {
    let fitting = statements.iter().filter(move |it| fits(it));
    fitting.flat_map(|it| &it.subjects).filter_map(only_term)
}

/// The span of the name that starts `term`, without any dots or arguments.
fn name_span(term: &Term) -> Span {
    (term.span.start..term.span.start + term.text.len()).into()
}

/// The names that a block can see, with where each belongs.
#[derive(Clone, Default)]
struct Visible<'a> {
    facts: FxHashMap<&'a str, Scope>,
    values: FxHashMap<&'a str, Scope>,
}

struct Walker<'a, 'i> {
    index: &'i mut Index,
    text: &'a str,
    shared: FxHashMap<&'a str, &'a ast::Pass>,
    built_in: FxHashSet<&'static str>,
    /// These are of the pass in hand.
    options: &'a [ast::PassOption],
    pass: NameId,
    has_tapes: bool,
    visible: Visible<'a>,
    /// Where the statement in hand starts.
    statement: usize,
}

impl<'a> Walker<'a, '_> {
    fn open(
        &mut self,
        keyword: &str,
        class: Class,
        name: &ast::Name,
        span: Span,
        model: Option<Model>,
    ) -> NameId {
        self.index.regions.push(Region {
            span,
            keyword: keyword.into(),
            name: name.clone(),
            class,
            model,
            is_inner: false,
        });
        self.name(class, Scope::File, name)
    }

    fn name(&mut self, class: Class, scope: Scope, name: &ast::Name) -> NameId {
        self.index.mention(class, scope, &name.text, name.span)
    }

    fn word(&mut self, class: Class, scope: Scope, term: &Term) {
        self.index
            .mention(class, scope, &term.text, name_span(term));
    }

    fn option(&self, name: &str) -> Option<&'a ast::PassOption> {
        self.options.iter().find(|option| option.name.text == name)
    }

    fn pass(&mut self, keyword: &str, class: Class, pass: &'a ast::Pass) {
        let model = pass.kinds.first().and_then(|it| Model::named(&it.text));
        self.pass = self.open(keyword, class, &pass.name, pass.span, model);
        self.index.define(pass.span, &pass.doc);
        self.options = &pass.options;
        self.has_tapes = pass.kinds.iter().any(|it| it.text == Model::Tm.name());
        for property in pass.requires.iter().chain(&pass.ensures) {
            self.name(Class::BuiltIn, Scope::File, property);
        }
        for option in &pass.options {
            let ast::Name { text, span } = &option.name;
            let name = (span.start..span.start + text.len()).into();
            self.index
                .mention(Class::Option, Scope::Of(self.pass), text, name);
            self.index.define(*span, &option.doc);
        }
        self.block(&pass.statements, pass.span.start);
    }

    fn block(&mut self, statements: &'a [Statement], start: usize) {
        let outer = self.visible.clone();
        for head in subjects(statements, is_fact) {
            self.visible
                .facts
                .entry(&head.text)
                .or_insert(Scope::At(start));
        }
        statements.iter().for_each(|it| self.statement(it));
        self.visible = outer;
    }

    /// Lets the statements below see the facts of the item called `name`, if that is in this text.
    fn bring_in(&mut self, name: &'a str) {
        let mut seen = FxHashSet::from_iter([name]);
        let mut waiting = vec![name];
        let mut found = FxHashMap::default();
        while let Some(name) = waiting.pop() {
            let Some(&shared) = self.shared.get(name) else {
                continue;
            };
            for head in subjects(&shared.statements, is_fact) {
                found
                    .entry(&*head.text)
                    .or_insert(Scope::At(shared.span.start));
            }
            let used = subjects(&shared.statements, |it| it.verb.text == USE);
            waiting.extend(used.map(|it| &*it.text).filter(|it| seen.insert(it)));
        }
        self.visible.facts.extend(found);
    }

    fn statement(&mut self, statement: &'a Statement) {
        self.statement = statement.span.start;
        let verb = statement.verb.text.as_str();
        for atom in &statement.subjects {
            match (verb, only_term(atom), &atom.shape) {
                (USE, Some(name), _) => {
                    self.operand(atom);
                    self.word(Class::Facts, Scope::File, name);
                    self.bring_in(&name.text);
                }
                ("fact" | "note", Some(head), _) => self.head(head, statement),
                ("warn" | "fail" | "show" | "phase", Some(text), _)
                    if matches!(text.kind, TermKind::Quoted) =>
                {
                    self.holes(text.span, true)
                }
                ("expect", _, Shape::Bare(terms)) => self.terms(terms),
                ("let", _, Shape::Comparison(left, _, right)) => {
                    self.terms(right);
                    for name in left
                        .iter()
                        .filter(|it| matches!(it.kind, TermKind::Name | TermKind::Sequence))
                    {
                        let scope = Scope::At(self.statement);
                        self.visible.values.insert(&name.text, scope);
                        self.word(Class::Variable, scope, name);
                        self.index.define(statement.span, &statement.doc);
                    }
                }
                _ => self.atom(atom),
            }
        }
        let clauses = statement.clauses.iter();
        clauses
            .flat_map(|(_, atoms)| atoms)
            .for_each(|atom| self.atom(atom));
        if !statement.doc.is_empty() {
            self.holes(self.doc_above(statement.span.start), false);
        }
        self.steps(&statement.steps);
        if !statement.body.is_empty() {
            self.block(&statement.body, statement.span.start);
        }
    }

    fn doc_above(&self, end: usize) -> Span {
        let lines = self.text[..end].split_inclusive('\n').rev();
        let doc =
            lines.take_while(|line| line.trim().is_empty() || line.trim_start().starts_with("///"));
        (end - doc.map(str::len).sum::<usize>()..end).into()
    }

    /// Each `{name}` within `span`. In a doc comment, one that names nothing is only text.
    fn holes(&mut self, span: Span, is_always: bool) {
        let mut at = span.start;
        for (number, part) in self.text[span.range()].split('{').enumerate() {
            let hole = part.split_once('}').filter(|_| number > 0);
            let name = hole.map_or("", |(inside, _)| inside.trim_end_matches(".."));
            let (class, scope) = self.meaning(name);
            if spell::is_label(name) && (is_always || self.index.find(class, scope, name).is_some())
            {
                self.index
                    .mention(class, scope, name, (at..at + name.len()).into());
            }
            at += part.len() + 1;
        }
    }

    fn meaning(&self, name: &str) -> (Class, Scope) {
        if self.option(name).is_some() {
            return (Class::Option, Scope::Of(self.pass));
        }
        let named = self.visible.values.get(name).copied();
        (Class::Variable, named.unwrap_or(Scope::At(self.statement)))
    }

    fn head(&mut self, head: &Term, statement: &Statement) {
        if !matches!(head.kind, TermKind::Name | TermKind::Call(_)) {
            return;
        }
        self.predicate(head);
        self.index.define(statement.span, &statement.doc);
        if let TermKind::Call(arguments) = &head.kind {
            for terms in arguments {
                match &terms[..] {
                    [best, rest @ ..]
                        if !rest.is_empty() && matches!(&*best.text, "least" | "greatest") =>
                    {
                        self.terms(rest)
                    }
                    _ => self.terms(terms),
                }
            }
        }
    }

    fn operand(&mut self, atom: &Atom) {
        if let Some(option) = &atom.operand {
            self.name(Class::Option, Scope::Of(self.pass), option);
        }
    }

    fn atom(&mut self, atom: &Atom) {
        self.operand(atom);
        match (&atom.shape, only_term(atom)) {
            (_, Some(term)) => self.condition(term),
            (Shape::Bare(terms), None) => {
                let is_word = |term: &Term| {
                    matches!(term.kind, TermKind::Name) && [NOT, "in"].contains(&&*term.text)
                };
                terms
                    .iter()
                    .filter(|it| !is_word(it))
                    .for_each(|it| self.term(it));
            }
            (Shape::Rule(head, body), _) => [head, body].into_iter().for_each(|it| self.terms(it)),
            (Shape::Move(from, to), _) => from.iter().chain(to).for_each(|it| self.terms(it)),
            (Shape::Comparison(left, _, right), _) => {
                for (side, other) in [(left, right), (right, left)] {
                    if !self.has_choices(other) {
                        self.terms(side);
                    }
                }
            }
        }
    }

    /// Whether `side` is an option whose values are words, so that the other side is no variable.
    fn has_choices(&self, side: &[Term]) -> bool {
        let [name] = side else { return false };
        let first = self.option(&name.text).and_then(|it| it.values.first());
        first.is_some_and(|value| matches!(value.kind, TermKind::Name))
    }

    fn condition(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Name if self.option(&term.text).is_some() => self.term(term),
            TermKind::Name => self.predicate(term),
            TermKind::Call(_) if term.text == "accept" => self.predicate(term),
            TermKind::Call(arguments) | TermKind::Along(arguments) => {
                self.predicate(term);
                arguments.iter().for_each(|terms| self.terms(terms));
            }
            _ => self.term(term),
        }
    }

    /// A fact that this text does not define has the scope of the file.
    fn predicate(&mut self, name: &Term) {
        match self.visible.facts.get(&*name.text) {
            Some(&scope) => self.word(Class::Fact, scope, name),
            None if self.built_in.contains(&*name.text) => {
                self.word(Class::BuiltIn, Scope::File, name)
            }
            None => self.word(Class::Fact, Scope::File, name),
        }
    }

    fn terms(&mut self, terms: &[Term]) {
        terms.iter().for_each(|term| self.term(term));
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Name | TermKind::Sequence if term.text == "_" => {}
            TermKind::Name if self.has_tapes && Sym::shift_named(&term.text).is_some() => {}
            TermKind::Name | TermKind::Sequence => {
                let (class, scope) = self.meaning(&term.text);
                self.word(class, scope, term);
                if class == Class::Variable {
                    self.index.define(term.span, "");
                }
            }
            TermKind::Along(_) => self.condition(term),
            TermKind::Call(arguments) => self.call(term, arguments),
            TermKind::Aggregate(arguments, conditions) => {
                self.word(Class::BuiltIn, Scope::File, term);
                arguments.iter().for_each(|terms| self.terms(terms));
                conditions.iter().for_each(|atom| self.atom(atom));
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &Term, arguments: &[Vec<Term>]) {
        match self.built_in.contains(&*call.text) {
            true => self.word(Class::BuiltIn, Scope::File, call),
            false => self.predicate(call),
        }
        for (number, terms) in arguments.iter().enumerate() {
            match (call.text.as_str(), number, &terms[..]) {
                ("count" | "component", 0, [name]) if matches!(name.kind, TermKind::Name) => {
                    self.predicate(name)
                }
                ("fresh" | "named", 0, [text]) if matches!(text.kind, TermKind::Quoted) => {
                    self.holes(text.span, true)
                }
                _ => self.terms(terms),
            }
        }
    }

    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            let Step::Run { name, settings } = step else {
                continue;
            };
            let pass = self.name(Class::Pass, Scope::File, name);
            for ast::Setting { key, value, .. } in settings {
                self.name(Class::Option, Scope::Of(pass), key);
                if value.span != key.span && self.takes_item(&name.text, &key.text) {
                    self.name(Class::Item, Scope::File, value);
                }
            }
        }
    }

    fn takes_item(&self, pass: &str, key: &str) -> bool {
        let all = self.index.summaries.iter().chain(Summary::standard());
        let mut options = all.filter(|it| it.name == pass).flat_map(|it| &it.options);
        options
            .find(|it| it.name == key)
            .is_some_and(|it| it.is_item)
    }
}

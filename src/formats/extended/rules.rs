//! The rules of a format that has no tokens, while a reader may still change them.

use super::Draft;
use crate::analysis::graph::Adjacency;
use crate::diagnostics::{Diagnostic, Result, Severity, Source, Span, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::ir::{Expr, Lexing, Role, Token};
use crate::limits::Budget;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

type ByName<T> = IndexMap<String, T, FxBuildHasher>;

#[derive(Default)]
pub(crate) struct Rules {
    /// Where each rule's name stands, and its body.
    pub(crate) bodies: ByName<(Span, Expr)>,
    /// Where each name is first used.
    pub(crate) uses: ByName<Span>,
    /// What the file says in words, as it is written. Each is a token that matches no text.
    pub(crate) prose: ByName<Span>,
    /// By default, the first rule.
    pub(crate) start: Option<String>,
    said: ByName<Diagnostic>,
}

impl Rules {
    /// Each costs a search of the whole grammar.
    const STARTS_TRIED: usize = 100;

    pub(crate) fn use_of(&mut self, name: &str, span: Span) -> Expr {
        self.uses.entry(name.to_owned()).or_insert(span);
        Expr::Name(name.to_owned())
    }

    pub(crate) fn prose_of(&mut self, written: &str, span: Span) -> Expr {
        let name = Vec::from_iter(written.split_whitespace()).join(" ");
        self.prose.entry(name.clone()).or_insert(span);
        Expr::Name(name)
    }

    /// Adds the alternatives of `body` to the rule called `name`.
    pub(crate) fn extend(&mut self, name: &str, span: Span, body: Expr) {
        let new = (span, Expr::NOTHING);
        let (_, known) = self.bodies.entry(name.to_owned()).or_insert(new);
        match (known, body) {
            (Expr::Choice(ways), Expr::Choice(more)) => ways.extend(more),
            (Expr::Choice(ways), way) if !ways.is_empty() => ways.push(way),
            (known, body) => *known = Expr::choice([known.clone(), body]),
        }
    }

    /// Keeps the first diagnostic of each wording.
    pub(crate) fn say(&mut self, diagnostic: Diagnostic) {
        let message = diagnostic.message().to_owned();
        self.said.entry(message).or_insert(diagnostic);
    }

    /// Puts what `meaning` gives for a name in its place, in every rule.
    pub(crate) fn substitute(&mut self, meaning: &impl Fn(&str) -> Option<Expr>) {
        for (_, body) in self.bodies.values_mut() {
            *body = substituted(std::mem::replace(body, Expr::EMPTY), meaning);
        }
    }

    /// `undefined` is how grave it is that nothing defines a name.
    pub(crate) fn finish(
        mut self,
        source: &Source,
        undefined: Severity,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Document> {
        let mut draft = Draft::new(source, Lexing::None);
        self.settle_start(options, budget)?;
        let mut is_used = vec![false; self.prose.len()];
        let names = self.bodies.values().flat_map(|(_, body)| body.names());
        for number in names.filter_map(|name| self.prose.get_index_of(name)) {
            is_used[number] = true;
        }
        for ((name, &span), _) in self.prose.iter().zip(is_used).filter(|it| it.1) {
            let message = format!("`{}` is prose, so the language shrank", shortened(name));
            let warning = Diagnostic::warning(message).at(span, "this matches no text");
            draft.report(warning.help("write what it means as rules"));
            draft.add_token(Token::new(name, Role::Token, Expr::NOTHING), span);
        }
        for (name, span) in &self.uses {
            draft.use_of(name, *span);
        }
        for (name, (span, body)) in self.bodies {
            draft.add_rule(&name, span, body);
        }
        self.said.into_values().for_each(|it| draft.report(it));
        draft.start = self.start;
        draft.finish(undefined, budget)
    }

    /// Which rule uses which, by their numbers.
    pub(crate) fn edges(&self) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for (user, (_, body)) in self.bodies.values().enumerate() {
            let used = body.names().filter_map(|it| self.bodies.get_index_of(it));
            edges.extend(used.map(|used| (user, used)));
        }
        edges
    }

    /// Makes the first rule the start, unless one is chosen. It notes if another leads to much more.
    pub(crate) fn settle_start(&mut self, options: &ReadOptions, budget: &Budget) -> Result<()> {
        if options.start.is_some() || self.start.is_some() {
            return Ok(());
        }
        self.start = self.bodies.keys().next().cloned();
        let edges = self.edges();
        let graph = Adjacency::new(self.bodies.len(), edges.iter().copied());
        let component = graph.components();
        let mut is_used = vec![false; self.bodies.len()];
        for &(user, used) in &edges {
            is_used[component[used]] |= component[user] != component[used];
        }
        let tops = (0..self.bodies.len()).filter(|&rule| rule == 0 || !is_used[component[rule]]);
        let mut best = (0, 0);
        for top in tops.take(Self::STARTS_TRIED) {
            budget.charge(edges.len() + self.bodies.len())?;
            let reached = graph.reachable([top]).into_iter().filter(|&it| it).count();
            // A rule such as `URI-reference`, which only wraps the first, is no cause for doubt.
            let least = if best.0 == 0 { best.1 * 3 / 2 } else { best.1 };
            if reached > least {
                best = (top, reached);
            }
        }
        if best.0 > 0 {
            let name = |rule| shortened(self.bodies.get_index(rule).map_or("", |it| it.0));
            let (first, other) = (name(0), name(best.0));
            let note = format!("the start is the first rule, `{first}`, but `{other}` uses more");
            let note = Diagnostic::note(note).at(self.bodies[0].0, "the start");
            let quote = if other.contains(' ') { "'" } else { "" };
            self.say(note.help(format!(
                "choose with --start, as in --start={quote}{other}{quote}"
            )));
        }
        Ok(())
    }
}

/// `expr`, with what `meaning` gives for a name in its place.
pub(crate) fn substituted(expr: Expr, meaning: &impl Fn(&str) -> Option<Expr>) -> Expr {
    let each = |parts: Vec<Expr>| parts.into_iter().map(|part| substituted(part, meaning));
    match expr {
        Expr::Name(name) => meaning(&name).unwrap_or(Expr::Name(name)),
        Expr::Sequence(parts) => Expr::sequence(each(parts)),
        Expr::Choice(ways) => Expr::choice(each(ways)),
        Expr::Repeat(body, times) => substituted(*body, meaning).repeated(times),
        other => other,
    }
}

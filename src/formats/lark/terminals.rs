//! Terminals' patterns, joined as Lark joins them. The first match counts, so the order matters.

use super::load::Definitions;
use super::tree::{Name, Node, Pattern};
use crate::analysis::graph::Adjacency;
use crate::diagnostics::{Diagnostic, Result};
use crate::ir::Expr;
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// The least and the greatest length of a match.
type Width = (u64, u64);

pub(super) struct Terminals<'a> {
    patterns: FxHashMap<&'a str, (Pattern, Width)>,
    /// Those that other terminals name.
    pub(super) parts: FxHashSet<&'a str>,
    pub(super) warnings: Vec<Diagnostic>,
    definitions: &'a Definitions,
    budget: &'a Budget,
    /// The bytes of all that was pasted.
    pasted: usize,
}

impl<'a> Terminals<'a> {
    pub(super) fn new(definitions: &'a Definitions, budget: &'a Budget) -> Result<Self> {
        let mut edges = Vec::new();
        for (user, definition) in definitions
            .values()
            .enumerate()
            .filter(|it| it.1.is_terminal)
        {
            let used = definition
                .uses()
                .filter_map(|it| definitions.get_index_of(&it.text));
            edges.extend(used.map(|used| (user, used)));
        }
        let component = Adjacency::new(definitions.len(), edges.iter().copied()).components();
        if let Some(&(user, _)) = edges.iter().find(|it| component[it.0] == component[it.1]) {
            let mend = "only a rule may be; give it a name in lower case";
            return Err(definitions[user].name.fault("is recursive", mend));
        }
        let mut terminals = Terminals {
            patterns: FxHashMap::default(),
            parts: FxHashSet::default(),
            warnings: Vec::new(),
            definitions,
            budget,
            pasted: 0,
        };
        let mut order = Vec::from_iter(definitions.values().zip(&component));
        order.sort_by_key(|it| it.1);
        for (definition, _) in order.into_iter().filter(|it| it.0.is_terminal) {
            let pattern = terminals.choice(&definition.ways)?;
            let width = terminals.width(&pattern.clone().into_expr());
            terminals
                .patterns
                .insert(&definition.name.text, (pattern, width));
        }
        Ok(terminals)
    }

    pub(super) fn expr(&self, name: &str) -> Expr {
        self.patterns[name].0.clone().into_expr()
    }

    /// Lark tries first the alternative that can be longest, then the one that must be, then the
    /// one with the longest spelling.
    pub(super) fn choice(&mut self, ways: &'a [Node]) -> Result<Pattern> {
        if let [only] = ways {
            return self.pattern(only);
        }
        let mut ordered = Vec::new();
        let mut length = "(?:)".len() - 1;
        for way in ways {
            let pattern = self.pattern(way)?;
            length = pattern.length.saturating_add(length).saturating_add(1);
            let own_length = pattern.own_length;
            let expr = pattern.into_expr();
            let (min, max) = self.width(&expr);
            ordered.push((Reverse((max, min, own_length)), expr));
        }
        ordered.sort_by_key(|it| it.0);
        let choice = Expr::choice(ordered.into_iter().map(|it| it.1));
        Ok(Pattern::new(vec![choice], length, 0))
    }

    fn pattern(&mut self, node: &'a Node) -> Result<Pattern> {
        self.budget.charge(1)?;
        match node {
            Node::Literal(literal) => {
                self.warnings.extend_from_slice(&literal.warnings);
                Ok(literal.pattern.clone())
            }
            Node::Name(name) | Node::Template(name, _) => self.named(name),
            Node::Choice(ways) => self.choice(ways),
            Node::Sequence(parts) => self.sequence(parts),
            Node::Repeat(body, times) => {
                let body = self.pattern(body)?;
                let length = body.length.saturating_add(format!("(?:){times}").len());
                let flags = body.flags;
                Ok(Pattern::new(
                    vec![body.into_expr().repeated(*times)],
                    length,
                    flags,
                ))
            }
        }
    }

    fn named(&mut self, name: &'a Name) -> Result<Pattern> {
        let Some((pattern, _)) = self.patterns.get(&*name.text) else {
            if self.definitions.contains_key(&name.text) {
                let mend = "a terminal has only terminals in it; write both names in one case";
                return Err(name.fault("is a rule", mend));
            }
            let known = self.definitions.keys().map(String::as_str);
            let error = name.fault("is not defined", "define or import it");
            return Err(error.map(|it| it.suggest(&name.text, known.clone())));
        };
        self.parts.insert(&name.text);
        if pattern.ways.len() == 1 {
            let ways = vec![Expr::Name(name.text.clone())];
            return Ok(Pattern { ways, ..*pattern });
        }
        let size = pattern.ways.iter().flat_map(Expr::walk).count();
        // It is copied several times on its way into the grammar.
        self.pasted += size * 8 * size_of::<Expr>() + pattern.length;
        self.budget.check_memory(self.pasted)?;
        self.budget.charge(size)?;
        Ok(pattern.clone())
    }

    /// `"x" /a|b/` is pasted as `xa|b`.
    fn sequence(&mut self, parts: &'a [Node]) -> Result<Pattern> {
        if let [only] = parts {
            return self.pattern(only);
        }
        let mut ways = Vec::new();
        let mut last = Vec::new();
        let mut length = 0;
        for part in parts {
            let pattern = self.pattern(part)?;
            length = pattern.length.saturating_add(length);
            if let (Some(place), 2..) = (part.place(), pattern.ways.len()) {
                let message =
                    "Lark lets the `|` in this divide what stands beside it too, and so does autoc";
                let warning = Diagnostic::warning(message);
                let warning = warning.help("put the alternatives in brackets: `/(a|b)/`");
                self.warnings.push(place.of(warning, "here"));
            }
            for (number, way) in pattern.ways.into_iter().enumerate() {
                ways.extend((number > 0).then(|| Expr::sequence(last.drain(..))));
                last.push(way);
            }
        }
        ways.push(Expr::sequence(last));
        Ok(Pattern::new(ways, length, 0))
    }

    fn width(&self, expr: &Expr) -> Width {
        let parts = expr.children().iter().map(|part| self.width(part));
        match expr {
            Expr::Text(text) | Expr::Caseless(text) => {
                let length = text.chars().count() as u64;
                (length, length)
            }
            Expr::Class(_) => (1, 1),
            Expr::Look(_) => (0, 0),
            Expr::Name(name) => self.patterns[&**name].1,
            Expr::Sequence(_) => parts.fold((0, 0), |a, b| {
                (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
            }),
            Expr::Choice(_) => parts.fold((u64::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
            Expr::Repeat(body, times) => {
                let (min, max) = self.width(body);
                let most = times.max.map_or(u64::MAX, u64::from);
                (
                    min.saturating_mul(times.min.into()),
                    max.saturating_mul(most),
                )
            }
        }
    }
}

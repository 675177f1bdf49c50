//! Gives each token a pattern that means in the target what the old one meant.

use super::outline::Outline;
use super::target::Target;
use super::warnings::called;
use crate::automata::State;
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::ir::{Expr, Lexicon, Lexing, Repetition, Role, SymSet, Symbols, Token};
use crate::lexer::{Lexer, Outlook, Outlooks, greedy_pattern, misordered, plain_pattern};
use crate::limits::Budget;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// For automata. A choice of single characters becomes one class, and so does not make a letter of each.
pub(super) fn lexicon(tokens: &[Token], lexing: Lexing) -> Arc<Lexicon> {
    let mut tokens = tokens.to_vec();
    for token in &mut tokens {
        token.pattern.rewrite(|part| match part.ways().len() {
            2.. => part.as_class().map_or(part, Expr::Class),
            _ => part,
        });
    }
    Arc::new(Lexicon { lexing, tokens })
}

/// Takes out of the patterns whatever cannot match, such as a class of surrogates. No format can spell that.
pub(super) fn drop_the_impossible(tokens: &mut [Token], budget: &Budget) -> Result<()> {
    let mut impossible = FxHashSet::default();
    loop {
        let known = impossible.len();
        for token in tokens.iter_mut() {
            budget.charge(token.pattern.size())?;
            token.pattern.rewrite(|part| match &part {
                Expr::Class(class) if class.set().ranges().is_empty() => Expr::NOTHING,
                Expr::Name(name) if impossible.contains(name) => Expr::NOTHING,
                Expr::Repeat(_, times) if times.min == 0 && is_blocked(&part) => Expr::EMPTY,
                _ if is_blocked(&part) => Expr::NOTHING,
                _ => part,
            });
            if token.pattern == Expr::NOTHING {
                impossible.insert(token.name.clone());
            }
        }
        if impossible.len() == known {
            return Ok(());
        }
    }
}

fn is_blocked(expr: &Expr) -> bool {
    expr.children().contains(&Expr::NOTHING)
}

/// The work on the patterns of `outline`, which have the meaning that `source` gives them.
pub(super) struct Patterns<'a> {
    pub(super) outline: &'a mut Outline,
    pub(super) source: Lexing,
    pub(super) target: &'a Target,
    pub(super) notes: &'a mut Vec<Diagnostic>,
    pub(super) budget: &'a Budget,
}

impl Patterns<'_> {
    /// Rewrites the patterns that would be refused, or mean something else, under `lexing`.
    pub(super) fn adapt(&mut self, lexing: Lexing) -> Result<()> {
        let tokens = &self.outline.tokens;
        let outlooks = Outlooks::new(tokens, self.budget)?;
        let mut unfit = Vec::new();
        if (self.source == Lexing::Greedy) != (lexing == Lexing::Greedy) {
            unfit = misordered(&lexicon(tokens, Lexing::Greedy), self.budget)?;
        }
        let is_unfit = |it: &Outlook| match lexing {
            Lexing::None => {
                it.is_lazy || it.looks || it.asks_for_end || it.idles || it.is_nullable()
            }
            Lexing::Longest => it.looks || it.idles || it.is_nullable() && self.source != lexing,
            Lexing::Greedy => it.is_nullable(),
        };
        let is_unfit = |&number: &usize| {
            let token = &tokens[number];
            token.role != Role::Fragment
                && !token.is_end()
                && (unfit.contains(&number) || is_unfit(outlooks.of_token(number)))
        };
        let (recursive, regular): (Vec<usize>, Vec<usize>) = (0..tokens.len())
            .filter(is_unfit)
            .partition(|&number| outlooks.of_token(number).is_recursive);
        for &number in &regular {
            if outlooks.of_token(number).looks_out() {
                self.warn(number, "look beyond the ends of", "grown");
            }
        }
        for &number in &recursive {
            let outlook = outlooks.of_token(number);
            if outlook.idles || outlook.is_nullable() {
                let (token, title) = (called(&self.outline.tokens[number]), self.target.title);
                let fault = format!(
                    "{title} cannot hold {token}, which is recursive and can be empty or repeats what can"
                );
                return Err(Diagnostic::error(fault)
                    .help("make that part need a character")
                    .into());
            }
            self.warn(
                number,
                "have laziness or look-around in the recursive",
                "grown",
            );
        }
        self.make_plain(&regular, lexing)?;
        if !recursive.is_empty() {
            let tokens = self.outline.tokens.iter_mut().filter(|it| !it.is_end());
            tokens.for_each(|token| token.pattern.rewrite(|part| blunted(part, lexing)));
        }
        Ok(())
    }

    fn warn(&mut self, number: usize, what: &str, change: &str) {
        let (token, title) = (called(&self.outline.tokens[number]), self.target.title);
        let message = format!("{title} cannot {what} {token}, so the language may have {change}");
        self.notes.push(Diagnostic::warning(message));
    }

    /// Gives these tokens the patterns of their automata.
    fn make_plain(&mut self, numbers: &[usize], lexing: Lexing) -> Result<()> {
        if numbers.is_empty() {
            return Ok(());
        }
        let (old, budget) = (lexicon(&self.outline.tokens, self.source), self.budget);
        let mut lexer = Lexer::new(
            Some(old.clone()),
            &SymSet::default(),
            &Symbols::new(),
            budget,
        )?;
        self.outline.detach(numbers);
        for id in lexer.ids() {
            let Some(number) = lexer.entries[id].token.filter(|it| numbers.contains(it)) else {
                continue;
            };
            let about = format!("a plain pattern for {}", called(&old.tokens[number]));
            let placed = |error: Error| error.map(|fault| fault.about(&about));
            let dfa = lexer.texts_of(id, budget).map_err(placed)?;
            let mut pattern = None;
            if lexing == Lexing::Greedy {
                pattern = greedy_pattern(&dfa, lexer.partition(), budget)?;
                if pattern.is_none() {
                    self.warn(
                        number,
                        "always find the longest match of",
                        "grown or shrunk",
                    );
                    // Its own pattern is as good as any, and easier to read.
                    if !dfa.is_final(State::START) {
                        continue;
                    }
                }
            }
            let plain = || plain_pattern(&dfa, lexer.partition(), budget).map_err(placed);
            self.outline.tokens[number].pattern = pattern.map_or_else(plain, Ok)?;
        }
        Ok(())
    }
}

/// `part` without what only an automaton could have kept.
fn blunted(part: Expr, lexing: Lexing) -> Expr {
    match part {
        Expr::Look(_) if lexing == Lexing::None || part != Expr::edge(false) => Expr::EMPTY,
        Expr::Repeat(body, times) if lexing == Lexing::None => {
            body.repeated(Repetition::new(times.min, times.max))
        }
        other => other,
    }
}

//! Threads skipped text into the rules, for a grammar that has no lexer.
//!
//! It stands at the start and after each terminal, so it adds no ambiguity of its own.

use super::outline::Outline;
use crate::ir::{Expr, Grammar, Repetition, Role, Sym};
use crate::lexer::{Separation, one_of};
use rustc_hash::{FxHashMap, FxHashSet};

/// Changes `grammar` and how its `terminals` are written. Gives what stands before the start rule, and after it.
pub(super) fn thread(
    grammar: &mut Grammar,
    terminals: &mut FxHashMap<String, Expr>,
    outline: &mut Outline,
    separation: &Separation,
) -> (Expr, Expr) {
    let (mut ways, mut last) = (Vec::new(), Vec::new());
    for (number, skip) in outline.tokens.iter().enumerate() {
        let comment = separation.comments.iter().find(|it| it.0 == number);
        let once = match &skip.pattern {
            pattern if skip.role != Role::Skip || *pattern == Expr::NOTHING => continue,
            // A loop within a loop would be ambiguous.
            Expr::Repeat(body, Repetition::PLUS) if comment.is_none() => Expr::clone(body),
            _ => skip.as_part(),
        };
        last.extend(comment.map(|_| once.clone()));
        let end = comment.map(|(_, ends)| one_of(ends));
        ways.push(Expr::sequence([once].into_iter().chain(end)));
    }
    if ways.is_empty() {
        return (Expr::EMPTY, Expr::EMPTY);
    }
    let some = outline.add_rule("ws", Expr::choice(ways).repeated(Repetition::PLUS));
    let any = some.clone().repeated(Repetition::OPTIONAL);
    let mut spaced = FxHashMap::default();
    if !separation.places.is_empty() {
        let places: FxHashSet<_> = separation.places.iter().copied().collect();
        let mut marked = grammar.without_rules();
        let mut twins: FxHashMap<Sym, Sym> = FxHashMap::default();
        for (number, rule) in grammar.rules().enumerate() {
            let mut body = rule.body.to_vec();
            for (place, sym) in body.iter_mut().enumerate() {
                if places.contains(&(number, place)) {
                    let name = grammar.symbols().name(*sym);
                    *sym = *twins.entry(*sym).or_insert_with(|| {
                        let twin = marked.symbols_mut().fresh_terminal(name);
                        let written = Expr::sequence([terminals[name].clone(), some.clone()]);
                        spaced.insert(marked.symbols().name(twin).to_owned(), written);
                        twin
                    });
                }
            }
            marked.add(rule.head, &body);
        }
        *grammar = marked;
    }
    for written in terminals.values_mut() {
        if *written != Expr::EMPTY && *written != Expr::NOTHING {
            *written = Expr::sequence([written.clone(), any.clone()]);
        }
    }
    terminals.extend(spaced);
    match last.is_empty() {
        true => (any, Expr::EMPTY),
        false => (any, Expr::choice(last).repeated(Repetition::OPTIONAL)),
    }
}

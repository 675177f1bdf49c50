//! Cuts the terminals of a grammar with no lexer into tokens that do not overlap, so that ANTLR has no choice to make.
//!
//! Each token is one character of a class that no terminal divides. A literal stays whole if its first character
//! stands nowhere else.

use super::lexer_rules::token_name;
use super::outline::Outline;
use super::spelling::any_case;
use crate::diagnostics::Result;
use crate::ir::{Class, Expr, Role};
use crate::lexer::{Partition, one_of};
use crate::limits::Budget;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::{FxHashMap, FxHashSet};

/// A class of more tokens than this is a rule.
const MOST_IN_PLACE: usize = 3;

pub(super) fn cut(outline: &mut Outline, budget: &Budget) -> Result<()> {
    for rule in &mut outline.rules {
        rule.body.rewrite(|part| match &part {
            Expr::Caseless(text) => any_case(text),
            _ => part,
        });
    }
    let mut sets = Vec::new();
    let mut literals = FxHashSet::default();
    for part in outline.rules.iter().flat_map(|rule| rule.body.walk()) {
        match part {
            Expr::Class(class) => sets.push(class.set().clone()),
            Expr::Text(text) => _ = literals.insert(text.clone()),
            _ => {}
        }
    }
    let mut occurrences: FxHashMap<char, usize> = FxHashMap::default();
    for c in literals.iter().flat_map(|text| text.chars()) {
        *occurrences.entry(c).or_default() += 1;
    }
    let in_classes = ClassUnicode::new(sets.iter().flat_map(|set| set.iter().copied()));
    let is_whole = |text: &str| text.starts_with(|c| occurrences[&c] == 1 && !has(&in_classes, c));
    let loose = literals.iter().filter(|text| !is_whole(text));
    let single = |c| Class::of_chars([c], false).set().clone();
    sets.extend(loose.flat_map(|text| text.chars()).map(single));
    let partition = Partition::new(sets.iter(), budget)?;

    let mut tokens = vec![None; partition.len()];
    let mut classes = FxHashMap::default();
    for number in 0..outline.rules.len() {
        let mut body = std::mem::replace(&mut outline.rules[number].body, Expr::EMPTY);
        let is_only_class = matches!(body, Expr::Class(_));
        budget.charge(body.size() * partition.len())?;
        body.rewrite(|part| match &part {
            Expr::Text(text) if !is_whole(text) => {
                Expr::sequence(text.chars().map(|c| Expr::text(c, false)))
            }
            Expr::Class(class) => {
                let key = Vec::from_iter(class.set().iter().map(|it| (it.start(), it.end())));
                if let Some(known) = classes.get(&key) {
                    return Expr::clone(known);
                }
                let members = partition.sets().zip(&mut tokens);
                let members = members.filter(|(set, _)| has(class.set(), set.ranges()[0].start()));
                let choice = Expr::choice(members.map(|(set, token)| {
                    let new = || match one_of(set) {
                        text @ Expr::Text(_) => text,
                        class => outline.add_token(&token_name(&class), Role::Token, class),
                    };
                    token.get_or_insert_with(new).clone()
                }));
                if is_only_class || choice.ways().len() <= MOST_IN_PLACE {
                    return choice;
                }
                let rule = outline.add_rule(&token_name(&part).to_lowercase(), choice);
                classes.entry(key).or_insert(rule).clone()
            }
            _ => part,
        });
        outline.rules[number].body = body;
    }
    Ok(())
}

fn has(set: &ClassUnicode, c: char) -> bool {
    let ranges = set.ranges();
    let range = ranges.get(ranges.partition_point(|range| range.end() < c));
    range.is_some_and(|range| range.start() <= c)
}

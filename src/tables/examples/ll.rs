//! Explains the conflicts of an LL(1) table: two words that agree up to and with the lookahead, and
//! need different rules there.
//!
//! Two leftmost derivations of one word part in a conflicting cell. So the words with two trees that
//! LALR's conflicts lead to serve here too.

use super::context::{Prefix, spine};
use super::derivation::Replay;
use super::explanation::{Cause, Example, Explanation};
use super::lr::{Explainer, Unified};
use super::shortest::Shortest;
use crate::analysis::bits::contains;
use crate::analysis::left_recursion;
use crate::analysis::lookahead::Lookahead;
use crate::diagnostics::Result;
use crate::ids::Id;
use crate::ir::{Grammar, Sym};
use crate::recognize::Tree;
use crate::recognize::earley::{Forest, RuleId, feed_word};
use crate::recognize::parser::Parser;
use crate::tables::augmented::{Augmented, Provenance};
use crate::tables::ll::Table;
use crate::tables::lr::{self, Cores, Method};
use crate::tables::meter::{Meter, within_limits};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// For one conflict.
const WORK: usize = 1_000_000;

/// Explains as many of the first `most` conflicting cells as `meter` allows, by the first two rules of
/// each.
pub(crate) fn explain_ll(
    table: &Table,
    most: usize,
    meter: &Meter,
) -> Result<Vec<Option<Explanation>>> {
    let mut explanations = Vec::new();
    if table.conflicts().next().is_some() {
        // Half the work is kept for two trees, which say more.
        meter.share(meter.left() / 2, |half| {
            explain_into(&mut explanations, table, most, half)
        })?;
    }
    if explanations.iter().flatten().any(Explanation::is_open) {
        within_limits(borrow_from_lalr(&mut explanations, table, meter))?;
    }
    let is_left_recursive = left_recursion(table.grammar);
    for ((cells, _), known) in table.conflicting_cells().zip(&mut explanations) {
        let Some(known) = known.as_mut().filter(|it| it.cause != Cause::Ambiguity) else {
            continue;
        };
        let rule = |example: &Example| table.grammar.rule(cells.rules[example.choice]);
        if known.examples.iter().map(rule).any(&is_left_recursive) {
            known.cause = Cause::LeftRecursion;
        }
    }
    Ok(explanations)
}

/// Gives each ambiguous word of an LALR conflict to the cell in which its derivations part. If there
/// is none, and every search ends, no cell has one.
fn borrow_from_lalr(
    explanations: &mut [Option<Explanation>],
    table: &Table,
    meter: &Meter,
) -> Result<()> {
    let cores = Cores::new(Augmented::plain(table.grammar, meter.budget)?, meter)?;
    let lalr = lr::Table::new(Method::Lalr.automaton(&Rc::new(cores), meter)?, meter)?;
    let cells = table.conflicting_cells().zip(explanations.iter_mut());
    let mut open: FxHashMap<_, _> = cells
        .filter(|(_, known)| known.as_ref().is_none_or(Explanation::is_open))
        .map(|((cells, on), known)| ((cells.head, on), (cells, known)))
        .collect();
    let mut is_ambiguous = false;
    let tell = |_, unified| {
        let Unified::Found(mut examples) = unified else {
            return true;
        };
        is_ambiguous = true;
        let step = parting(&examples[0], &examples[1]);
        let (position, cell) = cell_at(table.grammar, &examples[0].derivation, step);
        if let Some((cells, known)) = open.remove(&cell) {
            for example in &mut examples {
                let rule = example.derivation[step].index();
                example.choice = cells.rules.partition_point(|&other| other < rule);
                example.position = position;
            }
            *known = Some(two_trees(examples));
        }
        !open.is_empty()
    };
    let all = (0..lalr.conflicts.len()).collect();
    let explainer = Explainer::new(&lalr.automaton, meter)?;
    if explainer.unify_in_turns(&lalr.conflicts, all, meter, tell)? && !is_ambiguous {
        let known = open.into_values().filter_map(|(_, known)| known.as_mut());
        known.for_each(|known| known.cause = Cause::Lookahead);
    }
    Ok(())
}

/// The first step in which two derivations differ.
fn parting(first: &Example, second: &Example) -> usize {
    let both = first.derivation.iter().zip(&second.derivation);
    both.take_while(|(a, b)| a == b).count()
}

/// How many symbols have been read at a step of a leftmost derivation, and the cell that it uses.
fn cell_at(grammar: &Grammar, derivation: &[RuleId], step: usize) -> (usize, (Sym, Lookahead)) {
    let tree = Tree::new(grammar, derivation.to_vec());
    let mut steps = 0;
    let before = tree.nodes.iter().take_while(|node| {
        steps += usize::from(node.symbol.is_nonterminal());
        steps <= step
    });
    let position = before.filter(|node| node.symbol.is_terminal()).count();
    let head = grammar.rule(derivation[step].index()).head;
    (position, (head, tree.word().get(position).copied()))
}

fn two_trees(mut examples: [Example; 2]) -> Explanation {
    examples.sort_by_key(|example| example.choice);
    Explanation {
        cause: Cause::Ambiguity,
        examples: examples.into(),
    }
}

fn explain_into(
    explanations: &mut Vec<Option<Explanation>>,
    table: &Table,
    most: usize,
    meter: &Meter,
) -> Result<()> {
    let grammar = Augmented::plain(table.grammar, meter.budget)?;
    let shortest = Shortest::new(&grammar, meter)?;
    let mut parser = Parser::of_grammar(table.grammar, meter.budget)?;
    let mut useful = vec![None; table.grammar.rules().len()];
    for rule in (0..grammar.provenance.len()).map(RuleId::new) {
        if let Provenance::Rule(number) = grammar.provenance[rule] {
            useful[number] = Some(rule);
        }
    }
    let conflicts = table.conflicting_cells().take(most);
    for (cells, on) in conflicts.take_while(|_| !meter.is_spent()) {
        explanations.push(meter.share(WORK, |part| {
            let rules = cells.rules.iter().enumerate();
            let rules = rules.filter_map(|(choice, &number)| Some((choice, useful[number]?)));
            let rules: Vec<_> = rules
                .filter(|&(_, rule)| predicts(&grammar, rule, on))
                .collect();
            part.charge(cells.rules.len())?;
            let examples = match rules[..] {
                [first, second, ..] => words(&shortest, [first, second], on, part)?,
                _ => Vec::new(),
            };
            explanation(table, &mut parser, examples, part)
        })?);
    }
    Ok(())
}

fn begins_with(grammar: &Augmented, rule: RuleId, on: Lookahead) -> bool {
    let first = grammar.first_of_rest(grammar.first_item(rule));
    let column = on.and_then(|terminal| grammar.column(terminal));
    column.is_some_and(|column| contains(first, column.index()))
}

/// Whether `rule` is in the cell even without the useless rules.
fn predicts(grammar: &Augmented, rule: RuleId, on: Lookahead) -> bool {
    let column = on.map_or(Some(grammar.end()), |terminal| grammar.column(terminal));
    let follow = grammar.follow.row(grammar.rule(rule).head.index());
    begins_with(grammar, rule, on)
        || grammar.items[grammar.first_item(rule)].is_rest_nullable
            && column.is_some_and(|column| contains(follow, column.index()))
}

/// A word for each of two rules, which come with their places in the cell, in one context.
fn words(
    shortest: &Shortest,
    rules: [(usize, RuleId); 2],
    on: Lookahead,
    meter: &Meter,
) -> Result<Vec<Example>> {
    let grammar = shortest.grammar;
    // A rule that cannot begin with the lookahead needs a context that supplies it.
    let (_, demanding) = rules[usize::from(begins_with(grammar, rules[0].1, on))];
    let start = [grammar.first_item(demanding)];
    let Some(mut spine) = spine(shortest, Prefix::Any, start, Some(on), meter)? else {
        return Ok(Vec::new());
    };
    let example = |(choice, rule)| {
        let item = grammar.first_item(rule);
        let lead = shortest.leading_rest(item, &spine.leading);
        spine.items[0] = (item, lead.map(|(_, lead)| lead));
        let mut replay = Replay::new(shortest, meter);
        spine.replay(&mut replay)?;
        Ok(replay.example(choice))
    };
    rules.into_iter().map(example).collect()
}

/// The examples show an ambiguity if one of the words has a tree that takes the other's rule there.
fn explanation(
    table: &Table,
    parser: &mut Parser,
    examples: Vec<Example>,
    meter: &Meter,
) -> Result<Explanation> {
    const MOST_TREES: usize = 8;
    let [first, second] = &examples[..] else {
        return Ok(Explanation {
            cause: Cause::UselessRule,
            examples,
        });
    };
    let parting = parting(first, second);
    for (own, other) in [(first, second), (second, first)] {
        let word = Tree::new(table.grammar, own.derivation.clone()).word();
        let before = parser.chart.work();
        let forest = Forest::new(
            &mut parser.chart,
            table.grammar,
            feed_word(&word),
            MOST_TREES,
            meter.budget,
        )?;
        let trees = forest.derivations(meter.budget)?;
        meter.charge((parser.chart.work() - before) as usize + table.sets.nullable.len())?;
        let takes_other = |rules: &Vec<RuleId>| rules.starts_with(&other.derivation[..=parting]);
        if let Some(derivation) = trees.into_iter().find(takes_other) {
            let twin = Example {
                derivation,
                ..other.clone()
            };
            return Ok(two_trees([own.clone(), twin]));
        }
    }
    Ok(Explanation {
        cause: Cause::LookaheadOrAmbiguity,
        examples,
    })
}

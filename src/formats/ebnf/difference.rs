//! `A - B`, which context-free grammars lack. Where both sides are regular it is exact; elsewhere
//! `A` stands for it.

use super::automaton::{Automaton, Failure, subtract};
use super::parse::Difference;
use crate::analysis::graph::Adjacency;
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::formats::ReadOptions;
use crate::formats::extended::{Rules, substituted};
use crate::ir::{Expr, Repetition};
use crate::limits::Budget;
use rustc_hash::FxHashSet;

/// Each difference is made a rule for a while, so that one walk serves for both.
pub(super) fn replace_differences(
    rules: &mut Rules,
    differences: &[Difference],
    options: &ReadOptions,
    budget: &Budget,
) -> Result<()> {
    if differences.is_empty() {
        return Ok(());
    }
    let first = rules.bodies.len();
    for (
        number,
        Difference {
            left, right, span, ..
        },
    ) in differences.iter().enumerate()
    {
        let both = Expr::choice([left.clone(), right.clone()]);
        rules.extend(&Difference::name(number), *span, both);
    }
    // An exact difference no longer names the rules that it was made of.
    rules.settle_start(options, budget)?;
    let component = graph(rules).components();
    let mut order = Vec::from_iter(0..differences.len());
    order.sort_by_key(|number| component[first + number]);

    let mut inexact: FxHashSet<String> = order.iter().map(|&it| Difference::name(it)).collect();
    for number in order {
        let difference = &differences[number];
        let placed = |fault: Diagnostic| fault.at(difference.span, "in this difference");
        match exact(difference, rules, &inexact, budget) {
            Ok(expr) => {
                rules.bodies[first + number].1 = expr;
                inexact.remove(&Difference::name(number));
            }
            Err(Failure::Limit(error)) => return Err(error.map(placed)),
            Err(Failure::Irregular(name)) => {
                rules.say(grew(difference, &name, rules));
                rules.bodies[first + number].1 = difference.left.clone();
            }
        }
    }

    // An inner difference has the lesser number, or else has none within it.
    let mut meanings = Vec::from_iter(
        rules
            .bodies
            .drain(first..first + differences.len())
            .map(|it| it.1.1),
    );
    for number in 0..meanings.len() {
        let expr = std::mem::replace(&mut meanings[number], Expr::EMPTY);
        meanings[number] = substituted(expr, &|name| {
            meanings.get(Difference::number(name)?).cloned()
        });
    }
    rules.substitute(&|name| meanings.get(Difference::number(name)?).cloned());
    // The states of a difference within another are of no more use.
    let mut is_used = graph(rules).reachable(0..first).into_iter();
    rules.bodies.retain(|_, _| is_used.next() == Some(true));
    Ok(())
}

fn graph(rules: &Rules) -> Adjacency {
    Adjacency::new(rules.bodies.len(), rules.edges().into_iter())
}

fn exact(
    difference: &Difference,
    rules: &mut Rules,
    inexact: &FxHashSet<String>,
    budget: &Budget,
) -> Result<Expr, Failure> {
    if let (Expr::Repeat(body, Repetition::STAR), true) =
        (&difference.left, difference.right == Expr::EMPTY)
        && !is_nullable(body, rules, budget)?
    {
        return Ok(body.clone().repeated(Repetition::PLUS));
    }
    let automaton = subtract(&difference.left, &difference.right, rules, inexact, budget)?;
    if let Some(expr) = automaton.expression(budget)? {
        return Ok(expr);
    }
    Ok(add_states(&automaton, difference, rules))
}

fn is_nullable(expr: &Expr, rules: &Rules, budget: &Budget) -> Result<bool> {
    fn vanishes(expr: &Expr, nullable: &FxHashSet<&str>) -> bool {
        match expr {
            Expr::Name(name) => nullable.contains(name.as_str()),
            Expr::Sequence(parts) => parts.iter().all(|part| vanishes(part, nullable)),
            Expr::Choice(ways) => ways.iter().any(|way| vanishes(way, nullable)),
            Expr::Repeat(body, times) => times.min == 0 || vanishes(body, nullable),
            _ => false,
        }
    }
    let mut nullable = FxHashSet::default();
    loop {
        let known = nullable.len();
        for (name, (_, body)) in rules.bodies.iter().rev() {
            budget.charge(1)?;
            if vanishes(body, &nullable) {
                nullable.insert(name.as_str());
            }
        }
        if nullable.len() == known {
            return Ok(vanishes(expr, &nullable));
        }
    }
}

/// Adds a rule for each state, and gives the first.
fn add_states(automaton: &Automaton, difference: &Difference, rules: &mut Rules) -> Expr {
    let names = (1..).map(|number| format!("{}_rest{number}", difference.owner));
    let is_free =
        |name: &String| !rules.bodies.contains_key(name) && !rules.uses.contains_key(name);
    let names = Vec::from_iter(names.filter(is_free).take(automaton.states.len()));
    for (name, state) in names.iter().zip(&automaton.states) {
        let moves = state.moves.iter();
        let ways =
            moves.map(|(read, to)| Expr::sequence([read.clone(), Expr::Name(names[*to].clone())]));
        let body = Expr::choice(ways.chain(state.is_final.then_some(Expr::EMPTY)));
        rules.extend(name, difference.span, body);
    }
    Expr::Name(names[0].clone())
}

/// `name` is what kept it from being exact.
fn grew(difference: &Difference, name: &str, rules: &Rules) -> Diagnostic {
    let cause = match (Difference::number(name), rules.bodies.contains_key(name)) {
        (Some(_), _) => "has a difference that is not exact".to_owned(),
        (None, true) => format!(
            "has `{}`, which is recursive other than at its end",
            shortened(name)
        ),
        (None, false) => format!("has `{}`, which no rule defines", shortened(name)),
    };
    let owner = shortened(&difference.owner);
    let message = format!("a difference in `{owner}` {cause}, so the language grew");
    let warning = Diagnostic::warning(message).at(difference.span, "nothing is left out");
    warning.help("`A - B` is exact where both sides are regular")
}

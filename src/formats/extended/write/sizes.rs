//! Counts that are too great for a format, and rules that its tool would blow up.

use super::outline::{Outline, Rule};
use crate::diagnostics::Result;
use crate::ir::{Expr, Repetition, Role};
use crate::limits::Budget;

/// What is larger gets a name before it is copied, so that counts within counts do not multiply.
const LARGEST_COPIED: usize = 6;
/// `x{0,3}` is `(x (x x?)?)?`, which is unambiguous, but more options than this stand in a row.
const MOST_NESTED: u32 = 3;
/// Lark multiplies a rule's options and groups out. This many alternatives load in a moment.
const MOST_EXPANSIONS: usize = 256;

/// Writes each count above `greatest` as several repetitions.
pub(super) fn spell_counts(outline: &mut Outline, greatest: u32, budget: &Budget) -> Result<()> {
    let mut total = 0;
    let mut spell = |expr: &mut Expr, name: &mut dyn FnMut(Expr) -> Expr| {
        let mut outcome = Ok(());
        // llama.cpp bounds a count times the rules that it makes of the body.
        expr.rewrite(|part| match part {
            Expr::Repeat(body, times) if (2..u32::MAX).contains(&greatest) => {
                let count = times.max.unwrap_or(times.min) as usize;
                let is_heavy =
                    count > 1 && inner_rules(&body).saturating_mul(count) > greatest as usize;
                (if is_heavy { name(*body) } else { *body }).repeated(times)
            }
            other => other,
        });
        expr.rewrite(|part| match part {
            Expr::Repeat(body, times) if times.max.unwrap_or(times.min) > greatest => {
                let is_many = times.max.unwrap_or(times.min) / greatest > MOST_NESTED;
                let body = if body.size() > LARGEST_COPIED || body.size() > 1 && is_many {
                    name(*body)
                } else {
                    *body
                };
                total += (times.max.unwrap_or(times.min) / greatest) as usize * body.size();
                outcome = budget.check_memory(total * 2 * size_of::<Expr>());
                match outcome {
                    Ok(()) => copies(body, times, greatest),
                    Err(_) => body,
                }
            }
            other => other,
        });
        outcome.and_then(|()| budget.charge(expr.size()))
    };
    for mut rule in std::mem::take(&mut outline.rules) {
        let (place, hint) = (outline.rules.len(), format!("{}_part", rule.name));
        spell(&mut rule.body, &mut |body| outline.add_rule(&hint, body))?;
        outline.rules.insert(place, rule);
    }
    for mut token in std::mem::take(&mut outline.tokens) {
        let (place, hint) = (outline.tokens.len(), format!("{}_PART", token.name));
        let name = &mut |body| outline.add_token(&hint, Role::Fragment, body);
        spell(&mut token.pattern, name)?;
        outline.tokens.insert(place, token);
    }
    Ok(())
}

/// One for each group, and one for each turn of a count.
fn inner_rules(expr: &Expr) -> usize {
    let own = |part: &Expr| match part {
        Expr::Repeat(_, times) => 1 + times.max.unwrap_or(1) as usize,
        _ => usize::from(!part.children().is_empty()),
    };
    expr.walk().map(own).sum()
}

fn copies(body: Expr, times: Repetition, greatest: u32) -> Expr {
    let repeat = |expr: Expr, min, max| expr.repeated(Repetition { min, max, ..times });
    let chunks = |count: u32| {
        let starts = (0..count).step_by(greatest as usize);
        starts.map(move |done| greatest.min(count - done))
    };
    let needed = times.min - u32::from(times.max.is_none());
    let mut parts = Vec::from_iter(chunks(needed).map(|it| repeat(body.clone(), it, Some(it))));
    match times.max.map(|max| max - times.min) {
        None => parts.push(repeat(body, 1, None)),
        Some(spare) if greatest == 1 && spare <= MOST_NESTED => {
            let nest = |inner, _| repeat(Expr::sequence([body.clone(), inner]), 0, Some(1));
            parts.push((0..spare).fold(Expr::EMPTY, nest));
        }
        Some(spare) => parts.extend(chunks(spare).map(|it| repeat(body.clone(), 0, Some(it)))),
    }
    Expr::sequence(parts)
}

/// Gives parts of a rule names of their own, until multiplying it out is cheap.
pub(super) fn bound_expansions(outline: &mut Outline) {
    for Rule { name, body } in std::mem::take(&mut outline.rules) {
        let place = outline.rules.len();
        let hint = format!("_{}_part", name.trim_start_matches('_'));
        let body = body.rewritten(&mut |expr| {
            let Expr::Sequence(parts) = expr else {
                return expr;
            };
            let mut product = 1usize;
            Expr::sequence(parts.into_iter().map(|part| {
                let (before, own) = (product, expansions(&part));
                if before > 1 && own > 1 && before.saturating_mul(own) > MOST_EXPANSIONS {
                    return outline.add_rule(&hint, part);
                }
                product = before.saturating_mul(own);
                part
            }))
        });
        outline.rules.insert(place, Rule { name, body });
    }
}

fn expansions(expr: &Expr) -> usize {
    let parts = expr.children().iter().map(expansions);
    match expr {
        Expr::Choice(_) => parts.fold(0, usize::saturating_add),
        Expr::Repeat(body, times) => match times.max {
            Some(max) => {
                let longest = expansions(body).saturating_pow(max);
                longest.saturating_add((max - times.min) as usize)
            }
            None => 2 - usize::from(times.min > 0),
        },
        _ => parts.fold(1, usize::saturating_mul),
    }
}

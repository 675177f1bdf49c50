//! What the writers of ANTLR, Lark, GBNF, ABNF and EBNF share. Each has a [`Target`], which says what its tool
//! accepts, and a [`Style`], which spells the [`Outline`] that is made for it here.
//!
//! `tokens` decides what each terminal is written as, `mend` changes the rules that the tool would refuse, `fold`
//! makes expressions of them, and `sizes` and `names` make those fit.

mod characters;
mod fold;
mod layout;
mod lexer_rules;
mod mend;
mod modes;
mod names;
mod outline;
mod patterns;
mod sizes;
mod skips;
mod spelling;
mod target;
#[cfg(test)]
mod tests;
mod tokens;
mod warnings;

pub(crate) use layout::{Lines, Style, paragraphs, suffix, word};
pub(crate) use names::{ascii_name, snake_case};
pub(crate) use outline::{Outline, Rule, is_unnamed};
pub(crate) use spelling::{any_case, is_legible, ranges, turned};
pub(crate) use target::{LeftRecursion, Naming, Target};

use crate::diagnostics::{Diagnostic, Result};
use crate::ir::{Grammar, Lexing};
use crate::limits::Budget;

/// `grammar` as `target` can hold it, and what that changed.
pub(crate) fn outline(
    grammar: &Grammar,
    target: &Target,
    budget: &Budget,
) -> Result<(Outline, Vec<Diagnostic>)> {
    let mut notes = Vec::new();
    let mut outline = Outline::new(grammar);
    let plan = tokens::plan(grammar, &mut outline, target, &mut notes, budget)?;
    let pruned = mend::pruned(&plan.grammar, &plan.terminals, target, &mut notes)?;
    let mended = mend::without_left_recursion(pruned, target, &mut notes, budget)?;
    let rules = fold::fold(&mended, budget)?;
    outline.take_rules(&mended, rules, &plan.terminals);
    names::frame_start(
        &mut outline,
        plan.before.clone(),
        plan.after.clone(),
        target,
    );
    plan.finish(grammar, &mut outline, target, budget)?;
    sizes::spell_counts(&mut outline, target.greatest_count, budget)?;
    if target.lexing == Lexing::Greedy {
        sizes::bound_expansions(&mut outline);
    }
    notes.extend(names::rename(&mut outline, target));
    Ok((outline, notes))
}

//! What can come right after each place in the rules where a terminal stands.

use crate::analysis::bits::unite;
use crate::analysis::lookahead::Lookaheads;
use crate::analysis::useful_rules;
use crate::diagnostics::Result;
use crate::ir::{Grammar, Sym};
use crate::limits::Budget;

/// A rule's number, and a place in its body.
pub(crate) type Place = (usize, usize);

/// Tells `visit` of each terminal in a useful rule, and of what can follow it there. That is a set of
/// numbers in the order of `Grammar::terminals`, with one more for the end of the text.
pub(crate) fn each_place(
    grammar: &Grammar,
    budget: &Budget,
    mut visit: impl FnMut(Place, Sym, &[u64]),
) -> Result<()> {
    let sets = Lookaheads::new(grammar, budget)?;
    let is_useful = useful_rules(grammar);
    for (number, rule) in grammar.rules().enumerate().filter(|it| is_useful[it.0]) {
        let mut after = sets.follow.row(rule.head.index()).to_vec();
        budget.charge((1 + rule.body.len()) * after.len())?;
        for (place, &sym) in rule.body.iter().enumerate().rev() {
            if sym.is_terminal() {
                visit((number, place), sym, &after);
            }
            if !sets.nullable.contains(sym) {
                after.fill(0);
            }
            unite(&mut after, sets.first.row(sym.index()));
        }
    }
    Ok(())
}

//! Turns the helper rules of `*` and `+` to the left, for parsing.
//!
//! Leo's optimisation makes right recursion linear only while each completion has one way to go, so a list of
//! ambiguous elements, such as `(line+)+`, would take quadratic time. Left recursion has no such cost. A text's tree
//! shows no helpers, so the trees and their number stay the same.

use crate::ir::{Grammar, Sym, SymSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// The bodies of a helper `H`, as in `H -> turn H | exit`.
#[derive(Default)]
struct Loop<'a> {
    turns: FxHashSet<&'a [Sym]>,
    exits: FxHashSet<&'a [Sym]>,
}

impl Loop<'_> {
    /// Whether `turn* exit` is `exit turn*`, and no turned rule is one that `head` has already.
    fn commutes(&self, head: Sym) -> bool {
        let is_star = self.exits.iter().all(|exit| exit.is_empty());
        (is_star || self.exits == self.turns) && !self.turns.iter().any(|it| it.contains(&head))
    }
}

/// `grammar` with `H -> H turn` in place of `H -> turn H`, in each helper that repeats.
pub(crate) fn turned_left(grammar: &Grammar) -> Grammar {
    let mut loops: FxHashMap<Sym, Loop<'_>> = FxHashMap::default();
    for rule in (grammar.rules()).filter(|rule| grammar.symbols().is_helper(rule.head)) {
        let bodies = loops.entry(rule.head).or_default();
        match rule.body.strip_suffix(&[rule.head]) {
            Some(turn) => bodies.turns.insert(turn),
            None => bodies.exits.insert(rule.body),
        };
    }
    let commuting = loops.iter().filter(|&(&head, it)| it.commutes(head));
    let commuting: SymSet = commuting.map(|(&head, _)| head).collect();
    let mut turned = grammar.without_rules();
    for rule in grammar.rules() {
        let mut body = rule.body.to_vec();
        if commuting.contains(rule.head) && body.last() == Some(&rule.head) {
            body.rotate_right(1);
        }
        turned.add_distinct(rule.head, &body);
    }
    turned
}

//! The sets of `sets` as a student finds them: a round goes through every rule, and uses only what
//! earlier rounds found (Hopcroft and Ullman, 1979, section 4.4). Each gives the nonterminals known
//! after each round. That is quadratic, so it is only for showing.

use crate::ir::{Grammar, Sym, SymSet};

pub(crate) fn nullable(grammar: &Grammar) -> Vec<SymSet> {
    deriving(grammar, false)
}

pub(crate) fn generating(grammar: &Grammar) -> Vec<SymSet> {
    deriving(grammar, true)
}

pub(crate) fn reachable(grammar: &Grammar) -> Vec<SymSet> {
    rounds(|known| {
        let rules = grammar.rules().filter(|rule| known.contains(rule.head));
        let used = rules.flat_map(|rule| rule.body.iter().copied());
        let found = used.filter(|sym| sym.is_nonterminal());
        found.chain([grammar.start()]).collect()
    })
}

fn deriving(grammar: &Grammar, allow_terminals: bool) -> Vec<SymSet> {
    rounds(|known| {
        let is_known = |&sym: &Sym| known.contains(sym) || allow_terminals && sym.is_terminal();
        let rules = grammar
            .rules()
            .filter(|rule| rule.body.iter().all(is_known));
        rules.map(|rule| rule.head).collect()
    })
}

/// `next` must be monotone.
fn rounds(next: impl Fn(&SymSet) -> SymSet) -> Vec<SymSet> {
    let grown = |known: &SymSet| Some(next(known)).filter(|more| more.len() > known.len());
    std::iter::successors(grown(&SymSet::default()), grown).collect()
}

#[cfg(test)]
mod tests {
    use crate::analysis;
    use crate::ir::SymSet;
    use crate::testing::{cases, random};
    use std::collections::BTreeSet;

    #[test]
    fn the_last_round_has_the_whole_set() {
        let nonterminals =
            |set: &SymSet| BTreeSet::from_iter(set.iter().filter(|it| it.is_nonterminal()));
        for seed in 0..cases(200) {
            let grammar = &random::grammar(&mut fastrand::Rng::with_seed(seed));
            for (mut rounds, whole) in [
                (super::nullable(grammar), analysis::nullable(grammar)),
                (super::generating(grammar), analysis::generating(grammar)),
                (super::reachable(grammar), analysis::reachable(grammar)),
            ] {
                assert_eq!(
                    nonterminals(&rounds.pop().unwrap_or_default()),
                    nonterminals(&whole)
                );
            }
        }
    }
}

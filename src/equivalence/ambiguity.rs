//! Whether some word has two parse trees.
//!
//! That is undecidable (Cantor, "On the Ambiguity Problem of Backus Systems", 1962), so several
//! methods each get a share of work, and any of them may settle it. One lists the words, shortest
//! first, and looks for a second derivation in the chart of each: it alone finds a shortest word, but
//! their number can grow exponentially with the length. The others are in `tables`.

use super::effort::Effort;
use crate::diagnostics::Result;
use crate::ir::{Grammar, Sym};
use crate::limits::Budget;
use crate::recognize::Tree;
use crate::recognize::earley::Forest;
use crate::recognize::earley::feed_word;
use crate::recognize::parser::Parser;
use crate::recognize::words::Walk;
use crate::tables::lr::Method;
use crate::tables::{Classes, Finding, Meter, Survey, approximation, within_limits};

/// Shares of work: for a grammar's LR automata, for the approximation, and for following conflicts.
const FOR_CLASSES: usize = 30_000_000;
const FOR_APPROXIMATION: usize = 3_000_000;
const FOR_CONFLICTS: usize = 60_000_000;

/// Why no word has two trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Ll1,
    Class(Method),
    EveryWord,
    /// Reversing every body keeps the number of a word's trees.
    Reversal,
    Approximation,
    Conflicts,
}

pub(crate) struct Ambiguity<'a> {
    /// Every word of fewer symbols than this has only one tree.
    pub(crate) clear_below: usize,
    /// An ambiguous word, and two of its trees.
    pub(crate) found: Option<(Vec<Sym>, [Tree<'a>; 2])>,
    pub(crate) proof: Option<Proof>,
    pub(crate) classes: Classes,
}

impl Ambiguity<'_> {
    /// Whether some word has two trees, if that is known.
    pub(crate) fn verdict(&self) -> Option<bool> {
        (self.found.is_some() || self.proof.is_some()).then_some(self.found.is_some())
    }
}

/// Lists every word up to `max_length`, or without one for a fraction of a second's work. A limit
/// only ends the method that meets it.
pub(crate) fn ambiguity<'a>(
    grammar: &'a Grammar,
    is_ll1: bool,
    max_length: Option<usize>,
    budget: &Budget,
) -> Result<Ambiguity<'a>> {
    let mut parser = Parser::of_grammar(grammar, budget)?;
    let mut result = Ambiguity {
        clear_below: 0,
        found: None,
        proof: is_ll1.then_some(Proof::Ll1),
        classes: Classes::default(),
    };
    // A listing to a length that the user names may take all the time there is, so it goes last.
    if max_length.is_some() {
        reason(grammar, &mut result, budget)?;
    }
    let effort = Effort::new(max_length, Effort::BRIEF, budget);
    within_limits(search(grammar, &mut parser, effort, &mut result, budget))?;
    if max_length.is_none() && result.found.is_none() {
        reason(grammar, &mut result, budget)?;
    }
    if result.found.is_some() {
        result.classes = Classes::NONE;
    }
    Ok(result)
}

/// The methods that list no words, cheapest first.
fn reason<'a>(grammar: &'a Grammar, result: &mut Ambiguity<'a>, budget: &Budget) -> Result<()> {
    let survey = Survey::new(grammar, &Meter::new(FOR_CLASSES, budget))?;
    result.classes = survey.classes;
    if result.proof != Some(Proof::Ll1) {
        result.proof = survey.classes.smallest().map(Proof::Class).or(result.proof);
    }
    if result.proof.is_some() {
        return Ok(());
    }
    let mirror = Survey::new(&reversed(grammar), &Meter::new(FOR_CLASSES, budget))?;
    if mirror.classes.smallest().is_some() {
        result.proof = Some(Proof::Reversal);
        return Ok(());
    }
    let meter = Meter::new(FOR_APPROXIMATION, budget);
    if within_limits(approximation::proves_unambiguous(grammar, &meter))? == Some(true) {
        result.proof = Some(Proof::Approximation);
        return Ok(());
    }
    match survey.follow_conflicts(&Meter::new(FOR_CONFLICTS, budget))? {
        Some(Finding::Ambiguous(derivations)) => {
            let trees = derivations.map(|rules| Tree::new(grammar, rules));
            result.found = Some((trees[0].word(), trees));
        }
        Some(Finding::Unambiguous) => result.proof = Some(Proof::Conflicts),
        None => {}
    }
    Ok(())
}

fn reversed(grammar: &Grammar) -> Grammar {
    let mut mirror = grammar.without_rules();
    for rule in grammar.rules() {
        mirror.add_distinct(rule.head, &Vec::from_iter(rule.body.iter().rev().copied()));
    }
    mirror
}

fn search<'a>(
    grammar: &'a Grammar,
    parser: &mut Parser,
    effort: Effort,
    result: &mut Ambiguity<'a>,
    budget: &Budget,
) -> Result<()> {
    let mut walk = Walk::new(
        parser.chart.table().clone(),
        (0..grammar.symbols().len() as u32).collect(),
    );
    let mut tree_work = 0;
    while let Some(length) = walk.next_length(result.clear_below, effort.max_length, budget)? {
        result.clear_below = length;
        walk.begin(length, budget)?;
        while walk.next(budget)? {
            let word = walk.word();
            let forest = Forest::new(&mut parser.chart, grammar, feed_word(word), 2, budget)?;
            if let Ok(both) = <[_; 2]>::try_from(forest.derivations(budget)?) {
                let trees = both.map(|rules| Tree::new(grammar, rules));
                result.found = Some((word.to_vec(), trees));
                return Ok(());
            }
            tree_work += Effort::PER_WORD + parser.chart.table().nullable.len() as u64;
            if walk.work() + 3 * parser.chart.work() + tree_work > effort.work {
                return Ok(());
            }
        }
        result.clear_below = length + 1;
    }
    if walk.ends_before(result.clear_below) {
        result.proof.get_or_insert(Proof::EveryWord);
    }
    result.clear_below = effort.max_length.saturating_add(1);
    Ok(())
}

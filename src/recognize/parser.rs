//! A grammar or a PDA, ready for Earley's algorithm.

use super::earley::RuleId;
use super::earley::{Chart, Count, Feed, Forest, Table, count_trees, feed_word};
use super::outcome::Trace;
use super::pda_run::PdaRun;
use super::text::{Leaf, TextReader, turned_left};
use super::tree::{Order, Tree};
use crate::analysis::triples::{Triples, triples};
use crate::diagnostics::Result;
use crate::ids::Id;
use crate::ir::{Acceptance, Grammar, Item, Pda, Sym};
use crate::limits::Budget;
use std::borrow::Cow;
use std::rc::Rc;

pub(crate) struct Parser<'a> {
    subject: Subject<'a>,
    pub(crate) chart: Chart,
}

enum Subject<'a> {
    Grammar(Box<Cow<'a, Grammar>>),
    /// A leftmost derivation of the summaries is an accepting run of the PDA.
    Pda(&'a Pda, Box<Triples>),
}

impl Subject<'_> {
    fn grammar(&self) -> &Grammar {
        match self {
            Subject::Grammar(grammar) => grammar,
            Subject::Pda(_, triples) => &triples.grammar,
        }
    }
}

impl<'a> Parser<'a> {
    /// A Turing machine has none.
    pub(crate) fn of(item: &'a Item, budget: &Budget) -> Result<Option<Self>> {
        match item {
            Item::Grammar(grammar) => Parser::of_grammar(grammar, budget).map(Some),
            Item::Pda(pda) => Parser::of_pda(pda, budget).map(Some),
            Item::Tm(_) => Ok(None),
        }
    }

    pub(crate) fn of_grammar(grammar: &'a Grammar, budget: &Budget) -> Result<Self> {
        Parser::new(Subject::Grammar(Box::new(Cow::Borrowed(grammar))), budget)
    }

    /// For texts, whose trees show no helpers.
    pub(crate) fn for_texts(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let turned = Cow::Owned(turned_left(grammar));
        Parser::new(Subject::Grammar(Box::new(turned)), budget)
    }

    pub(crate) fn of_pda(pda: &'a Pda, budget: &Budget) -> Result<Self> {
        Parser::new(Subject::Pda(pda, Box::new(triples(pda, budget)?)), budget)
    }

    fn new(subject: Subject<'a>, budget: &Budget) -> Result<Self> {
        Ok(Parser {
            chart: Chart::new(Rc::new(Table::new(subject.grammar(), budget)?)),
            subject,
        })
    }

    /// A grammar for the language, whose terminals are the item's own.
    pub(crate) fn grammar(&self) -> &Grammar {
        self.subject.grammar()
    }

    /// The number of trees, or of accepting runs, of what is accepted.
    pub(crate) fn count(&mut self, feed: impl Feed, budget: &Budget) -> Result<Count> {
        count_trees(&mut self.chart, self.subject.grammar(), feed, budget)
    }

    /// How an accepted word is accepted: by a PDA's run, or by at `most` so many trees.
    pub(crate) fn trace(
        &mut self,
        word: &[Sym],
        most: usize,
        order: Order,
        budget: &Budget,
    ) -> Result<Trace<'_>> {
        let grammar = self.subject.grammar();
        let forest = Forest::new(&mut self.chart, grammar, feed_word(word), most, budget)?;
        let derivations = forest.derivations(budget)?;
        Ok(match &self.subject {
            Subject::Grammar(grammar) => {
                let trees = derivations
                    .into_iter()
                    .map(|rules| Tree::new(grammar, rules));
                Trace::Trees(trees.collect(), Some(order))
            }
            Subject::Pda(pda, triples) => run(pda, triples, &derivations[0], word.to_vec()),
        })
    }

    /// The same for an accepted text. Its trees have no helpers, and so no derivations.
    pub(crate) fn trace_text<'t>(
        &'t mut self,
        reader: &mut TextReader,
        text: &'t str,
        most: usize,
        budget: &Budget,
    ) -> Result<Trace<'t>> {
        let grammar = self.subject.grammar();
        let forest = Forest::new(&mut self.chart, grammar, reader.feed(text), most, budget)?;
        let found = forest.derivations_with_leaves(budget)?;
        let leaves =
            |ids: &[_]| -> Vec<Leaf> { ids.iter().map(|&id| reader.leaves[id].clone()).collect() };
        Ok(match &self.subject {
            Subject::Grammar(grammar) => {
                let trees = (found.into_iter())
                    .map(|(rules, ids)| Tree::new(grammar, rules).over_text(text, leaves(&ids)));
                Trace::Trees(trees.collect(), None)
            }
            Subject::Pda(pda, triples) => {
                let word = leaves(&found[0].1).into_iter().map(|leaf| leaf.terminal);
                run(pda, triples, &found[0].0, word.collect())
            }
        })
    }
}

/// A run that reads as much of `word` as any does, whether or not it could go on to accept.
pub(super) fn furthest_run<'a>(
    item: &'a Item,
    word: Vec<Sym>,
    budget: &Budget,
) -> Result<Option<PdaRun<'a>>> {
    let Item::Pda(pda) = item else {
        return Ok(None);
    };
    // This machine accepts whatever the other can read.
    let mut lenient = pda.clone();
    lenient.set_acceptance(Acceptance::FinalState);
    lenient.set_finals(item.states().iter());
    let mut parser = Parser::of_pda(&lenient, budget)?;
    let mut length = word.len();
    // A move may read several symbols, and so stop short of where the chart does.
    while !parser.chart.read(&word[..length], budget)? && length > 0 {
        length = parser.chart.len().min(length - 1);
    }
    Ok(
        match parser.trace(&word[..length], 1, Order::Leftmost, budget)? {
            Trace::Run(PdaRun { moves, .. }) => Some(PdaRun { pda, word, moves }),
            Trace::Trees(..) | Trace::Frames(_) => None,
        },
    )
}

fn run<'a>(pda: &'a Pda, triples: &Triples, derivation: &[RuleId], word: Vec<Sym>) -> Trace<'a> {
    let moves = derivation
        .iter()
        .filter_map(|&rule| triples.moves[rule.index()]);
    Trace::Run(PdaRun {
        pda,
        word,
        moves: moves.collect(),
    })
}

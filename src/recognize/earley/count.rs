//! The number of parse trees of a word, summed over the chart as it grows.
//!
//! An item's count is the sum, over the steps that gave it, of the product of the counts that each
//! step rests on (the counting semiring of Goodman, "Semiring Parsing", 1999). Steps are added in
//! topological order, so a count is final before it is used. A cycle of steps lies within one set,
//! and gives trees without end. The cost is one more parse, with a few sums and products a step.

use super::chart::Chart;
use super::ids::{GoalId, ItemId, NodeId, RuleId};
use super::items::{Advance, Over, Step};
use super::steps::Feed;
use super::tally::{Sums, Tally};
use crate::analysis::graph::Adjacency;
use crate::diagnostics::{Limit, Result};
use crate::ids::{Id, IdVec};
use crate::ir::{Grammar, Sym};
use crate::limits::Budget;
use num_bigint::BigUint;

use std::fmt;

/// A number of trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub(crate) const ZERO: Count = Count::Finite(BigUint::ZERO);
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Finite(number) => number.fmt(f),
            Count::Infinite => f.write_str("infinite"),
        }
    }
}

struct Counter<'a> {
    grammar: &'a Grammar,
    sums: Sums<'a>,
    /// By symbol, the trees of the empty word.
    empty: Vec<Tally>,
    items: IdVec<ItemId, Tally>,
    /// The trees along the reduction path from each goal to its `top`, which a Leo step skips.
    paths: IdVec<GoalId, Tally>,
    big_bytes: usize,
}

/// The number of trees of what `feed` reads, which `grammar` accepts.
pub(crate) fn count_trees(
    chart: &mut Chart,
    grammar: &Grammar,
    feed: impl Feed,
    budget: &Budget,
) -> Result<Count> {
    let mut counter = Counter {
        grammar,
        sums: Sums { budget },
        empty: Vec::new(),
        items: IdVec::default(),
        paths: IdVec::default(),
        big_bytes: 0,
    };
    counter.count_empty(&chart.table().empty_rules)?;
    chart.replay(feed, budget, &mut |chart| counter.count_push(chart))?;
    let trees = match chart.completion(GoalId::START) {
        Some(item) => &counter.items[item],
        None => &counter.empty[grammar.start().index()],
    };
    match trees {
        Tally::Infinite => Ok(Count::Infinite),
        finite => finite
            .big()
            .map(|number| Count::Finite(number.into_owned()))
            .ok_or_else(|| budget.exceeded(Limit::Memory)),
    }
}

impl Counter<'_> {
    /// Counts the trees of the empty word, for each symbol after those that its `rules` use.
    fn count_empty(&mut self, rules: &[RuleId]) -> Result<()> {
        let symbols = self.grammar.symbols().len();
        self.empty = vec![Tally::Small(0); symbols];
        if rules.is_empty() {
            return Ok(());
        }
        let mut rules: Vec<_> = rules
            .iter()
            .map(|&number| self.grammar.rule(number.index()))
            .collect();
        let uses = rules
            .iter()
            .flat_map(|rule| rule.body.iter().map(|sym| (rule.head.index(), sym.index())));
        let component = Adjacency::new(symbols, uses).components();
        rules.sort_by_key(|rule| component[rule.head.index()]);
        for rule in rules {
            let head = rule.head.index();
            let cyclic = rule
                .body
                .iter()
                .any(|sym| component[sym.index()] == component[head]);
            let trees = if cyclic {
                Tally::Infinite
            } else {
                self.empty_trees(rule.body.iter().copied())?
            };
            self.sums.add(&mut self.empty[head], &trees)?;
        }
        Ok(())
    }

    fn empty_trees(&self, mut symbols: impl Iterator<Item = Sym>) -> Result<Tally> {
        symbols.try_fold(Tally::Small(1), |product, sym| {
            self.sums.times(&product, &self.empty[sym.index()])
        })
    }

    /// The ways to finish a rule at `node`, through the symbols that the table left out.
    fn endings(&self, chart: &Chart, node: NodeId) -> Result<Tally> {
        let table = chart.table();
        if table.nulling.is_empty() {
            return Ok(Tally::Small(1));
        }
        table
            .rules_at(node)
            .iter()
            .try_fold(Tally::Small(0), |mut sum, &rule| {
                let body = self.grammar.rule(rule.index()).body.iter().copied();
                let trees = self.empty_trees(body.filter(|&sym| table.nulling.contains(sym)))?;
                self.sums.add(&mut sum, &trees).map(|()| sum)
            })
    }

    /// Counts the items and goals that the last push made.
    fn count_push(&mut self, chart: &Chart) -> Result<()> {
        let first_item = self.items.next_id();
        let first_goal = self.paths.next_id();
        let log = chart.log.as_deref().unwrap_or_default();
        // An item with no step is a prediction, which arises in one way.
        self.items.resize(chart.items.len(), Tally::Small(1));
        log.iter()
            .for_each(|&(item, _)| self.items[item] = Tally::Small(0));
        let (predicted, completed) =
            log.split_at(log.partition_point(|&(item, _)| item < chart.set_start));
        predicted
            .iter()
            .try_for_each(|&(item, step)| self.add(chart, item, step))?;
        for goal in chart.goals.since(first_goal) {
            let mut ways = Tally::Small(1);
            if goal.top != GoalId::NONE {
                let waiter = chart.waiters[goal.waiter];
                ways = self.sums.times(
                    &self.items[waiter.source],
                    &self.endings(chart, waiter.node)?,
                )?;
                ways = self.sums.times(&ways, &self.paths[waiter.goal])?;
            }
            self.paths.push(ways);
        }
        if completed.is_sorted_by(|a, b| a.0 < b.0) {
            // No item arose twice, so each comes after all that it rests on.
            completed
                .iter()
                .try_for_each(|&(item, step)| self.add(chart, item, step))?;
        } else {
            self.add_in_order(chart, completed)?;
        }
        for tally in self
            .items
            .since(first_item)
            .iter()
            .chain(self.paths.since(first_goal))
        {
            if let Tally::Big(number) = tally {
                self.big_bytes += size_of::<BigUint>() + number.bits() as usize / 8;
            }
        }
        let tallies = self.items.bytes() + self.paths.bytes();
        self.sums
            .budget
            .check_memory(chart.bytes() + tallies + self.big_bytes)
    }

    /// Adds each step after those that it rests on. An item that rests on itself has trees without
    /// end.
    fn add_in_order(&mut self, chart: &Chart, steps: &[(ItemId, Step)]) -> Result<()> {
        let set_start = chart.set_start.index();
        let in_set = |item: ItemId| item.index().checked_sub(set_start);
        let rests_on = |step| match step {
            Step::Leo { bottom } => in_set(bottom),
            Step::Advance(advance) => match advance.over {
                Over::Nonterminal(completion) => in_set(completion),
                Over::Terminal(_) | Over::Empty => in_set(advance.source),
            },
        };
        let edges = steps
            .iter()
            .filter_map(|&(item, step)| in_set(item).zip(rests_on(step)));
        let size = chart.items.len() - set_start;
        let component = Adjacency::new(size, edges).components();
        let component_of = |item: ItemId| component[item.index() - set_start];
        let ordered = Adjacency::new(
            size,
            steps
                .iter()
                .enumerate()
                .map(|(at, &(item, _))| (component_of(item), at)),
        );
        for (item, step) in (0..size)
            .flat_map(|component| ordered.of(component))
            .map(|at| steps[at])
        {
            if rests_on(step).is_some_and(|other| component[other] == component_of(item)) {
                self.items[item] = Tally::Infinite;
            } else {
                self.add(chart, item, step)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, chart: &Chart, item: ItemId, step: Step) -> Result<()> {
        let trees = match step {
            Step::Leo { bottom } => {
                let goal = chart.items[bottom].goal;
                self.sums.times(&self.items[bottom], &self.paths[goal])?
            }
            Step::Advance(Advance { source, node, over }) => {
                let crossed = match over {
                    Over::Terminal(_) => &Tally::Small(1),
                    Over::Empty => &self.empty[chart.table().label(node).index()],
                    Over::Nonterminal(completion) => &self.items[completion],
                };
                let trees = self.sums.times(&self.items[source], crossed)?;
                let completes = chart.items[item].node != node;
                let endings = if completes {
                    self.endings(chart, node)?
                } else {
                    Tally::Small(1)
                };
                match endings {
                    Tally::Small(1) => trees,
                    endings => self.sums.times(&trees, &endings)?,
                }
            }
        };
        self.sums.add(&mut self.items[item], &trees)
    }
}

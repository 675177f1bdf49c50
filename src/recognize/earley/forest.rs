//! Derivations, read back from a chart.
//!
//! Each item keeps back pointers to the items that it came from, as in Earley's paper, but only for
//! as many ways as there are derivations wanted. A first way rests only on older items, so following
//! first ways always ends. Filling them in costs one more parse, and a derivation then takes time
//! linear in its own size.
//!
//! A derivation is known by the choices at which it leaves the first way. Each one that is made
//! offers, for every choice after its last such, the other ways there (Lawler, "A Procedure for
//! Computing the K Best Solutions to Discrete Optimization Problems", 1972). So none comes twice.

use super::chart::Chart;
use super::ids::{GoalId, ItemId, LeafId, RuleId};
use super::items::{Advance, Over, Step};
use super::steps::Feed;
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::{Grammar, Sym, SymSet};
use crate::limits::Budget;
use rustc_hash::FxHashMap;

/// The rules by which each nonterminal derives ε.
type EmptyWays = FxHashMap<Sym, Vec<RuleId>>;

type Derivation = (Vec<RuleId>, Vec<LeafId>);

/// The number of each choice at which a derivation leaves the first way, and the way that it takes.
type Detours = Vec<(usize, usize)>;

/// The first few ways in which each item arose.
pub(crate) struct Forest<'a> {
    chart: &'a Chart,
    grammar: &'a Grammar,
    /// By item; a predicted item has none. The links that Leo's shortcut skipped are added at the
    /// end.
    first: IdVec<ItemId, Option<Step>>,
    others: FxHashMap<ItemId, Vec<Step>>,
    empty: EmptyWays,
    plans: Plans,
}

/// Which derivations are to be made.
struct Plans {
    /// Those made, the one in hand, and those to come.
    all: Vec<Detours>,
    most: usize,
    in_hand: usize,
    /// How many choices the one in hand has met, and how many of its detours it has taken.
    choices: usize,
    taken: usize,
}

impl Plans {
    /// Which of so many `ways` the derivation in hand takes.
    fn choose(&mut self, ways: usize) -> usize {
        if ways < 2 {
            return 0;
        }
        let choice = self.choices;
        self.choices += 1;
        match self.all[self.in_hand].get(self.taken) {
            Some(&(at, way)) if at == choice => {
                self.taken += 1;
                return way;
            }
            Some(_) => {}
            None => {
                for way in (1..ways).take(self.most - self.all.len()) {
                    let plan = [&self.all[self.in_hand][..], &[(choice, way)]].concat();
                    self.all.push(plan);
                }
            }
        }
        0
    }
}

/// A subtree that is yet to be written.
enum Pending {
    Completed(ItemId),
    Empty(Sym),
}

impl<'a> Forest<'a> {
    /// A forest for at `most` so many derivations of what `feed` reads, which `grammar` accepts.
    pub(crate) fn new(
        chart: &'a mut Chart,
        grammar: &'a Grammar,
        feed: impl Feed,
        most: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let mut first = IdVec::default();
        let mut others: FxHashMap<ItemId, Vec<Step>> = FxHashMap::default();
        let mut bytes = 0;
        chart.replay(feed, budget, &mut |chart| {
            first.resize(chart.items.len(), None);
            for &(item, step) in chart.log.iter().flatten() {
                match &mut first[item] {
                    way @ None => *way = Some(step),
                    Some(_) if most > 1 => {
                        let ways = others.entry(item).or_default();
                        if ways.len() < most - 1 {
                            ways.push(step);
                            bytes += 4 * size_of::<Step>();
                        }
                    }
                    Some(_) => {}
                }
            }
            budget.check_memory(chart.bytes() + first.bytes() + bytes)
        })?;
        Ok(Forest {
            empty: empty_ways(chart, grammar),
            chart,
            grammar,
            first,
            others,
            plans: Plans {
                all: vec![Detours::new()],
                most: most.max(1),
                in_hand: 0,
                choices: 0,
                taken: 0,
            },
        })
    }

    /// The rules of each leftmost derivation, in order. There is at least one, and no two are alike.
    pub(crate) fn derivations(self, budget: &Budget) -> Result<Vec<Vec<RuleId>>> {
        let found = self.derivations_with_leaves(budget)?;
        Ok(found.into_iter().map(|(rules, _)| rules).collect())
    }

    /// Likewise, each with its leaves from left to right.
    pub(crate) fn derivations_with_leaves(mut self, budget: &Budget) -> Result<Vec<Derivation>> {
        let mut derivations = Vec::new();
        let mut nodes = 0;
        while derivations.len() < self.plans.all.len() {
            self.plans.in_hand = derivations.len();
            self.plans.choices = 0;
            self.plans.taken = 0;
            derivations.push(self.derivation(&mut nodes, budget)?);
        }
        Ok(derivations)
    }

    /// Adds the size of its tree to `nodes`.
    fn derivation(&mut self, nodes: &mut usize, budget: &Budget) -> Result<Derivation> {
        let table = self.chart.table();
        let mut pending = vec![
            self.chart
                .completion(GoalId::START)
                .map_or(Pending::Empty(table.start), Pending::Completed),
        ];
        let mut rules = Vec::new();
        let mut leaves = Vec::new();
        while let Some(subtree) = pending.pop() {
            let (mut step, rule) = match subtree {
                Pending::Completed(item) => {
                    let step = self.last_advance(item);
                    let ending = step.map_or(&[][..], |last| table.rules_at(last.node));
                    (step, ending.get(self.plans.choose(ending.len())).copied())
                }
                Pending::Empty(symbol) => {
                    let ways = &self.empty[&symbol];
                    (None, ways.get(self.plans.choose(ways.len())).copied())
                }
            };
            let rule = rule.expect("every subtree in a chart has a rule");
            let body = self.grammar.rule(rule.index()).body;
            // Back pointers run right to left, which leaves the leftmost subtree on top.
            for &symbol in body.iter().rev() {
                let Some(Advance { source, over, .. }) =
                    step.filter(|_| !table.nulling.contains(symbol))
                else {
                    pending.push(Pending::Empty(symbol));
                    continue;
                };
                match over {
                    Over::Terminal(leaf) => leaves.push(leaf),
                    Over::Empty => pending.push(Pending::Empty(symbol)),
                    Over::Nonterminal(item) => pending.push(Pending::Completed(item)),
                }
                step = self.last_advance(source);
            }
            rules.push(rule);
            // The tree of even the empty word can be exponentially large.
            *nodes += 1 + body.len();
            budget.check_memory(*nodes * Self::BYTES_PER_NODE)?;
            budget.charge(1 + body.len())?;
        }
        // Leaves are numbered in the order of their places.
        leaves.sort_unstable();
        Ok((rules, leaves))
    }

    /// What a node costs by the time that its tree is shown.
    const BYTES_PER_NODE: usize = 32;

    /// The step that brought the dot of `item` to where it is.
    fn last_advance(&mut self, item: ItemId) -> Option<Advance> {
        let others = self.others.get(&item).map_or(&[][..], Vec::as_slice);
        let step = match self.plans.choose(1 + others.len()) {
            0 => self.first[item]?,
            way => others[way - 1],
        };
        let mut below = match step {
            Step::Advance(advance) => return Some(advance),
            Step::Leo { bottom } => bottom,
        };
        // Go up the path that Leo's step skipped, and make the completions that it left out.
        let mut goal = self.chart.goals[self.chart.items[below].goal];
        loop {
            let waiter = self.chart.waiters[goal.waiter];
            let advance = Advance {
                source: waiter.source,
                node: waiter.node,
                over: Over::Nonterminal(below),
            };
            if waiter.goal == goal.top {
                return Some(advance);
            }
            below = self.first.push(Some(Step::Advance(advance)));
            goal = self.chart.goals[waiter.goal];
        }
    }
}

/// A first rule uses only symbols that were found to be nullable before its head was.
fn empty_ways(chart: &Chart, grammar: &Grammar) -> EmptyWays {
    let table = chart.table();
    let rank: FxHashMap<Sym, usize> = table.nullable.iter().zip(0..).collect();
    let mut ways = EmptyWays::default();
    let mut has_first = SymSet::default();
    for &number in &table.empty_rules {
        let rule = grammar.rule(number.index());
        let rules = ways.entry(rule.head).or_default();
        let may_be_first = rule.body.iter().all(|sym| rank[sym] < rank[&rule.head]);
        if may_be_first && has_first.insert(rule.head) {
            rules.insert(0, number);
        } else {
            rules.push(number);
        }
    }
    ways
}

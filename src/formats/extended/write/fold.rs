//! Folds helper rules back into groups, options, counts and loops.
//!
//! A helper that ends in itself is a loop: `H = a H | b` has the least solution `a* b` (Arden, "Delayed-Logic and
//! Finite-State Machines", 1961). Helpers that end in each other, as the left-corner transform makes them, are first
//! put into each other. Then a helper stands in for its name where it is used once, or is small. One that would make
//! a rule too deep or too long stays a rule, so the result is linear in the grammar.

use super::outline::Rule;
use crate::analysis::graph::Adjacency;
use crate::analysis::rules_by_head;
use crate::diagnostics::Result;
use crate::ir::{Expr, Grammar, Repetition, Sym};
use crate::limits::Budget;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Sizes and depths are those of an `Expr`.
const DEEPEST: usize = 32;
const LARGEST_MOVED: usize = 2_000;
const LARGEST_COPIED: usize = 12;
/// The most helpers that are put into each other, and the most that one of them may add.
const LARGEST_CYCLE: usize = 32;
const MOST_ADDED: usize = 40;

/// The rules of `grammar`, in order. A terminal is an `Expr::Text` of its name.
pub(super) fn fold(grammar: &Grammar, budget: &Budget) -> Result<Vec<Rule>> {
    let mut system = System::new(grammar, budget)?;
    system.untie(budget)?;
    for rule in 0..system.0.len() {
        system.share_endings(rule, budget)?;
    }
    system.inline(budget)
}

struct Equation {
    body: Expr,
    /// Whether its name may go.
    is_helper: bool,
}

struct System(IndexMap<String, Equation, FxBuildHasher>);

impl System {
    fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let symbols = grammar.symbols();
        let by_head = rules_by_head(grammar);
        let bodies = |head: Sym| -> Vec<&[Sym]> {
            let numbers = by_head.of(head.index());
            numbers.map(|number| grammar.rule(number).body).collect()
        };
        let word = |&sym: &Sym| match symbols.name(sym).to_owned() {
            name if sym.is_terminal() => Expr::Text(name),
            name => Expr::Name(name),
        };
        let heads = grammar.heads();
        // A reader makes the parts of a count before the count.
        let mut counts = vec![None; symbols.len()];
        let mut helpers = Vec::from_iter(heads.iter().filter(|&head| symbols.is_helper(head)));
        helpers.sort_unstable();
        for helper in helpers {
            counts[helper.index()] = count(helper, &bodies(helper), &counts);
        }
        let mut equations = IndexMap::default();
        for head in heads.iter() {
            let name = symbols.name(head);
            let bodies = bodies(head);
            budget.charge(bodies.iter().map(|body| 1 + body.len()).sum())?;
            let mut body = match counts[head.index()] {
                Some((once, times)) => word(&once).repeated(times),
                None => Expr::choice(bodies.iter().map(|it| Expr::sequence(it.iter().map(word)))),
            };
            if symbols.is_helper(head) && head == grammar.start() {
                body = solved(name, body);
            }
            let is_helper = symbols.is_helper(head) && head != grammar.start();
            equations.insert(name.to_owned(), Equation { body, is_helper });
        }
        Ok(System(equations))
    }

    /// From each rule to the helpers that it names, as often as it does.
    fn uses(&self) -> Adjacency {
        let mut pairs = Vec::new();
        for (user, equation) in self.0.values().enumerate() {
            let named = (equation.body.names()).filter_map(|name| self.0.get_index_of(name));
            let helpers = named.filter(|&used| self.0[used].is_helper);
            pairs.extend(helpers.map(|used| (user, used)));
        }
        Adjacency::new(self.0.len(), pairs.into_iter())
    }

    /// The sets of helpers that lead to each other, each after all that it leads to. Any other rule is alone.
    fn cycles(uses: &Adjacency) -> Vec<Vec<usize>> {
        let mut cycles = vec![Vec::new(); uses.nodes()];
        for (rule, component) in uses.components().into_iter().enumerate() {
            cycles[component].push(rule);
        }
        cycles
    }

    /// Takes helpers out of their cycles, the cheapest first, as states are eliminated from an automaton. A helper
    /// is made a loop as late as can be, so that one loop takes in all its turns.
    fn untie(&mut self, budget: &Budget) -> Result<()> {
        for mut members in Self::cycles(&self.uses()) {
            while (2..=LARGEST_CYCLE).contains(&members.len()) {
                let size = |&member: &usize| self.0[member].body.size();
                budget.charge(members.len() * members.iter().map(size).sum::<usize>())?;
                let costs = members.iter().zip(0..);
                let costs =
                    costs.filter_map(|(&it, place)| Some((self.cost(it, &members)?, place)));
                let Some((_, place)) = costs.min() else { break };
                let gone = members.remove(place);
                self.0[gone].body = self.as_loop(gone);
                let (name, body) = (self.name(gone).to_owned(), self.0[gone].body.clone());
                for &member in &members {
                    let put = |part: Expr| {
                        if part.is_name(&name) {
                            body.clone()
                        } else {
                            part
                        }
                    };
                    self.0[member].body.rewrite(put);
                }
            }
            for member in members {
                if self.0[member].is_helper {
                    self.0[member].body = self.as_loop(member);
                }
            }
        }
        Ok(())
    }

    fn name(&self, rule: usize) -> &str {
        self.0.get_index(rule).map_or("", |(name, _)| name)
    }

    fn as_loop(&self, helper: usize) -> Expr {
        solved(self.name(helper), self.0[helper].body.clone())
    }

    /// How ill it suits to put `member` into the others, if that can be done. Where a loop may stop comes last.
    fn cost(&self, member: usize, members: &[usize]) -> Option<(bool, usize)> {
        let (name, body) = (self.name(member), self.as_loop(member));
        let others = members.iter().filter(|&&other| other != member);
        let mut users = others.map(|&other| &self.0[other].body);
        let uses = users.clone().flat_map(Expr::names).filter(|&it| it == name);
        let (size, depth) = (body.size(), body.depth());
        let added = size * uses.count().saturating_sub(1);
        let has_room =
            |user: &Expr| user.depth() + depth <= DEEPEST && user.size() + size <= LARGEST_MOVED;
        let fits = added <= MOST_ADDED && users.all(has_room) && !mentions(&body, name);
        fits.then(|| (self.0[member].body.ways().contains(&Expr::EMPTY), added))
    }

    /// The helper that `way` ends in.
    fn ending(&self, way: &Expr) -> Option<usize> {
        let Some(Expr::Name(name)) = way.factors().last() else {
            return None;
        };
        self.0.get_index_of(name).filter(|&it| self.0[it].is_helper)
    }

    /// `a H | b H` becomes `(a | b) H`, also where a small helper stands between.
    fn share_endings(&mut self, rule: usize, budget: &Budget) -> Result<()> {
        let ways = self.0[rule].body.ways();
        let mut groups: IndexMap<_, Vec<(&Expr, Vec<Expr>)>, FxBuildHasher> = IndexMap::default();
        for (place, way) in ways.iter().enumerate() {
            budget.charge(way.size())?;
            // ANTLR knows direct left recursion only by its look.
            let is_direct = way
                .factors()
                .first()
                .is_some_and(|it| it.is_name(self.name(rule)));
            let mut last = self.ending(way).filter(|_| !is_direct);
            let mut before = way.factors().to_vec();
            before.pop();
            let mut room = MOST_ADDED;
            while let Some(body) = last.map(|helper| &self.0[helper].body)
                && let Some(next) = self.ending(body)
                && let Some(left) = room.checked_sub(body.walk().take(room + 1).count())
            {
                before.extend_from_slice(body.factors());
                before.pop();
                (last, room) = (Some(next), left);
            }
            groups
                .entry(last.ok_or(place))
                .or_default()
                .push((way, before));
        }
        let body = Expr::choice(groups.into_iter().map(|(last, ways)| match last {
            Ok(last) if ways.len() > 1 => {
                let before = ways.into_iter().map(|(_, before)| Expr::sequence(before));
                Expr::sequence([Expr::choice(before), Expr::Name(self.name(last).to_owned())])
            }
            _ => ways[0].0.clone(),
        }));
        self.0[rule].body = body;
        Ok(())
    }

    fn inline(mut self, budget: &Budget) -> Result<Vec<Rule>> {
        let uses = self.uses();
        let rules = 0..self.0.len();
        let mut is_kept = uses.reachable(rules.clone().filter(|&rule| !self.0[rule].is_helper));
        let mut times_used = vec![0usize; self.0.len()];
        for used in rules
            .filter(|&rule| is_kept[rule])
            .flat_map(|rule| uses.of(rule))
        {
            times_used[used] += 1;
        }
        for members in Self::cycles(&uses) {
            for &rule in &members {
                if !is_kept[rule] {
                    continue;
                }
                let mut body = std::mem::replace(&mut self.0[rule].body, Expr::EMPTY);
                let mut tidy = Expr::without_empty_way;
                body = match body {
                    // The author's own empty alternative stays as it was written.
                    Expr::Choice(_) if !self.0[rule].is_helper => {
                        body.with_children(|way| way.rewritten(&mut tidy))
                    }
                    _ => body.rewritten(&mut tidy),
                };
                body = self.filled(body, &is_kept);
                let size = body.size();
                budget.charge(size)?;
                let is_recursive = members.len() > 1 || uses.of(rule).any(|used| used == rule);
                let largest = match times_used[rule] {
                    1 => LARGEST_MOVED,
                    _ => LARGEST_COPIED,
                };
                is_kept[rule] = !self.0[rule].is_helper
                    || is_recursive
                    || size > largest
                    || body.depth() > DEEPEST;
                self.0[rule].body = body;
                // What it took in whole is needed no more.
                for used in uses
                    .of(rule)
                    .filter(|&it| !is_kept[it] && times_used[it] == 1)
                {
                    self.0[used].body = Expr::EMPTY;
                }
            }
        }
        let kept = self.0.into_iter().zip(is_kept).filter(|&(_, is)| is);
        let rule = |((name, Equation { body, .. }), _)| Rule { name, body };
        Ok(kept.map(rule).collect())
    }

    /// `expr` with its body for each helper that is not kept.
    fn filled(&self, expr: Expr, is_kept: &[bool]) -> Expr {
        // Removing left recursion primes its loops. Only there is `x x*` made `x+`: elsewhere it is the author's.
        let is_primed = matches!(expr.factors(), [_, .., Expr::Name(name)] if name.ends_with('\''));
        let expr = match &expr {
            Expr::Name(name) => match self.0.get_full(name) {
                Some((used, _, helper)) if !is_kept[used] => helper.body.clone(),
                _ => expr,
            },
            _ => expr.with_children(|child| self.filled(child, is_kept)),
        };
        match expr.factors() {
            [before @ .., Expr::Repeat(body, Repetition::STAR)]
                if is_primed && before == body.factors() =>
            {
                body.clone().repeated(Repetition::PLUS)
            }
            _ => expr,
        }
    }
}

/// The symbol that `helper` repeats and how often, if its bodies are those of a count or of a part of one.
fn count(
    helper: Sym,
    bodies: &[&[Sym]],
    known: &[Option<(Sym, Repetition)>],
) -> Option<(Sym, Repetition)> {
    let once = *bodies[0].first().filter(|&&once| once != helper)?;
    let copies = bodies[0].iter().take_while(|&&sym| sym == once).count();
    let rest = match bodies[0][copies..] {
        [] => Some(0),
        [last] if last == helper && copies == 1 && matches!(bodies, [_, []]) => {
            return Some((once, Repetition::STAR));
        }
        [last] => {
            let is_more = |&(sym, times): &(Sym, Repetition)| sym == once && times.min == 0;
            known[last.index()].filter(is_more)?.1.max
        }
        _ => return None,
    };
    let copies = u32::try_from(copies).ok()?;
    let max = rest.map(|rest| rest.saturating_add(copies));
    match bodies {
        [_] => Some((once, Repetition::new(copies, max))),
        [_, []] if copies == 1 => Some((once, Repetition::new(0, max))),
        _ => None,
    }
}

fn mentions(expr: &Expr, name: &str) -> bool {
    expr.names().any(|other| other == name)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

impl End {
    /// `middle`, with `outer` at this end of it.
    fn join(self, middle: Expr, outer: Expr) -> Expr {
        match self {
            _ if middle == Expr::NOTHING || outer == Expr::NOTHING => Expr::NOTHING,
            End::First => Expr::sequence([outer, middle]),
            End::Last => Expr::sequence([middle, outer]),
        }
    }
}

/// The body of `name` as a loop, if it names itself only at one end.
fn solved(name: &str, body: Expr) -> Expr {
    if !mentions(&body, name) {
        return body;
    }
    for end in [End::Last, End::First] {
        let (again, exit) = split(&body, name, end);
        if mentions(&again, name) || mentions(&exit, name) {
            continue;
        }
        if again == exit {
            return again.repeated(Repetition::PLUS);
        }
        return end.join(again.repeated(Repetition::STAR), exit);
    }
    body
}

/// What stands beside `name` in the ways through `expr` that have it at `end`, and then the other ways.
fn split(expr: &Expr, name: &str, end: End) -> (Expr, Expr) {
    match expr {
        _ if expr.is_name(name) => (Expr::EMPTY, Expr::NOTHING),
        Expr::Choice(ways) => {
            let (with, without): (Vec<_>, Vec<_>) =
                ways.iter().map(|way| split(way, name, end)).unzip();
            (Expr::choice(with), Expr::choice(without))
        }
        Expr::Sequence(parts) if !parts.is_empty() => {
            let mut middle = parts.clone();
            let outer = middle.remove(if end == End::First {
                0
            } else {
                parts.len() - 1
            });
            let middle = Expr::sequence(middle);
            let (with, without) = split(&outer, name, end);
            (end.join(middle.clone(), with), end.join(middle, without))
        }
        _ => (Expr::NOTHING, expr.clone()),
    }
}

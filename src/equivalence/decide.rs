//! The order in which the search and the provers take their turns.
//!
//! Most pairs that differ do so on a short word, so the shortest words are listed first. Then the
//! provers get a moment, and only if they find no proof does the search go on. Where a side is
//! regular, the automata are sure to answer in the end, so they get a second, longer turn: before
//! the search if both sides are finite automata, and else after it.

use super::comparison::{Comparison, Stage};
use super::proof::{Finding, Prover, Request};
use super::search::Search;
use crate::diagnostics::Result;
use crate::ir::{Item, Kind};
use crate::limits::Budget;
use crate::recognize::words::Language;

/// Finds a word that just one of `items` accepts, or a proof that there is none, if it can.
pub(super) fn decide<'a>(
    items: [&Item; 2],
    mut search: Search<'a>,
    request: Request,
    budget: &Budget,
) -> Result<Comparison<'a>> {
    let spelled = search.sides.each_ref().map(Language::spelled);
    let is_beyond_provers = spelled.iter().flatten().any(|&(_, is_exact)| !is_exact);
    if is_beyond_provers || items.iter().any(|item| item.kind() == Kind::Tm) {
        search.run_all(budget)?;
        return search.finish(budget);
    }
    let spelled = spelled.map(|it| it.map(|(grammar, _)| Item::from(grammar.clone())));
    let items = [0, 1].map(|side| spelled[side].as_ref().unwrap_or(items[side]));
    search.glance(budget)?;
    if search.found.difference.is_some() {
        return search.finish(budget);
    }
    let mut prover = None;
    search.within(Stage::Proving, 0.4, budget, |search, budget| {
        prover = Prover::new(items, &search.found.alphabet, request, budget);
        search.found.finding = prover.as_ref().and_then(|it| it.by_any_method(budget));
        unless_found(search, budget)
    })?;
    if let Some(prover) = prover.as_ref().filter(|prover| prover.is_right_linear()) {
        ask_automata(prover, &mut search, 0.7, budget)?;
    }
    if search.found.proof().is_some() {
        return Ok(search.found);
    }
    search.run_all(budget)?;
    if let Some(prover) = prover.filter(|_| search.found.difference.is_none()) {
        // A PDA is listed through the triples that `pda-to-cfg` uses, so that is no check of the pass.
        if search.found.is_whole && items.iter().all(|item| item.kind() == Kind::Grammar) {
            search.found.finding = Some(prover.by_listing(search.found.listed));
        }
        if request.is_patient && prover.has_regular_side() {
            ask_automata(&prover, &mut search, 0.9, budget)?;
        }
    }
    search.found.prefer_witness();
    match search.found.finding {
        None | Some(Finding::AutomataTooLarge) => search.finish(budget),
        Some(_) => Ok(search.found),
    }
}

/// Provers only give up, so the clock is asked whether it was the reason.
fn unless_found(search: &Search, budget: &Budget) -> Result<()> {
    match search.found.finding {
        Some(_) => Ok(()),
        None => budget.check_clock(),
    }
}

/// If nothing is found yet, gives the automata a `share` of the time that is left.
fn ask_automata(prover: &Prover, search: &mut Search, share: f32, budget: &Budget) -> Result<()> {
    if search.found.finding.is_some() {
        return Ok(());
    }
    search.within(Stage::Proving, share, budget, |search, budget| {
        let finding = prover.by_automata(budget);
        search.found.finding = Some(finding.unwrap_or(Finding::AutomataTooLarge));
        budget.limits().check_cancelled()
    })
}

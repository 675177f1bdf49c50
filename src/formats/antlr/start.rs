//! Chooses the start rule, which ANTLR leaves to the program that calls the parser.

use super::file::{EOF, Element, Rule};
use crate::diagnostics::{Diagnostic, Result, listed, shortened};
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// The start, with a note if it may surprise. An *entry* is a rule that has `EOF` and that no other uses. The first
/// entry is the start, unless there are several and the very first rule ends in `EOF` too.
pub(super) fn choose<'a>(
    rules: &[&'a Rule],
    budget: &Budget,
) -> Result<(&'a Rule, Option<Diagnostic>)> {
    let others = |rule: &&'a Rule| rule.names().filter(|&name| name != rule.name.text);
    let used: FxHashSet<&str> = rules.iter().flat_map(others).collect();
    let is_entry =
        |rule: &&Rule| !used.contains(&*rule.name.text) && rule.names().any(|name| name == EOF);
    let entries: Vec<&Rule> = rules.iter().copied().filter(is_entry).collect();
    let closed = closed_rules(rules, budget)?;
    let start = match entries[..] {
        [only] => only,
        [first, ..] if !closed.contains(&*rules[0].name.text) => first,
        _ => rules[0],
    };
    let name = shortened(&start.name.text);
    let mut mend = "name another with --start".to_owned();
    let message = if !closed.contains(&*start.name.text) {
        mend = format!("end it in `EOF`, or {mend}");
        format!(
            "the start rule `{name}` does not always end in `EOF`: autoc matches the whole text, where ANTLR would accept a prefix"
        )
    } else if entries.len() > 1 {
        let others = entries.iter().filter(|it| it.name.text != start.name.text);
        let others = listed(others.map(|it| shortened(&it.name.text)));
        mend = format!("{mend}, such as {others}");
        format!("the start rule is `{name}`, one of several that end in `EOF`")
    } else if start.name.text != rules[0].name.text {
        format!("the start rule is `{name}`, since it ends in `EOF` and no rule uses it")
    } else {
        return Ok((start, None));
    };
    let note = Diagnostic::note(message).at(start.name.span, "the start");
    Ok((start, Some(note.help(mend).within(&start.source))))
}

/// The names that cannot be matched without `EOF`: the greatest such set, so that a list may end in it.
fn closed_rules<'a>(rules: &[&'a Rule], budget: &Budget) -> Result<FxHashSet<&'a str>> {
    let mut users: FxHashMap<&str, Vec<&Rule>> = FxHashMap::default();
    for &rule in rules {
        for name in FxHashSet::from_iter(rule.names()) {
            users.entry(name).or_default().push(rule);
        }
    }
    let names = rules.iter().map(|rule| rule.name.text.as_str());
    let mut closed: FxHashSet<&str> = names.chain([EOF]).collect();
    let mut pending = VecDeque::from_iter(rules.iter().copied());
    while let Some(rule) = pending.pop_front() {
        let name = rule.name.text.as_str();
        if !closed.contains(name) {
            continue;
        }
        budget.charge(rule.body.walk().count())?;
        if !is_closed(&rule.body, &closed) {
            closed.remove(name);
            pending.extend(users.get(name).into_iter().flatten());
        }
    }
    Ok(closed)
}

fn is_closed(element: &Element, closed: &FxHashSet<&str>) -> bool {
    match element {
        Element::Name(name) => closed.contains(&*name.text),
        Element::Sequence(parts) => parts.iter().any(|part| is_closed(part, closed)),
        Element::Choice(ways) => ways.iter().all(|way| is_closed(way, closed)),
        Element::Repeat(body, times) => times.min > 0 && is_closed(body, closed),
        Element::Literal(_) | Element::Set(_) | Element::Not(..) | Element::Code => false,
    }
}

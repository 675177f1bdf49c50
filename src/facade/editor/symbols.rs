//! What hover says of a symbol or a state.

use super::markdown::code;
use crate::analysis::lookahead::{Lookahead, Lookaheads};
use crate::analysis::{self, reachable_states};
use crate::diagnostics::{Result, counted, shortened};
use crate::facade::{Session, WordsOptions};
use crate::ir::{Grammar, Item, Kind, Sym};
use crate::syntax::spell::Speller;

const MOST_LISTED: usize = 40;
/// A shortest word can be exponentially long.
const LONGEST_WORD: usize = 200;

fn set(grammar: &Grammar, mut members: impl Iterator<Item = Lookahead>) -> String {
    let speller = Speller::new(grammar.symbols(), Kind::Grammar);
    let spell = |member: Lookahead| match member {
        Some(sym) => code(&shortened(&speller.symbol(sym))),
        None => "the end".into(),
    };

    let shown: Vec<String> = members.by_ref().take(MOST_LISTED).map(spell).collect();
    match members.count() {
        0 if shown.is_empty() => "nothing".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A line for each thing that is known of `sym`.
pub(super) fn nonterminal(session: &Session, grammar: &Grammar, sym: Sym) -> Result<Vec<String>> {
    let sets = session.work(|budget| Lookaheads::new(grammar, budget))?;
    let is_nullable = if sets.nullable.contains(sym) {
        "yes"
    } else {
        "no"
    };
    Ok(vec![
        format!("nullable: {is_nullable}"),
        format!("FIRST: {}", set(grammar, sets.first(sym))),
        format!("FOLLOW: {}", set(grammar, sets.follow(sym))),
        format!("shortest word: {}", shortest_word(session, grammar, sym)?),
    ])
}

/// It is a word of terminals, as FIRST and FOLLOW are, even where they stand for texts.
fn shortest_word(session: &Session, grammar: &Grammar, sym: Sym) -> Result<String> {
    if !analysis::generating(grammar).contains(sym) {
        return Ok("none, as it derives no word".into());
    }
    let mut item = Item::from(grammar.clone());
    item.common_mut().start = sym;
    item.common_mut().lexicon = None;
    let options = WordsOptions {
        max_length: Some(LONGEST_WORD),
        ..WordsOptions::default()
    };
    let mut words = session.words(&item, &options, &mut ())?;
    let Some(word) = words.next_word(&mut ())? else {
        return Ok(format!("one of more than {LONGEST_WORD} symbols"));
    };
    let names = word.symbols().into_iter();
    let word: Vec<Sym> = names
        .filter_map(|name| item.symbols().find(name, false))
        .collect();
    Ok(code(&Speller::of(&item).sequence(&word)))
}

pub(super) fn terminal(session: &Session, grammar: &Grammar, sym: Sym) -> Result<Vec<String>> {
    let sets = session.work(|budget| Lookaheads::new(grammar, budget))?;
    let users = grammar
        .rules()
        .filter(|rule| rule.body.contains(&sym))
        .count();
    let heads = grammar.heads();
    let begun = heads
        .iter()
        .filter(|&head| sets.first(head).any(|it| it == Some(sym)));

    Ok(vec![
        format!("in {}", counted(users, "rule")),
        format!("can begin: {}", set(grammar, begun.map(Some))),
    ])
}

pub(super) fn state(machine: &Item, state: Sym) -> Vec<String> {
    let count = |end: fn((Sym, Sym)) -> Sym| {
        machine
            .state_changes()
            .filter(|&it| end(it) == state)
            .count()
    };
    let marks = [
        (machine.common().start == state, "the start state"),
        (machine.finals().contains(&state), "final"),
        (!reachable_states(machine).contains(state), "unreachable"),
    ];
    let mut lines: Vec<String> = marks
        .iter()
        .filter(|it| it.0)
        .map(|it| it.1.into())
        .collect();
    lines.push(format!(
        "{} from it, {} to it",
        counted(count(|it| it.0), "move"),
        count(|it| it.1)
    ));
    lines
}

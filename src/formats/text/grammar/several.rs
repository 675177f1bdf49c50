//! Tells several grammars in one file from one grammar with blank lines in it.

use super::body::Production;
use crate::formats::text::oddities::Odd;
use crate::formats::text::search::Doubts;
use rustc_hash::{FxHashMap, FxHashSet};

fn used<'p>(productions: &'p [Production]) -> impl Iterator<Item = &'p str> {
    let symbols = productions.iter().flat_map(|production| &production.body);
    symbols
        .filter(|symbol| symbol.is_nonterminal)
        .map(|symbol| &*symbol.name)
}

fn heads<'a>(productions: &[Production<'a>]) -> FxHashSet<&'a str> {
    productions
        .iter()
        .map(|production| production.head)
        .collect()
}

/// The productions of each grammar.
pub(super) fn split<'p, 'a>(
    productions: &'p [Production<'a>],
    doubts: &mut Doubts<'a>,
) -> Vec<&'p [Production<'a>]> {
    let parts = candidates(productions);
    let [_, second, ..] = parts[..] else {
        return parts;
    };
    let is_double_spaced = productions
        .windows(2)
        .all(|pair| pair[0].rule == pair[1].rule || pair[1].follows_gap);
    if is_double_spaced || !stand_alone(&parts) {
        doubts.add(Odd::OneGrammar, second[0].head);
        return vec![productions];
    }
    let count = format!("{0} grammars, G1 to G{0}", parts.len());
    doubts.add(Odd::Several, second[0].head).detail(count);
    parts
}

/// A grammar may begin after a gap, with the start symbol again, or with a new one and heads that came before.
fn candidates<'p, 'a>(productions: &'p [Production<'a>]) -> Vec<&'p [Production<'a>]> {
    let (mut parts, mut from, mut to) = (Vec::new(), 0, 0);
    let (mut defined, mut mentioned) = (FxHashSet::default(), FxHashSet::default());
    for block in productions.chunk_by(|_, next| !next.follows_gap) {
        let first = block[0].head;
        let is_new = !defined.contains(first) && !mentioned.contains(first);
        let redefines = block
            .iter()
            .any(|production| defined.contains(production.head));
        if from < to && (first == productions[from].head || is_new && redefines) {
            parts.push(&productions[from..to]);
            (from, defined, mentioned) = (to, FxHashSet::default(), FxHashSet::default());
        }
        defined.extend(heads(block));
        mentioned.extend(used(block));
        to += block.len();
    }
    parts.push(&productions[from..]);
    parts
}

/// Parts are grammars of their own if two define the same inner nonterminal, or none needs another's.
fn stand_alone(parts: &[&[Production]]) -> bool {
    let mut definers: FxHashMap<&str, usize> = FxHashMap::default();
    for part in parts {
        heads(part)
            .into_iter()
            .for_each(|head| *definers.entry(head).or_default() += 1);
    }
    let start = parts[0][0].head;
    definers
        .iter()
        .any(|(&head, &count)| head != start && count > 1)
        || parts.iter().all(|part| {
            let own = heads(part);
            used(part).all(|name| own.contains(name) || !definers.contains_key(name))
        })
}

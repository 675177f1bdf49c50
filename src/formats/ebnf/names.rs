//! What a name means, once all rules are known.

use super::parse::{Difference, Reading};
use crate::formats::extended::substituted;
use crate::ir::Expr;
use rustc_hash::FxHashMap;

/// Spaces within a name do not count (ISO 14977, section 6.4). `letter-vowel`, unless a rule has
/// that name, is a difference.
pub(super) fn resolve(reading: &mut Reading) {
    let Reading {
        rules, differences, ..
    } = reading;
    let key = |name: &str| name.replace(' ', "");
    let defined: FxHashMap<_, _> = rules
        .bodies
        .keys()
        .map(|it| (key(it), it.clone()))
        .collect();
    let rule = |name: &str| defined.get(&key(name)).map(|it| Expr::Name(it.clone()));
    let mut meanings = FxHashMap::default();
    for (name, &span) in rules
        .uses
        .iter()
        .filter(|it| !rules.bodies.contains_key(it.0))
    {
        let difference = || {
            let (left, right) = name.split_once('-')?;
            Some(Difference {
                left: rule(left)?,
                right: rule(right)?,
                span,
                owner: left.to_owned(),
            })
        };
        let meaning = rule(name).or_else(|| Some(difference()?.listed(differences)));
        meanings.extend(meaning.map(|it| (name.clone(), it)));
    }
    let meaning = |name: &str| meanings.get(name).cloned();
    rules.uses.retain(|name, _| !meanings.contains_key(name));
    rules.substitute(&meaning);
    for Difference { left, right, .. } in differences {
        for side in [left, right] {
            *side = substituted(std::mem::replace(side, Expr::EMPTY), &meaning);
        }
    }
}

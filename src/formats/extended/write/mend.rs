//! Changes to the rules without which a tool would refuse them.

use super::target::{LeftRecursion, Target};
use crate::analysis::graph::Adjacency;
use crate::analysis::{generating, left_corners, nullable};
use crate::diagnostics::{Diagnostic, Result, listed, shortened};
use crate::ir::{Expr, Grammar, Item, Sym, SymSet};
use crate::limits::{Budget, Limits};
use crate::pipeline::Registry;
use rustc_hash::FxHashMap;

/// Leaves out the terminals that are written as the empty text, and the rules that derive no text.
pub(super) fn pruned(
    grammar: &Grammar,
    terminals: &FxHashMap<String, Expr>,
    target: &Target,
    notes: &mut Vec<Diagnostic>,
) -> Result<Grammar> {
    let symbols = grammar.symbols();
    let written_as = |expr: Expr| -> SymSet {
        let is_so = |&sym: &Sym| terminals.get(symbols.name(sym)) == Some(&expr);
        grammar.terminals().iter().filter(is_so).collect()
    };
    let (erased, impossible) = (written_as(Expr::EMPTY), written_as(Expr::NOTHING));
    let mut possible = grammar.without_rules();
    for rule in grammar.rules() {
        if !rule.body.iter().any(|&sym| impossible.contains(sym)) {
            let body = rule.body.iter().copied();
            let body = Vec::from_iter(body.filter(|&sym| !erased.contains(sym)));
            possible.add(rule.head, &body);
        }
    }
    let pruned = generating_rules(&possible);
    let heads = pruned.heads();
    if !heads.contains(grammar.start()) {
        let (start, title) = (shortened(symbols.name(grammar.start())), target.title);
        let fault = format!("`{start}` derives no text, and {title} cannot say that");
        return Err(Diagnostic::error(fault)
            .help("give it a rule that ends, or choose another start with --start RULE")
            .into());
    }
    let lost = grammar.nonterminals();
    let lost = (lost.iter()).filter(|&sym| !heads.contains(sym) && !symbols.is_helper(sym));
    let lost = Vec::from_iter(lost.chain(impossible.iter()));
    if !lost.is_empty() {
        notes.push(Diagnostic::note(format!(
            "left out what matches no text, and the alternatives that need it: {}",
            listed(lost.iter().map(|&sym| shortened(symbols.name(sym))))
        )));
    }
    Ok(pruned)
}

fn generating_rules(grammar: &Grammar) -> Grammar {
    let generating = generating(grammar);
    let mut kept = grammar.without_rules();
    for rule in grammar.rules() {
        if rule.body.iter().all(|&sym| generating.contains(sym)) {
            kept.add(rule.head, rule.body);
        }
    }
    kept
}

/// Removes the left recursion that `target` refuses, with the standard pass.
pub(super) fn without_left_recursion(
    grammar: Grammar,
    target: &Target,
    notes: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Grammar> {
    if target.left_recursion == LeftRecursion::Any {
        return Ok(grammar);
    }
    let recursion = Recursion::of(&grammar, target);
    if recursion.refused.is_empty() {
        return Ok(grammar);
    }
    let mut mended = run_pass(&grammar, &recursion.accepted, budget)?;
    let mut changed = recursion.refused;
    if !Recursion::of(&mended, target).refused.is_empty() {
        mended = run_pass(&grammar, &SymSet::default(), budget)?;
        changed.extend(recursion.accepted.iter());
    }
    notes.push(warning(&grammar, &changed, target));
    Ok(mended)
}

/// The left-recursive nonterminals.
struct Recursion {
    accepted: SymSet,
    refused: SymSet,
}

impl Recursion {
    fn of(grammar: &Grammar, target: &Target) -> Self {
        let nullable = nullable(grammar);
        let mut direct = SymSet::default();
        let mut edges = Vec::new();
        for rule in grammar.rules() {
            let mut corners = left_corners(rule.body, &nullable);
            if target.left_recursion == LeftRecursion::Direct
                && !grammar.symbols().is_helper(rule.head)
                && rule.body.first() == Some(&rule.head)
                && rule.body[1..].iter().any(|&sym| !nullable.contains(sym))
            {
                direct.insert(rule.head);
                corners = &corners[1..];
            }
            edges.extend(corners.iter().map(|&corner| (rule.head, corner)));
        }
        let numbers = edges.iter().map(|(from, to)| (from.index(), to.index()));
        let component = Adjacency::new(grammar.symbols().len(), numbers).components();
        edges.retain(|(from, to)| component[from.index()] == component[to.index()]);
        let refused: SymSet = edges.into_iter().map(|(head, _)| head).collect();
        let accepted = direct.iter().filter(|&head| !refused.contains(head));
        Recursion {
            accepted: accepted.collect(),
            refused,
        }
    }
}

/// While the pass runs, a terminal stands where a rule of one of `spared` begins with its own head.
fn run_pass(grammar: &Grammar, spared: &SymSet, budget: &Budget) -> Result<Grammar> {
    let mut masked = grammar.without_rules();
    let mut masks = FxHashMap::default();
    let mut behind = FxHashMap::default();
    for head in spared.iter() {
        let mask = masked.symbols_mut().fresh_terminal("mask");
        masks.insert(head, mask);
        let name = masked.symbols().name(mask).to_owned();
        behind.insert(name, grammar.symbols().name(head));
    }
    for rule in grammar.rules() {
        let mut body = rule.body.to_vec();
        if body.first() == Some(&rule.head) && spared.contains(rule.head) {
            body[0] = masks[&rule.head];
        }
        masked.add(rule.head, &body);
    }
    masked.common.lexicon = None;
    let mut limits = Limits::clone(budget.limits());
    limits.timeout = budget.time_left();
    let Item::Grammar(passed) =
        Registry::standard().run("left-recursion", &masked.into(), &limits)?
    else {
        unreachable!("the pass gives a grammar")
    };
    let mut mended = passed.without_rules();
    for rule in passed.rules() {
        let unmask = |&sym: &Sym| match behind.get(passed.symbols().name(sym)) {
            Some(head) if sym.is_terminal() => mended.symbols_mut().nonterminal(head),
            _ => sym,
        };
        let body: Vec<Sym> = rule.body.iter().map(unmask).collect();
        mended.add(rule.head, &body);
    }
    Ok(generating_rules(&mended))
}

fn warning(grammar: &Grammar, changed: &SymSet, target: &Target) -> Diagnostic {
    let symbols = grammar.symbols();
    // A helper's rules follow those of the rule that it is a part of.
    let mut owner = grammar.start();
    let mut owners = SymSet::default();
    for head in grammar.heads().iter() {
        owner = if symbols.is_helper(head) { owner } else { head };
        owners.extend(changed.contains(head).then_some(owner));
    }
    let what = match target.left_recursion {
        _ if changed.iter().all(|head| symbols.is_helper(head)) => "to repeat what can be empty",
        LeftRecursion::Direct => "left recursion unless it is direct",
        _ => "left recursion",
    };
    let owners = listed(owners.iter().map(|head| shortened(symbols.name(head))));
    Diagnostic::warning(format!("{} refuses {what}, so autoc rewrote {owners}", target.title))
        .help("the texts are the same, but their trees are not; --passes=left-recursion does this with no warning")
}

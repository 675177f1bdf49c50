use super::support::{Builder, Trie};
use crate::analysis::{Property, rules_by_head};
use crate::{Context, Grammar, Pass, Result};

const DOC: &str = "\
Gives the rules that start alike one rule for their common prefix.

A -> α β | α γ becomes A -> α A' and A' -> β | γ. The result is linear in the input.";

pub(super) fn pass() -> Pass {
    Pass::new("left-factor", DOC, left_factor).ensures(Property::LeftFactored)
}

fn left_factor(grammar: &Grammar, context: &Context<'_>) -> Result<Grammar> {
    if Property::LeftFactored.holds_in(grammar) {
        return Ok(grammar.clone());
    }
    let (mut out, by_head) = (Builder::new(grammar, context), rules_by_head(grammar));
    out.step(|| "Rules that start alike share their longest common prefix. A new nonterminal takes what follows it.".into());
    for head in grammar.heads().iter() {
        let rules = by_head.of(head.index()).map(|number| grammar.rule(number));
        Trie::factor(head, rules.map(|rule| (rule.body, rule)), &mut out)?;
    }
    Ok(out.finish())
}

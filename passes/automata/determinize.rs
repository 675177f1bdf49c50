//! `determinize`. The construction itself is in `src/automata/subsets.rs`.

use super::deterministic::{COMPLETE, Deterministic, is_complete};
use crate::context::Context;
use crate::diagnostics::Result;
use crate::ir::Pda;
use crate::pipeline::Pass;

const DOC: &str = "Makes an NFA deterministic: a DFA, by the subset construction.

The states are named A, B, C and so on, in the order in which they are reached. If no set has two members, they keep
their names. The dead state is the empty set. From n states it can make 2ⁿ.";

pub(in crate::passes) fn pass() -> Pass {
    Pass::on_fa("determinize", DOC, run).flag("complete", COMPLETE)
}

fn run(fa: &Pda, context: &Context<'_>) -> Result<Option<Pda>> {
    let subsets = Deterministic::of(fa, context)?;
    let dropped = subsets.empty.filter(|_| !is_complete(context));
    if subsets.is_input() && dropped == subsets.empty {
        return Ok(None);
    }
    subsets.explain(dropped, context);
    subsets.outcome(dropped).to_item(context).map(Some)
}

//! Lowers `fa` items, to PDAs that have no stack.

use super::headers::Headers;
use super::machine::Machine;
use super::pda::{Uses, declare_input};
use crate::diagnostics::{Diagnostic, Reporter};
use crate::document::Origin;
use crate::ir::{Acceptance, Item, Kind, Pda};
use crate::syntax::ast::{Block, Token};

pub(super) fn lower(block: &Block<'_>, reporter: &mut Reporter) -> (Item, Origin) {
    let headers = Headers::new(block, Kind::Pda, reporter);
    let mut machine = Machine::new(block, reporter);
    let mut reads = Uses::default();
    let mut moves = Vec::new();
    for transition in &block.transitions {
        let Some([from, read]) = machine.fields(&transition.from, "(state, read)") else {
            continue;
        };
        let from = machine.state(from);
        warn_of_choice(&read.tokens, machine.reporter);
        let read = reads.sequence(&read.tokens, &mut machine);
        for target in &transition.targets {
            let to = machine.fields(target, "state");
            let to = to.and_then(|[to]| machine.state(to));
            moves.extend(from.zip(to).map(|(from, to)| (from, read.clone(), to)));
        }
    }
    let (common, finals, origin) = machine.finish(block, &headers);
    let mut fa = Pda::from_common(common, Acceptance::FinalState);
    fa.set_finals(finals);
    for (from, read, to) in &moves {
        fa.add(*from, read, &[], *to, &[]);
    }
    declare_input(&mut fa, &headers, &reads, reporter);
    if !block.damaged {
        let faults = reads.reads_run_together(&fa);
        faults.into_iter().for_each(|fault| reporter.push(fault));
    }
    (fa.into(), origin)
}

/// A diagram's arrow may say `a|b`, but a move's read is a sequence.
fn warn_of_choice(read: &[Token<'_>], reporter: &mut Reporter) {
    if let [_, inner @ .., _] = read
        && let Some(bar) = inner.iter().find(|token| token.is_mark("|"))
    {
        reporter.push(
            Diagnostic::warning("`|` is read as a symbol")
                .at(bar.span, "here")
                .help("for a choice of symbols, write a move for each")
                .help("if it is a symbol, quote it: \"|\"")
                .replace_with("\"|\""),
        );
    }
}

//! Lowers a machine's `at:` lines.

use crate::diagnostics::{Diagnostic, Reporter, Severity, shortened, with_commas};
use crate::ir::{Centre, Item};
use crate::syntax::ast::{Block, Form, Token};
use crate::syntax::keywords::AT;

pub(super) fn lower(block: &Block<'_>, machine: &mut Item, reporter: &mut Reporter) {
    let mut lines = block
        .headers
        .iter()
        .filter(|header| header.key.text == AT)
        .peekable();
    if lines.peek().is_none() {
        return;
    }
    let states = machine.states();
    for line in lines {
        let values: Vec<&Token> = line
            .values
            .iter()
            .filter(|token| !token.is_mark(","))
            .collect();
        let Some((state, position)) = parse(&values) else {
            let farthest = with_commas(Centre::FARTHEST.into());
            reporter.push(
                Diagnostic::error("`at:` takes a state and two whole numbers")
                    .at(line.span, "here")
                    .help(format!("write `at: q0 80 120`: pixels from the left and from the top, 0 to {farthest}")),
            );
            continue;
        };
        let name = shortened(&state.text);
        let symbols = machine.symbols();
        if !symbols
            .find(&state.text, false)
            .is_some_and(|sym| states.contains(sym))
        {
            if !block.damaged {
                reporter.push_with(Severity::Warning, || {
                    Diagnostic::warning(format!("the machine has no state `{name}`"))
                        .at(state.span, "this position is dropped")
                        .suggest(&state.text, states.iter().map(|sym| symbols.name(sym)))
                        .help("list a state that has no moves after `states:`")
                });
            }
        } else if !machine.common_mut().positions.insert(&state.text, position) {
            let fault = Diagnostic::error(format!("the state `{name}` has two positions"));
            reporter.push(
                fault
                    .at(line.span, "this is the second")
                    .help("delete one of them"),
            );
        }
    }
}

fn parse<'a, 's>(values: &[&'a Token<'s>]) -> Option<(&'a Token<'s>, Centre)> {
    let &[state, x, y] = values else { return None };
    let position = Centre::new(x.text.parse().ok()?, y.text.parse().ok()?)?;
    (state.form != Form::Epsilon).then_some((state, position))
}

//! Lowers `pda` items.

use super::epsilon::{warn_of_look_alike, without_epsilon};
use super::headers::Headers;
use super::machine::Machine;
use crate::diagnostics::{Diagnostic, Mend, Reporter, Span, listed, shortened};
use crate::document::Origin;
use crate::ir::{Acceptance, Item, Kind, Pda, Sym, SymSet};
use crate::syntax::ast::{Block, Form, Token};
use crate::syntax::spell::{self, Speller};

/// The symbols that stand in one kind of place, and where each first does so without quotes.
#[derive(Default)]
pub(super) struct Uses {
    all: SymSet,
    bare: SymSet,
    bare_spans: Vec<Span>,
}

impl Uses {
    pub(super) fn sequence(&mut self, tokens: &[Token<'_>], machine: &mut Machine<'_>) -> Vec<Sym> {
        warn_of_look_alike(tokens, machine.reporter);
        let symbol = |token: &Token| {
            let sym = machine.symbols.terminal(&token.text);
            self.all.insert(sym);
            if token.form == Form::Name && self.bare.insert(sym) {
                self.bare_spans.push(token.span);
            }
            sym
        };
        without_epsilon(tokens, machine.reporter)
            .map(symbol)
            .collect()
    }

    /// `run_together`, for what the moves read.
    pub(super) fn reads_run_together(&self, pda: &Pda) -> Vec<Diagnostic> {
        let why = "this reads one symbol";
        self.run_together(pda, &SymSet::default(), &self.all, Diagnostic::warning, why)
    }

    /// Each bare name that is not in `excused` and is other members of `among` run together.
    fn run_together(
        &self,
        pda: &Pda,
        excused: &SymSet,
        among: &SymSet,
        fault: fn(String) -> Diagnostic,
        why: &str,
    ) -> Vec<Diagnostic> {
        let suspects = self
            .bare
            .iter()
            .zip(&self.bare_spans)
            .filter(|&(sym, _)| !excused.contains(sym));
        let describe = |(sym, &span): (Sym, &Span)| {
            let parts = Speller::new(pda.symbols(), Kind::Pda).sequence(&spell::split_into(
                pda.symbols(),
                sym,
                among,
            )?);
            let name = pda.symbols().name(sym);
            Some(
                fault(format!("`{name}` is one symbol, but looks like several"))
                    .at(span, why)
                    .help(format!(
                        "for several symbols, put spaces between them: `{parts}`"
                    ))
                    .help(format!(
                        "for one symbol, quote it: `{}`",
                        spell::quoted(name)
                    ))
                    .replace_with(parts)
                    .replace_with(spell::quoted(name)),
            )
        };
        suspects.filter_map(describe).collect()
    }
}

pub(super) fn lower(block: &Block<'_>, reporter: &mut Reporter) -> (Item, Origin) {
    let headers = Headers::new(block, Kind::Pda, reporter);
    let errors_before = reporter.error_count();
    let mut machine = Machine::new(block, reporter);
    let mut reads = Uses::default();
    let mut pops = Uses::default();
    let mut pushes = Uses::default();
    let stack = headers
        .get("stack")
        .map(|header| pushes.sequence(&header.values, &mut machine));
    let mut moves = Vec::new();
    for transition in &block.transitions {
        let Some([from, read, pop]) = machine.fields(&transition.from, "(state, read, pop)") else {
            continue;
        };
        let from = machine.state(from);
        let read = reads.sequence(&read.tokens, &mut machine);
        let pop = pops.sequence(&pop.tokens, &mut machine);
        for target in &transition.targets {
            let Some([to, push]) = machine.fields(target, "(state, push)") else {
                continue;
            };
            let to = machine.state(to);
            let push = pushes.sequence(&push.tokens, &mut machine);
            moves.extend(
                from.zip(to)
                    .map(|(from, to)| (from, read.clone(), pop.clone(), to, push)),
            );
        }
    }
    let (common, finals, origin) = machine.finish(block, &headers);
    let mut pda = Pda::from_common(common, acceptance(&headers, reporter));
    pda.set_finals(finals);
    pda.set_initial_stack(stack.as_deref().unwrap_or_default());
    for (from, read, pop, to, push) in &moves {
        pda.add(*from, read, pop, *to, push);
    }
    declare_input(&mut pda, &headers, &reads, reporter);

    if !block.damaged && reporter.error_count() == errors_before {
        let stack_symbols = pda.stack_symbols();
        let faults = [
            pushes.run_together(
                &pda,
                &pops.all,
                &stack_symbols,
                Diagnostic::error,
                "no move pops this",
            ),
            pops.run_together(
                &pda,
                &pushes.all,
                &stack_symbols,
                Diagnostic::warning,
                "no move pushes this",
            ),
            reads.reads_run_together(&pda),
        ];
        faults
            .into_iter()
            .flatten()
            .for_each(|fault| reporter.push(fault));
        if stack.is_none() {
            missing_stack(&pda, block)
                .into_iter()
                .for_each(|fault| reporter.push(fault));
        }
    }
    (pda.into(), origin)
}

/// Reads `input:`, and warns if the moves read something else.
pub(super) fn declare_input(
    pda: &mut Pda,
    headers: &Headers<'_, '_>,
    reads: &Uses,
    reporter: &mut Reporter,
) {
    let Some(header) = headers.get("input") else {
        return;
    };
    let intern = |token: &Token| pda.symbols_mut().terminal(&token.text);
    let declared: SymSet = headers.list("input").map(intern).collect();
    let others = reads.all.iter().filter(|&sym| !declared.contains(sym));
    let others = listed(others.map(|sym| shortened(pda.symbols().name(sym))));
    if !others.is_empty() {
        reporter.push(
            Diagnostic::warning(format!("`input:` lacks {others}, which the moves read"))
                .at(header.span, "here")
                .help("list every symbol of the alphabet"),
        );
    }
    pda.declare_input(declared.iter());
}

/// With no `stack:` the stack starts empty, which is surely an error if no move can then be made.
fn missing_stack(pda: &Pda, block: &Block<'_>) -> Option<Diagnostic> {
    let first_moves = || pda.moves().filter(|step| step.from == pda.start());
    let wanted = first_moves()
        .next()
        .filter(|_| first_moves().all(|step| !step.pop.is_empty()))?
        .pop;
    let wanted = Speller::new(pda.symbols(), Kind::Pda).sequence(wanted);
    Some(
        Diagnostic::error("this PDA has no initial stack, so it cannot move")
            .at(block.name.span, "there is no `stack:` line")
            .help(format!(
                "add `stack: {}`, or `stack: ε` if it starts empty",
                shortened(&wanted)
            ))
            .mend(Mend::Header(format!("stack: {wanted}"))),
    )
}

fn acceptance(headers: &Headers<'_, '_>, reporter: &mut Reporter) -> Acceptance {
    let has_finals = headers.get("final").is_some();
    let Some(header) = headers.get("accept") else {
        return if has_finals {
            Acceptance::FinalState
        } else {
            Acceptance::EmptyStack
        };
    };
    let written: String = header.values.iter().map(|token| &*token.text).collect();
    let modes = Acceptance::ALL.map(Acceptance::name);
    Acceptance::named(&written).unwrap_or_else(|| {
        reporter.push(
            Diagnostic::error(format!("`{}` is not a way to accept", shortened(&written)))
                .at(header.span, "here")
                .suggest(&written, modes)
                .help(format!(
                    "write one of {}; final states are listed after `final:`",
                    listed(modes)
                )),
        );
        Acceptance::FinalState
    })
}

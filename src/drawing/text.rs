//! One machine's text, and the small changes that edits are made of. Each change parses it again.

use super::sketch::{Machine, Move, Sketch, damaged, headers, listed, sequence};
use super::splice::{self, Splice, header_span, transition_span};
use crate::diagnostics::{Reporter, Result, Source, Span};
use crate::ir::{Centre, Kind};
use crate::syntax::ast::{Block, Header, Transition};
use crate::syntax::keywords::{self, AT};
use crate::syntax::{self, spell};
use indexmap::IndexMap;

pub(super) struct MachineText {
    machine: Machine,
    /// Where it stood in its file.
    pub(super) span: Span,
    pub(super) text: String,
}

impl MachineText {
    /// The item called `item`, or else the first. `None` if that is no `fa`, `pda` or `tm`.
    pub(super) fn find(source: &Source, item: &str) -> Option<Self> {
        let file = syntax::parse(source, source.whole(), &mut Reporter::new(source));
        let items = (file.blocks.iter()).filter(|block| keywords::kind_of(block.keyword).is_some());
        let named = items.clone().find(|block| block.name.text == item);
        let block = named.or(items.into_iter().next())?;
        Some(MachineText {
            machine: Machine::of(block)?,
            span: block.span,
            text: source.text()[block.span.range()].to_owned(),
        })
    }

    fn with_block<T>(&self, look: impl FnOnce(&Block<'_>) -> Result<T>) -> Result<T> {
        let source = Source::new("", self.text.as_str());
        let mut reporter = Reporter::new(&source);
        let file = syntax::parse(&source, source.whole(), &mut reporter);
        match &file.blocks[..] {
            [block] if reporter.error_count() == 0 => look(block),
            _ => Err(damaged().into()),
        }
    }

    pub(super) fn sketch(&self) -> Result<Sketch> {
        self.with_block(|block| Sketch::of(self.machine, block))
    }

    fn change(&mut self, plan: impl FnOnce(&str, &Block<'_>) -> Vec<Splice>) -> Result<()> {
        let splices = self.with_block(|block| Ok(plan(&self.text, block)))?;
        splice::apply(&mut self.text, splices);
        Ok(())
    }

    /// Sets a header that stands once.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let line = format!("{key}: {value}");
        self.change(|text, block| {
            vec![match headers(block, key).next() {
                Some(header) => Splice::header(text, header, line),
                None => Splice::insertion(text, block, end_of_headers(text, block), &[line]),
            }]
        })
    }

    /// Adds `state` to the list after `key`.
    pub(super) fn list(&mut self, key: &str, state: &str) -> Result<()> {
        let state = spell::machine_name(state);
        self.change(|text, block| {
            vec![match headers(block, key).last() {
                Some(header) => relisted(text, header, |_| true, Some(&state)),
                None => {
                    let line = format!("{key}: {state}");
                    Splice::insertion(text, block, end_of_headers(text, block), &[line])
                }
            }]
        })
    }

    /// Takes `state` out of the lists after `key`.
    pub(super) fn unlist(&mut self, key: &str, state: &str) -> Result<()> {
        self.change(|text, block| {
            let lists = headers(block, key).filter(|it| listed(it).any(|name| name.text == state));
            let without = |header| relisted(text, header, |name| name != state, None);
            lists.map(without).collect()
        })
    }

    /// Gives each of these states that position, or none.
    pub(super) fn place(&mut self, places: &IndexMap<&str, Option<Centre>>) -> Result<()> {
        let line = |state: &str, centre: Option<Centre>| {
            let Centre { x, y } = centre?;
            Some(format!("{AT}: {} {x} {y}", spell::machine_name(state)))
        };
        let mut unplaced = places.clone();
        self.change(|text, block| {
            let rewritten = |header| {
                let state = &*listed(header).next()?.text;
                places.get(state)?;
                let new = line(state, unplaced.shift_remove(state).flatten());
                Some(Splice::header(text, header, new.unwrap_or_default()))
            };
            headers(block, AT).filter_map(rewritten).collect()
        })?;
        let lines = Vec::from_iter(unplaced.iter().filter_map(|(state, &at)| line(state, at)));
        self.change(|text, block| {
            let last_position = headers(block, AT).last().map(|header| header.span.end);
            let end = last_position.or(end_of_headers(text, block).max(end_of_moves(block)));
            vec![Splice::insertion(text, block, end, &lines)]
        })
    }

    /// A symbol of the same name stays as it is.
    pub(super) fn rename(&mut self, state: &str, name: &str) -> Result<()> {
        self.change(|_, block| {
            let tuples =
                (block.transitions.iter()).flat_map(|it| it.targets.iter().chain([&it.from]));
            let in_moves = tuples.flat_map(|tuple| &tuple.fields[0].tokens);
            let lists = ["start", "final", "states"].map(|key| headers(block, key));
            let in_lists = lists.into_iter().flatten().flat_map(listed);
            let placed = headers(block, AT).filter_map(|header| listed(header).next());
            (in_moves.chain(in_lists).chain(placed))
                .filter(|token| token.text == state)
                .map(|token| Splice::token(token.span, spell::machine_name(name)))
                .collect()
        })
    }

    /// Puts in place of each move what `successor` gives for it.
    pub(super) fn map_moves(
        &mut self,
        mut successor: impl FnMut(&Move) -> Option<Move>,
    ) -> Result<()> {
        let machine = self.machine;
        self.change(|text, block| {
            let rewritten = |transition: &Transition| {
                let targets = transition.targets.iter();
                let old =
                    Vec::from_iter(targets.filter_map(|to| Move::of(machine, transition, to)));
                let new = Vec::from_iter(old.iter().filter_map(&mut successor));
                (new != old)
                    .then(|| Splice::transition(text, transition, &statements(machine, &new)))
            };
            block.transitions.iter().filter_map(rewritten).collect()
        })
    }

    pub(super) fn add_moves(&mut self, moves: &[Move]) -> Result<()> {
        let lines = statements(self.machine, moves);
        self.change(|text, block| {
            let end = end_of_moves(block).or(end_of_headers(text, block));
            vec![Splice::insertion(text, block, end, &lines)]
        })
    }
}

/// Positions come last, below the moves.
fn end_of_headers(text: &str, block: &Block<'_>) -> Option<usize> {
    let last = block.headers.iter().rfind(|header| header.key.text != AT)?;
    Some(header_span(text, last).end)
}

fn end_of_moves(block: &Block<'_>) -> Option<usize> {
    Some(transition_span(block.transitions.last()?).end)
}

/// A list with only the names that are `kept`, and then any `added`. An empty list goes.
fn relisted(
    text: &str,
    header: &Header,
    kept: impl Fn(&str) -> bool,
    added: Option<&str>,
) -> Splice {
    let old = listed(header).filter(|token| kept(&token.text));
    let names = Vec::from_iter(old.map(|token| &text[token.span.range()]).chain(added));
    let has_commas = header.values.iter().any(|token| token.is_mark(","));
    let line = match names.join(if has_commas { ", " } else { " " }) {
        names if names.is_empty() => names,
        names => format!("{}: {names}", header.key.text),
    };
    Splice::header(text, header, line)
}

/// Neighbours that differ only after the arrow share a statement.
fn statements(machine: Machine, moves: &[Move]) -> Vec<String> {
    let kind = match machine {
        Machine::Fa | Machine::Pda => Kind::Pda,
        Machine::Tm => Kind::Tm,
    };
    let split = machine.fields_before_arrow();
    let state = |name: &str| spell::machine_name(name).into_owned();
    let written = |step: &Move| {
        let (before, after) = step.label.split_at(split);
        let mut fields = vec![state(&step.from)];
        fields.extend(before.iter().map(|field| sequence(field)));
        fields.push(state(&step.to));
        fields.extend(after.iter().map(|field| sequence(field)));
        fields
    };
    let statement = |alike: &[Move]| {
        let mut line = spell::arranged(kind, &written(&alike[0]));
        for other in &alike[1..] {
            line += &match &written(other)[split + 1..] {
                [state] => format!(" | {state}"),
                fields => format!(" | ({})", fields.join(", ")),
            };
        }
        line
    };
    let are_alike = |a: &Move, b: &Move| a.from == b.from && a.label[..split] == b.label[..split];
    moves.chunk_by(are_alike).map(statement).collect()
}

//! JFLAP's PDAs, and its finite automata as PDAs that leave the stack alone.

use super::graph;
use super::reader::Reader;
use crate::diagnostics::{Diagnostic, Result};
use crate::document::Origin;
use crate::formats::acceptance;
use crate::formats::report;
use crate::ir::{Acceptance, Item, Pda, Positions, Sym};
use roxmltree::Node;
use std::ops::RangeInclusive;

/// What JFLAP's stack holds at the start.
pub(super) const BOTTOM: &str = "Z";

pub(super) fn read(reader: &mut Reader, root: Node, has_stack: bool) -> Result<(Item, Origin)> {
    let graph = graph::read(reader, graph::holder(root))?;
    let mut pda = Pda::new(
        "M",
        &graph.states[graph.initial].name,
        Acceptance::FinalState,
    );
    let mut origin = Origin::at(reader.span(graph.states[graph.initial].node));
    let mut states = Vec::new();
    for (place, state) in graph.states.iter().enumerate() {
        // Two states may have one name, as JFLAP tells them apart by id.
        states.push(if place == graph.initial {
            pda.start()
        } else {
            pda.symbols_mut().distinct_terminal(&state.name)
        });
        origin.place(states[place], reader.span(state.node));
    }
    pda.common.declared.extend(states.iter().copied());
    let points = graph.states.iter().zip(&states);
    let points = points.filter_map(|(state, &sym)| Some((pda.symbols().name(sym), state.point?)));
    pda.common.positions = Positions::from_points(points);
    pda.set_finals(
        graph
            .states
            .iter()
            .zip(&states)
            .filter(|(state, _)| state.is_final)
            .map(|(_, &sym)| sym),
    );
    let mut has_empty_move = vec![false; states.len()];
    for &(from, _, node) in &graph.transitions {
        has_empty_move[from] |= reader.word(node, "read").is_empty();
    }
    for &(from, to, node) in &graph.transitions {
        let read = reader.word(node, "read");
        let ranges = if has_stack {
            Vec::new()
        } else {
            choices(reader, &read, node)
        };
        if !ranges.is_empty() && has_empty_move[to] {
            let warning = Diagnostic::warning(
                "JFLAP takes no empty move after a range, and so may reject more words",
            );
            reader.say(
                warning.help("--emit=jflap writes a move for each symbol"),
                node,
            );
        }
        let reads = ranges
            .is_empty()
            .then_some(read)
            .into_iter()
            .chain(ranges.into_iter().flatten().map(String::from));
        let [pop, push] = ["pop", "push"].map(|name| {
            if has_stack {
                symbols(&mut pda, &reader.word(node, name))
            } else {
                Vec::new()
            }
        });
        for read in reads {
            let read = symbols(&mut pda, &read);
            pda.add(states[from], &read, &pop, states[to], &push);
            reader
                .budget
                .check_size(pda.moves().len(), pda.common.rows.total_length())?;
        }
    }
    if has_stack {
        check_stack_fields(reader, &graph);
        let bottom = symbols(&mut pda, BOTTOM);
        pda.set_initial_stack(&bottom);
        report(
            &mut reader.reporter,
            acceptance::settle(&mut pda, reader.options.accept),
        );
    }
    Ok((pda.into(), origin))
}

/// Warns of what JFLAP reads as it stands, though it was likely meant otherwise.
fn check_stack_fields(reader: &mut Reader, graph: &graph::Graph) {
    for &(_, _, node) in &graph.transitions {
        if ["pop", "push"]
            .iter()
            .any(|name| reader.word(node, name).contains(' '))
        {
            let warning = Diagnostic::warning(
                "read a space in a push or a pop as a stack symbol, as JFLAP does",
            );
            reader.say(warning.help("remove it: each character is a symbol"), node);
        }
    }
    let mut first_moves = graph
        .transitions
        .iter()
        .filter(|step| step.0 == graph.initial)
        .map(|step| step.2);
    if let Some(node) = first_moves.clone().next()
        && !first_moves.any(|node| BOTTOM.starts_with(&reader.word(node, "pop")))
    {
        let warning = Diagnostic::warning(format!(
            "no move from the start state fits the initial stack, `{BOTTOM}`"
        ));
        reader.say(
            warning.help(format!(
                "pop `{BOTTOM}` or nothing: in JFLAP each character is a symbol"
            )),
            node,
        );
    }
}

fn symbols(pda: &mut Pda, word: &str) -> Vec<Sym> {
    word.chars()
        .map(|c| pda.symbols_mut().terminal(c.encode_utf8(&mut [0; 4])))
        .collect()
}

/// The characters that a finite automaton's label `[0-9]` or `[+,-]` offers; none for a label that
/// is one string.
fn choices(reader: &mut Reader, label: &str, node: Node) -> Vec<RangeInclusive<char>> {
    let inside = label
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let characters = |member: &str| match member.chars().collect::<Vec<_>>()[..] {
        [only] => Some(only..=only),
        [low, '-', high] | [low, '.', '.', high] if low <= high => Some(low..=high),
        _ => None,
    };
    let ranges = inside.and_then(|inside| {
        inside
            .split(',')
            .map(characters)
            .collect::<Option<Vec<_>>>()
    });
    let Some(ranges) = ranges else {
        if label.contains('[') {
            let warning = Diagnostic::warning(
                "read this label as one string, though JFLAP takes `[` for the start of a range",
            );
            reader.say(
                warning.help("write a range as `[a-z]`, with nothing around it"),
                node,
            );
        } else if label.chars().count() > 2 && label.contains([',', '|']) {
            let warning = Diagnostic::warning(
                "read a label with a comma or `|` as one string, not as a choice",
            );
            reader.say(
                warning.help(
                    "give each choice a transition of its own, or write a range such as `[a-z]`",
                ),
                node,
            );
        }
        return Vec::new();
    };
    // JFLAP looks only at the first and third characters after the bracket.
    let ends = label.chars().nth(1).zip(label.chars().nth(3));
    if !matches!(&ranges[..], [only] if Some((*only.start(), *only.end())) == ends) {
        let warning = Diagnostic::warning(
            "read a list in brackets as any one of its members, though JFLAP knows only ranges",
        );
        let help = "JFLAP takes `[a,c]` for `[a-c]`; --emit=jflap writes a move for each member";
        reader.say(warning.help(help), node);
    }
    ranges
}

//! Warns where JFLAP runs a Turing machine otherwise than its shorthand says, and so than autoc does.

use super::blocks::{BLANK, Blocks, Read, Transition};
use super::flatten::{gives_way, named};
use super::reader::Reader;
use super::turing::MOST_TAPES;
use crate::diagnostics::{Diagnostic, Result, Span};
use roxmltree::Node;
use rustc_hash::FxHashSet;

const REWRITE: &str = "--emit=jflap writes a file that JFLAP runs as autoc does";

pub(super) fn warn(reader: &mut Reader, root: Node, blocks: &Blocks) -> Result<()> {
    let transitions = || blocks.states.iter().flat_map(|state| &state.transitions);
    let bound = |read: &Read| match read {
        Read::Bind(_, name) => Some(*name),
        _ => None,
    };
    let variables: FxHashSet<char> = transitions()
        .flat_map(|step| &step.read)
        .filter_map(bound)
        .collect();
    let is_variable = |read: &Read| match read {
        Read::Any => false,
        Read::Is(c) | Read::Not(c) => variables.contains(c),
        Read::Bind(choices, _) => choices.iter().any(|c| variables.contains(c)),
    };
    let is_for_one_tape = |read: &Read| matches!(read, Read::Not(_) | Read::Bind(..));
    for step in transitions() {
        let message = if blocks.tapes > 1 && step.read.iter().any(is_for_one_tape) {
            "JFLAP knows `!x` and `a,b}w` only on one tape, and runs this machine differently"
        } else if step.read.iter().any(is_variable) {
            "read a variable in a read as what it holds, though JFLAP takes it for a symbol"
        } else {
            continue;
        };
        reader.say_at(Diagnostic::warning(message).help(REWRITE), step.span);
    }
    if blocks.tapes > MOST_TAPES {
        let warning = format!(
            "JFLAP opens at most {MOST_TAPES} tapes, and this machine has {}",
            blocks.tapes
        );
        reader.reporter.push(Diagnostic::warning(warning));
    }
    let element = |name| root.descendants().find(|node| node.has_tag_name(name));
    if let Some((block, _)) = element("block").zip(element("tapes")) {
        let warning =
            Diagnostic::warning("JFLAP 7.1 cannot open a file that has both <tapes> and <block>");
        reader.say(warning.help(REWRITE), block);
    }
    let accepting = blocks.states.iter().filter(|state| state.accepts);
    if let Some(step) = accepting.flat_map(|state| &state.transitions).next() {
        let warning =
            "a move from a final state never runs, and by default JFLAP refuses the machine";
        reader.say_at(Diagnostic::warning(warning).help("delete it"), step.span);
    }
    if blocks.tapes == 1 && !variables.is_empty() {
        warn_of_binding(reader, blocks, &variables)?;
    }
    warn_of_overlaps(reader, blocks)
}

fn warn_of_overlaps(reader: &mut Reader, blocks: &Blocks) -> Result<()> {
    let is_plain = |step: &Transition| {
        step.read.iter().all(|read| matches!(read, Read::Is(_))) && !step.write.contains(&None)
    };
    let mut states = blocks.states.iter();
    let has_shorthand =
        states.any(|state| state.entry.is_some() || !state.transitions.iter().all(is_plain));
    // The first pair that makes 7.1 drop the shorthand, and that makes the order of moves matter.
    let mut drops_shorthand = None;
    let mut order_matters = None;
    for state in &blocks.states {
        for (place, later) in state.transitions.iter().enumerate() {
            reader.budget.charge(place * blocks.tapes)?;
            for earlier in &state.transitions[..place] {
                let on_all_tapes = |holds: fn(&Read, &Read) -> bool| {
                    earlier
                        .read
                        .iter()
                        .zip(&later.read)
                        .all(|(x, y)| holds(x, y))
                };
                if earlier.is_same_as(later) {
                    continue;
                }
                if has_shorthand && state.parent.is_none() && on_all_tapes(seem_to_overlap) {
                    drops_shorthand.get_or_insert([earlier.span, later.span]);
                }
                if on_all_tapes(overlap) && !gives_way(later, earlier) {
                    let is_followed = !has_shorthand;
                    order_matters.get_or_insert(([earlier.span, later.span], is_followed));
                }
            }
        }
    }
    let mut say = |remark: Diagnostic, [first, second]: [Span; 2]| {
        reader.reporter.push(
            remark
                .at(first, "this move")
                .at(second, "overlaps this one"),
        );
    };
    if let Some(pair) = drops_shorthand {
        let warning = "once two moves overlap, JFLAP 7.1 takes all shorthand for plain symbols and enters no block";
        say(Diagnostic::warning(warning).help(REWRITE), pair);
    }
    match order_matters {
        Some((pair, true)) => {
            let note = "the machine is nondeterministic, and JFLAP 7.0 takes only the first move that fits";
            say(
                Diagnostic::note(note).help("JFLAP 7.1 follows every move, as autoc does"),
                pair,
            );
        }
        Some((pair, false)) => {
            let warning = "of two moves that fit JFLAP takes the first, where autoc takes the narrower or follows both";
            say(
                Diagnostic::warning(warning).help("make their reads differ"),
                pair,
            );
        }
        None => {}
    }
    Ok(())
}

/// JFLAP takes an `a,b}w` that it comes to, whatever is under the head.
fn warn_of_binding(
    reader: &mut Reader,
    blocks: &Blocks,
    variables: &FxHashSet<char>,
) -> Result<()> {
    let transitions = || blocks.states.iter().flat_map(|state| &state.transitions);
    let read = transitions().flat_map(|step| named(&step.read[0])).copied();
    let written = transitions().filter_map(|step| step.write[0]);
    let all = read.chain(written).chain([BLANK]);
    let symbols: FxHashSet<char> = all.filter(|c| !variables.contains(c)).collect();
    for state in &blocks.states {
        let binds = |step: &Transition| matches!(step.read[0], Read::Bind(..));
        let Some(place) = state.transitions.iter().position(binds) else {
            continue;
        };
        let tried = &state.transitions[..=place];
        reader.budget.charge(symbols.len() * tried.len())?;
        if symbols
            .iter()
            .any(|&c| !tried.iter().any(|step| fits(&step.read[0], c)))
        {
            let warning =
                "read `a,b}w` as fitting only what it lists, though JFLAP lets it fit any symbol";
            reader.say_at(
                Diagnostic::warning(warning).help(REWRITE),
                tried[place].span,
            );
        }
    }
    Ok(())
}

fn fits(read: &Read, symbol: char) -> bool {
    match read {
        Read::Any => true,
        Read::Is(c) => *c == symbol,
        Read::Not(c) => *c != symbol,
        Read::Bind(choices, _) => choices.contains(&symbol),
    }
}

/// Whether some symbol fits both.
fn overlap(first: &Read, second: &Read) -> bool {
    match (first, second) {
        (Read::Is(c), other) | (other, Read::Is(c)) => fits(other, *c),
        (Read::Bind(choices, _), other) | (other, Read::Bind(choices, _)) => {
            choices.iter().any(|&c| fits(other, c))
        }
        _ => true,
    }
}

/// Whether JFLAP 7.1 thinks so. It compares `a,b}w` as text.
fn seem_to_overlap(first: &Read, second: &Read) -> bool {
    match (first, second) {
        (Read::Bind(..), Read::Not(_) | Read::Any) | (Read::Not(_) | Read::Any, Read::Bind(..)) => {
            true
        }
        (Read::Bind(..), _) | (_, Read::Bind(..)) => first == second,
        _ => overlap(first, second),
    }
}

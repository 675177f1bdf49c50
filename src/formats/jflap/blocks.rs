//! Reads a Turing machine as JFLAP has it: a tree of building blocks, with its shorthand still in
//! place.

use super::graph;
use super::reader::Reader;
use super::xml::{self, SIGNATURE};
use crate::diagnostics::{Diagnostic, Result, Span, shortened};
use crate::ir::{Sym, Tm};
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// How JFLAP holds an empty cell.
pub(super) const BLANK: char = '□';

#[derive(PartialEq, Eq)]
pub(super) enum Read {
    /// `~`
    Any,
    Is(char),
    /// `!x`
    Not(char),
    /// `a,b}w`: one of these, which the variable then holds.
    Bind(Vec<char>, char),
}

pub(super) struct Transition {
    pub(super) to: usize,
    pub(super) read: Vec<Read>,
    /// `None` keeps the symbol.
    pub(super) write: Vec<Option<char>>,
    pub(super) shift: Vec<Sym>,
    pub(super) span: Span,
}

impl Transition {
    pub(super) fn is_same_as(&self, other: &Transition) -> bool {
        self.to == other.to
            && self.read == other.read
            && self.write == other.write
            && self.shift == other.shift
    }
}

/// A state or a block. Each use of a block has its own copy of the states inside.
pub(super) struct State {
    pub(super) name: String,
    pub(super) span: Span,
    /// Only in the outermost machine: each block has a canvas of its own.
    pub(super) point: Option<[f64; 2]>,
    /// Only a final state of the outermost machine accepts.
    pub(super) accepts: bool,
    /// The block that it is in.
    pub(super) parent: Option<usize>,
    /// The initial state inside it, if it is a block.
    pub(super) entry: Option<usize>,
    pub(super) transitions: Vec<Transition>,
}

pub(super) struct Blocks {
    pub(super) tapes: usize,
    pub(super) states: Vec<State>,
    pub(super) initial: usize,
    /// The character that the file writes for the blank, if it is not an empty field.
    pub(super) typed_blank: Option<char>,
}

pub(super) fn read<'a>(reader: &mut Reader, root: Node<'a, 'a>) -> Result<Blocks> {
    let mut blocks = Blocks {
        tapes: tapes(reader, root)?,
        states: Vec::new(),
        initial: 0,
        typed_blank: typed_blank(reader, root)?,
    };
    let mut pending = vec![(graph::holder(root), None::<usize>, Vec::new())];
    let mut size = 0;
    while let Some((holder, parent, mut scopes)) = pending.pop() {
        let graph = graph::read(reader, holder)?;
        let first = blocks.states.len();
        let inside: FxHashMap<&str, Node> = holder
            .children()
            .filter(Node::is_element)
            .map(|node| (node.tag_name().name(), node))
            .collect();
        scopes.push(holder);
        reader.budget.check_depth(scopes.len())?;
        size += graph.states.len() + graph.transitions.len();
        reader.budget.check_size(size, 3 * size * blocks.tapes)?;
        reader.budget.charge(holder.range().len())?;
        match parent {
            Some(block) => blocks.states[block].entry = Some(first + graph.initial),
            None => blocks.initial = graph.initial,
        }
        for state in &graph.states {
            let accepts = state.is_final && parent.is_none();
            match inner_machine(reader, state.node, &inside, &scopes)? {
                Some(_) if accepts => {
                    let warning = Diagnostic::warning(
                        "a final block accepts when it is entered, so the machine inside it never runs",
                    );
                    reader.say(
                        warning.help("add a transition from the block to a plain final state"),
                        state.node,
                    );
                }
                Some(inner) => pending.push((inner, Some(blocks.states.len()), scopes.clone())),
                None => {}
            }
            let outer = parent.map(|block| blocks.states[block].name.trim_end_matches(".jff"));
            let name = outer.map_or_else(
                || state.name.clone(),
                |outer| format!("{}_{}", shortened(outer), state.name),
            );
            blocks.states.push(State {
                name,
                span: reader.span(state.node),
                point: state.point.filter(|_| parent.is_none()),
                accepts,
                parent,
                entry: None,
                transitions: Vec::new(),
            });
        }
        for &(from, to, node) in &graph.transitions {
            let transition = transition(reader, &blocks, first + to, node)?;
            blocks.states[first + from].transitions.push(transition);
        }
    }
    Ok(blocks)
}

fn tapes(reader: &Reader, root: Node) -> Result<usize> {
    let Some(node) = xml::child(root, "tapes").or_else(|| xml::child(graph::holder(root), "tapes"))
    else {
        return Ok(1);
    };
    let count = xml::text(node)
        .trim()
        .parse()
        .ok()
        .filter(|count| (1..=Tm::MOST_TAPES).contains(count));
    count.ok_or_else(|| {
        reader.at(
            Diagnostic::error(format!("a machine has 1 to {} tapes", Tm::MOST_TAPES)),
            node,
        )
    })
}

/// A machine that never reads or writes an empty cell, but reads `#` or `_`, means the blank by it.
fn typed_blank(reader: &mut Reader, root: Node) -> Result<Option<char>> {
    if let Some(chosen) = reader.options.blank.as_deref() {
        let mut characters = chosen.chars();
        return match (characters.next(), characters.next()) {
            _ if chosen == "none" => Ok(None),
            (only, None) => Ok(only),
            _ => Err(Diagnostic::error("--blank takes one character, or `none`").into()),
        };
    }
    let mut transitions = root
        .descendants()
        .filter(|node| node.has_tag_name("transition"));
    let cells = || {
        root.descendants()
            .filter(|node| node.has_tag_name("read") || node.has_tag_name("write"))
    };
    let meets_blank = |cell: Node| {
        xml::text(cell)
            .chars()
            .next()
            .is_none_or(|c| matches!(c, BLANK | '~' | '!' | 'λ' | 'ε'))
    };
    let is_ours = root
        .document()
        .descendants()
        .any(|node| node.is_comment() && node.text() == Some(SIGNATURE));
    if is_ours
        || cells().any(meets_blank)
        || transitions.any(|node| xml::child(node, "read").is_none())
    {
        return Ok(None);
    }
    let reading = |mark: char| {
        cells()
            .find(|cell| cell.has_tag_name("read") && xml::text(*cell).chars().eq([mark]))
            .zip(Some(mark))
    };
    let Some((cell, mark)) = reading('_').or_else(|| reading('#')) else {
        return Ok(None);
    };
    let note = Diagnostic::note(format!(
        "read `{mark}` as the blank, as the machine never reads an empty cell"
    ));
    reader.say(
        note.help("--blank=none makes it an ordinary symbol, as it is in JFLAP"),
        cell,
    );
    Ok(Some(mark))
}

/// The element with the states inside `block`, if there are any. It stands beside the block, or
/// further out.
fn inner_machine<'a>(
    reader: &Reader,
    block: Node,
    beside: &FxHashMap<&str, Node<'a, 'a>>,
    scopes: &[Node<'a, 'a>],
) -> Result<Option<Node<'a, 'a>>> {
    let Some(tag) = xml::child(block, "tag") else {
        return Ok(None);
    };
    let name = xml::text(tag);
    let name = name.trim();
    reader.budget.check_clock()?;
    let further_out = || {
        scopes[scopes.len() - 1]
            .ancestors()
            .find_map(|outer| xml::child(outer, name))
    };
    let Some(machine) = beside
        .get(name)
        .copied()
        .or_else(further_out)
        .map(graph::holder)
    else {
        // JFLAP names the empty machine of a plain state so, and some versions leave it out.
        if name
            .strip_prefix("Machine")
            .is_some_and(|number| number.parse::<u32>().is_ok())
        {
            return Ok(None);
        }
        return Err(reader.at(
            Diagnostic::error(format!(
                "the file has no machine `{}` for this block",
                shortened(name)
            )),
            tag,
        ));
    };
    if scopes.contains(&machine) {
        return Err(reader.at(Diagnostic::error("this block contains itself"), tag));
    }
    Ok(graph::state_nodes(machine).next().map(|_| machine))
}

fn transition(reader: &mut Reader, blocks: &Blocks, to: usize, node: Node) -> Result<Transition> {
    let tapes = blocks.tapes;
    let is_block = node.attribute("block") == Some("true");
    let mut transition = Transition {
        to,
        read: (0..tapes)
            .map(|tape| {
                if is_block && tape > 0 {
                    Read::Any
                } else {
                    Read::Is(BLANK)
                }
            })
            .collect(),
        write: vec![(!is_block).then_some(BLANK); tapes],
        shift: vec![if is_block { Sym::STAY } else { Sym::RIGHT }; tapes],
        span: reader.span(node),
    };
    let fields: &[&str] = if is_block {
        &["read"]
    } else {
        &["read", "write", "move"]
    };
    for field in node
        .children()
        .filter(|field| fields.contains(&field.tag_name().name()))
    {
        let number = field
            .attribute("tape")
            .map_or(Some(1), |number| number.trim().parse().ok());
        let Some(tape) = number
            .filter(|number| (1..=tapes).contains(number))
            .map(|number| number - 1)
        else {
            return Err(reader.at(
                Diagnostic::error(format!("there is no such tape: <tapes> is {tapes}")),
                field,
            ));
        };
        let text = reader.characters(field);
        let cell = |text: &str| {
            let mut characters = text.chars();
            let c = characters
                .next()
                .filter(|&c| Some(c) != blocks.typed_blank)
                .unwrap_or(BLANK);
            characters.next().is_none().then_some(c)
        };
        let fault = |message: &str| reader.at(Diagnostic::error(message), field);
        match field.tag_name().name() {
            "read" => {
                transition.read[tape] = pattern(&text, cell)
                    .ok_or_else(|| fault("a read is one character, `~`, `!x` or `a,b}w`"))?
            }
            "write" => {
                transition.write[tape] =
                    Some(cell(&text).ok_or_else(|| fault("a write is one character"))?)
                        .filter(|&c| c != '~')
            }
            _ if text.trim().is_empty() => {}
            _ => {
                transition.shift[tape] = Sym::shift_named(&text.trim().to_uppercase())
                    .ok_or_else(|| fault("a move is `L`, `R` or `S`"))?
            }
        }
        if matches!(&transition.read[tape], Read::Bind(choices, _) if choices.contains(&'~')) {
            let warning = Diagnostic::warning(
                "read `~}` as binding any symbol that the machine names, though JFLAP binds only `~`",
            );
            reader.say(warning.help("list the symbols, as in `a,b,c}w`"), field);
        }
    }
    Ok(transition)
}

fn pattern(text: &str, cell: impl Fn(&str) -> Option<char>) -> Option<Read> {
    if let Some((choices, variable)) = text
        .split_once('}')
        .filter(|(_, variable)| !variable.is_empty() && !text.starts_with('!'))
    {
        let choices = choices
            .split(',')
            .map(|choice| cell(choice.trim()))
            .collect::<Option<_>>()?;
        return Some(Read::Bind(choices, cell(variable.trim())?));
    }
    match text.strip_prefix('!') {
        Some(excluded) => cell(excluded).map(Read::Not),
        None if text == "~" => Some(Read::Any),
        None => cell(text).map(Read::Is),
    }
}

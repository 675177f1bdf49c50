//! Reads the text of the simulator's editor, or an exported document that holds it.

use super::SIMULATOR;
use super::yaml::{Entry, Node, Tree};
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, shortened};
use crate::document::Document;
use crate::formats::signs::Sample;
use crate::formats::simulators::machine::{Machine, Piece, is_character};
use crate::ir::{Positions, Sym, Tm};
use crate::limits::Budget;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

const INSTRUCTION: &str = "an instruction, such as `R` or `{write: 1, L: next}`";

/// `table:` over more keys, with another of the format's keys; or an exported document.
pub(crate) fn has_table(sample: &Sample<'_>) -> bool {
    let is_table = |pair: &[&str]| {
        let rest = pair[0].strip_prefix("table:").map(str::trim_start);
        rest.is_some_and(|rest| rest.starts_with('{') || pair[1].contains(':'))
    };
    let is_key = |line: &str| {
        ["start state:", "blank:"]
            .iter()
            .any(|key| line.trim_start().starts_with(key))
    };
    sample.has_line(&["source code:"])
        || sample.lines().windows(2).any(is_table) && sample.text.lines().any(is_key)
}

#[derive(Clone, Copy)]
struct Instruction<'a> {
    write: Option<&'a str>,
    shift: Sym,
    to: Option<Piece<'a>>,
}

/// The states, and the names of instructions.
struct Names<'a> {
    states: FxHashSet<&'a str>,
    synonyms: FxHashMap<String, Instruction<'a>>,
    budget: &'a Budget,
}

fn find<'a>(entries: &[Entry<'a>], key: &str) -> Option<Node<'a>> {
    entries
        .iter()
        .find(|entry| entry.key == key)
        .map(|entry| entry.value)
}

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Document> {
    let form = "the keys `blank:`, `start state:` and `table:`";
    let outer = Tree::of(source, budget)?;
    let document = outer.root().entries(form, budget)?;
    let inner = find(&document, "source code")
        .map(|code| code.inner(budget))
        .transpose()?;
    let keys = inner
        .as_ref()
        .unwrap_or(&outer)
        .root()
        .entries(form, budget)?;
    let required = |key: &str, example: &str| {
        let error = || Diagnostic::error(format!("{} has no `{key}:`", source.name()));
        let given = find(&keys, key).filter(|node| !node.is_null());
        given.ok_or_else(|| error().help(format!("add {example}")))
    };
    let blank = character(required("blank", "a line such as `blank: ' '`")?)?;
    let start = required("start state", "a line such as `start state: q0`")?;
    let table = required(
        "table",
        "one, with each state and its moves indented below it",
    )?;
    let table = table.entries("states, each with its moves indented below it", budget)?;
    let mut names = Names {
        states: table.iter().map(|entry| entry.key.as_str()).collect(),
        synonyms: FxHashMap::default(),
        budget,
    };
    if let Some(synonyms) = find(&keys, "synonyms") {
        let entries = synonyms.entries("names, each with an instruction", budget)?;
        let defined = entries
            .into_iter()
            .map(|entry| Ok((entry.key, names.instruction(entry.value)?)));
        names.synonyms = defined.collect::<Result<_>>()?;
    }
    let start = names.state(start)?;

    let mut reporter = Reporter::new(source);
    let mut moves = Vec::new();
    for state in &table {
        let row = names.row(state.value, &mut reporter)?;
        moves.extend(
            row.into_iter()
                .map(|(read, instruction)| (state, read, instruction)),
        );
        budget.check_size(moves.len(), moves.len())?;
    }
    // A space is hard to see on a tape, and to type in a word.
    let has_underscore = moves
        .iter()
        .any(|(_, read, step)| read == "_" || step.write == Some("_"));
    let shown = if blank == " " && !has_underscore {
        Tm::DEFAULT_BLANK
    } else {
        blank
    };
    let mut machine = Machine::new(start, [blank, shown], 1, budget);
    for state in &table {
        machine.state(state.name());
    }
    for (state, read, instruction) in moves {
        let from = machine.state(state.name());
        let to = instruction.to.map_or(from, |to| machine.state(to));
        let read = machine.symbol(&read);
        let write = instruction
            .write
            .map_or(read, |write| machine.symbol(write));
        machine.add(from, &[read], to, &[write], &[instruction.shift])?;
    }
    if let Some(node) = find(&document, "positions") {
        machine.tm.common.positions = positions(node, budget)?;
    }
    machine.accept_on_halting(&mut reporter);
    machine.into_document(source, reporter)
}

fn positions(node: Node<'_>, budget: &Budget) -> Result<Positions> {
    let states = node.entries("states, each with its position", budget)?;
    let mut points = Vec::new();
    for state in &states {
        let axes = state
            .value
            .entries("a position, such as `{x: 80, y: 120}`", budget)?;
        let coordinate = |axis| find(&axes, axis)?.scalar()?.text.parse().ok();
        let point = coordinate("x").zip(coordinate("y"));
        points.extend(point.map(|(x, y)| (state.key.as_str(), [x, y])));
    }
    Ok(Positions::from_points(points.into_iter()))
}

fn character(node: Node<'_>) -> Result<&str> {
    let text = node
        .scalar()
        .map(|piece| piece.text)
        .filter(|text| is_character(text));
    let error = || Diagnostic::error("a symbol is one character");
    text.ok_or_else(|| {
        node.fault(error().help("quote a symbol such as `'#'`, and write a space as `' '`"))
    })
}

/// The symbols of a key: commas part them, and two empty parts in a row are the comma itself.
fn symbols(key: &str) -> Vec<&str> {
    let mut symbols: Vec<&str> = Vec::new();
    for part in key.split(',') {
        match symbols.last_mut() {
            Some(last) if last.is_empty() && part.is_empty() => *last = ",",
            _ => symbols.push(part),
        }
    }
    symbols
}

impl<'a> Names<'a> {
    fn state(&self, node: Node<'a>) -> Result<Piece<'a>> {
        let Some(name) = node.scalar() else {
            return Err(node.fault(Diagnostic::error("expected the name of a state")));
        };
        if self.states.contains(name.text) {
            return Ok(name);
        }
        let shown = shortened(name.text);
        let mut known = Vec::from_iter(self.states.iter().copied());
        known.sort_unstable();
        Err(node.fault(
            Diagnostic::error(format!("the table has no state `{shown}`"))
                .suggest(name.text, known)
                .help(format!("a state that halts needs a line too: `{shown}:`")),
        ))
    }

    /// A state's instruction for each symbol.
    fn row(
        &self,
        node: Node<'a>,
        reporter: &mut Reporter,
    ) -> Result<IndexMap<String, Instruction<'a>>> {
        let entries = node.entries("symbols, each with an instruction", self.budget)?;
        let mut row = IndexMap::new();
        for entry in &entries {
            let instruction = self.instruction(entry.value)?;
            // The later key wins, but JavaScript puts a key that is a number before all others.
            let is_number = entry.key.bytes().all(|byte| byte.is_ascii_digit());
            for symbol in symbols(&entry.key) {
                let shown = shortened(symbol);
                if !is_character(symbol) {
                    reporter.push(
                        Diagnostic::warning(format!(
                            "left out the move on `{shown}`, which never fits"
                        ))
                        .at(entry.span, "a cell holds one character")
                        .help("list several symbols as `[a, b]`"),
                    );
                    continue;
                }
                let is_repeated = row.contains_key(symbol);
                if is_repeated {
                    let kept = if is_number { "the other" } else { "this one" };
                    let warning = format!(
                        "the state has two moves on `{shown}`, and {SIMULATOR} takes {kept}"
                    );
                    reporter.push(
                        Diagnostic::warning(warning)
                            .at(entry.span, "the second")
                            .help("delete one"),
                    );
                }
                if !(is_repeated && is_number) {
                    row.insert(symbol.to_owned(), instruction);
                }
            }
        }
        Ok(row)
    }

    fn instruction(&self, node: Node<'a>) -> Result<Instruction<'a>> {
        let direction = |name: &str| Sym::shift_named(name).filter(|&shift| shift != Sym::STAY);
        if let Some(Piece { text, .. }) = node.scalar() {
            let plain = direction(text).map(|shift| Instruction {
                write: None,
                shift,
                to: None,
            });
            return plain
                .or_else(|| self.synonyms.get(text).copied())
                .ok_or_else(|| {
                    let error = format!("`{}` is not `L`, `R` or a synonym", shortened(text));
                    node.fault(Diagnostic::error(error).help("to change state, write `{R: next}`"))
                });
        }
        let mut write = None;
        let mut steps = Vec::new();
        for entry in node.entries(INSTRUCTION, self.budget)? {
            match direction(&entry.key) {
                Some(shift) if entry.value.is_null() => steps.push((shift, None)),
                Some(shift) => steps.push((shift, Some(self.state(entry.value)?))),
                None if entry.key == "write" => write = Some(character(entry.value)?),
                None => {
                    let error = format!("an instruction has no key `{}`", shortened(&entry.key));
                    let help = "its keys are `write`, and `L` or `R`; put a space after each colon";
                    return Err(node.fault(Diagnostic::error(error).help(help)));
                }
            }
        }
        let [(shift, to)] = steps[..] else {
            let error = Diagnostic::error("an instruction needs just one of `L` and `R`");
            return Err(node.fault(error.help(format!("write {INSTRUCTION}"))));
        };
        Ok(Instruction { write, shift, to })
    }
}

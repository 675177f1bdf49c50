//! Anthony Morphett's simulator: a move a line, as `state read write direction next`.
//!
//! It starts in `0`, and stops in a state whose name starts with `halt`. `*` is any state or symbol
//! before the move, and no change after it. A state's own moves come before those of `*`.

use super::machine::{self, Machine, Piece, rejects};
use super::writing::{self, is_visible};
use crate::analysis::determinism::tm_choices;
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, counted, shortened};
use crate::document::Document;
use crate::formats::rename::Renaming;
use crate::formats::signs::{LINES_LOOKED_AT, Sample};
use crate::formats::{ReadOptions, Written};
use crate::ir::{Item, Sym, SymSet, Tm, TmMove};
use crate::limits::Budget;
use rustc_hash::FxHashSet;

const SIMULATOR: &str = "Morphett's simulator";
const START: &str = "0";
const ANY: &str = "*";
const SHIFTS: [(&str, Sym); 3] = [("l", Sym::LEFT), ("r", Sym::RIGHT), ("*", Sym::STAY)];

struct Line<'a> {
    from: Piece<'a>,
    read: &'a str,
    write: &'a str,
    shift: Sym,
    to: Piece<'a>,
}

fn halts(state: &str) -> bool {
    state
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

fn parse(line: Piece<'_>) -> std::result::Result<Line<'_>, Diagnostic> {
    let mut words: Vec<Piece> = line
        .text
        .split_whitespace()
        .map(|word| line.part(word))
        .collect();
    // A breakpoint.
    if words.len() == 6 && words[5].text == "!" {
        words.pop();
    }
    let [from, read, write, shift, to] = words[..] else {
        let found = counted(words.len(), "part");
        return Err(line
            .fault(format!("a move has 5 parts, and this line has {found}"))
            .help("write `state read write direction next`, and start a comment with `;`"));
    };
    if let Some(fault) = machine::symbol_fault(read).or_else(|| machine::symbol_fault(write)) {
        return Err(fault);
    }
    let Some(&(_, shift)) = SHIFTS
        .iter()
        .find(|row| row.0.eq_ignore_ascii_case(shift.text))
    else {
        return Err(shift
            .fault(format!("`{}` is not a direction", shortened(shift.text)))
            .help("write `l` for left, `r` for right or `*` to stay"));
    };
    Ok(Line {
        from,
        read: read.text,
        write: write.text,
        shift,
        to,
    })
}

/// Most lines are moves, and one of them could not be a rule such as `E = E * T`.
pub(crate) fn has_moves(sample: &Sample<'_>) -> bool {
    let lines: Vec<Piece> = machine::lines(sample.text, ";")
        .take(LINES_LOOKED_AT)
        .collect();
    let moves: Vec<Line> = lines.iter().filter_map(|&line| parse(line).ok()).collect();
    let is_telling = |line: &Line| {
        let is_arrow = "→⇒⟶=:>-".contains(line.read);
        line.from.text == START || !is_arrow && (halts(line.to.text) || line.read == "_")
    };
    // Other programs have such moves below a tape or a list of states.
    let has_header = lines
        .first()
        .is_some_and(|it| it.text.split_whitespace().count() < 3);
    2 * moves.len() > lines.len() && !has_header && moves.iter().any(is_telling)
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let blank = [Tm::DEFAULT_BLANK, machine::chosen_blank(options)?];
    let mut reporter = Reporter::new(source);
    let mut lines = Vec::new();
    for line in machine::lines(source.text(), ";") {
        budget.charge(line.text.len())?;
        match parse(line) {
            Ok(line) if halts(line.from.text) => reporter.push(
                Diagnostic::warning("left out a move that never runs")
                    .at(line.from.span, "the machine stops in this state")
                    .help("give the state a name that does not start with `halt`"),
            ),
            Ok(line) => lines.push(line),
            Err(fault) => reporter.push(fault),
        }
    }
    let Some(start) = start(&lines, &mut reporter) else {
        return machine::lacking(
            reporter,
            Diagnostic::error(format!("{} has no moves", source.name())),
        );
    };
    let mut machine = Machine::new(start, blank, 1, budget);
    let (shared, own): (Vec<&Line>, Vec<&Line>) =
        lines.iter().partition(|line| line.from.text == ANY);
    let mut taken = FxHashSet::default();
    let mut choice = None;
    for line in own {
        let from = machine.state(line.from);
        let read = cell(&mut machine, line.read);
        if add(&mut machine, from, line)? && !taken.insert((from, read)) {
            choice = choice.or(Some(line.from.span));
        }
    }
    for line in shared.iter().filter(|line| line.to.text != ANY) {
        machine.state(line.to);
    }
    for from in machine.tm.states().iter() {
        if halts(machine.tm.symbols().name(from)) || taken.contains(&(from, Sym::ANY)) {
            continue;
        }
        budget.charge(shared.len())?;
        let mut inherited = FxHashSet::default();
        for line in &shared {
            let read = cell(&mut machine, line.read);
            if !taken.contains(&(from, read))
                && add(&mut machine, from, line)?
                && !inherited.insert(read)
            {
                choice = choice.or(Some(line.from.span));
            }
        }
    }
    if let Some(span) = choice {
        reporter.push(
            Diagnostic::warning("read two moves for one state and symbol as a choice")
                .at(span, "this is the second")
                .help(format!(
                    "{SIMULATOR} takes only the last, unless it is set to be nondeterministic"
                )),
        );
    }
    machine.accept_on_halting(&mut reporter);
    machine.into_document(source, reporter)
}

/// The simulator has the start state in a field of its page, so a file may have no state `0`.
fn start<'a>(lines: &[Line<'a>], reporter: &mut Reporter) -> Option<Piece<'a>> {
    let first = lines.first()?.from;
    let mut states = lines.iter().map(|line| line.from);
    if let Some(start) = states.clone().find(|state| state.text == START) {
        return Some(start);
    }
    if states.clone().any(|state| state.text == ANY) {
        return Some(Piece {
            text: START,
            ..first
        });
    }
    let start = states.next()?;
    let name = shortened(start.text);
    reporter.push(
        Diagnostic::note(format!(
            "read `{name}` as the start state, as there is no state `0`"
        ))
        .at(start.span, "this comes first")
        .help("to start in another, put one of its moves first"),
    );
    Some(start)
}

fn cell(machine: &mut Machine<'_>, text: &str) -> Sym {
    if text == ANY {
        Sym::ANY
    } else {
        machine.symbol(text)
    }
}

fn add(machine: &mut Machine<'_>, from: Sym, line: &Line<'_>) -> Result<bool> {
    let to = if line.to.text == ANY {
        from
    } else {
        machine.state(line.to)
    };
    let read = cell(machine, line.read);
    let write = cell(machine, line.write);
    machine.add(from, &[read], to, &[write], &[line.shift])
}

pub(crate) fn write(item: &Item, budget: &Budget) -> Result<Written> {
    let tm = writing::only_tm(item, SIMULATOR)?;
    writing::require_one_tape(tm, SIMULATOR)?;
    let mut moves: Vec<TmMove> = tm
        .moves()
        .filter(|step| !tm.finals().contains(step.from))
        .collect();
    moves.sort_by_key(|step| step.from != tm.start());
    let moving: SymSet = moves.iter().map(|step| step.from).collect();
    let symbols = writing::characters(tm, '_', ";*_", SIMULATOR)?;
    let states = state_names(tm, &moving);
    let cell = |sym| {
        if sym == Sym::ANY {
            ANY
        } else {
            symbols.of(sym)
        }
    };
    let mut text = format!("; {}\n", writing::word(tm.name()));
    if !moving.contains(tm.start()) {
        text += &format!("{START} * * * {}\n", states.of(tm.start()));
    }
    for step in moves {
        let shift = SHIFTS
            .iter()
            .find(|row| row.1 == step.shift[0])
            .map_or(ANY, |row| row.0);
        let parts = [
            states.of(step.from),
            cell(step.read[0]),
            cell(step.write[0]),
            shift,
            states.of(step.to),
        ];
        text += &(parts.join(" ") + "\n");
    }
    let mut notes = Vec::from_iter(symbols.note("tape symbols", SIMULATOR));
    notes.extend(states.note("states", SIMULATOR));
    if !tm_choices(tm, 1, budget)?.is_empty() {
        notes.push(
            Diagnostic::warning(format!(
                "the machine is nondeterministic, and {SIMULATOR} follows only one run"
            ))
            .help(
                "choose its nondeterministic variant to follow a random one, or try --emit=jflap",
            ),
        );
    }
    Ok(Written { text, notes })
}

/// A state's name says whether it is the start, whether it halts, and whether it then rejects.
fn state_names<'a>(tm: &'a Tm, moving: &SymSet) -> Renaming<'a> {
    let is_word = |name: &str| name != ANY && name.chars().all(|c| is_visible(c) && c != ';');
    let mut names = Renaming::new(tm.symbols());
    if moving.contains(tm.start()) {
        names.give(tm.start(), START);
    }
    let is_plain =
        |name: &str| is_word(name) && !halts(name) && name != START && !writing::is_inherited(name);
    names.words(moving, is_plain, |name| match writing::word(name) {
        word if halts(&word) => format!("q_{word}"),
        word => word,
    });
    let accepts = |name: &str| is_word(name) && halts(name) && !rejects(name);
    names.words(tm.finals(), accepts, |_| "halt-accept".into());
    let refuses = |name: &str| is_word(name) && halts(name) && rejects(name);
    names.words(&tm.states(), refuses, |_| "halt-reject".into());
    names
}

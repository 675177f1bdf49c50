//! turingmachinesimulator.com: `init:` and `accept:`, then two lines a move, as `state,reads` and
//! `next,writes,directions`.
//!
//! White space means nothing. The simulator runs until no move fits, and only then asks whether
//! the state accepts.

use super::machine::{self, Machine, Piece};
use super::writing::{self, is_visible};
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, counted, listed, shortened};
use crate::document::Document;
use crate::formats::rename::Renaming;
use crate::formats::signs::{LINES_LOOKED_AT, Sample};
use crate::formats::{ReadOptions, Written, wildcards};
use crate::ir::{Item, Sym, Tm};
use crate::limits::Budget;
use rustc_hash::FxHashSet;

const SIMULATOR: &str = "turingmachinesimulator.com";
const KEYS: [&str; 3] = ["name", "init", "accept"];
const SHIFTS: [(&str, Sym); 3] = [("<", Sym::LEFT), (">", Sym::RIGHT), ("-", Sym::STAY)];

/// The key and the value of a line such as `init: q0`.
fn header(line: Piece<'_>) -> Option<(&'static str, Piece<'_>)> {
    let (key, value) = line.text.split_once(':')?;
    let key = KEYS
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(key.trim()))?;
    Some((key, line.part(value.trim())))
}

fn fields(line: Piece<'_>) -> Vec<Piece<'_>> {
    line.text
        .split(',')
        .map(|field| line.part(field.trim()))
        .collect()
}

fn shift(field: Piece<'_>) -> Option<Sym> {
    SHIFTS
        .iter()
        .find(|row| row.0 == field.text)
        .map(|row| row.1)
}

/// A header, and two lines that make a move.
pub(crate) fn has_move(sample: &Sample<'_>) -> bool {
    let lines: Vec<Piece> = machine::lines(sample.text, "//")
        .take(LINES_LOOKED_AT)
        .collect();
    // A letter is a mistake here, and this reader has its mend.
    let is_direction = |field: Piece| {
        shift(field).is_some() || Sym::shift_named(&field.text.to_uppercase()).is_some()
    };
    let is_move = |pair: &[Piece]| {
        let tapes = fields(pair[0]).len() - 1;
        let after = fields(pair[1]);
        let is_keyed = pair[0].text.contains(": ");
        !is_keyed && tapes > 0 && after.len() == 2 * tapes + 1 && is_direction(after[2 * tapes])
    };
    lines.windows(2).any(is_move)
        && machine::lines(sample.text, "//").any(|line| header(line).is_some())
}

/// A move, whose parts are known to be well formed.
struct Move<'a> {
    before: Vec<Piece<'a>>,
    after: Vec<Piece<'a>>,
}

fn parse<'a>(lines: &[Piece<'a>], tapes: usize) -> std::result::Result<Move<'a>, Diagnostic> {
    let miscounted = |line: Piece, which: &str, parts: usize, form: &str| {
        let machine = counted(tapes, "tape");
        line.fault(format!(
            "with {machine}, the {which} line of a move has {parts} parts"
        ))
        .help(format!("write `{form}`; a comment starts with `//`"))
    };
    let before = fields(lines[0]);
    if before.len() != tapes + 1 {
        let form = format!("state{}", ",read".repeat(tapes.min(3)));
        return Err(miscounted(lines[0], "first", tapes + 1, &form));
    }
    let Some(&second) = lines.get(1) else {
        let fault = lines[0].fault("this move has no second line");
        return Err(fault.help("add `next,write,direction` below it"));
    };
    let after = fields(second);
    if after.len() != 2 * tapes + 1 {
        let form = [",write", ",direction"]
            .map(|part| part.repeat(tapes.min(3)))
            .concat();
        return Err(miscounted(
            second,
            "second",
            2 * tapes + 1,
            &format!("next{form}"),
        ));
    }
    if let Some(state) = [before[0], after[0]]
        .iter()
        .find(|state| state.text.is_empty())
    {
        return Err(state.fault("a state is missing"));
    }
    let mut symbols = before[1..].iter().chain(&after[1..=tapes]);
    if let Some(fault) = symbols.find_map(|&symbol| machine::symbol_fault(symbol)) {
        return Err(fault);
    }
    if let Some(field) = after[tapes + 1..]
        .iter()
        .find(|&&field| shift(field).is_none())
    {
        return Err(field
            .fault(format!("`{}` is not a direction", shortened(field.text)))
            .help("write `<` for left, `>` for right or `-` to stay"));
    }
    Ok(Move { before, after })
}

fn without_spaces(name: Piece<'_>) -> String {
    name.text.split_whitespace().collect()
}

fn state(machine: &mut Machine<'_>, name: Piece<'_>) -> Sym {
    let text = &without_spaces(name);
    machine.state(Piece { text, ..name })
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let blank = [Tm::DEFAULT_BLANK, machine::chosen_blank(options)?];
    let mut reporter = Reporter::new(source);
    let mut init = None;
    let mut accept = None;
    let mut lines = Vec::new();
    for line in machine::lines(source.text(), "//") {
        budget.charge(line.text.len())?;
        let (key, value, slot) = match header(line) {
            Some((key @ "init", value)) => (key, value, &mut init),
            Some((key @ "accept", value)) => (key, value, &mut accept),
            Some(_) => continue,
            None => {
                lines.push(line);
                continue;
            }
        };
        if value.text.is_empty() {
            reporter.push(line.fault(format!("`{key}:` names no state")));
        } else if let Some(earlier) = slot.replace(value) {
            let warning = Diagnostic::warning(format!("only the last `{key}:` counts"));
            reporter.push(warning.at(earlier.span, "this is overridden"));
        }
    }
    let lack = |what: &str| Diagnostic::error(format!("{} has no {what}", source.name()));
    let Some(init) = init.filter(|_| reporter.error_count() == 0) else {
        return machine::lacking(
            reporter,
            lack("start state").help("add a line such as `init: q0`"),
        );
    };
    let Some(accept) = accept else {
        let error = lack("accepting state").help("add a line such as `accept: done`");
        return machine::lacking(reporter, error);
    };
    let Some(&first) = lines.first() else {
        return machine::lacking(reporter, lack("moves"));
    };
    let tapes = (fields(first).len() - 1).max(1);
    if tapes > Tm::MOST_TAPES {
        let error = first.fault(format!("a machine has 1 to {} tapes", Tm::MOST_TAPES));
        return machine::lacking(reporter, error);
    }
    let text = &without_spaces(init);
    let mut machine = Machine::new(Piece { text, ..init }, blank, tapes, budget);
    let mut taken = FxHashSet::default();
    for pair in lines.chunks(2) {
        // After a fault the lines may no longer pair up.
        let Move { before, after } = match parse(pair, tapes) {
            Ok(step) => step,
            Err(fault) => return machine::lacking(reporter, fault),
        };
        let [from, to] = [before[0], after[0]].map(|name| state(&mut machine, name));
        let [read, write] = [&before[1..], &after[1..=tapes]]
            .map(|cells| Vec::from_iter(cells.iter().map(|cell| machine.symbol(cell.text))));
        let shifts: Vec<Sym> = after[tapes + 1..]
            .iter()
            .copied()
            .filter_map(shift)
            .collect();
        if machine.add(from, &read, to, &write, &shifts)? && !taken.insert((from, read)) {
            let fault = pair[0].fault("this state already has another move for what it reads here");
            reporter.push(fault.help(format!("delete one: {SIMULATOR} allows no choice")));
        }
    }
    accept_on_stopping(&mut machine, accept, &mut reporter)?;
    machine.into_document(source, reporter)
}

/// An accepting state with moves is not final: it goes to one that is, when none of them fits.
fn accept_on_stopping(
    machine: &mut Machine<'_>,
    names: Piece<'_>,
    reporter: &mut Reporter,
) -> Result<()> {
    let moving = machine.moving();
    let named = fields(names)
        .into_iter()
        .filter(|name| !name.text.is_empty());
    let (busy, mut finals): (Vec<Sym>, Vec<Sym>) = named
        .map(|name| state(machine, name))
        .partition(|&state| moving.contains(state));
    if !busy.is_empty() {
        let stop = machine.tm.symbols_mut().fresh_terminal("accepted");
        let any = vec![Sym::ANY; machine.tm.tapes()];
        let stay = vec![Sym::STAY; any.len()];
        for &state in &busy {
            machine.add(state, &any, stop, &any, &stay)?;
        }
        finals.push(stop);
        let name = |&state: &Sym| shortened(machine.tm.symbols().name(state));
        let note = Diagnostic::note(format!(
            "added a last step to `{}` from {}, since {SIMULATOR} accepts only when no move fits",
            name(&stop),
            listed(busy.iter().map(name))
        ));
        reporter.push(note.at(names.span, "an accepting state has moves"));
    }
    machine.tm.set_finals(finals);
    Ok(())
}

pub(crate) fn write(item: &Item, budget: &Budget) -> Result<Written> {
    let original = writing::only_tm(item, SIMULATOR)?;
    writing::require_determinism(original, SIMULATOR, budget)?;
    let mut tm = wildcards::spelt_out(original, |_, _| true, budget)?;
    // The simulator refuses a machine with no accepting state, or no move.
    if tm.finals().is_empty() || tm.moves().len() == 0 {
        let [unused, never] = ["unused", "never"].map(|hint| tm.symbols_mut().fresh_terminal(hint));
        let blanks = vec![tm.blank(); tm.tapes()];
        tm.add(
            unused,
            &blanks,
            never,
            &blanks,
            &vec![Sym::STAY; blanks.len()],
        );
        tm.set_finals(original.finals().iter().chain([never]));
    }
    let symbols = writing::characters(&tm, '_', ",_", SIMULATOR)?;
    let mut states = Renaming::new(tm.symbols());
    let fits = |name: &str| name.chars().all(|c| is_visible(c) && !",:/".contains(c));
    states.words(&tm.states(), fits, writing::word);
    let mut text = format!(
        "name: {}\ninit: {}\naccept: {}\n",
        writing::word(tm.name()),
        states.of(tm.start()),
        states.joined(tm.finals().as_slice(), ", ")
    );
    for step in tm.moves() {
        let mark = |shift: &Sym| SHIFTS.iter().find(|row| row.1 == *shift).map(|row| row.0);
        let shifts: Vec<&str> = step.shift.iter().filter_map(mark).collect();
        text += &format!(
            "\n{},{}\n{},{},{}\n",
            states.of(step.from),
            symbols.joined(step.read, ","),
            states.of(step.to),
            symbols.joined(step.write, ","),
            shifts.join(",")
        );
    }
    let notes = [
        wildcards::loss(original, |_, _| true),
        symbols.note("tape symbols", SIMULATOR),
        states.note("states", SIMULATOR),
    ];
    let notes = notes.into_iter().flatten().collect();
    Ok(Written { text, notes })
}

//! Builds a PDA, or a finite automaton, which is one with no stack.

use super::states::States;
use crate::diagnostics::{Result, listed};
use crate::document::Document;
use crate::formats::acceptance;
use crate::formats::text::line;
use crate::formats::text::names::Names;
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::Doubts;
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::{
    DOUBTFUL_MARKS, EMPTY_MARKS, EMPTY_WORDS, Key, LIKELY_MARKS, STACK_COMMANDS, Subject, has,
    marks_in_moves,
};
use crate::ir::{Acceptance, Pda, Sym, SymSet};
use rustc_hash::FxHashSet;

pub(super) fn build<'a>(
    page: &Page<'a>,
    sheet: &Sheet<'a>,
    states: &States<'a, '_>,
    document: &mut Document,
    doubts: &mut Doubts<'a>,
) -> Result<()> {
    let header = &sheet.header;
    refuse_other_forms(sheet, doubts);
    let fields = Fields::new(page, sheet, doubts);
    let mut pda = Pda::new("M", states.start, Acceptance::FinalState);
    for step in &sheet.moves {
        let from = pda.symbols_mut().terminal(step.from);
        let read = fields.symbols(Key::Terminals, step.read, &mut pda, doubts);
        let pop = fields.symbols(Key::Gamma, step.pop, &mut pda, doubts);
        let Some(to) = step.to else { continue };
        let to = pda.symbols_mut().terminal(to);
        let push = fields.symbols(Key::Gamma, step.write, &mut pda, doubts);
        pda.add(from, &read, &pop, to, &push);
        page.budget
            .check_size(pda.moves().len(), pda.common.rows.total_length())?;
    }
    let is_finite = sheet.subject == Subject::Fa;
    if is_finite {
        for name in header
            .members(Key::Terminals)
            .iter()
            .filter(|it| !page.is_empty_word(it))
        {
            let symbol = pda.symbols_mut().terminal(name);
            pda.declare_input([symbol]);
        }
        if !states.is_start_named {
            doubts
                .add(Odd::GuessedStart, states.start)
                .detail("automaton");
        }
    } else if !fields.set_stack(&mut pda, doubts) || !states.is_start_named {
        let stack = listed(
            pda.initial_stack()
                .iter()
                .map(|&sym| pda.symbols().name(sym)),
        );
        let doubt = doubts.add(Odd::GuessedStack, states.start);
        doubt.detail(if stack.is_empty() { "nothing" } else { &stack });
    }
    // A PDA that starts on an empty stack cannot mean to accept by one, nor can one that keeps its bottom.
    let drops = |bottom| {
        pda.moves()
            .any(|it| it.pop.contains(bottom) && !it.push.contains(bottom))
    };
    let needs_finals = !is_finite
        && !pda.initial_stack().last().is_some_and(drops)
        && !header.has(Key::Accept)
        && page.options.accept != Some(Acceptance::EmptyStack);
    let finals = states.finals(needs_finals, doubts);
    let finals: Vec<Sym> = finals
        .iter()
        .map(|name| pda.symbols_mut().terminal(name))
        .collect();
    pda.set_finals(finals);
    if let Some(declared) = header
        .get(Key::Accept)
        .filter(|_| page.options.accept.is_none())
    {
        match Acceptance::named(&declared.members.join("-").replace('_', "-")) {
            Some(mode) => pda.set_acceptance(mode),
            None => _ = doubts.add(Odd::BadMode, declared.written),
        }
    } else if !is_finite {
        document
            .warnings
            .extend(acceptance::settle(&mut pda, page.options.accept));
    }
    let present = pda.states();
    let origin = states.finish(page, &mut pda.common, |state| present.contains(state));
    document.push(pda.into(), origin);
    Ok(())
}

/// Refuses moves that have the usual shape, but mean something else by a field.
fn refuse_other_forms<'a>(Sheet { header, moves, .. }: &Sheet<'a>, doubts: &mut Doubts<'a>) {
    let mut symbols: FxHashSet<&str> = moves.iter().flat_map(|it| [it.read, it.pop]).collect();
    symbols.extend(
        header
            .members(Key::Terminals)
            .iter()
            .chain(header.members(Key::Gamma)),
    );
    let is_choice = |field: &&str| {
        let mut marks = field.trim_matches(['|', '/']).matches(['|', '/']);
        marks.any(|mark| !symbols.contains(mark))
    };
    let is_command =
        |word: &&str| has(STACK_COMMANDS, line::name(word, false)) && !symbols.contains(word);
    for step in moves {
        doubts.once(
            Odd::Choice,
            [step.read, step.pop, step.write]
                .into_iter()
                .find(is_choice),
        );
        let is_range = |read: &&str| matches!(*read.as_bytes(), [low, b'-', high] if low < high);
        doubts.once(Odd::ReadsRange, Some(step.read).filter(is_range));
        doubts.once(Odd::Command, step.write.split_whitespace().find(is_command));
    }
}

/// The mark that stands for the empty word in a file with no usual spelling of it.
fn empty_mark<'a>(page: &Page, sheet: &Sheet<'a>, doubts: &mut Doubts<'a>) -> Option<&'a str> {
    let header = &sheet.header;
    let is_finite = sheet.subject == Subject::Fa;
    let moves = || sheet.moves.iter().filter(|step| step.to.is_some());
    let width = if is_finite { 1 } else { 3 };
    let fields = || moves().flat_map(|it| [it.read, it.pop, it.write].into_iter().take(width));
    if page.options.epsilon.is_some() || fields().any(|it| it.is_empty() || has(EMPTY_WORDS, it)) {
        return None;
    }
    let is_read = |mark: &str| moves().any(|step| step.read == mark);
    let is_popped = |mark: &str| moves().any(|step| step.pop == mark);
    let is_pushed = |mark: &str| moves().any(|step| step.write == mark);
    // Some programs list the empty word among the symbols. A move that does nothing else shows what it is.
    let uses_e = is_pushed("e") && moves().any(|step| [step.read, step.pop] == ["e"; 2]);
    let alone = |mark: &str| {
        let keys = [Key::Terminals, Key::Gamma, Key::Bottom];
        let is_declared = keys.iter().any(|&key| header.lists(key, mark));
        let is_free = !is_declared || mark == "e" && uses_e;
        let is_inside = |field: &str| field != mark && field.contains(mark);
        // A letter may be part of a longer name.
        let is_alone = is_free
            && (!fields().any(is_inside)
                || mark == "e" && is_pushed("e") && fields().any(|it| it.len() > 3));
        fields().find(|&field| field == mark).filter(|_| is_alone)
    };
    // Such as `e` beside `0` and `1` in a finite automaton.
    let is_foreign = |mark: &str| {
        let mut others = fields().filter(|&read| read != mark).peekable();
        let are_usual = others.peek().is_some() && others.all(|read| "012abc".contains(read));
        is_finite && LIKELY_MARKS.contains(&mark) && are_usual
    };
    // A mark that is only read is a symbol, as in w#w, unless the alphabet leaves it out. One that is pushed must
    // be the empty word, even `e`: otherwise no move would ever shrink the stack.
    let is_empty = |mark: &&str| {
        let is_likely = !matches!(*mark, "E" | "l" | "L") || is_read(mark) && !is_popped(mark);
        let is_left_out = header.has(Key::Terminals) || is_foreign(mark);
        is_likely && is_pushed(mark) || is_read(mark) && is_left_out
    };
    let mut marks: Vec<&str> = marks_in_moves().filter_map(alone).collect();
    // One that is pushed and popped, but never read, is likelier the bottom of the stack.
    marks.sort_by_key(|mark| (!(is_read(mark) && is_pushed(mark)), is_popped(mark)));
    let mark = marks.iter().copied().find(is_empty);
    if !doubts.once(Odd::EmptyMark, mark) {
        let is_doubtful =
            |mark: &&str| !has(&["l"], mark) && (is_finite || !EMPTY_MARKS.contains(mark));
        doubts.once(Odd::NoEmptyMark, marks.into_iter().find(is_doubtful));
    }
    mark
}

/// Divides what is read, popped or pushed into symbols.
struct Fields<'a, 's> {
    page: &'s Page<'a>,
    sheet: &'s Sheet<'a>,
    empty: Option<&'a str>,
    inputs: Names<'a>,
    stack_symbols: Names<'a>,
    /// Whether some push has spaces between its symbols.
    is_spaced: bool,
}

impl<'a, 's> Fields<'a, 's> {
    fn new(page: &'s Page<'a>, sheet: &'s Sheet<'a>, doubts: &mut Doubts<'a>) -> Self {
        let Sheet { header, moves, .. } = sheet;
        let popped = || moves.iter().flat_map(|step| step.pop.split_whitespace());
        let characters: Names = popped().filter(|it| it.chars().nth(1).is_none()).collect();
        let is_one = |word: &&str| {
            characters.split(word).is_none_or(|parts| parts.len() == 1) || line::is_short(word)
        };
        let bottom = header.members(Key::Bottom).iter().copied();
        Fields {
            page,
            sheet,
            empty: empty_mark(page, sheet, doubts),
            inputs: header.members(Key::Terminals).iter().copied().collect(),
            stack_symbols: match header.get(Key::Gamma) {
                Some(declared) => declared.members.iter().copied().collect(),
                None => popped().filter(is_one).chain(bottom).collect(),
            },
            is_spaced: moves.iter().any(|step| step.write.contains([' ', '\t'])),
        }
    }

    fn symbols(
        &self,
        key: Key,
        field: &'a str,
        pda: &mut Pda,
        doubts: &mut Doubts<'a>,
    ) -> Vec<Sym> {
        let known = if key == Key::Gamma {
            &self.stack_symbols
        } else {
            &self.inputs
        };
        let is_empty = |word: &str| {
            self.page.is_empty_word(word)
                || self.empty == Some(word)
                || matches!(word, "\"\"" | "''")
        };
        let mut names = Vec::new();
        let has_commas = field.len() > 2 && !known.contains(",") && !known.contains(field);
        let words = field.split(|c: char| c.is_whitespace() || c == ',' && has_commas);
        for word in words.filter(|word| !word.is_empty() && !is_empty(word)) {
            match known.split(word) {
                Some(parts) => names.extend(parts),
                None if word.chars().count() > 1 && DOUBTFUL_MARKS.contains(&word) => {
                    doubts.add(Odd::NoEmptyMark, word);
                    names.push(word);
                }
                None if key == Key::Terminals || self.is_spaced => names.push(word),
                None => names.extend(run_together(word, known)),
            }
        }
        let symbol = |name| {
            self.sheet.header.require(key, name, name, doubts);
            pda.symbols_mut().terminal(name)
        };
        names.into_iter().map(symbol).collect()
    }

    /// Sets the initial stack, and says whether the file names it.
    fn set_stack(&self, pda: &mut Pda, doubts: &mut Doubts<'a>) -> bool {
        let header = &self.sheet.header;
        let hint = header
            .hint(Key::Bottom)
            .filter(|it| self.stack_symbols.contains(it));
        let declared = header.get(Key::Bottom).map(|it| it.members.clone());
        let named = declared.or(hint.map(|hint| vec![hint]));
        let stack: Vec<Sym> = match &named {
            Some(names) => names
                .iter()
                .flat_map(|name| self.symbols(Key::Gamma, name, pda, doubts))
                .collect(),
            None => likely_bottom(pda).into_iter().collect(),
        };
        pda.set_initial_stack(&stack);
        named.is_some()
    }
}

/// Divides a push that holds symbols which nothing pops: each is a character and the digits after it.
fn run_together<'t>(mut word: &'t str, known: &Names) -> Vec<&'t str> {
    let mut parts = Vec::new();
    while let Some(first) = word.chars().next() {
        let ends = |&(at, c): &(usize, char)| {
            !(first.is_alphabetic() && c.is_numeric())
                || known.longest_prefix(&word[at..]).is_some()
        };
        let unknown = || {
            word.char_indices()
                .skip(1)
                .find(ends)
                .map_or(word.len(), |it| it.0)
        };
        let part;
        (part, word) = word.split_at(known.longest_prefix(word).map_or_else(unknown, str::len));
        parts.push(part);
    }
    parts
}

/// The first symbol that is popped though no move brings it in, or else what the start state pops first.
fn likely_bottom(pda: &Pda) -> Option<Sym> {
    // Sipser's machines push their own `$`.
    let is_mark = |sym: &Sym| !pda.symbols().name(*sym).contains(char::is_alphanumeric);
    let mut openings = pda.moves().filter(|step| step.from == pda.start());
    if openings.all(|step| step.pop.is_empty() && step.push.last().is_some_and(is_mark))
        && pda.moves().any(|step| step.from == pda.start())
    {
        return None;
    }
    let mut brought_in = SymSet::default();
    for step in pda.moves() {
        brought_in.extend(
            step.push
                .iter()
                .copied()
                .filter(|sym| step.pop.last() != Some(sym)),
        );
    }
    let first = pda.moves().find(|step| step.from == pda.start());
    let first = first.and_then(|step| step.pop.last().copied());
    let others = pda.moves().filter_map(|step| step.pop.last().copied());
    first
        .into_iter()
        .chain(others)
        .find(|&sym| !brought_in.contains(sym))
        .or(first)
}

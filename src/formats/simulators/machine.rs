//! What the simulators' readers share: lines with their places, and a machine in the making.

use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span, listed, shortened};
use crate::document::{Document, Origin};
use crate::formats::ReadOptions;
use crate::ir::{Sym, SymSet, Tm};
use crate::limits::Budget;

/// A piece of the file.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl<'a> Piece<'a> {
    /// `part` must be a slice of this piece's text.
    pub(super) fn part(self, part: &'a str) -> Piece<'a> {
        let start = self.span.start + (part.as_ptr().addr() - self.text.as_ptr().addr());
        Piece {
            text: part,
            span: (start..start + part.len()).into(),
        }
    }

    pub(super) fn fault(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span, "here")
    }
}

/// The lines of `text` that have something before `comment`, trimmed.
pub(super) fn lines<'a>(text: &'a str, comment: &'a str) -> impl Iterator<Item = Piece<'a>> {
    let whole = Piece {
        text,
        span: (0..text.len()).into(),
    };
    text.lines()
        .map(move |line| {
            line.split_once(comment)
                .map_or(line, |(code, _)| code)
                .trim()
        })
        .filter(|code| !code.is_empty())
        .map(move |code| whole.part(code))
}

pub(super) fn is_character(text: &str) -> bool {
    text.chars().count() == 1
}

/// What is wrong with `piece` as a symbol, if anything is.
pub(super) fn symbol_fault(piece: Piece<'_>) -> Option<Diagnostic> {
    let fault = || piece.fault("a symbol is one character");
    (!is_character(piece.text)).then(|| fault().help("write `_` for an empty cell"))
}

/// The name of the blank in a format where `_` is always one: what `--blank` says, if anything.
pub(super) fn chosen_blank(options: &ReadOptions) -> Result<&str> {
    match options.blank.as_deref() {
        None | Some("none") => Ok(Tm::DEFAULT_BLANK),
        Some(chosen) if is_character(chosen) => Ok(chosen),
        Some(_) => Err(Diagnostic::error("--blank takes one character, or `none`").into()),
    }
}

/// Whether a state that halts rejects, in a format that names no accepting states.
pub(super) fn rejects(name: &str) -> bool {
    name.to_lowercase().contains("reject")
}

pub(super) struct Machine<'a> {
    pub(super) tm: Tm,
    origin: Origin,
    /// How the file writes the blank.
    typed_blank: &'a str,
    budget: &'a Budget,
}

impl<'a> Machine<'a> {
    /// `blank` is how the file writes the blank, and what the machine is to call it.
    pub(super) fn new(
        start: Piece<'_>,
        blank: [&'a str; 2],
        tapes: usize,
        budget: &'a Budget,
    ) -> Self {
        let [typed_blank, blank] = blank;
        let tm = Tm::new("M", start.text, blank, tapes);
        let mut origin = Origin::at(start.span);
        origin.place(tm.start(), start.span);
        Machine {
            tm,
            origin,
            typed_blank,
            budget,
        }
    }

    pub(super) fn state(&mut self, name: Piece<'_>) -> Sym {
        let state = self.tm.symbols_mut().terminal(name.text);
        self.origin.place(state, name.span);
        self.tm.common.declared.insert(state);
        state
    }

    pub(super) fn symbol(&mut self, name: &str) -> Sym {
        if name == self.typed_blank {
            self.tm.blank()
        } else {
            self.tm.symbols_mut().terminal(name)
        }
    }

    /// Adds a move, and says whether it is new.
    pub(super) fn add(
        &mut self,
        from: Sym,
        read: &[Sym],
        to: Sym,
        write: &[Sym],
        shift: &[Sym],
    ) -> Result<bool> {
        let is_new = self.tm.add(from, read, to, write, shift);
        let rows = &self.tm.common.rows;
        self.budget.charge(read.len())?;
        self.budget.check_size(rows.len(), rows.total_length())?;
        Ok(is_new)
    }

    /// The states that some move leaves.
    pub(super) fn moving(&self) -> SymSet {
        self.tm.moves().map(|step| step.from).collect()
    }

    /// Makes the states with no moves final, but for those that are called rejecting. Where there
    /// are several and a name leaves doubt, a note says which accept.
    pub(super) fn accept_on_halting(&mut self, reporter: &mut Reporter) {
        let moving = self.moving();
        let symbols = self.tm.symbols();
        let states = self.tm.states();
        let halts = |&state: &Sym| !moving.contains(state) && !rejects(symbols.name(state));
        let finals: Vec<Sym> = states.iter().filter(halts).collect();
        let is_in_doubt = |&&state: &&Sym| !symbols.name(state).to_lowercase().contains("accept");
        if let Some(&doubted) = finals.iter().find(is_in_doubt).filter(|_| finals.len() > 1) {
            let names = listed(finals.iter().map(|&state| shortened(symbols.name(state))));
            let note = Diagnostic::note(format!("read {names} as accepting, as they halt"))
                .help("a state that halts rejects if its name has `reject` in it");
            let place = self.origin.of(doubted).unwrap_or_default();
            reporter.push(note.at(place, "this has no moves"));
        }
        self.tm.set_finals(finals);
    }

    pub(super) fn into_document(self, source: &Source, reporter: Reporter) -> Result<Document> {
        let mut document = Document::new(source);
        document.push(self.tm.into(), self.origin);
        document.warnings = reporter.finish()?;
        Ok(document)
    }
}

/// The error of a file that lacks a part, unless faults that were reported explain the lack.
pub(super) fn lacking(mut reporter: Reporter, error: Diagnostic) -> Result<Document> {
    if reporter.error_count() == 0 {
        reporter.push(error);
    }
    reporter
        .finish()
        .map(|_| unreachable!("an error was reported"))
}

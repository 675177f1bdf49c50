//! Cutting a text by the longest match, with ANTLR's modes and commands.

use super::automaton::Memory;
use super::entries::{Effect, EntryId, Lexer, ModeChange};
use crate::diagnostics::Result;
use crate::ir::Symbols;
use crate::limits::Budget;
use std::ops::Range;

/// What comes next in a text, after any skips.
pub(crate) enum Cut {
    Token(EntryId, Range<usize>),
    End,
    /// Nothing matches at this offset.
    Stuck(usize),
}

/// The mode that a lexer is in, on top of those that it can return to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Modes(Vec<usize>);

impl Modes {
    pub(super) fn new() -> Self {
        Modes(vec![0])
    }

    #[inline]
    pub(super) fn current(&self) -> usize {
        self.0[self.0.len() - 1]
    }

    /// Gives nothing if it pops more than was pushed.
    #[inline]
    pub(super) fn change(&mut self, changes: &[ModeChange]) -> Option<()> {
        for &change in changes {
            match change {
                ModeChange::Set(mode) => *self.0.last_mut()? = mode,
                ModeChange::Push(mode) => self.0.push(mode),
                ModeChange::Pop if self.0.len() > 1 => _ = self.0.pop(),
                ModeChange::Pop => return None,
            }
        }
        Some(())
    }
}

pub(crate) struct Cutter<'a> {
    text: &'a str,
    at: usize,
    modes: Modes,
    /// How many more matches of the empty text there may be before the lexer is going in circles.
    idle_turns: Option<usize>,
}

impl<'a> Cutter<'a> {
    pub(crate) fn new(lexer: &mut Lexer, text: &'a str) -> Self {
        lexer.begin_text();
        Cutter {
            text,
            at: 0,
            modes: Modes::new(),
            idle_turns: None,
        }
    }

    /// As in ANTLR, a `more` that only the end of the text follows is dropped.
    #[inline]
    pub(crate) fn next(&mut self, lexer: &mut Lexer, budget: &Budget) -> Result<Cut> {
        let mut start = self.at;
        while self.at < self.text.len() {
            let mut last = None;
            let found = |entry, end| last = Some((entry, end));
            let mode = lexer.modes[self.modes.current()];
            (lexer.automaton).scan(mode, (self.text, self.at), Memory::Fruitless, budget, found)?;
            let Some((id, end)) = last else {
                return Ok(Cut::Stuck(self.at));
            };
            let entry = &lexer.entries[id];
            if end > self.at {
                self.idle_turns = None;
            } else {
                let turns = (self.idle_turns).get_or_insert(self.modes.0.len() + lexer.modes.len());
                if entry.changes.is_empty() || *turns == 0 {
                    return Ok(Cut::Stuck(self.at));
                }
                *turns -= 1;
            }
            if self.modes.change(&entry.changes).is_none() {
                return Ok(Cut::Stuck(self.at));
            }
            self.at = end;
            match entry.effect {
                Effect::Skip => start = end,
                Effect::More => {}
                _ => return Ok(Cut::Token(id, start..end)),
            }
        }
        Ok(Cut::End)
    }
}

impl Lexer {
    /// The names of the terminals that `text` is cut into, as far as it can be, and then of what stopped that.
    pub(crate) fn names_in<'a>(
        &mut self,
        text: &'a str,
        symbols: &'a Symbols,
        budget: &Budget,
    ) -> Result<Vec<&'a str>> {
        let mut cutter = Cutter::new(self, text);
        let mut names = Vec::new();
        loop {
            match cutter.next(self, budget)? {
                Cut::Token(entry, span) => names.push(match self.entries[entry].effect {
                    Effect::Terminal(sym) => symbols.name(sym),
                    _ => &text[span],
                }),
                Cut::Stuck(at) => {
                    names.extend(text[at..].split_inclusive(|_| true).next());
                    return Ok(names);
                }
                Cut::End => {
                    names.extend(self.ends().next().map(|sym| symbols.name(sym)));
                    return Ok(names);
                }
            }
        }
    }
}

//! A place in a source, for readers that descend recursively.

use crate::diagnostics::{Diagnostic, Error, Result, Source, Span, shortened};
use crate::ir::{Expr, Repetition};
use crate::limits::Budget;

pub(crate) struct Scanner<'a> {
    pub(crate) source: &'a Source,
    /// The offset of the next byte. A reader goes back by setting it.
    pub(crate) at: usize,
    pub(crate) budget: &'a Budget,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(source: &'a Source, budget: &'a Budget) -> Self {
        Scanner {
            source,
            at: 0,
            budget,
            depth: 0,
        }
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(crate) fn take_char(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    /// Passes `text` if it comes next, and says whether it did.
    pub(crate) fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    pub(crate) fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !fits(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Passes `close`, which ends the `what` that was opened at `opened`, and gives the text before it.
    pub(crate) fn take_through(
        &mut self,
        close: &str,
        what: &str,
        opened: Span,
    ) -> Result<&'a str> {
        let Some((inside, _)) = self.rest().split_once(close) else {
            let fault = Diagnostic::error(format!("this {what} is never closed"));
            let fault = fault.at(opened, "opened here");
            return Err(self.fault(fault.help(format!("close it with `{close}`"))));
        };
        self.at += inside.len() + close.len();
        Ok(inside)
    }

    pub(crate) fn since(&self, start: usize) -> Span {
        Span::from(start..self.at)
    }

    pub(crate) fn fault(&self, diagnostic: Diagnostic) -> Error {
        diagnostic.within(self.source).into()
    }

    /// Gives a place to an error that has none, such as that of a limit.
    pub(crate) fn placed(&self, error: Error, span: Span) -> Error {
        error.map(|fault| fault.at(span, "here").within(self.source))
    }

    /// Says that `what` should come next.
    pub(crate) fn expected(&self, what: &str) -> Diagnostic {
        let rest = self.rest();
        let word = rest
            .find(|c: char| !c.is_alphanumeric())
            .unwrap_or(rest.len());
        let length = word.max(self.peek().map_or(0, char::len_utf8));
        let found = match &rest[..length] {
            "" => "the end of the file".to_owned(),
            "\n" => "the end of the line".to_owned(),
            text if text.contains(char::is_control) => format!("`{}`", text.escape_default()),
            text => format!("`{}`", shortened(text)),
        };
        Diagnostic::error(format!("expected {what}, and found {found}"))
            .at(self.at..self.at + length, "here")
            .within(self.source)
    }

    /// To be called on entering brackets, and `leave` after them.
    pub(crate) fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        let within = self
            .budget
            .check_depth(self.depth)
            .and(self.budget.charge(1));
        within.map_err(|error| self.placed(error, self.since(self.at.saturating_sub(1))))
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// `body` so many `times`, as the operator at `span` asks, if that is within the limits.
    pub(crate) fn repeated(&self, body: Expr, times: Repetition, span: Span) -> Result<Expr> {
        body.checked_repeat(times, self.budget)
            .map_err(|error| self.placed(error, span))
    }
}

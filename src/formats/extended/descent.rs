//! Choices, sequences and groups, which GBNF, ABNF and EBNF nest alike.

use super::Scanner;
use crate::diagnostics::{Result, Span};
use crate::ir::Expr;

/// A parser by recursive descent.
pub(crate) trait Descent<'a> {
    fn scanner(&mut self) -> &mut Scanner<'a>;

    /// The next part of a sequence, with its operators. At the end it passes only what is blank.
    fn part(&mut self, is_first: bool) -> Result<Option<Expr>>;

    /// Passes what divides alternatives if it comes next, and says whether it did.
    fn take_bar(&mut self) -> bool;

    fn choice(&mut self) -> Result<Expr> {
        let mut ways = Vec::new();
        while ways.is_empty() || self.take_bar() {
            let mut parts = Vec::new();
            while let Some(part) = self.part(parts.is_empty())? {
                self.scanner().budget.charge(1)?;
                parts.push(part);
            }
            ways.push(Expr::sequence(parts));
        }
        Ok(Expr::choice(ways))
    }

    /// What follows the bracket at `opened`, through `close`.
    fn group(&mut self, opened: Span, close: &str) -> Result<Expr> {
        self.scanner().enter()?;
        let inside = self.choice()?;
        let scanner = self.scanner();
        scanner.leave();
        if !scanner.take(close) {
            let fault = scanner.expected(&format!("`{close}`"));
            return Err(fault.at(opened, "to close this").into());
        }
        Ok(inside)
    }
}

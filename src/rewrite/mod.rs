//! The rewrite language.

mod signature;

pub(crate) use signature::Signature;

use crate::context::Context;
use crate::ir::Item;
use crate::report::{Diagnostic, Reporter, Result, Source};
use crate::syntax::ast;

pub(crate) struct Program;

impl Program {
    pub(crate) fn run(&self, _: &Item, _: &Context<'_>) -> Result<Option<Item>> {
        Ok(None)
    }
}

pub(crate) fn compile(pass: &ast::Pass, _: &Source, reporter: &mut Reporter) -> Option<(Signature, Program)> {
    reporter.push(Diagnostic::error("passes cannot be compiled yet").at(pass.name.span, "here"));
    None
}

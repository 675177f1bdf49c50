//! Lowers the `test` items that are about passes.

use super::item;
use crate::diagnostics::{Diagnostic, Reporter};
use crate::document::{Claim, PassCase};
use crate::ir::SharedItem;
use crate::limits::Budget;
use crate::syntax::ast::{self, Block, Name};

pub(super) fn lower(block: &Block<'_>, budget: &Budget, reporter: &mut Reporter) -> Vec<PassCase> {
    if let Some(line) = block.test_lines.first() {
        reporter.push(
            Diagnostic::error("this test is about a pass, and a pass takes no words")
                .at(line.span, "this tests an item")
                .help("move it to a `test` with that item's name; `autoc test --passes=…` runs that on the result"),
        );
    }
    let mut cases = Vec::new();
    for written in &block.pass_cases {
        match case(written, budget, reporter) {
            Ok(case) => cases.push(case),
            Err(fault) => reporter.push(fault),
        }
    }
    cases
}

fn case(
    written: &ast::PassCase<'_>,
    budget: &Budget,
    reporter: &mut Reporter,
) -> Result<PassCase, Diagnostic> {
    match written {
        ast::PassCase::Random { numbers, span } => {
            let count = number(&numbers[0], 1)?;
            let seed = numbers.get(1).map_or(Ok(0), |seed| number(seed, 0))?;
            let claim = Claim::Random { count, seed };
            Ok(PassCase { claim, span: *span })
        }
        ast::PassCase::Result { items, span } => {
            let lowered = items
                .iter()
                .filter_map(|block| item::lower(block, budget, reporter));
            let items: Vec<_> = lowered.map(|(item, _)| SharedItem::new(item)).collect();
            let items = items.try_into().map_err(|_| {
                Diagnostic::error("`input` and `gives` go together")
                    .at(*span, "here")
                    .help("write `input grammar { S -> S | a } gives grammar { S -> a }`")
            })?;
            let claim = Claim::Gives(items);
            Ok(PassCase { claim, span: *span })
        }
    }
}

fn number(written: &Name, least: u64) -> Result<u64, Diagnostic> {
    let number = written.text.parse().ok().filter(|&number| number >= least);
    number.ok_or_else(|| {
        Diagnostic::error("this number is out of range")
            .at(written.span, "here")
            .help(format!("give one from {least} to {}", u64::MAX))
    })
}

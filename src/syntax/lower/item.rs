//! Lowers a block by its keyword.

use super::{fa, grammar, lexicon, pda, positions, regex, tm};
use crate::diagnostics::{Diagnostic, Reporter};
use crate::document::Origin;
use crate::ir::{Item, Kind};
use crate::limits::Budget;
use crate::syntax::ast::Block;
use crate::syntax::keywords;
use std::sync::Arc;

/// Gives nothing for a `test`.
pub(super) fn lower(
    block: &Block<'_>,
    budget: &Budget,
    reporter: &mut Reporter,
) -> Option<(Item, Origin)> {
    let kind = keywords::kind_of(block.keyword)?;
    let lexicon = lexicon::lower(block, budget, reporter);
    if let Some(line) = block.token_lines.first().filter(|_| kind.has_tapes()) {
        let fault = Diagnostic::error("a Turing machine has no tokens").at(line.span, "here");
        reporter.push(fault.help("its symbols are those of its moves"));
    }
    let (mut item, origin): (Item, _) = match kind {
        Kind::Grammar => grammar::lower(block, lexicon.as_ref(), budget, reporter),
        Kind::Pda if block.keyword == "fa" => fa::lower(block, reporter),
        Kind::Pda if block.keyword == "regex" => regex::lower(block, reporter),
        Kind::Pda => pda::lower(block, reporter),
        Kind::Tm => tm::lower(block, reporter),
    };
    if kind.is_machine() && block.keyword != "regex" {
        positions::lower(block, &mut item, reporter);
    }
    item.common_mut().doc.clone_from(&block.doc);
    item.common_mut().lexicon = lexicon.map(Arc::new);
    Some((item, origin))
}

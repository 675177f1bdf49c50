//! Which grammar `analyze` and `table` are about, since both need terminals that do not overlap.

use crate::diagnostics::Result;
use crate::ir::{Item, Lexing};
use crate::lexer::{is_over_classes, over_classes};
use crate::limits::Budget;

/// The grammar over classes of characters, if no lexer keeps the terminals of `item` apart and they are not that already.
pub(super) fn spelled_out(item: &Item, budget: &Budget) -> Result<Option<Item>> {
    let has_no_lexer = item.lexicon().is_some_and(|it| it.lexing == Lexing::None);
    match item {
        Item::Grammar(grammar) if has_no_lexer && !is_over_classes(item) => {
            Ok(Some(over_classes(grammar, budget)?.0.grammar.into()))
        }
        _ => Ok(None),
    }
}

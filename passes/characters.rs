//! `characters`. The construction itself is in `src/lexer/characters.rs`.

use crate::context::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::ir::{Grammar, Item, Lexing, Model};
use crate::lexer::{is_over_classes, is_scannerless, over_classes};
use crate::pipeline::Pass;

const DOC: &str = "Spells the tokens of a grammar out, so that each terminal is one character of a class.

No two classes overlap, and together they have every character. Passes that look inside words, such as `reverse`,
`intersect` and `complement`, then work on texts. It refuses a grammar whose texts depend on the longest match or on
look-around, and leaves one that has no tokens as it is.";

pub(super) fn pass() -> Pass {
    Pass::rust("characters", DOC, [Model::Grammar; 2], run)
}

fn run(grammar: &Grammar, context: &Context<'_>) -> Result<Option<Grammar>> {
    let Some(lexicon) = &grammar.common.lexicon else {
        return Ok(None);
    };
    let refused = |fault| Err(Error::of_kind(ErrorKind::Refused, fault));
    if context.depth > 0 {
        let fault =
            Diagnostic::error("a pass cannot run `characters`, since it does not see the tokens");
        return refused(fault.help("put `characters` before it in the pipeline"));
    }
    let item = Item::from(grammar.clone());
    let (spelled, letters) = over_classes(grammar, context.budget)?;
    if !spelled.is_exact {
        return refused(Diagnostic::error(
            "a token is recursive or looks around, or text may follow the end of the text",
        ));
    }
    if lexicon.lexing != Lexing::None
        && !is_over_classes(&item)
        && !is_scannerless(&item, context.budget)?
    {
        let fault = Diagnostic::error(format!(
            "its texts may depend on `lexer: {}`",
            lexicon.lexing.name()
        ));
        return refused(
            fault.help("--emit=gbnf says where; if that does not matter, write `lexer: none`"),
        );
    }
    let mut result = spelled.grammar;
    result.common.declared.extend(letters);
    Ok(Some(result))
}

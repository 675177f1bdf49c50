//! What becomes of an item's tokens in a pass.
//!
//! A pass sees terminals as opaque, so one that keeps the words keeps the texts. The lexicon rides
//! along whole, and so do the literals, since a keyword that no rule uses still shapes the tokens.

use super::plan::Call;
use crate::context::{Effect, Host};
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::ir::{Item, Lexicon, Lexing, Role};
use crate::lexer::is_over_classes;
use std::borrow::Cow;
use std::sync::Arc;

/// Gives `after` the tokens of `before` and of the call's operands, unless the pass gave it its own.
pub(super) fn carry(
    call: &Call<'_>,
    host: &dyn Host,
    before: &Item,
    after: &mut Item,
) -> Result<()> {
    if after.lexicon().is_some() || after.kind().has_tapes() {
        return Ok(());
    }
    let operands = call
        .operands()
        .filter_map(|operand| host.item_called(operand.name?));
    let sources: Vec<Cow<Item>> = [Cow::Borrowed(before)]
        .into_iter()
        .chain(operands)
        .collect();
    let mut lexicons = sources
        .iter()
        .filter_map(|item| item.common().lexicon.clone());
    let Some(first) = lexicons.next() else {
        return Ok(());
    };
    let lexicon = lexicons.try_fold(first, |own, other| joined(own, &other))?;
    for source in sources.iter().filter(|_| lexicon.lexing == Lexing::Longest) {
        keep_literals(source, after, &lexicon);
    }
    after.common_mut().lexicon = Some(lexicon);
    Ok(())
}

fn joined(mut own: Arc<Lexicon>, other: &Lexicon) -> Result<Arc<Lexicon>> {
    let mend = "give both the same tokens, or run `characters` on each first";
    let skips =
        |it: &Lexicon| Vec::from_iter(it.tokens.iter().filter(|it| it.role == Role::Skip).cloned());
    if own.lexing != other.lexing || skips(&own) != skips(other) {
        let fault =
            Diagnostic::error("the two items differ in their `lexer:`, or in what they skip");
        return Err(fault.help(mend).into());
    }
    for token in other.tokens.iter().filter(|it| it.role != Role::Skip) {
        match own.tokens.iter().find(|known| known.name == token.name) {
            None => Arc::make_mut(&mut own).tokens.push(token.clone()),
            Some(known) if known == token => {}
            Some(_) => {
                let fault = format!(
                    "the two items define `{}` differently",
                    shortened(&token.name)
                );
                return Err(Diagnostic::error(fault).help(mend).into());
            }
        }
    }
    Ok(own)
}

fn keep_literals(source: &Item, after: &mut Item, lexicon: &Lexicon) {
    let defined = lexicon.defined();
    let present = after.alphabet();
    for sym in source.alphabet().iter() {
        let name = source.symbols().name(sym);
        if defined.contains(name) {
            continue;
        }
        let sym = after.common_mut().symbols.terminal(name);
        match after {
            _ if present.contains(sym) => {}
            Item::Pda(pda) => pda.declare_input([sym]),
            _ => _ = after.common_mut().declared.insert(sym),
        }
    }
}

/// What to say of a pass that has changed the words of an item whose terminals are not its characters.
pub(super) fn caveat(effect: Effect, after: &Item) -> Option<Diagnostic> {
    after
        .lexicon()
        .filter(|_| effect == Effect::ChangesLanguage && !is_over_classes(after))?;
    let warning =
        Diagnostic::note("this changes the sequences of terminals, and not the text within each");
    Some(warning.help("to have it work on characters, run `characters` first"))
}

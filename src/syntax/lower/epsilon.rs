//! The empty word in a body or a move, and what only looks like it.

use crate::diagnostics::{Diagnostic, Reporter};
use crate::syntax::ast::{Form, Token};
use crate::syntax::spell;

/// The tokens of a sequence, none if it is just ε. An ε beside other symbols is reported.
pub(super) fn without_epsilon<'a, 's>(
    tokens: &'a [Token<'s>],
    reporter: &mut Reporter,
) -> impl Iterator<Item = &'a Token<'s>> + use<'a, 's> {
    if let Some(epsilon) = tokens
        .iter()
        .find(|token| token.form == Form::Epsilon)
        .filter(|_| tokens.len() > 1)
    {
        reporter.push(epsilon_beside_symbols(epsilon));
    }
    tokens.iter().filter(|token| token.form != Form::Epsilon)
}

pub(super) fn epsilon_beside_symbols(epsilon: &Token<'_>) -> Diagnostic {
    Diagnostic::error("the empty word stands beside other symbols")
        .at(epsilon.span, "this means nothing at all")
        .help("delete it, or quote it if it is a symbol: `\"λ\"`, `\"ε\"`")
        .or_delete()
}

/// Warns of a bare symbol that looks like something else: the empty word, or a quote mark.
pub(super) fn warn_of_look_alike(tokens: &[Token<'_>], reporter: &mut Reporter) {
    for token in tokens
        .iter()
        .filter(|token| matches!(token.form, Form::Name | Form::Mark))
    {
        let is_epsilon = tokens.len() == 1 && spell::resembles_epsilon(&token.text);
        let mend = match &*token.text {
            "“" | "‘" => "quotes are straight: `\"a\"`",
            _ if is_epsilon => "the empty word is `ε`, `λ` or `epsilon`",
            _ => continue,
        };
        let mut warning = Diagnostic::warning(format!("`{}` is read as a symbol", token.text))
            .at(token.span, "here");
        if is_epsilon {
            warning = warning.replace_with(spell::EPSILON);
        }
        reporter.push(
            warning
                .replace_with(spell::quoted(&token.text))
                .help(mend)
                .help(format!(
                    "if it is a symbol, quote it: {}",
                    spell::quoted(&token.text)
                )),
        );
    }
}

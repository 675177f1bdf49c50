//! Takes ANTLR's modes and `more` out of a lexicon, for a tool that has neither.
//!
//! Every token may then stand anywhere. One that a `more` can come before begins with the tokens that lead into its
//! mode, and then any number of those that stay in it.

use super::outline::Outline;
use crate::ir::{Command, Expr, Repetition, Role, Token};
use indexmap::IndexSet;

pub(super) fn has_modes(tokens: &[Token]) -> bool {
    let needs_lexer = |it: &Command| it.changes_mode() || *it == Command::More;
    (tokens.iter()).any(|it| it.mode != Token::FIRST_MODE || it.commands.iter().any(needs_lexer))
}

pub(super) fn is_more(token: &Token) -> bool {
    token.role != Role::Fragment && token.commands.contains(&Command::More)
}

/// The mode that the lexer is in after `token`, where a `pop` that ends a token is taken to lead to the first, and
/// any other to close a nested part.
fn next_mode(token: &Token) -> &str {
    let named = token.commands.iter().rev().find_map(|it| match it {
        Command::Mode(mode) | Command::Push(mode) => Some(mode.as_str()),
        Command::Pop if !is_more(token) => Some(Token::FIRST_MODE),
        _ => None,
    });
    named.unwrap_or(&token.mode)
}

pub(super) fn flatten(outline: &mut Outline) {
    let old = outline.tokens.clone();
    let modes: IndexSet<&str> = old.iter().filter(|it| is_more(it)).map(next_mode).collect();
    for mode in modes {
        let leading = old.iter().filter(|it| next_mode(it) == mode);
        let more = |stays: bool| {
            let tokens = (leading.clone()).filter(|it| is_more(it) && (it.mode == mode) == stays);
            Expr::choice(tokens.map(Token::as_part))
        };
        let is_entered_whole =
            mode == Token::FIRST_MODE || leading.clone().any(|it| !is_more(it) && it.mode != mode);
        let entry = match is_entered_whole {
            true => more(false).repeated(Repetition::OPTIONAL),
            false => more(false),
        };
        let before = Expr::sequence([entry, more(true).repeated(Repetition::STAR)]);
        let is_last = |it: &Token| {
            it.mode == mode && it.role != Role::Fragment && !is_more(it) && !it.is_end()
        };
        let numbers = Vec::from_iter((0..old.len()).filter(|&number| is_last(&old[number])));
        outline.detach(&numbers);
        for number in numbers {
            let pattern = &mut outline.tokens[number].pattern;
            *pattern = Expr::sequence([before.clone(), pattern.clone()]);
        }
    }
    for token in &mut outline.tokens {
        token.role = if is_more(token) {
            Role::Fragment
        } else {
            token.role
        };
        token.mode = Token::FIRST_MODE.to_owned();
        token.commands.retain(|it| matches!(it, Command::Type(_)));
    }
}

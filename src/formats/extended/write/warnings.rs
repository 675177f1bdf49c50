//! Says what changes where the target cuts a text in another way.

use super::target::Target;
use crate::diagnostics::{Diagnostic, shortened};
use crate::ir::{Lexing, Symbols, Token};
use crate::lexer::{Effect, EntryId, Overlap, Overlaps};
use crate::syntax::{pattern, spell};

/// A warning has this many examples of each kind.
pub(super) const EXAMPLES: usize = 2;

const COMPARE: &str = "`autoc equiv` looks for a text on which the two files disagree";

pub(super) fn called(token: &Token) -> String {
    match token.name.as_str() {
        "" => format!("`{}`", shortened(&pattern::spelled(&token.pattern))),
        name => format!("`{}`", shortened(name)),
    }
}

/// A line for each overlap. `is_new` says that the target has the lexer which minds them, and not the source.
pub(super) fn examples(
    found: &[Overlap],
    overlaps: &Overlaps,
    symbols: &Symbols,
    is_new: bool,
) -> Vec<String> {
    let lexer = &overlaps.lexer;
    let quoted = |text: &str| spell::quoted(&shortened(text));
    let name = |&id: &EntryId| match (lexer.entries[id].token, lexer.entries[id].effect) {
        (Some(number), _) => called(&lexer.lexicon.tokens[number]),
        (None, Effect::Terminal(sym)) => format!("the literal {}", quoted(symbols.name(sym))),
        (None, _) => unreachable!("a literal is a terminal"),
    };
    let line = |overlap: &Overlap| match overlap {
        Overlap::Shadow {
            winner,
            loser,
            text,
        } => {
            let (text, loser) = (quoted(text), name(loser));
            let winner = match lexer.entries[*winner].token {
                Some(_) => name(winner),
                None => "a literal".to_owned(),
            };
            match is_new {
                true => format!("{text} is now always {winner}, and never {loser}"),
                false => format!("{text} was always {winner}, and can now be {loser} too"),
            }
        }
        Overlap::Join {
            first,
            second,
            whole,
            text,
            is_complete,
        } => {
            let (text, first, second) = (quoted(text), name(first), name(second));
            let second = if *is_complete {
                second
            } else {
                format!("the start of {second}")
            };
            let whole = name(whole).replace("the literal", "token,");
            match is_new {
                true => format!("{text} is now one {whole}, and never {first} and then {second}"),
                false => {
                    format!("{text} was one {whole}, and can now be {first} and then {second}")
                }
            }
        }
        Overlap::Unknown(id) => {
            format!(
                "{} is recursive or looks round it, and was not compared with the others",
                name(id)
            )
        }
        Overlap::Modes => "the modes were not compared".to_owned(),
    };
    found.iter().map(line).collect()
}

pub(super) fn changed_lexing(
    source: Lexing,
    lexing: Lexing,
    target: &Target,
    lines: &[String],
) -> Diagnostic {
    let title = target.title;
    let (why, change) = match (source, lexing) {
        (_, Lexing::Longest) => (
            "takes the longest match, whatever the rules expect",
            "shrunk",
        ),
        (Lexing::Greedy, _) => ("lets a token take less than its greedy match", "grown"),
        (_, Lexing::Greedy) => (
            "tries each token that the rules expect, not the longest match",
            "grown",
        ),
        _ => ("cannot say \"longest match\"", "grown"),
    };
    let lines = lines.join("\n  ");
    Diagnostic::warning(format!(
        "{title} {why}, so the language may have {change}:\n  {lines}"
    ))
    .help(COMPARE)
}

/// What comes before a token with `more` is only guessed at.
pub(super) fn lost_modes(has_more: bool, target: &Target) -> Diagnostic {
    let change = if has_more { "grown or shrunk" } else { "grown" };
    Diagnostic::warning(format!(
        "{} has no lexer modes, so every token and skip may now stand anywhere, and the language may have {change}",
        target.title
    ))
    .help(COMPARE)
}

pub(super) fn lost_end(name: &str, target: &Target) -> Diagnostic {
    let (name, title) = (shortened(name), target.title);
    Diagnostic::warning(format!(
        "{title} cannot ask for the end of the text, so more may now follow where a rule had `{name}`, and the language may have grown"
    ))
}

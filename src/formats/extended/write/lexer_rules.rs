//! Tokens as ANTLR needs them: each with a name, and each literal known to the lexer.

use super::modes::has_modes;
use super::outline::{Outline, is_unnamed};
use crate::ir::{Command, Expr, Grammar, Role, Token, characters};
use rustc_hash::{FxHashMap, FxHashSet};

/// How ANTLR's parser rules spell the end of the text.
pub(super) fn end() -> Expr {
    Expr::edge(false)
}

/// A name for a token that has none.
pub(super) fn token_name(pattern: &Expr) -> String {
    let name = match pattern {
        Expr::Text(text) | Expr::Caseless(text) => {
            let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
                && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            if is_word { text } else { "LITERAL" }
        }
        Expr::Class(class) => {
            let all = |test: fn(char) -> bool| characters(class.set()).all(test);
            match () {
                () if all(char::is_numeric) => "DIGIT",
                () if all(char::is_alphabetic) => "LETTER",
                () if all(char::is_whitespace) => "BLANK",
                () => "CHARACTER",
            }
        }
        Expr::Repeat(body, _) if matches!(**body, Expr::Class(_)) => &(token_name(body) + "S"),
        _ => "TOKEN",
    };
    name.to_ascii_uppercase()
}

/// How each terminal of `grammar` is written, where its lexer is ANTLR's own and keeps its commands.
pub(super) fn terminals(grammar: &Grammar, outline: &mut Outline) -> FxHashMap<String, Expr> {
    let mut written = FxHashMap::default();
    let mut spellings: FxHashMap<String, usize> = FxHashMap::default();
    for token in outline.tokens.iter().filter(|it| it.role != Role::Fragment) {
        if let Expr::Text(text) = &token.pattern {
            *spellings.entry(text.clone()).or_default() += 1;
        }
        let own = if token.is_end() {
            end()
        } else {
            Expr::Name(token.name.clone())
        };
        written.insert(token.name.clone(), own);
    }
    let mut types: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (number, token) in outline.tokens.iter().enumerate() {
        let other = token.terminal().filter(|name| !written.contains_key(*name));
        other.inspect(|&name| types.entry(name.to_owned()).or_default().push(number));
    }
    let mut types = Vec::from_iter(types);
    types.sort_by_key(|(_, numbers)| numbers[0]);
    for (name, numbers) in types {
        let token = &mut outline.tokens[numbers[0]];
        let spelling = match &token.pattern {
            _ if numbers.len() > 1 => None,
            // A rule that has the literal gets this token.
            Expr::Text(text) if *text == name && spellings[text] == 1 => {
                Some(token.pattern.clone())
            }
            Expr::Text(text) | Expr::Caseless(text) if *text == name => {
                Some(Expr::Name(token.name.clone()))
            }
            _ => None,
        };
        match spelling {
            Some(_) => token.commands.retain(|it| !matches!(it, Command::Type(_))),
            None => outline
                .tokens
                .push(Token::new(&name, Role::Token, Expr::NOTHING)),
        }
        written.insert(name.clone(), spelling.unwrap_or(Expr::Name(name)));
    }
    // A parser grammar has no literals of its own, and a literal must not be taken for a token that it shadows.
    let is_split = has_modes(&outline.tokens);
    let known = outline.tokens.len();
    for terminal in grammar.terminals().iter() {
        let text = grammar.symbols().name(terminal);
        if !written.contains_key(text) {
            let literal = Expr::Text(text.to_owned());
            let is_shared = spellings.contains_key(text);
            let token = (is_split || is_shared)
                .then(|| outline.add_token(&token_name(&literal), Role::Token, literal.clone()));
            written.insert(
                text.to_owned(),
                token.filter(|_| is_shared).unwrap_or(literal),
            );
        }
    }
    let added = outline.tokens.len() - known;
    outline.tokens.rotate_right(added);
    written
}

/// Makes a token of each literal that no rule has any more, since it still shapes the others.
pub(super) fn keep_literals(
    grammar: &Grammar,
    written: &FxHashMap<String, Expr>,
    outline: &mut Outline,
) {
    let parts = outline.rules.iter().flat_map(|rule| rule.body.walk());
    let whole = outline.tokens.iter().filter(|it| it.role != Role::Fragment);
    let known = parts.chain(whole.map(|token| &token.pattern));
    let known: FxHashSet<&String> = known.filter_map(text_of).collect();
    let terminals = grammar.terminals();
    let literals = (terminals.iter()).map(|sym| &written[grammar.symbols().name(sym)]);
    let lost =
        Vec::from_iter(literals.filter(|it| text_of(it).is_some_and(|it| !known.contains(it))));
    for &literal in &lost {
        outline.add_token(&token_name(literal), Role::Token, literal.clone());
    }
    outline.tokens.rotate_right(lost.len());
}

fn text_of(expr: &Expr) -> Option<&String> {
    match expr {
        Expr::Text(text) => Some(text),
        _ => None,
    }
}

/// A parser rule can have no pattern in place, and a skip is a rule like any other.
pub(super) fn name_all(outline: &mut Outline) {
    let mut names = FxHashMap::default();
    for number in 0..outline.tokens.len() {
        let token = &outline.tokens[number];
        if is_unnamed(&token.name) {
            let (old, hint) = (token.name.clone(), token_name(&token.pattern));
            let is_vague = token.role == Role::Skip && !hint.starts_with("BLANK");
            let name = outline.invent(if is_vague { "SKIPPED" } else { &hint });
            outline.tokens[number].name.clone_from(&name);
            names.insert(old, name);
        }
    }
    outline.rename(|name| names.get(name).map(String::as_str));
}

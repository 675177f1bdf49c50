//! The start rule, and names that the format can hold.

use super::outline::{Outline, Rule, is_unnamed};
use super::target::Target;
use crate::diagnostics::Diagnostic;
use crate::formats::rename::Renaming;
use crate::ir::{Expr, Lexing, SymSet};

/// Makes the start rule one that has `before` and `after` round it, and that the tool takes for the start.
pub(super) fn frame_start(outline: &mut Outline, before: Expr, after: Expr, target: &Target) {
    let start = outline.start.clone();
    let place = (outline.rules.iter()).position(|rule| rule.name == start);
    let place = place.expect("the start has a rule");
    let ends_so = |way: &Expr| way.factors().last() == Some(&after);
    let is_framed = before == Expr::EMPTY
        && (after == Expr::EMPTY || outline.rules[place].body.ways().iter().all(ends_so));
    let is_used = (outline.rules.iter()).any(|rule| rule.body.names().any(|name| name == start));
    let is_choice = target.start.is_none() && outline.rules[place].body.ways().len() > 1;
    // One tool's word for the start can give way to another's.
    let keeps_name = target.start.is_some() && !matches!(&*start, "start" | "root");
    if keeps_name || !is_framed && (is_used || is_choice) {
        let body = Expr::sequence([before, Expr::Name(start), after]);
        let name = outline.invent(target.start.unwrap_or("start"));
        outline.start.clone_from(&name);
        return outline.rules.insert(0, Rule { name, body });
    }
    if !is_framed {
        let body = &mut outline.rules[place].body;
        let inner = std::mem::replace(body, Expr::EMPTY).without_empty_way();
        *body = Expr::sequence([before, inner, after.clone()]);
    }
    // Where no name marks the start, it is the first rule, or for ANTLR the first that reads to the end.
    let has_end = |rule: &Rule| rule.body.walk().any(|part| *part == after);
    let is_evident =
        target.lexing == Lexing::Longest && !outline.rules[..place].iter().any(has_end);
    if target.start.is_none() && !is_evident {
        outline.rules[..=place].rotate_right(1);
    }
}

/// Renames whatever `target` cannot hold, and says what became of the author's names.
pub(super) fn rename(outline: &mut Outline, target: &Target) -> Option<Diagnostic> {
    let names = &outline.names.clone();
    let naming = &target.naming;
    let mut renaming = Renaming::new(names).joined_by(naming.joint, naming.key);
    let sym = |name: &str| names.find(name, true).expect("every name is listed");
    if let Some(name) = target.start {
        renaming.give(sym(&outline.start), name);
    }
    let of_rules: SymSet = outline.rules.iter().map(|rule| sym(&rule.name)).collect();
    let named = outline
        .tokens
        .iter()
        .filter(|token| !is_unnamed(&token.name));
    let of_tokens: SymSet = named.map(|token| sym(&token.name)).collect();
    for are_helpers in [false, true] {
        for (syms, mend) in [(&of_rules, naming.rule), (&of_tokens, naming.token)] {
            let syms = syms.iter().filter(|&it| names.is_helper(it) == are_helpers);
            renaming.words(&syms.collect(), |name| mend(name) == name, mend);
        }
    }
    outline.rename(|name| Some(renaming.of(names.find(name, true)?)).filter(|new| !new.is_empty()));
    renaming.without_helpers().note("names", target.title)
}

/// `name` in ASCII letters, digits and `joint`, beginning with a letter.
pub(crate) fn ascii_name(name: &str, joint: char) -> String {
    let fits = |c: char| c.is_ascii_alphanumeric() || c == joint;
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(fits) {
        return name.to_owned();
    }
    let name = name.replace('\'', " rest");
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let name = words.join(joint.encode_utf8(&mut [0; 4]));
    match name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        true => name,
        false => format!("x{name}"),
    }
}

/// `selectStmt` as `select_stmt`.
pub(crate) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut follows_small = false;
    for c in ascii_name(name, '_').chars() {
        snake.extend((follows_small && c.is_ascii_uppercase()).then_some('_'));
        snake.push(c.to_ascii_lowercase());
        follows_small = c.is_ascii_lowercase();
    }
    snake
}

//! Patterns as `.auto` writes them.
//!
//! A part that has a class and no name is a regular expression between slashes. The rest is EBNF.

use crate::ir::{Class, ClassPart, Expr, Look, Token, bracketed, push_char};
use crate::syntax::spell::{self, token_name};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Choice(ways) if !ways.is_empty() => Binding::Choice,
        Expr::Sequence(parts) if !parts.is_empty() => Binding::Sequence,
        Expr::Repeat(..) => Binding::Repeat,
        _ => Binding::Atom,
    }
}

/// `token NUM = /[0-9]+/`
pub(crate) fn declaration(token: &Token) -> String {
    let mut words = vec![token.role.name().to_owned()];
    if !token.name.is_empty() {
        words.push(token_name(&token.name).into());
    }
    if token.mode != Token::FIRST_MODE {
        words.extend(["in".to_owned(), token_name(&token.mode).into()]);
    }
    if words.len() > 1 {
        words.push("=".to_owned());
    }
    words.push(spelled(&token.pattern));
    let commands = token.commands.iter().map(|command| match command.parts() {
        (verb, Some(argument)) => format!("{verb}({})", token_name(argument)),
        (verb, None) => verb.to_owned(),
    });
    if !token.commands.is_empty() {
        words.extend(["->".to_owned(), Vec::from_iter(commands).join(", ")]);
    }
    words.join(" ")
}

/// What follows the `=` of a token.
pub(crate) fn spelled(expr: &Expr) -> String {
    let mut out = String::new();
    push_pattern(&mut out, expr, Binding::Choice);
    out
}

/// `expr`, which has no names, with no slashes round it. A choice that `is_part` of more is in brackets.
pub(crate) fn regex(expr: &Expr, is_part: bool) -> String {
    let mut out = String::new();
    let needed = if is_part {
        Binding::Sequence
    } else {
        Binding::Choice
    };
    push_regex(&mut out, expr, needed);
    out
}

fn is_regex(expr: &Expr) -> bool {
    let needs_one = |part: &Expr| matches!(part, Expr::Class(_) | Expr::Look(_));
    let fits_one = |part: &Expr| !matches!(part, Expr::Name(_)) && *part != Expr::NOTHING;
    expr.walk().all(fits_one) && expr.walk().any(needs_one)
}

fn push_pattern(out: &mut String, expr: &Expr, needed: Binding) {
    if is_regex(expr) {
        out.push('/');
        push_regex(out, expr, Binding::Choice);
        return out.push('/');
    }
    let is_bracketed = binding(expr) < needed;
    out.extend(is_bracketed.then_some('('));
    match expr {
        Expr::Text(text) => *out += &spell::quoted(text),
        Expr::Caseless(text) => out.extend([&spell::quoted(text), "i"]),
        Expr::Name(text) => *out += &spell::nonterminal(text),
        Expr::Sequence(parts) if parts.is_empty() => *out += spell::EPSILON,
        Expr::Choice(ways) if ways.is_empty() => out.push('∅'),
        Expr::Sequence(parts) | Expr::Choice(parts) => {
            let is_choice = matches!(expr, Expr::Choice(_));
            for (place, part) in parts.iter().enumerate() {
                out.extend((place > 0).then_some(if is_choice { " | " } else { " " }));
                push_pattern(out, part, Binding::Sequence);
            }
        }
        Expr::Repeat(body, times) => {
            push_pattern(out, body, Binding::Atom);
            *out += &times.to_string();
        }
        Expr::Class(_) | Expr::Look(_) => unreachable!("these are regular expressions"),
    }
    out.extend(is_bracketed.then_some(')'));
}

/// `\b` and `\B` are held as the look-arounds that they stand for.
fn boundary(expr: &Expr) -> Option<&'static str> {
    let is_look = |part: &Expr| matches!(part, Expr::Look(_));
    let is_of_looks = |way: &Expr| way.children().first().is_some_and(is_look);
    let spellings = [(false, r"\b"), (true, r"\B")].into_iter();
    let mut spellings =
        spellings.filter(|_| expr.ways().len() == 2 && is_of_looks(&expr.ways()[0]));
    let found = spellings.find(|&(is_negated, _)| *expr == Expr::word_boundary(is_negated));
    found.map(|(_, spelling)| spelling)
}

fn push_regex(out: &mut String, expr: &Expr, needed: Binding) {
    if let Some(spelling) = boundary(expr) {
        return *out += spelling;
    }
    let own = match expr {
        Expr::Text(text) if text.chars().nth(1).is_some() => Binding::Sequence,
        _ => binding(expr),
    };
    out.extend((own < needed).then_some('('));
    match expr {
        Expr::Text(text) => text
            .chars()
            .for_each(|c| push_char(out, c, r"\.+*?()|[]{}^$/")),
        Expr::Caseless(text) => {
            *out += "(?i:";
            push_regex(out, &Expr::Text(text.clone()), Binding::Choice);
            out.push(')');
        }
        Expr::Class(class) => push_class(out, class),
        Expr::Name(_) => unreachable!("a regular expression has no names"),
        Expr::Sequence(parts) => {
            for part in parts {
                push_regex(out, part, Binding::Sequence);
            }
        }
        Expr::Choice(ways) => {
            for (place, way) in ways.iter().enumerate() {
                out.extend((place > 0).then_some('|'));
                push_regex(out, way, Binding::Sequence);
            }
        }
        Expr::Repeat(body, times) => {
            push_regex(out, body, Binding::Atom);
            *out += &times.to_string();
        }
        Expr::Look(look) => push_look(out, look),
    }
    out.extend((own < needed).then_some(')'));
}

fn push_look(out: &mut String, look: &Look) {
    if look.is_negated && look.class == Class::any() {
        return *out += if look.is_behind { r"\A" } else { r"\z" };
    }
    *out += if look.is_behind { "(?<" } else { "(?" };
    out.push(if look.is_negated { '!' } else { '=' });
    push_class(out, &look.class);
    out.push(')');
}

fn push_class(out: &mut String, class: &Class) {
    match (class.parts(), class.is_negated()) {
        ([ClassPart::Range('\n', '\n')], true) => out.push('.'),
        ([], true) => *out += "(?s:.)",
        ([ClassPart::Named(spelling, _)], false) => *out += spelling,
        _ => *out += &bracketed(class),
    }
}

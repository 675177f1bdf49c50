//! Writes the EBNF of the W3C's specification of XML, section 6.

use crate::diagnostics::{Diagnostic, Result, listed};
use crate::formats::Written;
use crate::formats::extended::write::{
    LeftRecursion, Lines, Naming, Rule, Style, Target, any_case, ascii_name, is_legible, outline,
    ranges, suffix, turned, word,
};
use crate::ir::{Class, Expr, Grammar, Lexing};
use crate::limits::Budget;
use indexmap::IndexSet;

const TARGET: Target = Target {
    title: "EBNF",
    lexing: Lexing::None,
    left_recursion: LeftRecursion::Any,
    greatest_count: 1,
    start: None,
    naming: Naming {
        rule: name,
        token: name,
        joint: '_',
        key: str::to_owned,
    },
};

const STYLE: Style = Style {
    spell: &spell,
    repeat: suffix,
    or: "|",
    lines: Lines::BeforeBar,
};

pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Written> {
    let (mut outline, mut notes) = outline(grammar, &TARGET, budget)?;
    let empty = drop_empty_rules(&mut outline.rules, budget)?;
    if !empty.is_empty() {
        let message = format!(
            "left out the rules that match only the empty text: {}",
            listed(empty)
        );
        notes.push(Diagnostic::note(message));
    }
    let text = STYLE.rules(&outline.rules, " ::=");
    Ok(Written { text, notes })
}

/// Gives their names. Not every tool takes `""`, which is then left only where the start matches nothing else.
fn drop_empty_rules(rules: &mut Vec<Rule>, budget: &Budget) -> Result<IndexSet<String>> {
    let mut names = IndexSet::new();
    loop {
        let known = names.len();
        let empty = rules.extract_if(1.., |rule| rule.body == Expr::EMPTY);
        names.extend(empty.map(|rule| rule.name));
        if names.len() == known {
            return Ok(names);
        }
        for rule in rules.iter_mut() {
            budget.charge(rule.body.size())?;
            rule.body.rewrite(|part| match &part {
                Expr::Name(name) if names.contains(name) => Expr::EMPTY,
                _ => part.without_empty_way(),
            });
        }
    }
}

fn name(name: &str) -> String {
    ascii_name(name, '_')
}

fn spell(expr: &Expr) -> Option<Expr> {
    Some(match expr {
        Expr::Text(text) => spell_text(text),
        Expr::Caseless(text) => any_case(text),
        Expr::Class(class) => word(bracketed(&turned(class))),
        // The notation has no empty alternative.
        Expr::Choice(ways) if ways.contains(&Expr::EMPTY) => expr.clone().without_empty_way(),
        _ if *expr == Expr::EMPTY => word("\"\""),
        _ => return None,
    })
}

fn code(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}

/// There are no escapes between quotes. Some tools think that there are, so a backslash stands outside too.
fn spell_text(text: &str) -> Expr {
    let is_quotable = |c: char| is_legible(c) && c != '\\' && !(c == '\'' && text.contains('"'));
    let chars = Vec::from_iter(text.chars());
    let runs = chars.chunk_by(|&a, &b| is_quotable(a) && is_quotable(b));
    Expr::sequence(runs.map(|run| match String::from_iter(run) {
        _ if !is_quotable(run[0]) => word(code(run[0])),
        text if text.contains('\'') => word(format!("\"{text}\"")),
        text => word(format!("'{text}'")),
    }))
}

fn bracketed(class: &Class) -> String {
    let listed = Vec::from_iter(class.parts().iter().flat_map(ranges));
    if listed.is_empty() {
        return format!("[{}-{}]", code('\0'), code(char::MAX));
    }
    // Codes come last, since a letter after one could be read as its next digit.
    let (mut plain, mut codes) = (String::new(), String::new());
    let is_plain = |c: char| c.is_ascii_graphic() && !r"[]^-#\".contains(c);
    for (first, last) in listed {
        let (text, spelled): (_, fn(char) -> String) = match is_plain(first) && is_plain(last) {
            true => (&mut plain, String::from),
            false => (&mut codes, code),
        };
        *text += &spelled(first);
        if first != last {
            text.extend(["-", &spelled(last)]);
        }
    }
    format!(
        "[{}{plain}{codes}]",
        if class.is_negated() { "^" } else { "" }
    )
}

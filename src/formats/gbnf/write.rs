//! Writes GBNF that llama.cpp and llguidance load.

use crate::diagnostics::Result;
use crate::formats::Written;
use crate::formats::extended::write::{
    LeftRecursion, Lines, Naming, Style, Target, any_case, ascii_name, is_legible, outline, ranges,
    snake_case, suffix, turned, word,
};
use crate::ir::{Class, Expr, Grammar, Lexing};
use crate::limits::Budget;

const TARGET: Target = Target {
    title: "GBNF",
    lexing: Lexing::None,
    left_recursion: LeftRecursion::None,
    // llama.cpp refuses 2000 and more.
    greatest_count: 1_000,
    start: Some("root"),
    naming: Naming {
        rule: name,
        token: name,
        joint: '-',
        // llguidance makes Lark's names of them.
        key: snake_case,
    },
};

const STYLE: Style = Style {
    spell: &spell,
    repeat: suffix,
    or: "|",
    lines: Lines::AfterBar,
};

pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Written> {
    let (outline, notes) = outline(grammar, &TARGET, budget)?;
    let text = STYLE.rules(&outline.rules, " ::=");
    Ok(Written { text, notes })
}

/// llguidance calls the root `start`.
fn name(name: &str) -> String {
    let name = ascii_name(name, '-');
    let is_reserved = name.eq_ignore_ascii_case("start");
    name + if is_reserved { "-rule" } else { "" }
}

fn spell(expr: &Expr) -> Option<Expr> {
    Some(match expr {
        Expr::Text(text) => {
            let escaped = |c| match c {
                '"' | '\\' => format!("\\{c}"),
                _ if is_legible(c) => c.to_string(),
                _ => escape(c),
            };
            word(format!(
                "\"{}\"",
                String::from_iter(text.chars().map(escaped))
            ))
        }
        Expr::Caseless(text) => any_case(text),
        Expr::Class(class) => word(bracketed(&turned(class))),
        _ if *expr == Expr::EMPTY => word("\"\""),
        _ => return None,
    })
}

fn bracketed(class: &Class) -> String {
    let listed = Vec::from_iter(class.parts().iter().flat_map(ranges));
    if listed.is_empty() {
        return ".".to_owned();
    }
    let mut text = String::from(if class.is_negated() { "[^" } else { "[" });
    for (place, &(first, last)) in listed.iter().enumerate() {
        // There is no `\-` or `\^`.
        let is_at_edge = first == last && (place == 0 || place + 1 == listed.len());
        let spelled = |c| match c {
            '[' | ']' | '\\' => format!("\\{c}"),
            '-' if !is_at_edge => escape(c),
            '^' if place == 0 => escape(c),
            ' '..='~' => c.to_string(),
            _ => escape(c),
        };
        text += &spelled(first);
        if first != last {
            text.extend(["-", &spelled(last)]);
        }
    }
    text + "]"
}

fn escape(c: char) -> String {
    match u32::from(c) {
        _ if matches!(c, '\n' | '\r' | '\t') => c.escape_default().to_string(),
        code @ ..=0xff => format!("\\x{code:02X}"),
        code @ 0x1000..=0xffff => format!("\\u{code:04X}"),
        // llguidance drops the leading zeros of `\u` and `\U`.
        _ => c.to_string(),
    }
}

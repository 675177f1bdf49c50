//! Writes the ABNF of RFC 5234, with RFC 7405's `%s` for text whose case matters.

use crate::diagnostics::Result;
use crate::formats::Written;
use crate::formats::extended::write::{
    LeftRecursion, Lines, Naming, Style, Target, any_case, ascii_name, outline, ranges, word,
};
use crate::ir::{Class, Expr, Grammar, Lexing, Repetition};
use crate::limits::Budget;

const TARGET: Target = Target {
    title: "ABNF",
    lexing: Lexing::None,
    left_recursion: LeftRecursion::None,
    greatest_count: u32::MAX,
    start: None,
    naming: Naming {
        rule: name,
        token: name,
        joint: '-',
        key: str::to_lowercase,
    },
};

const STYLE: Style = Style {
    spell: &spell,
    repeat,
    or: "/",
    lines: Lines::Anywhere,
};

pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Written> {
    let (outline, notes) = outline(grammar, &TARGET, budget)?;
    let text = STYLE.rules(&outline.rules, " =");
    Ok(Written { text, notes })
}

fn name(name: &str) -> String {
    ascii_name(name, '-')
}

fn repeat(times: Repetition) -> (String, String) {
    let min = if times.min > 0 {
        times.min.to_string()
    } else {
        String::new()
    };
    let before = match times.max {
        Some(1) => return ("[".to_owned(), "]".to_owned()),
        Some(max) if max == times.min => min,
        Some(max) => format!("{min}*{max}"),
        None => min + "*",
    };
    (before, String::new())
}

fn spell(expr: &Expr) -> Option<Expr> {
    Some(match expr {
        Expr::Text(text) | Expr::Caseless(text) => {
            spell_text(text, matches!(expr, Expr::Caseless(_)))
        }
        Expr::Class(class) => spell_class(class),
        _ if *expr == Expr::EMPTY => word("\"\""),
        _ => return None,
    })
}

fn is_quotable(c: char) -> bool {
    matches!(c, ' '..='~') && c != '"'
}

fn spell_text(text: &str, is_caseless: bool) -> Expr {
    let chars = Vec::from_iter(text.chars());
    let runs = chars.chunk_by(|&a, &b| is_quotable(a) == is_quotable(b));
    Expr::sequence(runs.map(|run| {
        let text = String::from_iter(run);
        if is_quotable(run[0]) {
            let is_sensitive = !is_caseless && run.iter().any(char::is_ascii_alphabetic);
            word(format!(
                "{}\"{text}\"",
                if is_sensitive { "%s" } else { "" }
            ))
        } else if is_caseless {
            any_case(&text)
        } else {
            let codes = run.iter().map(|&c| format!("{:02X}", u32::from(c)));
            word(format!("%x{}", Vec::from_iter(codes).join(".")))
        }
    }))
}

fn spell_class(class: &Class) -> Expr {
    let listed = match class.is_negated() {
        true => class
            .set()
            .iter()
            .map(|it| (it.start(), it.end()))
            .collect(),
        false => Vec::from_iter(class.parts().iter().flat_map(ranges)),
    };
    Expr::choice(listed.into_iter().map(|(first, last)| match first == last {
        true => Expr::text(first, false),
        false => word(format!(
            "%x{:02X}-{:02X}",
            u32::from(first),
            u32::from(last)
        )),
    }))
}

//! Writes a grammar for Lark's default parser: Earley's, with the dynamic lexer.

use crate::diagnostics::Result;
use crate::formats::Written;
use crate::formats::extended::write::{
    LeftRecursion, Lines, Naming, Rule, Style, Target, is_legible, is_unnamed, outline, paragraphs,
    ranges, snake_case, word,
};
use crate::ir::{Class, ClassPart, Expr, Grammar, Lexing, Repetition, Role, Token};
use crate::lexer::Outlooks;
use crate::limits::Budget;
use crate::syntax::pattern;
use rustc_hash::{FxHashMap, FxHashSet};

const TARGET: Target = Target {
    title: "Lark",
    lexing: Lexing::Greedy,
    left_recursion: LeftRecursion::Any,
    greatest_count: u32::MAX,
    start: Some("start"),
    naming: Naming {
        rule: name,
        token: |token| name(token).to_ascii_uppercase(),
        joint: '_',
        key: str::to_owned,
    },
};

/// For rules, and for patterns in which `Patterns::prepared` has left no more than rules have.
const STYLE: Style = Style {
    spell: &spell,
    repeat,
    or: "|",
    lines: Lines::BeforeBar,
};

pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Written> {
    let (outline, notes) = outline(grammar, &TARGET, budget)?;
    let tokens = &outline.tokens;
    let patterns = Patterns {
        by_name: tokens.iter().map(|it| (&*it.name, &it.pattern)).collect(),
        outlooks: Outlooks::new(tokens, budget)?,
        budget,
    };
    let named: FxHashSet<&str> = tokens.iter().flat_map(|it| it.pattern.names()).collect();
    let mut in_place = FxHashMap::default();
    let (mut definitions, mut directives) = (Vec::new(), Vec::new());
    for Token {
        name,
        role,
        pattern,
        ..
    } in tokens
    {
        if *pattern == Expr::NOTHING {
            directives.push(format!("%declare {name}\n"));
            continue;
        }
        let mut spelling = name.clone();
        if is_unnamed(name) {
            spelling = patterns.in_one_word(pattern, false)?;
            in_place.insert(name, word(&spelling));
        } else {
            let pattern = patterns.prepared(pattern, named.contains(&**name))?;
            definitions.push(STYLE.rule(name, ":", &pattern));
        }
        directives.extend((*role == Role::Skip).then(|| format!("%ignore {spelling}\n")));
    }
    let rules = outline.rules.iter().map(|Rule { name, body }| {
        let body = body.clone().rewritten(&mut |part| match &part {
            Expr::Name(name) => in_place.get(name).cloned().unwrap_or(part),
            _ => part,
        });
        STYLE.rule(name, ":", &body)
    });
    let mut sections = vec![
        paragraphs(rules),
        paragraphs(definitions),
        directives.concat(),
    ];
    sections.retain(|section| !section.is_empty());
    let text = sections.join("\n");
    Ok(Written { text, notes })
}

/// One `_` may come first, which keeps the rule or the token out of trees.
fn name(name: &str) -> String {
    match name.strip_prefix('_') {
        Some(rest) => format!("_{}", snake_case(rest)),
        None => snake_case(name),
    }
}

fn repeat(times: Repetition) -> (String, String) {
    let after = match (times.min, times.max) {
        (min, Some(max)) if min == max => format!("~{min}"),
        (min, Some(max)) if max > 1 => format!("~{min}..{max}"),
        _ => times.to_string(),
    };
    (String::new(), after)
}

fn spell(expr: &Expr) -> Option<Expr> {
    Some(match expr {
        Expr::Text(text) => word(quoted(text)),
        Expr::Caseless(text) => word(quoted(text) + "i"),
        Expr::Class(_) => word(regex(expr, false)),
        // There is no count without an end.
        Expr::Repeat(body, times) if times.min > 1 && times.max.is_none() => {
            let needed = Repetition::new(times.min, Some(times.min));
            Expr::sequence([needed, Repetition::STAR].map(|it| body.clone().repeated(it)))
        }
        _ => return None,
    })
}

fn quoted(text: &str) -> String {
    let escaped = |c: char| match u32::from(c) {
        _ if matches!(c, '"' | '\\' | '\n' | '\r' | '\t') => c.escape_default().to_string(),
        _ if is_legible(c) => c.to_string(),
        code @ ..=0xff => format!("\\x{code:02X}"),
        code @ ..=0xffff => format!("\\u{code:04X}"),
        code => format!("\\U{code:08X}"),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}

/// `expr`, which has no names, for Python's `re`. Lark joins patterns as they are, so a choice that `is_part` of
/// another needs brackets of its own.
fn regex(expr: &Expr, is_part: bool) -> String {
    let known = |class: &Class| {
        let parts = class.parts().iter().flat_map(|part| match part {
            ClassPart::Named(name, _) if name.len() == 2 => vec![part.clone()],
            _ => Vec::from_iter(
                ranges(part)
                    .into_iter()
                    .map(|it| ClassPart::Range(it.0, it.1)),
            ),
        });
        Class::new(parts.collect(), class.is_negated())
    };
    let expr = expr.clone().rewritten(&mut |mut part| {
        match &mut part {
            Expr::Class(class) => *class = known(class),
            Expr::Look(look) => look.class = known(&look.class),
            _ => {}
        }
        part
    });
    let mut text = String::new();
    let plain = pattern::regex(&expr, is_part);
    let mut chars = plain.chars();
    while let Some(c) = chars.next() {
        match (c, if c == '\\' { chars.next() } else { None }) {
            (_, Some('z')) => text += r"\Z",
            (_, Some(escaped)) => text.extend([c, escaped]),
            ('/', _) => text += r"\/",
            // Lark would take the second half of `\\` for this quote's escape.
            ('"', _) if text.ends_with('\\') => text += r"\x22",
            _ => text.push(c),
        }
    }
    format!("/{text}/")
}

struct Patterns<'a> {
    by_name: FxHashMap<&'a str, &'a Expr>,
    outlooks: Outlooks,
    budget: &'a Budget,
}

impl Patterns<'_> {
    /// `expr`, with a regular expression for each part that Lark's own operators would give another meaning.
    fn prepared(&self, expr: &Expr, is_part: bool) -> Result<Expr> {
        let has_class = || expr.walk().any(|part| matches!(part, Expr::Class(_)));
        let needs_regex = match expr {
            Expr::Name(name) => is_unnamed(name),
            Expr::Look(_) => true,
            Expr::Repeat(_, times) if times.is_lazy => true,
            Expr::Choice(ways) if !self.keeps_order(ways) => true,
            _ => *expr == Expr::EMPTY || expr.names().next().is_none() && has_class(),
        };
        if needs_regex {
            return Ok(word(self.in_one_word(expr, is_part)?));
        }
        let parts = expr.children().iter().map(|part| self.prepared(part, true));
        let mut parts = parts.collect::<Result<Vec<_>>>()?.into_iter();
        Ok(expr
            .clone()
            .with_children(|old| parts.next().unwrap_or(old)))
    }

    /// Lark sorts a token's alternatives by their lengths. This says whether the first match stays the same.
    fn keeps_order(&self, ways: &[Expr]) -> bool {
        let all = Vec::from_iter(ways.iter().map(|way| self.outlooks.of(way)));
        let are_sorted = all.is_sorted_by(|a, b| {
            let (one, other) = ((a.longest, a.shortest), (b.longest, b.shortest));
            one > other || one == other && a.longest == a.shortest
        });
        let mut seen = regex_syntax::hir::ClassUnicode::empty();
        let are_disjoint = all.iter().all(|way| {
            let mut shared = way.first.clone();
            shared.intersect(&seen);
            seen.union(&way.first);
            !way.is_nullable() && shared.ranges().is_empty()
        });
        (are_sorted || are_disjoint) && !ways.contains(&Expr::EMPTY)
    }

    fn in_one_word(&self, expr: &Expr, is_part: bool) -> Result<String> {
        Ok(match expr {
            Expr::Text(text) => quoted(text),
            Expr::Caseless(text) => quoted(text) + "i",
            Expr::Name(name) if !is_unnamed(name) => name.clone(),
            _ if *expr == Expr::EMPTY => "/()/".to_owned(),
            _ => regex(&self.inlined(expr, 0, &mut 0)?, is_part),
        })
    }

    /// `size` counts the parts so far, since names within names can multiply.
    fn inlined(&self, expr: &Expr, depth: usize, size: &mut usize) -> Result<Expr> {
        *size += 1;
        self.budget.check_depth(depth / 4)?;
        self.budget.check_size(*size, 0)?;
        if let Expr::Name(name) = expr {
            return self.inlined(self.by_name[&**name], depth + 1, size);
        }
        let parts = (expr.children().iter()).map(|part| self.inlined(part, depth + 1, size));
        let mut parts = parts.collect::<Result<Vec<_>>>()?.into_iter();
        Ok(expr
            .clone()
            .with_children(|old| parts.next().unwrap_or(old)))
    }
}

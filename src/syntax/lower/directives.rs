//! Lowers precedence, expected conflicts and mid-rule actions.
//!
//! `%prec` is two terminals in a grammar that declares no level, since no word is reserved.

use super::headers::Headers;
use crate::diagnostics::{Diagnostic, Reporter, Span, shortened};
use crate::ir::{Associativity, Directives, Grammar, Level, RuleDirectives, Sym, SymSet};
use crate::syntax::ast::{Block, Form, Header, Token};
use crate::syntax::spell::{self, ACTION};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The levels and the expected conflicts. `terminal` declares one.
pub(super) fn declared(
    block: &Block<'_>,
    headers: &Headers<'_, '_>,
    mut terminal: impl FnMut(&Token<'_>, &mut Reporter) -> Sym,
    reporter: &mut Reporter,
) -> Directives {
    let mut directives = Directives::default();
    let mut places: FxHashMap<Sym, Span> = FxHashMap::default();
    for header in &block.headers {
        let Some(associativity) = Associativity::named(&header.key.text) else {
            continue;
        };
        let mut terminals = Vec::new();
        for token in level_tokens(header, reporter) {
            let sym = terminal(token, reporter);
            match places.insert(sym, token.span) {
                None => terminals.push(sym),
                Some(first) => reporter.push(
                    Diagnostic::error(format!(
                        "`{}` is given a level twice",
                        shortened(&token.text)
                    ))
                    .at(token.span, "again here")
                    .at(first, "first here")
                    .help(
                        "delete one of them; an operator of several marks needs quotes: `\"==\"`",
                    ),
                ),
            }
        }
        directives.levels.push(Level {
            associativity,
            terminals,
        });
    }
    directives.expected = Directives::EXPECT.map(|key| {
        let token = headers.one(key, "number", reporter)?;
        let number = token.text.parse().ok();
        if number.is_none() {
            let fault = Diagnostic::error(format!("`{key}:` takes a number of conflicts"));
            reporter.push(
                fault
                    .at(token.span, "here")
                    .help(format!("write `{key}: 1`")),
            );
        }
        number
    });
    directives
}

/// Commas may part the terminals, so one at either end was probably meant as a terminal.
fn level_tokens<'a, 's>(header: &'a Header<'s>, reporter: &mut Reporter) -> Vec<&'a Token<'s>> {
    let values = &header.values;
    let is_stray = |token: &&Token| token.is_mark(",");
    let is_terminal = |token: &&Token| !token.is_mark(",") && token.form != Form::Epsilon;
    let tokens: Vec<_> = values.iter().filter(is_terminal).collect();
    if let Some(comma) = values
        .first()
        .into_iter()
        .chain(values.last())
        .find(is_stray)
    {
        let fault = Diagnostic::error("this comma parts nothing").at(comma.span, "here");
        reporter.push(
            fault
                .help("if it is a terminal, quote it: `\",\"`")
                .replace_with("\",\"")
                .or_delete(),
        );
    } else if tokens.is_empty() {
        let key = &header.key.text;
        let fault =
            Diagnostic::error(format!("`{key}:` names no terminal")).at(header.span, "here");
        reporter.push(fault.help(format!("write `{key}: + -`")));
    }
    tokens
}

/// What an alternative has besides its symbols.
#[derive(Default)]
pub(super) struct Marks<'a, 's> {
    prec: Option<&'a Token<'s>>,
    actions: Vec<usize>,
}

/// The alternatives of a production.
pub(super) struct Marked<'a, 's> {
    /// Without the marks.
    pub(super) body: Cow<'a, [Token<'s>]>,
    /// By alternative, or none at all.
    pub(super) marks: Vec<Marks<'a, 's>>,
}

fn starts_with_prec(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [sign, word, ..] if sign.is_mark("%")
        && word.form == Form::Name
        && word.text == "prec"
        && sign.span.end == word.span.start)
}

pub(super) fn take_marks<'a, 's>(
    tokens: &'a [Token<'s>],
    has_levels: bool,
    is_ebnf: bool,
    reporter: &mut Reporter,
) -> Marked<'a, 's> {
    let prec = (0..tokens.len()).find(|&at| starts_with_prec(&tokens[at..]));
    if let Some(at) = prec.filter(|_| !has_levels) {
        reporter.push(
            Diagnostic::warning("the grammar declares no level, so `%prec` is two terminals")
                .at(tokens[at].span.to(tokens[at + 1].span), "here")
                .help("declare levels with `left:`, `right:` or `nonassoc:`, or put a space after the `%`"),
        );
    }
    if !(has_levels && prec.is_some() || tokens.iter().any(|token| token.is_mark(ACTION))) {
        return Marked {
            body: tokens.into(),
            marks: Vec::new(),
        };
    }
    let mut body = Vec::new();
    let mut all = Vec::new();
    let mut marks = Marks::default();
    let mut symbols = 0;
    let mut depth = 0;
    let mut rest = tokens;
    while let Some((token, after)) = rest.split_first() {
        if has_levels && starts_with_prec(rest) {
            let is_end = |token: &Token| token.form == Form::Bar;
            let is_name = |name: &&Token| !is_end(name) && name.form != Form::Epsilon;
            marks.prec = rest.get(2).filter(is_name);
            if marks.prec.is_none() || depth > 0 || !rest.get(3).is_none_or(is_end) {
                reporter.push(
                    Diagnostic::error("`%prec` and one terminal must end an alternative")
                        .at(token.span.to(after[0].span), "here")
                        .help("write `E -> - E %prec NEG`, outside any brackets"),
                );
            }
            rest = &rest[2 + usize::from(marks.prec.is_some())..];
            continue;
        }
        rest = after;
        match token.form {
            _ if token.is_mark(ACTION) && is_ebnf => reporter.push(
                Diagnostic::error("an `ebnf` has no mid-rule actions")
                    .at(token.span, "here")
                    .help("write the rules in a `grammar`"),
            ),
            _ if token.is_mark(ACTION) => marks.actions.push(symbols),
            Form::Bar if depth == 0 => {
                all.push(std::mem::take(&mut marks));
                symbols = 0;
            }
            Form::Epsilon => {}
            _ if is_ebnf => depth += i32::from(token.is_mark("(")) - i32::from(token.is_mark(")")),
            _ => symbols += 1,
        }
        body.extend((!token.is_mark(ACTION)).then(|| token.clone()));
    }
    all.push(marks);
    Marked {
        body: body.into(),
        marks: all,
    }
}

impl Marks<'_, '_> {
    /// Gives the marks to the rule `head -> body`. `ranked` has the terminals of every level.
    pub(super) fn apply(
        &self,
        grammar: &mut Grammar,
        head: Sym,
        body: &[Sym],
        ranked: &SymSet,
        reporter: &mut Reporter,
    ) {
        let prec = self.prec.map(|token| {
            let sym = grammar.symbols_mut().terminal(&token.text);
            if !ranked.contains(sym) {
                let name = shortened(&token.text);
                reporter.push(
                    Diagnostic::warning(format!("`{name}` has no level, so this rule has none"))
                        .at(token.span, "here")
                        .suggest(
                            &token.text,
                            ranked.iter().map(|sym| grammar.symbols().name(sym)),
                        )
                        .help(format!(
                            "declare it: `precedence: {}`",
                            spell::quoted(&name)
                        )),
                );
            }
            sym
        });
        let directives = RuleDirectives {
            prec,
            actions: self.actions.clone(),
        };
        grammar.directives.set(head, body, directives);
    }
}

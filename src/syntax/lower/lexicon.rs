//! Lowers `token`, `skip` and `fragment` lines, and the `lexer:` header.

use super::headers::Headers;
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span, listed, shortened};
use crate::ir::{self, Command, Expr, Lexicon, Lexing, Repetition, Role};
use crate::limits::Budget;
use crate::syntax::ast::{Block, Form, Token, TokenLine};
use crate::syntax::pattern::{Flags, read_regex};
use crate::{lexer, syntax};

/// Gives nothing for an item that has none of them.
pub(super) fn lower(
    block: &Block<'_>,
    budget: &Budget,
    reporter: &mut Reporter,
) -> Option<Lexicon> {
    let headers = Headers::unchecked(block);
    if block.token_lines.is_empty() && headers.get("lexer").is_none() {
        return None;
    }
    let lexing = headers
        .one("lexer", "way to cut a text", reporter)
        .and_then(|value| {
            let lexing = Lexing::named(&value.text);
            if lexing.is_none() {
                let known = Lexing::ALL.map(Lexing::name);
                let fault = Diagnostic::error(format!("`lexer:` takes one of {}", listed(known)));
                reporter.push(fault.at(value.span, "here").suggest(&value.text, known));
            }
            lexing
        });
    let mut lexicon = Lexicon::new(lexing.unwrap_or_default());
    for line in &block.token_lines {
        lexicon.tokens.push(token(line, budget, reporter));
    }
    match lexer::faults(&lexicon, budget) {
        Ok(_) if block.damaged => {}
        Ok(faults) => {
            for (number, fault) in faults {
                reporter.push(fault.at(block.token_lines[number].span, "here"));
            }
        }
        Err(error) => reporter.push_error(&error, block.name.span),
    }
    Some(lexicon)
}

/// Reads a text that holds only what would follow a token's `=`.
pub(crate) fn read_pattern(source: &Source, budget: &Budget) -> Result<Expr> {
    let mut reporter = Reporter::new(source);
    let tokens = syntax::parse_pattern(source, &mut reporter);
    let expr = pattern(&tokens, budget, &mut reporter);
    reporter.finish().map(|_| expr)
}

fn token(line: &TokenLine<'_>, budget: &Budget, reporter: &mut Reporter) -> ir::Token {
    let role = Role::named(line.role).unwrap_or(Role::Token);
    let name = line.name.as_ref().map_or("", |name| &name.text);
    if name.is_empty() && role != Role::Skip {
        let fault = Diagnostic::error(format!("this {} has no name", line.role));
        let mend = format!("write `{} NUM = /[0-9]+/`", line.role);
        reporter.push(fault.at(line.span, "here").help(mend));
    }
    let mut token = ir::Token::new(name, role, pattern(&line.pattern, budget, reporter));
    if let Some(mode) = &line.mode {
        token.mode.clone_from(&mode.text);
    }
    for (verb, argument) in &line.commands {
        let argument = argument.as_ref().map(|name| name.text.as_str());
        match Command::new(&verb.text, argument).filter(|_| argument != Some("")) {
            Some(command) => token.commands.push(command),
            None => reporter.push(
                Diagnostic::error(format!("`{}` is no command, as it stands", shortened(&verb.text)))
                    .at(verb.span, "here")
                    .suggest(&verb.text, Command::NAMES)
                    .help("the commands are `type(T)`, `more`, `channel(C)`, `mode(M)`, `push(M)` and `pop`"),
            ),
        }
    }
    token
}

fn pattern(tokens: &[Token<'_>], budget: &Budget, reporter: &mut Reporter) -> Expr {
    let mut parser = Parser {
        rest: tokens,
        last: Span::default(),
        budget,
    };
    let whole = parser
        .choice(0)
        .and_then(|expr| match parser.take(|_| true) {
            Some(_) => Err(Diagnostic::error("this `)` closes nothing").into()),
            None => Ok(expr),
        });
    whole.unwrap_or_else(|error| {
        reporter.push_error(&error, parser.last);
        Expr::NOTHING
    })
}

/// Its errors have no place: they are about the `last` token that it took.
struct Parser<'a, 's> {
    rest: &'a [Token<'s>],
    last: Span,
    budget: &'a Budget,
}

impl<'a, 's> Parser<'a, 's> {
    fn take(&mut self, fits: impl Fn(&Token<'_>) -> bool) -> Option<&'a Token<'s>> {
        let (next, rest) = self.rest.split_first().filter(|(next, _)| fits(next))?;
        self.rest = rest;
        self.last = next.span;
        Some(next)
    }

    /// Passes `mark` if it follows with no space.
    fn take_suffix(&mut self, mark: &str) -> bool {
        let end = self.last.end;
        self.take(|it| it.is_mark(mark) && it.span.start == end)
            .is_some()
    }

    fn choice(&mut self, depth: usize) -> Result<Expr> {
        self.budget.check_depth(depth)?;
        let mut ways = Vec::new();
        loop {
            let mut parts = Vec::new();
            while let Some(first) = self.take(|it| it.form != Form::Bar && !it.is_mark(")")) {
                let mut part = self.operand(first, depth)?;
                while let Some(operator) = self.take(|it| times(it).is_some()) {
                    let mut times = times(operator).unwrap_or(Repetition::ONCE);
                    times.is_lazy = self.take_suffix("?");
                    part = part.checked_repeat(times, self.budget)?;
                }
                parts.push(part);
            }
            ways.push(Expr::sequence(parts));
            if self.take(|it| it.form == Form::Bar).is_none() {
                return Ok(Expr::choice(ways));
            }
        }
    }

    fn operand(&mut self, token: &Token<'_>, depth: usize) -> Result<Expr> {
        Ok(match token.form {
            Form::Epsilon => Expr::text("", self.take_suffix("i")),
            Form::Quoted => Expr::text(&*token.text, self.take_suffix("i")),
            Form::Name | Form::Angled => Expr::Name(token.text.to_string()),
            _ if token.is_mark("∅") => Expr::NOTHING,
            _ if token.is_mark("(") => {
                let inner = self.choice(depth + 1)?;
                if self.take(|_| true).is_none() {
                    self.last = token.span;
                    return Err(Diagnostic::error("this `(` is never closed").into());
                }
                inner
            }
            _ => match token
                .text
                .strip_prefix('/')
                .and_then(|it| it.rsplit_once('/'))
            {
                Some((text, flags)) => regex(text, flags, self.budget)?,
                None if times(token).is_some() => {
                    return Err(Diagnostic::error("this operator follows nothing").into());
                }
                None => {
                    let fault = Diagnostic::error("these braces hold no count");
                    return Err(fault.help("write `{3}`, `{3,}` or `{3,5}`").into());
                }
            },
        })
    }
}

/// The repetition that `token` asks for, if it is an operator.
pub(super) fn times(token: &Token<'_>) -> Option<Repetition> {
    let text = Some(&token.text).filter(|_| token.form == Form::Mark)?;
    match text.strip_prefix('{') {
        Some(rest) => Repetition::of_counts(rest.strip_suffix('}')?),
        None => Repetition::of_operator(text.parse().ok()?),
    }
}

fn regex(text: &str, flags: &str, budget: &Budget) -> Result<Expr> {
    let flags = Flags::of(flags).ok_or_else(|| {
        Diagnostic::error(format!("`{}` are not flags", shortened(flags)))
            .help(format!("the flags are {}", listed(Flags::LETTERS.chars())))
            .help("a slash inside a regular expression is `\\/`")
    })?;
    let regex = read_regex(text, flags, budget)?;
    match regex.left_out.first() {
        None => Ok(regex.expr),
        Some(look) => {
            let fault = format!("`{}` looks at more than one character", shortened(look));
            let mend = "test one character, as in `(?![a-z])`, or say it without looking";
            Err(Diagnostic::error(fault).help(mend).into())
        }
    }
}

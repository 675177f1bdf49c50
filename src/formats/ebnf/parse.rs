//! The syntax of EBNF. A dialect takes what the others have too, wherever that can mean one thing.

use super::words::{self, Words};
use crate::diagnostics::{Diagnostic, Result, Source, Span, shortened};
use crate::formats::Dialect;
use crate::formats::extended::{Descent, Rules, Scanner};
use crate::ir::{Class, Expr, Repetition};
use crate::limits::Budget;

/// `left - right`. A name that no file can have stands for it in the rules.
#[derive(PartialEq)]
pub(super) struct Difference {
    pub(super) left: Expr,
    pub(super) right: Expr,
    pub(super) span: Span,
    /// The rule that has it.
    pub(super) owner: String,
}

impl Difference {
    /// Adds it to `all`, and gives what stands for it.
    pub(super) fn listed(self, all: &mut Vec<Difference>) -> Expr {
        all.push(self);
        Expr::Name(Self::name(all.len() - 1))
    }

    pub(super) fn name(number: usize) -> String {
        format!("-{number}")
    }

    /// The place in the list of the one that `name` stands for.
    pub(super) fn number(name: &str) -> Option<usize> {
        name.strip_prefix('-')?.parse().ok()
    }
}

/// A file as one dialect reads it.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) rules: Rules,
    pub(super) differences: Vec<Difference>,
    /// Where a class stands, which another dialect may take for an option.
    pub(super) classes: Vec<Span>,
    pub(super) has_commas: bool,
    pub(super) has_braces: bool,
    /// Whether a rule has `::=`.
    pub(super) has_colons: bool,
}

/// With `has_escapes`, a backslash in a string or a class works as in C.
pub(super) fn parse(
    source: &Source,
    dialect: Dialect,
    has_escapes: bool,
    budget: &Budget,
) -> Result<Reading> {
    let mut parser = Parser {
        words: Words::new(Scanner::new(source, budget), dialect, has_escapes),
        dialect,
        reading: Reading::default(),
        owner: String::new(),
    };
    parser.words.pass_blank()?;
    while parser.words.scanner.peek().is_some() {
        if !parser.directive()? {
            parser.rule()?;
        }
        parser.words.pass_blank()?;
    }
    let mut reading = parser.reading;
    parser
        .words
        .remarks
        .into_iter()
        .for_each(|it| reading.rules.say(it));
    Ok(reading)
}

struct Parser<'a> {
    words: Words<'a>,
    dialect: Dialect,
    reading: Reading,
    owner: String,
}

impl<'a> Parser<'a> {
    /// The marks by which some tools divide rules from tokens.
    fn directive(&mut self) -> Result<bool> {
        let start = self.words.scanner.at;
        let Some(mark) = words::DIRECTIVES
            .into_iter()
            .find(|it| self.scanner().take(it))
        else {
            return Ok(false);
        };
        let span = self.words.scanner.since(start);
        if mark == "@pass" {
            self.choice()?;
        }
        let message = "the file has tokens with white space between, which EBNF cannot say, so the language shrank";
        let warning = Diagnostic::warning(message).at(span, "this is passed over");
        self.reading
            .rules
            .say(warning.help("name the white space in the rules"));
        Ok(true)
    }

    fn rule(&mut self) -> Result<()> {
        let Some((name, span, definer)) = self.words.take_head() else {
            let scanner = &self.words.scanner;
            let fault = match self.owner.is_empty() || self.words.follows_terminator() {
                true => scanner.expected("a rule, as in `name ::= …` or `name = … ;`"),
                false => scanner.expected("the rest of the rule"),
            };
            return Err(fault.into());
        };
        self.reading.has_colons |= definer == "::=";
        self.owner.clone_from(&name);
        let start = self.words.scanner.at;
        let mut body = self.choice()?;
        let written = &self.words.scanner.source.text()[start..self.words.scanner.at];
        let is_comment =
            written.trim_start().starts_with("/*") && written.trim_end().ends_with("*/");
        let lowered = written.to_lowercase();
        if body == Expr::EMPTY
            && is_comment
            && !["empty", "nothing", "epsilon"]
                .iter()
                .any(|it| lowered.contains(it))
        {
            body = self.reading.rules.prose_of(written, span);
        }
        _ = self.scanner().take(";") || self.scanner().take(".");
        // ISO 14977 (section 5.1) lets several rules define one name.
        if let Some(&(earlier, _)) = self.reading.rules.bodies.get(&name)
            && self.dialect != Dialect::Iso
        {
            let message = format!(
                "`{}` is defined twice, and has the alternatives of both",
                shortened(&name)
            );
            let warning = Diagnostic::warning(message).at(span, "again here");
            self.reading.rules.say(
                warning
                    .at(earlier, "first here")
                    .help("rename one, or join them with `|`"),
            );
        }
        self.reading.rules.extend(&name, span, body);
        Ok(())
    }

    /// A primary, with the count before it and the operators after.
    fn factor(&mut self) -> Result<Option<Expr>> {
        self.words.pass_blank()?;
        let start = self.words.scanner.at;
        let count = self.scanner().take_number(10);
        if count.is_some() {
            self.words.pass_blank()?;
            if !self.scanner().take("*") {
                self.words.scanner.at = start;
                let fault = self.words.scanner.expected("a name, a string or a bracket");
                return Err(fault.help("quote a digit; a count is `3 * x`").into());
            }
            self.words.pass_blank()?;
        }
        let counted = self.words.scanner.since(start);
        let Some(mut factor) = self.primary()? else {
            return match count {
                Some(_) => Err(self.words.scanner.expected("what is to be repeated").into()),
                None => Ok(None),
            };
        };
        while let Some((times, span)) = self.words.take_repetition()? {
            factor = self.words.scanner.repeated(factor, times, span)?;
        }
        if let Some(min) = count {
            factor = self
                .words
                .scanner
                .repeated(factor, Repetition::new(min, count), counted)?;
        }
        Ok(Some(factor))
    }

    fn primary(&mut self) -> Result<Option<Expr>> {
        let start = self.words.scanner.at;
        if self.words.is_at_rule_end() {
            return Ok(None);
        }
        if let Some(class) = self.words.take_class()? {
            self.reading.classes.push(self.words.scanner.since(start));
            return Ok(Some(Expr::Class(class)));
        }
        for (open, close, times) in words::BRACKETS {
            if self.scanner().take(open) {
                self.reading.has_braces |= times == Repetition::STAR;
                let inside = self.group(self.words.scanner.since(start), close)?;
                return Ok(Some(inside.repeated(times)));
            }
        }
        if self.scanner().take("?") {
            let opened = self.words.scanner.since(start);
            self.scanner()
                .take_through("?", "special sequence", opened)?;
            let span = self.words.scanner.since(start);
            let written = &self.words.scanner.source.text()[span.range()];
            return Ok(Some(self.reading.rules.prose_of(written, span)));
        }
        if self.dialect == Dialect::W3c && self.scanner().take(".") {
            return Ok(Some(Expr::Class(Class::any())));
        }
        if let Some(text) = self.words.take_text_or_range()? {
            return Ok(Some(text));
        }
        Ok(self.words.take_name().map(|(name, span)| match &*name {
            "ε" => Expr::EMPTY,
            _ => self.reading.rules.use_of(&name, span),
        }))
    }
}

impl<'a> Descent<'a> for Parser<'a> {
    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.words.scanner
    }

    fn part(&mut self, is_first: bool) -> Result<Option<Expr>> {
        self.words.pass_blank()?;
        let mut is_divided = is_first;
        while self.dialect != Dialect::W3c && self.scanner().take(",") {
            self.reading.has_commas = true;
            is_divided = true;
            self.words.pass_blank()?;
        }
        let start = self.words.scanner.at;
        let Some(left) = self.factor()? else {
            return Ok(None);
        };
        if self.dialect == Dialect::Iso && !is_divided {
            self.words.scanner.at = start;
            return Err(self.words.scanner.expected("`,`, `|` or `;`").into());
        }
        let mut excepted = Vec::new();
        let mut span = Span::default();
        loop {
            self.words.pass_blank()?;
            let minus = self.words.scanner.at;
            if !self.scanner().take("-") {
                break;
            }
            span = self.words.scanner.since(minus);
            // ISO's `{x}-` excepts the empty text.
            excepted.push(match self.factor()? {
                Some(right) => right,
                None if self.dialect != Dialect::W3c => Expr::EMPTY,
                None => return Err(self.words.scanner.expected("what is to be left out").into()),
            });
        }
        if excepted.is_empty() {
            return Ok(Some(left));
        }
        let difference = Difference {
            left,
            right: Expr::choice(excepted),
            span,
            owner: self.owner.clone(),
        };
        Ok(Some(difference.listed(&mut self.reading.differences)))
    }

    fn take_bar(&mut self) -> bool {
        let is_iso = self.dialect == Dialect::Iso;
        let scanner = self.scanner();
        scanner.take("|")
            || is_iso
                && (scanner.take("!") || !scanner.rest().starts_with("/)") && scanner.take("/"))
    }
}

//! Reads GBNF as llama.cpp's parser does. What that refuses but can mean only one thing is read,
//! with a warning.

use crate::diagnostics::{Diagnostic, Error, Result, Severity, Source, Span, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::formats::extended::{Descent, Rules, Scanner, digits_after, hexadecimal};
use crate::formats::signs::{Sample, Sign, Strength};
use crate::ir::{Class, Expr, Repetition};
use crate::limits::Budget;

pub(in crate::formats) const SIGNS: &[Sign] = &[
    (Strength::Opening, |sample| sample.has_ending("gbnf")),
    (Strength::Opening, is_called_ebnf),
    (Strength::Fallback, has_root),
];

const ROOT: &str = "root";
/// llama.cpp refuses a greater count, or takes it for no bound.
const MOST_REPEATS: u32 = 2000;

/// A rule `root`, and nothing that only the W3C's EBNF has.
fn has_root(sample: &Sample<'_>) -> bool {
    let starts_root = |line: &str| head(line.trim_start()) == Some(ROOT);
    let is_w3c =
        |line: &str| line.starts_with("/*") || line.contains("#x") || line.contains("::= '");
    sample.lines_with('=').any(starts_root) && !sample.text.lines().any(is_w3c)
}

/// Other tools for constrained decoding call GBNF so. EBNF has no escapes.
fn is_called_ebnf(sample: &Sample<'_>) -> bool {
    let has = |marks: &[&str]| marks.iter().any(|mark| sample.text.contains(mark));
    sample.has_ending("ebnf") && has(&[r"\n", r"\t", r#""\"""#]) && has_root(sample)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

/// The name of the rule that `text` begins with.
fn head(text: &str) -> Option<&str> {
    let (name, rest) = text.split_at(text.find(|c| !is_in_name(c))?);
    let is_head = !name.is_empty() && rest.trim_start_matches(is_space).starts_with("::=");
    is_head.then_some(name)
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let mut parser = Parser {
        scanner: Scanner::new(source, budget),
        rules: Rules::default(),
        open_groups: 0,
        spans_lines: None,
    };
    parser.file().map_err(|error| match parser.spans_lines {
        Some(span) => error.map(|fault| fault.at(span, "this is not closed on its line")),
        None => error,
    })?;
    let mut rules = parser.rules;
    if options.from.is_none() && Sample::new(source).has_ending("ebnf") {
        let note = format!(
            "{} has `root` and escapes, and was read as GBNF",
            source.name()
        );
        rules.say(Diagnostic::note(note).help("for the W3C's EBNF, give --from=ebnf"));
    }
    let first = rules.bodies.first().map(|(name, it)| (name.clone(), it.0));
    if rules.bodies.contains_key(ROOT) {
        rules.start = Some(ROOT.to_owned());
    } else if let (Some((name, span)), None) = (first, &options.start) {
        let warning = Diagnostic::warning("no rule is called `root`, so the first is the start");
        let mend = "call the start `root`, as llama.cpp asks, or choose one with --start";
        rules.say(warning.at(span, "the start").help(mend));
        rules.start = Some(name);
    }
    rules.finish(source, Severity::Error, options, budget)
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    rules: Rules,
    open_groups: usize,
    /// The start of this rule's first string or class that holds a line break: the likely cause of a fault.
    spans_lines: Option<Span>,
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<()> {
        self.pass_blank(true);
        while self.scanner.peek().is_some() {
            self.rule()?;
            self.pass_blank(true);
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<()> {
        let start = self.scanner.at;
        if head(self.scanner.rest()).is_none() {
            let mut fault = self.scanner.expected("a rule, as in `name ::= …`");
            if !self.rules.bodies.is_empty() {
                fault =
                    fault.help("a rule goes on to the next line only within `( )`, or after `|`");
            }
            return Err(fault.into());
        }
        self.spans_lines = None;
        let name = self.name();
        let span = self.scanner.since(start);
        self.pass_blank(false);
        self.scanner.take("::=");
        self.pass_blank(true);
        let body = self.choice()?;
        if !matches!(self.scanner.peek(), None | Some('\n')) {
            return Err(self.stray());
        }
        if let Some((earlier, _)) = self.rules.bodies.insert(name.to_owned(), (span, body)) {
            let message = format!(
                "`{}` is defined again, and only the last counts",
                shortened(name)
            );
            let warning = Diagnostic::warning(message).at(span, "this counts");
            let warning = warning.at(earlier, "this does not");
            self.rules
                .say(warning.help("to have both, join them with `|`"));
        }
        Ok(())
    }

    fn stray(&self) -> Error {
        let fault = self.scanner.expected("a string, a class, a name or `(`");
        Error::from(match self.scanner.peek() {
            Some('\'') => fault.help("a string has double quotes"),
            Some('/') => fault.help("a comment begins with `#`, and `|` divides alternatives"),
            Some(';') => fault.help("a rule ends with its line, and needs no `;`"),
            Some('*' | '+' | '?' | '{') => fault.help("a repetition follows what it repeats"),
            _ => fault,
        })
    }

    fn pass_blank(&mut self, with_lines: bool) {
        loop {
            (self.scanner).take_while(|c| c == ' ' || c == '\t' || with_lines && c == '\n');
            let start = self.scanner.at;
            if self.scanner.take("#") {
                self.scanner.take_while(|c| c != '\n');
            } else if self.scanner.take_while(is_space).is_empty() {
                return;
            } else {
                let message = "llama.cpp refuses a space that is not a plain one or a tab";
                self.warn(message, start, "type it again");
            }
        }
    }

    fn warn(&mut self, message: &str, start: usize, mend: &str) {
        let warning = Diagnostic::warning(message).at(self.scanner.since(start), "first here");
        self.rules.say(warning.help(mend));
    }

    fn name(&mut self) -> &'a str {
        let start = self.scanner.at;
        let name = self.scanner.take_while(is_in_name);
        if name.contains('_') {
            self.warn("llama.cpp refuses `_` in a name", start, "write `-`");
        }
        name
    }

    fn atom(&mut self) -> Result<Option<Expr>> {
        let start = self.scanner.at;
        let opened = Span::from(start..start + 1);
        Ok(Some(match self.scanner.peek() {
            Some('"') => self.string(opened)?,
            Some('[') => self.class(opened)?,
            Some('<' | '!') => self.model_token(opened)?,
            Some('.') => {
                self.scanner.at += 1;
                Expr::Class(Class::any())
            }
            Some('(') => {
                self.scanner.at += 1;
                self.open_groups += 1;
                let inside = self.group(opened, ")")?;
                self.open_groups -= 1;
                inside
            }
            Some(c) if is_in_name(c) && head(self.scanner.rest()).is_none() => {
                let name = self.name();
                self.rules.use_of(name, self.scanner.since(start))
            }
            Some(c) if is_in_name(c) && self.open_groups == 0 => {
                let fault = self.scanner.expected("the rest of the rule");
                let fault = fault.help("begin each rule on a line of its own");
                let mend = "after `::=` or `|` a rule goes on; write the empty text as `\"\"`";
                return Err(fault.help(mend).into());
            }
            _ => return Ok(None),
        }))
    }

    /// The next code point of the string or class that was `opened`, and that `close` ends.
    fn code(&mut self, opened: Span, close: char) -> Result<u32> {
        let start = self.scanner.at;
        let letter = match self.scanner.take_char() {
            Some('\\') => self.scanner.take_char(),
            Some(c) => {
                self.spans_lines = self.spans_lines.or((c == '\n').then_some(opened));
                return Ok(c.into());
            }
            None => None,
        };
        let Some(letter) = letter else {
            let what = if close == ']' { "class" } else { "string" };
            let fault = Diagnostic::error(format!("this {what} is never closed"));
            let fault = fault.at(opened, "opened here");
            return Err(self
                .scanner
                .fault(fault.help(format!("close it with `{close}`"))));
        };
        let code = match (letter, digits_after(letter)) {
            ('t', _) => Some('\t'.into()),
            ('r', _) => Some('\r'.into()),
            ('n', _) => Some('\n'.into()),
            ('\\' | '"' | '[' | ']' | '-', _) => Some(letter.into()),
            (_, Some(count)) => {
                hexadecimal(self.scanner.rest(), count).inspect(|_| self.scanner.at += count)
            }
            _ if letter.is_ascii_punctuation() => {
                let message = format!("llama.cpp refuses the escape `\\{letter}`");
                self.warn(&message, start, "leave out the backslash");
                Some(letter.into())
            }
            _ => None,
        };
        code.ok_or_else(|| {
            let fault = Diagnostic::error("GBNF has no such escape");
            let fault = fault.at(self.scanner.since(start), "here");
            let mend = r#"it has \t \r \n \\ \" \[ \] \xHH \uHHHH and \UHHHHHHHH"#;
            self.scanner.fault(fault.help(mend))
        })
    }

    fn string(&mut self, opened: Span) -> Result<Expr> {
        self.scanner.at += 1;
        let mut text = String::new();
        while !self.scanner.take("\"") {
            let start = self.scanner.at;
            let code = self.code(opened, '"')?;
            text.push(self.scanner.character(code, self.scanner.since(start))?);
        }
        Ok(Expr::text(text, false))
    }

    fn class(&mut self, opened: Span) -> Result<Expr> {
        self.scanner.at += 1;
        let is_negated = self.scanner.take("^");
        if self.scanner.take("]") {
            let message = "llama.cpp reads a class with nothing in it as the empty text";
            self.warn(message, opened.start, "for any character, write `.`");
            return Ok(Expr::EMPTY);
        }
        let mut parts = Vec::new();
        while !self.scanner.take("]") {
            let start = self.scanner.at;
            let first = self.code(opened, ']')?;
            let is_range = !self.scanner.rest().starts_with("-]") && self.scanner.take("-");
            let last = if is_range {
                self.code(opened, ']')?
            } else {
                first
            };
            if last < first {
                let mend = "put the lesser end first, or a plain `-` last";
                self.warn("a range that runs backwards has no characters", start, mend);
            } else {
                parts.extend(self.scanner.range(first, last, opened)?);
            }
        }
        Ok(Expr::Class(Class::new(parts, is_negated)))
    }

    /// `<think>`, `<[1000]>` or `!<think>`. Which texts those are depends on a model's vocabulary.
    fn model_token(&mut self, opened: Span) -> Result<Expr> {
        let is_negated = self.scanner.take("!");
        if !self.scanner.take("<") {
            return Err(self.scanner.expected("a token, as in `!<think>`").into());
        }
        let inside = self.scanner.take_through(">", "token", opened)?;
        let span = self.scanner.since(opened.start);
        let (label, meaning) = if is_negated || inside.starts_with('[') {
            ("read as any text that is not empty", any_text())
        } else {
            (
                "read as these characters",
                Expr::Text(format!("<{inside}>")),
            )
        };
        let written = shortened(&self.scanner.source.text()[span.range()]);
        let message =
            format!("`{written}` is about a model's tokens and not text, so the language grew");
        self.rules.say(Diagnostic::warning(message).at(span, label));
        Ok(meaning)
    }

    fn repetition(&mut self) -> Result<Option<Repetition>> {
        let start = self.scanner.at;
        if let Some(times) = self.scanner.peek().and_then(Repetition::of_operator) {
            self.scanner.at += 1;
            return Ok(Some(times));
        }
        if !self.scanner.take("{") {
            return Ok(None);
        }
        let counts = (self.scanner).take_while(|c| c.is_ascii_digit() || " \t\n,".contains(c));
        let Some(times) = Repetition::of_counts(counts).filter(|_| self.scanner.take("}")) else {
            let fault = Diagnostic::error("this is no count").at(start..start + 1, "here");
            let mend = "write `{3}`, `{3,}` or `{3,5}`; for any number of times, `( … )*`";
            return Err(self.scanner.fault(fault.help(mend)));
        };
        if counts.trim_start().starts_with(',') {
            self.warn(
                "llama.cpp refuses a count with no least",
                start,
                "write `{0,…}`",
            );
        }
        if times.max.unwrap_or(times.min) > MOST_REPEATS {
            let message = format!("llama.cpp does not keep to a count above {MOST_REPEATS}");
            self.warn(&message, start, "autoc reads it as it is written");
        }
        Ok(Some(times))
    }
}

fn any_text() -> Expr {
    Expr::Class(Class::any()).repeated(Repetition::PLUS)
}

impl<'a> Descent<'a> for Parser<'a> {
    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }

    fn part(&mut self, _: bool) -> Result<Option<Expr>> {
        self.pass_blank(self.open_groups > 0);
        let is_token = self.scanner.rest().starts_with(['<', '!']);
        let Some(mut part) = self.atom()? else {
            return Ok(None);
        };
        loop {
            self.pass_blank(self.open_groups > 0);
            let start = self.scanner.at;
            let Some(times) = self.repetition()? else {
                return Ok(Some(part));
            };
            // `(.+)*` has the texts of `.*`, but is ambiguous.
            if is_token && times.max.is_none() && part == any_text() {
                part = Expr::Class(Class::any());
            }
            part = (self.scanner).repeated(part, times, self.scanner.since(start))?;
        }
    }

    fn take_bar(&mut self) -> bool {
        let end = self.scanner.at;
        self.pass_blank(true);
        let start = self.scanner.at;
        if !self.scanner.take("|") {
            self.scanner.at = end;
            return false;
        }
        if start > end {
            let mend = "end the line before with the `|`, or put the alternatives in `( )`";
            self.warn("llama.cpp refuses a line that begins with `|`", start, mend);
        }
        self.pass_blank(true);
        true
    }
}

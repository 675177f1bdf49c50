//! ABNF's syntax: RFC 5234, the strings of RFC 7405, and the lists of RFC 9110.

use super::core;
use crate::diagnostics::{Diagnostic, Error, Result, Source, Span};
use crate::formats::extended::{Descent, Rules, Scanner};
use crate::ir::{Class, Expr, Repetition};
use crate::limits::Budget;

/// A list has its element twice, so lists within lists double.
const MOST_PARTS_OF_AN_ELEMENT: usize = 1000;

pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    /// Whether it has `=/`.
    pub(super) is_incremental: bool,
    pub(super) body: Expr,
}

/// Names are as they are written. `rules` gets their uses, the prose and the warnings.
pub(super) fn parse<'a>(
    source: &'a Source,
    rules: &mut Rules,
    budget: &'a Budget,
) -> Result<Vec<Definition<'a>>> {
    let mut parser = Parser {
        scanner: Scanner::new(source, budget),
        rules,
        margin: 0,
        indentation: None,
        open_groups: 0,
    };
    let mut definitions = Vec::new();
    parser.begin_line();
    parser.pass_blank();
    while parser.scanner.peek().is_some() {
        definitions.push(parser.definition()?);
    }
    Ok(definitions)
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// Whether `line` is the footer or the header of a page of an RFC, or marks its code.
pub(super) fn is_page_furniture(line: &str) -> bool {
    let line = line.trim();
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let page = line
        .strip_suffix(']')
        .and_then(|it| it.rsplit_once("  [Page "));
    let year = line.rsplit(' ').next().is_some_and(is_number);
    page.is_some_and(|(_, number)| is_number(number))
        || year
            && (line.starts_with("RFC ") || line.starts_with("Internet-Draft "))
            && !line.contains('=')
        || line.starts_with("<CODE BEGINS>")
        || line == "<CODE ENDS>"
}

struct Parser<'a, 'r> {
    scanner: Scanner<'a>,
    rules: &'r mut Rules,
    /// The indentation of the rule in hand. Its other lines have more.
    margin: usize,
    /// Where the first word of this line is, and how far it is indented.
    indentation: Option<(usize, usize)>,
    open_groups: usize,
}

impl<'a> Parser<'a, '_> {
    fn begin_line(&mut self) {
        let line = self.scanner.rest().lines().next().unwrap_or("");
        if is_page_furniture(line) {
            self.scanner.at += line.len();
        }
        let blank = self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
        let width = blank.chars().fold(0, |width, c| match c {
            '\t' => width / 8 * 8 + 8,
            '\x0c' => 0,
            _ => width + 1,
        });
        self.indentation = Some((self.scanner.at, width));
    }

    fn pass_blank(&mut self) {
        loop {
            self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
            if self.scanner.take(";") {
                self.scanner.take_while(|c| c != '\n');
            }
            if !self.scanner.take("\n") {
                return;
            }
            self.begin_line();
        }
    }

    /// The indentation of the line, if nothing of it has been read.
    fn at_line_start(&self) -> Option<usize> {
        let (at, width) = self.indentation?;
        (at == self.scanner.at).then_some(width)
    }

    /// Passes a name and the `=` after it, if they come next.
    fn take_head(&mut self) -> Option<(&'a str, Span)> {
        let before = (self.scanner.at, self.indentation);
        let name = self.scanner.take_while(is_in_name);
        let span = self.scanner.since(before.0);
        self.pass_blank();
        if name.starts_with(char::is_alphabetic) && self.scanner.take("=") {
            return Some((name, span));
        }
        (self.scanner.at, self.indentation) = before;
        None
    }

    fn is_at_head(&mut self) -> bool {
        let before = (self.scanner.at, self.indentation);
        let is_head = self.take_head().is_some();
        (self.scanner.at, self.indentation) = before;
        is_head
    }

    fn definition(&mut self) -> Result<Definition<'a>> {
        let margin = self.at_line_start();
        let Some((name, span)) = self.take_head() else {
            let Some(_) = margin else {
                return Err(self.no_element());
            };
            let fault = self.scanner.expected("a rule, as in `name = …`");
            let mend = "indent a line that continues a rule, and put `;` before prose";
            return Err(fault.help(mend).into());
        };
        self.margin = margin.unwrap_or(self.margin);
        Ok(Definition {
            name,
            span,
            is_incremental: self.scanner.take("/"),
            body: self.choice()?,
        })
    }

    fn no_element(&self) -> Error {
        let fault = self
            .scanner
            .expected("a name, a string, a `%` value, `(` or `[`");
        Error::from(match self.scanner.peek() {
            Some('\'') => fault.help("a string has double quotes; `%s\"…\"` minds the case"),
            Some('+' | '?' | '{') => {
                fault.help("write `1*x` for `x+`, `*x` for `x*` and `[x]` for `x?`")
            }
            Some(')' | ']' | '/') | None => {
                fault.help("the empty text is `\"\"`, and a repetition comes first: `*x`")
            }
            _ => fault,
        })
    }

    fn element(&mut self) -> Result<Option<Expr>> {
        let start = self.scanner.at;
        let opened = Span::from(start..start + 1);
        Ok(Some(match self.scanner.peek() {
            Some('"') => self.string(true)?,
            Some('%') => self.value()?,
            Some('<') => {
                let prose = self.scanner.take_through(">", "prose", opened)?;
                let is_rule = |line: &str| {
                    let rest = line.trim_start().trim_start_matches(is_in_name);
                    rest.trim_start().starts_with('=')
                };
                if prose.lines().skip(1).any(is_rule) {
                    let fault = Diagnostic::error("this prose runs into the next rule");
                    let fault = fault.at(opened, "opened here").help("close it with `>`");
                    return Err(self.scanner.fault(fault));
                }
                let span = self.scanner.since(start);
                (self.rules).prose_of(&self.scanner.source.text()[span.range()], span)
            }
            Some(open @ ('(' | '[')) => {
                self.scanner.at += 1;
                self.open_groups += 1;
                let inside = match open {
                    '(' => self.group(opened, ")")?,
                    _ => self.group(opened, "]")?.repeated(Repetition::OPTIONAL),
                };
                self.open_groups -= 1;
                inside
            }
            Some(c) if c.is_ascii_alphabetic() && !self.is_at_head() => {
                let name = self.scanner.take_while(is_in_name);
                self.rules.use_of(name, self.scanner.since(start))
            }
            _ => return Ok(None),
        }))
    }

    fn string(&mut self, is_caseless: bool) -> Result<Expr> {
        let start = self.scanner.at;
        if !self.scanner.take("\"") {
            return Err(self.scanner.expected("a string").into());
        }
        let text = self.scanner.take_while(|c| c != '"' && c != '\n');
        if !self.scanner.take("\"") {
            let fault = Diagnostic::error("this string is not closed on its line");
            let fault = fault.at(start..start + 1, "opened here");
            let mend = "a string has no escapes; a quotation mark is `DQUOTE`";
            return Err(self.scanner.fault(fault.help(mend)));
        }
        if !text.is_ascii() {
            let warning = Diagnostic::warning("a string of ABNF holds only ASCII");
            let warning = warning.at(self.scanner.since(start), "read as it is written");
            self.rules
                .say(warning.help("give other characters by number, as in `%xE9`"));
        }
        Ok(Expr::text(text, is_caseless))
    }

    /// `%x41`, `%x41-5A`, `%d13.10` or `%s"text"`.
    fn value(&mut self) -> Result<Expr> {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let (radix, digit) = match self.scanner.take_char().map(|c| c.to_ascii_lowercase()) {
            Some(case @ ('s' | 'i')) => return self.string(case == 'i'),
            Some('b') => (2, "a binary digit"),
            Some('d') => (10, "a decimal digit"),
            Some('x') => (16, "a hexadecimal digit"),
            _ => {
                self.scanner.at = start + 1;
                return Err(self.scanner.expected("`x`, `d`, `b`, `s` or `i`").into());
            }
        };
        let number = |scanner: &mut Scanner<'_>| {
            let number = scanner.take_number(radix);
            let is_whole = !scanner.rest().starts_with(char::is_alphanumeric);
            let number = number.filter(|_| is_whole);
            number.ok_or_else(|| Error::from(scanner.expected(digit)))
        };
        let first = number(&mut self.scanner)?;
        if self.scanner.take("-") {
            let last = number(&mut self.scanner)?;
            let part = self.scanner.range(first, last, self.scanner.since(start))?;
            return Ok(Expr::Class(Class::new(Vec::from_iter(part), false)));
        }
        let mut text = String::from(self.scanner.character(first, self.scanner.since(start))?);
        while self.scanner.take(".") {
            let code = number(&mut self.scanner)?;
            text.push(self.scanner.character(code, self.scanner.since(start))?);
        }
        Ok(Expr::Text(text))
    }

    /// `1#element`, as RFC 9110 (section 5.6.1.1) has a sender write it.
    fn list(&mut self, element: Expr, times: Repetition, span: Span) -> Result<Expr> {
        let once = self.scanner.repeated(element.clone(), times, span)?;
        if times.max.is_some_and(|max| max <= 1) {
            return Ok(once);
        }
        if element.walk().count() > MOST_PARTS_OF_AN_ELEMENT {
            let fault = Diagnostic::error("the element of this list is too large").at(span, "here");
            return Err(self.scanner.fault(fault.help("give it a rule of its own")));
        }
        let note = Diagnostic::note("`#` was read as HTTP's list, with no empty elements");
        let note = note.at(span, "first here");
        (self.rules).say(note.help(r#"`1#x` is `x *( *WSP "," *WSP x )`"#));
        let blank = core::blank().repeated(Repetition::STAR);
        let next = Expr::sequence([
            blank.clone(),
            Expr::text(",", false),
            blank,
            element.clone(),
        ]);
        let more = Repetition::new(times.min.saturating_sub(1), times.max.map(|max| max - 1));
        let list = Expr::sequence([element, next.repeated(more)]);
        Ok(list.repeated(Repetition::new(times.min.min(1), Some(1))))
    }
}

impl<'a> Descent<'a> for Parser<'a, '_> {
    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }

    fn part(&mut self, is_first: bool) -> Result<Option<Expr>> {
        self.pass_blank();
        let is_outdented = self.at_line_start().is_some_and(|it| it <= self.margin);
        if is_outdented && !is_first && self.open_groups == 0 {
            return Ok(None);
        }
        let start = self.scanner.at;
        let min = self.scanner.take_number(10);
        let is_list = self.scanner.take("#");
        let times = if is_list || self.scanner.take("*") {
            Repetition::new(min.unwrap_or(0), self.scanner.take_number(10))
        } else {
            min.map_or(Repetition::ONCE, |count| Repetition::new(count, min))
        };
        let span = self.scanner.since(start);
        self.scanner.take_while(|c| c == ' ');
        match self.element()? {
            Some(element) if is_list => self.list(element, times, span).map(Some),
            Some(element) if times == Repetition::ONCE => Ok(Some(element)),
            Some(element) => self.scanner.repeated(element, times, span).map(Some),
            None if self.scanner.at > start => {
                let fault = Diagnostic::error("nothing follows this repetition").at(span, "here");
                Err(self
                    .scanner
                    .fault(fault.help("it stands before what it repeats: `*x`")))
            }
            None if is_first => Err(self.no_element()),
            None => Ok(None),
        }
    }

    fn take_bar(&mut self) -> bool {
        let start = self.scanner.at;
        if self.scanner.take("|") {
            let warning = Diagnostic::warning("ABNF has `/` between alternatives, and not `|`");
            (self.rules).say(warning.at(self.scanner.since(start), "read as `/`"));
            return true;
        }
        // RFC 2812 has `=/` with no name.
        self.scanner.take("/") || self.scanner.take("=/")
    }
}

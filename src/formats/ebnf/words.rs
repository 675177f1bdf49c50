//! The words of EBNF: comments, names, strings and classes.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::formats::Dialect;
use crate::formats::extended::{Scanner, digits_after, hexadecimal};
use crate::ir::{Class, Expr, Repetition};

const DEFINERS: [&str; 4] = ["::=", ":=", "=", ":"];
pub(super) const DIRECTIVES: [&str; 3] = ["@terminals", "@pass", "<?TOKENS?>"];
pub(super) const BRACKETS: [(&str, &str, Repetition); 5] = [
    ("(/", "/)", Repetition::OPTIONAL),
    ("(:", ":)", Repetition::STAR),
    ("(", ")", Repetition::ONCE),
    ("[", "]", Repetition::OPTIONAL),
    ("{", "}", Repetition::STAR),
];
/// Word processors put in the curly ones.
const QUOTES: [(&str, &str); 6] = [
    ("\"", "\""),
    ("'", "'"),
    ("`", "`"),
    ("“", "”"),
    ("‘", "’"),
    ("’", "’"),
];
/// Brackets that begin so are a class in every dialect.
const CLASS_OPENINGS: [&str; 9] = ["^", "#x", "a-z", "A-Z", "a-f", "A-F", "0-9", "1-9", "0-7"];

pub(super) struct Words<'a> {
    pub(super) scanner: Scanner<'a>,
    /// Notes and warnings, of which the first of each wording is enough.
    pub(super) remarks: Vec<Diagnostic>,
    dialect: Dialect,
    has_escapes: bool,
}

/// Some systems save an accent as a character of its own.
pub(super) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

impl<'a> Words<'a> {
    pub(super) fn new(scanner: Scanner<'a>, dialect: Dialect, has_escapes: bool) -> Self {
        Words {
            scanner,
            remarks: Vec::new(),
            dialect,
            has_escapes,
        }
    }

    fn remark(&mut self, remark: Diagnostic, start: usize) {
        if self
            .remarks
            .iter()
            .all(|it| it.message() != remark.message())
        {
            self.remarks
                .push(remark.at(self.scanner.since(start), "first here"));
        }
    }

    pub(super) fn pass_blank(&mut self) -> Result<()> {
        loop {
            self.scanner.take_while(char::is_whitespace);
            let start = self.scanner.at;
            let rest = self.scanner.rest();
            let opened = Span::from(start..start + 2);
            self.scanner.budget.charge(1)?;
            if self.scanner.take("/*") {
                self.scanner.take_through("*/", "comment", opened)?;
            } else if self.scanner.take("(*") {
                self.pass_nested_comment(opened)?;
            } else if rest.starts_with("//") || rest.starts_with('#') && !is_code(rest) {
                self.scanner.take_while(|c| c != '\n');
            } else if is_constraint(rest) {
                self.scanner.take_through("]", "constraint", opened)?;
                let message = "constraints such as this are prose, so the language grew";
                self.remark(
                    Diagnostic::warning(message).help("they are left out"),
                    start,
                );
            } else {
                return Ok(());
            }
        }
    }

    /// Within a comment, `"(*"` and `'*)'` are only strings.
    fn pass_nested_comment(&mut self, opened: Span) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            if ["\"(*\"", "\"*)\"", "'(*'", "'*)'"]
                .iter()
                .any(|it| self.scanner.take(it))
            {
            } else if self.scanner.take("(*") {
                depth += 1;
            } else if self.scanner.take("*)") {
                depth -= 1;
            } else if self.scanner.take_char().is_none() {
                self.scanner.take_through("*)", "comment", opened)?;
            }
        }
        Ok(())
    }

    /// Letters and digits, with any `-` or `.` that joins them.
    fn take_word(&mut self) -> &'a str {
        let start = self.scanner.at;
        while !self.scanner.take_while(is_in_name).is_empty() {
            let joiners: &[char] = if self.dialect == Dialect::W3c {
                &['-', '.']
            } else {
                &['-']
            };
            let after = self.scanner.rest().strip_prefix(joiners);
            if !after.is_some_and(|it| it.starts_with(is_in_name)) {
                break;
            }
            self.scanner.at += 1;
        }
        &self.scanner.source.text()[start..self.scanner.at]
    }

    /// A name in ISO's dialect, or in angle brackets, may have several words.
    pub(super) fn take_name(&mut self) -> Option<(String, Span)> {
        let start = self.scanner.at;
        let is_bracketed = self.scanner.take("<");
        if !self
            .scanner
            .rest()
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            self.scanner.at = start;
            return None;
        }
        let mut words = vec![self.take_word()];
        while is_bracketed || self.dialect == Dialect::Iso {
            let end = self.scanner.at;
            let is_new_line = self.scanner.take_while(char::is_whitespace).contains('\n');
            let rest = self.scanner.rest();
            let after_name = || rest.trim_start_matches(|c| is_in_name(c) || " \t-".contains(c));
            let word = self.take_word();
            // A rule that lacks its `;` does not run into the next.
            if word.is_empty() || is_new_line && definer(after_name()).is_some() {
                self.scanner.at = end;
                break;
            }
            words.push(word);
        }
        if is_bracketed && !self.scanner.take(">") {
            self.scanner.at = start;
            return None;
        }
        Some((words.join(" "), self.scanner.since(start)))
    }

    /// Passes `[12a] name ::=` if it comes next. Gives the name, its place, and what follows it.
    pub(super) fn take_head(&mut self) -> Option<(String, Span, &'static str)> {
        let start = self.scanner.at;
        let head = self.head();
        if head.is_none() {
            self.scanner.at = start;
        }
        head
    }

    fn head(&mut self) -> Option<(String, Span, &'static str)> {
        if self.scanner.take("[") {
            let number = self
                .scanner
                .take_while(|c| c.is_ascii_alphanumeric() || c == '.');
            let is_number =
                number.starts_with(|c: char| c.is_ascii_digit()) && self.scanner.take("]");
            // One that ends its line is a class.
            self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
            is_number.then_some(())?;
        }
        let (name, span) = self.take_name()?;
        self.pass_blank().ok()?;
        let definer = definer(self.scanner.rest())?;
        self.scanner.at += definer.len();
        Some((name, span, definer))
    }

    pub(super) fn is_at_rule_end(&mut self) -> bool {
        let start = self.scanner.at;
        let is_stop = self.scanner.take(".") && self.pass_blank().is_ok();
        let rest = self.scanner.rest();
        let is_end = is_stop && rest.is_empty()
            || DIRECTIVES.iter().any(|it| rest.starts_with(it))
            || self.head().is_some();
        self.scanner.at = start;
        is_end
    }

    pub(super) fn follows_terminator(&self) -> bool {
        let before = &self.scanner.source.text()[..self.scanner.at];
        before.trim_end().ends_with([';', '.'])
    }

    /// `*`, `+`, `?` or `{2,3}`. Outside the W3C's dialect, a `?` after a space opens a special sequence.
    pub(super) fn take_repetition(&mut self) -> Result<Option<(Repetition, Span)>> {
        let end = self.scanner.at;
        self.pass_blank()?;
        let start = self.scanner.at;
        let times = match self.scanner.take_char() {
            Some('?') if start > end && self.dialect == Dialect::Wirth => None,
            Some('{') => {
                let counts = self
                    .scanner
                    .take_while(|c| c.is_ascii_digit() || ", ".contains(c));
                Repetition::of_counts(counts).filter(|_| self.scanner.take("}"))
            }
            other => other.and_then(Repetition::of_operator),
        };
        if times.is_none() {
            self.scanner.at = start;
        }
        Ok(times.map(|times| (times, self.scanner.since(start))))
    }

    /// `#x20`
    fn take_code(&mut self) -> Option<u32> {
        is_code(self.scanner.rest()).then(|| self.scanner.at += 2)?;
        self.scanner.take_number(16)
    }

    /// The next character of the string or class that opened at `start`, and that `close` ends.
    fn character(&mut self, start: usize, close: &str) -> Result<u32> {
        let at = self.scanner.at;
        let Some(c) = self.scanner.take_char().filter(|&c| c != '\n') else {
            let what = if close == "]" { "class" } else { "string" };
            let fault = Diagnostic::error(format!("this {what} is not closed on its line"));
            let fault = fault
                .at(start..at, "here")
                .help(format!("close it with `{close}`"));
            return Err(self.scanner.fault(fault));
        };
        let Some(letter) = self.scanner.peek().filter(|_| c == '\\' && close != "`") else {
            return Ok(c.into());
        };
        let control = [('n', '\n'), ('r', '\r'), ('t', '\t')]
            .into_iter()
            .find(|it| it.0 == letter);
        if !self.has_escapes {
            if let Some((_, meant)) = control {
                let warning =
                    Diagnostic::warning("EBNF has no escapes, so this backslash stands for itself");
                let mend = format!(
                    "for the character that `\\{letter}` is in C, write `#x{:X}`",
                    u32::from(meant)
                );
                self.remark(warning.help(mend), at);
            }
            return Ok(c.into());
        }
        self.scanner.take_char();
        let note = Diagnostic::note("backslashes were read as escapes, which EBNF does not have");
        self.remark(note.help("the file cannot be read otherwise"), at);
        let code = digits_after(letter).and_then(|count| {
            hexadecimal(self.scanner.rest(), count).inspect(|_| self.scanner.at += count)
        });
        Ok(code.unwrap_or(control.map_or(letter, |it| it.1).into()))
    }

    fn take_text(&mut self) -> Result<Option<String>> {
        let start = self.scanner.at;
        if let Some(code) = self.take_code() {
            return Ok(Some(
                self.scanner
                    .character(code, self.scanner.since(start))?
                    .into(),
            ));
        }
        let Some((_, close)) = QUOTES.into_iter().find(|it| self.scanner.take(it.0)) else {
            return Ok(None);
        };
        let mut text = String::new();
        loop {
            // Wirth writes a quotation mark twice.
            if self.dialect == Dialect::Wirth && close == "\"" && self.scanner.take("\"\"") {
                text.push('"');
            } else if self.scanner.take(close) {
                return Ok(Some(text));
            } else {
                let code = self.character(start, close)?;
                text.push(self.scanner.character(code, self.scanner.since(start))?);
            }
        }
    }

    /// `"if"`, `#x20`, or `"a" … "z"` as Go and Oberon have it.
    pub(super) fn take_text_or_range(&mut self) -> Result<Option<Expr>> {
        let start = self.scanner.at;
        let Some(first) = self.take_text()? else {
            return Ok(None);
        };
        let end = self.scanner.at;
        self.pass_blank()?;
        // `"a" | … | "z"` is the same.
        let has_bars = self.scanner.take("|");
        self.pass_blank()?;
        if !["…", "...", ".."].iter().any(|it| self.scanner.take(it)) {
            self.scanner.at = end;
            return Ok(Some(Expr::text(first, false)));
        }
        self.pass_blank()?;
        if has_bars && self.scanner.take("|") {
            self.pass_blank()?;
        }
        let last = self.take_text()?.unwrap_or_default();
        let span = self.scanner.since(start);
        let (Ok(first), Ok(last)) = (first.parse::<char>(), last.parse::<char>()) else {
            let fault = Diagnostic::error("each end of a range is one character in quotes");
            return Err(self.scanner.fault(fault.at(span, "here")));
        };
        let part = self.scanner.range(first.into(), last.into(), span)?;
        Ok(Some(Expr::Class(Class::new(Vec::from_iter(part), false))))
    }

    pub(super) fn take_class(&mut self) -> Result<Option<Class>> {
        let start = self.scanner.at;
        let Some(inside) = self.scanner.rest().strip_prefix('[') else {
            return Ok(None);
        };
        if self.dialect != Dialect::W3c && !opens_class(inside) {
            return Ok(None);
        }
        self.scanner.at += 1;
        let is_negated = self.scanner.take("^");
        let code = |words: &mut Self| {
            words
                .take_code()
                .map_or_else(|| words.character(start, "]"), Ok)
        };
        let mut parts = Vec::new();
        while !self.scanner.take("]") {
            let at = self.scanner.at;
            let first = code(self)?;
            let is_range = !self.scanner.rest().starts_with("-]") && self.scanner.take("-");
            let last = if is_range { code(self)? } else { first };
            parts.extend(self.scanner.range(first, last, self.scanner.since(at))?);
        }
        Ok(Some(Class::new(parts, is_negated)))
    }
}

/// What divides a rule's name from its body, if `text` begins with that.
fn definer(text: &str) -> Option<&'static str> {
    let found = DEFINERS.into_iter().find(|it| text.starts_with(it));
    found.filter(|_| !text.starts_with(":)"))
}

fn is_code(text: &str) -> bool {
    (text.strip_prefix("#x")).is_some_and(|it| it.starts_with(|c: char| c.is_ascii_hexdigit()))
}

/// `[ wfc: … ]` or `[ vc: … ]`
fn is_constraint(text: &str) -> bool {
    let inside = text.strip_prefix('[').unwrap_or("").trim_start();
    let opens = |mark: &str| {
        inside
            .get(..mark.len())
            .is_some_and(|it| it.eq_ignore_ascii_case(mark))
    };
    ["wfc:", "vc:", "nsc:"].into_iter().any(opens)
}

/// `[a-zA-Z]` does, and `[a-file]` does not.
pub(super) fn opens_class(inside: &str) -> bool {
    let ends_range = |rest: &str| {
        let word = rest.chars().take(2).take_while(|c| c.is_alphabetic());
        word.count() < 2
    };
    let mut rests = CLASS_OPENINGS
        .iter()
        .filter_map(|it| Some((it, inside.strip_prefix(it)?)));
    rests.any(|(opening, rest)| !opening.starts_with('a') || ends_range(rest))
}

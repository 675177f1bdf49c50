//! Reads NLTK's format in one pass over the bytes.

use super::names::{continues_name, starts_name};
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span};
use crate::document::Document;
use crate::formats::builder::GrammarBuilder;
use crate::formats::report;
use crate::ir::{Grammar, Sym};
use crate::limits::Budget;
use std::sync::LazyLock;

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Document> {
    let mut reader = Reader::new(source, budget);
    reader.lines(false)?;
    reader.builder.into_document(source, reader.reporter)
}

/// Reads bare rules as NLTK's, unless course notation is the likelier reading.
pub(crate) fn read_if_plain(source: &Source, budget: &Budget) -> Result<Option<Document>> {
    let mut reader = Reader::new(source, budget);
    reader.lines(true)?;
    let is_sound = reader.reporter.error_count() == 0;
    if !(reader.has_directive
        || is_sound
            && reader
                .builder
                .grammar()
                .is_some_and(|grammar| is_plain(grammar, &reader)))
    {
        return Ok(None);
    }
    if !reader.has_directive {
        let mend = "in NLTK's format a terminal needs quotes; --from=text reads the file as course notation";
        report(
            &mut reader.reporter,
            reader.builder.undefined(|_| false, mend),
        );
        if let Some(span) = reader.escape {
            let note = Diagnostic::note("read a backslash as itself, as NLTK does")
                .at(span, "two characters");
            reader
                .reporter
                .push(note.help("--from=text reads it as an escape"));
        }
    }
    reader
        .builder
        .into_document(source, reader.reporter)
        .map(Some)
}

/// The two readings differ on bare names with no rules: `id`, `ε` and `aSb` show that quotes are
/// optional here.
fn is_plain(grammar: &Grammar, reader: &Reader) -> bool {
    let heads = grammar.heads();
    let terminals = grammar.terminals();
    let symbols = grammar.symbols();
    let is_capital = |sym: Sym| symbols.name(sym).starts_with(char::is_uppercase);
    let nonterminals = grammar.nonterminals();
    let mut undefined = nonterminals
        .iter()
        .filter(|&sym| !heads.contains(sym))
        .peekable();
    let has_words = || {
        terminals
            .iter()
            .any(|sym| symbols.name(sym).contains(char::is_alphabetic))
    };
    (!terminals.is_empty() || reader.has_weights)
        && !reader.has_doubtful_comment
        && !reader.has_prime
        && (undefined.peek().is_none()
            || is_capital(grammar.start()) && has_words() && undefined.all(is_capital))
}

static ASCII_NAME_BYTES: LazyLock<[bool; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| byte < 128 && continues_name(char::from(byte as u8)))
});

struct Reader<'a> {
    text: &'a str,
    at: usize,
    builder: GrammarBuilder<'a>,
    reporter: Reporter,
    body: Vec<Sym>,
    has_directive: bool,
    has_weights: bool,
    /// Whether a `#` after a rule may be a symbol, and not the start of a comment.
    has_doubtful_comment: bool,
    /// Whether a quote mark may be the prime of a name, as in `A' B'`.
    has_prime: bool,
    has_empty_quotes: bool,
    /// The first terminal that would be an escape in other formats.
    escape: Option<Span>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, budget: &'a Budget) -> Self {
        Reader {
            text: source.text(),
            at: 0,
            builder: GrammarBuilder::new("G", budget),
            reporter: Reporter::new(source),
            body: Vec::new(),
            has_directive: false,
            has_weights: false,
            has_doubtful_comment: false,
            has_prime: false,
            has_empty_quotes: false,
            escape: None,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    fn line_end(&self) -> usize {
        self.rest()
            .find('\n')
            .map_or(self.text.len(), |length| self.at + length)
    }

    /// Skips white space within a line, and a backslash that continues the line.
    #[inline(always)]
    fn skip_space(&mut self) {
        self.at += usize::from(self.peek() == b' ');
        if matches!(self.peek(), b' ' | b'\t' | b'\\' | 0x0b | 0x0c | 0x80..) {
            self.skip_more_space();
        }
    }

    fn skip_more_space(&mut self) {
        loop {
            match self.peek() {
                b' ' | b'\t' => self.at += 1,
                b'\\'
                    if self.text[self.at + 1..self.line_end()]
                        .trim_start()
                        .is_empty() =>
                {
                    self.at = self.text.len().min(self.line_end() + 1);
                }
                0x0b | 0x0c | 0x80.. => {
                    match self.rest().chars().next().filter(|c| c.is_whitespace()) {
                        Some(space) => self.at += space.len_utf8(),
                        None => return,
                    }
                }
                _ => return,
            }
        }
    }

    fn lines(&mut self, stop_at_fault: bool) -> Result<()> {
        while self.at < self.text.len() {
            self.skip_space();
            let fault = match self.peek() {
                b'\n' | b'#' => None,
                b'%' => self.directive().err(),
                _ => self.rule()?,
            };
            if let Some(fault) = fault {
                self.reporter
                    .push(fault.help("if this is not NLTK's format, try --from=text"));
                if stop_at_fault && !self.has_directive || self.reporter.error_count() > 20 {
                    break;
                }
            }
            self.at = if self.peek() == b'\n' {
                self.at + 1
            } else {
                self.line_end()
            };
        }
        Ok(())
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Diagnostic::error(format!("expected {what}")).at(self.at..self.at + length, "here")
    }

    fn name(&mut self) -> Option<Span> {
        let rest = self.rest();
        let is_name_byte = &*ASCII_NAME_BYTES;
        if !rest.starts_with(starts_name) {
            return None;
        }
        let mut length = rest
            .bytes()
            .position(|byte| !is_name_byte[usize::from(byte)])
            .unwrap_or(rest.len());
        if rest
            .as_bytes()
            .get(length)
            .is_some_and(|byte| !byte.is_ascii())
        {
            length = rest.find(|c| !continues_name(c)).unwrap_or(rest.len());
        }
        self.at += length;
        Some((self.at - length..self.at).into())
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        self.at += 1;
        self.skip_space();
        if !self
            .rest()
            .strip_prefix("start")
            .is_some_and(|rest| rest.starts_with(char::is_whitespace))
        {
            return Err(self.expected("`%start`, which is the only directive"));
        }
        self.has_directive = true;
        self.at += "start".len();
        self.skip_space();
        let name = self
            .name()
            .ok_or_else(|| self.expected("the start symbol"))?;
        let start = self.builder.symbol(&self.text[name.range()], true, name);
        self.builder.set_start(start);
        self.skip_space();
        if matches!(self.peek(), b'\n' | b'#') {
            Ok(())
        } else {
            Err(self.expected("the end of the line"))
        }
    }

    /// Reads a line of rules, and returns its fault if it has one.
    fn rule(&mut self) -> Result<Option<Diagnostic>> {
        let Some(mut name) = self.name() else {
            return Ok(Some(self.expected("a nonterminal")));
        };
        self.skip_space();
        if !self.rest().starts_with("->") {
            // `-` and `>` may be in a name, so `S->'a'` has been taken for one.
            let Some(length) = self.text[name.range()].find("->") else {
                return Ok(Some(self.expected("`->`")));
            };
            name.end = name.start + length;
            self.at = name.end;
        }
        self.at += "->".len();
        let head = self.builder.head(&self.text[name.range()], name);
        self.body.clear();
        let mut start = self.at;
        loop {
            self.skip_space();
            if self.body.is_empty() {
                start = self.at;
            }
            match self.peek() {
                mark @ (b'|' | b'\n' | b'#') => {
                    self.builder
                        .add(head, &self.body, (start..self.at).into())?;
                    self.body.clear();
                    if mark == b'#' {
                        let comment = &self.text[self.at + 1..self.line_end()];
                        self.has_doubtful_comment |=
                            !comment.contains(char::is_lowercase) || comment.contains('|');
                    }
                    if mark != b'|' {
                        return Ok(None);
                    }
                    self.at += 1;
                }
                _ => {
                    if let Err(fault) = self.symbol() {
                        return Ok(Some(fault));
                    }
                }
            }
        }
    }

    fn symbol(&mut self) -> Result<(), Diagnostic> {
        match self.peek() {
            quote @ (b'"' | b'\'') => self.terminal(quote),
            b'[' => self.weight(),
            _ => {
                let name = self
                    .name()
                    .ok_or_else(|| self.expected("a nonterminal, a quoted terminal or `|`"))?;
                if self.text[name.range()].starts_with("->") {
                    return Err(Diagnostic::error("an arrow inside a body")
                        .at(name, "start a new line for each rule"));
                }
                self.body
                    .push(self.builder.symbol(&self.text[name.range()], true, name));
                Ok(())
            }
        }
    }

    fn terminal(&mut self, quote: u8) -> Result<(), Diagnostic> {
        let inside = &self.text[self.at + 1..];
        let length = inside
            .bytes()
            .position(|byte| byte == quote || byte == b'\n');
        let Some(length) = length.filter(|&length| inside.as_bytes()[length] == quote) else {
            return Err(Diagnostic::error("this quote is never closed")
                .at(self.at..self.at + 1, "opened here"));
        };
        let span = Span::from(self.at..self.at + length + 2);
        if !inside.starts_with(|c: char| c.is_ascii_alphanumeric())
            || inside[..length].ends_with(' ')
        {
            let text = &inside[..length];
            self.has_prime |=
                text.trim() != text && self.text[..self.at].ends_with(char::is_alphanumeric);
            if matches!(text, r"\n" | r"\r" | r"\t" | r"\\") {
                self.escape.get_or_insert(span);
            }
        }
        self.at = span.end;
        if length > 0 {
            self.body
                .push(self.builder.symbol(&inside[..length], false, span));
        } else if !std::mem::replace(&mut self.has_empty_quotes, true) {
            self.reporter.push(
                Diagnostic::note("read empty quotes as the empty word").at(span, "first here"),
            );
        }
        Ok(())
    }

    /// Skips the `[0.5]` of a probabilistic grammar.
    fn weight(&mut self) -> Result<(), Diagnostic> {
        let after = self.rest()[1..]
            .trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | 'e' | '-'));
        let span = Span::from(self.at..self.text.len() - after.len() + 1);
        let is_number = |text: &str| {
            text.contains('.') && text.parse::<f64>().is_ok() || matches!(text, "0" | "1")
        };
        let is_weight =
            after.starts_with(']') && is_number(&self.text[span.start + 1..span.end - 1]);
        if !is_weight {
            return Err(self
                .expected("a probability such as `[0.5]`")
                .help("feature grammars cannot be read"));
        }
        self.at = span.end;
        if !std::mem::replace(&mut self.has_weights, true) {
            self.reporter
                .push(Diagnostic::note("dropped the rules' probabilities").at(span, "first here"));
        }
        Ok(())
    }
}

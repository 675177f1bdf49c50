//! The smallest parts of a `.g4` file: names, marks, comments and blocks of code.

use super::file::Word;
use crate::diagnostics::{Diagnostic, Error, Result, Source, Span};
use crate::formats::extended::Scanner;
use crate::limits::Budget;

/// Between calls it stands at the start of a part, past any blanks and comments.
pub(super) struct Cursor<'a> {
    pub(super) scanner: Scanner<'a>,
    /// Where the last part ended.
    end: usize,
    pub(super) warnings: Vec<Diagnostic>,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{B7}' | '\u{300}'..='\u{36F}' | '‿' | '⁀')
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source, budget: &'a Budget) -> Result<Self> {
        let mut cursor = Cursor {
            scanner: Scanner::new(source, budget),
            end: 0,
            warnings: Vec::new(),
        };
        cursor.end_part().map(|()| cursor)
    }

    pub(super) fn end_part(&mut self) -> Result<()> {
        self.end = self.scanner.at;
        self.scanner.budget.charge(1)?;
        loop {
            self.scanner
                .take_while(|c| c.is_whitespace() || c == '\u{FEFF}');
            let start = self.scanner.at;
            if self.scanner.take("//") {
                self.scanner.take_while(|c| c != '\n' && c != '\r');
            } else if self.scanner.take("/*") {
                let opened = self.scanner.since(start);
                self.scanner.take_through("*/", "comment", opened)?;
            } else {
                return Ok(());
            }
        }
    }

    pub(super) fn at(&self) -> usize {
        self.scanner.at
    }

    /// From `start` to the end of the last part.
    pub(super) fn since(&self, start: usize) -> Span {
        Span::from(start..self.end)
    }

    /// The last character of the last part.
    pub(super) fn last(&self) -> Span {
        let before = &self.scanner.source.text()[..self.end];
        self.since(before.char_indices().next_back().map_or(0, |(at, _)| at))
    }

    pub(super) fn sees(&self, mark: &str) -> bool {
        self.scanner.rest().starts_with(mark)
    }

    pub(super) fn take(&mut self, mark: &str) -> Result<bool> {
        let is_next = self.scanner.take(mark);
        if is_next {
            self.end_part()?;
        }
        Ok(is_next)
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<()> {
        if self.take(mark)? {
            return Ok(());
        }
        Err(self.scanner.expected(&format!("`{mark}`")).into())
    }

    /// The name that comes next, which is empty if none does.
    pub(super) fn next_name(&self) -> &'a str {
        let rest = self.scanner.rest();
        if !rest.starts_with(char::is_alphabetic) {
            return "";
        }
        &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())]
    }

    pub(super) fn take_keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.next_name() == keyword && self.take(keyword)?)
    }

    /// Passes `keyword {`. Without its brace, the keyword is a name like any other.
    pub(super) fn take_section(&mut self, keyword: &str) -> Result<bool> {
        let before = (self.scanner.at, self.end);
        if self.take_keyword(keyword)? && self.take("{")? {
            return Ok(true);
        }
        (self.scanner.at, self.end) = before;
        Ok(false)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Word> {
        if self.next_name().is_empty() {
            return Err(self.scanner.expected(what).into());
        }
        self.name_or_number(what)
    }

    pub(super) fn name_or_number(&mut self, what: &str) -> Result<Word> {
        let start = self.at();
        let text = self.scanner.take_while(is_in_name).to_owned();
        if text.is_empty() {
            return Err(self.scanner.expected(what).into());
        }
        self.end_part()?;
        let span = self.since(start);
        Ok(Word { text, span })
    }

    /// Passes `{ … }` or `[ … ]` in the target's language, whose strings and comments ANTLR takes to be like Java's.
    /// Gives its place, unless it is blank.
    pub(super) fn code(&mut self, open: char, close: char) -> Result<Option<Span>> {
        let start = self.at();
        if self.scanner.peek() != Some(open) {
            return Err(self.scanner.expected(&format!("`{open}`")).into());
        }
        let mut depth = 0_usize;
        let mut quote = None;
        while let Some(c) = self.scanner.take_char() {
            let opened = self.scanner.since(self.at() - c.len_utf8());
            match c {
                '\\' => _ = self.scanner.take_char(),
                _ if quote.is_some() => quote = quote.filter(|&quote| quote != c),
                '"' | '\'' => quote = Some(c),
                '/' if self.scanner.take("/") => _ = self.scanner.take_while(|c| c != '\n'),
                '/' if self.scanner.take("*") => {
                    self.scanner.take_through("*/", "comment", opened)?;
                }
                _ if c == open => depth += 1,
                _ if c == close => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                let inside = &self.scanner.source.text()[start + 1..self.at() - 1];
                self.end_part()?;
                return Ok((!inside.trim().is_empty()).then(|| self.since(start)));
            }
        }
        let mend = format!("close it with `{close}`; its quotes must come in pairs too");
        Err(self.fault("this code is never closed", start..start + 1, mend))
    }

    pub(super) fn fault(
        &self,
        message: impl Into<String>,
        span: impl Into<Span>,
        mend: impl Into<String>,
    ) -> Error {
        let fault = Diagnostic::error(message).at(span, "here");
        self.scanner.fault(fault.help(mend))
    }
}

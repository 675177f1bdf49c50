//! What a run on a text says: which text it was, and where it was rejected.

use super::reader::{Halt, TextReader};
use crate::diagnostics::shortened;
use crate::ir::{Expr, Item, Lexing, Sym, SymSet};
use crate::lexer::Effect;
use crate::recognize::split::{Splitter, quote_text};
use crate::syntax::spell::{is_invisible, visible};
use serde::ser::SerializeMap;
use unicode_width::UnicodeWidthStr;

/// How many characters of a line are shown on each side of a fault.
const CONTEXT: usize = 50;
const MOST_EXPECTED: usize = 20;

pub(crate) struct TextRun<'a> {
    pub(crate) file: Option<&'a str>,
    pub(crate) text: &'a str,
    rejection: Option<Rejection<'a>>,
}

struct Rejection<'a> {
    offset: usize,
    /// The bytes to point at.
    length: usize,
    message: String,
    expected: Vec<&'a str>,
    may_end: bool,
}

impl<'a> TextRun<'a> {
    pub(crate) fn new(file: Option<&'a str>, text: &'a str) -> Self {
        TextRun {
            file,
            text,
            rejection: None,
        }
    }

    /// A file that is rejected for not being UTF-8, or else its text.
    pub(crate) fn of_file(name: &'a str, bytes: &'a [u8]) -> Self {
        let Some(chunk) = bytes.utf8_chunks().next() else {
            return TextRun::new(Some(name), "");
        };
        let rejection = chunk.invalid().first().map(|byte| Rejection {
            offset: chunk.valid().len(),
            length: 0,
            message: format!("the byte 0x{byte:02X} is not UTF-8; save the file as that"),
            expected: Vec::new(),
            may_end: false,
        });
        TextRun {
            rejection,
            ..TextRun::new(Some(name), chunk.valid())
        }
    }

    pub(crate) fn is_rejected(&self) -> bool {
        self.rejection.is_some()
    }

    /// `expected` has the terminals with which some text goes on from there.
    pub(crate) fn reject(
        &mut self,
        halt: Halt,
        expected: &SymSet,
        item: &'a Item,
        reader: &TextReader,
    ) {
        let offset = halt.span.start;
        let rest = &self.text[offset..];
        let word = rest
            .find(|c: char| !c.is_alphanumeric())
            .unwrap_or(rest.len());
        let length = match halt.span.len() {
            0 => word.max(rest.chars().next().map_or(0, char::len_utf8)),
            length => length,
        };
        let is_unlexed = halt.span.is_empty() && reader.lexer.lexicon.lexing == Lexing::Longest;
        let found = match &rest[..length] {
            _ if rest.is_empty() => "the text ends".to_owned(),
            text if is_unlexed => format!("no token matches at `{}`", visible(text)),
            text => format!("found `{}`", visible(text)),
        };
        let may_end = halt.may_end || reader.ends.iter().any(|&end| expected.contains(end));
        let terminals = expected.iter().filter(|sym| !reader.ends.contains(sym));
        let terminals: Vec<Sym> = terminals.collect();
        let wanted = wanted(&terminals, may_end && !rest.is_empty(), item, reader);
        let mut expected = Vec::from_iter(terminals.iter().map(|&sym| item.symbols().name(sym)));
        expected.sort_unstable();
        self.rejection = Some(Rejection {
            offset,
            length,
            message: format!("{found}; {wanted}"),
            expected,
            may_end,
        });
    }

    /// What the outcome's line calls it.
    pub(crate) fn title(&self) -> String {
        (self.file).map_or_else(
            || quote_text(self.text, Splitter::USUAL_QUOTE),
            str::to_owned,
        )
    }

    /// The line and the column of `offset`, from 1, and the part of that line before it.
    fn place(&self, offset: usize) -> (usize, usize, &'a str) {
        let before = &self.text[..offset];
        let own = before.rsplit('\n').next().unwrap_or_default();
        (
            before.matches('\n').count() + 1,
            own.chars().count() + 1,
            own,
        )
    }

    pub(crate) fn reason(&self) -> Option<String> {
        let rejection = self.rejection.as_ref()?;
        let (line, column, _) = self.place(rejection.offset);
        Some(format!(
            "line {line}, column {column}: {}",
            rejection.message
        ))
    }

    /// The line of the fault, and a line that points at it.
    pub(crate) fn excerpt(&self) -> Option<String> {
        let rejection = self.rejection.as_ref().filter(|_| !self.text.is_empty())?;
        let (line, _, before) = self.place(rejection.offset);
        let after = self.text[rejection.offset..]
            .lines()
            .next()
            .unwrap_or_default();
        let shown = |text: &str| text.replace('\t', "  ").replace(is_invisible, "\u{fffd}");
        let before = match before.char_indices().rev().nth(CONTEXT) {
            Some((start, _)) => format!("…{}", shown(&before[start..])),
            None => shown(before),
        };
        let end = after
            .char_indices()
            .nth(CONTEXT)
            .map_or(after.len(), |(end, _)| end);
        let cut = if end < after.len() { "…" } else { "" };
        let pointer = "^".repeat(shown(&after[..end.min(rejection.length)]).width().max(1));
        let margin = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.width());
        let first = format!("  {line} │ {before}{}{cut}", shown(&after[..end]));
        Some(format!(
            "{}\n  {margin} │ {indent}{pointer}\n",
            first.trim_end()
        ))
    }

    pub(crate) fn serialize_into<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        match self.file {
            Some(name) => map.serialize_entry("file", name)?,
            None => map.serialize_entry("text", self.text)?,
        }
        let Some(rejection) = &self.rejection else {
            return Ok(());
        };
        let (line, column, _) = self.place(rejection.offset);
        map.serialize_entry("line", &line)?;
        map.serialize_entry("column", &column)?;
        map.serialize_entry("position", &self.text[..rejection.offset].chars().count())?;
        map.serialize_entry("expected", &rejection.expected)?;
        map.serialize_entry("may_end", &rejection.may_end)
    }
}

/// "expected one of `(`, NUM". A terminal that has only one text is shown as that.
fn wanted(terminals: &[Sym], may_end: bool, item: &Item, reader: &TextReader) -> String {
    let lexer = &reader.lexer;
    let mut shown: Vec<(bool, String)> = Vec::new();
    for &terminal in terminals {
        let name = item.symbols().name(terminal);
        let own = lexer
            .entries
            .iter()
            .filter(|it| it.effect == Effect::Terminal(terminal));
        let patterns = own.map(|it| it.token.map(|number| &lexer.lexicon.tokens[number].pattern));
        shown.push(match Vec::from_iter(patterns)[..] {
            [None] => (false, format!("`{}`", visible(name))),
            [Some(Expr::Text(text) | Expr::Caseless(text))] => {
                (false, format!("`{}`", visible(text)))
            }
            _ => (true, shortened(name)),
        });
    }
    shown.sort();
    shown.dedup();
    let more = shown.len().saturating_sub(MOST_EXPECTED);
    // Names of tokens say more than one keyword among many.
    shown.drain(..more);
    let mut list = Vec::from_iter(shown.iter().map(|(_, text)| &**text)).join(", ");
    if more > 0 {
        list += &format!(" and {more} more");
    }
    match (shown.len(), may_end) {
        (0, false) => "no text goes on from there".to_owned(),
        (0, true) => "expected the end of the text".to_owned(),
        (1, false) => format!("expected {list}"),
        (1, true) => format!("expected {list}, or the end of the text"),
        (_, false) => format!("expected one of {list}"),
        (_, true) => format!("expected one of {list}, or the end of the text"),
    }
}

//! The protocol's positions: lines that end in `\n`, `\r\n` or `\r`, and columns in the units of an encoding.

use gen_lsp_types::{self as lsp, Position, TextDocumentContentChangeEvent as Change};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) const ALL: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    pub(super) fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub(super) fn width(self, c: char) -> usize {
        match self {
            Encoding::Utf8 => c.len_utf8(),
            Encoding::Utf16 => c.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// A character beyond ASCII.
struct Wide {
    bytes: Range<usize>,
    /// Counted from the start of the text.
    units: Range<usize>,
}

/// Turns offsets into positions and back, each in logarithmic time however long the line.
pub(super) struct Lines {
    /// Without their ends.
    lines: Vec<Range<usize>>,
    wide: Vec<Wide>,
    /// The units that the editor has before the first line and this text has not: a byte-order mark.
    lead: usize,
}

impl Lines {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        let mut lines = Vec::new();
        let mut wide = Vec::new();
        let mut start = 0;
        let mut saved = 0;
        for (at, c) in text.char_indices() {
            if c == '\n' && text[..at].ends_with('\r') {
                start = at + 1;
            } else if c == '\n' || c == '\r' {
                lines.push(start..at);
                start = at + 1;
            } else if !c.is_ascii() {
                wide.push(Wide {
                    bytes: at..at + c.len_utf8(),
                    units: at - saved..at - saved + encoding.width(c),
                });
                saved += c.len_utf8() - encoding.width(c);
            }
        }
        lines.push(start..text.len());
        Lines {
            lines,
            wide,
            lead: 0,
        }
    }

    /// For `text`, which is the editor's `raw` text without any byte-order mark.
    pub(super) fn of_buffer(text: &str, raw: &str, encoding: Encoding) -> Self {
        let mark = raw.chars().next().filter(|&c| c == '\u{feff}');
        Lines {
            lead: mark.map_or(0, |c| encoding.width(c)),
            ..Lines::new(text, encoding)
        }
    }

    fn units_before(&self, offset: usize) -> usize {
        let count = self.wide.partition_point(|it| it.bytes.end <= offset);
        self.wide[..count]
            .last()
            .map_or(offset, |it| it.units.end + offset - it.bytes.end)
    }

    fn lead(&self, line: usize) -> usize {
        if line == 0 { self.lead } else { 0 }
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let line = self.lines.partition_point(|it| it.start <= offset) - 1;
        let Range { start, end } = self.lines[line];
        let column = self.units_before(offset.min(end)) - self.units_before(start);
        Position::new(line as u32, (self.lead(line) + column) as u32)
    }

    /// A position past the end of a line or of the text means that end, and one within a character its start.
    pub(super) fn offset(&self, position: Position) -> usize {
        let number = position.line as usize;
        let Some(line) = self.lines.get(number) else {
            return self.lines.last().map_or(0, |last| last.end);
        };
        let column = (position.character as usize).saturating_sub(self.lead(number));
        let units = self.units_before(line.start).saturating_add(column);
        let count = self.wide.partition_point(|it| it.units.start <= units);
        let offset = match self.wide[..count].last() {
            Some(it) if units < it.units.end => it.bytes.start,
            Some(it) => it.bytes.end.saturating_add(units - it.units.end),
            None => units,
        };
        offset.min(line.end)
    }

    pub(super) fn range(&self, span: Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(span.start), self.position(span.end))
    }

    pub(super) fn span(&self, range: lsp::Range) -> Range<usize> {
        let [start, end] = [range.start, range.end].map(|it| self.offset(it));
        start.min(end)..start.max(end)
    }
}

/// Makes each change in turn.
pub(super) fn edit(text: &mut String, changes: Vec<Change>, encoding: Encoding) {
    // Editors send many changes last first, and the lines above a change are as they were.
    let mut known: Option<(Lines, Position)> = None;
    for change in changes {
        match change {
            Change::TextDocumentContentChangePartial(change) => {
                let last = change.range.start.max(change.range.end);
                let lines = match known {
                    Some((lines, changed)) if last < changed => lines,
                    _ => Lines::new(text, encoding),
                };
                let span = lines.span(change.range);
                let changed = lines.position(span.start);
                text.replace_range(span, &change.text);
                known = Some((lines, changed));
            }
            Change::TextDocumentContentChangeWholeDocument(change) => {
                *text = change.text;
                known = None;
            }
        }
    }
}

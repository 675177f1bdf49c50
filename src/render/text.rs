//! Users' names as they appear in pictures, and how much room they take.

use crate::ir::{Sym, Symbols};
use crate::syntax::spell::EPSILON;
use kurbo::Size;
use std::fmt::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Pictures use a monospaced font, so that text can be measured without the font at hand.
pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const CELL_WIDTH: f64 = FONT_SIZE * 0.61;
pub(super) const LINE_HEIGHT: f64 = 18.0;

const LONGEST_NAME: usize = 60;
pub(super) const LONGEST_LINE: usize = 120;

/// How many cells a text takes in some output format.
pub(super) type Measure = fn(&str) -> usize;

pub(super) fn cells(text: &str) -> usize {
    text.width()
}

pub(super) fn block_size<'a>(
    lines: impl ExactSizeIterator<Item = &'a str>,
    measure: Measure,
) -> Size {
    let height = lines.len() as f64 * LINE_HEIGHT;
    Size::new(
        lines.map(measure).max().unwrap_or(0) as f64 * CELL_WIDTH,
        height,
    )
}

/// Characters that XML forbids, that show nothing, or that would reorder the text around them.
fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` on one line, cut to `longest` characters.
pub(super) fn printable(text: &str, longest: usize) -> String {
    let mut shown = String::new();
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == longest => return shown + "…",
            _ if is_unprintable(c) => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown
}

/// A state's label, which is also its `data-state` in SVG.
pub(crate) fn short_name(name: &str) -> String {
    printable(name, LONGEST_NAME)
}

/// A name is quoted only if it could be taken for several names, for ε, or for one of the picture's
/// own `marks`.
pub(super) fn name(text: &str, marks: &[&str]) -> String {
    let shown = short_name(text);
    let is_triple = text.starts_with('[') && text.find(']') == Some(text.len() - 1);
    let misleads = shown.contains(char::is_whitespace) && !is_triple
        || text == EPSILON
        || marks.contains(&text);
    if misleads {
        format!("\"{shown}\"")
    } else {
        shown
    }
}

/// Symbols with spaces between them, or ε. It stops once it is sure to overfill a line.
pub(super) fn sequence(symbols: &Symbols, syms: &[Sym], marks: &[&str]) -> String {
    let one = |&sym: &Sym| {
        name(
            symbols.name(sym),
            if sym.is_reserved() { &[] } else { marks },
        )
    };
    if syms.is_empty() {
        EPSILON.to_owned()
    } else {
        syms.iter()
            .take(LONGEST_LINE)
            .map(one)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Text that stays text in XML and HTML, in an element or an attribute.
pub(crate) struct Markup<'a>(pub(crate) &'a str);

impl fmt::Display for Markup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ if c != '\n' && is_unprintable(c) => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })
    }
}

/// A coordinate, to one decimal place.
pub(super) fn rounded(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * 10.0).round() / 10.0 + 0.0
}

/// `writeln!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}
pub(super) use put;

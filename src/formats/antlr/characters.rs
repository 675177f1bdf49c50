//! Literals and sets: their escapes, Unicode properties and cases.

use super::cursor::Cursor;
use super::file::{Literal, Member, Word};
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::formats::extended::hexadecimal;
use crate::ir::{Class, ClassPart};

impl Cursor<'_> {
    pub(super) fn literal(&mut self) -> Result<Literal> {
        let start = self.at();
        self.scanner.take("'");
        let mut code_points: Vec<u32> = Vec::new();
        while !self.scanner.take("'") {
            let point = self.code_point(start, '\'')?;
            // Two escapes may spell one character, as in UTF-16.
            match (code_points.last_mut(), point) {
                (Some(high @ 0xD800..0xDC00), 0xDC00..0xE000) => {
                    *high = 0x10000 + ((*high - 0xD800) << 10) + (point - 0xDC00);
                }
                _ => code_points.push(point),
            }
        }
        let span = self.scanner.since(start);
        self.end_part()?;
        let text = self.scanner.source.text()[span.range()].to_owned();
        Ok(Literal {
            spelling: Word { text, span },
            code_points,
        })
    }

    /// `[…]`, in which a `-` is itself wherever it cannot make a range.
    pub(super) fn set(&mut self) -> Result<Vec<Member>> {
        let start = self.at();
        self.scanner.take("[");
        let mut members = Vec::new();
        while !self.scanner.take("]") {
            let from = self.at();
            if self.sees(r"\p") || self.sees(r"\P") {
                members.extend(self.property()?.into_iter().map(Member::Property));
                continue;
            }
            let first = self.code_point(start, ']')?;
            let is_range = !self.sees("-]") && self.scanner.take("-");
            let last = if is_range {
                self.code_point(start, ']')?
            } else {
                first
            };
            members.push(self.range(first, last, from..self.at())?);
        }
        self.end_part()?;
        if members.is_empty() {
            let mend = r"put characters in it; a `]` among them is written `\]`";
            return Err(self.fault("this set is empty", self.since(start), mend));
        }
        Ok(members)
    }

    pub(super) fn range(
        &self,
        first: u32,
        last: u32,
        place: std::ops::Range<usize>,
    ) -> Result<Member> {
        if first > last {
            let mend = r"put the lesser end first; in a set, a dash itself is written `\-`";
            return Err(self.fault("this range runs backwards", place, mend));
        }
        Ok(Member::Range(first, last))
    }

    /// The next one of the literal or set that was `opened`, and that `close` ends.
    fn code_point(&mut self, opened: usize, close: char) -> Result<u32> {
        let start = self.at();
        let is_escape = self.scanner.take("\\");
        let Some(c) = self.scanner.take_char().filter(|c| !"\r\n".contains(*c)) else {
            let what = if close == ']' { "set" } else { "literal" };
            let mend =
                format!(r"close it with `{close}` on this line; a backslash is written `\\`");
            let message = format!("this {what} is never closed");
            return Err(self.fault(message, opened..opened + 1, mend));
        };
        let meant = match c {
            _ if !is_escape || c == close || c == '\\' || (c, close) == ('-', ']') => c,
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\u{8}',
            'f' => '\u{C}',
            'u' => return self.numbered(start),
            _ if c.is_ascii_punctuation() => {
                let message = format!(r"`\{c}` is read as `{c}`, though ANTLR refuses it");
                let warning = Diagnostic::warning(message).at(start..self.at(), "here");
                self.warnings.push(warning.help("leave out the backslash"));
                c
            }
            _ => {
                let message = format!(r"`\{}` is no escape here", c.escape_debug());
                let mend = r"ANTLR has \n, \r, \t, \b, \f, \\, \uFFFF and \u{10FFFF}; in a set also \p{…}, but not in a range";
                return Err(self.fault(message, start..self.at(), mend));
            }
        };
        Ok(meant.into())
    }

    /// What follows the `\u` at `start`.
    fn numbered(&mut self, start: usize) -> Result<u32> {
        let point = if self.scanner.take("{") {
            let point = self.scanner.take_number(16);
            point.filter(|_| self.scanner.take("}"))
        } else {
            hexadecimal(self.scanner.rest(), 4).inspect(|_| self.scanner.at += 4)
        };
        point.filter(|&it| it <= char::MAX.into()).ok_or_else(|| {
            let mend =
                r"write four hexadecimal digits, as in `\u00E9`, or braces, up to `\u{10FFFF}`";
            self.fault("this escape is no character", start..self.at(), mend)
        })
    }

    /// `\p{…}` or `\P{…}`.
    fn property(&mut self) -> Result<Vec<ClassPart>> {
        let start = self.at();
        let is_negated = self.sees(r"\P");
        self.scanner.at += 2;
        let is_open = self.scanner.take("{");
        let name = (self.scanner).take_while(|c| c.is_ascii_alphanumeric() || "_-=. ".contains(c));
        let is_whole = is_open && self.scanner.take("}");
        let spelling = &self.scanner.source.text()[start..self.at()];
        let known = ClassPart::named(spelling).map(|part| vec![part]);
        let parts = known.or_else(|| own_property(name, is_negated));
        let Some(parts) = parts.filter(|_| is_whole) else {
            let message = format!("`{}` is no property that autoc knows", shortened(spelling));
            let mend = r"name a category, a script, a block or a binary property, as in \p{Lu}, \p{Greek}, \p{InArrows} or \p{ID_Start}; or list the characters";
            return Err(self.fault(message, start..self.at(), mend));
        };
        if self.sees("-") && !self.sees("-]") {
            let mend = r"a dash itself is written `\-`";
            return Err(self.fault(
                "a range cannot begin with a property",
                start..self.at(),
                mend,
            ));
        }
        // Each of these may stand for hundreds of ranges.
        self.scanner.budget.charge(1000)?;
        Ok(parts)
    }
}

/// The ranges of a property that ANTLR has, and that regular expressions have not.
fn own_property(name: &str, is_negated: bool) -> Option<Vec<ClassPart>> {
    const KEYCAPS_AND_SIGNS: &str = r"[\p{Regional_Indicator}*#0-9©®™〰〽]";
    let loose = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let name = loose(name);
    let members = match name.as_str() {
        "alnum" => r"\p{Alphabetic}\p{Nd}".to_owned(),
        "blank" => r"\p{Zs}\t".to_owned(),
        "graph" => r"[^\s\p{Cc}\p{Cn}]".to_owned(),
        "print" => r"[^\s\p{Cc}\p{Cn}]\p{Zs}".to_owned(),
        "xdigit" => r"\p{Nd}\p{Hex_Digit}".to_owned(),
        "emojipresentation=emojidefault" => r"\p{Emoji}&&\p{Emoji_Presentation}".to_owned(),
        "emojipresentation=textdefault" => r"\p{Emoji}--\p{Emoji_Presentation}".to_owned(),
        "emojipresentation=text" => r"\P{Emoji}".to_owned(),
        "emojirk" => KEYCAPS_AND_SIGNS.to_owned(),
        "emojinrk" => format!(r"\p{{Emoji}}--{KEYCAPS_AND_SIGNS}"),
        other => {
            let mut prefixes = ["in", "block=", "blk="].into_iter();
            let wanted = prefixes.find_map(|prefix| other.strip_prefix(prefix))?;
            // Every block begins at a multiple of 16.
            let starts = ('\0'..=char::MAX).step_by(16);
            let mut blocks = starts.filter_map(|c| {
                unicode_blocks::find_unicode_block(c).filter(|block| block.start() == u32::from(c))
            });
            let block = blocks.find(|block| loose(block.name()) == wanted)?;
            format!(r"\x{{{:X}}}-\x{{{:X}}}", block.start(), block.end())
        }
    };
    let whole = ClassPart::named(&format!("[{members}]"))?;
    let class = Class::new(vec![whole], is_negated);
    let ranges = class.set().iter();
    Some(Vec::from_iter(
        ranges.map(|it| ClassPart::Range(it.start(), it.end())),
    ))
}

impl Member {
    pub(super) fn parts(&self, is_caseless: bool) -> Vec<ClassPart> {
        let (first, last) = match *self {
            Member::Range(first, last) => (first, last),
            Member::Property(ref part) => return vec![part.clone()],
        };
        let cases = is_caseless.then(|| both_cases(first, last)).flatten();
        let ranges = cases.map_or(vec![(first, last)], Vec::from).into_iter();
        Vec::from_iter(ranges.filter_map(|(first, last)| ClassPart::code_points(first, last)))
    }
}

/// ANTLR changes the case of a range's two ends, and only where that gives two ranges of one length. So `[!-Z]` has
/// no small letters even under `caseInsensitive`.
fn both_cases(first: u32, last: u32) -> Option<[(u32, u32); 2]> {
    let ends = |change: fn(&str) -> String| {
        let changed = |point| {
            change(&char::from_u32(point)?.to_string())
                .parse::<char>()
                .ok()
        };
        [first, last]
            .map(|point| changed(point).map_or(point, u32::from))
            .into()
    };
    let lower: (u32, u32) = ends(str::to_lowercase);
    let upper: (u32, u32) = ends(str::to_uppercase);
    let is_mixed = (lower.0 == first) != (lower.1 == last);
    let are_alike = lower.1.wrapping_sub(lower.0) == upper.1.wrapping_sub(upper.0);
    (lower != upper && !is_mixed && are_alike).then_some([lower, upper])
}

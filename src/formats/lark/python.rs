//! Python's regular expressions, spelled anew for `regex-syntax`, which then reads them.

use crate::diagnostics::{Diagnostic, Error, Result, shortened};
use crate::formats::extended::{digits_after, hexadecimal};
use crate::ir::{ClassPart, Expr, Repetition};
use crate::limits::Budget;
use crate::syntax::pattern::{Flags, read_regex};
use std::ops::Range;

/// Gives the alternatives that no bracket or flag encloses, or else the whole. Neither errors nor
/// `warnings` have a place.
pub(super) fn read_python(
    text: &str,
    flags: &str,
    warnings: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Vec<Expr>> {
    let mut speller = Speller {
        rest: text,
        out: String::new(),
        flags: flags.to_owned(),
        open: Vec::new(),
        groups: Vec::new(),
        bars: Vec::new(),
        warnings,
        budget,
    };
    while let Some(c) = speller.take_char() {
        speller.piece(c)?;
    }
    let Speller { out, mut bars, .. } = speller;
    if !speller.flags.is_empty() {
        bars.clear();
    }
    let shared = speller.flags.replace(|c| !"ims".contains(c), "");
    let mut ways = Vec::new();
    let mut start = 0;
    for end in bars.into_iter().chain([out.len()]) {
        let regex = read_regex(
            &out[start..end],
            Flags::of(&shared).unwrap_or_default(),
            budget,
        )?;
        for look in regex.left_out {
            let what = format!("`{}` looks at more than one character", shortened(&look));
            warnings.push(grew(&what, "it is left out"));
        }
        ways.push(regex.expr);
        start = end + 1;
    }
    Ok(ways)
}

fn grew(what: &str, reading: &str) -> Diagnostic {
    Diagnostic::warning(format!("{what}, so the language grew")).help(reading)
}

fn unreadable(why: &str) -> Error {
    Error::new(format!("this regular expression cannot be read: {why}"))
}

/// A character, which may be a surrogate, or a set as it is spelled within a class.
enum Member {
    Code(u32),
    Set(String),
}

struct Group<'a> {
    name: &'a str,
    /// Its place in `out`, once it is closed.
    spelled: Range<usize>,
}

struct Speller<'a> {
    rest: &'a str,
    out: String,
    /// The letters of those that hold here.
    flags: String,
    /// For each open bracket, the flags outside it, and its place in `groups` if it captures.
    open: Vec<(String, Option<usize>)>,
    groups: Vec<Group<'a>>,
    /// Where `out` has a `|` outside all brackets.
    bars: Vec<usize>,
    warnings: &'a mut Vec<Diagnostic>,
    budget: &'a Budget,
}

impl<'a> Speller<'a> {
    fn take_char(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn take(&mut self, text: &str) -> bool {
        let rest = self.rest.strip_prefix(text);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    /// At most `most` characters that fit, all of them ASCII.
    fn take_some(&mut self, most: usize, fits: impl Fn(char) -> bool) -> &'a str {
        let length = self
            .rest
            .chars()
            .take(most)
            .take_while(|&c| fits(c))
            .count();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_through(&mut self, close: char) -> Result<&'a str> {
        let split = self.rest.split_once(close);
        let (inside, rest) = split.ok_or_else(|| unreadable(&format!("a `{close}` is missing")))?;
        self.rest = rest;
        Ok(inside)
    }

    fn piece(&mut self, c: char) -> Result<()> {
        self.budget.charge(1)?;
        let is_verbose = self.flags.contains('x');
        match c {
            ' ' | '\t'..='\r' if is_verbose => {}
            '#' if is_verbose => self.rest = self.rest.split_once('\n').map_or("", |it| it.1),
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.open_group()?,
            ')' => {
                let (flags, number) = self
                    .open
                    .pop()
                    .ok_or_else(|| unreadable("a `)` closes nothing"))?;
                self.flags = flags;
                self.out.push(')');
                number.inspect(|&number| self.groups[number].spelled.end = self.out.len());
            }
            '|' => {
                self.bars
                    .extend(self.open.is_empty().then_some(self.out.len()));
                self.out.push('|');
            }
            '*' | '+' | '?' => self.repetition(&c.to_string()),
            '{' => self.brace(),
            '$' if !self.flags.contains('m') => {
                let what =
                    "`$` also holds before a last line break, which takes two characters to see";
                let reading = r"it is read as the end of any line; `\Z` is the end of the text";
                self.warnings.push(grew(what, reading));
                self.out += "(?m:$)";
            }
            '.' | '^' | '$' => self.out.push(c),
            _ => self.push(c),
        }
        Ok(())
    }

    fn push(&mut self, c: char) {
        regex_syntax::escape_into(c.encode_utf8(&mut [0; 4]), &mut self.out);
    }

    fn repetition(&mut self, operator: &str) {
        self.out += operator;
        if self.take("?") {
            self.out.push('?');
        } else if self.take("+") {
            let what = format!("`{operator}+` never gives back what it took");
            self.warnings
                .push(grew(&what, "it is read as a plain repetition"));
        }
    }

    /// A `{` that opens no count stands for itself.
    fn brace(&mut self) {
        let before = self.rest;
        let times = match self.take_some(usize::MAX, |c| c.is_ascii_digit() || c == ',') {
            "," => Some(Repetition::STAR),
            counts => Repetition::of_counts(counts),
        };
        match times.filter(|_| self.take("}")) {
            Some(times) => self.repetition(&times.to_string()),
            None => {
                self.rest = before;
                self.push('{');
            }
        }
    }

    fn open_group(&mut self) -> Result<()> {
        let outer = self.flags.clone();
        let start = self.out.len();
        let look = ["?=", "?!", "?<=", "?<!"]
            .into_iter()
            .find(|it| self.take(it));
        let mut name = None;
        let mut opening = look.unwrap_or("?:").to_owned();
        if look.is_some() {
        } else if !self.take("?") {
            name = Some("");
        } else if self.take("P<") || self.take("<") {
            name = Some(self.take_through('>')?);
        } else if self.take("#") {
            return self.take_through(')').map(drop);
        } else if self.take("P=") {
            let name = self.take_through(')')?;
            let number = self.groups.iter().position(|group| group.name == name);
            return self.refer_back(number, &format!("(?P={name})"));
        } else if self.take(">") {
            let what = "`(?>…)` never gives back what it took";
            self.warnings
                .push(grew(what, "it is read as a plain group"));
        } else if self.take("(") {
            let what = format!(
                "`(?({})…)` asks what a group matched",
                shortened(self.take_through(')')?)
            );
            self.warnings
                .push(grew(&what, "either branch may match, or neither"));
            opening = "?:|".to_owned();
        } else {
            let letters = self.take_some(usize::MAX, |c| "aimsux-".contains(c));
            let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
            self.flags.retain(|c| !letters.contains(c));
            self.flags
                .extend("aimsux".chars().filter(|&c| on.contains(c)));
            if start == 0 && self.take(")") {
                return Ok(());
            } else if !self.take(":") {
                return Err(unreadable(
                    "Python has no such group, or has it only at the start",
                ));
            }
            let [on, off] = [on, off].map(|it| it.replace(|c| !"ims".contains(c), ""));
            opening = format!("?{on}{}{off}:", if off.is_empty() { "" } else { "-" });
        }
        self.out += &format!("({opening}");
        self.open.push((outer, name.map(|_| self.groups.len())));
        let spelled = start..start;
        self.groups.extend(name.map(|name| Group { name, spelled }));
        self.budget.check_depth(self.open.len())
    }

    fn refer_back(&mut self, number: Option<usize>, written: &str) -> Result<()> {
        let written = shortened(written);
        let group = number.and_then(|number| self.groups.get(number));
        let Some(group) = group.filter(|group| !group.spelled.is_empty()) else {
            return Err(unreadable(&format!("`{written}` names no group before it")));
        };
        let what = format!("the back-reference `{written}` is not regular");
        self.warnings.push(grew(
            &what,
            "it is read as any text that its group can match",
        ));
        self.out.extend_from_within(group.spelled.clone());
        // Each character becomes a node of a tree, and references to references double them.
        self.budget.check_memory(self.out.len() * 256)?;
        self.budget.charge(group.spelled.len())
    }

    fn escape(&mut self) -> Result<()> {
        let is_octal = (self.rest.get(..3)).is_some_and(|it| it.chars().all(|c| c.is_digit(8)));
        if self.rest.starts_with(|c| matches!(c, '1'..='9')) && !is_octal {
            let digits = self.take_some(2, |c| c.is_ascii_digit());
            let number = digits.parse().ok().map(|number: usize| number - 1);
            return self.refer_back(number, &format!("\\{digits}"));
        }
        let w = format!("[{}]", self.set('w'));
        if self.take("A") {
            self.out += r"\A";
        } else if self.take("Z") || self.take("z") {
            self.out += r"\z";
        } else if self.take("b") {
            self.out += &format!("(?:(?<={w})(?!{w})|(?<!{w})(?={w}))");
        } else if self.take("B") {
            self.out += &format!("(?:(?<={w})(?={w})|(?<!{w})(?!{w}))");
        } else {
            match self.escaped_member()? {
                Member::Set(set) if set.starts_with('[') => self.out += &set,
                Member::Set(set) => self.out += &format!("[{set}]"),
                Member::Code(code) => match char::from_u32(code) {
                    Some(c) => self.push(c),
                    None => self.out += r"[^\s\S]",
                },
            }
        }
        Ok(())
    }

    /// Python's `\w` has no marks but all numbers, and its `\s` has four separators more.
    fn set(&self, letter: char) -> &'static str {
        match (letter, self.flags.contains('a')) {
            ('d', false) => r"\d",
            ('d', true) => "0-9",
            ('s', false) => r"\s\x1C-\x1F",
            ('s', true) => r"\t-\r ",
            (_, false) => r"\p{L}\p{N}_",
            (_, true) => "a-zA-Z0-9_",
        }
    }

    /// What follows a backslash, in a class or out.
    fn escaped_member(&mut self) -> Result<Member> {
        if let Ok(code) = u32::from_str_radix(self.take_some(3, |c| c.is_digit(8)), 8) {
            return Ok(Member::Code(code));
        }
        let letter = self
            .take_char()
            .ok_or_else(|| unreadable("it ends with a backslash"))?;
        let unknown = || unreadable(&format!("`\\{letter}` is no escape that autoc knows"));
        if let Some(count) = digits_after(letter) {
            let digits = self.take_some(count, |c| c.is_ascii_hexdigit());
            return hexadecimal(digits, count)
                .map(Member::Code)
                .ok_or_else(unknown);
        }
        let code = match letter {
            'd' | 's' | 'w' => return Ok(Member::Set(self.set(letter).to_owned())),
            'D' | 'S' | 'W' => {
                let set = self.set(letter.to_ascii_lowercase());
                return Ok(Member::Set(format!("[^{set}]")));
            }
            // Lark has these with its option `regex`.
            'p' | 'P' if self.take("{") => {
                return Ok(Member::Set(format!(
                    "\\{letter}{{{}}}",
                    self.take_through('}')?
                )));
            }
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            _ if letter.is_ascii_alphanumeric() => return Err(unknown()),
            _ => letter,
        };
        Ok(Member::Code(code.into()))
    }

    fn member(&mut self) -> Result<Member> {
        match self.take_char() {
            Some('\\') => self.escaped_member(),
            Some(c) => Ok(Member::Code(c.into())),
            None => Err(unreadable("a `]` is missing")),
        }
    }

    /// In Python's, `[`, `&&` and a first `]` stand for themselves.
    fn class(&mut self) -> Result<()> {
        let is_negated = self.take("^");
        self.out += if is_negated { "[^" } else { "[" };
        let start = self.out.len();
        let mut is_first = true;
        while std::mem::take(&mut is_first) || !self.take("]") {
            let first = match self.member()? {
                Member::Code(code) => code,
                Member::Set(set) => {
                    self.out += &set;
                    continue;
                }
            };
            let is_range = !self.rest.starts_with("-]") && self.take("-");
            let last = match is_range.then(|| self.member()).transpose()? {
                None => first,
                Some(Member::Code(last)) if last >= first => last,
                Some(_) => return Err(unreadable("a range runs backwards, or to a set")),
            };
            if let Some(ClassPart::Range(low, high)) = ClassPart::code_points(first, last) {
                self.push(low);
                if low < high {
                    self.out.push('-');
                    self.push(high);
                }
            }
        }
        self.out += if self.out.len() == start {
            r"[^\s\S]]"
        } else {
            "]"
        };
        Ok(())
    }
}

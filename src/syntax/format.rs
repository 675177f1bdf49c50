//! The formatter behind `autoc fmt`. It changes only the white space of `.auto` text, and keeps the line breaks
//! that the author chose, so every comment stays where it was.

use super::{AutoParser, Rule, lower};
use crate::diagnostics::{Error, Result, Source};
use crate::document::Document;
use pest::Parser;
use pest::iterators::Pair;
use unicode_width::UnicodeWidthStr;

const INDENT: &str = "  ";

/// The parts of the syntax that are copied whole. Any other is cut at its spaces and comments.
const TOKENS: &[Rule] = {
    use Rule::*;
    &[
        angled,
        arrow,
        bar,
        block_end,
        braced,
        cell_mark,
        character,
        close,
        comma,
        equals,
        label,
        mark,
        name,
        open,
        operator,
        pattern_angled,
        pattern_mark,
        slashed,
        quoted,
        setting,
    ]
};

/// Fails if `source` has a fault, or if the result would not mean the same.
pub(crate) fn format(source: &Source) -> Result<String> {
    let name = source.name();
    let document = lower::read(source)?;
    let before = atoms(source.text());
    let formatted = Source::new(name, laid_out(&before));
    let meaning = |document: Document| {
        Document {
            definitions: Vec::new(),
            ..document
        }
        .to_string()
    };
    let texts = |atoms: &[Atom]| {
        atoms
            .iter()
            .map(|atom| atom.text.to_owned())
            .collect::<Vec<_>>()
    };
    if lower::read(&formatted).ok().map(meaning) != Some(meaning(document))
        || texts(&atoms(formatted.text())) != texts(&before)
    {
        return Err(Error::new(format!(
            "formatting would change the meaning of {name}, so it is left as it was"
        )));
    }
    Ok(formatted.text().to_owned())
}

/// What an atom is part of, which decides the spaces round it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// A rule of a `grammar`, or a header: every symbol is set off.
    Symbols,
    /// `gnf:method=textbook` has no space after its colon.
    Pipeline,
    /// Elsewhere, as round the operators of an `ebnf`, a space stays where the author put one.
    Other,
}

/// A token or a comment.
struct Atom<'a> {
    text: &'a str,
    /// The syntax's name for it, if it has one.
    rule: Option<Rule>,
    setting: Setting,
    /// The indentation of a line that starts with it.
    depth: usize,
    line_ends_before: usize,
    has_space_before: bool,
}

impl Atom<'_> {
    fn is(&self, rule: Rule) -> bool {
        self.rule == Some(rule)
    }

    /// Whether it is punctuation of the syntax, and not a symbol that looks the same.
    fn is_mark(&self, marks: &[&str]) -> bool {
        self.rule.is_none() && marks.contains(&self.text)
    }

    fn is_comment(&self) -> bool {
        self.rule.is_none() && (self.text.starts_with("//") || self.text.starts_with("/*"))
    }
}

struct Cutter<'a> {
    text: &'a str,
    at: usize,
    atoms: Vec<Atom<'a>>,
    setting: Setting,
    depth: usize,
}

fn atoms(text: &str) -> Vec<Atom<'_>> {
    let mut cutter = Cutter {
        text,
        at: 0,
        atoms: Vec::new(),
        setting: Setting::Other,
        depth: 0,
    };
    AutoParser::parse(Rule::file, text)
        .into_iter()
        .flatten()
        .flat_map(Pair::into_inner)
        .for_each(|item| cutter.item(item));
    cutter.cut_to(text.len());
    cutter.atoms
}

impl<'a> Cutter<'a> {
    fn item(&mut self, item: Pair<'a, Rule>) {
        self.cut_to(item.as_span().start());
        let is_ebnf = item.as_str().starts_with("ebnf");
        let end = item.as_span().end();
        let outer = self.depth;
        if item.as_rule() == Rule::pipeline_item {
            return self.statement(item, Setting::Pipeline);
        }
        for part in item.into_inner() {
            self.cut_to(part.as_span().start());
            match part.as_rule() {
                Rule::production if is_ebnf => self.statement(part, Setting::Other),
                Rule::production | Rule::header | Rule::machine_header | Rule::union_header => {
                    self.statement(part, Setting::Symbols)
                }
                Rule::pass_line if part.as_str().starts_with("run") => {
                    self.statement(part, Setting::Pipeline)
                }
                Rule::transition
                | Rule::fa_move
                | Rule::expression
                | Rule::test_line
                | Rule::token_line
                | Rule::atoms
                | Rule::pass_line => self.statement(part, Setting::Other),
                Rule::nested
                | Rule::result_case
                | Rule::grammar_item
                | Rule::machine_item
                | Rule::fa_item
                | Rule::regex_item => self.item(part),
                Rule::block_end => {
                    self.depth = outer;
                    self.tokens(part);
                }
                _ => self.tokens(part),
            }
        }
        self.cut_to(end);
    }

    /// Every line of a statement but its first is indented once more.
    fn statement(&mut self, statement: Pair<'a, Rule>, setting: Setting) {
        let first = self.atoms.len();
        let end = statement.as_span().end();
        self.setting = setting;
        self.tokens(statement);
        self.cut_to(end);
        self.setting = Setting::Other;
        self.atoms
            .iter_mut()
            .skip(first + 1)
            .for_each(|atom| atom.depth += 1);
    }

    fn tokens(&mut self, pair: Pair<'a, Rule>) {
        for pair in std::iter::once(pair.clone()).chain(pair.into_inner().flatten()) {
            let span = pair.as_span();
            if TOKENS.contains(&pair.as_rule()) && span.start() >= self.at {
                self.cut_to(span.start());
                self.push(span.start(), span.as_str().len(), Some(pair.as_rule()));
            }
        }
    }

    /// Cuts up what the parser keeps no token of: comments, keywords and punctuation.
    fn cut_to(&mut self, end: usize) {
        while let Some(rest) = self
            .text
            .get(self.at..end)
            .map(str::trim_start)
            .filter(|rest| !rest.is_empty())
        {
            let fixed = ["::=", "->", "→", "{", ";", ":", "|"]
                .into_iter()
                .find(|mark| rest.starts_with(mark));
            let length = if rest.starts_with("//") {
                rest.lines().next().unwrap_or(rest).trim_end().len()
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.find("*/").map_or(rest.len(), |length| length + 4)
            } else {
                let word = || {
                    rest.char_indices()
                        .skip(1)
                        .find(|(_, c)| c.is_whitespace() || "/{;:|".contains(*c))
                };
                fixed.map_or_else(|| word().map_or(rest.len(), |(length, _)| length), str::len)
            };
            self.push(end - rest.len(), length, None);
            self.depth += usize::from(fixed == Some("{"));
        }
    }

    fn push(&mut self, start: usize, length: usize, rule: Option<Rule>) {
        let space = &self.text[self.at..start];
        self.atoms.push(Atom {
            text: &self.text[start..start + length],
            rule,
            setting: self.setting,
            depth: self.depth,
            line_ends_before: space.matches('\n').count(),
            has_space_before: !space.is_empty(),
        });
        self.at = start + length;
    }
}

fn has_space_between(left: &Atom, right: &Atom) -> bool {
    let is_set_off = |atom: &Atom| {
        let is_operator = [Rule::arrow, Rule::bar, Rule::operator, Rule::equals]
            .into_iter()
            .any(|rule| atom.is(rule));
        is_operator
            || atom.is(Rule::block_end)
            || atom.is_comment()
            || atom.is_mark(&["->", "→", "::=", "|", "{"])
    };
    if left.is_mark(&["{"]) && right.is(Rule::block_end) {
        false
    } else if left.text == "%" && right.text == "prec" {
        right.has_space_before
    } else if is_set_off(left) || is_set_off(right) || left.is(Rule::comma) || left.is_mark(&[";"])
    {
        true
    } else if right.is(Rule::comma)
        || right.is_mark(&[";", ":"])
        || left.is(Rule::open)
        || right.is(Rule::close)
    {
        false
    } else {
        right.has_space_before
            || right.setting == Setting::Symbols
            || left.is_mark(&[":"]) && left.setting != Setting::Pipeline
    }
}

/// A line of the result, and the `//` comment at its end.
#[derive(Default)]
struct Line<'a> {
    code: String,
    comment: Option<&'a str>,
}

fn laid_out(atoms: &[Atom]) -> String {
    let mut lines: Vec<Line> = Vec::new();
    let mut ends_block = false;
    for (at, atom) in atoms.iter().enumerate() {
        let left = at.checked_sub(1).map(|before| &atoms[before]);
        match (lines.last_mut(), left) {
            (Some(line), Some(_)) if atom.line_ends_before == 0 && atom.text.starts_with("//") => {
                line.comment = Some(atom.text)
            }
            (Some(line), Some(left)) if atom.line_ends_before == 0 => {
                line.code.extend([
                    if has_space_between(left, atom) {
                        " "
                    } else {
                        ""
                    },
                    atom.text,
                ]);
            }
            _ => {
                let is_edge =
                    left.is_none_or(|left| left.is_mark(&["{"])) || atom.is(Rule::block_end);
                if (atom.line_ends_before > 1 || ends_block && atom.depth == 0) && !is_edge {
                    lines.push(Line::default());
                }
                ends_block = atom.is(Rule::block_end);
                lines.push(Line {
                    code: INDENT.repeat(atom.depth) + atom.text,
                    comment: None,
                });
            }
        }
    }
    // The comments of neighbouring lines stand in one column.
    let mut text = String::new();
    for group in lines.chunk_by(|a, b| a.comment.is_some() && b.comment.is_some()) {
        let widest = group
            .iter()
            .map(|line| line.code.width())
            .max()
            .unwrap_or(0);
        for Line { code, comment } in group {
            text += code;
            text.extend(comment.map(|comment| " ".repeat(widest - code.width() + 1) + comment));
            text.push('\n');
        }
    }
    text
}

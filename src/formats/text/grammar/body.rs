//! Reads the bodies of rules in one style. Nothing here guesses: it only notes each habit that it follows.

use super::symbols::{Known, names_empty_word};
use super::{operators, quotes};
use crate::diagnostics::Result;
use crate::formats::Notation;
use crate::formats::text::header::inside;
use crate::formats::text::line;
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::Doubts;
use crate::formats::text::sheet::Rule;
use crate::formats::text::vocabulary::{
    DOUBTFUL_MARKS, EMPTY_MARKS, EMPTY_WORDS, SMALL_WORDS, TOKEN_NAMES, has,
};
use std::borrow::Cow;

/// A way to read the bodies.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Style<'a> {
    pub(super) notation: Notation,
    /// What divides alternatives.
    pub(super) divider: &'a str,
    /// What starts a comment after a rule.
    pub(super) comment: Option<&'a str>,
    /// What ends each rule.
    pub(super) ending: Option<&'a str>,
    /// What stands between every two symbols.
    pub(super) joiner: Option<&'a str>,
    /// A mark for the empty word.
    pub(super) empty: Option<&'a str>,
    /// What the number after each alternative is.
    pub(super) numbers: Option<&'a str>,
    /// Whether a `|` that opens a rule's second line only lines the alternatives up.
    pub(super) has_leading_bars: bool,
    /// Which bare marks are operators of EBNF. Unless all are, that depends on their places too.
    pub(super) operators: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Bare,
    Quoted,
    Bracketed,
    /// A divider, or an operator of EBNF.
    Operator,
}

/// A symbol, or a bare run that is yet to be divided into symbols.
#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub(super) form: Form,
    pub(super) written: &'a str,
    pub(super) name: Cow<'a, str>,
    pub(super) is_nonterminal: bool,
}

impl<'a> Piece<'a> {
    fn new(form: Form, written: &'a str) -> Self {
        Piece {
            form,
            written,
            name: written.into(),
            is_nonterminal: false,
        }
    }

    pub(super) fn bare(&self) -> Option<&'a str> {
        (self.form == Form::Bare).then_some(self.written)
    }

    pub(super) fn bare_terminal(&self) -> Option<&'a str> {
        self.bare().filter(|_| !self.is_nonterminal)
    }
}

pub(super) struct Production<'a> {
    pub(super) head: &'a str,
    /// The number of its rule in the sheet.
    pub(super) rule: usize,
    pub(super) follows_gap: bool,
    /// The alternative as it is written.
    pub(super) pieces: Vec<Piece<'a>>,
    pub(super) body: Vec<Piece<'a>>,
}

impl<'a> Production<'a> {
    /// Its text, if that is one bare run.
    pub(super) fn lone(&self) -> Option<&'a str> {
        self.pieces
            .first()
            .filter(|_| self.pieces.len() == 1)?
            .bare()
    }

    /// Whether it is one word that may mean the empty word, and so is not to be divided.
    pub(super) fn may_be_empty(&self) -> bool {
        let is_mark = |text| EMPTY_MARKS.contains(&text) || DOUBTFUL_MARKS.contains(&text);
        self.lone()
            .is_some_and(|text| is_mark(text) || has(EMPTY_WORDS, text))
    }
}

pub(super) struct Reader<'a, 's> {
    pub(super) page: &'s Page<'a>,
    pub(super) rules: &'s [Rule<'a>],
    pub(super) known: &'s Known<'a, 's>,
    pub(super) style: Style<'a>,
}

impl<'a> Reader<'a, '_> {
    pub(super) fn productions(&self, doubts: &mut Doubts<'a>) -> Result<Vec<Production<'a>>> {
        let mut productions: Vec<Production> = Vec::with_capacity(self.rules.len());
        let mut pieces = Vec::new();
        for (number, rule) in self.rules.iter().enumerate() {
            pieces.clear();
            for part in &rule.parts {
                self.page.budget.charge(part.len())?;
                self.cut(part, &mut pieces, doubts);
            }
            self.trim(number, &mut pieces, doubts);
            let mut depth = 0;
            let divides = |piece: &Piece| {
                let is_among =
                    |marks: &str| piece.form == Form::Operator && marks.contains(piece.written);
                depth += isize::from(is_among("([{")) - isize::from(is_among(")]}"));
                depth <= 0 && piece.form == Form::Operator && piece.name == "|"
            };
            let mut alternatives: Vec<Vec<Piece>> = pieces.split(divides).map(Vec::from).collect();
            fill_ranges(&mut alternatives, doubts);
            for (place, mut pieces) in alternatives.into_iter().enumerate() {
                if let Some(what) = self.style.numbers
                    && let Some(last) = pieces.pop()
                    && !doubts.has(Odd::Numbers)
                {
                    doubts.add(Odd::Numbers, last.written).detail(what);
                }
                let mut production = Production {
                    head: line::unbracketed(rule.head),
                    rule: number,
                    follows_gap: rule.line.follows_gap && place == 0,
                    pieces,
                    body: Vec::new(),
                };
                production.body = self.symbols(&production, doubts);
                self.page
                    .budget
                    .check_size(productions.len(), production.body.len())?;
                productions.push(production);
            }
        }
        Ok(productions)
    }

    /// Cuts a line's part of a body into quoted text, bracketed names, operators, and the runs between them.
    fn cut(&self, part: &'a str, pieces: &mut Vec<Piece<'a>>, doubts: &mut Doubts<'a>) {
        let mut at = 0;
        let mut run = 0;
        let mut groups = Vec::new();
        while let Some(c) = part[at..].chars().next() {
            let (before, rest) = part.split_at(at);
            let is_word = |mark: &str| {
                let after = rest.strip_prefix(mark);
                run == at && after.is_some_and(|it| it.is_empty() || it.starts_with([' ', '\t']))
            };
            let starts_comment = |mark| {
                if mark == "(" {
                    is_remark(rest)
                } else {
                    is_word(mark)
                }
            };
            let divider = |length| Piece {
                name: "|".into(),
                ..Piece::new(Form::Operator, &rest[..length])
            };
            let piece = match c {
                _ if c.is_alphanumeric() => None,
                _ if at > 0 && self.style.comment.is_some_and(starts_comment) => {
                    doubts.once(Odd::Comment, rest.split_whitespace().next());
                    return;
                }
                '|' if self.style.divider != "||"
                    && is_word("||")
                    && !before.ends_with(|c: char| !c.is_whitespace()) =>
                {
                    doubts.once(Odd::Bars, &rest[..2]);
                    Some(Piece::new(Form::Quoted, &rest[..2]))
                }
                '\\' if line::name(&rest[1..], false) == "mid" => Some(divider("\\mid".len())),
                _ if rest.starts_with(self.style.divider) && !rest.starts_with("  ") => {
                    let mark = &rest[..self.style.divider.len()];
                    doubts.once(Odd::Divider, Some(mark).filter(|&it| it != "|"));
                    Some(divider(mark.len()))
                }
                '\'' | '`'
                    if run < at
                        && before
                            .ends_with(|c| line::is_name_character(c) || line::is_prime(c)) =>
                {
                    None
                }
                '"' | '\'' | '`' if run < at && before.ends_with('\\') => {
                    doubts.once(Odd::LoneQuote, &rest[..1]);
                    None
                }
                '"' | '\'' | '`' => self.quoted(rest, doubts),
                '<' | '[' | '(' => self.bracketed(rest, run < at),
                _ => None,
            };
            let is_operator = self.style.operators.contains(c)
                && piece.is_none()
                && (self.style.operators == operators::ALL
                    || operators::is_placed(before, rest, &mut groups));
            let piece =
                piece.or_else(|| is_operator.then(|| Piece::new(Form::Operator, &rest[..1])));
            let length = piece.as_ref().map_or(c.len_utf8(), |it| it.written.len());
            if piece.is_some() || c.is_whitespace() {
                pieces.extend((run < at).then(|| Piece::new(Form::Bare, &part[run..at])));
                pieces.extend(piece);
                run = at + length;
            }
            at += length;
        }
        pieces.extend((run < at).then(|| Piece::new(Form::Bare, &part[run..])));
    }

    fn quoted(&self, text: &'a str, doubts: &mut Doubts<'a>) -> Option<Piece<'a>> {
        let Some((written, name)) = quotes::quoted(text) else {
            let is_expected = text.starts_with('`') || self.known.is_terminal(&text[..1]);
            doubts.once(Odd::LoneQuote, (!is_expected).then(|| &text[..1]));
            return None;
        };
        Some(Piece {
            name,
            ..Piece::new(Form::Quoted, written)
        })
    }

    fn bracketed(&self, text: &'a str, follows_word: bool) -> Option<Piece<'a>> {
        let written =
            line::bracketed(text).filter(|it| self.known.takes_as_name(it, follows_word))?;
        let name = line::unbracketed(written);
        Some(Piece {
            name: name.into(),
            is_nonterminal: !line::is_boxed(written) || self.known.is_nonterminal(name),
            ..Piece::new(Form::Bracketed, written)
        })
    }

    /// Takes the marks off the ends of a rule's body.
    fn trim(&self, number: usize, pieces: &mut Vec<Piece<'a>>, doubts: &mut Doubts<'a>) {
        let rule = &self.rules[number];
        if let ["|"] = rule.parts[..] {
            doubts.once(Odd::Bars, rule.parts[0]);
            pieces[0].form = Form::Quoted;
        } else if self.style.has_leading_bars && opens_with_bar(rule) {
            doubts.once(Odd::LeadingBar, pieces.remove(0).written);
        }
        if let Some(mark) = self.style.ending.filter(|_| !rule.is_closed)
            && let Some(last) = pieces.last().and_then(Piece::bare)
        {
            // The last of a list of rules may end in a full stop.
            let has_stop = number + 1 == self.rules.len() && last != ".";
            if let Some(rest) = last
                .strip_suffix(mark)
                .or(last.strip_suffix('.').filter(|_| has_stop))
            {
                doubts.once(Odd::Ending, &last[rest.len()..]);
                pieces.pop();
                pieces.extend((!rest.is_empty()).then(|| Piece::new(Form::Bare, rest)));
            }
        }
    }

    fn symbols(&self, production: &Production<'a>, doubts: &mut Doubts<'a>) -> Vec<Piece<'a>> {
        let Reader {
            page, known, style, ..
        } = *self;
        let chosen = page.options.epsilon.as_deref().filter(|&it| it != "none");
        let pieces = || {
            production
                .pieces
                .iter()
                .filter(|piece| !piece.name.is_empty())
        };
        if let Some(only) = pieces().next().filter(|_| pieces().count() == 1) {
            let name = &*only.name;
            let is_defined =
                known.is_nonterminal(name) || known.is_terminal(name) && name.is_ascii();
            let is_spelt = match only.form {
                Form::Bracketed => names_empty_word(name),
                Form::Bare => page.is_empty_word(name),
                _ => false,
            };
            let is_marked =
                style.empty == Some(only.written) && doubts.once(Odd::EmptyMark, only.written);
            if is_marked || chosen == Some(only.written) || is_spelt && !is_defined {
                return Vec::new();
            }
        }
        let is_whole = |word: &str| {
            page.options.notation.is_none() && TOKEN_NAMES.contains(&word)
                || ["epsilon", "lambda"].contains(&word)
        };
        let symbol = |name| Piece {
            is_nonterminal: known.bare.contains(name),
            ..Piece::new(Form::Bare, name)
        };
        let is_one = production.may_be_empty()
            && (style.notation != Notation::Compact
                || !production.lone().is_some_and(|it| has(EMPTY_WORDS, it)));
        let mut body = Vec::with_capacity(production.pieces.len());
        for piece in pieces() {
            match piece.bare() {
                Some(run) if is_one => body.push(symbol(run)),
                Some(run) if style.notation == Notation::Compact => {
                    body.extend(known.characters(run, is_whole).map(symbol))
                }
                Some(run) => body.extend(known.words(run).map(symbol)),
                None => body.push(piece.clone()),
            }
        }
        let joins = |text: &&str| style.joiner == Some(text);
        body.retain(|symbol| !doubts.once(Odd::Joiner, symbol.bare().filter(joins)));
        body.retain(|symbol| chosen.is_none() || symbol.bare() != chosen);
        body
    }
}

/// Whether `text` is like `(the base case)`.
pub(super) fn is_remark(text: &str) -> bool {
    inside(text, '(', ')').is_some_and(|words| {
        words.split(' ').take(9).any(|it| has(SMALL_WORDS, it)) && !words.starts_with(' ')
    })
}

/// Whether nothing follows the arrow, and the next line starts with `|`.
pub(super) fn opens_with_bar(rule: &Rule) -> bool {
    matches!(rule.parts[..], ["", next, ..] if next.starts_with('|')) && !rule.line.had_remark
}

/// Spells out `0 | 1 | ... | 9`.
fn fill_ranges<'a>(alternatives: &mut Vec<Vec<Piece<'a>>>, doubts: &mut Doubts<'a>) {
    let character = |pieces: &[Piece]| match pieces {
        [piece] if piece.form != Form::Bracketed => piece.name.parse::<char>().ok(),
        _ => None,
    };
    for at in (1..alternatives.len()).rev() {
        let [piece] = &alternatives[at][..] else {
            continue;
        };
        let Some(dots) = piece
            .bare()
            .filter(|it| it.len() > 1 && it.bytes().all(|byte| byte == b'.'))
        else {
            continue;
        };
        match character(&alternatives[at - 1])
            .zip(alternatives.get(at + 1).and_then(|it| character(it)))
        {
            Some((low, high))
                if low < high
                    && (low..=high)
                        .enumerate()
                        .all(|(count, c)| c.is_alphanumeric() && count < 256) =>
            {
                doubts
                    .add(Odd::Dots, dots)
                    .detail(format!("`{low}` to `{high}`"));
                let piece = |c: char| {
                    vec![Piece {
                        name: c.to_string().into(),
                        ..Piece::new(Form::Quoted, dots)
                    }]
                };
                alternatives.splice(at..=at, (low..high).skip(1).map(piece));
            }
            _ => {
                _ = doubts.once(
                    Odd::Range,
                    character(&alternatives[at - 1])
                        .filter(|c| c.is_alphanumeric())
                        .map(|_| dots),
                )
            }
        }
    }
}

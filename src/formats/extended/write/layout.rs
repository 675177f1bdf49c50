//! Rules as lines of words.

use super::outline::Rule;
use crate::ir::{Expr, Repetition};

const WIDTH: usize = 100;
/// A rule with more alternatives than this, or a longer one with several, has a line for each.
const MOST_IN_A_LINE: usize = 3;
const WIDTH_OF_SEVERAL: usize = 80;
/// More alternatives than this, of one word each, fill their lines.
const MOST_IN_A_COLUMN: usize = 8;

/// How a format spells expressions.
pub(crate) struct Style<'a> {
    /// Gives something simpler for a part that is more than names, or leaves it to its children. A name is
    /// written as it is, so that is also how a finished word is given.
    pub(crate) spell: &'a dyn Fn(&Expr) -> Option<Expr>,
    /// What stands before and after a repeated part. After a `[` it needs no brackets.
    pub(crate) repeat: fn(Repetition) -> (String, String),
    pub(crate) or: &'static str,
    pub(crate) lines: Lines,
}

/// Where a rule may go on in the next line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lines {
    Anywhere,
    /// Anywhere, since a `;` ends it.
    ToSemicolon,
    BeforeBar,
    /// After the sign that defines it or a bar, and within brackets.
    AfterBar,
}

#[derive(Default)]
struct Word {
    text: String,
    /// The brackets that are open before it.
    depth: usize,
}

/// The words that `repeat` gives for `?`, `*`, `+` and `{2,4}`.
pub(crate) fn suffix(times: Repetition) -> (String, String) {
    (String::new(), times.to_string())
}

/// A finished word.
pub(crate) fn word(text: impl Into<String>) -> Expr {
    Expr::Name(text.into())
}

/// Joins rules, with an empty line round each that has several lines.
pub(crate) fn paragraphs(rules: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    let mut was_long = false;
    for rule in rules {
        let is_long = rule.contains('\n');
        text.extend((!text.is_empty() && (is_long || was_long)).then_some('\n'));
        text.extend([&rule, "\n"]);
        was_long = is_long;
    }
    text
}

impl Style<'_> {
    /// All of `rules`, each with `sign` after its name.
    pub(crate) fn rules(&self, rules: &[Rule], sign: &str) -> String {
        let rule = |rule: &Rule| self.rule(&rule.name, sign, &rule.body);
        paragraphs(rules.iter().map(rule))
    }

    /// `sign` stands between the head and the body, with any space before it.
    pub(crate) fn rule(&self, head: &str, sign: &str, body: &Expr) -> String {
        let body = self.spelled(body.clone());
        let ways = Vec::from_iter(body.ways().iter().map(|way| self.words(way)));
        let all = self.words(&body);
        let is_list = ways.iter().all(|way| way.len() == 1);
        let room = match ways.len() {
            1 => WIDTH,
            count if count <= MOST_IN_A_LINE || is_list => WIDTH_OF_SEVERAL,
            _ => 0,
        };
        let mut text = format!("{head}{sign}");
        let is_closed = self.lines == Lines::ToSemicolon;
        if text.len() + width(&all) <= room {
            self.fill(&mut text, &all, 0);
            return text + if is_closed { " ;" } else { "" };
        }
        let indent = match self.lines {
            Lines::ToSemicolon => 4,
            Lines::AfterBar => 1,
            _ => (text.len() - 1).min(WIDTH / 4),
        };
        let margin = format!("\n{:indent$}", "");
        match self.lines {
            Lines::ToSemicolon => text = format!("{head}{margin}{}", sign.trim()),
            Lines::AfterBar => text += &margin,
            _ => {}
        }
        if is_list && ways.len() > MOST_IN_A_COLUMN {
            self.fill(&mut text, &all, indent);
        } else {
            for (place, way) in ways.iter().enumerate() {
                match self.lines {
                    _ if place == 0 => {}
                    Lines::AfterBar => text.extend([" ", self.or, &margin]),
                    _ => text.extend([&margin, self.or]),
                }
                self.fill(&mut text, way, indent + 4);
            }
        }
        text.extend(is_closed.then(|| margin + ";"));
        text
    }

    fn spelled(&self, expr: Expr) -> Expr {
        match (self.spell)(&expr) {
            _ if matches!(expr, Expr::Name(_)) => expr,
            Some(simpler) => self.spelled(simpler),
            None => expr.with_children(|child| self.spelled(child)),
        }
    }

    fn words(&self, expr: &Expr) -> Vec<Word> {
        let mut words = Vec::new();
        self.push(&mut words, expr, 0);
        words
    }

    fn push(&self, words: &mut Vec<Word>, expr: &Expr, depth: usize) {
        let plain = |text: &str| Word {
            text: text.to_owned(),
            depth,
        };
        let around = |words: &mut Vec<Word>, before: &str, inner, after: &str| {
            let first = words.len();
            self.push(words, inner, depth + 1);
            if words.len() == first {
                words.push(Word::default());
            }
            words[first].text.insert_str(0, before);
            words[first].depth = depth;
            words.last_mut().expect("there is one").text += after;
        };
        match expr {
            Expr::Name(text) => words.push(plain(text)),
            Expr::Choice(ways) => {
                for (place, way) in ways.iter().enumerate() {
                    words.extend((place > 0).then(|| plain(self.or)));
                    self.push(words, way, depth);
                }
            }
            Expr::Sequence(parts) => {
                for part in parts {
                    match part {
                        Expr::Choice(_) => around(words, "(", part, ")"),
                        _ => self.push(words, part, depth),
                    }
                }
            }
            Expr::Repeat(body, times) => {
                let (before, after) = (self.repeat)(*times);
                if before == "[" || matches!(**body, Expr::Name(_)) {
                    around(words, &before, body, &after);
                } else {
                    around(words, &format!("{before}("), body, &format!("){after}"));
                }
            }
            _ => unreachable!("a style spells all but names"),
        }
    }

    /// Adds `words` to the last line of `text`, and goes on at `indent` when that is full. A group or an alternative
    /// that fits in a line is not broken.
    fn fill(&self, text: &mut String, words: &[Word], indent: usize) {
        let mut column = text.len() - text.rfind('\n').map_or(0, |at| at + 1);
        let is_bar = |word: &Word| word.text == self.or;
        for (place, word) in words.iter().enumerate() {
            let follows_bar = place > 0 && is_bar(&words[place - 1]);
            let (opens_way, may_break) = match self.lines {
                Lines::AfterBar => (follows_bar, follows_bar || word.depth > 0 && !is_bar(word)),
                Lines::BeforeBar => (is_bar(word), is_bar(word)),
                _ => (is_bar(word), !follows_bar),
            };
            let belongs = |next: &&Word| {
                next.depth > word.depth || opens_way && next.depth == word.depth && !is_bar(next)
            };
            let count = 1 + words[place + 1..]
                .iter()
                .take(WIDTH)
                .take_while(belongs)
                .count();
            let whole = width(&words[place..place + count]);
            let must_be_whole = indent + whole <= WIDTH || opens_way;
            let needed = if must_be_whole {
                whole
            } else {
                1 + word.text.len()
            };
            if may_break && place > 0 && indent > 0 && column + needed > WIDTH {
                column = indent + usize::from(self.lines == Lines::AfterBar);
                *text += &format!("\n{:column$}", "");
            } else {
                text.push(' ');
                column += 1;
            }
            *text += &word.text;
            column += word.text.len();
        }
    }
}

fn width(words: &[Word]) -> usize {
    words.iter().map(|word| 1 + word.text.len()).sum()
}

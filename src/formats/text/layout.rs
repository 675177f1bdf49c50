//! The shapes that a file's rules or moves may have.

use super::header::{self, Entry};
use super::line::{self, RuleStart};
use super::moves::Order;
use super::vocabulary::{ARROWS, MACHINE_KEYS, Subject, has};

/// A way to read the lines.
#[derive(Clone, PartialEq)]
pub(super) enum Layout {
    /// Rules with one of these arrows, or with white space if there are none.
    Rules(&'static [&'static str]),
    Moves(Order),
    /// A Turing machine's table, and whether its states head the columns.
    Table(Order, bool),
    /// `1RB1LB_1LA1RZ`.
    Standard,
}

impl Layout {
    pub(super) fn subject(&self) -> Subject {
        match self {
            Layout::Rules(_) => Subject::Grammar,
            Layout::Moves(order) => order.subject,
            Layout::Table(..) | Layout::Standard => Subject::Tm,
        }
    }

    /// Whether its rules or moves have no mark of their own, so that a list of symbols may look like one.
    pub(super) fn is_unmarked(&self) -> bool {
        matches!(
            self,
            Layout::Rules([])
                | Layout::Moves(Order {
                    before_arrow: 0,
                    ..
                })
        )
    }

    /// The section that a comment heads. Programs that take columns may write `#states` or `% F`.
    pub(super) fn section<'a>(&self, comment: &'a str) -> Option<Entry<'a>> {
        (self.subject() != Subject::Grammar).then_some(())?;
        let is_plain = |it: &Entry| {
            it.value.is_empty() || self.is_unmarked() && !line::words(it.value).any(line::is_prose)
        };
        header::entry(comment, self.subject())
            .filter(is_plain)
            .or_else(|| {
                let key = MACHINE_KEYS.iter().find(|row| has(row.1, comment))?.0;
                Some(Entry {
                    key,
                    written: comment,
                    value: "",
                    rest: "",
                })
            })
    }

    pub(super) fn rule_start<'a>(&self, text: &'a str) -> Option<RuleStart<'a>> {
        match *self {
            Layout::Rules([]) => {
                let head = line::head(text, &[])?;
                let body = text[head.len()..].strip_prefix([' ', '\t'])?.trim_start();
                let arrow = &body[..0];
                let is_symbol = head.starts_with(char::is_lowercase) && line::is_short(head);
                (!is_symbol && line::arrow(body, ARROWS).is_none()).then_some(RuleStart {
                    head,
                    arrow,
                    body,
                })
            }
            Layout::Rules(arrows) => line::rule_start(text, arrows).filter(|start| {
                let usual = line::arrow(text[start.head.len()..].trim_start(), ARROWS);
                usual.is_none_or(|usual| usual.len() <= start.arrow.len())
            }),
            _ => None,
        }
    }
}

//! Expressions with choice and repetition: a token's pattern, or a rule as EBNF writes it.

use super::class::{Class, ClassPart, cases};
use crate::diagnostics::{Diagnostic, Result};
use crate::limits::Budget;

/// Whatever builds one bounds its depth by `Limits::max_depth`, so a walk may recurse. Build with
/// the functions below, which keep one form for one meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    /// Never empty.
    Text(String),
    /// Like `Text`, where each character also stands for its [`cases`].
    Caseless(String),
    Class(Class),
    /// A rule, a token or a fragment.
    Name(String),
    /// With no parts, the empty text.
    Sequence(Vec<Expr>),
    /// With no parts, no text at all.
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repetition),
    Look(Look),
}

/// From `min` to `max` times, or without end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repetition {
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    /// Whether it stops as soon as the token can end. In a rule this means nothing.
    pub(crate) is_lazy: bool,
}

/// A test of the next character, or of the last, that takes no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Look {
    pub(crate) is_behind: bool,
    /// Whether it holds where there is no such character, as at either end of the text.
    pub(crate) is_negated: bool,
    pub(crate) class: Class,
}

impl Repetition {
    pub(crate) const ONCE: Self = Self::new(1, Some(1));
    pub(crate) const OPTIONAL: Self = Self::new(0, Some(1));
    pub(crate) const STAR: Self = Self::new(0, None);
    pub(crate) const PLUS: Self = Self::new(1, None);

    pub(crate) const fn new(min: u32, max: Option<u32>) -> Self {
        Repetition {
            min,
            max,
            is_lazy: false,
        }
    }

    /// What `?`, `*` or `+` stands for.
    pub(crate) fn of_operator(operator: char) -> Option<Self> {
        match operator {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::STAR),
            '+' => Some(Self::PLUS),
            _ => None,
        }
    }

    /// What stands between the braces of `{3}`, `{3,}`, `{,5}` or `{3,5}`.
    pub(crate) fn of_counts(text: &str) -> Option<Self> {
        let count = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(u32::MAX))
        };
        let (min, max) = text.split_once(',').unwrap_or((text, text));
        Some(match (min.trim(), max.trim()) {
            ("", max) => Self::new(0, Some(count(max)?)),
            (min, "") => Self::new(count(min)?, None),
            (min, max) => Self::new(count(min)?, Some(count(max)?)),
        })
    }

    /// Fails if the counts are in the wrong order, or too great.
    pub(crate) fn check(self, budget: &Budget) -> Result<()> {
        if let Some(max) = self.max.filter(|&max| max < self.min) {
            let fault = format!("no count is at least {} and at most {max}", self.min);
            return Err(Diagnostic::error(fault).help("put the lesser first").into());
        }
        budget.check_repeat(self.max.unwrap_or(self.min))
    }
}

/// As a regular expression has it after its operand.
impl std::fmt::Display for Repetition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.min, self.max) {
            (0, Some(1)) => f.write_str("?"),
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (min, None) => write!(f, "{{{min},}}"),
            (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
            (min, Some(max)) => write!(f, "{{{min},{max}}}"),
        }?;
        f.write_str(if self.is_lazy { "?" } else { "" })
    }
}

impl Expr {
    pub(crate) const EMPTY: Expr = Expr::Sequence(Vec::new());
    pub(crate) const NOTHING: Expr = Expr::Choice(Vec::new());
    const MOST_OPERATORS: usize = 8;

    pub(crate) fn text(text: impl Into<String>, is_caseless: bool) -> Expr {
        let text = text.into();
        if text.is_empty() {
            Expr::EMPTY
        } else if is_caseless && text.chars().any(|c| cases(c).len() > 1) {
            Expr::Caseless(text)
        } else {
            Expr::Text(text)
        }
    }

    pub(crate) fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Expr::Sequence(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        <[Expr; 1]>::try_from(flat).map_or_else(Expr::Sequence, |[only]| only)
    }

    pub(crate) fn choice(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Expr::Choice(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        <[Expr; 1]>::try_from(flat).map_or_else(Expr::Choice, |[only]| only)
    }

    pub(crate) fn repeated(self, times: Repetition) -> Expr {
        match (times.min, times.max) {
            _ if self == Expr::EMPTY => self,
            (_, Some(0)) => Expr::EMPTY,
            (1, Some(1)) => self,
            _ => Expr::Repeat(Box::new(self), times),
        }
    }

    /// `repeated`, for counts that a user wrote. An error has no place.
    pub(crate) fn checked_repeat(self, times: Repetition, budget: &Budget) -> Result<Expr> {
        times.check(budget)?;
        // Brackets are bounded as they are read, but `x***` has none.
        let operators = std::iter::successors(Some(&self), |expr| match expr {
            Expr::Repeat(body, _) => Some(&**body),
            _ => None,
        });
        if operators.count() > Self::MOST_OPERATORS {
            let fault = Diagnostic::error("too many repetitions stand in a row");
            return Err(fault.help("join them into one").into());
        }
        Ok(self.repeated(times))
    }

    /// The start of the text if `is_behind`, and else its end.
    pub(crate) fn edge(is_behind: bool) -> Expr {
        Expr::Look(Look {
            is_behind,
            is_negated: true,
            class: Class::any(),
        })
    }

    /// `\b`, or if `is_negated` `\B`.
    pub(crate) fn word_boundary(is_negated: bool) -> Expr {
        let class = Class::new(Vec::from_iter(ClassPart::named(r"\w")), false);
        let look = |is_behind, is_negated| {
            Expr::Look(Look {
                is_behind,
                is_negated,
                class: class.clone(),
            })
        };
        let way =
            |first: bool| Expr::sequence([look(true, first), look(false, first == is_negated)]);
        Expr::choice([way(false), way(true)])
    }

    /// The same characters as one class, if every text of this has just one.
    pub(crate) fn as_class(&self) -> Option<Class> {
        match self {
            Expr::Text(text) => Some(Class::of_chars([text.parse().ok()?], false)),
            Expr::Caseless(text) => Some(Class::of_chars(cases(text.parse().ok()?), false)),
            Expr::Class(class) => Some(class.clone()),
            Expr::Choice(ways) => {
                let mut parts = Vec::new();
                for way in ways {
                    let class = way.as_class()?;
                    if class.is_negated() {
                        let ranges = class.set().iter();
                        parts.extend(ranges.map(|it| ClassPart::Range(it.start(), it.end())));
                    } else {
                        parts.extend_from_slice(class.parts());
                    }
                }
                Some(Class::new(parts, false))
            }
            _ => None,
        }
    }

    /// Its alternatives: itself, unless it is a choice.
    pub(crate) fn ways(&self) -> &[Expr] {
        match self {
            Expr::Choice(ways) => ways,
            other => std::slice::from_ref(other),
        }
    }

    pub(crate) fn children(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Repeat(body, _) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Itself and every expression within it, parents first, from left to right.
    pub(crate) fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().iter().rev());
            Some(next)
        })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.walk().filter_map(|part| match part {
            Expr::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.children().iter().map(Expr::depth).max().unwrap_or(0)
    }
}

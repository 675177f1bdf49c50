//! What a pattern's form tells about its matches, through the tokens that it names.

use crate::analysis::graph::Adjacency;
use crate::diagnostics::Result;
use crate::ir::{Class, Expr, Token, cases};
use crate::limits::Budget;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Outlook {
    /// The fewest and the most characters, where `usize::MAX` is no bound.
    pub(crate) shortest: usize,
    pub(crate) longest: usize,
    /// The characters that a match may begin with.
    pub(crate) first: ClassUnicode,
    pub(crate) is_recursive: bool,
    pub(crate) is_lazy: bool,
    /// Whether it has a loop whose body can be empty.
    pub(crate) idles: bool,
    /// Whether it has a look-around, other than one for the end of the text.
    pub(crate) looks: bool,
    pub(crate) asks_for_end: bool,
    /// Whether it may look at the character before a match, and at the one after.
    looks_out: [bool; 2],
}

impl Outlook {
    fn of_length(length: usize, first: ClassUnicode) -> Self {
        Outlook {
            shortest: length,
            longest: length,
            first,
            is_recursive: false,
            is_lazy: false,
            idles: false,
            looks: false,
            asks_for_end: false,
            looks_out: [false; 2],
        }
    }

    fn nothing() -> Self {
        Outlook {
            shortest: usize::MAX,
            ..Outlook::of_length(0, ClassUnicode::empty())
        }
    }

    pub(crate) fn is_nullable(&self) -> bool {
        self.shortest == 0
    }

    /// Whether a match depends on the text round it.
    pub(crate) fn looks_out(&self) -> bool {
        self.looks_out.contains(&true)
    }

    fn or(mut self, other: Outlook) -> Self {
        self.shortest = self.shortest.min(other.shortest);
        self.longest = self.longest.max(other.longest);
        self.first.union(&other.first);
        self.is_recursive |= other.is_recursive;
        self.is_lazy |= other.is_lazy;
        self.idles |= other.idles;
        self.looks |= other.looks;
        self.asks_for_end |= other.asks_for_end;
        self.looks_out = [0, 1].map(|side| self.looks_out[side] || other.looks_out[side]);
        self
    }

    fn then(mut self, mut next: Outlook) -> Self {
        if !self.is_nullable() {
            next.first = ClassUnicode::empty();
            next.looks_out[0] = false;
        }
        self.looks_out[1] &= next.is_nullable();
        Outlook {
            shortest: self.shortest.saturating_add(next.shortest),
            longest: self.longest.saturating_add(next.longest),
            ..self.or(next)
        }
    }
}

/// The outlook of each token of a lexicon.
pub(crate) struct Outlooks {
    numbers: FxHashMap<String, usize>,
    each: Vec<Outlook>,
}

impl Outlooks {
    pub(crate) fn new(tokens: &[Token], budget: &Budget) -> Result<Self> {
        let mut all = Outlooks {
            numbers: tokens.iter().map(|it| it.name.clone()).zip(0..).collect(),
            each: vec![Outlook::nothing(); tokens.len()],
        };
        let mut pairs = Vec::new();
        for (user, token) in tokens.iter().enumerate() {
            let used = token.pattern.names().filter_map(|it| all.numbers.get(it));
            pairs.extend(used.map(|&used| (user, used)));
        }
        let uses = Adjacency::new(tokens.len(), pairs.into_iter());
        let component = uses.components();
        let members = Adjacency::new(tokens.len(), component.iter().copied().zip(0..));
        for cycle in 0..tokens.len() {
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for number in members.of(cycle) {
                    let pattern = &tokens[number].pattern;
                    budget.charge(8 * pattern.walk().count())?;
                    let mut found = all.of(pattern);
                    if uses.of(number).any(|used| component[used] == cycle) {
                        (found.is_recursive, found.longest) = (true, usize::MAX);
                        // Keeping all that an earlier round found makes the rounds end.
                        found = found.or(all.each[number].clone());
                        is_settled &= found == all.each[number];
                    }
                    all.each[number] = found;
                }
            }
        }
        Ok(all)
    }

    /// Of the token at this place in the lexicon.
    pub(crate) fn of_token(&self, number: usize) -> &Outlook {
        &self.each[number]
    }

    pub(crate) fn of(&self, expr: &Expr) -> Outlook {
        let empty = || Outlook::of_length(0, ClassUnicode::empty());
        let of_text = |text: &str, spellings: fn(char) -> Vec<char>| {
            let first = Class::of_chars(text.chars().take(1).flat_map(spellings), false);
            Outlook::of_length(text.chars().count(), first.set().clone())
        };
        let parts = expr.children().iter().map(|part| self.of(part));
        match expr {
            Expr::Text(text) => of_text(text, |c| vec![c]),
            Expr::Caseless(text) => of_text(text, cases),
            Expr::Class(class) => Outlook::of_length(1, class.set().clone()),
            Expr::Name(name) => match self.numbers.get(name) {
                Some(&number) => self.each[number].clone(),
                None => Outlook::nothing(),
            },
            Expr::Sequence(_) => parts.fold(empty(), Outlook::then),
            Expr::Choice(_) => parts.fold(Outlook::nothing(), Outlook::or),
            Expr::Repeat(body, times) => {
                let body = self.of(body);
                let most = times.max.map_or(usize::MAX, |max| max as usize);
                Outlook {
                    shortest: body.shortest.saturating_mul(times.min as usize),
                    longest: body.longest.saturating_mul(most),
                    is_lazy: body.is_lazy || times.is_lazy,
                    idles: body.idles || body.is_nullable() && times.max.is_none(),
                    ..body
                }
            }
            Expr::Look(look) => Outlook {
                looks: *expr != Expr::edge(false),
                asks_for_end: *expr == Expr::edge(false),
                looks_out: [look.is_behind, !look.is_behind],
                ..empty()
            },
        }
    }
}

//! Cuts a line into the fields of moves, in a given order. Nothing here guesses.

use super::header::{inside, unquoted};
use super::line::{self, is_name};
use super::page::Page;
use super::vocabulary::{ARROWS, LEFT, PUNCTUATION, RIGHT, SEPARATORS, STAY, Subject, has};
use crate::ir::Sym;
use crate::syntax::spell;

/// A move, its fields trimmed. With several tapes, `read`, `write` and `shift` are lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Move<'a> {
    pub(super) from: &'a str,
    pub(super) read: &'a str,
    pub(super) pop: &'a str,
    /// `None` where the result is the empty set.
    pub(super) to: Option<&'a str>,
    /// What is pushed, or written on a tape.
    pub(super) write: &'a str,
    pub(super) shift: &'a str,
    pub(super) follows_gap: bool,
}

pub(super) fn direction(name: &str) -> Option<Sym> {
    let known = [(LEFT, Sym::LEFT), (RIGHT, Sym::RIGHT), (STAY, Sym::STAY)];
    Some(known.iter().find(|it| has(it.0, name))?.1)
}

/// The entries of a field for several tapes: `a, b`, `(a, b)` or `a b`.
pub(super) fn tapes(field: &str) -> impl Iterator<Item = &str> {
    let entries = field.split([',', ' ', '(', ')', '[', ']']);
    entries.filter(|entry| !entry.is_empty())
}

/// A row of `ORDERS`.
#[derive(Clone, PartialEq)]
pub(super) struct Order {
    pub(super) text: &'static str,
    pub(super) roles: Vec<&'static str>,
    /// How many of the last fields may come again, for another move.
    pub(super) repeated: usize,
    /// How many fields stand before the arrow: 1 in an edge, and 0 in columns, which need no arrow.
    pub(super) before_arrow: usize,
    pub(super) subject: Subject,
}

/// A line with more columns is no move.
const MOST_COLUMNS: usize = 2000;

impl Order {
    pub(super) fn new(text: &'static str) -> Self {
        let subject = match text {
            _ if text.contains("move") => Subject::Tm,
            _ if text.contains("pop") => Subject::Pda,
            _ => Subject::Fa,
        };
        let (roles, repeated) = text.split_once('(').unwrap_or((text, ""));
        Order {
            text,
            roles: roles
                .split([' ', '+', '…'])
                .filter(|&role| !matches!(role, "->" | ""))
                .collect(),
            repeated: repeated.split_whitespace().count(),
            before_arrow: text.split(' ').position(|it| it == "->").unwrap_or(0),
            subject,
        }
    }

    /// The moves that `text` starts with, and the rest of it.
    pub(super) fn cut<'a>(
        &self,
        page: &Page<'a>,
        text: &'a str,
    ) -> Option<(Vec<Move<'a>>, &'a str)> {
        let plain = line::without_remark(text);
        if plain.len() < text.len()
            && let Some(found) = self.cut(page, plain)
        {
            return Some(found);
        }
        match self.before_arrow {
            0 if self.text.contains('+') => {
                let fields: Vec<&str> = text.matches(|_| true).take(4).collect();
                let kind = |at: usize| {
                    fields[at]
                        .chars()
                        .map(|c| (c.is_numeric(), c.is_uppercase()))
                        .next()
                };
                let is_sound =
                    fields.len() == 3 && is_name(text) && kind(0) == kind(2) && kind(0) != kind(1);
                Some((self.fit(page, &fields).filter(|_| is_sound)?, ""))
            }
            // Columns must not make sense of a δ line or a rule that has gone wrong.
            0 if text.starts_with(['-', '→', '*'])
                || is_rule(text)
                || sides(text, true).next().is_some() =>
            {
                None
            }
            0 => Some((
                self.several(page, text)
                    .or_else(|| self.columns(page, &[], text))?,
                "",
            )),
            1 => Some((line::numbered(text, |text| self.edge(page, text))?, "")),
            _ => line::numbered(text, |text| self.function(page, text)),
        }
    }

    /// Reads `(p, a, q), (q, b, p)` or `p a q; q b p`.
    fn several<'a>(&self, page: &Page<'a>, text: &'a str) -> Option<Vec<Move<'a>>> {
        let list = text.trim_matches(['{', '}', '[', ']', ' ', ',', ';']);
        let parts = inside(list, '(', ')').map_or_else(|| list.split(';').collect(), split_tuples);
        (parts.len() > 1 && !self.text.contains('…')).then_some(())?;
        let each = parts
            .into_iter()
            .map(|part| self.columns(page, &[], part.trim()));
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Whether `text` begins as a δ line in this order, though it may be none.
    pub(super) fn resembles(&self, text: &str) -> bool {
        let call = text[line::name(text, false).len()..].trim_start();
        let mut sides = sides(call, true).filter(|_| call.starts_with('('));
        sides.next().is_some_and(|(left, right)| {
            let has_tuple = right.trim_start_matches(['{', ' ']).starts_with('(');
            commas(left).len() == self.before_arrow
                && self.before_arrow > 1
                && (has_tuple || self.subject != Subject::Tm)
                && !(has_tuple && self.subject == Subject::Fa)
        })
    }

    /// The moves with these fields: one, or in a finite automaton one for each symbol and state of a list.
    pub(super) fn fit<'a>(&self, page: &Page<'a>, fields: &[&'a str]) -> Option<Vec<Move<'a>>> {
        let extra = fields.len().checked_sub(self.roles.len())?;
        if self.repeated > 0 && extra > 0 {
            let (shared, rest) = fields.split_at(self.roles.len() - self.repeated);
            let each = rest
                .chunks(self.repeated)
                .map(|own| self.fit(page, &[shared, own].concat()));
            return Some(each.collect::<Option<Vec<_>>>()?.concat());
        }
        let has_tapes = self.subject == Subject::Tm && self.before_arrow != 1;
        let has_long_push = self.text.ends_with("push…");
        (extra == 0 || has_tapes && extra % 3 == 0 || has_long_push).then_some(())?;
        let mut step = Move::default();
        let mut rest = fields;
        for &role in &self.roles {
            let (taken, after) = rest.split_at(match role {
                "read" | "write" | "move" if has_tapes => 1 + extra / 3,
                "push" => 1 + extra,
                _ => 1,
            });
            rest = after;
            let field = unquoted(page.through(taken[0], taken[taken.len() - 1]));
            match role {
                "state" => step.from = field,
                "next" => step.to = Some(field),
                "read" => step.read = field,
                "pop" => step.pop = field,
                "move" => step.shift = field,
                _ => step.write = field,
            }
        }
        let is_fa = self.subject == Subject::Fa;
        let list = |field: &'a str, marks: &'static [char]| {
            let is_list = is_fa && field.len() > 1;
            field
                .split(move |c| is_list && marks.contains(&c))
                .map(str::trim)
        };
        if is_fa
            && is_name(step.from)
            && step
                .to
                .is_some_and(|to| matches!(to, "-" | "-1" | "{}") || spell::is_empty_set(to))
        {
            return Some(vec![Move { to: None, ..step }]);
        }
        let targets = list(step.to?, &[',', '|']);
        let is_shift = direction(step.shift).is_some()
            || tapes(step.shift).next().is_some()
                && tapes(step.shift).all(|it| direction(it).is_some());
        // `*q` is a final state in a list.
        let reads_state = is_fa && step.read.strip_prefix('*').is_some_and(is_name);
        let is_sound = is_name(step.from) && targets.clone().all(is_name) && !reads_state;
        (is_sound && (is_shift || self.subject != Subject::Tm)).then_some(())?;
        let reads = list(step.read, &[',']).take(1000);
        let pairs = reads.flat_map(|read| targets.clone().map(move |to| (read, Some(to))));
        Some(pairs.map(|(read, to)| Move { read, to, ..step }).collect())
    }

    /// Reads `δ(q,a,Z) = {(p,AZ), (r,ε)}`. The function's name, the braces and the parentheses may be left out.
    fn function<'a>(&self, page: &Page<'a>, text: &'a str) -> Option<(Vec<Move<'a>>, &'a str)> {
        let (opening, rest) = text.split_once(',')?;
        let (name, from) = opening.split_once('(').unzip();
        let from = from.unwrap_or(opening).trim();
        let is_function = |name: &str| !name.trim().contains([' ', '-', '=', '>', '→', ':']);
        (name.is_none_or(is_function) && is_name(unquoted(from))).then_some(())?;
        // Symbols may look like the end of the left side, as in `(q, a, ) =) -> …`.
        let mut sides = sides(rest, name.is_some()).take(20);
        sides.find_map(|(left, right)| {
            let mut left = commas(left);
            left.insert(0, from);
            let is_wide = self.subject == Subject::Tm && left.len() > 2;
            (left.len() == self.before_arrow || is_wide).then_some(())?;
            if let Some(moves) = self.results(page, &left, right) {
                return Some((moves, ""));
            }
            // Another move follows on the line.
            let (next, _) = self::sides(right, true).next()?;
            let before = next[..next.rfind('(')?].trim_end_matches(line::is_name_character);
            Some((self.results(page, &left, before)?, &right[before.len()..]))
        })
    }

    pub(super) fn results<'a>(
        &self,
        page: &Page<'a>,
        left: &[&'a str],
        text: &'a str,
    ) -> Option<Vec<Move<'a>>> {
        let unended = text.trim_end_matches([' ', '\t', ',', ';', '.']);
        let is_ended = unended.ends_with([')', '}']) || self.subject != Subject::Pda;
        let text = if is_ended { unended } else { text.trim() };
        let set = inside(text, '{', '}').map(str::trim);
        let list = set.unwrap_or(text);
        if set == Some("") || list == "-" || spell::is_empty_set(list) {
            let step = Move {
                from: left[0],
                read: left[1],
                pop: left.get(2).unwrap_or(&""),
                ..Move::default()
            };
            return Some(vec![step]);
        }
        let fit = |result: &'a str| {
            let right = match self.subject {
                Subject::Fa => vec![result],
                _ => commas(result),
            };
            let width =
                (self.roles.len() - self.before_arrow) + 2 * (left.len() - self.before_arrow);
            let is_unclosed =
                right[0].len() > 1 && right[0].starts_with(['{', '(']) && !list.ends_with(')');
            (right.len() == width && !is_unclosed)
                .then(|| self.fit(page, &[left, &right].concat()))?
        };
        let is_tuple = |inner: &&str| self.subject != Subject::Fa || !inner.contains(',');
        let tuples = inside(list, '(', ')').filter(is_tuple);
        let results = tuples.map_or_else(|| list.split('|').collect(), split_tuples);
        let each: Option<Vec<_>> = results.into_iter().map(|it| fit(it.trim())).collect();
        each.map(|moves| moves.concat()).or_else(|| fit(tuples?))
    }

    /// Reads `p -> q : a, Z / AZ`.
    fn edge<'a>(&self, page: &Page<'a>, text: &'a str) -> Option<Vec<Move<'a>>> {
        let from = line::name(text, false);
        let rest = text[from.len()..].trim_start();
        let rest = rest[line::arrow(rest, ARROWS)?.len()..].trim_start();
        let to = line::name(rest, true);
        let label = rest[to.len()..].trim_start();
        let marked = label.strip_prefix([':', ',']).or(inside(label, '[', ']'));
        // `p -> q a` is a rule.
        let is_bare = marked.is_none() && !label.contains([',', '/', ';']);
        (!is_bare).then(|| self.columns(page, &[from, to], marked.unwrap_or(label).trim()))?
    }

    /// Reads the fields after `known`, with the first separators that give as many as there should be.
    pub(super) fn columns<'a>(
        &self,
        page: &Page<'a>,
        known: &[&'a str],
        text: &'a str,
    ) -> Option<Vec<Move<'a>>> {
        let unended = text.strip_suffix([';', ',']).unwrap_or(text);
        let is_mark = |c: char| c.is_whitespace() || PUNCTUATION.contains(c);
        let fit = |fields: &mut dyn Iterator<Item = &'a str>| {
            let fields = known.iter().copied().chain(fields.map(str::trim));
            let fields: Vec<&str> = fields.take(MOST_COLUMNS).collect();
            (fields.len() < MOST_COLUMNS).then(|| self.fit(page, &fields))?
        };
        // In a Turing machine an arrow may be the direction.
        let is_arrow =
            |it: &str| it.ends_with("->") && (it.len() > 2 || self.subject != Subject::Tm);
        let is_tuple = |it: &str| it.len() > 3 && it.contains(',') && it.contains(['(', ')']);
        let has_marks = text
            .split_whitespace()
            .any(|it| is_arrow(it) || is_tuple(it))
            || text.split(' ').nth(1) == Some(":");
        let bare = inside(unended, '(', ')').unwrap_or(unended);

        let is_field = |it: &&str| !matches!(*it, "--" | "->" | "=>" | "→");
        let mut separated = SEPARATORS
            .iter()
            .flat_map(|marks| [(marks, bare), (marks, text)]);
        (separated.find_map(|(marks, text)| fit(&mut split(text, marks))))
            .or_else(|| fit(&mut unended.split_whitespace().filter(|_| !has_marks)))
            .or_else(|| {
                fit(&mut text.split_whitespace().filter(is_field).filter(|_| {
                    !text.contains([',', '(', ':'])
                        && !text.split_whitespace().filter(is_field).any(is_arrow)
                }))
            })
            .or_else(|| fit(&mut text.split(is_mark).filter(|field| !field.is_empty())))
    }
}

/// Whether `text` is a rule, perhaps with a label, and not like `p -> a -> q` or `p: a -> q`.
fn is_rule(text: &str) -> bool {
    let labelled = line::labelled_rule(text)
        .map(|it| it.1)
        .filter(|it| it.starts_with(char::is_uppercase));
    let start = line::rule_start(labelled.unwrap_or(text), ARROWS);
    start.is_some_and(|start| !start.body.contains(start.arrow))
}

/// Each way to part `text` at an arrow. If `is_open`, a `)` ends the left side, and `=` or `:` will do.
fn sides(text: &str, is_open: bool) -> impl Iterator<Item = (&str, &str)> {
    text.char_indices().filter_map(move |(at, _)| {
        let rest = &text[at..];
        let weak = || line::arrow(rest, &["=", ":"]).filter(|_| is_open);
        let arrow = line::arrow(rest, ARROWS).or_else(weak)?;
        let left = text[..at].trim_end();
        let left = if is_open {
            left.strip_suffix(')')?
        } else {
            left
        };
        Some((left, rest[arrow.len()..].trim_start()))
    })
}

/// The fields between commas. In `,, Z` the first is a comma.
fn commas(text: &str) -> Vec<&str> {
    let text = text.trim_start();
    let skipped = usize::from(text.starts_with(",,") || text.trim_end() == ",");
    let mut fields: Vec<&str> = text[skipped..].split(',').map(str::trim).collect();
    if skipped == 1 {
        fields[0] = &text[..1];
    }
    fields
}

/// The tuples of `p, A), (q, B`. A parenthesis may be a symbol, so one ends only where the next clearly begins.
fn split_tuples(mut rest: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some((end, next)) = rest.match_indices(')').find_map(|(end, _)| {
        let next = rest[end + 1..].trim_start_matches([' ', '\t', ',', '|', ';']);
        let next = next.strip_prefix('(')?.trim_start();
        let first = line::name(next, true);
        let goes_on = next[first.len()..].trim_start().starts_with(',');
        (!first.is_empty() && goes_on).then_some((end, next))
    }) {
        found.push(&rest[..end]);
        rest = next;
    }
    found.push(rest);
    found
}

fn split<'a>(text: &'a str, marks: &[&str]) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let mut places = text.char_indices();
        let next = places.find_map(|(at, _)| Some((at, line::arrow(&text[at..], marks)?)));
        rest = next.map(|(at, mark)| &text[at + mark.len()..]);
        Some(next.map_or(text, |(at, _)| &text[..at]))
    })
}

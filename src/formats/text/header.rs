//! Declarations beside the rules or moves: `N = {S, A}`, `Terminals: a b`, `G = (N, T, P, S)`.

use super::line;
use super::oddities::Odd;
use super::search::Doubts;
use super::vocabulary::{
    ARROWS, GRAMMAR_KEYS, KEY_ENDINGS, Key, MACHINE_KEYS, REMARKS, Subject, TUPLES, WORD_LABELS,
    has,
};
use crate::diagnostics::listed;
use crate::formats::transition_table::{Dialect, Row};
use crate::syntax::spell;
use rustc_hash::FxHashSet;

/// A line that declares something.
pub(super) struct Entry<'a> {
    pub(super) key: Key,
    pub(super) written: &'a str,
    pub(super) value: &'a str,
    /// What follows on the line, which is another declaration.
    pub(super) rest: &'a str,
}

/// Reads `KEY = VALUE`, `KEY: VALUE`, or a long key alone.
pub(super) fn entry(line: &str, subject: Subject) -> Option<Entry<'_>> {
    let (key, written, value) = keyed(line, subject)?;
    let (value, rest) = match key {
        Key::Rules | Key::Tuple => (value, ""),
        _ => split_value(value, subject),
    };
    // Prose can hold a key's stem, as in `To start: read the rules`.
    let is_prose =
        key == Key::Start && !value.starts_with(['<', '{']) && value.contains(char::is_whitespace);
    (!is_prose).then_some(Entry {
        key,
        written,
        value,
        rest,
    })
}

/// Whether `line` is like `[States]` or `States:`.
pub(super) fn is_heading(line: &str) -> bool {
    let name = inside(line, '[', ']').or(line.strip_suffix(':'));
    name.is_some_and(|name| {
        name.len() > 2 && name.chars().all(|c| c.is_alphabetic() || " _-".contains(c))
    })
}

fn squeezed(key: &str) -> String {
    key.to_lowercase().replace([' ', '-', '_', '[', ']'], "")
}

/// Whether `line` is like `name: swap`, `states = 3` or `input: 0110`, which declare no part of a machine.
pub(super) fn is_remark(line: &str) -> bool {
    let (key, value) = line.split_once([':', '=']).unwrap_or((line, ""));
    let (key, value) = (squeezed(key), value.trim());
    let is_word = value.len() > 2 && !value.contains([' ', ',', '{']);
    let has_key = line.contains([':', '=']) && !key.contains([',', '(']) && !value.contains('>');
    key.starts_with(REMARKS[0])
        || has_key
            && REMARKS
                .iter()
                .any(|part| key.starts_with(part) || key.ends_with(part))
        || key == "states" && value.parse().is_ok_and(|count: u32| count > 1)
        || is_word && has(WORD_LABELS, &key)
}

/// The state in `->p` or `*q`, and what its marks declare it to be.
pub(super) fn marked(written: &str) -> (&str, impl Iterator<Item = Key> + use<>) {
    let row = Row::new(written, Dialect::Typed);
    (row.state, keys_of(&row))
}

pub(super) fn keys_of(row: &Row) -> impl Iterator<Item = Key> + use<> {
    let start = row.is_start.then_some(Key::Start);
    start.into_iter().chain(row.is_final.then_some(Key::Finals))
}

fn keyed(line: &str, subject: Subject) -> Option<(Key, &str, &str)> {
    if let Some(value) = line.strip_prefix("%start ") {
        return Some((Key::Start, line, value.trim()));
    }
    let mut start = line.char_indices().take(40);
    let separator = start.find(|&(_, c)| matches!(c, ':' | '='));
    let (written, value) = line.split_at(separator.map_or(line.len(), |(at, _)| at));
    let value = value.strip_prefix([':', '=']).unwrap_or(value);
    let value = value.strip_prefix('=').unwrap_or(value).trim();
    let written = written.trim();
    if written.len() > 60 || written.split(' ').count() > 4 || written.contains(['|', '>', '→']) {
        return None;
    }
    let is_of_move = written.contains(',') && !written.contains('(');
    if subject != Subject::Grammar && (is_of_move || is_remark(line)) {
        return None;
    }
    let (keys, tuples) = match subject {
        Subject::Grammar => (GRAMMAR_KEYS, "GMPA"),
        _ => (MACHINE_KEYS, "GMPADNT"),
    };
    let is_tuple = value.starts_with('(') && value.contains([',', ';']);
    if is_tuple && written.starts_with(|c| tuples.contains(c)) && !written.contains("(q") {
        return Some((Key::Tuple, written, value));
    }
    let word = squeezed(written);
    let ends_as_key = || {
        written.rsplit_once(' ').is_some_and(|it| {
            has(KEY_ENDINGS, it.1) && !word.contains(|c: char| !c.is_alphabetic())
        })
    };
    let is_marked = separator.is_some()
        || ends_as_key() && subject != Subject::Grammar
        || is_heading(line) && word.len() > 3;
    let fits = |names: &[&str], stems: &[&str]| match is_marked {
        true => names.contains(&&*word) || stems.iter().any(|stem| word.contains(stem)),
        false => !written.contains(' ') && stems.iter().any(|stem| word.starts_with(stem)),
    };
    let key = keys.iter().find(|row| fits(row.1, row.2))?.0;
    let is_mode = value.contains("stack") || value.contains("final") || value == "both";
    match key {
        Key::Accept if !is_mode => Some((Key::Finals, written, value)),
        Key::Bottom if word == "stack" && (value.contains(',') || value.is_empty()) => {
            Some((Key::Gamma, written, value))
        }
        _ => Some((key, written, value)),
    }
}

/// Splits a value where another declaration follows on its line: `{S, A}, T = {a}`.
fn split_value(value: &str, subject: Subject) -> (&str, &str) {
    let is_set = value.starts_with('{');
    let ends: &[char] = if is_set { &['}'] } else { &[',', ';'] };
    let next = value.match_indices(ends).find_map(|(at, _)| {
        let rest = value[at + 1..].trim_start();
        let rest = rest.strip_prefix([',', ';']).unwrap_or(rest).trim_start();
        let key = line::name(rest, true);
        let declares = !key.is_empty() && rest[key.len()..].trim_start().starts_with(['=', ':']);
        let end = at + usize::from(is_set);
        (declares && keyed(rest, subject).is_some()).then(|| (value[..end].trim_end(), rest))
    });
    next.unwrap_or((value, ""))
}

impl Entry<'_> {
    /// Whether it is a declaration even in a file whose arrow is `:` or `=`.
    pub(super) fn is_no_rule(&self) -> bool {
        let Entry { written, value, .. } = *self;
        let is_worded = written.chars().count() > 2 && !written.contains('_');
        let is_set = value.starts_with('{')
            && value.ends_with('}')
            && (value.contains(',') || !value.contains(' '));
        match self.key {
            _ if value.contains('|') => false,
            Key::Start => {
                is_worded && written.len() <= 12 && line::head(value, ARROWS) == Some(value)
            }
            Key::Rules => matches!(value, "" | "{") && !written.contains('_'),
            Key::Tuple => value.contains('{') || written == "G" && value.matches(',').count() == 3,
            _ => is_set || is_worded && (written.ends_with('s') || value.matches(',').count() > 1),
        }
    }
}

/// What a line says of a machine, for a reader that has no other use for course notation.
pub(in crate::formats) struct Declaration<'a> {
    pub(in crate::formats) key: Key,
    pub(in crate::formats) line: &'a str,
    pub(in crate::formats) members: Vec<&'a str>,
}

/// Reads `F = {p, q}` or `start: p`.
pub(in crate::formats) fn declaration(line: &str) -> Option<Declaration<'_>> {
    let (key, _, value) = keyed(line, Subject::Fa).filter(|_| line.contains([':', '=']))?;
    let members = members(value.trim_end_matches([',', ';', '.']));
    Some(Declaration { key, line, members })
}

/// Whether `line` is course notation, and no other format's.
pub(in crate::formats) fn is_own_line(line: &str) -> bool {
    let is_of_states = |it: Declaration| {
        matches!(it.key, Key::States | Key::Finals)
            && it.members.iter().all(|name| line::is_name(name))
    };
    line.starts_with('δ')
        || line::rule_start(line, &["->", "→"]).is_some()
        || declaration(line).is_some_and(is_of_states)
}

/// What is between `open` and `close`, if `text` starts with the one and ends with the other.
pub(super) fn inside(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The members of `{a, b}`, `a, b` or `a b`.
pub(super) fn members(value: &str) -> Vec<&str> {
    let unended = value.trim_end_matches([',', ';', '.']).trim_end();
    let list = inside(unended, '{', '}').unwrap_or(value).trim();
    if spell::is_empty_set(list) {
        return Vec::new();
    }
    let words: Vec<&str> = list.split_whitespace().collect();
    if let [word] = words[..]
        && !word.contains(',')
        && word.split(';').all(line::is_name)
    {
        return word.split(';').collect();
    }
    let commas = words.iter().filter(|word| word.contains(',')).count();
    let has_lone_comma = words.len() > 3 && words.contains(&",") || words.last() == Some(&",");
    if commas == 0 && !list.starts_with('<') || commas == 1 && has_lone_comma {
        return words.into_iter().map(member).collect();
    }
    let mut found = Vec::new();
    let mut rest = list;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '<' => line::bracketed(rest).filter(|name| !name.contains(',')),
            '"' | '\'' => rest.get(..3).filter(|quoted| quoted.ends_with(first)),
            ',' => Some(","),
            _ => None,
        };
        let end = length.map(str::len).or_else(|| rest.find([',', ' ', '\t']));
        let (written, after) = rest.split_at(end.unwrap_or(rest.len()));
        found.push(member(written));
        rest = after.trim_start();
        rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
    }
    found
}

/// `name` without the quotes round it.
pub(super) fn unquoted(name: &str) -> &str {
    let mut quoted = ['"', '\'']
        .into_iter()
        .filter_map(|quote| inside(name, quote, quote).filter(|it| !it.contains(quote)));
    quoted
        .find(|inner| !inner.trim().is_empty())
        .unwrap_or(name)
}

fn member(written: &str) -> &str {
    match line::bracketed(written) == Some(written) {
        true => line::unbracketed(written),
        false => unquoted(written),
    }
}

pub(super) struct Declared<'a> {
    key: Key,
    pub(super) written: &'a str,
    pub(super) members: Vec<&'a str>,
    set: FxHashSet<&'a str>,
}

#[derive(Default)]
pub(super) struct Header<'a> {
    declared: Vec<Declared<'a>>,
    /// The bare names in a tuple. Each is a value, or only the name of a declaration that follows.
    pub(super) hints: Vec<(Key, &'a str)>,
}

impl<'a> Header<'a> {
    pub(super) fn get(&self, key: Key) -> Option<&Declared<'a>> {
        self.declared.iter().find(|declared| declared.key == key)
    }

    pub(super) fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    pub(super) fn members(&self, key: Key) -> &[&'a str] {
        self.get(key).map_or(&[], |declared| &declared.members)
    }

    pub(super) fn lists(&self, key: Key, name: &str) -> bool {
        self.get(key).is_some_and(|it| it.set.contains(name))
    }

    pub(super) fn hint(&self, key: Key) -> Option<&'a str> {
        let hint = self.hints.iter().find(|hint| hint.0 == key)?;
        Some(hint.1)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.declared.is_empty()
    }

    /// Adds to the members of `key`.
    pub(super) fn extend(&mut self, key: Key, written: &'a str, members: &[&'a str]) {
        if !self.has(key) {
            self.declared.push(Declared {
                key,
                written,
                members: Vec::new(),
                set: FxHashSet::default(),
            });
        }
        for &(mut member) in members {
            if key == Key::States && !line::is_name(member) {
                let (state, keys) = marked(member);
                for key in keys.filter(|_| line::is_name(state)) {
                    self.extend(key, written, &[state]);
                    member = state;
                }
            }
            let declared = self.declared.iter_mut().find(|it| it.key == key);
            // Marks may name a start or final state again.
            if let Some(it) = declared
                && (it.set.insert(member) || !matches!(key, Key::Start | Key::Finals))
            {
                it.members.push(member);
            }
        }
    }

    /// Replaces the members of `key` by their `parts`, if they have any.
    pub(super) fn divide(&mut self, key: Key, parts: impl Fn(&[&'a str]) -> Option<Vec<&'a str>>) {
        for declared in self.declared.iter_mut().filter(|it| it.key == key) {
            if let Some(parts) = parts(&declared.members) {
                declared.set = parts.iter().copied().collect();
                declared.members = parts;
            }
        }
    }

    pub(super) fn declare(
        &mut self,
        key: Key,
        at: &'a str,
        value: &'a str,
        doubts: &mut Doubts<'a>,
    ) {
        let is_single = matches!(key, Key::Start | Key::Accept | Key::Blank) && value.len() > 1;
        let members = match is_single {
            true => members(value.trim_end_matches([',', ';', '.'])),
            false => members(value),
        };
        if self.members(key).is_empty() || key == Key::Finals && !value.starts_with('{') {
            self.extend(key, at, &members);
        } else if self.members(key) != members {
            doubts.add(Odd::Twice, at);
        }
    }

    /// Declares the fields of `(a, {b, c}; d)`, and gives the rules if those are spelt out in it.
    pub(super) fn tuple(
        &mut self,
        value: &'a str,
        subject: Subject,
        doubts: &mut Doubts<'a>,
    ) -> &'a str {
        let mut depth = 0usize;
        let list = value[1..].rsplit_once(')').unwrap_or_default().0;
        let fields = list.split(|c| {
            depth = (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
            depth == 0 && matches!(c, ',' | ';')
        });
        let fields: Vec<&str> = fields.map(str::trim).collect();
        let fits = |(key, field): (&Key, &&str)| {
            let is_set = field.starts_with('{') || matches!(*field, "P" | "R" | "F");
            !(is_set && matches!(key, Key::Start | Key::Bottom | Key::Rejecting))
        };
        let mut known = TUPLES
            .iter()
            .filter(|it| it.0 == subject && it.1.len() == fields.len());
        let fitting = known.clone().find(|it| it.1.iter().zip(&fields).all(fits));
        let Some((_, keys)) = fitting.or(known.next()) else {
            doubts.add(Odd::BadTuple, value).detail(subject.name());
            return "";
        };
        let mut rules = "";
        for (&key, field) in keys.iter().zip(fields) {
            match inside(field, '{', '}') {
                Some(list) if key == Key::Rules => rules = list.trim(),
                Some(_) => self.declare(key, field, field, doubts),
                None => self.hints.push((key, member(field))),
            }
        }
        rules
    }

    /// The one name that `key` declares, or else the tuple's, if that `is_value`.
    pub(super) fn single(
        &self,
        key: Key,
        is_value: impl Fn(&&str) -> bool,
        doubts: &mut Doubts<'a>,
    ) -> Option<&'a str> {
        if let Some(declared) = self.get(key).filter(|it| it.members.len() != 1) {
            let what = if key == Key::Start { "start" } else { "symbol" };
            doubts.add(Odd::NotOne, declared.written).detail(what);
        }
        let declared = self.members(key).first().copied();
        declared.or(self.hint(key).filter(is_value))
    }

    /// Reports `name` if `key` declares a set, and it is not a member.
    pub(super) fn require(&self, key: Key, name: &str, written: &'a str, doubts: &mut Doubts<'a>) {
        if !self.has(key) || self.lists(key, name) {
            return;
        }
        let what = match key {
            Key::Nonterminals => "nonterminals",
            Key::States => "states",
            Key::Gamma => "symbols of the stack or the tape",
            _ => "terminals",
        };
        let members = listed(self.members(key).iter().take(100));
        let doubt = doubts.add(Odd::Undeclared, written).detail(what);
        doubt.help(format!("the {what} are {members}"));
        if name == "e" {
            doubt.help("--epsilon=e makes it the empty word");
        }
    }
}

//! Many programs take the parts of the tuple in order, with no keys, and each perhaps after its length.
//! Such a line gets the first key that is still free and that its members fit.

use super::header::{self, Header};
use super::line;
use super::oddities::Odd;
use super::page::Page;
use super::search::Doubts;
use super::sheet::Sheet;
use super::vocabulary::{
    DOUBTFUL_MARKS, EMPTY_MARKS, Key, REJECTING_NAMES, Subject, WORD_LABELS, has,
};
use crate::diagnostics::{listed, shortened};
use rustc_hash::FxHashSet;

type Set<'a> = FxHashSet<&'a str>;

/// The keys in the order in which they are tried, and how a note spells each.
const KEYS: [(Key, Option<&str>); 8] = [
    (Key::States, Some("Q = {…}")),
    (Key::Terminals, Some("Σ = {…}")),
    (Key::Rejecting, None),
    (Key::Start, Some("q0 = …")),
    (Key::Finals, Some("F = {…}")),
    (Key::Bottom, Some("Z0 = …")),
    (Key::Blank, Some("blank = …")),
    (Key::Gamma, None),
];

/// What a loose line turns out to be.
pub(super) enum Role {
    /// A part of the tuple, or a length.
    List,
    Title,
    TestWord,
    NamesState,
    Stray,
}

/// What the rules or moves show of the names in them.
#[derive(Default)]
pub(super) struct Lists<'a> {
    subject: Subject,
    moves: usize,
    /// The first head, or the first move's state, and whether a loose line is just that.
    first: &'a str,
    names_first: bool,
    /// The heads, or the states.
    names: Set<'a>,
    /// The states that have moves.
    sources: Set<'a>,
    /// What is read, but for what may be the empty word.
    inputs: Set<'a>,
    /// What is popped, or is on the tape.
    stored: Set<'a>,
    /// What some move pushes onto another symbol, and so is not the bottom.
    pushed: Set<'a>,
    /// The characters of the bodies, or of what is read.
    characters: FxHashSet<char>,
    /// Whether a list has had its length on its own line.
    has_lengths: bool,
    /// The keys that lines have been given.
    given: Vec<(Key, &'a str)>,
}

impl<'a> Lists<'a> {
    pub(super) fn new(page: &Page, sheet: &Sheet<'a>) -> Self {
        let mut it = Lists {
            subject: sheet.subject,
            moves: sheet.moves.len(),
            ..Lists::default()
        };
        for rule in sheet.rules.iter().rev() {
            it.first = rule.head;
            it.names.insert(rule.head);
            it.characters
                .extend(rule.parts.iter().flat_map(|part| part.chars()));
        }
        let is_symbol = |name: &&str| !name.is_empty() && !page.is_empty_word(name);
        let is_no_mark =
            |name: &&str| !EMPTY_MARKS.contains(name) && !DOUBTFUL_MARKS.contains(name);
        for step in sheet.moves.iter().rev() {
            let stored = if it.subject == Subject::Tm {
                step.read
            } else {
                step.pop
            };
            let top = step.write.strip_suffix(step.pop).map(str::trim);
            it.first = step.from;
            it.names.extend(step.to.into_iter().chain([step.from]));
            it.sources.insert(step.from);
            it.inputs
                .extend(Some(step.read).filter(is_symbol).filter(is_no_mark));
            it.stored.extend(Some(stored).filter(is_symbol));
            it.pushed.extend(top.filter(|&top| top != step.pop));
            it.characters.extend(step.read.chars());
        }
        it.names_first = sheet.loose.iter().any(|line| line.0 == it.first);
        it
    }

    /// `below` is what a length on this line would be.
    pub(super) fn role(
        &mut self,
        text: &'a str,
        is_above: bool,
        below: usize,
        header: &mut Header<'a>,
    ) -> Role {
        let role = match self.subject {
            Subject::Grammar => self.beside_rules(text, is_above, header),
            _ => self.beside_moves(text, is_above, below, header),
        };
        match role {
            Role::List => role,
            _ if !is_above && self.is_test_word(text) => Role::TestWord,
            Role::Title if !is_above => Role::Stray,
            _ => role,
        }
    }

    fn is_test_word(&self, text: &str) -> bool {
        let labelled = text
            .split_once(':')
            .filter(|it| has(WORD_LABELS, it.0.trim()));
        let text = labelled.map_or(text, |it| it.1);
        let is_terminal = |c: char| c == ' ' || c != '|' && self.characters.contains(&c);
        let mut parts = line::words(text).chain(text.matches(char::is_alphabetic));
        text.parse::<u32>().is_ok()
            || text.chars().all(is_terminal) && !parts.any(|it| self.names.contains(it))
    }

    fn beside_rules(&mut self, text: &'a str, is_above: bool, header: &mut Header<'a>) -> Role {
        if self.names.contains(text) && (is_above || text == self.first) {
            // The last such line wins, as a list of nonterminals, one a line, comes before the start.
            header
                .hints
                .insert(0, (Key::Start, line::unbracketed(text)));
            self.given = vec![(Key::Start, text)];
            return Role::List;
        }
        let words: Set = line::words(text).collect();
        let is_head = |word: &str| self.names.contains(word) || line::is_capital(word);
        let first = line::head(text, &["-"]).filter(|&first| first != text);
        let opens_like_rule = first.is_some_and(|first| is_head(first) || first.starts_with('<'));
        let lists_heads = self.names.is_subset(&words) && words.iter().all(|word| is_head(word));
        let lacks_arrow =
            (text.contains('|') || opens_like_rule && !lists_heads) && !text.contains('{');
        match lacks_arrow && !words.iter().any(|word| line::is_prose(word)) {
            true => Role::Stray,
            false => Role::Title,
        }
    }

    fn beside_moves(
        &mut self,
        text: &'a str,
        is_above: bool,
        below: usize,
        header: &mut Header<'a>,
    ) -> Role {
        let mut members: Vec<&str> = line::words(text).filter(|&word| word != "|").collect();
        if members.is_empty() || self.is_length(&members, below, header) {
            return Role::List;
        }
        let keyword = self.take_prefix(&mut members, text, header);
        let is_free = |key: &Key| self.is_free(*key, header) && (is_above || *key != Key::States);
        let keys = keyword
            .into_iter()
            .chain(KEYS.iter().map(|it| it.0).filter(is_free));
        let mut keys = keys.filter(|&key| {
            self.fits(key, &members, header)
                || Some(key) == keyword && members.iter().all(|it| self.names.contains(it))
        });
        if let Some(key) = keys.next().filter(|_| !text.contains('=')) {
            self.give(key, text, &members, header);
            return Role::List;
        }
        let sizes = [self.names.len(), self.inputs.len(), self.moves];
        let are_sizes = members
            .iter()
            .all(|it| it.parse().is_ok_and(|it| sizes.contains(&it)));
        let is_prose = !text.contains([':', '=']) && line::words(text).any(line::is_prose);
        let mut names = text.split(|c| !line::is_name_character(c));
        match !is_prose && !are_sizes && names.any(|name| self.names.contains(name)) {
            true => Role::NamesState,
            false => Role::Title,
        }
    }

    /// Whether a lone number is a length, and not a state or a symbol.
    fn is_length(&self, members: &[&str], below: usize, header: &Header) -> bool {
        let [only] = members else { return false };
        let is_before_finals =
            !self.is_free(Key::Start, header) && self.is_free(Key::Finals, header);
        only.parse().is_ok_and(|number: usize| {
            number == below && (below > 1 || is_before_finals)
                || self.has_lengths && *only != self.first
                || !self.names.contains(only) && !self.stored.contains(only)
        })
    }

    /// Takes off what comes before the members: a key, a length, a Turing machine's start, or the `*` of a final state.
    fn take_prefix(
        &mut self,
        members: &mut Vec<&'a str>,
        text: &'a str,
        header: &mut Header<'a>,
    ) -> Option<Key> {
        for member in members.iter_mut() {
            if let Some(state) = member
                .strip_prefix('*')
                .filter(|it| self.names.contains(it))
            {
                self.give(Key::Finals, text, &[state], header);
                *member = state;
            }
        }
        let [first, second, ..] = members[..] else {
            return None;
        };
        let are_states = members.iter().all(|it| self.names.contains(it));
        let keyword = header::entry(first, self.subject).filter(|_| !self.names.contains(first));
        // A Turing machine that starts in a final state would do nothing.
        let is_start =
            self.subject == Subject::Tm && first == self.first && members.len() < self.names.len();
        if is_start && are_states && !self.sources.contains(second) && !header.has(Key::Start) {
            self.give(Key::Start, text, &[first], header);
        } else if first.parse() == Ok(members.len() - 1) && (self.has_lengths || !are_states) {
            self.has_lengths = true;
        } else if keyword.is_none() {
            return None;
        }
        members.remove(0);
        keyword.map(|entry| entry.key)
    }

    fn is_free(&self, key: Key, header: &Header) -> bool {
        !header.has(key) && self.given.iter().all(|it| it.0 != key)
    }

    fn fits(&self, key: Key, members: &[&str], header: &Header) -> bool {
        let is_state = |name: &&str| self.names.contains(name) || header.lists(Key::States, name);
        let is_input = |name: &&str| self.inputs.contains(name);
        let covers = |set: &Set| {
            let is_plain = |it: &&str| line::is_name(it) || it.chars().count() == 1;
            let own: Set = members.iter().copied().collect();
            !set.is_empty() && set.is_subset(&own) && members.iter().all(is_plain)
        };
        let is_only = |fits: &dyn Fn(&&str) -> bool| members.len() == 1 && fits(&members[0]);
        match key {
            Key::States => {
                members.len() > 1
                    && covers(&self.names)
                    && members.iter().all(|it| is_state(it) || !is_input(it))
            }
            Key::Terminals => {
                covers(&self.inputs) && members.iter().all(|it| is_input(it) || !is_state(it))
            }
            Key::Rejecting => {
                is_only(&|it| is_state(it) && REJECTING_NAMES.iter().any(|part| it.contains(part)))
            }
            // The first move's state if a line names that alone, and else any that has moves.
            Key::Start => {
                is_only(&|it| *it == self.first || !self.names_first && self.sources.contains(it))
            }
            Key::Finals => members.iter().all(is_state),
            Key::Bottom => {
                self.subject == Subject::Pda
                    && is_only(&|it| self.stored.contains(it) && !self.pushed.contains(it))
            }
            Key::Blank => self.subject == Subject::Tm && is_only(&|it| self.stored.contains(it)),
            Key::Gamma => covers(&self.stored) && !members.iter().any(is_state),
            _ => false,
        }
    }

    fn give(&mut self, key: Key, text: &'a str, members: &[&'a str], header: &mut Header<'a>) {
        if self.is_free(key, header) {
            self.given.push((key, text));
        }
        // The moves do not show all of a stack's symbols, nor which of a tape's are the input's.
        if key != Key::Gamma && !(key == Key::Terminals && self.subject == Subject::Tm) {
            header.extend(key, text, members);
        }
    }

    /// Says what the lines were taken for.
    pub(super) fn tell(&self, header: &Header, doubts: &mut Doubts<'a>) {
        let Some(&(_, first)) = self.given.first() else {
            return;
        };
        let spelt = |&(key, _): &(Key, &str)| {
            let form = KEYS.iter().find(|it| it.0 == key)?.1?;
            Some(form.replace('…', &shortened(&header.get(key)?.members.join(", "))))
        };
        let told: Vec<String> = self.given.iter().filter_map(spelt).collect();
        if self.subject == Subject::Grammar {
            doubts.once(
                Odd::LoneStart,
                Some(first).filter(|_| !header.has(Key::Start)),
            );
        } else if !told.is_empty() {
            doubts.add(Odd::Keyless, first).detail(listed(told));
        }
    }
}

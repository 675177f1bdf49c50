//! The lines that are no rule, move or declaration. A title is skipped and a list is known by its members, each
//! with a note; a line that may mean more is refused.

use super::header::{self, Header};
use super::line;
use super::oddities::Odd;
use super::page::Page;
use super::search::Doubts;
use super::sheet::{Layout, Sheet};
use super::vocabulary::{ARROWS, DOUBTFUL_MARKS, EMPTY_MARKS, Key, REJECTING_NAMES, Subject};
use crate::diagnostics::{listed, shortened};
use crate::syntax::keywords;
use rustc_hash::FxHashSet;

type Set<'a> = FxHashSet<&'a str>;

/// What a loose line turns out to be.
enum Role {
    /// It has been told, or needs no telling.
    Settled,
    Title,
    TestWord,
    Stray,
}

/// Gives each loose line its oddity, and counts those that are errors.
pub(super) fn explain<'a>(
    page: &Page<'a>,
    layout: &Layout,
    sheet: &mut Sheet<'a>,
    doubts: &mut Doubts<'a>,
) -> usize {
    let is_grammar = sheet.subject == Subject::Grammar;
    let what = if is_grammar { "rules" } else { "moves" };
    let mut names = Names::of(page, sheet);
    let mut strays = 0;
    for (number, &(text, above)) in sheet.loose.iter().enumerate() {
        let is_above = above == 0;
        let is_prose = line::words(text).any(line::is_prose);
        let has_arrow = match layout {
            Layout::Rules([weak]) if !is_prose && text.contains(weak) => true,
            Layout::Moves(order) if order.resembles(text) => true,
            _ => ARROWS.iter().any(|arrow| text.contains(arrow)) || text.contains(") = {("),
        };
        let may_go_on = !is_above
            && sheet
                .rules
                .last()
                .is_some_and(|rule| rule.parts.last().is_some_and(|it| it.ends_with('|')));
        let role = if has_arrow || may_go_on || !is_above && above < sheet.len() {
            Role::Stray
        } else if is_grammar {
            names.beside_rules(text, is_above, &mut sheet.header, doubts)
        } else {
            let next = sheet.loose.get(number + 1).filter(|next| next.1 == above);
            let below = next.map_or(sheet.moves.len() - above, |next| {
                line::words(next.0).count()
            });
            names.beside_moves(text, is_above, below, &mut sheet.header)
        };
        match role {
            Role::Title | Role::Stray if page.options.skip_prose && is_sentence(text) => {
                doubts.add(Odd::Prose, text);
            }
            Role::Title => {
                doubts.add(Odd::Title, text).detail(what);
                if !is_prose && !text.starts_with(char::is_numeric) {
                    doubts.add(Odd::Unworded, text);
                }
            }
            Role::TestWord => _ = doubts.add(Odd::TestWords, text).detail(what),
            Role::Stray => {
                refuse(text, layout, &names, doubts);
                strays += 1;
            }
            Role::Settled => {}
        }
        if doubts.is_beaten() {
            break;
        }
    }
    names.tell_keys(&sheet.header, doubts);
    strays
}

/// Whether a line is language, and not a rule or a move that has gone wrong.
fn is_sentence(text: &str) -> bool {
    let is_word = |word: &&str| {
        let word = word.trim_end_matches(['.', ':', '!', '?']);
        let is_letters = word
            .chars()
            .skip(1)
            .all(|c| c.is_alphabetic() && !c.is_uppercase());
        is_letters
            && (word.len() > 2 && word.contains(['e', 'i', 'o', 'u']) || line::is_prose(word))
    };
    let opening = text.split(['|', '>', '→', '=']).next().unwrap_or(text);
    let needed = if opening.len() < text.len() { 2 } else { 1 };
    let is_head = line::words(text)
        .next()
        .is_some_and(|it| it.starts_with('<') || line::is_capital(it));
    line::words(opening).filter(is_word).count() >= needed + usize::from(is_head)
}

fn refuse<'a>(text: &'a str, layout: &Layout, names: &Names, doubts: &mut Doubts<'a>) {
    let subject = layout.subject();
    let is_open = |open, close| text.matches(open).count() > text.matches(close).count();
    let left = line::find_arrow(text, ARROWS).map_or("", |at| text[..at].trim_end());
    let is_list = line::words(text).all(line::is_name)
        && line::words(text).any(|it| names.heads.contains(it));
    match layout {
        Layout::Moves(order) if order.resembles(text) && is_open('{', '}') => {
            doubts.add(Odd::OpenSet, text)
        }
        Layout::Moves(order) if order.resembles(text) && is_open('(', ')') => {
            doubts.add(Odd::OpenMove, text).help(subject.usual_form())
        }
        Layout::Rules(_) if line::labelled_rule(text).is_some() => doubts.add(Odd::LateLabel, text),
        Layout::Rules(_) if !left.is_empty() && !left.contains(',') => {
            doubts.add(Odd::ManyHeads, left)
        }
        Layout::Rules(_) => doubts.add(Odd::NotARule, text).detail(subject.usual_form()),
        _ if is_list && !layout.is_unmarked() => doubts.add(Odd::NamesState, text),
        Layout::Moves(order) if order.before_arrow < 2 => {
            let form = format!("the other lines were read as `{}`", order.text);
            doubts
                .add(Odd::NotAMove, text)
                .detail(subject.name())
                .help(form)
        }
        _ => doubts
            .add(Odd::NotAMove, text)
            .detail(subject.name())
            .help(subject.usual_form()),
    };
}

/// What the rules or moves show of the names in them.
#[derive(Default)]
struct Names<'a> {
    subject: Subject,
    /// The first head, or the first move's state.
    first: &'a str,
    /// Whether a loose line is just that.
    names_first: bool,
    /// The heads, or the states.
    heads: Set<'a>,
    /// What is read, but for what may be the empty word.
    inputs: Set<'a>,
    /// What is popped, or is on the tape.
    stored: Set<'a>,
    /// The characters of the bodies, or of what is read.
    characters: FxHashSet<char>,
    moves: usize,
    /// Whether a list has had its length before it.
    has_counts: bool,
    /// The keys that lines without one have been given.
    given: Vec<(Key, &'a str)>,
}

impl<'a> Names<'a> {
    fn of(page: &Page, sheet: &Sheet<'a>) -> Self {
        let mut names = Names::default();
        if sheet.loose.is_empty() {
            return names;
        }
        for rule in sheet.rules.iter().rev() {
            names.first = rule.head;
            names.heads.insert(rule.head);
            names
                .characters
                .extend(rule.parts.iter().flat_map(|part| part.chars()));
        }
        for step in sheet.moves.iter().rev() {
            let is_mark = [EMPTY_MARKS, DOUBTFUL_MARKS]
                .iter()
                .any(|it| it.contains(&step.read));
            let is_input = !is_mark && !step.read.is_empty() && !page.is_empty_word(step.read);
            names.first = step.from;
            names.heads.extend(step.to.into_iter().chain([step.from]));
            names.inputs.extend(is_input.then_some(step.read));
            names.stored.extend(match sheet.subject {
                Subject::Tm => Some(step.read),
                _ => Some(step.pop).filter(|it| !it.is_empty() && !page.is_empty_word(it)),
            });
            names.characters.extend(step.read.chars());
        }
        names.names_first = sheet.loose.iter().any(|line| line.0 == names.first);
        names.subject = sheet.subject;
        names.moves = sheet.moves.len();
        names
    }

    fn is_test_word(&self, text: &str) -> bool {
        let is_terminal = |c: char| c == ' ' || c != '|' && self.characters.contains(&c);
        let has_head = line::words(text).any(|word| self.heads.contains(word))
            || text
                .matches(char::is_alphabetic)
                .any(|letter| self.heads.contains(letter));
        text.parse::<u32>().is_ok() || text.chars().all(is_terminal) && !has_head
    }

    fn beside_rules(
        &mut self,
        text: &'a str,
        is_above: bool,
        header: &mut Header<'a>,
        doubts: &mut Doubts<'a>,
    ) -> Role {
        let words: Set = line::words(text).collect();
        let first = line::head(text, &["-"]).unwrap_or("");
        let opens_like_rule =
            self.heads.contains(first) || first.starts_with('<') || line::is_capital(first);
        let lists_heads = self.heads.is_subset(&words)
            && words
                .iter()
                .all(|word| self.heads.contains(word) || line::is_capital(word));
        let lacks_arrow = (text.contains('|') || opens_like_rule && first != text && !lists_heads)
            && !text.contains('{')
            && !words.iter().any(|word| line::is_prose(word));
        if self.heads.contains(text) && (is_above || text == self.first) {
            // A list of nonterminals, one a line, comes before the start.
            header
                .hints
                .insert(0, (Key::Start, line::unbracketed(text)));
            self.given.push((Key::Start, text));
            Role::Settled
        } else if let Some(level) = keywords::as_level(text) {
            doubts.add(Odd::Level, text).detail(level);
            Role::Settled
        } else if is_above && !lacks_arrow || lists_heads {
            Role::Title
        } else if !is_above && self.is_test_word(text) {
            Role::TestWord
        } else {
            Role::Stray
        }
    }

    /// Many programs take the parts of the tuple in order, with no keys, and each perhaps after a count.
    /// `below` is what a count on this line would be.
    fn beside_moves(
        &mut self,
        text: &'a str,
        is_above: bool,
        below: usize,
        header: &mut Header<'a>,
    ) -> Role {
        let mut members: Vec<&str> = line::words(text).filter(|&word| word != "|").collect();
        let Some(&first) = members.first() else {
            return Role::Settled;
        };
        let is_state = |name: &&str| self.heads.contains(name) || header.lists(Key::States, name);
        let count = first.parse::<usize>().ok();
        let is_open = |key| !header.has(key) && self.given.iter().all(|it| it.0 != key);
        let keyword =
            header::entry(first, self.subject).filter(|_| !is_state(&first) && members.len() > 1);
        let has_count = members.len() > 1
            && count == Some(members.len() - 1)
            && (self.has_counts || !members.iter().all(is_state));
        self.has_counts |= has_count;
        if keyword.is_some() || has_count {
            members.remove(0);
        }
        let is_list = members
            .iter()
            .all(|it| line::is_name(it) || it.chars().count() == 1)
            && !text.contains('=');
        let covers = |set: &Set| {
            is_list
                && !set.is_empty()
                && members.len() >= set.len()
                && set.is_subset(&members.iter().copied().collect())
        };
        let are_states = members.iter().all(is_state);
        let has_symbol = members
            .iter()
            .any(|it| self.inputs.contains(it) && !is_state(it));
        let has_state = members
            .iter()
            .any(|it| is_state(it) && !self.inputs.contains(it));
        let is_one = members.len() == 1;
        let is_count = is_one
            && count == Some(below)
            && (below > 1 || !is_open(Key::Start) && is_open(Key::Finals));
        let key = match keyword {
            Some(entry) if are_states || entry.key == Key::States && covers(&self.heads) => {
                entry.key
            }
            _ if is_count
                || is_one && count.is_some() && !are_states && !self.stored.contains(first) =>
            {
                return Role::Settled;
            }
            _ if is_open(Key::States)
                && is_above
                && !is_one
                && covers(&self.heads)
                && !has_symbol =>
            {
                Key::States
            }
            _ if is_open(Key::Terminals)
                && covers(&self.inputs)
                && (members.len() == self.inputs.len() || !are_states && !has_state) =>
            {
                Key::Terminals
            }
            _ if are_states && is_one && REJECTING_NAMES.iter().any(|it| first.contains(it)) => {
                Key::Rejecting
            }
            // The start is the first move's state if a line names that alone, and else comes before the final states.
            _ if are_states
                && is_one
                && is_open(Key::Start)
                && (first == self.first || !self.names_first) =>
            {
                Key::Start
            }
            _ if are_states && is_open(Key::Finals) => Key::Finals,
            _ if is_one
                && self.stored.contains(first)
                && self.subject == Subject::Pda
                && is_open(Key::Bottom) =>
            {
                Key::Bottom
            }
            _ if is_one
                && self.stored.contains(first)
                && self.subject == Subject::Tm
                && is_open(Key::Blank) =>
            {
                Key::Blank
            }
            _ if is_open(Key::Gamma) && covers(&self.stored) && !members.iter().any(is_state) => {
                self.given.push((Key::Gamma, text));
                return Role::Settled;
            }
            _ if !is_above && self.is_test_word(text) => return Role::TestWord,
            _ => {
                let mut names = text.split(|c| !line::is_name_character(c));
                let is_prose = !text.contains([':', '=']) && line::words(text).any(line::is_prose);
                let are_counts = members.iter().all(|it| {
                    it.parse().is_ok_and(|it: usize| {
                        [self.heads.len(), self.inputs.len(), self.moves].contains(&it)
                    })
                });
                let is_harmless =
                    is_prose || are_counts || !names.any(|name| self.heads.contains(name));
                return if is_above && is_harmless {
                    Role::Title
                } else {
                    Role::Stray
                };
            }
        };
        self.given.push((key, text));
        // A Turing machine's moves do not show which symbols are the input's.
        if !(key == Key::Terminals && self.subject == Subject::Tm) {
            header.extend(key, text, &members);
        }
        Role::Settled
    }

    fn tell_keys(&self, header: &Header, doubts: &mut Doubts<'a>) {
        let spelt = |&(key, _): &(Key, &str)| {
            let members = shortened(&header.members(key).join(", "));
            match key {
                Key::Start => Some(format!("q0 = {members}")),
                Key::Finals => Some(format!("F = {{{members}}}")),
                Key::Bottom => Some(format!("Z0 = {members}")),
                Key::Blank => Some(format!("blank = {members}")),
                Key::States => Some(format!("Q = {{{members}}}")),
                Key::Terminals if self.subject != Subject::Tm => Some(format!("Σ = {{{members}}}")),
                _ => None,
            }
        };
        let told: Vec<String> = self.given.iter().filter_map(spelt).collect();
        if self.subject == Subject::Grammar {
            let last = self.given.last().filter(|_| !header.has(Key::Start));
            doubts.once(Odd::LoneStart, last.map(|it| it.1));
        } else if !told.is_empty() {
            doubts
                .add(Odd::Keyless, self.given[0].1)
                .detail(listed(told));
        }
    }
}

//! Many programs take the parts of a machine's tuple as lines with no keys, each perhaps after its length.
//!
//! Giving a line a key has a cost, and so has giving it none, or leaving a key out. Viterbi's algorithm finds the
//! cheapest way to give each key once. Its state is the set of keys given, so the time is linear in the lines.

use super::header::{self, Header};
use super::line;
use super::oddities::Odd;
use super::page::Page;
use super::search::Doubts;
use super::sheet::{Loose, Sheet};
use super::vocabulary::{ARROWS, BLANKS, Key, Subject, marks_in_moves, rejects};
use crate::diagnostics::{listed, shortened};
use rustc_hash::FxHashSet;
use std::ops::Range;

type Set<'a> = FxHashSet<&'a str>;

/// The keys in their usual order, and how a note spells each.
const KEYS: [(Key, Option<&str>); 9] = [
    (Key::States, Some("Q = {…}")),
    (Key::Terminals, Some("Σ = {…}")),
    (Key::Gamma, None),
    (Key::Start, Some("q0 = …")),
    (Key::Bottom, Some("Z0 = …")),
    (Key::Blank, Some("blank = …")),
    (Key::Finals, Some("F = {…}")),
    (Key::Rejecting, None),
    (Key::Accept, Some("accept = …")),
];
/// Only so many lines above the moves, and as many below, may be lists.
const NEAREST: usize = 40;
/// The cost of a line that is neither a list nor a number.
const UNEXPLAINED: usize = 6;

struct List<'a> {
    /// Its places among the loose lines.
    lines: Range<usize>,
    text: &'a str,
    members: Vec<&'a str>,
    is_above: bool,
    /// The key of `start p`.
    keyword: Option<Key>,
}

/// A key, or none, for each list so far.
#[derive(Clone, Default)]
struct Path {
    keys: Vec<Option<Key>>,
    /// A bit for each of `KEYS` that is given, and the place there of the latest.
    given: u16,
    rank: usize,
    cost: usize,
}

/// What the moves show of the names in them.
#[derive(Default)]
struct Names<'a> {
    subject: Subject,
    moves: usize,
    /// The first move's state.
    first: &'a str,
    states: Set<'a>,
    /// The states that only a list of them all names.
    unused: Set<'a>,
    /// The states that have moves.
    sources: Set<'a>,
    /// What is read, but for what may be the empty word.
    inputs: Set<'a>,
    /// What is popped, or is on the tape.
    stored: Set<'a>,
}

/// Declares the loose lines that are lists, and takes them and their lengths off the sheet.
pub(super) fn take<'a>(page: &Page<'a>, sheet: &mut Sheet<'a>, doubts: &mut Doubts<'a>) {
    let mut names = Names::new(page, sheet);
    let mut lists = names.lists(&sheet.loose);
    let mut given = Vec::new();
    let mut taken = FxHashSet::default();
    let header = &mut sheet.header;
    for key in [Key::Terminals, Key::Gamma] {
        header.divide(key, |members| names.run_together(members));
    }
    for list in &mut lists {
        for member in &mut list.members {
            let (state, keys) = header::marked(member);
            for key in keys.filter(|_| names.states.contains(state)) {
                header.extend(key, list.text, &[state]);
                given.push((key, list.text));
                taken.extend(list.lines.clone());
                *member = state;
            }
        }
    }
    let all = lists
        .iter()
        .find(|it| it.is_above && names.lists_states(it));
    names.unused = (all.into_iter().flat_map(|it| &it.members))
        .chain(header.members(Key::States))
        .copied()
        .collect();
    for (list, key) in lists.iter().zip(names.cheapest(&lists, header)) {
        if key.is_some() || list.text.parse::<u32>().is_ok() && list.lines.len() == 1 {
            taken.extend(list.lines.clone());
        }
        // The moves do not show all of a stack's symbols, nor which of a tape's are the input's.
        let is_vague = |key| key == Key::Gamma || key == Key::Terminals && names.is_tm();
        if let Some(key) = key.filter(|&key| !is_vague(key)) {
            let mode = mode(&list.members).filter(|_| key == Key::Accept);
            header.extend(key, list.text, mode.as_ref().map_or(&list.members, |it| it));
            given.push((key, list.text));
        }
    }
    let mut numbers = 0..;
    (sheet.loose).retain(|_| numbers.next().is_some_and(|it| !taken.contains(&it)));

    let spelt = |&(key, form): &(Key, Option<&str>)| {
        given.iter().find(|it| it.0 == key)?;
        Some(form?.replace('…', &shortened(&header.members(key).join(", "))))
    };
    let told: Vec<String> = KEYS.iter().filter_map(spelt).collect();
    if let Some(first) = given.first().filter(|_| !told.is_empty()) {
        doubts.add(Odd::Keyless, first.1).detail(listed(told));
    }
}

/// How a PDA accepts, by a letter.
fn mode(members: &[&str]) -> Option<[&'static str; 1]> {
    match members {
        ["E"] => Some(["empty-stack"]),
        ["F"] => Some(["final-state"]),
        _ => None,
    }
}

/// The lists after that at `place`, on its side of the moves.
fn rest_of_block<'l, 'a>(
    lists: &'l [List<'a>],
    place: usize,
) -> impl Iterator<Item = &'l List<'a>> + Clone {
    let is_above = lists[place].is_above;
    (lists[place + 1..].iter()).filter(move |it| it.is_above == is_above)
}

fn covers(members: &[&str], set: &Set) -> bool {
    let own: Set = members.iter().copied().collect();
    !set.is_empty() && set.is_subset(&own)
}

impl<'a> Names<'a> {
    fn new(page: &Page, sheet: &Sheet<'a>) -> Self {
        let mut it = Names {
            subject: sheet.subject,
            moves: sheet.moves.len(),
            ..Names::default()
        };
        for step in sheet.moves.iter().rev() {
            it.first = step.from;
            it.states.extend(step.to.into_iter().chain([step.from]));
            it.sources.insert(step.from);
            it.inputs.insert(step.read);
            match it.is_tm() {
                true => it.stored.extend([step.read, step.write]),
                false => it.stored.extend([step.pop]),
            }
        }
        let is_symbol = |name: &&str| !name.is_empty() && !page.is_empty_word(name);
        it.stored.retain(is_symbol);
        (it.inputs).retain(|name| is_symbol(name) && marks_in_moves().all(|mark| mark != *name));
        it
    }

    fn is_tm(&self) -> bool {
        self.subject == Subject::Tm
    }

    fn is_state(&self, name: &str) -> bool {
        self.states.contains(name) || self.unused.contains(name)
    }

    /// The symbols of an alphabet that is written as one word, such as `ab`.
    fn run_together(&self, members: &[&'a str]) -> Option<Vec<&'a str>> {
        let [word] = members else { return None };
        let symbols: Vec<&str> = word.matches(|_| true).collect();
        let is_known = self.inputs.contains(word) || self.stored.contains(word);
        let is_set = Set::from_iter(symbols.iter().copied()).len() == symbols.len();
        let is_tape = self.is_tm() && symbols.iter().all(|it| self.stored.contains(it));
        let fits = is_tape || covers(&symbols, &self.inputs) || covers(&symbols, &self.stored);
        (fits && is_set && !is_known && !self.is_state(word)).then_some(symbols)
    }

    fn lists(&self, loose: &[Loose<'a>]) -> Vec<List<'a>> {
        let above = loose.partition_point(|line| line.above == 0);
        let below = loose.partition_point(|line| line.above < self.moves);
        let near = (above.saturating_sub(NEAREST)..above).chain(below.max(above)..below + NEAREST);
        let has_arrow = |word: &&str| {
            line::find_arrow(word, ARROWS).is_some_and(|at| at > 0 || ARROWS.contains(word))
        };
        let mut lists = Vec::new();
        for (number, line) in near.filter_map(|number| Some((number, loose.get(number)?))) {
            // One line may hold the whole tuple: `{a,b};{p,q};p`.
            let has_parts = line.text.contains(',') && line.text.matches([';', '|']).count() > 1;
            for text in line.text.split(|c| has_parts && matches!(c, ';' | '|')) {
                let bare = header::inside(text, '[', ']')
                    .filter(|it| it.contains(line::is_name_character));
                let words = line::words(bare.unwrap_or(text)).filter(|&word| word != "|");
                let mut members: Vec<&str> = words.map(header::unquoted).collect();
                let keyword = match members[..] {
                    [first, _, ..] if !self.is_state(first) => header::entry(first, self.subject),
                    _ => None,
                };
                members.drain(..usize::from(keyword.is_some()));
                let list = |members| List {
                    lines: number..number + 1,
                    text: line.text,
                    members,
                    is_above: line.above == 0,
                    keyword: keyword.as_ref().map(|it| it.key),
                };
                // A Turing machine that starts in a final state would do nothing.
                if let [first, second, ..] = members[..]
                    && self.is_tm()
                    && first == self.first
                    && members.len() < self.states.len()
                    && self.is_state(second)
                    && !self.sources.contains(second)
                {
                    lists.extend(members.iter().map(|&member| list(vec![member])));
                } else if !members.is_empty()
                    && !header::is_remark(text)
                    && !members.iter().any(has_arrow)
                {
                    let divided = self.run_together(&members).filter(|_| line.above == 0);
                    lists.push(list(divided.unwrap_or(members)));
                }
            }
        }
        self.join_counted(&mut lists);
        // If one list surely starts with its length, all do that may.
        let has_length = |it: &List| it.members[0].parse() == Ok(it.members.len() - 1);
        let is_sure = |it: &List| {
            let [length, rest @ ..] = &it.members[..] else {
                return false;
            };
            rest.contains(length) || !it.members.iter().all(|name| self.is_state(name))
        };
        let counted = |it: &List| it.members.len() > 1 && has_length(it);
        if lists.iter().any(|it| counted(it) && is_sure(it)) {
            for list in lists.iter_mut().filter(|it| counted(it)) {
                list.members.remove(0);
            }
        }
        lists
    }

    /// Makes one list of a count and as many lines, if those have all the states or all the symbols.
    fn join_counted(&self, lists: &mut Vec<List<'a>>) {
        for at in (0..lists.len()).rev() {
            let Some([count, rest @ ..]) = lists.get(at..) else {
                continue;
            };
            let length = count.members[0]
                .parse()
                .ok()
                .filter(|&it| it > 1 && count.members.len() == 1);
            let Some(lines) = length.and_then(|it: usize| rest.get(..it)) else {
                continue;
            };
            let is_single =
                |it: &List| it.is_above && it.members[1..].iter().all(|mark| "+-".contains(mark));
            let members: Vec<&str> = lines.iter().map(|it| it.members[0]).collect();
            let is_whole = [&self.states, &self.inputs]
                .iter()
                .any(|set| covers(&members, set));
            if is_whole && lines.iter().all(is_single) {
                lists[at].lines.end = lists[at + members.len()].lines.end;
                lists.drain(at + 1..=at + members.len());
                lists[at].members = members;
            }
        }
    }

    fn lists_states(&self, List { members, .. }: &List) -> bool {
        let is_input = |name: &&str| self.inputs.contains(name) && !self.is_state(name);
        let is_sound = |name: &&str| line::is_name(name) && !is_input(name);
        covers(members, &self.states) && members.iter().all(is_sound)
    }

    /// The cost of giving `key` to `list`, if its members fit.
    fn cost(&self, key: Key, list: &List) -> Option<usize> {
        let members = &list.members[..];
        let are_states = members.iter().all(|it| self.is_state(it));
        let is_symbol = |it: &&str| {
            let is_plain = !it.contains([':', '=']) && !self.is_state(it);
            self.inputs.contains(it) || self.stored.contains(it) || is_plain
        };
        let is_alphabet = |set| {
            let is_tape = self.is_tm() && members.iter().all(|it| it.chars().count() == 1);
            members.iter().all(is_symbol) && (covers(members, set) || is_tape && members.len() > 1)
        };
        let only = Some(members[0]).filter(|_| members.len() == 1);
        let (fits, cost) = match key {
            _ if list.keyword.is_some_and(|it| it != key) => (false, 0),
            Key::Start if list.keyword.is_some() => (self.is_state(only?), 0),
            Key::States if list.is_above => (self.lists_states(list), 0),
            Key::States => (are_states && self.lists_states(list), 3),
            Key::Terminals => (is_alphabet(&self.inputs), 0),
            Key::Gamma => (is_alphabet(&self.stored), 1),
            Key::Start if only? == self.first => (true, 0),
            Key::Start => (self.sources.contains(only?), 3),
            Key::Bottom => (!self.is_tm() && self.stored.contains(only?), 0),
            Key::Blank if BLANKS.contains(&only?) => (self.is_tm(), 0),
            Key::Blank => (self.is_tm() && self.stored.contains(only?), 4),
            Key::Rejecting if rejects(only?) => (are_states, 0),
            Key::Rejecting => (
                self.is_tm() && are_states && !self.sources.contains(only?),
                3,
            ),
            Key::Finals if members.len() > 1 && covers(members, &self.states) => {
                (members.iter().all(|it| self.states.contains(it)), 5)
            }
            // A Turing machine stops in them.
            Key::Finals if self.is_tm() && self.sources.contains(members[0]) => (are_states, 5),
            Key::Finals => (are_states, 1),
            Key::Accept => (self.subject == Subject::Pda && mode(members).is_some(), 2),
            _ => (false, 0),
        };
        fits.then_some(cost)
    }

    /// The cost of giving no key to the list at `place`. A number is cheap if it counts something.
    fn cost_of_none(&self, lists: &[List], place: usize) -> usize {
        let numbers = |list: &List| -> Option<Vec<usize>> {
            list.members.iter().map(|it| it.parse().ok()).collect()
        };
        let list = &lists[place];
        let block = rest_of_block(lists, place);
        let next = block
            .clone()
            .next()
            .map_or(self.moves, |it| it.members.len());
        let sizes = [self.states.len(), self.inputs.len(), self.moves];
        let is_counted = place > 0 && numbers(&lists[0]).is_some_and(|it| it.len() == 1);
        match numbers(list).as_deref() {
            Some([1]) if next == 1 && !is_counted => 2,
            Some(&[count]) if count == next || count > 1 && count == block.count() => 0,
            Some(counts) if counts.iter().all(|it| sizes.contains(it)) => {
                place.min(if is_counted { 1 } else { 2 })
            }
            Some([_]) => 4,
            _ => UNEXPLAINED,
        }
    }

    fn cheapest(&self, lists: &[List], header: &Header) -> Vec<Option<Key>> {
        let mut paths = vec![Path::default()];
        for (place, list) in lists.iter().enumerate() {
            let costs = KEYS.map(|(key, _)| self.cost(key, list).filter(|_| !header.has(key)));
            let cost_of_none = self.cost_of_none(lists, place);
            let is_single = |it: &List| it.members.len() == 1 && it.is_above == list.is_above;
            let goes_on = lists[place.saturating_sub(1)..=place].iter().all(is_single);
            let counts_rest =
                |at: usize| lists[at].text.parse() == Ok(rest_of_block(lists, at).count().max(2));
            let is_counted = (0..place).any(counts_rest);
            let mut longer = Vec::new();
            for path in &paths {
                let mut add = |key, rank, cost| {
                    longer.push(Path {
                        keys: [&path.keys[..], &[key]].concat(),
                        given: path.given | u16::from(key.is_some()) << rank,
                        rank,
                        cost: path.cost + cost,
                    })
                };
                for (rank, cost) in costs.iter().enumerate() {
                    let key = Some(KEYS[rank].0);
                    // The final states may have a line each.
                    let repeats = key == Some(Key::Finals) && path.keys.last() == Some(&key);
                    match cost {
                        Some(cost) if path.given >> rank & 1 == 0 => {
                            add(key, rank, cost + usize::from(rank < path.rank))
                        }
                        Some(_) if repeats && goes_on => {
                            add(key, rank, if is_counted { 0 } else { 4 })
                        }
                        _ => {}
                    }
                }
                add(None, path.rank, cost_of_none);
            }
            let state = |it: &Path| (it.given, it.rank, it.keys[place].is_some());
            longer.sort_by_key(|it| (state(it), it.cost));
            longer.dedup_by_key(|it| state(it));
            paths = longer;
        }
        let finals = if self.subject == Subject::Fa { 6 } else { 2 };
        let total = |path: &Path| {
            let lacks = |key| usize::from(!header.has(key) && !path.keys.contains(&Some(key)));
            path.cost + 2 * lacks(Key::Start) + finals * lacks(Key::Finals)
        };
        paths.into_iter().min_by_key(total).unwrap_or_default().keys
    }
}

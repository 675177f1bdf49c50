//! Provenance: what a pass computed, and which rules it added or removed, why, and from what.

use crate::diagnostics::counted;
use crate::ir::Item;
use crate::syntax::spell;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// The working of one pass, in order. `Display` gives it as text.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) parts: Vec<Part>,
    /// How many members or changes a part keeps; the rest are only counted.
    pub(super) lines: usize,
    /// The reason for the changes to come. It becomes a part with the first of them.
    next_reason: Option<String>,
    /// The step that changes go to, and the first part of the running statement.
    current: Option<usize>,
    statement: usize,
    is_counting: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    /// The title of the parts that follow.
    Phase(String),
    /// What a phase leaves. The last phase leaves the pass's result, which is no part.
    Left(Left),
    /// A sentence about what follows.
    Remark(String),
    Set(Set),
    /// The result as a table, whose first row is its heading, and how many more rows it has.
    Table {
        rows: Vec<Vec<String>>,
        more: usize,
    },
    /// Changes with one reason, and how many more additions and removals there were.
    Step {
        reason: String,
        changes: Vec<Change>,
        more_added: usize,
        more_removed: usize,
    },
}

/// A set that the pass computed.
#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub(crate) name: String,
    pub(crate) members: Vec<String>,
    /// How many more members it has.
    pub(crate) more: usize,
    /// The members that each round added, if it took several.
    pub(crate) rounds: Vec<Vec<String>>,
}

/// An item, unless it is too large to show, and its size in words.
#[derive(Clone, Debug)]
pub(crate) struct Left {
    pub(crate) size: String,
    pub(crate) item: Option<Box<Item>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub(crate) kind: ChangeKind,
    /// A rule, a move, or an entry of the header such as `start: S'`.
    pub(crate) text: String,
    /// The rules and facts that it came from.
    pub(crate) from: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Added,
    Removed,
}

impl Part {
    fn is_step(&self) -> bool {
        matches!(self, Part::Step { .. } | Part::Table { .. })
    }
}

impl Set {
    /// What stands between its braces.
    pub(crate) fn listed(&self) -> String {
        match self.more {
            0 => self.members.join(", "),
            more => format!("{}, … {more} more", self.members.join(", ")),
        }
    }

    /// Such as `round 2 adds`, and the members.
    pub(crate) fn round_lines(&self) -> impl Iterator<Item = (String, String)> {
        (1..).zip(&self.rounds).map(|(number, members)| {
            let verb = if number == 1 { "finds" } else { "adds" };
            (format!("round {number} {verb}"), members.join(", "))
        })
    }
}

impl ChangeKind {
    /// The word before a change's sources.
    pub(crate) fn link(self) -> &'static str {
        match self {
            ChangeKind::Added => "from",
            ChangeKind::Removed => "given",
        }
    }
}

/// "… and 3 more additions", for a step that was cut short.
pub(crate) fn left_out(added: usize, removed: usize) -> impl Iterator<Item = String> {
    let counts = [(added, "more addition"), (removed, "more removal")].into_iter();
    (counts.filter(|&(count, _)| count > 0))
        .map(|(count, noun)| format!("… and {}", counted(count, noun)))
}

impl Explanation {
    pub(crate) const DEFAULT_LINES: usize = 40;

    /// Some passes take a step for each nonterminal. Past this many parts for each line, changes are only counted.
    const PARTS_PER_LINE: usize = 2;
    /// Rules with one head share a line.
    const RULES_PER_LINE: usize = 5;
    /// Stands before and after each of the item's own symbols in a reason. A symbol's spelling has no such character.
    pub(crate) const QUOTE: char = '\u{1}';
    const THE_REST: &str = "The steps that follow are only counted.";

    pub(crate) fn new(lines: usize) -> Self {
        Explanation {
            parts: Vec::new(),
            lines,
            next_reason: None,
            current: None,
            statement: 0,
            is_counting: false,
        }
    }

    fn is_full(&self) -> bool {
        self.parts.len()
            >= self
                .lines
                .max(Self::DEFAULT_LINES)
                .saturating_mul(Self::PARTS_PER_LINE)
    }

    /// Shows a set, unless it was last shown just so.
    pub(crate) fn set(
        &mut self,
        name: &str,
        caption: &str,
        members: impl ExactSizeIterator<Item = impl Into<String>>,
    ) {
        self.set_in_rounds(name, caption, members.map(|member| (0, member.into())));
    }

    /// Each member comes with the round that found it.
    pub(crate) fn set_in_rounds(
        &mut self,
        name: &str,
        caption: &str,
        members: impl ExactSizeIterator<Item = (usize, String)>,
    ) {
        let more = members.len().saturating_sub(self.lines);
        let members = Vec::from_iter(members.take(self.lines));
        let mut rounds: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (round, member) in &members {
            rounds.entry(*round).or_default().push(member.clone());
        }
        if more > 0 || rounds.len() < 2 {
            rounds.clear();
        }
        let set = Set {
            name: name.into(),
            members: members.into_iter().map(|(_, member)| member).collect(),
            more,
            rounds: rounds.into_values().collect(),
        };
        let last = self.parts.iter().rev().find_map(|part| match part {
            Part::Set(other) if other.name == name => Some((&other.members, other.more)),
            _ => None,
        });
        if last != Some((&set.members, more)) && !self.is_full() {
            self.remark(caption);
            self.parts.push(Part::Set(set));
        }
    }

    pub(crate) fn left(&self, item: &Item) -> Left {
        let is_small = item.len() <= self.lines.saturating_mul(Self::RULES_PER_LINE);
        let copy = || {
            let mut item = item.clone();
            if let Item::Grammar(grammar) = &mut item {
                grammar.group_rules();
            }
            Box::new(item)
        };
        Left {
            size: counted(item.len(), item.kind().row_noun()),
            item: is_small.then(copy),
        }
    }

    /// Whether there are changes since the item was last shown.
    pub(crate) fn has_open_phase(&self) -> bool {
        let is_shown = |part: &&Part| matches!(part, Part::Left(_));
        let mut since = self.parts.iter().rev().take_while(|part| !is_shown(part));
        !self.is_full() && since.any(Part::is_step)
    }

    /// Ends the phase, which leaves `item`. One that had nothing to say loses its title.
    pub(crate) fn end_phase(&mut self, item: Option<&Item>) {
        self.parts.pop_if(|part| matches!(part, Part::Phase(_)));
        if let Some(item) = item.filter(|_| self.has_open_phase()) {
            self.parts.push(Part::Left(self.left(item)));
        }
        self.begin_statement();
    }

    pub(crate) fn begin_phase(&mut self, title: &str) {
        if !self.is_full() {
            self.parts.push(Part::Phase(title.to_owned()));
        }
    }

    /// The pass has ended, and whoever shows this has its result.
    pub(crate) fn end(&mut self) {
        self.end_phase(None);
        self.parts.pop_if(|part| matches!(part, Part::Left(_)));
        if !self.has_steps() {
            self.parts.retain(|part| !matches!(part, Part::Phase(_)));
        }
    }

    /// Shows the result, in the place of changes that would lead to it.
    pub(crate) fn table(
        &mut self,
        caption: &str,
        heading: Vec<String>,
        rows: impl ExactSizeIterator<Item = Vec<String>>,
    ) {
        let more = rows.len().saturating_sub(self.lines);
        let rows = [heading].into_iter().chain(rows.take(self.lines)).collect();
        self.parts.push(Part::Remark(caption.to_owned()));
        self.parts.push(Part::Table { rows, more });
    }

    pub(crate) fn remark(&mut self, text: &str) {
        if !text.is_empty() && !self.is_full() {
            self.parts.push(Part::Remark(text.to_owned()));
        }
    }

    /// Drops the parts from the one with this number on, which have no changes.
    pub(crate) fn forget_from(&mut self, part: usize) {
        self.parts.truncate(part);
        self.begin_statement();
    }

    /// The changes from here on go under the reasons that `step_of_statement` gives them.
    pub(crate) fn begin_statement(&mut self) {
        self.statement = self.parts.len();
        if !self.is_counting {
            self.current = None;
        }
    }

    /// Gives the reason for the next change, which joins any of the statement's that have the same.
    /// If the statement `has_one_reason`, that is worded only once.
    pub(crate) fn step_of_statement(
        &mut self,
        reason: impl FnOnce() -> String,
        has_one_reason: bool,
    ) {
        if self.is_counting || has_one_reason && self.current.is_some() {
            return;
        }
        let reason = reason();
        let is_it =
            |part: &Part| matches!(part, Part::Step { reason: other, .. } if *other == reason);
        match self.parts[self.statement..].iter().position(is_it) {
            Some(offset) => self.current = Some(self.statement + offset),
            None => self.step(reason),
        }
    }

    /// Gives the reason for the changes that follow. A step with no changes is not shown.
    pub(crate) fn step(&mut self, reason: impl Into<String>) {
        self.next_reason = Some(reason.into());
    }

    /// Records a change. `describe` gives its text and sources, and runs only if those are kept.
    pub(crate) fn change(
        &mut self,
        kind: ChangeKind,
        describe: impl FnOnce() -> (String, Vec<String>),
    ) {
        if let Some(reason) = self.next_reason.take().filter(|_| !self.is_counting) {
            self.is_counting = self.is_full();
            let reason = if self.is_counting {
                Self::THE_REST.into()
            } else {
                reason
            };
            self.current = Some(self.parts.len());
            self.parts.push(Part::Step {
                reason,
                changes: Vec::new(),
                more_added: 0,
                more_removed: 0,
            });
        }
        let step = self.current.and_then(|number| self.parts.get_mut(number));
        if let Some(Part::Step {
            changes,
            more_added,
            more_removed,
            ..
        }) = step
        {
            if changes.len() < self.lines && !self.is_counting {
                let (text, from) = describe();
                changes.push(Change { kind, text, from });
            } else {
                *if kind == ChangeKind::Added {
                    more_added
                } else {
                    more_removed
                } += 1;
            }
        }
    }

    pub(crate) fn has_steps(&self) -> bool {
        self.parts.iter().any(Part::is_step)
    }

    /// Lists what differs, for a pass that does not explain itself.
    pub(crate) fn difference(&mut self, before: &Item, after: &Item) {
        let rows = |item: &Item| {
            (0..item.len())
                .map(|number| spell::row(item, number))
                .collect::<Vec<_>>()
        };
        let [before, after] = [before, after].map(rows);
        let lists = [
            (ChangeKind::Added, "These are new.", &after, &before),
            (ChangeKind::Removed, "These are gone.", &before, &after),
        ];
        for (kind, reason, these, others) in lists {
            let others: FxHashSet<&String> = others.iter().collect();
            self.step(reason);
            for row in these.iter().filter(|row| !others.contains(row)) {
                self.change(kind, || (row.clone(), Vec::new()));
            }
        }
    }
}

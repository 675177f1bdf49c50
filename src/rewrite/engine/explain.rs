//! The engine's provenance: the sets that statements use, and the rows behind each change.

use super::edits::MOST_ROWS_IN_A_NOTE;
use super::state::{Cause, Engine};
use crate::analysis::rounds;
use crate::context::{ChangeKind, Explanation};
use crate::ir::{Acceptance, Grammar, Item, Kind, Sym, SymSet};
use crate::rewrite::logic::{Goal, RelationId, Text, registers};
use crate::rewrite::program::{Declaration, Fact, Statement};
use crate::rewrite::schema::{Builtin, Table};
use crate::rewrite::store::{Cell, RowId, Value};
use crate::syntax::spell::{self, Speller};

/// Sets within sets are written out only so far.
const DEEPEST_SET: usize = 4;
/// Each round reads the whole grammar.
const MOST_MEMBERS_IN_ROUNDS: usize = 100;

fn rounds_of(builtin: Builtin, grammar: &Grammar) -> Vec<SymSet> {
    match builtin {
        Builtin::Nullable => rounds::nullable(grammar),
        Builtin::Generating => rounds::generating(grammar),
        _ => rounds::reachable(grammar),
    }
}

impl Engine<'_> {
    /// An author sees every fact. A student sees those that a standard pass has a comment for.
    fn is_shown(&self, fact: &Fact) -> bool {
        fact.is_note || !fact.doc.is_empty() || !(self.context.is_standard || fact.is_shared)
    }

    pub(super) fn explain_statement(&self, statement: &Statement) {
        self.context.explain(|explanation| {
            for &set in &statement.sets {
                let (place, builtin) = self.program.sets[set];
                let is_telling = matches!(
                    builtin,
                    Builtin::Nullable | Builtin::Generating | Builtin::Reachable
                );
                let is_aside = |&fact: &RelationId| {
                    self.program.fact(fact).is_some_and(|it| !self.is_shown(it))
                };
                if is_telling && !statement.changes.iter().any(is_aside) {
                    // Terminals would only pad out a grammar's sets.
                    let members = self.sets[set].0.iter();
                    let members = members.filter(|sym| {
                        sym.is_nonterminal() || self.program.takes() != Kind::Grammar
                    });
                    let members: Vec<Sym> = members.collect();
                    let rounds = match self.places[place].item.as_ref().map(|it| &*it.0) {
                        Some(Item::Grammar(grammar)) if members.len() <= MOST_MEMBERS_IN_ROUNDS => {
                            rounds_of(builtin, grammar)
                        }
                        _ => Vec::new(),
                    };
                    let member = |sym| {
                        let round = rounds.iter().position(|round| round.contains(sym));
                        (round.unwrap_or(0), self.spelled(Cell(sym).into()))
                    };
                    explanation.set_in_rounds(builtin.name(), "", members.into_iter().map(member));
                }
            }
            explanation.begin_statement();
        });
    }

    pub(super) fn explain_facts(&self, statement: &Statement) {
        self.context.explain(|explanation| {
            for &relation in &statement.changes {
                let Some(fact) = self
                    .program
                    .fact(relation)
                    .filter(|fact| self.is_shown(fact))
                else {
                    continue;
                };
                let rows = self.store.relations[relation].in_order();
                let is_cut_short = fact.is_note && rows.len() > MOST_ROWS_IN_A_NOTE;
                let name = format!(
                    "{}{}",
                    fact.name,
                    if is_cut_short { " (cut short)" } else { "" }
                );
                let member = |row: RowId| {
                    let ends = self.provenance.rounds.iter();
                    let earlier = ends.filter(|&&(of, end)| of == relation && end <= row);
                    (earlier.count(), self.tuple(relation, row))
                };
                explanation.set_in_rounds(&name, &fact.doc, rows.into_iter().map(member));
            }
        });
    }

    pub(super) fn explain_round(&mut self, statement: &Statement) {
        if self.context.is_explaining() {
            let end = |&relation: &RelationId| (relation, self.store.relations[relation].end());
            self.provenance
                .rounds
                .extend(statement.changes.iter().map(end));
        }
    }

    pub(super) fn begin_phase(&mut self, title: &str) {
        let mut is_open = false;
        self.context
            .explain(|explanation| is_open = explanation.has_open_phase());
        let item = is_open.then(|| self.unfinished()).flatten();
        self.context.explain(|explanation| {
            explanation.end_phase(item.as_ref());
            explanation.begin_phase(title);
        });
    }

    /// The cause of the match that is in the registers.
    pub(super) fn cause(&self) -> Cause {
        let holes = self
            .statement
            .iter()
            .flat_map(|statement| registers(&statement.reason.holes));
        let conditions = self.clause.iter().flat_map(|clause| &clause.conditions);
        let rows = conditions.filter_map(|condition| match &condition.goal {
            Goal::Row(pattern, row) if !condition.negated => {
                Some((pattern.relation, self.row_in(*row)))
            }
            _ => None,
        });
        Cause {
            holes: holes.map(|register| self.registers[register]).collect(),
            rows: rows.collect(),
        }
    }

    pub(super) fn explain_target(&mut self, row: RowId) {
        if self
            .statement
            .is_some_and(|statement| !statement.reason.holes.is_empty())
        {
            let cause = self.cause();
            self.provenance.of_targets.entry(row).or_insert(cause);
        }
    }

    pub(super) fn explain_change(&mut self, kind: ChangeKind, relation: RelationId, row: RowId) {
        let Some(statement) = self.statement else {
            return;
        };
        self.book_change(kind, relation, row);
        let cause = || {
            self.provenance
                .current
                .clone()
                .unwrap_or_else(|| self.cause())
        };
        let Some(fact) = self.program.fact(relation) else {
            return self.context.explain(|explanation| {
                let reason =
                    || self.filled(&statement.reason, &cause().holes, Some(Explanation::QUOTE));
                explanation.step_of_statement(reason, statement.reason.holes.is_empty());
                explanation.change(kind, || {
                    let sources = if kind == ChangeKind::Added {
                        self.sources(&cause())
                    } else {
                        Vec::new()
                    };
                    (self.describe(relation, row), sources)
                });
            });
        };
        // A fact that holds a sequence mostly holds a part of a rule, and the rule says more than the fact would.
        let mut columns = self
            .clause
            .iter()
            .flat_map(|clause| &clause.heads)
            .flat_map(|head| &head.columns);
        let holds_sequence = columns.any(|terms| terms.iter().any(|term| !term.is_one()));
        if kind == ChangeKind::Added
            && holds_sequence
            && !self.is_shown(fact)
            && row.0 < MOST_ROWS_IN_A_NOTE as u32
        {
            let rules = cause()
                .rows
                .into_iter()
                .filter(|&(source, _)| self.is_rules(source));
            let rules = rules
                .map(|(source, row)| self.describe(source, row))
                .collect();
            self.provenance
                .of_facts
                .entry(relation)
                .or_default()
                .insert(row, rules);
        }
    }

    fn is_rules(&self, relation: RelationId) -> bool {
        matches!(
            self.program.relations[relation],
            Declaration::Table(_, Table::Rules)
        )
    }

    fn sources(&self, cause: &Cause) -> Vec<String> {
        let mut sources = indexmap::IndexSet::new();
        for &(relation, row) in &cause.rows {
            match self.program.fact(relation) {
                // A student has the fact above, and needs only the rules.
                Some(fact) if self.context.is_standard || !self.is_shown(fact) => {
                    let behind = self
                        .provenance
                        .of_facts
                        .get(&relation)
                        .and_then(|rows| rows.get(&row));
                    sources.extend(behind.into_iter().flatten().cloned());
                }
                _ => _ = sources.insert(self.describe(relation, row)),
            }
        }
        sources.into_iter().collect()
    }

    /// Any `quote` goes on each side of what fills a hole.
    pub(super) fn filled(&self, text: &Text, holes: &[Value], quote: Option<char>) -> String {
        let quote = String::from_iter(quote);
        let mut filled = text.pieces.first().cloned().unwrap_or_default();
        for (&value, piece) in holes.iter().zip(text.pieces.iter().skip(1)) {
            filled.extend([&quote, &self.spelled(value), &quote, piece].map(String::as_str));
        }
        filled
    }

    /// A value as the input's kind writes it.
    pub(super) fn spelled(&self, value: Value) -> String {
        self.spelled_as(self.program.takes(), value, 0)
    }

    fn spelled_as(&self, kind: Kind, value: Value, depth: usize) -> String {
        let one = |&word: &Sym| match (
            Cell(word).as_integer(),
            self.store.values.members(Cell(word)),
        ) {
            (Some(integer), _) => integer.to_string(),
            (_, Some(_)) if depth == DEEPEST_SET => "{…}".to_owned(),
            (_, Some(members)) => {
                let mut members: Vec<Value> =
                    members.iter().map(|&member| Cell(member).into()).collect();
                members.sort_by(|&a, &b| self.compare(a, b));
                let members = members
                    .into_iter()
                    .map(|member| self.spelled_as(kind, member, depth + 1));
                format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
            }
            (None, None) => Speller::new(&self.symbols, kind).symbol(word).into_owned(),
        };
        match self.store.values.of(&value) {
            [] => spell::EPSILON.into(),
            words => words.iter().map(one).collect::<Vec<_>>().join(" "),
        }
    }

    fn columns(&self, relation: RelationId, row: RowId, kind: Kind) -> Vec<String> {
        let cells = self.store.relations[relation].row(row).iter();
        cells
            .map(|&cell| self.spelled_as(kind, cell.into(), 0))
            .collect()
    }

    /// A row of a fact, as a member of its set.
    pub(super) fn tuple(&self, relation: RelationId, row: RowId) -> String {
        match self.columns(relation, row, self.program.takes()) {
            columns if columns.len() == 1 => columns.concat(),
            columns => format!("({})", columns.join(", ")),
        }
    }

    /// A row as the user would write it.
    pub(super) fn describe(&self, relation: RelationId, row: RowId) -> String {
        let (kind, table) = match &self.program.relations[relation] {
            Declaration::Table(place, table) => (self.program.places[*place].kind, *table),
            Declaration::Fact(fact) => {
                return format!(
                    "{}({})",
                    fact.name,
                    self.columns(relation, row, self.program.takes()).join(", ")
                );
            }
        };
        let columns = self.columns(relation, row, kind);
        match table {
            Table::Rules => spell::arranged(kind, &columns),
            Table::Accept => {
                let mode = self.store.relations[relation].row(row)[0]
                    .as_integer()
                    .unwrap_or(0);
                format!("accept: {}", Acceptance::ALL[mode as usize].name())
            }
            Table::InitialStack => format!("stack: {}", columns[0]),
            table => format!("{}: {}", table.name(), columns[0]),
        }
    }
}

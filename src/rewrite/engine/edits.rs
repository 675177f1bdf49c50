//! `add`, `fact`, `remove` and `set`, and the changes to relations that all statements make.

use super::state::{Cause, Engine};
use crate::context::ChangeKind;
use crate::diagnostics::{Diagnostic, Error, Limit, Result};
use crate::rewrite::logic::{Clause, Fold, RelationId};
use crate::rewrite::plan::{Purpose, Start};
use crate::rewrite::program::{Action, Declaration, Statement};
use crate::rewrite::schema::Field;
use crate::rewrite::store::{Cell, RowId};
use std::cmp::Ordering;

/// A note such as the unit pairs may be far larger than anything the pass builds.
pub(super) const MOST_ROWS_IN_A_NOTE: usize = 100_000;

/// The cells for each head of `clause`, from all of them end to end.
pub(super) fn by_head<'c>(
    clause: &Clause,
    mut cells: &'c [Cell],
) -> impl Iterator<Item = (RelationId, &'c [Cell])> {
    clause.heads.iter().map(move |head| {
        let (row, rest) = cells.split_at(head.columns.len());
        cells = rest;
        (head.relation, row)
    })
}

impl<'a> Engine<'a> {
    /// Adds the heads of `statement` until nothing is new.
    pub(super) fn saturate(&mut self, statement: &'a Statement) -> Result<()> {
        for clause in &statement.clauses {
            self.search_due(clause, Purpose::AddHeads)?;
        }
        while self.next_round(statement) {
            self.context.budget.charge(statement.clauses.len())?;
            self.explain_round(statement);
            for clause in &statement.clauses {
                self.search_new(clause, Purpose::AddHeads)?;
            }
        }
        Ok(())
    }

    pub(super) fn next_round(&mut self, statement: &Statement) -> bool {
        let relations = statement.changes.iter();
        relations.fold(false, |grew, &relation| {
            self.store.relations[relation].next_round() | grew
        })
    }

    /// Finds the matches that use a row of the last round.
    pub(super) fn search_new(&mut self, clause: &'a Clause, purpose: Purpose) -> Result<()> {
        for (number, condition) in clause.conditions.iter().enumerate() {
            if condition
                .joins()
                .is_some_and(|relation| self.store.relations[relation].has_new_rows())
            {
                self.search(clause, Start::New(number), purpose)?;
            }
        }
        Ok(())
    }

    pub(super) fn add_heads(&mut self) -> Result<()> {
        self.profile.matches += 1;
        let mut cells = std::mem::take(&mut self.row);
        for head in self.clause.map_or(&[][..], |clause| &clause.heads) {
            cells.resize(head.columns.len(), Cell::EMPTY);
            for (cell, terms) in cells.iter_mut().zip(&head.columns) {
                *cell = self.cell(terms)?;
            }
            self.insert(head.relation, &cells, None)?;
        }
        self.row = cells;
        Ok(())
    }

    /// The rows of the target that match, in the item's order.
    pub(super) fn matching_rows(&mut self, clause: &'a Clause) -> Result<Vec<RowId>> {
        self.search_due(clause, Purpose::Targets)?;
        let relation = &self.store.relations[clause.target().0];
        let mut rows = std::mem::take(&mut self.targets);
        rows.sort_unstable_by_key(|&row| (relation.rank(row), row));
        rows.dedup();
        Ok(rows)
    }

    pub(super) fn remove(&mut self, clause: &'a Clause) -> Result<()> {
        let relation = clause.target().0;
        let rows = self.matching_rows(clause)?;
        self.profile.matches += rows.len() as u64;
        for row in rows {
            if self.context.is_explaining() {
                self.provenance.current = self.provenance.of_targets.remove(&row);
            }
            self.delete(relation, row);
        }
        self.provenance.current = None;
        Ok(())
    }

    pub(super) fn set(&mut self, clause: &'a Clause) -> Result<()> {
        let found = self.values(clause)?;
        if found
            .iter()
            .any(|cells| cells[..clause.heads.len()] != found[0][..clause.heads.len()])
        {
            let fault = Diagnostic::error("`set` has several values to choose from");
            return Err(fault.help("add conditions that leave one").into());
        }
        let Some(cells) = found.first() else {
            return Ok(());
        };
        // What is set is explained by the statement alone. The values after those of the heads fill its reason.
        let holes = cells[clause.heads.len()..]
            .iter()
            .map(|&cell| cell.into())
            .collect();
        self.provenance.current = Some(Cause {
            holes,
            rows: Vec::new(),
        });
        for (relation, cells) in by_head(clause, cells) {
            let old = self.store.relations[relation].in_order().pop();
            if old.is_none_or(|old| self.store.relations[relation].row(old) != cells) {
                old.into_iter().for_each(|old| self.delete(relation, old));
                self.insert(relation, cells, None)?;
            }
        }
        self.provenance.current = None;
        Ok(())
    }

    pub(super) fn delete(&mut self, relation: RelationId, row: RowId) {
        self.store.relations[relation].delete(row, &self.store.values);
        if self.context.is_explaining() {
            self.explain_change(ChangeKind::Removed, relation, row);
        }
    }

    /// Adds a row at `rank`, or else at the end.
    #[inline]
    pub(super) fn insert(
        &mut self,
        relation: RelationId,
        cells: &[Cell],
        rank: Option<RowId>,
    ) -> Result<()> {
        let row = match self.store.relations[relation].insert(cells, rank, &self.store.values) {
            Ok(row) => row,
            Err(rival) => match self.program.fact(relation).and_then(|fact| fact.best) {
                Some(best) => return self.insert_if_better(relation, cells, rival, best),
                None => return Ok(()),
            },
        };
        let load = self.store.relations[relation].load();
        self.context.budget.check_size(load.rows, load.symbols)?;
        if let Declaration::Table(place, table) = self.program.relations[relation] {
            let fields = table.fields(self.program.places[place].kind);
            let fits = |(&field, &cell): (&Field, &Cell)| {
                field == Field::Mode
                    || !self.store.values.is_mixed(cell) && (cell.is_one() || !field.is_one())
            };
            if !fields.iter().zip(cells).all(fits) {
                return Err(self.misfit(relation, row));
            }
        }
        if self.context.is_explaining() {
            let is_note = self
                .statement
                .is_some_and(|it| matches!(it.action, Action::Note));
            if is_note && load.rows > MOST_ROWS_IN_A_NOTE {
                return Err(self.context.budget.exceeded(Limit::Rules));
            }
            self.explain_change(ChangeKind::Added, relation, row);
        }
        Ok(())
    }

    /// In a fact that keeps its best row, `cells` take the place of the `rival` with their key if they beat it.
    #[inline(never)]
    fn insert_if_better(
        &mut self,
        relation: RelationId,
        cells: &[Cell],
        rival: RowId,
        (column, fold): (usize, Fold),
    ) -> Result<()> {
        let old = self.store.relations[relation].row(rival)[column];
        let better = if fold == Fold::Least {
            Ordering::Less
        } else {
            Ordering::Greater
        };
        if self.compare(cells[column].into(), old.into()) != better {
            return Ok(());
        }
        let rank = self.store.relations[relation].rank(rival);
        self.delete(relation, rival);
        self.insert(relation, cells, Some(rank))
    }

    /// The error for a row that no item can hold. The row goes again, so that the work so far can be shown.
    #[cold]
    fn misfit(&mut self, relation: RelationId, row: RowId) -> Error {
        let written = self.describe(relation, row);
        let rows = &mut self.store.relations[relation];
        let is_mixed = rows
            .row(row)
            .iter()
            .any(|&cell| self.store.values.is_mixed(cell));
        rows.delete(row, &self.store.values);
        let fault = match is_mixed {
            true => Diagnostic::error(format!("an integer or a set cannot stand in `{written}`"))
                .help("make a symbol of it with `fresh(\"X{n}\")`"),
            false => Diagnostic::error(format!("`{written}` needs one symbol where it has ε"))
                .help("give the option a symbol; for the symbol ε, write `\"ε\"`"),
        };
        fault.into()
    }
}

//! Runs statements in order, with `repeat`, `when`, `run` and `done`.

use super::cycle::CycleFinder;
use super::state::Engine;
use crate::context::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result};
use crate::ir::Item;
use crate::rewrite::logic::{Clause, Function, Goal, RelationId};
use crate::rewrite::program::{Action, Program, Statement, Tone};

const RUNAWAY: &str = "`add` matches what it adds, so each new name may make another; \
    make them in a fact above: `fact twin(A, fresh(\"{A}'\")) if nonterminal(A)`";

#[derive(PartialEq, Eq)]
enum Flow {
    Next,
    Done,
}

impl Program {
    /// Gives the new item, or nothing if it stays as it is.
    pub(crate) fn run(&self, item: &Item, context: &Context<'_>) -> Result<Option<Item>> {
        let mut engine = Engine::new(self, item, context);
        engine.load_places()?;
        engine.warn_of_lone_variables();
        let outcome = engine.pass();
        engine.report_profile();
        if outcome.is_err() {
            context.journal.keep_unfinished(|| engine.unfinished());
        }
        outcome.and_then(|()| engine.finish())
    }
}

impl<'a> Engine<'a> {
    fn pass(&mut self) -> Result<()> {
        let mut is_done = false;
        for statement in &self.program.statements {
            // What a pass says of the language holds wherever it says it, even after `done`.
            if !is_done || matches!(statement.action, Action::Declare(_) | Action::Let) {
                is_done |= self.statement(statement)? == Flow::Done;
            }
        }
        Ok(())
    }

    fn block(&mut self, statements: &'a [Statement]) -> Result<Flow> {
        for statement in statements {
            if self.statement(statement)? == Flow::Done {
                return Ok(Flow::Done);
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<Flow> {
        let holds = self.act(statement).map_err(|error| self.placed(error))?;
        match &statement.action {
            _ if !holds => {}
            Action::Done => return Ok(Flow::Done),
            Action::When(body) => return self.block(body),
            Action::Repeat(body, watched) => {
                let flow = self.repeat(statement, body, watched);
                self.end_rounds();
                return flow;
            }
            Action::Declare(effect) => self.context.declare(*effect),
            Action::Run(steps, place) => self.run_passes(steps, &statement.clauses[0], *place)?,
            Action::ShowFacts(facts) => facts.iter().for_each(|&fact| self.show_fact(fact)),
            Action::Say(tone, text) => self.say(*tone, text, &statement.clauses[0])?,
            Action::Expect => self.expect(&statement.clauses[0])?,
            _ => {}
        }
        Ok(Flow::Next)
    }

    /// Does what `statement` does to relations. For one that has more to do, says whether its conditions hold.
    fn act(&mut self, statement: &'a Statement) -> Result<bool> {
        if matches!(statement.action, Action::Note | Action::Say(Tone::Phase, _))
            && !self.context.is_explaining()
        {
            return Ok(false);
        }
        let clause = &statement.clauses[0];
        self.begin(statement)?;
        match statement.action {
            Action::Add | Action::Define => self.saturate(statement)?,
            Action::Note => match self.saturate(statement) {
                Err(error) if error.kind() != ErrorKind::Limit(Limit::Rules) => return Err(error),
                _ => {}
            },
            Action::Remove => self.remove(clause)?,
            Action::Replace => self.replace(statement)?,
            Action::Map => self.map(clause)?,
            Action::Set => self.set(clause)?,
            Action::Let if !self.holds(clause)? => {
                let fault =
                    Diagnostic::error("`let` has no value, since its aggregate has no match");
                return Err(fault
                    .help("test for that first, with `done if` or `when`")
                    .into());
            }
            Action::Let => {}
            Action::Say(..) | Action::Expect => return Ok(true),
            _ => return self.holds(clause),
        }
        if matches!(statement.action, Action::Define) {
            self.note_seen(statement);
        }
        self.explain_facts(statement);
        self.provenance.rounds.clear();
        Ok(false)
    }

    /// Fixes what analyses, aggregates and `not` see.
    fn begin(&mut self, statement: &'a Statement) -> Result<()> {
        self.statement = Some(statement);
        self.enter(&statement.clauses[0]);
        self.stamp += 1;
        self.leaders.clear();
        self.load(&statement.relations);
        self.find_due_keys(statement);
        match statement.action {
            Action::Define | Action::Note => statement
                .changes
                .iter()
                .for_each(|&fact| self.retract(fact)),
            Action::Map | Action::Remove => self.note_seen(statement),
            _ => {}
        }
        self.analyse(statement)?;
        for &relation in &statement.relations {
            self.store.relations[relation].begin_statement();
        }
        self.explain_statement(statement);
        self.context.budget.charge(statement.relations.len() + 10)
    }

    fn repeat(
        &mut self,
        statement: &'a Statement,
        body: &'a [Statement],
        watched: &[RelationId],
    ) -> Result<Flow> {
        let mut last = self.digest(watched);
        let mut cycles = CycleFinder::new(last);
        let mut marks = self.begin_rounds(body);
        while self.block(body)? == Flow::Next {
            let now = self.digest(watched);
            if now == last {
                return Ok(Flow::Next);
            } else if cycles.has_seen(now) {
                let clause = &statement.clauses[0];
                let fault = Diagnostic::error("`repeat` never ends: its rounds undo each other")
                    .at(clause.span, "this has come back to where it was")
                    .within(&clause.source)
                    .help("add a condition that fails once the work is done");
                return Err(Error::of_kind(ErrorKind::Limit(Limit::Time), fault));
            }
            last = now;
            self.end_round(&mut marks);
            watched
                .iter()
                .for_each(|&relation| self.drop_dead_rows(relation));
        }
        Ok(Flow::Done)
    }

    /// A hash of what `relations` hold.
    pub(super) fn digest(&mut self, relations: &[RelationId]) -> u64 {
        self.load(relations);
        let digests = relations
            .iter()
            .map(|&relation| self.store.relations[relation].digest());
        digests.fold(0, |all, digest| {
            all.rotate_left(7).wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ digest
        })
    }

    /// Points `error` at the clause that was running.
    pub(super) fn placed(&self, error: Error) -> Error {
        let Some(clause) = self.clause else {
            return error;
        };
        let label = match error.kind() {
            ErrorKind::Invalid => "in this statement",
            _ => "this statement was still running",
        };
        let is_runaway = matches!(error.kind(), ErrorKind::Limit(_)) && self.feeds_itself(clause);
        error.map(|fault| {
            let fault = fault.at(clause.span, label).within(&clause.source);
            match is_runaway {
                true => fault.help(RUNAWAY),
                false => fault,
            }
        })
    }

    /// Whether `clause` is an author's `add` that makes names, and matches what it adds.
    fn feeds_itself(&self, clause: &Clause) -> bool {
        let is_add = self
            .statement
            .is_some_and(|it| matches!(it.action, Action::Add));
        let is_added = |relation| clause.heads.iter().any(|head| head.relation == relation);
        let makes_name = |goal: &Goal| {
            matches!(
                goal,
                Goal::Compute {
                    function: Function::Fresh(_),
                    ..
                }
            )
        };
        let conditions = || clause.conditions.iter();
        is_add
            && !self.context.is_standard
            && conditions().any(|it| it.joins().is_some_and(is_added))
            && conditions().any(|it| makes_name(&it.goal))
    }
}

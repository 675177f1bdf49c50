//! The statements that change something, name something or say something.

use super::calls::is_hole;
use super::checker::{Checked, Checker};
use super::forms::{self, as_call, clauses, misshapen, only_term};
use super::scope::{Draft, Scope};
use super::variables::Role;
use crate::context::Effect;
use crate::diagnostics::Diagnostic;
use crate::rewrite::logic::{Goal, Term, Text};
use crate::rewrite::program::{Action, Declaration, Statement, Tone};
use crate::rewrite::schema::PlaceId;
use crate::syntax::ast::{self, Atom, Shape, TermKind};

impl<'a, 'r> Checker<'a, 'r> {
    /// Gives nothing for a statement that is all said in the pass's signature.
    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Checked<Option<Statement>> {
        let (action, mut draft) = match statement.verb.text.as_str() {
            "add" => self.edit(statement, Action::Add, None)?,
            "set" => self.edit(statement, Action::Set, None)?,
            "remove" => self.edit(statement, Action::Remove, None)?,
            "replace" => self.edit(statement, Action::Replace, Some("with"))?,
            "map" => self.edit(statement, Action::Map, Some("to"))?,
            "let" => self.naming(statement)?,
            "warn" => self.saying(statement, Tone::Warn)?,
            "fail" => self.saying(statement, Tone::Fail)?,
            "phase" => self.saying(statement, Tone::Phase)?,
            "show" => self.showing(statement)?,
            "expect" => self.expecting(statement)?,
            "done" => (Action::Done, self.guard(statement)?),
            "changes-language" => (
                Action::Declare(Effect::ChangesLanguage),
                self.guard(statement)?,
            ),
            "drops-empty-word" => (
                Action::Declare(Effect::DropsEmptyWord),
                self.guard(statement)?,
            ),
            _ => (self.running(statement), self.guard(statement)?),
        };
        self.bind(&mut draft)?;
        let is_plain = draft.clause.conditions.is_empty() && self.depth == 0;
        let reason = draft.reason(statement);
        if matches!(action, Action::Set) {
            draft
                .clause
                .values
                .extend(reason.holes.iter().map(|&hole| vec![hole]));
        }
        let checked = self.assemble(action, vec![draft], reason);
        self.note_changes(&checked, statement)?;
        if let (Action::Declare(effect), true) = (&checked.action, is_plain) {
            self.signature.effect = self.signature.effect.max(*effect);
            return Ok(None);
        }
        Ok(Some(checked))
    }

    fn note_changes(&mut self, checked: &Statement, statement: &ast::Statement) -> Checked<()> {
        let is_table =
            |&relation| matches!(self.program.relations[relation], Declaration::Table(..));
        let changes_item = checked.changes.iter().any(is_table);
        let is_a_step = matches!(
            checked.action,
            Action::Run(..) | Action::Done | Action::Declare(_)
        );
        if !self.using.is_empty() && (changes_item || is_a_step) {
            return Err(Diagnostic::error("shared facts cannot change the item")
                .at(statement.span, "this belongs in a pass")
                .help("another pass can call that one with `run`"));
        }
        self.has_output |= changes_item;
        if is_a_step || !checked.changes.is_empty() {
            self.used.clear();
        }
        Ok(())
    }

    /// The conditions of a statement that takes nothing else.
    fn guard(&mut self, statement: &ast::Statement) -> Checked<Draft> {
        if !statement.subjects.is_empty() {
            return Err(misshapen(statement, "conditions follow an `if`"));
        }
        Ok(self.scope(statement)?.draft)
    }

    /// A scope that has the conditions of `statement`.
    fn scope(&mut self, statement: &ast::Statement) -> Checked<Scope<'_, 'a, 'r>> {
        let (conditions, _) = clauses(statement, None)?;
        let mut scope = Scope::new(self, statement);
        scope.conditions(&conditions)?;
        Ok(scope)
    }

    /// In a pass that converts, `run` works on the input until there is an output.
    fn running(&self, statement: &ast::Statement) -> Action {
        let place = if self.has_output {
            self.program.output
        } else {
            PlaceId::input()
        };
        Action::Run(statement.steps.clone(), place)
    }

    fn edit(
        &mut self,
        statement: &ast::Statement,
        action: Action,
        word: Option<&str>,
    ) -> Checked<(Action, Draft)> {
        let (conditions, products) = clauses(statement, word)?;
        let (target, heads) = match &statement.subjects[..] {
            [] => return Err(misshapen(statement, "the pattern is missing")),
            subjects if !action.has_target() => (None, subjects),
            [target] => (Some(target), &products[..]),
            _ => {
                let label = "this takes one pattern; others are conditions, after `if`";
                return Err(misshapen(statement, label));
            }
        };
        let is_fact =
            |atom| as_call(atom).is_some_and(|(call, _)| self.names.facts.contains_key(&call.text));
        if self.program.converts() && target.is_some_and(|target| !is_fact(target)) {
            return Err(Diagnostic::error(format!(
                "a pass that converts cannot `{}`",
                statement.verb.text
            ))
            .at(statement.verb.span, "here")
            .help(
                "its output starts empty, and `add` and `set` fill it; then `run` can clean it up",
            ));
        }
        let mut scope = Scope::new(self, statement);
        target.map_or(Ok(()), |target| scope.target(target))?;
        scope.conditions(&conditions)?;
        let is_set = matches!(action, Action::Set);
        heads.iter().try_for_each(|head| scope.head(head, is_set))?;
        let mut draft = scope.draft;
        if is_set {
            draft.clause.values = draft
                .clause
                .heads
                .iter()
                .map(|head| head.columns[0].clone())
                .collect();
        }
        Ok((action, draft))
    }

    /// `let name = value`
    fn naming(&mut self, statement: &ast::Statement) -> Checked<(Action, Draft)> {
        let (left, value) = match (&statement.subjects[..], &statement.clauses[..]) {
            (
                [
                    Atom {
                        negated: false,
                        shape: Shape::Comparison(left, equals, right),
                        ..
                    },
                ],
                [],
            ) if equals.text == "=" => (left, right),
            _ => return Err(misshapen(statement, "this takes one `=` and no conditions")),
        };
        let name = match &left[..] {
            [
                name @ ast::Term {
                    kind: TermKind::Name | TermKind::Sequence,
                    ..
                },
            ] if name.text != "_" => name,
            _ => return Err(misshapen(statement, "one name must stand before the `=`")),
        };
        if self.option(&name.text).is_some() || self.names.values.contains_key(&name.text) {
            return Err(
                Diagnostic::error(format!("`{}` has a value already", name.text))
                    .at(name.span, "here")
                    .help("choose another name"),
            );
        }
        let mut scope = Scope::new(self, statement);
        let checked = scope.value(value, Role::Expression);
        let is_one = matches!(name.kind, TermKind::Name);
        let register = scope.register();
        // It is named even if its value is faulty, so that its uses are no faults.
        let named = if is_one {
            Term::One(register)
        } else {
            Term::Many(register)
        };
        scope.checker.names.values.insert(name.text.clone(), named);
        let terms = checked?;
        if is_one && !matches!(terms[..], [term] if term.is_one() || scope.is_symbol_option(term)) {
            return Err(misshapen(
                statement,
                "this is a sequence, so its name needs `..`",
            ));
        }
        scope.require(
            Goal::Equal(vec![Term::Many(register)], terms),
            statement.span,
        );
        scope.draft.clause.values.push(vec![named]);
        Ok((Action::Let, scope.draft))
    }

    /// `warn`, `fail` or `show`, with a text.
    fn saying(&mut self, statement: &ast::Statement, tone: Tone) -> Checked<(Action, Draft)> {
        let text = text_of(statement)
            .ok_or_else(|| misshapen(statement, "this takes one text, in quotes"))?;
        let (pieces, written) = forms::holes(&text.text, text.span, is_hole);
        let mut scope = self.scope(statement)?;
        let holes = written
            .into_iter()
            .map(|hole| scope.hole(hole))
            .collect::<Checked<Vec<_>>>()?;
        scope.draft.clause.values = holes.iter().map(|&hole| vec![hole]).collect();
        Ok((Action::Say(tone, Text { pieces, holes }), scope.draft))
    }

    fn showing(&mut self, statement: &ast::Statement) -> Checked<(Action, Draft)> {
        if text_of(statement).is_some() {
            return self.saying(statement, Tone::Show);
        }
        let fault = || {
            misshapen(statement, "this takes the names of facts, or one text")
                .help("with a text: `show \"{A} starts with {X}\" if A -> X _..`")
        };
        let scope = self.scope(statement)?;
        let mut facts = Vec::new();
        for atom in &statement.subjects {
            let (name, []) = as_call(atom).ok_or_else(fault)? else {
                return Err(fault());
            };
            facts.push(scope.fact(name)?.ok_or_else(|| {
                match scope.checker.names.later_facts.get(&name.text) {
                    None if crate::rewrite::schema::is_built_in(&name.text) => fault().help(
                        format!("for a built-in set: `show \"{{X}}\" if {}(X)`", name.text),
                    ),
                    _ => scope.unknown(name, PlaceId::input()),
                }
            })?);
        }
        if facts.is_empty() {
            return Err(fault());
        }
        Ok((Action::ShowFacts(facts), scope.draft))
    }

    fn expecting(&mut self, statement: &ast::Statement) -> Checked<(Action, Draft)> {
        let [
            Atom {
                negated: false,
                shape: Shape::Bare(terms),
                ..
            },
        ] = &statement.subjects[..]
        else {
            return Err(misshapen(statement, "this takes one integer"));
        };
        let mut scope = self.scope(statement)?;
        let value = scope.value(terms, Role::Expression)?;
        scope.draft.clause.values.push(value);
        Ok((Action::Expect, scope.draft))
    }
}

fn text_of(statement: &ast::Statement) -> Option<&ast::Term> {
    match &statement.subjects[..] {
        [atom] => only_term(atom).filter(|term| matches!(term.kind, TermKind::Quoted)),
        _ => None,
    }
}

//! What follows an `if`: facts, predicates, relations along sequences, and comparisons.

use super::checker::Checked;
use super::forms::{arity, as_call, is_word, only_term};
use super::patterns::Side;
use super::scope::Scope;
use super::variables::Role;
use super::{calls, header};
use crate::analysis::Property;
use crate::context::OptionKind;
use crate::diagnostics::{Diagnostic, Mend, Span, listed};
use crate::rewrite::logic::{
    Along, Chain, Condition, Goal, Pattern, Predicate, Register, RelationId, Term,
};
use crate::rewrite::program::Constant;
use crate::rewrite::schema::{self, Builtin, PlaceId};
use crate::syntax::ast::{self, Atom, Name, Shape, TermKind};
use crate::syntax::keywords::NOT;

impl Scope<'_, '_, '_> {
    /// Comparisons come last, so that they know which names the other conditions have made variables.
    pub(super) fn conditions(&mut self, atoms: &[Atom]) -> Checked<()> {
        let (comparisons, others): (Vec<_>, Vec<_>) = atoms
            .iter()
            .partition(|atom| matches!(atom.shape, Shape::Comparison(..)));
        for atom in others.into_iter().chain(comparisons) {
            self.grow()?;
            let place = self.checker.place_of(atom)?;
            let (inverted, goal) = match &atom.shape {
                Shape::Comparison(left, operator, right) => {
                    self.comparison(left, operator, right)?
                }
                Shape::Bare(terms) => match self.membership(terms)? {
                    Some(membership) => membership,
                    None => (false, self.bare(atom, place)?),
                },
                Shape::Rule(..) | Shape::Move(..) => {
                    let pattern = self.rule(atom, Side::Condition(place))?;
                    (false, Goal::Row(pattern, self.register()))
                }
            };
            let condition = Condition {
                negated: atom.negated != inverted,
                goal,
                span: atom.span,
            };
            self.draft.clause.conditions.push(condition);
        }
        Ok(())
    }

    /// The fact that `name` stands for, if it stands for one.
    pub(super) fn fact(&self, name: &ast::Term) -> Checked<Option<RelationId>> {
        let relation = self.checker.names.facts.get(&name.text).copied();
        let fact = relation.and_then(|relation| self.checker.program.fact(relation));
        if fact.is_some_and(|fact| fact.is_note) && !self.in_note {
            let message = format!(
                "`{}` is a note, which is computed only for --explain",
                name.text
            );
            return Err(Diagnostic::error(message)
                .at(name.span, "used here")
                .help("define it with `fact`"));
        }
        Ok(relation)
    }

    /// What `count` or a `*` asks of each symbol.
    pub(super) fn predicate(&mut self, name: &ast::Term, place: PlaceId) -> Checked<Predicate> {
        if let Some(set) = self.checker.set(place, &name.text) {
            return Ok(Predicate::Set(set));
        }
        let table = self.checker.header_table(place, &name.text);
        let relation = self
            .fact(name)?
            .or(table.map(|it| self.checker.program.table(place, it)));
        let relation = relation.ok_or_else(|| self.unknown(name, place))?;
        match self.checker.program.arity(relation) {
            1 => Ok(Predicate::Relation(relation)),
            arity => Err(Diagnostic::error("a fact with one argument is needed here")
                .at(name.span, format!("`{}` has {arity}", name.text))),
        }
    }

    /// The first argument of `component`.
    pub(super) fn edges(&self, name: &ast::Term) -> Checked<RelationId> {
        let fact = self
            .fact(name)?
            .filter(|&fact| self.checker.program.arity(fact) == 2);
        fact.ok_or_else(|| {
            Diagnostic::error("`component` needs a fact with two arguments")
                .at(name.span, "this is not one")
                .help("define the edges of the graph first: `fact edge(A, X) if A -> X _..`")
        })
    }

    /// `x in those` or `x not in those`, and whether it is the second.
    fn membership(&mut self, terms: &[ast::Term]) -> Checked<Option<(bool, Goal)>> {
        let (is_negated, element, set) = match terms {
            [element @ .., not, word, set] if is_word(not, NOT) && is_word(word, "in") => {
                (true, element, set)
            }
            [element @ .., word, set] if is_word(word, "in") => (false, element, set),
            _ => return Ok(None),
        };
        if element.is_empty() {
            return Ok(None);
        }
        let element = self.terms(element, Role::Open)?;
        let set = self.value(std::slice::from_ref(set), Role::Open)?;
        Ok(Some((is_negated, Goal::In(element, set))))
    }

    fn bare(&mut self, atom: &Atom, place: PlaceId) -> Checked<Goal> {
        if let Some(
            call @ ast::Term {
                kind: TermKind::Along(arguments),
                ..
            },
        ) = only_term(atom)
        {
            return self.along(call, arguments, place);
        }
        let (call, arguments) = as_call(atom).ok_or_else(|| {
            Diagnostic::error("this is not a condition").at(atom.span, "here").help(
                "a condition is a pattern, `name(…)`, a comparison, a property or an option; commas stand between them",
            )
        })?;
        let name = call.text.as_str();
        let option = self.checker.option(name);
        let flag =
            option.filter(|(_, option)| option.kind == OptionKind::Flag && arguments.is_empty());
        if let Some(relation) = self.fact(call)?.filter(|_| atom.operand.is_none()) {
            arity(call, arguments.len(), self.checker.program.arity(relation))?;
            let columns = arguments.iter().map(|terms| self.terms(terms, Role::Open));
            let pattern = Pattern {
                relation,
                columns: columns.collect::<Checked<_>>()?,
            };
            Ok(Goal::Row(pattern, self.register()))
        } else if let Some((number, _)) = flag {
            let flag = self.constant(Constant::Option(number));
            Ok(self.is_true(flag))
        } else if let Some(set) = self.checker.set(place, name) {
            arity(call, arguments.len(), 1)?;
            let role = match self.checker.program.sets[set].1 {
                Builtin::State | Builtin::Stack | Builtin::Reachable => Role::Control,
                _ => Role::Symbol,
            };
            let value = self.terms(&arguments[0], role)?;
            for variable in &mut self.draft.variables {
                variable.is_tested |= value.contains(&variable.term);
            }
            Ok(Goal::Member(set, value))
        } else if let Some(table) = self.checker.header_table(place, name) {
            let pattern = self.table(table, call, arguments, Side::Condition(place))?;
            Ok(Goal::Row(pattern, self.register()))
        } else if Property::named(name).is_some() {
            arity(call, arguments.len(), 0)?;
            let name = Name {
                text: name.into(),
                span: call.span,
            };
            let property = header::property(&name, self.checker.model(place))?;
            let answer = self.constant(Constant::Integer(0));
            self.draft.properties.push((place, property, answer));
            Ok(self.is_true(answer))
        } else {
            Err(self.unknown(call, place))
        }
    }

    fn is_true(&mut self, flag: Register) -> Goal {
        let one = self.constant(Constant::Integer(1));
        Goal::Equal(vec![Term::One(flag)], vec![Term::One(one)])
    }

    /// `name*(…)`
    fn along(
        &mut self,
        call: &ast::Term,
        arguments: &[Vec<ast::Term>],
        place: PlaceId,
    ) -> Checked<Goal> {
        let fact = self
            .fact(call)?
            .filter(|&fact| self.checker.program.arity(fact) > 1);
        let Some(relation) = fact else {
            let predicate = self.predicate(call, place)?;
            arity(call, arguments.len(), 1)?;
            return Ok(Goal::Each(
                predicate,
                self.value(&arguments[0], Role::Open)?,
            ));
        };
        let mut path = None;
        let mut chain = None;
        let mut outputs = Vec::new();
        let mut column = 0;
        for terms in arguments {
            let tilde = terms
                .iter()
                .position(|term| matches!(term.kind, TermKind::Tilde));
            match tilde {
                Some(at) if chain.is_none() => {
                    let from = self.value(&terms[..at], Role::Open)?;
                    let to = self.terms(&terms[at + 1..], Role::Open)?;
                    chain = Some(Chain { column, from, to });
                    column += 1;
                }
                Some(at) => {
                    return Err(
                        Diagnostic::error("a relation with a `*` has at most one `~`")
                            .at(terms[at].span, "the second")
                            .help("chain pairs as sequences: `step*(p m ~ q n, word..)`"),
                    );
                }
                None if path.is_none() => path = Some((column, self.value(terms, Role::Open)?)),
                None => outputs.push((column, self.terms(terms, Role::Open)?)),
            }
            column += 1;
        }
        arity(call, column, self.checker.program.arity(relation))
            .map_err(|fault| fault.help("`p ~ q` counts as two"))?;
        let path = path.ok_or_else(|| {
            Diagnostic::error(format!("`{}*` has no sequence to go along", call.text))
                .at(call.span, "here")
                .help("for paths of any length, define a recursive fact")
        })?;
        Ok(Goal::Along(Along {
            relation,
            path,
            chain,
            outputs,
        }))
    }

    pub(super) fn unknown(&self, call: &ast::Term, place: PlaceId) -> Diagnostic {
        let name = call.text.as_str();
        let model = self.checker.model(place);
        let predicates = schema::predicates(model);
        let fault = |message: String| Diagnostic::error(message).at(call.span, "here");
        let ended = self.checker.names.ended_facts.get(name);
        let ended = ended.and_then(|&it| self.checker.program.fact(it));
        if let Some(&later) = self.checker.names.later_facts.get(name) {
            return fault(format!("the fact `{name}` is used before it is defined"))
                .at(later, "defined here")
                .help("move its definition up: facts are computed where they stand");
        } else if let Some(fact) = ended.filter(|fact| !fact.is_shared) {
            return fault(format!("the fact `{name}` ended with its block"))
                .at(fact.first_head, "defined here")
                .help(
                    "define it above the block, and change it inside with `add`, `remove` or `map`",
                );
        } else if calls::has_value(name) || self.checker.option(name).is_some() {
            return fault(format!("`{name}` has a value, and is not true or false"))
                .help("compare it with `=`, `!=`, `<` or `>`");
        } else if schema::is_built_in(name) {
            return fault(format!("{} has no `{name}`", model.one()))
                .help(format!("it has {}", listed(predicates)));
        }
        let options = self
            .checker
            .options()
            .iter()
            .map(|option| option.name.as_str());
        let mut facts: Vec<&str> = self
            .checker
            .names
            .facts
            .keys()
            .map(String::as_str)
            .collect();
        facts.sort_unstable();
        let built_in = predicates
            .clone()
            .chain(Property::all().map(Property::name));
        let known = built_in
            .map(|name| name as &str)
            .chain(options)
            .chain(facts);
        if (self.checker.library)(name).is_ok() {
            let line = format!("use {name}");
            return fault(format!("there is no fact called `{name}`"))
                .suggest(name, known)
                .help(format!("write `{line}` above"))
                .mend(Mend::Before(self.draft.clause.span.start, line));
        }
        let (what, mend) = match call.kind {
            TermKind::Name => (
                "property, option or fact",
                format!("declare an option with `option {name} = true`"),
            ),
            _ => (
                "predicate or fact",
                format!("define it with `fact`; built in are {}", listed(predicates)),
            ),
        };
        fault(format!("there is no {what} called `{name}`"))
            .suggest(name, known)
            .help(mend)
    }

    /// `a = ε` cannot hold, and `a != ε` cannot fail.
    fn warn_if_never_empty(&mut self, left: &[Term], right: &[Term], span: Span) {
        let (([], [one]) | ([one], [])) = (left, right) else {
            return;
        };
        let mut variables = self.draft.variables.iter();
        if let Some(variable) = variables.find(|it| it.term == *one && one.is_one()) {
            let name = &variable.name;
            let warning = Diagnostic::warning(format!("`{name}` is one symbol, and so never ε"))
                .at(span, "compared with ε here")
                .help(format!("write `{name}..` to match ε too"));
            self.checker.reporter.push(warning);
        }
    }

    /// Whether the operator means the opposite of the goal, and the goal.
    fn comparison(
        &mut self,
        left: &[ast::Term],
        operator: &Name,
        right: &[ast::Term],
    ) -> Checked<(bool, Goal)> {
        let choices = |side: &[ast::Term]| match side {
            [
                ast::Term {
                    kind: TermKind::Name,
                    text,
                    ..
                },
            ] => match &self.checker.option(text)?.1.kind {
                OptionKind::Choice(choices) => Some(choices.clone()),
                OptionKind::Flag => Some(vec!["false".into(), "true".into()]),
                _ => None,
            },
            _ => None,
        };
        let [left_choices, right_choices] = [left, right].map(choices);
        let mut side = |terms, choices: Option<Vec<String>>| match choices {
            Some(choices) => Ok(vec![self.choice(terms, &choices, operator.span)?]),
            None => self.terms(terms, Role::Expression),
        };
        let left = side(left, right_choices)?;
        let right = side(right, left_choices)?;
        self.warn_if_never_empty(&left, &right, operator.span);
        Ok(match operator.text.as_str() {
            "=" | "==" => (false, Goal::Equal(left, right)),
            "!=" | "≠" => (true, Goal::Equal(left, right)),
            "<" => (false, Goal::Less(left, right)),
            ">" => (false, Goal::Less(right, left)),
            "<=" | "≤" => (true, Goal::Less(right, left)),
            _ => (true, Goal::Less(left, right)),
        })
    }
}

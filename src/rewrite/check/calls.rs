//! Functions and aggregates.

use super::checker::Checked;
use super::forms;
use super::scope::Scope;
use super::variables::Role;
use crate::diagnostics::{Diagnostic, counted, listed};
use crate::ids::Id;
use crate::rewrite::logic::{Aggregate, Fold, Function, Goal, TemplateId, Term, Terms};
use crate::rewrite::program::Template;
use crate::rewrite::schema;
use crate::syntax::ast::{self, Atom, TermKind};
use crate::syntax::spell;

/// Each function, how it is called, and what it gives.
pub(super) const FUNCTIONS: [(&str, &str, &str); 6] = [
    ("length", "length(body..)", "The number of symbols."),
    (
        "count",
        "count(nullable, body..)",
        "The number of symbols of which a predicate, or a fact with one argument, holds.",
    ),
    ("reverse", "reverse(body..)", "The sequence backwards."),
    (
        "fresh",
        "fresh(\"{A}'\")",
        "A symbol that the item did not have. The same template and arguments give the same one.",
    ),
    (
        "named",
        "named(\"{A}_{#}\", key..)",
        "A symbol that the item did not have. Only the further arguments tell such symbols apart.",
    ),
    (
        "component",
        "component(edge, A)",
        "The least symbol that the fact `edge` joins to A both ways, or A itself.",
    ),
];

/// The names that no fact may take. Any other function is told from a fact by where it stands.
pub(super) const RESERVED: [&str; 4] = ["length", "count", "reverse", "fresh"];

fn fold_named(name: &str) -> Option<Fold> {
    Fold::ALL.into_iter().find(|fold| fold.name() == name)
}

pub(super) fn has_value(name: &str) -> bool {
    FUNCTIONS.iter().any(|(known, ..)| *known == name) || fold_named(name).is_some()
}

impl Scope<'_, '_, '_> {
    pub(super) fn call(&mut self, call: &ast::Term, arguments: &[Vec<ast::Term>]) -> Checked<Term> {
        let is_text = |terms: &[ast::Term]| {
            matches!(
                terms,
                [ast::Term {
                    kind: TermKind::Quoted,
                    ..
                }]
            )
        };
        let mut values = Vec::new();
        let (function, rest) = match (call.text.as_str(), arguments) {
            ("length", [_]) => (Function::Length, arguments),
            ("reverse", [_]) => (Function::Reverse, arguments),
            ("count", [name, _]) if name.len() == 1 => {
                let predicate = self.predicate(&name[0], self.checker.subject)?;
                (Function::Count(predicate), &arguments[1..])
            }
            ("component", [name, _]) if name.len() == 1 => {
                (Function::Component(self.edges(&name[0])?), &arguments[1..])
            }
            (name @ ("fresh" | "named"), [text, rest @ ..]) if is_text(text) => {
                let template = self.template(&text[0], name == "named", &mut values)?;
                (Function::Fresh(template), rest)
            }
            (name, _) if !has_value(name) && self.is_condition(name) => {
                let message = format!("`{name}(…)` is a condition, and has no value");
                return Err(Diagnostic::error(message)
                    .at(call.span, "here")
                    .help("conditions follow `if`, with commas between them"));
            }
            _ => return Err(bad_call(call, arguments.len())),
        };
        for terms in rest {
            values.push(self.value(terms, Role::Open)?);
        }
        let result = self.compute(function, values, call.span);
        Ok(match function {
            Function::Reverse => Term::Many(result),
            _ => Term::One(result),
        })
    }

    fn is_condition(&self, name: &str) -> bool {
        schema::is_built_in(name) || self.checker.names.facts.contains_key(name)
    }

    /// A template such as `T_{a}`. The values of its holes go to `values`.
    fn template(
        &mut self,
        text: &ast::Term,
        is_readable: bool,
        values: &mut Vec<Terms>,
    ) -> Checked<TemplateId> {
        let (pieces, holes) = forms::holes(&text.text, text.span, is_hole);
        let has_brace = |piece: &String| match is_readable {
            true => piece.replace("{#}", "").contains('{'),
            false => piece.contains('{'),
        };
        if pieces.iter().any(has_brace) {
            return Err(
                Diagnostic::error("a `{` in this template does not enclose a name")
                    .at(text.span, "here")
                    .help("write `fresh(\"T_{a}\")`, or `fresh(\"T_{body..}\")` for a sequence"),
            );
        }
        for hole in holes {
            values.push(vec![self.hole(hole)?]);
        }
        let template = Template {
            pieces,
            is_readable,
        };
        let templates = &mut self.checker.program.templates;
        let known = templates.iter().position(|other| *other == template);
        Ok(known.map_or_else(|| templates.push(template), TemplateId::new))
    }

    pub(super) fn aggregate(
        &mut self,
        call: &ast::Term,
        arguments: &[Vec<ast::Term>],
        conditions: &[Atom],
    ) -> Checked<Term> {
        let name = call.text.as_str();
        let fold = fold_named(name).ok_or_else(|| {
            Diagnostic::error(format!("there is no aggregate called `{name}`"))
                .at(call.span, "only an aggregate has an `if` inside it")
                .suggest(name, Fold::ALL.map(Fold::name))
                .help(format!(
                    "the aggregates are {}",
                    listed(Fold::ALL.map(Fold::name))
                ))
        })?;
        let [value] = arguments else {
            return Err(
                Diagnostic::error(format!("`{name}` takes one value before its `if`"))
                    .at(call.span, format!("this has {}", arguments.len()))
                    .help(format!(
                        "write a pair as a sequence: `{name}(A X if A -> X _..)`"
                    )),
            );
        };
        let outer = std::mem::take(&mut self.draft.clause.conditions);
        self.conditions(conditions)?;
        let value = self.value(value, Role::Expression)?;
        let conditions = std::mem::replace(&mut self.draft.clause.conditions, outer);

        let is_one = match fold {
            Fold::Count | Fold::Sum | Fold::All => true,
            Fold::Least | Fold::Greatest => matches!(value[..], [Term::One(_)]),
            Fold::Common => false,
        };
        let result = self.register();
        let aggregate = Aggregate {
            fold,
            value,
            conditions,
            result,
            inputs: Vec::new(),
            groups: Vec::new(),
            locals: Vec::new(),
        };
        self.require(Goal::Aggregate(Box::new(aggregate)), call.span);
        Ok(if is_one {
            Term::One(result)
        } else {
            Term::Many(result)
        })
    }
}

/// Whether `{name}` in a template or a message stands for a value.
pub(super) fn is_hole(name: &str) -> bool {
    spell::is_label(name)
}

fn bad_call(call: &ast::Term, arguments: usize) -> Diagnostic {
    let name = call.text.as_str();
    if let Some((_, form, _)) = FUNCTIONS.iter().find(|(known, ..)| *known == name) {
        let aggregate = fold_named(name).map(|_| format!(" or `{name}(X if CONDITIONS)`"));
        return Diagnostic::error(format!("`{name}` is given the wrong arguments"))
            .at(
                call.span,
                format!("this has {}", counted(arguments, "argument")),
            )
            .help(format!("write `{form}`{}", aggregate.unwrap_or_default()));
    }
    if fold_named(name).is_some() {
        return Diagnostic::error(format!("`{name}` needs an `if` inside its brackets"))
            .at(call.span, "here")
            .help(format!("write `{name}(X if CONDITIONS)`"));
    }
    let functions = FUNCTIONS.map(|(name, ..)| name);
    Diagnostic::error(format!("there is no function called `{name}`"))
        .at(call.span, "here")
        .suggest(name, functions.into_iter().chain(Fold::ALL.map(Fold::name)))
        .help(format!(
            "the functions are {}; a comma must stand before a condition",
            listed(functions)
        ))
}

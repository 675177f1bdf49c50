//! The forms that an exercise may require, and what in a submission breaks one.

use crate::analysis::Property;
use crate::analysis::determinism::{pda_choices, tm_choices};
use crate::automata::Named;
use crate::diagnostics::{Diagnostic, Result, counted, shortened};
use crate::equivalence::ambiguity::ambiguity;
use crate::ir::{Grammar, Item, Model};
use crate::limits::Budget;
use crate::syntax::spell::{self, Speller};
use crate::tables::lr::Method;
use crate::tables::{Meter, Survey, ll};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Model(Model),
    Property(Property),
    Ll1,
    Lr(Method),
    Unambiguous,
    Deterministic,
    Minimal,
}

pub(super) enum Answer {
    Holds,
    /// With why not.
    Broken(String),
    Undecided,
}

impl Form {
    pub(crate) fn all() -> impl Iterator<Item = Form> {
        let models = Model::ALL.into_iter().map(Form::Model);
        let classes = [Form::Ll1].into_iter().chain(Method::ALL.map(Form::Lr));
        let others = [Form::Unambiguous, Form::Deterministic, Form::Minimal];
        models
            .chain(Property::all().map(Form::Property))
            .chain(classes)
            .chain(others)
    }

    pub(crate) fn named(name: &str) -> Result<Form> {
        let known = || Form::all().map(Form::name);
        let found = Form::all().find(|form| form.name().eq_ignore_ascii_case(name));
        Ok(found.ok_or_else(|| {
            Diagnostic::error(format!("no form is called `{}`", shortened(name)))
                .suggest(name, known())
                .help(format!(
                    "--require takes {}",
                    Vec::from_iter(known()).join(", ")
                ))
        })?)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Form::Model(model) => model.name(),
            Form::Property(property) => property.name(),
            Form::Ll1 => "ll1",
            Form::Lr(method) => method.name(),
            Form::Unambiguous => "unambiguous",
            Form::Deterministic => "deterministic",
            Form::Minimal => "minimal",
        }
    }

    pub(super) fn check(self, item: &Item, budget: &Budget) -> Result<Answer> {
        let own = Model::of(item);
        let rule = |number| format!("`{}`", shortened(&spell::row(item, number)));
        let choice = |pairs: Vec<(usize, usize)>| {
            let pair = pairs.first();
            pair.map(|&(a, b)| format!("it may have to choose between {} and {}", rule(a), rule(b)))
        };
        let why_not = match (self, item) {
            (Form::Model(model), _) if model.includes(own) => None,
            (Form::Property(property), _) if property.holds(item) => None,
            (Form::Property(property), Item::Grammar(grammar))
                if property.kind() == item.kind() =>
            {
                let offender = property.offending_rule(grammar);
                offender.map(|number| {
                    let is_empty = grammar.rule(number).body.is_empty();
                    let broken = match property {
                        Property::Cnf | Property::Gnf if is_empty => Property::EpsilonFree,
                        _ => property,
                    };
                    format!("{} {}", rule(number), fault(broken))
                })
            }
            (Form::Property(property), _) if property.kind() == item.kind() => {
                Some(format!("it {}", fault(property)))
            }
            (Form::Ll1, Item::Grammar(grammar)) => ll1_conflict(grammar, rule, budget)?,
            (Form::Lr(method), Item::Grammar(grammar)) => {
                let survey = Survey::new(grammar, &Meter::endless(budget))?;
                let Some(holds) = survey.classes.has(method) else {
                    return Ok(Answer::Undecided);
                };
                let mend = format!(
                    "`autoc table --method={}` shows its conflicts",
                    method.name()
                );
                (!holds).then(|| format!("it is not {}; {mend}", method.class()))
            }
            (Form::Unambiguous, Item::Grammar(grammar)) => {
                let found = ambiguity(
                    grammar,
                    ll1_conflict(grammar, rule, budget)?.is_none(),
                    None,
                    budget,
                )?;
                if found.verdict().is_none() {
                    return Ok(Answer::Undecided);
                }
                let word = found
                    .found
                    .map(|(word, _)| Speller::of(item).sequence(&word));
                word.map(|word| format!("`{}` has two parse trees", shortened(&word)))
            }
            (Form::Deterministic, Item::Pda(pda)) => choice(pda_choices(pda, 1, budget)?),
            (Form::Deterministic, Item::Tm(tm)) => choice(tm_choices(tm, 1, budget)?),
            (Form::Minimal, Item::Pda(fa)) if fa.is_finite() => {
                match choice(pda_choices(fa, 1, budget)?) {
                    None => spare_states(item, budget)?,
                    choice => choice,
                }
            }
            _ => Some(format!("it is {}", own.one())),
        };
        Ok(why_not.map_or(Answer::Holds, Answer::Broken))
    }
}

/// What is wrong with a rule, or a machine, that lacks `property`.
fn fault(property: Property) -> &'static str {
    match property {
        Property::LeftRecursionFree => "can start with its own head",
        Property::LeftFactored => "starts as another rule of its head does",
        Property::EpsilonFree => "derives ε, which only a start symbol that no rule uses may do",
        Property::UnitFree => "has just one nonterminal",
        Property::Useful => "is in no word's derivation",
        Property::Cnf => "is neither two nonterminals nor one terminal",
        Property::Gnf => "is not one terminal and then nonterminals",
        Property::EmptyStack => "does not accept by empty stack",
        Property::FinalState => "does not accept by final state",
        Property::SingleTape => "has several tapes",
    }
}

fn ll1_conflict(
    grammar: &Grammar,
    rule: impl Fn(usize) -> String,
    budget: &Budget,
) -> Result<Option<String>> {
    let table = ll::Table::new(grammar, budget)?;
    let why = table.conflicts().next().map(|cells| {
        let next = match cells.on[0] {
            Some(sym) => format!("`{}` comes next", shortened(grammar.symbols().name(sym))),
            None => "the input ends".to_owned(),
        };
        format!(
            "both {} and {} fit where {next}",
            rule(cells.rules[0]),
            rule(cells.rules[1])
        )
    });
    Ok(why)
}

/// Courses differ on whether the dead state is drawn, so a DFA may have it or not.
fn spare_states(fa: &Item, budget: &Budget) -> Result<Option<String>> {
    let own = Named::of(fa, budget)?.nfa;
    let minimal = own.determinize(budget)?.minimize(budget)?;
    let live = minimal.live().iter().filter(|&&is_live| is_live).count();
    let useful = own.useful().iter().filter(|&&is_useful| is_useful).count();
    let is_minimal = useful == live && own.len() <= minimal.len();
    let enough = if useful == live {
        minimal.len()
    } else {
        live + usize::from(own.len() > useful && minimal.len() > live)
    };
    Ok((!is_minimal).then(|| {
        format!(
            "it has {}, and {enough} would do",
            counted(own.len(), "state")
        )
    }))
}

//! A pipeline with its names resolved, its options checked and its inner pipelines written out.

use super::entry::Entry;
use super::pass::Pass;
use super::registry::Registry;
use super::settings::check_setting;
use crate::context::{OptionKind, OptionValue, PassOption};
use crate::diagnostics::{Diagnostic, Error, Result, Source, listed};
use crate::ir::{Item, Model};
use crate::limits::Budget;
use crate::syntax::ast::{Name, Setting, Step};

/// Pipelines that each name another twice grow exponentially.
const MOST_STEPS: usize = 100_000;

pub(crate) struct Plan<'r> {
    pub(super) registry: &'r Registry,
    pub(super) steps: Vec<Planned<'r>>,
    pub(super) text: String,
    pub(super) methods: Methods,
}

/// Which method a pass uses where the pipeline does not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Methods {
    Default,
    /// `method=textbook`, in each pass that has that choice.
    Textbook,
}

impl Methods {
    fn default_of(self, option: &PassOption) -> OptionValue {
        let textbook = match (self, &option.kind) {
            (Methods::Textbook, OptionKind::Choice(_)) if option.name == "method" => {
                option.kind.parse("textbook", false)
            }
            _ => None,
        };
        textbook.unwrap_or_else(|| option.default.clone())
    }
}

pub(super) enum Planned<'r> {
    /// The passes of one name, of which each item gets the one that fits it.
    Choice(Vec<Call<'r>>),
    /// Repeats the next so many steps until they change nothing.
    Fixpoint(usize),
}

pub(super) struct Call<'r> {
    pub(super) pass: &'r Pass,
    /// Every option of the pass, and its value.
    pub(super) options: Vec<(String, OptionValue)>,
    pub(super) is_standard: bool,
}

impl<'r> Planned<'r> {
    pub(super) fn as_choice(&self) -> Option<&[Call<'r>]> {
        match self {
            Planned::Choice(calls) => Some(calls),
            Planned::Fixpoint(_) => None,
        }
    }
}

/// The passes that `steps` run, as they would be written.
pub(super) fn labels(steps: &[Planned<'_>]) -> Vec<String> {
    let choices = steps.iter().filter_map(Planned::as_choice);
    choices.map(|calls| calls[0].label()).collect()
}

/// An option of a call that is an item.
pub(super) struct Operand<'a> {
    pub(super) pass: &'a str,
    pub(super) option: &'a PassOption,
    pub(super) model: Model,
    /// The item that it names, if it is set.
    pub(super) name: Option<&'a str>,
}

impl Operand<'_> {
    pub(super) fn usage(&self) -> String {
        format!(
            "write `{}:{}=NAME`, with an item of this file or of one from --load",
            self.pass, self.option.name
        )
    }
}

impl<'r> Call<'r> {
    pub(super) fn new(pass: &'r Pass, is_standard: bool, methods: Methods) -> Self {
        let options = pass
            .signature
            .options
            .iter()
            .map(|option| (option.name.clone(), methods.default_of(option)));
        Call {
            pass,
            options: options.collect(),
            is_standard,
        }
    }

    pub(super) fn operands(&self) -> impl Iterator<Item = Operand<'_>> {
        let options = self.pass.signature.options.iter().zip(&self.options);
        options.filter_map(|(option, (_, value))| {
            let OptionKind::Item(model) = option.kind else {
                return None;
            };
            let name = match value {
                OptionValue::Word(name) => Some(name.as_str()),
                OptionValue::Symbols(_) | OptionValue::Missing => None,
            };
            Some(Operand {
                pass: &self.pass.name,
                option,
                model,
                name,
            })
        })
    }

    /// The pass's name, with the options that are not at their defaults.
    pub(super) fn label(&self) -> String {
        let changed = self
            .options
            .iter()
            .zip(&self.pass.signature.options)
            .filter(|((_, value), option)| *value != option.default);
        changed.fold(self.pass.name.clone(), |label, ((key, value), _)| {
            format!("{label}:{key}={value}")
        })
    }
}

impl<'r> Plan<'r> {
    /// Plans `text`, which is written as after `--passes`.
    pub(crate) fn new(registry: &'r Registry, text: &str, budget: &Budget) -> Result<Self> {
        Plan::by(Methods::Default, registry, text, budget)
    }

    pub(crate) fn by(
        methods: Methods,
        registry: &'r Registry,
        text: &str,
        budget: &Budget,
    ) -> Result<Self> {
        let mut plan = Plan {
            registry,
            methods,
            steps: Vec::new(),
            text: text.trim().to_owned(),
        };
        if !plan.text.is_empty() {
            let source = Source::new("--passes", text);
            plan.expand(
                &crate::syntax::parse_pipeline(&source)?,
                &source,
                false,
                0,
                budget,
            )?;
        }
        Ok(plan)
    }

    /// Plans what a `run` statement names. That of a standard pass keeps to the standard ones.
    pub(super) fn of_steps(
        registry: &'r Registry,
        steps: &[Step],
        source: &Source,
        is_standard: bool,
        methods: Methods,
        budget: &Budget,
    ) -> Result<Self> {
        let mut plan = Plan {
            registry,
            methods,
            steps: Vec::new(),
            text: String::new(),
        };
        plan.expand(steps, source, is_standard, 0, budget)?;
        plan.text = labels(&plan.steps).join(",");
        Ok(plan)
    }

    fn expand(
        &mut self,
        mut steps: &[Step],
        source: &Source,
        standard: bool,
        depth: usize,
        budget: &Budget,
    ) -> Result<()> {
        budget.check_depth(depth)?;
        while let Some((step, rest)) = steps.split_first() {
            steps = rest;
            let first = self.steps.len();
            if first > MOST_STEPS {
                return Err(Error::new(format!(
                    "this pipeline has more than {MOST_STEPS} steps; repeat with `fixpoint(…)`"
                )));
            }
            match step {
                Step::Fixpoint { length } => {
                    let (inner, after) = rest.split_at(*length);
                    steps = after;
                    self.steps.push(Planned::Fixpoint(0));
                    self.expand(inner, source, standard, depth + 1, budget)?;
                    self.steps[first] = Planned::Fixpoint(self.steps.len() - first - 1);
                }
                Step::Run { name, settings } => {
                    let registry = self.registry;
                    let is_standard = standard || registry.is_standard(&name.text);
                    let found = match is_standard {
                        true => registry.find_standard(&name.text),
                        false => registry.find_own(&name.text),
                    };
                    let unknown = || {
                        registry
                            .unknown(&name.text)
                            .at(name.span, "here")
                            .within(source)
                    };
                    match found.first().ok_or_else(unknown)? {
                        Entry::Pass(_) => {
                            let passes = found.iter().filter_map(|entry| entry.as_pass());
                            let methods = self.methods;
                            let calls = passes.map(|pass| Call::new(pass, is_standard, methods));
                            self.steps.push(Planned::Choice(calls.collect()));
                        }
                        Entry::Facts(_) => return Err(unknown().into()),
                        Entry::Pipeline(inner) => {
                            self.expand(
                                &inner.syntax.steps,
                                &inner.source,
                                is_standard,
                                depth + 1,
                                budget,
                            )?;
                        }
                    }
                    for setting in settings {
                        self.apply(name, first, setting)
                            .map_err(|fault| fault.within(source))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Each step that runs a pass.
    pub(super) fn choices(&self) -> impl Iterator<Item = &[Call<'r>]> {
        self.steps.iter().filter_map(Planned::as_choice)
    }

    /// Sets an option on each pass from step `first` on that has it, so that a pipeline takes its passes' options.
    fn apply(&mut self, name: &Name, first: usize, setting: &Setting) -> Result<(), Diagnostic> {
        let mut passes = Vec::new();
        let choices = self.steps[first..]
            .iter_mut()
            .filter_map(|step| match step {
                Planned::Choice(calls) => Some(calls),
                Planned::Fixpoint(_) => None,
            });
        for call in choices.flatten() {
            passes.push(call.pass);
            for ((key, value), option) in call.options.iter_mut().zip(&call.pass.signature.options)
            {
                if *key == setting.key.text
                    && let Some(given) = option.kind.parse(&setting.value.text, setting.is_quoted)
                {
                    *value = given;
                }
            }
        }
        check_setting(name, &passes, setting)
    }

    /// A copy of each item that an option names, from among `items`, `others` and the registry's.
    pub(super) fn operands(&self, items: &[Item], others: &[Item]) -> Result<Vec<Item>> {
        let at_hand = || items.iter().chain(others);
        let loaded = &self.registry.items;
        let known = || {
            at_hand()
                .map(Item::name)
                .chain(loaded.iter().map(|item| item.name.as_str()))
        };
        let mut operands: Vec<Item> = Vec::new();
        for call in self.choices().flatten() {
            for operand in call.operands() {
                let is_new = |name: &&str| operands.iter().all(|other| other.name() != *name);
                let Some(name) = operand.name.filter(is_new) else {
                    continue;
                };
                let item = at_hand().find(|item| item.name() == name).cloned();
                let item =
                    item.or_else(|| Some(loaded.iter().find(|item| item.name == name)?.copy()));
                operands.push(item.ok_or_else(|| {
                    Diagnostic::error(format!("there is no item called `{name}`"))
                        .help(operand.usage())
                        .suggest(name, known())
                        .help(format!("the items are {}", listed(known())))
                })?);
            }
        }
        Ok(operands)
    }
}

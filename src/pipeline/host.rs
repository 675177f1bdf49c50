//! The ways to run a plan: for the user, and for a pass that runs others or asks for a second item.

use super::dispatch::converter;
use super::manager::{Caller, Hooks, PassManager, check_invariants, within};
use super::plan::{Call, Methods, Plan};
use super::registry::Registry;
use crate::context::{Context, Host, Wanted};
use crate::diagnostics::{Error, Result, Source};
use crate::ir::{Item, Model};
use crate::limits::{Budget, Limits};
use crate::syntax::ast::Step;
use std::borrow::Cow;

impl Registry {
    /// Runs `pipeline`, which is written as after `--passes`, on `item`.
    ///
    /// ```
    /// use autoc::{Document, ErrorKind, Limit, Limits, Property, Registry};
    ///
    /// let document = Document::parse("demo", "grammar G { S -> a S b | ε }")?;
    /// let item = &document.items()[0];
    /// let registry = Registry::standard();
    /// let mut limits = Limits::default();
    /// assert!(Property::Cnf.holds(&registry.run("cnf", item, &limits)?));
    ///
    /// limits.max_rules = 3;
    /// assert_eq!(registry.run("cnf", item, &limits).unwrap_err().kind(), ErrorKind::Limit(Limit::Rules));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the pipeline is faulty or does not fit the item, a pass breaks a promise, or a limit is reached.
    pub fn run(&self, pipeline: &str, item: &Item, limits: &Limits) -> Result<Item> {
        let budget = Budget::new(limits);
        let mut items = vec![item.clone()];
        let hooks = Hooks {
            wanted: Wanted::default(),
            after_pass: &mut |_| Ok(()),
        };
        Plan::new(self, pipeline, &budget)?.run(&mut items, &[], &budget, hooks)?;
        Ok(items.remove(0))
    }
}

impl Plan<'_> {
    /// Transforms `items` in place. An option may name one of them, or of `others`, or of the registry's.
    pub(crate) fn run(
        &self,
        items: &mut Vec<Item>,
        others: &[Item],
        budget: &Budget,
        hooks: Hooks<'_>,
    ) -> Result<()> {
        let operands = Operands {
            registry: self.registry,
            methods: self.methods,
            named: self.operands(items, others)?,
            others,
        };
        // An operand stays as it is, unless that would leave the passes nothing to work on.
        let is_operand = |item: &Item| {
            operands
                .named
                .iter()
                .any(|operand| operand.name() == item.name())
        };
        let is_subject: Vec<bool> = match items.iter().all(is_operand) {
            true => vec![true; items.len()],
            false => items.iter().map(|item| !is_operand(item)).collect(),
        };
        let subjects = items.iter().zip(&is_subject).filter(|(_, is)| **is);
        let models = subjects.map(|(item, _)| Model::of(item));
        self.check_models(models.collect(), &operands.named)?;

        let mut all: Vec<Cow<Item>> = items.drain(..).map(Cow::Owned).collect();
        let mut subjects: Vec<_> = all
            .iter_mut()
            .zip(is_subject)
            .filter(|it| it.1)
            .map(|it| it.0)
            .collect();
        let mut manager = PassManager {
            plan: self,
            host: &operands,
            operands: &operands.named,
            budget,
            caller: Caller::User(hooks),
        };
        let outcome = manager.steps(&self.steps, &mut subjects, true);
        items.extend(all.into_iter().map(Cow::into_owned));
        outcome
    }
}

/// All that a pass can reach by name.
struct Operands<'a> {
    registry: &'a Registry,
    methods: Methods,
    /// Copies of the items that the pipeline names, from before it ran.
    named: Vec<Item>,
    others: &'a [Item],
}

impl Host for Operands<'_> {
    fn run(
        &self,
        steps: &[Step],
        source: &Source,
        item: &Item,
        context: &Context<'_>,
    ) -> Result<Option<Item>> {
        context.budget.check_depth(context.depth + 1)?;
        let plan = Plan::of_steps(
            self.registry,
            steps,
            source,
            context.is_standard,
            self.methods,
            context.budget,
        )?;
        let operands = plan.operands(&self.named, self.others)?;
        plan.check_models(vec![Model::of(item)], &operands)?;
        if !context.is_standard {
            check_invariants(item, |fault| fault)?;
        }
        let mut result = Cow::Borrowed(item);
        let mut manager = PassManager {
            plan: &plan,
            host: self,
            operands: &operands,
            budget: context.budget,
            caller: Caller::Pass(context),
        };
        manager.steps(&plan.steps, &mut [&mut result], true)?;
        Ok(match result {
            Cow::Borrowed(_) => None,
            Cow::Owned(result) => Some(result),
        })
    }

    fn item_called(&self, name: &str) -> Option<Cow<'_, Item>> {
        let mut at_hand = self.named.iter().chain(self.others);
        let loaded = || self.registry.items.iter().find(|item| item.name == name);
        let at_hand = at_hand.find(|item| item.name() == name).map(Cow::Borrowed);
        at_hand.or_else(|| loaded().map(|item| Cow::Owned(item.copy())))
    }

    fn operand(&self, name: &str, model: Model, context: &Context<'_>) -> Result<Cow<'_, Item>> {
        let item = self.item_called(name);
        let item = item.ok_or_else(|| Error::new(format!("there is no item called `{name}`")))?;
        let Some(converter) = converter(Model::of(&item), model) else {
            return Ok(item);
        };
        let call = Call::new(self.registry.standard_pass(converter)?, true, self.methods);
        context.explain(|explanation| {
            explanation.remark(&format!("`{name}` must first become {}.", model.one()));
        });
        Ok(within(&call, &item, context)?.map_or(item, Cow::Owned))
    }
}

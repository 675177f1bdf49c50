//! Runs a plan: establishes what each pass requires, and checks what it gives.

use super::dispatch::choose;
use super::entry::first_paragraph;
use super::pass::Pass;
use super::plan::{Call, Plan, Planned, labels};
use super::stage::Stage;
use super::{directives, lexicon};
use crate::analysis::Property;
use crate::context::{Context, Explanation, Host, Journal, Message, Wanted};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result, shortened};
use crate::ir::{Item, Model};
use crate::limits::Budget;
use crate::syntax::spell;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use web_time::Instant;

pub(crate) struct Hooks<'a> {
    pub(crate) wanted: Wanted,
    /// Runs after each pass, also one that fails, off the pipeline's clock. An error stops the pipeline.
    pub(crate) after_pass: &'a mut dyn FnMut(Stage<'_>) -> Result<()>,
}

pub(super) enum Caller<'a, 'h> {
    User(Hooks<'h>),
    /// A `run` statement. The passes are then a part of that pass, and write in its journal.
    Pass(&'a Context<'a>),
}

pub(super) struct PassManager<'a, 'h> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) host: &'a dyn Host,
    /// The items that the plan's options name.
    pub(super) operands: &'a [Item],
    pub(super) budget: &'a Budget,
    pub(super) caller: Caller<'a, 'h>,
}

type Subjects<'s, 'i> = [&'s mut Cow<'i, Item>];

impl PassManager<'_, '_> {
    /// If each step `must_fit`, it is an error that one takes none of the items.
    pub(super) fn steps(
        &mut self,
        mut steps: &[Planned<'_>],
        items: &mut Subjects,
        must_fit: bool,
    ) -> Result<()> {
        while let Some((step, rest)) = steps.split_first() {
            steps = rest;
            match step {
                Planned::Choice(calls) => self.step(calls, items, must_fit)?,
                Planned::Fixpoint(length) => {
                    self.fixpoint(&rest[..*length], items, must_fit)?;
                    steps = &rest[*length..];
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, calls: &[Call<'_>], items: &mut Subjects, must_fit: bool) -> Result<()> {
        let refused = |fault| Error::of_kind(ErrorKind::Refused, fault);
        let models: Vec<Model> = items.iter().map(|item| Model::of(item)).collect();
        let mut fits = false;
        for (item, &model) in items.iter_mut().zip(&models) {
            if let Some(call) = choose(calls, model, self.operands).map_err(refused)? {
                fits = true;
                self.establish(call.pass, item)?;
                self.pass(call, None, item)?;
            }
        }
        if must_fit && !fits {
            return Err(refused(self.plan.misfit(calls, &models)));
        }
        Ok(())
    }

    fn fixpoint(
        &mut self,
        steps: &[Planned<'_>],
        items: &mut Subjects,
        must_fit: bool,
    ) -> Result<()> {
        let state = |items: &Subjects| {
            items
                .iter()
                .map(|item| item.fingerprint())
                .collect::<Vec<_>>()
        };
        let mut last = state(items);
        let mut earlier = FxHashSet::default();
        loop {
            // The first round may have converted all that a step takes.
            self.steps(steps, items, must_fit && earlier.is_empty())?;
            let now = state(items);
            if now == last {
                return Ok(());
            }
            if earlier.contains(&now) {
                let names = labels(steps);
                let fault = Diagnostic::error(format!("`fixpoint({})` never ends", names.join(", ")))
                    .help("its passes undo each other, so no --timeout is long enough; run them without `fixpoint`");
                return Err(Error::of_kind(ErrorKind::Limit(Limit::Time), fault));
            }
            earlier.insert(std::mem::replace(&mut last, now));
        }
    }

    fn establish(&mut self, pass: &Pass, item: &mut Cow<Item>) -> Result<()> {
        let required =
            || Property::all().filter(|property| pass.signature.requires.contains(property));
        for property in required() {
            if !property.holds(item) && property.kind() == item.kind() {
                let call = Call::new(
                    self.plan
                        .registry
                        .standard_pass(property.established_by())?,
                    true,
                    self.plan.methods,
                );
                self.establish(call.pass, item)?;
                self.pass(&call, Some(&pass.name), item)?;
            }
        }
        let Some(property) = required().find(|property| !property.holds(item)) else {
            return Ok(());
        };
        let message = format!(
            "`{}` requires `{}`, which its other requirements undo",
            pass.name,
            property.name()
        );
        let fault = broken_promise(message, pass, property, item);
        Err(fault
            .help("require only properties that can hold together")
            .into())
    }

    fn pass(
        &mut self,
        call: &Call<'_>,
        required_by: Option<&str>,
        item: &mut Cow<Item>,
    ) -> Result<()> {
        let result = match &mut self.caller {
            Caller::User(hooks) => {
                as_stage(call, required_by, item, self.host, self.budget, hooks)?
            }
            Caller::Pass(outer) => within(call, item, outer)?,
        };
        if let Some(result) = result {
            *item = Cow::Owned(result);
        }
        Ok(())
    }
}

/// Runs a pass that the user named, and tells the hook of it.
fn as_stage(
    call: &Call<'_>,
    required_by: Option<&str>,
    item: &Item,
    host: &dyn Host,
    budget: &Budget,
    hooks: &mut Hooks<'_>,
) -> Result<Option<Item>> {
    let began = Instant::now();
    let journal = Journal::new(hooks.wanted);
    let context = Context {
        budget,
        host,
        journal: &journal,
        options: &call.options,
        is_standard: call.is_standard,
        depth: 0,
        effect: Cell::new(call.pass.signature.effect),
    };
    let mut outcome = run_checked(call.pass, item, &context).and_then(|mut result| {
        let carried = (result.as_mut()).map(|after| lexicon::carry(call, host, item, after));
        carried.transpose().map(|_| result)
    });
    match &mut outcome {
        Ok(Some(after)) => {
            normalize(after, item);
            let lost = directives::carry(item, after);
            let said = lost
                .into_iter()
                .chain(lexicon::caveat(context.effect.get(), after));
            journal
                .messages
                .borrow_mut()
                .extend(said.map(|it| Message::Warning(it, None)));
        }
        Err(error) if error.kind() == ErrorKind::Cancelled => return outcome,
        _ => {}
    }
    let effect = context.effect.get();
    let elapsed = began.elapsed();
    let unfinished = journal.unfinished.and_then(RefCell::into_inner);
    let result = outcome.as_ref().map_or(unfinished.as_ref(), Option::as_ref);
    let mut explanation = journal.explanation.map(RefCell::into_inner);
    explanation.iter_mut().for_each(Explanation::end);
    if let (Some(silent), Some(after)) = (explanation.as_mut().filter(|it| !it.has_steps()), result)
    {
        silent.difference(item, after);
    }
    let stage = Stage {
        label: call.label(),
        pass: call.pass,
        is_standard: call.is_standard,
        required_by,
        before: item,
        after: result.unwrap_or(item),
        has_failed: outcome.is_err(),
        effect,
        elapsed,
        explanation,
        messages: journal.messages.into_inner(),
        profile: journal.profile.map(RefCell::into_inner).unwrap_or_default(),
    };
    let told = budget.off_the_clock(|| (hooks.after_pass)(stage));
    let subject = format!("`{}` on `{}`", call.label(), shortened(item.name()));
    let result = outcome.map_err(|error| error.map(|diagnostic| diagnostic.about(&subject)))?;
    told.map(|()| result)
}

/// Runs a pass as a part of the one that `outer` belongs to.
pub(super) fn within(call: &Call<'_>, item: &Item, outer: &Context<'_>) -> Result<Option<Item>> {
    let context = Context {
        options: &call.options,
        is_standard: call.is_standard,
        depth: outer.depth + 1,
        effect: Cell::new(call.pass.signature.effect),
        ..*outer
    };
    let mut mark = 0;
    outer.explain(|explanation| {
        explanation.end_phase(Some(item));
        mark = explanation.parts.len();
        let title = format!("{}: {}", call.label(), first_paragraph(&call.pass.doc));
        explanation.begin_phase(title.trim_end_matches([' ', ':']));
    });
    // The tests hold standard passes to their promises, and the outer pass has its own checked.
    let mut result = match call.is_standard && outer.is_standard {
        true => call.pass.run(item, &context)?,
        false => run_checked(call.pass, item, &context)?,
    };
    match &mut result {
        Some(Item::Grammar(grammar)) if !call.pass.is_declarative() => grammar.group_rules(),
        _ => {}
    }
    outer.explain(|explanation| match &result {
        Some(result) => explanation.end_phase(Some(result)),
        None => explanation.forget_from(mark),
    });
    outer.declare(context.effect.get());
    Ok(result)
}

fn run_checked(pass: &Pass, item: &Item, context: &Context<'_>) -> Result<Option<Item>> {
    context.budget.check_clock()?;
    let result = pass.run(item, context)?;
    if let Some(after) = &result {
        context
            .budget
            .check_size(after.len(), after.symbol_count())?;
        check_invariants(after, |fault| pass.signature.placed(fault, None))?;
    }
    let after = result.as_ref().unwrap_or(item);
    if let Some(&property) = pass
        .signature
        .ensures
        .iter()
        .find(|property| !property.holds(after))
    {
        let message = format!(
            "the result is not `{}`, which the pass ensures",
            property.name()
        );
        let fault = broken_promise(message, pass, property, after);
        context.journal.keep_unfinished(|| result);
        return Err(fault.into());
    }
    Ok(result)
}

pub(super) fn check_invariants(
    item: &Item,
    placed: impl FnOnce(Diagnostic) -> Diagnostic,
) -> Result<()> {
    item.check_invariants().map_err(|broken| {
        let fault = Diagnostic::error(format!(
            "the result is not a valid {}: {}",
            item.kind().name(),
            broken.what
        ));
        let row = broken
            .row
            .map(|row| format!("see `{}`", shortened(&spell::row(item, row))));
        row.into_iter().fold(placed(fault), Diagnostic::help).into()
    })
}

fn normalize(after: &mut Item, before: &Item) {
    if after.common().doc.is_empty() {
        after.common_mut().doc.clone_from(&before.common().doc);
    }
    after.adopt_positions(&before.common().positions);
    if let Item::Grammar(grammar) = after {
        grammar.group_rules();
    }
    // Names that no rule uses would otherwise pile up along a pipeline, and an fa's states
    // would keep `cfg-to-fa` from giving them their names back.
    let was_fa = before.is_finite() && !after.kind().is_machine();
    if was_fa || after.symbols().len() > 2 * after.symbol_count() + 4096 {
        *after = after.compacted();
    }
}

fn broken_promise(message: String, pass: &Pass, property: Property, item: &Item) -> Diagnostic {
    let fault = pass
        .signature
        .placed(Diagnostic::error(message), Some(property));
    let offender = match item {
        Item::Grammar(grammar) => property.offending_rule(grammar),
        Item::Pda(_) | Item::Tm(_) => None,
    };
    match offender {
        Some(row) => fault.help(format!(
            "this rule offends: `{}`",
            shortened(&spell::row(item, row))
        )),
        None => fault,
    }
}

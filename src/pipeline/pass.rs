//! A pass: its name, docs and contract, and the code that runs.

use crate::analysis::Property;
use crate::context::{Context, Effect, OptionKind, OptionValue, PassOption};
use crate::diagnostics::{Error, Result, Source};
use crate::ir::{Item, ItemType, Model, Pda};
use crate::rewrite::{Program, Signature};
use crate::syntax::ast::Step;
use std::fmt;

type Function = dyn Fn(&Item, &Context<'_>) -> Result<Option<Item>> + Send + Sync;

enum Body {
    Rust(Box<Function>),
    Declarative(Box<Program>),
}

/// A function from one item to another, with what it promises. [`Registry::add`](crate::Registry::add) registers it.
pub struct Pass {
    pub(crate) name: String,
    pub(crate) doc: String,
    /// The text that defines it, for `autoc passes NAME`.
    pub(crate) source: String,
    pub(crate) signature: Signature,
    body: Body,
}

impl Pass {
    /// A pass that calls `run` on each item of the kind that `run` takes.
    /// The first paragraph of `doc` is its summary.
    pub fn new<In: ItemType, Out: ItemType>(
        name: &str,
        doc: &str,
        run: impl Fn(&In, &Context<'_>) -> Result<Out> + Send + Sync + 'static,
    ) -> Self {
        let models = [In::KIND.into(), Out::KIND.into()];
        Pass::rust(name, doc, models, move |input: &In, context| {
            run(input, context).map(Some)
        })
    }

    /// A pass from an fa to an fa. `run` gives nothing if the item stays as it is.
    pub(crate) fn on_fa(
        name: &str,
        doc: &str,
        run: fn(&Pda, &Context<'_>) -> Result<Option<Pda>>,
    ) -> Self {
        Pass::rust(name, doc, [Model::Fa; 2], run)
    }

    /// `run` gives nothing if the item stays as it is.
    pub(crate) fn rust<In: ItemType, Out: ItemType>(
        name: &str,
        doc: &str,
        [takes, gives]: [Model; 2],
        run: impl Fn(&In, &Context<'_>) -> Result<Option<Out>> + Send + Sync + 'static,
    ) -> Self {
        let body = move |item: &Item, context: &Context<'_>| {
            let input =
                In::of(item).ok_or_else(|| Error::new("this pass is for another kind of item"))?;
            Ok(run(input, context)?.map(Out::into))
        };
        let signature = Signature::new(takes, gives);
        Pass {
            name: name.into(),
            doc: doc.into(),
            source: String::new(),
            signature,
            body: Body::Rust(Box::new(body)),
        }
    }

    pub(super) fn declarative(
        name: &str,
        doc: &str,
        source: &str,
        signature: Signature,
        program: Program,
    ) -> Self {
        let body = Body::Declarative(Box::new(program));
        Pass {
            name: name.into(),
            doc: doc.into(),
            source: source.into(),
            signature,
            body,
        }
    }

    /// Has `property` established before the pass runs, if it does not hold yet.
    #[must_use]
    pub fn requires(mut self, property: Property) -> Self {
        self.signature.requires.push(property);
        self
    }

    /// Promises that the result has `property`, which is then checked after each run.
    #[must_use]
    pub fn ensures(mut self, property: Property) -> Self {
        self.signature.ensures.push(property);
        self
    }

    /// Declares an option that takes `default` or one of `others`. [`Context::option`] reads it.
    #[must_use]
    pub fn option(mut self, name: &str, doc: &str, default: &str, others: &[&str]) -> Self {
        let choices = std::iter::once(&default)
            .chain(others)
            .map(|&choice| choice.to_owned())
            .collect();
        let kind = OptionKind::Choice(choices);
        self.signature.options.push(PassOption {
            name: name.into(),
            doc: doc.into(),
            kind,
            default: OptionValue::Word(default.into()),
        });
        self
    }

    /// Declares an option that is `false` unless it is set.
    pub(crate) fn flag(mut self, name: &str, doc: &str) -> Self {
        self.signature.options.push(PassOption {
            name: name.into(),
            doc: doc.into(),
            kind: OptionKind::Flag,
            default: OptionValue::Word("false".into()),
        });
        self
    }

    /// Says that the result may have another language.
    #[must_use]
    pub fn changes_language(mut self) -> Self {
        self.signature.effect = Effect::ChangesLanguage;
        self
    }

    /// Says that the result has the same language, but for the empty word.
    #[must_use]
    pub fn drops_empty_word(mut self) -> Self {
        self.signature.effect = self.signature.effect.max(Effect::DropsEmptyWord);
        self
    }

    /// Gives the new item, or nothing if the item stays as it is.
    pub(super) fn run(&self, item: &Item, context: &Context<'_>) -> Result<Option<Item>> {
        match &self.body {
            Body::Rust(function) => function(item, context),
            Body::Declarative(program) => program.run(item, context),
        }
    }

    fn program(&self) -> Option<&Program> {
        match &self.body {
            Body::Rust(_) => None,
            Body::Declarative(program) => Some(program),
        }
    }

    pub(crate) fn is_declarative(&self) -> bool {
        self.program().is_some()
    }

    /// What its `run` statements name.
    pub(super) fn runs(&self) -> impl Iterator<Item = (&[Step], &Source, Model)> {
        self.program().into_iter().flat_map(Program::runs)
    }

    pub(crate) fn with_source(mut self, source: &str) -> Self {
        self.source = source.into();
        self
    }
}

impl fmt::Debug for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pass")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

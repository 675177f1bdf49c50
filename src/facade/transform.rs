//! Running a pipeline on a document's items, and verifying each pass.

use super::observer::tell;
use super::{Observer, Passes, Session, Stage, Statistics};
use crate::context::{Effect, Explanation, Message, Wanted};
use crate::diagnostics::{Diagnostic, ErrorKind, Limit, Result, Source, shortened};
use crate::document::{Document, Origin};
use crate::equivalence;
use crate::limits::{Budget, Limits};
use crate::pipeline::{self, Hooks, Methods, Plan};
use crate::recognize::cases;
use rustc_hash::FxHashSet;

/// A pipeline, and how to watch it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TransformOptions {
    /// What would follow `--passes`, such as `simplify, gnf:method=textbook`.
    pub pipeline: String,
    /// Have each pass use the textbook's method, unless the pipeline names another.
    pub textbook: bool,
    /// Give each [`Stage`] its explanation.
    pub explain: bool,
    /// The most changes that a step of an explanation shows.
    pub explain_lines: usize,
    /// After each pass, look for a word that it gained or lost.
    pub verify: bool,
    /// Have that search try every word up to this length.
    pub verify_length: Option<usize>,
    /// Give the observer [`Statistics`] at the end.
    pub statistics: bool,
    /// Have those list the matches and time of each statement.
    pub statement_statistics: bool,
    /// If a pass fails, give its [`Stage`] the item as far as it got, and not the one that it was given.
    pub keep_unfinished: bool,
    /// Count the time that is spent between passes against the limits, and the memory that spelling every symbol
    /// out would take. This is for a server, which must bound a whole request.
    pub limit_working: bool,
}

impl Default for TransformOptions {
    fn default() -> Self {
        TransformOptions::new("")
    }
}

impl TransformOptions {
    /// Runs `pipeline`, and no more.
    pub fn new(pipeline: impl Into<String>) -> Self {
        TransformOptions {
            pipeline: pipeline.into(),
            textbook: false,
            explain: false,
            explain_lines: Explanation::DEFAULT_LINES,
            verify: false,
            verify_length: None,
            statistics: false,
            statement_statistics: false,
            keep_unfinished: false,
            limit_working: false,
        }
    }
}

impl Session {
    /// [Gathers](Session::passes) the passes for `document`, and [runs](Passes::transform) a pipeline on it.
    ///
    /// ```
    /// use autoc::{Document, Property, Session, TransformOptions};
    ///
    /// let mut document = Document::parse("g.auto", "grammar G { S -> a S b | a b }")?;
    /// let mut options = TransformOptions::new("cnf");
    /// options.verify = true;
    /// options.verify_length = Some(6);
    /// let mut notes = Vec::new();
    /// Session::default().transform(&mut document, &options, &mut notes)?;
    /// assert!(Property::Cnf.holds(document.only_item()?));
    /// assert!(notes[0].message().starts_with("verified"));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn transform(
        &self,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        self.passes(Some(document), observer)?
            .transform(document, options, observer)
    }
}

impl Passes {
    /// Runs a pipeline on the items of `document`, in place. Test cases about tapes that an item has lost are no
    /// longer written, and count as skipped.
    ///
    /// # Errors
    /// If the pipeline is faulty or fits no item, or a pass breaks a promise or is refuted. The items are then as
    /// the last good pass left them.
    pub fn transform(
        &self,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        self.run(document, options, observer, &mut |_| {})
    }

    /// Whether `pipeline` is well formed, and names only passes and options that there are.
    pub fn is_pipeline(&self, pipeline: &str) -> bool {
        Plan::new(&self.registry, pipeline, &self.session.budget()).is_ok()
    }

    /// Like `transform`, and `collect` too sees each stage.
    pub(super) fn run(
        &self,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
        collect: &mut dyn FnMut(&pipeline::Stage<'_>),
    ) -> Result<()> {
        let limits = self.session.limits();
        let mut max_symbols = limits.max_symbols;
        if options.limit_working {
            max_symbols = max_symbols.min(limits.max_memory / longest_name(document));
        }
        let budget = Budget::new(&Limits {
            max_symbols,
            ..limits.clone()
        });
        let methods = if options.textbook {
            Methods::Textbook
        } else {
            Methods::Default
        };
        let plan = Plan::by(methods, &self.registry, &options.pipeline, &budget)?;
        let mut statistics = options.statistics.then(|| Statistics::new(&document.items));
        let mut has_run = false;
        let mut listener = Listener {
            source: &document.source,
            places: document
                .items
                .iter()
                .map(|item| item.name().to_owned())
                .zip(&document.origins)
                .collect(),
            said: FxHashSet::default(),
        };
        // The pipeline's clock stands still during a hook, and that of `whole` does not.
        let outcome = self.session.work(|whole| {
            let after_pass = &mut |stage: pipeline::Stage<'_>| {
                observer.stage(&Stage(&stage));
                listener.pass_on(&stage, observer);
                if let Some(statistics) = &mut statistics {
                    statistics.add_stage(&stage);
                }
                if stage.has_failed {
                    return Ok(());
                }
                has_run |= stage.has_changed();
                if options.verify {
                    tell(observer, self.verify(&stage, options.verify_length)?);
                }
                collect(&stage);
                if options.limit_working {
                    whole.check_clock()?;
                }
                Ok(())
            };
            let wanted = Wanted {
                explanation: options.explain.then_some(options.explain_lines),
                profile: options.statistics && options.statement_statistics,
                unfinished: options.keep_unfinished,
            };
            let hooks = Hooks { wanted, after_pass };
            plan.run(&mut document.items, &document.set_aside, &budget, hooks)
        });
        if let Some(statistics) = &statistics {
            observer.statistics(statistics);
        }
        if has_run {
            follow_items(document);
        }
        outcome.map_err(|error| match error.kind() {
            ErrorKind::Limit(Limit::Symbols) if max_symbols < limits.max_symbols => {
                budget.exceeded(Limit::Memory)
            }
            _ => error,
        })
    }

    fn verify(
        &self,
        stage: &pipeline::Stage<'_>,
        max_length: Option<usize>,
    ) -> Result<Vec<Diagnostic>> {
        if stage.effect == Effect::ChangesLanguage {
            return Ok(vec![Diagnostic::note(format!(
                "`{}` says that it changes the language, so it is not verified",
                stage.label
            ))]);
        }
        if !stage.has_changed() {
            return Ok(Vec::new());
        }
        let items = [stage.before, stage.after];
        let may_drop_empty = stage.effect == Effect::DropsEmptyWord;
        self.session.work(|budget| {
            equivalence::verify(&stage.label, items, may_drop_empty, max_length, budget)
        })
    }
}

/// Passes on what passes say.
struct Listener<'a> {
    source: &'a Source,
    /// Where each item stood, by its name.
    places: Vec<(String, &'a Origin)>,
    /// A `fixpoint` would repeat each warning.
    said: FxHashSet<String>,
}

impl Listener<'_> {
    fn pass_on(&mut self, stage: &pipeline::Stage<'_>, observer: &mut dyn Observer) {
        let item = stage.before;
        for message in &stage.messages {
            let (warning, subject) = match message {
                Message::Shown(line) => {
                    observer.shown(line);
                    continue;
                }
                Message::Warning(warning, subject) => (warning.clone(), subject),
            };
            let mut warning = warning.about(&format!(
                "`{}` on `{}`",
                stage.label,
                shortened(item.name())
            ));
            let sym = subject
                .as_ref()
                .and_then(|it| item.symbols().find(&it.name, it.nonterminal));
            let origin = self.places.iter().find(|(name, _)| name == item.name());
            if let Some(span) = origin
                .zip(sym)
                .and_then(|((_, origin), sym)| origin.of(sym))
            {
                warning = warning.at(span, "here").within(self.source);
            }
            if self.said.insert(warning.to_string()) {
                observer.diagnostic(warning);
            }
        }
        // The symbols of a new item need not be those of the source.
        if stage.has_changed() {
            self.places.retain(|(name, _)| name != item.name());
        }
    }
}

/// Brings the rest of `document` into line with items that passes have made.
pub(super) fn follow_items(document: &mut Document) {
    document.origins.iter_mut().for_each(Origin::forget_places);
    cases::drop_outdated(document);
}

/// In bytes. A pass may bring in a name of its own, which is no longer than the line that it stands on.
fn longest_name(document: &Document) -> usize {
    let names = document.items.iter().flat_map(|item| {
        let symbols = item.symbols();
        (0..symbols.len()).map(|index| symbols.name(symbols.at(index)))
    });
    let lines = document
        .definitions
        .iter()
        .flat_map(|definition| definition.text().lines());
    names.chain(lines).map(str::len).fold(1, usize::max)
}

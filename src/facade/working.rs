//! A pipeline's working: the whole of it as a page or a document, or one stage at a time.

use super::transform::follow_items;
use super::{Observer, Passes, TransformOptions};
use crate::context::{StatementProfile, Tally};
use crate::diagnostics::{Error, Result, counted};
use crate::document::Document;
use crate::formats::Format;
use crate::ir::{Item, Kind};
use crate::render;
use crate::render::working::{Medium, Solution};
use serde::Serialize;

/// A `fixpoint` can run thousands of passes. Later ones take turns in the last place.
const MOST_STAGES: usize = 100;

/// A pipeline, run on one item as far as it would go.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stages {
    /// The input, and then each stage.
    pub summaries: Vec<StageSummary>,
    /// The place among those of the stage that was wanted, or of the last if there is no such stage.
    pub chosen: usize,
    /// The document as it is at that stage.
    pub document: Document,
    /// A fragment of HTML that shows what made that stage.
    pub working: String,
    /// What each statement of that stage's pass did, if [that was asked for](TransformOptions::statement_statistics).
    /// A pass in Rust has none.
    pub statements: Vec<StatementWork>,
    /// The kind of item that a further pass would be given.
    pub last_kind: Kind,
    /// What stopped the pipeline early.
    pub failure: Option<Error>,
}

/// One of the [`Stages`], in brief.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StageSummary {
    /// `input`, or the pass with its options.
    pub title: String,
    /// Such as `12 rules`.
    pub size: String,
}

impl StageSummary {
    fn new(title: &str, item: &Item) -> Self {
        StageSummary {
            title: title.to_owned(),
            size: counted(item.len(), item.kind().row_noun()),
        }
    }
}

/// What one statement of a pass did, in all the times that it ran.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StatementWork {
    /// The name of the file that it is in.
    pub file: String,
    /// Its line there.
    pub line: usize,
    /// How it begins.
    pub text: String,
    /// How often its conditions held.
    pub matches: u64,
    /// How long it took.
    pub milliseconds: f64,
    /// The first rules, moves and rows of facts that it added.
    pub added: Vec<String>,
    /// How many it added in all.
    pub additions: usize,
    /// The first that it removed.
    pub removed: Vec<String>,
    /// How many it removed in all.
    pub removals: usize,
}

impl StatementWork {
    fn of(profile: &StatementProfile) -> Self {
        let Tally {
            matches,
            elapsed,
            added,
            removed,
        } = profile.tally.clone();
        StatementWork {
            file: profile.place.0.clone(),
            line: profile.place.1,
            text: profile.text.clone(),
            matches,
            milliseconds: elapsed.as_secs_f64() * 1e3,
            added: added.first,
            additions: added.count,
            removed: removed.first,
            removals: removed.count,
        }
    }
}

fn explained(options: &TransformOptions) -> TransformOptions {
    TransformOptions {
        explain: true,
        ..options.clone()
    }
}

impl Passes {
    /// Does what [`Passes::transform`] does, and gives a page of HTML with the input, each pass's working, and the
    /// result.
    pub fn worked_solution(
        &self,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<String> {
        self.worked_solution_in(Format::Html, document, options, observer)
    }

    /// Like [`Passes::worked_solution`], as HTML or LaTeX.
    ///
    /// # Errors
    /// For another format too.
    pub fn worked_solution_in(
        &self,
        format: Format,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<String> {
        let medium = match format {
            Format::Html => &render::working::HTML,
            Format::Latex => &render::working::LATEX,
            _ => return Err(Error::new("a worked solution is written as html or latex")),
        };
        self.solution(medium, document, options, observer)
    }

    /// Like [`Passes::worked_solution`], as a fragment for a page that has [`HTML_THEME`](crate::HTML_THEME).
    pub fn worked_solution_fragment(
        &self,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<String> {
        self.solution(&render::working::FRAGMENT, document, options, observer)
    }

    fn solution(
        &self,
        medium: &'static Medium,
        document: &mut Document,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<String> {
        self.session.work(|budget| {
            let mut page = Solution::new(medium, document, &options.pipeline, budget.limits())?;
            self.run(document, &explained(options), observer, &mut |stage| {
                page.add(stage)
            })?;
            page.finish(document)
        })
    }

    /// Runs a pipeline on the only item of `document`, and keeps the stage that is `wanted`: 0 is the input, and
    /// `None` the last. A pipeline that fails still has its earlier stages.
    pub fn stages(
        &self,
        mut document: Document,
        options: &TransformOptions,
        wanted: Option<usize>,
        observer: &mut dyn Observer,
    ) -> Result<Stages> {
        let mut summaries = vec![StageSummary::new("input", document.only_item()?)];
        let mut result = document.clone();
        let mut chosen = 0;
        let mut working = String::new();
        let mut statements = Vec::new();
        let outcome = self.run(&mut result, &explained(options), observer, &mut |stage| {
            summaries.truncate(MOST_STAGES);
            if wanted.is_none_or(|wanted| summaries.len() <= wanted) {
                chosen = summaries.len();
                document.items[0] = stage.after.clone();
                working = render::working::stage_html(stage, &self.session.budget());
                statements = stage.profile.iter().map(StatementWork::of).collect();
            }
            summaries.push(StageSummary::new(&stage.label, stage.after));
        });
        self.session.limits().check_cancelled()?;
        if chosen > 0 {
            follow_items(&mut document);
        }
        Ok(Stages {
            summaries,
            chosen,
            document,
            working,
            statements,
            last_kind: result.items[0].kind(),
            failure: outcome.err(),
        })
    }
}

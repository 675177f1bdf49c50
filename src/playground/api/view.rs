//! One stage of a job: what the page shows of it, and the files that it can be saved as.

use super::job::Ready;
use super::run::input_labels;
use crate::{
    Diagnostic, Error, Format, Item, Kind, Observer, PassInfo, Result, StageSummary, StatementWork,
};
use serde::Serialize;

/// Of the lines that passes `show`.
const MOST_SHOWN: usize = 500;

#[derive(Serialize)]
pub(super) struct View {
    items: Vec<String>,
    item: String,
    passes: Vec<PassGroup>,
    stages: Vec<StageSummary>,
    stage: usize,
    html: String,
    inputs: Vec<String>,
    sample: Vec<String>,
    /// Whether the input is a machine, and whether the chosen stage is.
    is_machine: [bool; 2],
    statements: Vec<StatementWork>,
    shown: Vec<String>,
}

#[derive(Serialize)]
struct PassGroup {
    label: String,
    passes: Vec<PassChoice>,
}

#[derive(Serialize)]
struct PassChoice {
    name: String,
    summary: String,
}

#[derive(Serialize)]
pub(super) struct NamedText {
    name: String,
    text: String,
}

/// Hears what passes say.
struct Listener<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    shown: Vec<String>,
}

impl Observer for Listener<'_> {
    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn shown(&mut self, line: &str) {
        match self.shown.len() {
            ..MOST_SHOWN => self.shown.push(line.to_owned()),
            MOST_SHOWN => self.shown.push("…".to_owned()),
            _ => {}
        }
    }
}

pub(super) fn view(ready: Ready<'_>, diagnostics: &mut Vec<Diagnostic>) -> Result<View> {
    let shown = Vec::new();
    let mut listener = Listener { diagnostics, shown };
    let stages = ready.watched_stages(&mut listener)?;
    let item = stages.document.only_item()?;
    let picture = ready.session.item_html(item);
    let failures = stages.failure.iter().chain(picture.as_ref().err());
    (listener.diagnostics).extend(failures.flat_map(Error::diagnostics).cloned());
    let is_machine = |item: &Item| item.kind() != Kind::Grammar;
    Ok(View {
        items: ready.item_names,
        item: ready.item_name,
        passes: pass_groups(&ready.passes.list(), stages.last_kind),
        stages: stages.summaries,
        stage: stages.chosen,
        html: picture.unwrap_or_default() + &stages.working,
        inputs: input_labels(item),
        sample: ready.document.sample_input().unwrap_or_default().to_vec(),
        is_machine: [ready.document.only_item()?, item].map(is_machine),
        statements: stages.statements,
        shown: listener.shown,
    })
}

/// What `--emit` would give: the chosen stage, or the working of the whole pipeline.
pub(super) fn write(
    ready: Ready<'_>,
    format: Format,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<NamedText> {
    let name = format!("{}.{}", ready.item_name, format.ending());
    let text = if ready.is_solution(format) {
        ready.solution(format)?
    } else {
        let stages = ready.stages()?;
        diagnostics.extend(stages.failure.iter().flat_map(Error::diagnostics).cloned());
        (ready.session.write(&stages.document, format, diagnostics)?).to_string()
    };
    Ok(NamedText { name, text })
}

/// The passes for an item of kind `first`, then those for other kinds. Pipelines go with grammars, as the standard
/// ones all take those.
fn pass_groups(passes: &[PassInfo], first: Kind) -> Vec<PassGroup> {
    let mut kinds = vec![None];
    kinds.extend(Kind::all().map(Some));
    kinds.sort_by_key(|kind| kind.unwrap_or(Kind::Grammar) != first);
    let choice = |pass: &PassInfo| PassChoice {
        name: pass.name.clone(),
        summary: pass.summary.clone(),
    };
    let group = |kind: Option<Kind>| PassGroup {
        label: kind.map_or("Pipelines".to_owned(), |kind| {
            format!("Passes on a {}", kind.name())
        }),
        passes: passes
            .iter()
            .filter(|pass| pass.takes == kind)
            .map(choice)
            .collect(),
    };
    kinds.into_iter().map(group).collect()
}

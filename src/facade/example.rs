//! The worked example that introduces a standard pass.

use super::{Observer, Passes, Session, Stage, TransformOptions};
use crate::diagnostics::{Result, indented};
use crate::document::Document;
use crate::ir::{Item, Model};
use crate::pipeline::Entry;

/// Few enough to take in at a glance.
const LINES: usize = 8;

struct Working(String);

impl Observer for Working {
    fn stage(&mut self, stage: &Stage<'_>) {
        self.0.extend(stage.explanation());
        self.0.extend(stage.conclusion());
    }
}

impl Passes {
    /// Nothing for a user's pass, since we have no item that suits it.
    pub(super) fn example(&self, entry: &Entry) -> Result<String> {
        let name = entry.name();
        let models = match entry {
            _ if !self.registry.is_standard(name) => return Ok(String::new()),
            Entry::Facts(_) => return Ok(String::new()),
            Entry::Pipeline(_) => vec![Model::Grammar],
            Entry::Pass(pass) => pass.signature.inputs().collect(),
        };
        let all = Document::parse("examples", crate::passes::EXAMPLES)?;
        let pick = |model: Model, role: &str| {
            let mut fitting = all.items().iter().filter(|item| Model::of(item) == model);
            let is_for = |item: &&Item| item.common().doc.split_whitespace().any(|it| it == role);
            fitting.clone().find(is_for).or(fitting.next()).map(|item| {
                let mut item = item.clone();
                item.common_mut().doc.clear();
                item
            })
        };
        let roles = models.iter().zip([name, "with"]);
        let items = Vec::from_iter(roles.filter_map(|(&model, role)| pick(model, role)));
        let pipeline = match (name, &items[..]) {
            ("substitute", _) => format!("{name}:from=a:to=c"),
            (_, [_, other]) => format!("{name}:with={}", other.name()),
            _ => name.to_owned(),
        };
        let source = String::from_iter(items.iter().map(Item::to_string));
        let options = TransformOptions {
            explain: true,
            explain_lines: LINES,
            ..TransformOptions::new(&pipeline)
        };
        let mut working = Working(String::new());
        let mut document = Document::parse("example", &source)?;
        Session::default().transform(&mut document, &options, &mut working)?;
        let [source, working] = [&source, &working.0].map(|text| indented(text));
        Ok(format!(
            "\nGiven\n{source}--passes={pipeline} --explain shows\n{working}"
        ))
    }
}

//! What hover, completion and menus need to know of a pass, whether it is compiled or only half typed.

use crate::context::OptionKind;
use crate::ir::Model;
use crate::limits::Budget;
use crate::pipeline::{Entry, Plan, Registry};
use crate::syntax::ast::{self, TermKind};
use crate::syntax::spell;
use std::sync::LazyLock;

/// A pass, a pipeline or shared facts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub(crate) name: String,
    /// Its first line, and its promises.
    pub(crate) heading: String,
    pub(crate) doc: String,
    pub(crate) is_facts: bool,
    /// The models that it may be applied to.
    pub(crate) takes: Vec<Model>,
    pub(crate) options: Vec<OptionSummary>,
}

#[derive(Clone, Debug)]
pub(crate) struct OptionSummary {
    pub(crate) name: String,
    /// As it is declared, after `option`.
    pub(crate) heading: String,
    pub(crate) doc: String,
    pub(crate) choices: Vec<String>,
    pub(crate) is_item: bool,
}

fn heading(keyword: &str, name: &str, mut kinds: Vec<&str>, promises: [Vec<&str>; 2]) -> String {
    kinds.dedup();
    let mut heading = format!("{keyword} {name}: {}", kinds.join(" -> "));
    for (word, properties) in ["requires", "ensures"].into_iter().zip(promises) {
        if !properties.is_empty() {
            heading += &format!("\n  {word}: {}", properties.join(", "));
        }
    }
    heading
}

fn texts(names: &[ast::Name]) -> Vec<&str> {
    names.iter().map(|name| name.text.as_str()).collect()
}

impl Summary {
    pub(super) fn of_pass(keyword: &str, pass: &ast::Pass, text: &str) -> Self {
        let name = &pass.name.text;
        let promises = [texts(&pass.requires), texts(&pass.ensures)];
        let option = |option: &ast::PassOption| {
            let values = option.values.iter();
            let end = values
                .clone()
                .map(|it| it.span)
                .chain(option.kinds.iter().map(|it| it.span));
            let span = option.name.span.to(end.last().unwrap_or(option.name.span));
            let words = values.filter(|it| matches!(it.kind, TermKind::Name));
            let mut choices: Vec<String> = words.map(|it| it.text.clone()).collect();
            if choices.iter().any(|it| it == "true" || it == "false") {
                choices = vec!["true".into(), "false".into()];
            }
            OptionSummary {
                name: option.name.text.clone(),
                heading: text[span.range()].into(),
                doc: option.doc.clone(),
                choices,
                is_item: !option.kinds.is_empty(),
            }
        };
        Summary {
            name: name.clone(),
            heading: heading(keyword, name, texts(&pass.kinds), promises),
            doc: pass.doc.clone(),
            is_facts: keyword == "facts",
            takes: Vec::from_iter(pass.kinds.first().and_then(|it| Model::named(&it.text))),
            options: pass.options.iter().map(option).collect(),
        }
    }

    /// What it takes shows only once it is planned, so it is offered for everything.
    pub(super) fn of_pipeline(pipeline: &ast::Pipeline, text: &str) -> Self {
        let rest = &text[pipeline.name.span.to(pipeline.span).range()];
        Summary {
            name: pipeline.name.text.clone(),
            heading: format!("pipeline {rest}"),
            doc: pipeline.doc.clone(),
            takes: Model::ALL.into(),
            ..Summary::default()
        }
    }

    pub(crate) fn standard() -> &'static [Summary] {
        static ALL: LazyLock<Vec<Summary>> = LazyLock::new(|| {
            let registry = Registry::standard();
            let each = registry.entries();
            each.map(|entry| Summary::of_entry(entry, &registry))
                .collect()
        });
        &ALL
    }

    fn of_entry(entry: &Entry, registry: &Registry) -> Self {
        let name = entry.name();
        let first_line = entry.source().lines().find(|line| !line.starts_with("///"));
        let mut summary = Summary {
            name: name.into(),
            heading: first_line
                .unwrap_or(name)
                .trim_end_matches([' ', '{'])
                .into(),
            doc: entry.doc().into(),
            ..Summary::default()
        };
        match entry {
            Entry::Facts(_) => summary.is_facts = true,
            Entry::Pipeline(_) => {
                let plan = Plan::new(registry, name, &Budget::default());
                summary.takes = plan.map(|plan| plan.takes(&[])).unwrap_or_default();
            }
            Entry::Pass(pass) => {
                let signature = &pass.signature;
                let kinds = vec![signature.takes.name(), signature.gives.name()];
                let promises = [&signature.requires, &signature.ensures];
                let promises = promises.map(|list| list.iter().map(|it| it.name()).collect());
                summary.heading = heading("pass", name, kinds, promises);
                summary.takes = vec![signature.takes];
                summary.options = signature.options.iter().map(OptionSummary::of).collect();
            }
        }
        summary
    }
}

impl OptionSummary {
    fn of(option: &crate::context::PassOption) -> Self {
        let name = &option.name;
        let default = option.default.to_string();
        let (heading, choices) = match &option.kind {
            OptionKind::Item(model) => (format!("{name}: {}", model.name()), Vec::new()),
            OptionKind::Choice(all) => (format!("{name} = {}", all.join(" | ")), all.clone()),
            OptionKind::Flag => (
                format!("{name} = {default}"),
                vec!["true".into(), "false".into()],
            ),
            OptionKind::Sequence => (format!("{name}.. = {default}"), Vec::new()),
            OptionKind::Symbol { nonterminal: true } => {
                (format!("{name} = {}", spell::angled(&default)), Vec::new())
            }
            OptionKind::Symbol { .. } | OptionKind::Integer => {
                (format!("{name} = {default}"), Vec::new())
            }
        };
        OptionSummary {
            name: name.clone(),
            heading,
            doc: option.doc.clone(),
            choices,
            is_item: matches!(option.kind, OptionKind::Item(_)),
        }
    }
}

//! Reads Lark, with the meaning that its default parser gives: Earley's, with the dynamic lexer.

use super::library;
use super::load::{Loader, Module};
use super::parse::{DIRECTIVES, is_in_name};
use super::rules::add_rules;
use super::terminals::Terminals;
use super::tree::{Definition, Node};
use crate::diagnostics::{Diagnostic, Result, Severity, Source, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::formats::extended::Draft;
use crate::formats::signs::{Sample, Sign, Strength};
use crate::ir::{Expr, Lexing, Role, Token};
use crate::limits::Budget;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

pub(in crate::formats) const SIGNS: &[Sign] = &[
    (Strength::Opening, |sample| sample.has_ending("lark")),
    (Strength::Fallback, looks_like_lark),
];

const START: &str = "start";

/// One of its directives; or a rule `start:` or a pattern `NAME: /…/`, in a file with no `;` after rules.
fn looks_like_lark(sample: &Sample<'_>) -> bool {
    let is_directive = |line: &str| {
        let first = line.split_whitespace().next();
        first.is_some_and(|word| DIRECTIVES.contains(&word))
    };
    let is_definition = |line: &str| {
        let (name, body) = line.split_once(':').unwrap_or_default();
        let name = name.trim().trim_start_matches(['?', '!']);
        let is_pattern = name.chars().all(is_in_name) && body.trim_start().starts_with('/');
        !body.starts_with([':', '=', '/']) && (name == START || is_pattern)
    };
    sample.lines_with('%').any(is_directive)
        || sample.lines_with(':').any(is_definition)
            && !sample.lines().iter().any(|line| line.ends_with(';'))
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let mut loader = Loader::new(&options.imports, budget);
    let module = loader.load(source)?;
    let mut draft = Draft::new(source, Lexing::Greedy);
    loader.warnings.into_iter().for_each(|it| draft.report(it));
    let used = add_rules(&module.definitions, &mut draft, budget)?;
    add_tokens(&module, &used, &mut draft, budget)?;
    draft.source = source.clone();
    let is_rule = |it: &&Definition| !it.is_terminal && it.parameters.is_empty();
    let first = module
        .definitions
        .values()
        .filter(is_rule)
        .min_by_key(|it| it.is_imported);
    if draft.rule_at(START).is_some() {
        draft.start = Some(START.to_owned());
    } else if let (Some(first), None) = (first, &options.start) {
        let note = Diagnostic::note("no rule is called `start`, so the first is the start");
        draft.report(
            first
                .name
                .place
                .of(note.help("choose one with --start"), "the start"),
        );
    }
    draft.finish(Severity::Error, budget)
}

/// `used` has the names in the rules.
fn add_tokens(
    module: &Module,
    used: &FxHashSet<String>,
    draft: &mut Draft,
    budget: &Budget,
) -> Result<()> {
    let mut terminals = Terminals::new(&module.definitions, budget)?;
    let mut ignored = FxHashSet::default();
    let mut skips = Vec::new();
    for (place, ways) in &module.ignored {
        if let [Node::Sequence(parts)] = &ways[..]
            && let [Node::Name(name)] = &parts[..]
            && module
                .definitions
                .get(&name.text)
                .is_some_and(|it| it.is_terminal)
        {
            if ignored.insert(&name.text) && used.contains(&name.text) {
                skips.push((place, Expr::Name(name.text.clone())));
            }
        } else {
            skips.push((place, terminals.choice(ways)?.into_expr()));
        }
    }
    let mut definitions = Vec::from_iter(module.definitions.values());
    definitions.sort_by_key(|it| (Reverse(it.priority), it.is_imported));
    for definition in definitions {
        let name = &definition.name.text;
        if definition.ways.is_empty() && used.contains(name) {
            draft.report(declared(definition));
        }
        if !definition.is_terminal {
            continue;
        }
        let is_part = terminals.parts.contains(name.as_str());
        let role = match (used.contains(name), ignored.contains(name)) {
            (false, true) => Role::Skip,
            (false, false) if is_part => Role::Fragment,
            _ => Role::Token,
        };
        let alone = library::alone(definition, budget)?.filter(|_| !is_part);
        let pattern = alone.unwrap_or_else(|| terminals.expr(name));
        draft.source = definition.name.place.source.clone();
        draft.add_token(Token::new(name, role, pattern), definition.name.place.span);
    }
    for (place, pattern) in skips {
        draft.source = place.source.clone();
        draft.add_token(Token::new("", Role::Skip, pattern), place.span);
    }
    terminals
        .warnings
        .into_iter()
        .for_each(|it| draft.report(it));
    Ok(())
}

fn declared(definition: &Definition) -> Diagnostic {
    let name = shortened(&definition.name.text);
    let (what, mend) = match name.contains("INDENT") || name.contains("DEDENT") {
        true => (
            "stands for indentation, which is not context-free",
            "give it a pattern, such as a bracket",
        ),
        false => (
            "is made by a program and has no pattern",
            "give it a pattern",
        ),
    };
    let warning = Diagnostic::warning(format!("`{name}` {what}, so the language shrank"));
    definition
        .name
        .place
        .of(warning.help(mend), "this matches no text")
}

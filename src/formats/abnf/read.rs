//! Reads ABNF: joins the definitions of each name, whatever its case, and adds the core rules.

use super::core;
use super::parse::{Definition, is_in_name, is_page_furniture, parse};
use crate::diagnostics::{Diagnostic, Result, Severity, Source, Span, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::formats::extended::Rules;
use crate::formats::signs::{Sample, Sign, Strength};
use crate::ir::Expr;
use crate::limits::Budget;
use rustc_hash::FxHashMap;

pub(in crate::formats) const SIGNS: &[Sign] = &[
    (Strength::Opening, |sample| sample.has_ending("abnf")),
    (Strength::Fallback, looks_like_abnf),
];

/// It opens with `name =`, and has something that EBNF has not.
fn looks_like_abnf(sample: &Sample<'_>) -> bool {
    let lines = sample.text.lines().filter(|line| !is_page_furniture(line));
    let mut lines = lines.map(str::trim).filter(|line| !line.is_empty());
    let Some(first) = lines.find(|line| !line.starts_with(';')) else {
        return false;
    };
    let after_name = first.trim_start_matches(is_in_name).trim_start();
    // What stands outside the strings and before the comment.
    let code = |line: &str| {
        let outside = Vec::from_iter(line.split('"').step_by(2)).join("\"");
        outside
            .split_inclusive(';')
            .next()
            .unwrap_or("")
            .trim_end()
            .to_owned()
    };
    let lines = Vec::from_iter([first].into_iter().chain(lines).take(200));
    let code = Vec::from_iter(lines.iter().map(|line| code(line)));
    let has = |marks: &[&str]| {
        code.iter()
            .any(|it| marks.iter().any(|mark| it.contains(mark)))
    };
    let is_ended = |line: &&str| line.ends_with([';', '.']) && line.matches(';').count() <= 1;
    let has_core = || {
        let mut words = code.iter().flat_map(|line| line.split(|c| !is_in_name(c)));
        words.any(|word| !word.contains(char::is_lowercase) && core::rule(word).is_some())
    };
    first.starts_with(char::is_alphabetic)
        && after_name.starts_with('=')
        && (has(&["%x", "%d", "%b", "%s\"", "%i\"", "=/"])
            || !has(&["|", "{", ",", "'", "(*", "/*", ">", "→"])
                && !is_ended(&first)
                && (has(&["/", "*", "\""]) || has_core()))
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let mut rules = Rules::default();
    let definitions = parse(source, &mut rules, budget)?;
    // How each name is spelled from here on, by its lower case.
    let mut spellings = FxHashMap::default();
    let mut spell = |name: &str| {
        let spelling = spellings.entry(name.to_ascii_lowercase());
        spelling.or_insert_with(|| name.to_owned()).clone()
    };
    options.start.as_deref().map(&mut spell);
    let mut bases = FxHashMap::default();
    for definition in definitions {
        let name = spell(definition.name);
        define(&mut rules, &mut bases, name, definition);
    }
    let heads = rules.bodies.iter().map(|(name, it)| (name.clone(), it.0));
    for (name, span) in Vec::from_iter(heads.filter(|it| !bases.contains_key(&it.0))) {
        add_base(&mut rules, &name, span);
    }

    let mut meanings = FxHashMap::default();
    let mut uses = Vec::from_iter(std::mem::take(&mut rules.uses));
    // RFC 5234 (section 2.1) lets a rule's name stand in angle brackets.
    for (prose, &span) in &rules.prose {
        let inside = &prose[1..prose.len() - 1];
        let own = spellings.get(&inside.to_ascii_lowercase());
        let body = own.and_then(|name| rules.bodies.get(name));
        if body.map_or(core::rule(inside).is_some(), |it| !is_prose(&it.1)) {
            uses.push((prose.clone(), span));
        }
    }
    for (written, span) in uses {
        let name = written.trim_matches(['<', '>']);
        let core = core::rule(name);
        let name = spellings
            .entry(name.to_ascii_lowercase())
            .or_insert_with(|| match core {
                Some(_) => name.to_ascii_uppercase(),
                None => name.to_owned(),
            });
        if let Some(body) = core.filter(|_| !rules.bodies.contains_key(name)) {
            rules.extend(name, span, body);
        }
        meanings.insert(written.clone(), rules.use_of(name, span));
    }
    rules.substitute(&|name| meanings.get(name).cloned());
    // An RFC takes rules from others, and the rest of it is still of use.
    rules.finish(source, Severity::Warning, options, budget)
}

fn is_prose(body: &Expr) -> bool {
    matches!(body, Expr::Name(name) if name.starts_with('<'))
}

/// `bases` has each definition with a plain `=` so far.
fn define(
    rules: &mut Rules,
    bases: &mut FxHashMap<String, (Span, Expr)>,
    name: String,
    definition: Definition<'_>,
) {
    let Definition { span, mut body, .. } = definition;
    if definition.is_incremental {
        return rules.extend(&name, span, body);
    }
    if let Some(core) = core::rule(&name).filter(|_| is_prose(&body)) {
        let note = format!("`{name}` is prose here, and was read as the core rule of that name");
        rules.say(Diagnostic::note(note).at(span, "here"));
        body = core;
    }
    match bases.get(&name) {
        // An RFC often gives its rules again in an appendix.
        Some((_, earlier)) if *earlier == body => {}
        Some(&(earlier, _)) => {
            let fault = Diagnostic::error(format!("`{}` is defined twice", shortened(&name)));
            let fault = fault.at(span, "again here").at(earlier, "first here");
            rules.say(fault.help("to add alternatives, write `=/`; names ignore case"));
        }
        None => {
            rules.extend(&name, span, body.clone());
            bases.insert(name, (span, body));
        }
    }
}

/// For a rule that the file only adds to.
fn add_base(rules: &mut Rules, name: &str, span: Span) {
    if let Some(core) = core::rule(name) {
        return rules.extend(name, span, core);
    }
    let name = shortened(name);
    let message = format!("`=/` adds to `{name}`, which nothing defines, so the language shrank");
    let warning = Diagnostic::warning(message).at(span, "it has only what is added");
    rules.say(warning.help("add its rule to the file, or write `=`"));
}

//! Reads a grammar, with its lexer and its imports.

use super::file::{EOF, File, Kind, Rule};
use super::load::Loader;
use super::omissions::Omissions;
use super::start;
use super::vocabulary::Vocabulary;
use crate::diagnostics::{Diagnostic, Result, Severity, Source, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::formats::extended::Draft;
use crate::formats::signs::{Sample, Sign, Strength};
use crate::ir::{Expr, Lexing, Repetition};
use crate::limits::Budget;

pub(in crate::formats) const SIGNS: &[Sign] = &[
    (Strength::Opening, |sample| sample.has_ending("g4")),
    // Course notation takes `grammar Name;` for a title.
    (Strength::Fallback, has_header),
];

fn has_header(sample: &Sample<'_>) -> bool {
    let lines = sample.lines().iter().take(4);
    let opening = lines.copied().collect::<Vec<_>>().join(" ");
    let header = opening.split_once(';').map_or("", |(header, _)| header);
    let words: Vec<&str> = header.split_whitespace().take(4).collect();
    matches!(
        words[..],
        ["grammar", _] | ["lexer" | "parser", "grammar", _]
    )
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let mut draft = Draft::new(source, Lexing::Longest);
    let mut loader = Loader {
        imports: &options.imports,
        budget,
        draft: &mut draft,
        omissions: Omissions::default(),
    };
    let parser = loader.load(source)?;
    let lexer = loader.lexer_of(&parser)?;
    let lexer = lexer.as_ref().unwrap_or(&parser);
    loader.omissions.report(&mut draft);
    if parser.rules.is_empty() {
        return draft.finish(Severity::Error, budget);
    }
    if lexer.kind == Kind::Parser {
        draft.report(no_lexer(&parser));
    }
    draft.name = parser.name.text.clone();
    let vocabulary = Vocabulary::new(lexer, &parser, &mut draft, budget)?;
    let rules: Vec<&Rule> = parser.rules.iter().filter(|it| !it.is_lexical()).collect();
    for rule in &rules {
        draft.source = rule.source.clone();
        let body = vocabulary.expression(&rule.body, &mut draft);
        let body = body.map_err(|error| error.map(|fault| fault.within(&rule.source)))?;
        draft.add_rule(&rule.name.text, rule.name.span, body);
    }
    if let Some(rule) = rules.iter().find(|rule| rule.has_binary_operator()) {
        draft.report(lost_precedence(rule));
    }
    if rules.is_empty() {
        accept_any_tokens(&parser, &vocabulary, &mut draft)?;
    } else {
        let (start, note) = start::choose(&rules, budget)?;
        draft.start = Some(start.name.text.clone());
        if let Some(note) = note.filter(|_| options.start.is_none()) {
            draft.report(note);
        }
    }
    draft.finish(Severity::Error, budget)
}

fn lost_precedence(rule: &Rule) -> Diagnostic {
    Diagnostic::note("left out the precedence and associativity that ANTLR gives to operators")
        .at(rule.name.span, "first in this rule")
        .within(&rule.source)
        .help("the language is the same, but after a pass or a conversion a text may be grouped otherwise")
}

fn no_lexer(parser: &File) -> Diagnostic {
    let stem = shortened(parser.name.text.trim_end_matches("Parser"));
    Diagnostic::warning("this parser names no lexer, so its named tokens match no text")
        .at(parser.name.span, "here")
        .help(format!(
            "add `options {{ tokenVocab = {stem}Lexer; }}`, or open the grammar that imports this one"
        ))
}

/// Gives a lexer the one rule `text : .* EOF ;`, so that it can be tried and compared alone.
fn accept_any_tokens(lexer: &File, vocabulary: &Vocabulary<'_>, draft: &mut Draft) -> Result<()> {
    let span = lexer.name.span;
    let tokens = vocabulary.any_but(&[], span)?.repeated(Repetition::STAR);
    draft.source = lexer.source.clone();
    let body = Expr::sequence([tokens, Expr::Name(EOF.to_owned())]);
    draft.add_rule("text", span, body);
    let stem = shortened(lexer.name.text.trim_end_matches("Lexer"));
    let mend = format!(
        "for the language, open the parser, such as {stem}Parser.g4, which finds this file"
    );
    let note = Diagnostic::note(
        "there are no parser rules, so any text that splits into tokens is accepted",
    );
    draft.report(note.at(span, "only a lexer").help(mend));
    Ok(())
}

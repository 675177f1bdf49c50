//! From text to the syntax tree: pest's parse, with each item handed to the `Reader`.

use super::{AutoParser, Pair, Reader, Rule, ast, recovery};
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span};
use pest::Parser as _;

/// Parses a part of `source`. The tree holds all that made sense; the rest is in `reporter`.
pub(crate) fn parse<'s>(source: &'s Source, part: Span, reporter: &mut Reporter) -> ast::File<'s> {
    let mut reader = Reader {
        text: source.text(),
        offset: part.start,
        reporter,
    };
    let mut file = ast::File::default();
    let Ok(pairs) = AutoParser::parse(Rule::file, &source.text()[part.range()]) else {
        reader
            .reporter
            .push(Diagnostic::error("this text cannot be read as `.auto`").at(part, "from here"));
        return file;
    };
    for pair in pairs.flat_map(Pair::into_inner) {
        match pair.as_rule() {
            Rule::grammar_item
            | Rule::machine_item
            | Rule::fa_item
            | Rule::regex_item
            | Rule::test_item => file.blocks.push(reader.block(pair)),
            Rule::pass_item => file.passes.push(reader.pass(pair)),
            Rule::facts_item => file.facts.push(reader.pass(pair)),
            Rule::pipeline_item => file.pipelines.push(reader.pipeline(pair)),
            Rule::import_item => file.imports.extend(reader.import(pair)),
            Rule::stray => reader.stray(pair),
            _ => {}
        }
    }
    file
}

/// Parses the inside of a `regex` item.
pub(crate) fn parse_expression<'s>(source: &'s Source, reporter: &mut Reporter) -> ast::Block<'s> {
    let mut reader = Reader {
        text: source.text(),
        offset: 0,
        reporter,
    };
    let pairs = AutoParser::parse(Rule::regex_text, source.text());
    let pairs = pairs.into_iter().flatten().flat_map(Pair::into_inner);
    reader.bare_expression(pairs, source.whole())
}

/// Parses what would follow a token's `=`.
pub(crate) fn parse_pattern<'s>(
    source: &'s Source,
    reporter: &mut Reporter,
) -> Vec<ast::Token<'s>> {
    let mut reader = Reader {
        text: source.text(),
        offset: 0,
        reporter,
    };
    let pairs = AutoParser::parse(Rule::pattern_text, source.text());
    match pairs
        .into_iter()
        .flatten()
        .flat_map(Pair::into_inner)
        .next()
    {
        Some(pattern) => reader.pattern(pattern),
        None => {
            reader.reporter.push(recovery::bad_pattern(
                source.text(),
                source.whole(),
                Rule::pattern_text,
            ));
            Vec::new()
        }
    }
}

/// Parses what follows `--passes`.
pub(crate) fn parse_pipeline(source: &Source) -> Result<Vec<ast::Step>> {
    let mut reporter = Reporter::new(source);
    let mut reader = Reader {
        text: source.text(),
        offset: 0,
        reporter: &mut reporter,
    };
    let steps = match AutoParser::parse(Rule::pipeline_text, source.text()) {
        Ok(pairs) => pairs
            .flat_map(Pair::into_inner)
            .next()
            .map(|steps| reader.steps(steps)),
        Err(_) => {
            let fault = recovery::unexpected(source.text(), source.whole(), Rule::pipeline_text);
            reader.reporter.push(fault.help(recovery::PIPELINE_FORM));
            None
        }
    };
    reporter.finish()?;
    Ok(steps.unwrap_or_default())
}

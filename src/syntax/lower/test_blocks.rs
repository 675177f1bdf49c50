//! Lowers `test` items.

use crate::diagnostics::{Diagnostic, Reporter, Severity, shortened};
use crate::document::{Expected, Test, TestCase};
use crate::ir::{Item, Kind};
use crate::syntax::ast::{Block, TestLine, Token};
use crate::syntax::spell;
use rustc_hash::FxHashMap;

pub(super) fn lower(blocks: &[Block<'_>], items: &[Item], reporter: &mut Reporter) -> Vec<Test> {
    let kinds: FxHashMap<&str, Kind> = items
        .iter()
        .map(|item| (item.name(), item.kind()))
        .collect();
    let mut tests = Vec::new();
    for block in blocks
        .iter()
        .filter(|block| block.keyword == "test" && !block.name.text.is_empty())
        .filter(|block| block.pass_cases.is_empty())
    {
        let name = &block.name.text;
        let Some(&kind) = kinds.get(name.as_str()) else {
            reporter.push_with(Severity::Error, || {
                Diagnostic::error(format!(
                    "there is no item called `{}` to test",
                    shortened(name)
                ))
                .at(block.name.span, "here")
                .suggest_spelled(name, items.iter().map(Item::name), spell::item_name)
                .help("a test has the name of a grammar or machine in the same file")
            });
            continue;
        };
        let cases = block
            .test_lines
            .iter()
            .flat_map(|line| cases(line, kind).map_err(|fault| reporter.push(fault)));
        tests.push(Test {
            item: name.clone(),
            doc: block.doc.clone(),
            cases: cases.flatten().collect(),
        });
    }
    tests
}

fn strings<'a>(tokens: impl IntoIterator<Item = &'a Token<'a>>) -> Vec<String> {
    tokens
        .into_iter()
        .map(|token| token.text.to_string())
        .collect()
}

fn cases(line: &TestLine<'_>, kind: Kind) -> Result<Vec<TestCase>, Diagnostic> {
    let fault = |message: &str, mend: &str| {
        Err(Diagnostic::error(message).at(line.span, "here").help(mend))
    };
    let has_tapes = kind.has_tapes();
    match (line.verb, &line.gives) {
        ("input", _) if !has_tapes => fault(
            "only a Turing machine gives an output",
            "test this item with `accept` and `reject`",
        ),
        ("input", Some(tapes)) => {
            let input = strings(line.words.iter().flatten());
            Ok(vec![TestCase {
                input,
                expected: Expected::Gives(strings(tapes)),
                span: Some(line.span),
            }])
        }
        ("input", None) | (_, Some(_)) => fault(
            "`input` and `gives` go together",
            "write `input \"01\" gives \"10\"`",
        ),
        _ if !has_tapes && line.words.iter().any(|group| group.len() > 1) => fault(
            "two words stand with no comma between them",
            "write `accept \"ab\", \"aabb\"`",
        ),
        (verb, None) => {
            let expected = if verb == "accept" {
                Expected::Accept
            } else {
                Expected::Reject
            };
            let case = |group: &Vec<Token>| TestCase {
                input: strings(group),
                expected: expected.clone(),
                span: group
                    .first()
                    .zip(group.last())
                    .map(|(first, last)| first.span.to(last.span)),
            };
            Ok(line.words.iter().map(case).collect())
        }
    }
}

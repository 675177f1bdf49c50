//! Reads EBNF: that of the W3C (XML 1.0, section 6), of ISO 14977, or of Wirth ("What can we do
//! about the unnecessary diversity of notation for syntactic definitions?", 1977).

use super::dialect::best_reading;
use super::difference::replace_differences;
use super::parse::Reading;
use super::words::Words;
use crate::diagnostics::{Result, Severity, Source};
use crate::document::Document;
use crate::formats::extended::Scanner;
use crate::formats::signs::{Sample, Sign, Strength, has_arrow};
use crate::formats::{Dialect, ReadOptions};
use crate::limits::Budget;

pub(in crate::formats) const SIGNS: &[Sign] = &[
    // A file with only arrows is left to course notation.
    (Strength::Opening, |sample| {
        ["ebnf", "wsn"].iter().any(|it| sample.has_ending(it))
            && (sample.text.contains('=') || !has_arrow(sample.text))
    }),
    (Strength::Fallback, looks_like_ebnf),
];

/// It opens with a rule, and has a string or a class, and an operator outside them.
fn looks_like_ebnf(sample: &Sample<'_>) -> bool {
    const LOOKED_AT: usize = 20_000;
    let source = Source::new("", String::from_iter(sample.text.chars().take(LOOKED_AT)));
    let budget = Budget::default();
    let mut words = Words::new(Scanner::new(&source, &budget), Dialect::Iso, false);
    let (Ok(()), Some((_, head, definer))) = (words.pass_blank(), words.take_head()) else {
        return false;
    };
    // Yacc's rules have a colon, and those of courses, whose terminals need no quotes, `<name>`.
    if definer == ":" || source.text()[head.range()].starts_with('<') {
        return false;
    }
    let mut has_text = false;
    let mut has_operator = false;
    while words.pass_blank().is_ok() && words.scanner.peek().is_some() {
        if let Ok(Some(_)) = words.take_text_or_range() {
            has_text = true;
        } else if let Ok(Some(_)) = words.take_class() {
            return true;
        } else if words.take_name().is_none() {
            let operators = if definer == "::=" {
                "([{*+?"
            } else {
                "([{*+?;."
            };
            has_operator |= words
                .scanner
                .take_char()
                .is_some_and(|c| operators.contains(c));
        }
    }
    has_text && has_operator
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let Reading {
        mut rules,
        differences,
        ..
    } = best_reading(source, options.dialect, budget)?;
    replace_differences(&mut rules, &differences, options, budget)?;
    // A standard often leaves its tokens to prose, and the rest of it is still of use.
    rules.finish(source, Severity::Warning, options, budget)
}

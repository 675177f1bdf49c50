//! What must hold of any bytes at all. The fuzz targets call this, and so do the tests of what they found.

use super::writing::spells_tokens;
use super::{Format, ReadOptions, Written, read, source_to_format, write};
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::document::Document;
use crate::ir::Item;
use crate::limits::{Budget, Limits};
use crate::lint;
use crate::syntax::format::format;

fn budget() -> Budget {
    Budget::new(&Limits {
        max_rules: 5_000,
        max_symbols: 100_000,
        ..Limits::default()
    })
}

/// Writes with no memory for a diagram's layout, which would cost a hundred times all the rest.
pub(super) fn write_quickly(document: &Document, emit: Format) -> Result<Written> {
    let no_room = Budget::new(&Limits {
        max_memory: 0,
        ..Limits::default()
    });
    write(
        document,
        emit,
        &if emit == Format::Jflap {
            no_room
        } else {
            budget()
        },
    )
}

fn show(diagnostics: &[Diagnostic]) {
    assert!(
        diagnostics
            .iter()
            .all(|diagnostic| !diagnostic.to_string().is_empty())
    );
}

/// Reads `bytes` as the format called `format`, and makes one of the checks, chosen by their length. Making them
/// all would slow the search several times over.
///
/// # Panics
/// If autoc does, or if it cannot read what it wrote as the same thing.
#[cfg(fuzzing)]
pub fn exercise(format: &str, bytes: &[u8]) {
    let format = Format::named(format)
        .filter(|format| format.is_readable())
        .expect("the name of a format that is read");
    let checks = checks();
    check(format, bytes, checks[bytes.len() % checks.len()]);
}

#[derive(Clone, Copy)]
pub(super) enum Check {
    /// The diagnostics can be shown, also when the format is left to detection.
    Diagnostics,
    /// `fmt` is idempotent, and keeps the meaning.
    Formatting,
    RoundTrip(Format),
}

pub(super) fn checks() -> Vec<Check> {
    let readable = Format::all().filter(|format| format.is_readable());
    [Check::Diagnostics, Check::Formatting]
        .into_iter()
        .chain(readable.map(Check::RoundTrip))
        .collect()
}

fn formatted(text: String) -> String {
    format(&source_to_format("fuzz", text.into()).unwrap()).unwrap()
}

fn read_as(from: Option<Format>, bytes: &[u8]) -> Result<Document> {
    let document = read(
        "fuzz",
        bytes.to_vec(),
        &ReadOptions {
            from,
            ..ReadOptions::default()
        },
        &budget(),
    )?;
    assert!(
        document
            .items
            .iter()
            .all(|item| item.check_invariants().is_ok())
    );
    Ok(document)
}

pub(super) fn check(format: Format, bytes: &[u8], check: Check) {
    match (check, read_as(Some(format), bytes)) {
        (Check::Diagnostics, outcome) => {
            for outcome in [outcome, read_as(None, bytes)] {
                match outcome {
                    Ok(document) => {
                        show(&[document.warnings(), &lint::empty_languages(&document)].concat())
                    }
                    Err(error) => show(error.diagnostics()),
                }
            }
        }
        (Check::Formatting, Ok(document)) => {
            let text = if format == Format::Auto {
                document.source.text().to_owned()
            } else {
                document.to_string()
            };
            let once = formatted(text);
            assert_eq!(formatted(once.clone()), once);
        }
        (Check::RoundTrip(emit), Ok(document)) => {
            let Ok(Written { text, .. }) = write_quickly(&document, emit) else {
                return;
            };
            // Without a file's ending these can look like course notation, and ANTLR's modes take two files.
            let from = spells_tokens(emit).then_some(emit);
            match read_as(from, text.as_bytes()) {
                _ if emit == Format::Antlr && text.starts_with("parser grammar") => {}
                Ok(again) if from.is_some() => assert_eq!(again.items.len(), 1, "{text}"),
                Ok(again) => compare(&document, &again, emit, &text),
                Err(error) => assert!(error.kind() != ErrorKind::Invalid, "{error}\n{text}"),
            }
        }
        (_, Err(_)) => {}
    }
}

fn compare(document: &Document, again: &Document, emit: Format, text: &str) {
    if matches!(emit, Format::Auto | Format::Json) {
        return assert_eq!(document.to_string(), again.to_string());
    }
    if matches!(emit, Format::Regex | Format::Table | Format::JflapRegex) {
        assert_eq!(document.items.len(), again.items.len(), "{text}");
        return assert!(again.items.iter().all(Item::is_finite), "{text}");
    }
    let ([item], [other]) = (document.items(), again.items()) else {
        panic!("not one item:\n{text}")
    };
    // The other formats may rename symbols, and add a rule or a move at the start or the end, and
    // spell out wildcards.
    let is_extended = match item {
        Item::Grammar(grammar) => !grammar.heads().contains(grammar.start()),
        Item::Pda(_) => emit == Format::Jflap,
        Item::Tm(_) => emit != Format::Text,
    };
    assert_eq!(item.kind(), other.kind(), "{text}");
    assert!(
        is_extended || (item.len(), item.size()) == (other.len(), other.size()),
        "{text}\n{other}"
    );
}

//! What must hold of any bytes at all. The fuzz targets call this, and so do the tests of what they found.

use super::{Emit, Format, ReadOptions, Written, read, tidy, write};
use crate::document::Document;
use crate::ir::{Item, Kind};
use crate::lower::lint;
use crate::report::{Budget, Diagnostic, ErrorKind, Limits, Result};
use clap::ValueEnum;
use std::time::Duration;

fn budget() -> Budget {
    Budget::new(&Limits { max_rules: 5_000, max_symbols: 100_000, ..Limits::default() })
}

/// Writes with no time for a diagram's layout, which would cost a hundred times all the rest.
pub(super) fn write_quickly(document: &Document, emit: Emit) -> Result<Written> {
    let no_time = Budget::new(&Limits { timeout: Duration::ZERO, ..Limits::default() });
    write(document, emit, &if emit == Emit::Jflap { no_time } else { budget() })
}

fn show(diagnostics: &[Diagnostic]) {
    assert!(diagnostics.iter().all(|diagnostic| !diagnostic.to_string().is_empty()));
}

/// Reads `bytes` as the format called `format`, and as the detected one; then writes and rereads them in each.
///
/// # Panics
/// If autoc does, or if it cannot read what it wrote as the same thing.
#[cfg_attr(not(fuzzing), expect(unreachable_pub, reason = "only a fuzzing build exports it"))]
pub fn exercise(format: &str, bytes: &[u8]) {
    let format = Format::from_str(format, false).expect("a format's name");
    let [_, chosen] = [None, Some(format)].map(|from| {
        let outcome = read("fuzz", bytes.to_vec(), &ReadOptions { from, ..ReadOptions::default() }, &budget());
        outcome.inspect(|document| show(document.warnings())).map_err(|error| show(error.diagnostics()))
    });
    let Ok(document) = chosen else { return };
    show(&lint::empty_languages(&document));
    assert!(document.items.iter().all(|item| item.check_invariants().is_ok()));
    if format == Format::Auto
        && let Ok(text) = std::str::from_utf8(bytes)
    {
        // Only a file that does not look like `.auto` may be refused.
        match tidy("fuzz", text.into()) {
            Ok(tidied) => assert_eq!(tidy("tidied", tidied.clone().into()).unwrap(), tidied),
            Err(error) => assert!(error.to_string().contains("is not"), "{error}"),
        }
    }
    for emit in [Emit::Auto, Emit::Json, Emit::Nltk, Emit::Text, Emit::Jflap, Emit::Bison] {
        let Ok(written) = write_quickly(&document, emit) else { continue };
        show(&written.notes);
        match read("written", written.text.clone().into_bytes(), &ReadOptions::default(), &budget()) {
            Ok(again) => compare(&document, &again, emit, &written.text),
            Err(error) => assert!(error.kind() != ErrorKind::Invalid, "{error}\n{}", written.text),
        }
    }
}

fn compare(document: &Document, again: &Document, emit: Emit, text: &str) {
    if matches!(emit, Emit::Auto | Emit::Json) {
        return assert_eq!(document.to_string(), again.to_string());
    }
    let ([item], [other]) = (document.items(), again.items()) else { panic!("not one item:\n{text}") };
    // The other formats may rename symbols, and may add a rule or a move at the start or the end.
    let is_extended = match item {
        Item::Grammar(grammar) => !grammar.heads().contains(grammar.start()),
        _ => emit == Emit::Jflap && item.kind() == Kind::Pda,
    };
    assert_eq!(item.kind(), other.kind(), "{text}");
    assert!(is_extended || (item.len(), item.size()) == (other.len(), other.size()), "{text}\n{other}");
}

//! Each reader on the forms that people write, and each writer against its reader.

mod antlr;
mod bytes;
mod course;
mod directives;
mod extended;
mod found_by_fuzzing;
mod jflap;
mod jflap_versions;
mod layouts;
mod machines;
mod misread;
mod others;
mod positions;
mod regular;
mod round_trip;
mod scope;
mod simulators;
mod slips;

use super::{ReadOptions, read};
use crate::diagnostics::Result;
use crate::document::Document;
use crate::ir::Item;
use crate::limits::Budget;
use crate::testing;

fn read_with(flags: &str, bytes: impl AsRef<[u8]>) -> Result<Document> {
    let mut options = ReadOptions::default();
    for flag in flags.split_whitespace() {
        let (name, value) = flag.trim_start_matches('-').split_once('=').unwrap();
        options.set(name, value).unwrap();
    }
    read(
        "input",
        bytes.as_ref().to_vec(),
        &options,
        &Budget::default(),
    )
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The start symbol and the rules, or the whole of a machine.
fn meaning(item: &Item) -> Vec<String> {
    let is_declaration = |line: &&str| {
        ["  terminals:", "  nonterminals:", "  at:"]
            .iter()
            .any(|key| line.starts_with(key))
    };
    item.to_string()
        .lines()
        .skip(1)
        .filter(|line| !is_declaration(line))
        .map(str::to_owned)
        .collect()
}

/// Checks that `input` is read as the `.auto` rules or item `expected`, with a note for each of `notes`, and no other.
#[track_caller]
fn assert_reads(flags: &str, input: &str, expected: &str, notes: &[&str]) {
    let document = read_with(flags, input).unwrap_or_else(|error| panic!("{input}\n{error}"));
    let is_item = ["pda ", "tm ", "fa ", "regex "]
        .iter()
        .any(|keyword| expected.starts_with(keyword));
    let expected = if is_item {
        testing::item(expected)
    } else {
        testing::grammar(expected).into()
    };
    assert_eq!(
        document.items.iter().map(meaning).collect::<Vec<_>>(),
        [meaning(&expected)],
        "{input}"
    );
    let said: Vec<&str> = document
        .warnings
        .iter()
        .map(|note| note.message())
        .collect();
    let are_said = notes
        .iter()
        .all(|note| said.iter().any(|message| message.contains(note)));
    assert!(
        are_said && said.len() == notes.len(),
        "{input}\nsaid {said:?}, and not {notes:?}"
    );
}

/// Checks that `input` is refused with `cause`, at `line` if that is not 0.
#[track_caller]
fn assert_refuses(flags: &str, input: impl AsRef<[u8]>, line: usize, cause: &str) {
    let shown = String::from_utf8_lossy(input.as_ref());
    let error = read_with(flags, &input)
        .map(|document| panic!("{shown}\nwas read as\n{document}"))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains(cause) && (line == 0 || error.contains(&format!("input:{line}:"))),
        "{shown}\n{error}"
    );
}

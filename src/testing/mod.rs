//! Random items and plain oracles for the property tests.

pub(crate) mod oracle;
pub(crate) mod random;
pub(crate) mod text;
pub(crate) mod tm;
pub(crate) mod trees;

use crate::document::Document;
use crate::ir::{Grammar, Item};

/// How many random cases to try. `AUTOC_EFFORT=100 cargo test` tries 100 times as many.
pub(crate) fn cases(usual: u64) -> u64 {
    usual * std::env::var("AUTOC_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

/// The first item of `.auto` text.
#[track_caller]
pub(crate) fn item(text: &str) -> Item {
    Document::parse("test.auto", text).unwrap().items.remove(0)
}

/// The grammar with these rules, written as in `.auto`.
#[track_caller]
pub(crate) fn grammar(rules: &str) -> Grammar {
    let Item::Grammar(grammar) = item(&format!("grammar G {{\n{rules}\n}}")) else {
        unreachable!()
    };
    grammar
}

/// Each file of `examples/` that ends in `.auto`, by name without the ending.
pub(crate) fn examples() -> Vec<(String, Document)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "auto"));
    paths.sort();
    let read = |path: &std::path::PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let document = Document::parse(&name, &std::fs::read_to_string(path).unwrap()).unwrap();
        (name, document)
    };
    paths.iter().map(read).collect()
}

/// Compares `text` with `snapshots/FOLDER/NAME.snap`.
#[track_caller]
pub(crate) fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("{}/snapshots/{folder}", env!("CARGO_MANIFEST_DIR")));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

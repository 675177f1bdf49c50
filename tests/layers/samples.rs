//! The checker itself, on small crates.

use crate::modules::Crate;
use crate::rules;
use std::collections::BTreeSet;
use std::path::Path;

fn read(files: &[(&str, &str)]) -> Crate {
    Crate::read(&|wanted| {
        let (_, text) = files.iter().find(|(name, _)| Path::new(name) == wanted)?;
        Some(text.to_string())
    })
}

/// A crate of the layers `low`, `high`, `playground` and `cli`, where the layer `layer` is `text`.
fn layers(layer: &str, text: &str) -> Crate {
    let root = "mod low; mod high; mod playground; mod cli; pub use high::Document; pub(crate) use high::Inner;";
    read(&[
        (&format!("src/{layer}.rs"), text),
        ("src/lib.rs", root),
        ("src/low.rs", ""),
        ("src/high.rs", "pub struct Document; pub struct Inner;"),
        ("src/playground.rs", "pub(crate) fn serve() {}"),
        ("src/cli.rs", ""),
    ])
}

#[track_caller]
fn assert_judges(
    rule: impl Fn(&Crate) -> BTreeSet<String>,
    layer: &str,
    bad: &[&str],
    good: &[&str],
) {
    for text in bad {
        assert!(!rule(&layers(layer, text)).is_empty(), "missed: {text}");
    }
    for text in good {
        assert_eq!(rule(&layers(layer, text)), BTreeSet::new(), "{text}");
    }
}

#[test]
fn a_later_layer_is_found_however_it_is_named() {
    let bad = [
        "use crate::high::Document;",
        "use crate::{high::{self as h}};",
        "use crate::{Document};",
        "pub(crate) use super::Document as Paper;",
        "use crate::*; fn f(_: Vec<Document>) {}",
        "use crate as root; fn f() { root::Document::new(); }",
        "mod inner { fn f() { use super::super::high::*; } }",
        "fn f() { assert!(matches!(x, crate::Document { .. })); }",
        "macro_rules! m { () => { use $crate::{Document}; } }",
        "#[arg(default = crate::Document::NAME)] struct S;",
        "#[cfg(not(test))] use crate::Document;",
    ];
    let good = [
        "/// [`crate::Document`]\nfn f() { \"crate::high::Document\"; }",
        "use crate::*; struct Document; fn f(_: Document) {}",
        "#[cfg(test)] mod tests { use crate::Document; }",
        "#[cfg(test)] use crate::Document;",
    ];
    let rule = |krate: &Crate| rules::imports_from_later_layers(krate, &["low", "high"]);
    assert_judges(rule, "low", &bad, &good);
}

#[test]
fn the_world_is_found_however_it_is_named() {
    let bad = [
        "use std::{fmt, fs};",
        "use std::io; fn f() { io::stdout(); }",
        "use std::io::*;",
        "use std as s; fn f() { s::env::args(); }",
        "fn f() { ::std::net::TcpStream::connect(x); }",
        "fn f() { eprintln!(); }",
        "fn f() { vec![dbg!(1)]; }",
    ];
    let good =
        ["use std::io::{self, Write}; const V: &str = env!(\"V\"); fn f(print: u8) { g(print); }"];
    assert_judges(rules::touches_of_the_world, "low", &bad, &good);
    assert_judges(rules::touches_of_the_world, "cli", &[], &bad);
}

#[test]
fn a_front_end_gets_only_what_is_exported() {
    let bad = [
        "use crate::Inner;",
        "use crate::high; fn f() { high::Inner::new(); }",
    ];
    let good = ["use crate::{Document, playground::serve}; fn f() { Document::new(); }"];
    assert_judges(rules::private_imports_of_front_ends, "cli", &bad, &good);
}

fn circles(parent: &str, a: &str, b: &str) -> Vec<String> {
    let parent = format!("mod a; mod b; pub(crate) use a::A; pub(crate) use b::B; {parent}");
    let krate = read(&[
        ("src/lib.rs", "mod m;"),
        ("src/m/mod.rs", &parent),
        ("src/m/a.rs", &format!("pub struct A; {a}")),
        ("src/m/b.rs", &format!("pub struct B; {b}")),
    ]);
    rules::circles(&krate).into_iter().collect()
}

#[test]
fn a_circle_is_shown_through_the_files_that_define_its_names() {
    assert_eq!(
        circles("", "use super::B;", "use crate::m::A;"),
        ["src/m/a.rs -> src/m/b.rs (B) -> src/m/a.rs (A)"]
    );
    assert_eq!(
        circles(
            "struct M(A);",
            "use super::B;",
            "use super::*; fn f(_: M) {}"
        ),
        ["src/m/a.rs -> src/m/b.rs (B) -> src/m/mod.rs (M) -> src/m/a.rs (A)"]
    );
}

#[test]
fn a_reexport_makes_no_circle() {
    assert!(circles("struct M;", "use super::{B, M};", "use super::M;").is_empty());
}

#[test]
fn a_module_that_a_macro_declares_is_not_seen() {
    let krate = read(&[
        ("src/lib.rs", "#[path = \"../passes/mod.rs\"] mod passes;"),
        ("passes/mod.rs", "mod plain; declare! { mod hidden; }"),
        ("passes/plain.rs", ""),
        ("passes/hidden.rs", ""),
    ]);
    let files: Vec<&Path> = krate
        .0
        .values()
        .map(|module| module.file.as_path())
        .collect();
    assert_eq!(
        files,
        ["src/lib.rs", "passes/mod.rs", "passes/plain.rs"].map(Path::new)
    );
}

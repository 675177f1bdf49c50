//! Writing grammars of text to files.

use crate::support::autoc;
use std::fs;

#[test]
fn antlr_gets_the_names_of_its_files_and_no_lexer_is_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let write = |name: &str| {
        let source = "tests/data/convert/template.auto";
        autoc(&[source, "-o", path(name).to_str().unwrap()], "")
    };
    let read = |name: &str| fs::read_to_string(path(name)).unwrap();

    // The second time, the lexer is there and is the same.
    for _ in 0..2 {
        assert!(write("PageParser.g4").fails(0).contains("PageLexer.g4"));
    }
    assert!(read("PageParser.g4").starts_with("parser grammar PageParser;"));
    assert!(read("PageLexer.g4").starts_with("lexer grammar PageLexer;"));
    let parser = path("PageParser.g4");
    autoc(
        &["run", parser.to_str().unwrap(), "--text", "< $a>(b())"],
        "",
    )
    .ok();

    fs::write(path("MineLexer.g4"), "mine").unwrap();
    assert!(write("Mine.g4").fails(2).contains("remove it"));
    assert_eq!(read("MineLexer.g4"), "mine");
    assert!(!path("Mine.g4").exists());

    assert!(
        write("a-b.g4")
            .fails(0)
            .contains("rename the file to a_b.g4")
    );
}

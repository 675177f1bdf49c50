//! Quick fixes, and passes as edits.

use crate::cursor;
use autoc::Session;
use autoc::editor::{Buffer, Change};

/// The text after each fix of the problems at the cursor. Every fix must be rid of its problem.
fn mended(name: &str, marked: &str) -> Vec<String> {
    let session = Session::default();
    let (buffer, at) = cursor(marked);
    let buffer = Buffer::new(name, buffer.text());
    let problems = buffer.problems(&session).unwrap();
    let mut texts = Vec::new();
    for problem in problems.iter().filter(|it| it.span.start == at) {
        for fix in buffer.fixes(problem) {
            let edit = match fix.change {
                Change::Edit(edit) => edit,
                Change::Pass(pass, at) => {
                    buffer.apply(&session, at, &pass, &mut ()).unwrap().unwrap()
                }
                _ => unreachable!(),
            };
            let text = buffer.edited(&[edit]);
            let left = Buffer::new(name, &text).problems(&session).unwrap();
            assert!(
                left.iter().all(|it| it.message != problem.message),
                "{text}"
            );
            texts.push(text);
        }
    }
    texts
}

#[test]
fn a_fix_replaces_the_place_of_the_fault() {
    // The text before the fault, the fault, the text after it, and what each fix puts there.
    let cases: &[(&str, &str, &str, &[&str])] = &[
        ("grammar G { S ", "=>", " a }", &["->"]),
        ("", "gramar", " G { S -> a }", &["grammar"]),
        ("", "dfa", " M { final: q; (p, a) -> q }", &["fa"]),
        ("grammar G { S -> ", "aSb", " | c }", &["a S b", "\"aSb\""]),
        ("grammar G {\n S -> a", ";", "\n}", &[" \";\"", ""]),
        ("grammar G { S -> a ", "->", " b }", &["\"->\""]),
        ("grammar G { S -> a ", "ε", " }", &[""]),
        ("grammar G { S -> a | ", "eps", " }", &["ε", "\"eps\""]),
        ("grammar G { ", "strat", ": S; S -> a }", &["start"]),
        ("grammar G { ", "\"my rule\"", " -> a }", &["<my rule>"]),
        ("grammar G { ", "my rule ", "-> a }", &["<my rule> "]),
        (
            "grammar G {\n ",
            "%left '+'",
            "\n E -> E + E | n }",
            &["left: \"+\""],
        ),
        ("grammar G {\n ", "#", " a note\n S -> a }", &["//"]),
        ("grammar G { S -> a }\n", "}", "", &[""]),
        ("ebnf G { S -> ", "*", " a }", &["\"*\""]),
        (
            "grammar \"my g\" { S -> a }; test ",
            "myg",
            " { accept \"a\" }",
            &["\"my g\""],
        ),
        (
            "fa M { final: ",
            "goon",
            "; (p, a) -> \"go on\" }",
            &["\"go on\""],
        ),
        (
            "pda M { stack: Z; (p, a, Z) -> (p, ",
            "AZ",
            "); (p, b, A) -> (p, ε) }",
            &["A Z", "\"AZ\""],
        ),
        (
            "tm M { final: q; (p, a) -> (q, a, ",
            "N",
            ") }",
            &["L", "R", "S"],
        ),
        ("pipeline p = ", "simplyfy", ", cnf", &["simplify"]),
        ("pipeline p = cnf:", "metod", "=textbook", &["method"]),
        ("pass ", "p", " { remove A -> A }", &["p: grammar"]),
        (
            "pass p: grammar { remove A -> X if ",
            "nulable",
            "(X) }",
            &["nullable"],
        ),
        ("pass p: grammar { ", "remvoe", " A -> A }", &["remove"]),
    ];
    for (before, fault, after, fixes) in cases {
        let expected: Vec<String> = fixes
            .iter()
            .map(|it| format!("{before}{it}{after}"))
            .collect();
        assert_eq!(
            mended("g.auto", &format!("{before}‸{fault}{after}")),
            expected
        );
    }
}

#[test]
fn a_fix_adds_a_line_where_it_belongs() {
    let cases = [
        (
            "pda ‸M {\n  (p, a, Z) -> (p, ε)\n}",
            "pda M {\n  stack: Z\n  (p, a, Z) -> (p, ε)\n}",
        ),
        (
            "grammar G { S -> a | ‸Rest }",
            "grammar G { nonterminals: Rest; S -> a | Rest }",
        ),
        (
            "grammar ‸G {\n  S -> a\n\n/// H.\ngrammar H { S -> b }",
            "grammar G {\n  S -> a\n}\n\n/// H.\ngrammar H { S -> b }",
        ),
        (
            "pass p: grammar {\n  /// Why.\n  remove A -> _.. if ‸first(A, \"x\")\n}",
            "pass p: grammar {\n  use first\n  /// Why.\n  remove A -> _.. if first(A, \"x\")\n}",
        ),
        (
            "grammar G { S -> a; ‸U -> b }",
            "grammar G {\n  start: S\n  S -> a\n}",
        ),
    ];
    for (marked, expected) in cases {
        assert_eq!(
            mended("g.auto", marked).last().map(String::as_str),
            Some(expected),
            "{marked}"
        );
    }
}

#[test]
fn a_misspelling_is_mended_in_other_formats_too() {
    assert_eq!(
        mended("G.g4", "grammar G;\ns : ‸trm ;\nterm : 'b' ;\n"),
        ["grammar G;\ns : term ;\nterm : 'b' ;\n"]
    );
}

fn applied(marked: &str, pass: &str) -> Result<String, String> {
    let (buffer, at) = cursor(marked);
    let edit = buffer.apply(&Session::default(), at, pass, &mut ());
    let edit = edit.map_err(|error| error.diagnostics()[0].message().to_owned())?;
    Ok(buffer.edited(edit.as_slice()))
}

#[test]
fn a_pass_changes_only_the_item_at_the_cursor_and_keeps_its_comments() {
    let before = "\
grammar F { S -> A; A -> a }
/// Docs.
grammar G { // Top.
  S -> a B
     | ‸c // Or c.
  U -> u // Useless.
  // About B.
  B -> b
  /* Last. */
}
grammar Half { S =>";
    let after = "\
grammar F { S -> A; A -> a }
/// Docs.
grammar G {
  // Top.
  start: S
  // Or c.
  // Useless.
  S -> a B | c
  // About B.
  B -> b
  /* Last. */
}
grammar Half { S =>";
    assert_eq!(applied(before, "remove-useless").unwrap(), after);
}

#[test]
fn a_pass_is_refused_an_item_with_a_fault_and_leaves_one_that_it_does_not_change() {
    assert_eq!(
        applied("grammar ‸G { S -> a\n B => b }", "cnf").unwrap_err(),
        "`=>` is not an arrow"
    );
    assert_eq!(
        applied("grammar ‸G {S->a}", "cnf").unwrap(),
        "grammar G {S->a}"
    );
}

#[test]
fn the_passes_on_offer_are_those_that_take_the_item() {
    let offered = |marked: &str| {
        let (buffer, at) = cursor(&format!("{marked}\npass mine: tm {{ done }}"));
        let actions = buffer.passes(&Session::default(), at).into_iter();
        Vec::from_iter(actions.map(|it| it.title.split('`').nth(1).unwrap().to_owned()))
    };
    assert_eq!(offered("tm ‸M { }"), ["mine", "tm-to-single-tape"]);
    let has = |marked, pass: &str| offered(marked).iter().any(|it| it == pass);
    assert!(
        has("ebnf ‸G { }", "simplify")
            && has("regex ‸R { a }", "minimize")
            && has("fa ‸M { }", "pda-to-cfg")
    );
    assert!(
        !has("grammar ‸G { }", "union")
            && !has("pda ‸M { }", "minimize")
            && !has("pda ‸M { }", "simplify")
    );
    assert!(offered("test ‸G { }").is_empty());
}

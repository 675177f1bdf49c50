//! Which words are one name, and renaming them.

use crate::cursor;
use autoc::editor::{Buffer, Class};
use autoc::{Document, Session, Severity};
use std::fs;
use std::path::Path;

/// Each `«…»` of `marked` is the same name, and nothing else is. A `!` marks its definition.
#[track_caller]
fn assert_one_name(marked: &str) {
    let buffer = Buffer::new(
        "text.auto",
        &marked.replace("«!", "").replace(['«', '»'], ""),
    );
    let first = marked.find('«').unwrap();
    let found = buffer.references(first);
    let mut shown = buffer.text().to_owned();
    for (span, is_definition) in found.iter().rev() {
        shown.insert(span.end, '»');
        shown.insert_str(span.start, if *is_definition { "«!" } else { "«" });
    }
    assert_eq!(shown, marked);
}

#[test]
fn the_names_of_items() {
    [
        "grammar G { start: «S»; «!S» -> «<S>» \"S\" | a; «S» -> b }; grammar H { S -> a }",
        "grammar G { left: «!+»; E -> E «+» E | E «\"+\"» %prec «+» }",
        "ebnf G { S -> a+ «\"+\"» }",
        "grammar G { token «!NUM» = /[0-9]/; token R = «NUM» \"NUM\"; S -> «NUM» R }",
        "grammar G { fragment «!D» = /[0-9]/; token N = «D»+; S -> N \"D\" }",
        "grammar G { token A = \"a\" -> push(«M»); token B in «!M» = \"b\" -> pop; S -> A B }",
        "pda M { final: «a»; (p, a, a) -> («a», a); («!a», ε, ε) -> (p, ε); at: «a» 1 2 }",
        "pda M { stack: «!a»; (a, a, «a») -> (a, «a» «a») }",
        "tm M { (p, «R») -> (R, «R», R) }",
        "fa M { (p, a) -> «!q» | («q») }",
        "grammar «!G» { G -> a }; test «G» { accept \"a\" }; pipeline G = union:with=«G»",
    ]
    .into_iter()
    .for_each(assert_one_name);
}

#[test]
fn the_names_of_passes() {
    [
        "pass «!p»: fa { done }; pass «p»: tm { done }; pipeline q = fixpoint(«p»); test «p» { random 1 }; pass r: tm { run «p» }",
        "pass p: grammar { fact «!f»(A) if A -> f; remove A -> x.. if not «f»*(x..), count(«f», x..) > 1; show «f» }; pass q: grammar { fact f(A) if A -> _ }",
        "pass p: grammar { when cnf { fact «!f»(A) if A -> _; show «f» }; when gnf { fact f(A) if A -> _ } }",
        "facts a: grammar { fact «!f»(A) if A -> _ }; facts b: grammar { use a }; pass p: grammar { use b; show «f» }",
        "facts «!a»: grammar { fact a(A) if A -> _ }; pass p: grammar { use «a» }",
        "pass p: grammar { option «!most» = 2; warn \"{«most»}\" if 1 < «most» }; pipeline q = p:«most»=1, cnf:most=1",
        "pass p: grammar {\n/// {«x»..} and {y}\nadd A -> N if A -> «!x».., N = fresh(\"{«x»}\"); remove _ -> x.. }",
        "pass p: grammar { let «!N» = fresh(\"N\"); add «N» -> S if start(S) }",
    ]
    .into_iter()
    .for_each(assert_one_name);
}

#[test]
fn a_line_that_is_half_typed_has_names_too() {
    [
        "grammar G {\n S -> «A»\n «!A» -> a\n «A» - \n",
        "fa M {\n («!0», 0) -> «0»\n («0», 0 \n}",
        "pass p: grammar {\n fact «!f»(A) if A -> _\n remove A -> _ if «f»(A\n}",
        "pass «!p»: grammar { done }\npipeline q = «p»,",
    ]
    .into_iter()
    .for_each(assert_one_name);
}

fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let (buffer, at) = cursor(marked);
    let edits = buffer.rename(&Session::default(), at, new);
    edits
        .map(|it| buffer.edited(&it))
        .map_err(|error| error.diagnostics()[0].message().into())
}

#[test]
fn a_new_name_gets_the_quotes_that_it_needs() {
    let cases = [
        ("grammar G { ‸S -> a }", "sum", "sum"),
        ("grammar G { ‸S -> a }", "a|b", "<a\\|b>"),
        ("grammar G { ‸S -> a }", "<a b>", "<a b>"),
        ("grammar G { ‸S -> a }", "ε", "<ε>"),
        ("grammar G { T -> ‸S; terminals: b }", "U", "U"),
        ("grammar G { T -> ‸s }", "Id", "\"Id\""),
        ("grammar G { T -> ‸s }", "T", "\"T\""),
        ("grammar G { T -> ‸s }", "+", "+"),
        ("ebnf G { T -> ‸s }", "+", "\"+\""),
        ("grammar G { token ‸S = /a/; T -> S }", "NUM", "NUM"),
        ("fa M { final: ‸S; (p, a) -> S }", "go-left", "\"go-left\""),
        ("fa M { final: ‸S; (p, a) -> S }", "a", "a"),
        (
            "grammar ‸S { T -> a }; test S { accept \"a\" }",
            "my g",
            "\"my g\"",
        ),
    ];
    for (marked, new, spelled) in cases {
        let (buffer, at) = cursor(marked);
        let old = &buffer.text()[at..=at];
        let expected = buffer
            .text()
            .replace(&format!(" {old}"), &format!(" {spelled}"));
        assert_eq!(renamed(marked, new), Ok(expected));
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let cases = [
        ("grammar G { ‸S -> A; A -> a }", "A", "in use"),
        ("grammar G { ‸S -> a }", "a", "in use"),
        ("grammar G { ‸S -> a | Undefined }", "Undefined", "in use"),
        ("grammar G { S -> ‸a b }", "b", "in use"),
        (
            "grammar G { ‸Start -> else }",
            "e",
            "has the nonterminal `e` inside",
        ),
        ("grammar G { ‸S -> a }", " ", "empty"),
        ("fa M { (‸p, a) -> q }", "q", "in use"),
        ("tm M { (p, ‸a) -> (p, a, R) }", "_", "meaning of its own"),
        ("pass ‸p: grammar { done }", "cnf", "in use"),
        ("pass ‸p: grammar { done }", "a b", "cannot be such a name"),
        ("pipeline p = ‸cnf", "mine", "not defined in this file"),
        (
            "pass p: grammar { fact ‸f(A) if A -> _ }",
            "nullable",
            "has a meaning already",
        ),
        (
            "pass p: grammar { use first; fact ‸f(A) if first(A, _) }",
            "first",
            "in use",
        ),
        (
            "pass p: grammar { option most = 1; remove ‸A -> _ }",
            "most",
            "in use",
        ),
        ("‸grammar G { S -> a }", "x", "no name here"),
    ];
    for (marked, new, reason) in cases {
        let refusal = renamed(marked, new).expect_err(marked);
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}

fn texts_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|it| it == "auto"));
    paths
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

/// The compiler is the judge of the index: a mention that was missed, or taken for another's, would show as a problem.
#[test]
fn every_name_of_the_standard_passes_and_the_examples_can_be_renamed() {
    let session = Session::default();
    let mut renames = 0;
    for text in ["passes", "passes/automata", "passes/facts", "examples"]
        .into_iter()
        .flat_map(texts_in)
    {
        let buffer = Buffer::new("text.auto", &text);
        let is_definition = |at| {
            buffer
                .references(at)
                .iter()
                .any(|(span, is_it)| *is_it && span.start == at)
        };
        let mut edits = Vec::new();
        for (span, class) in buffer
            .highlights()
            .into_iter()
            .filter(|it| is_definition(it.0.start))
        {
            // Each costs two checks of the text.
            if class != Class::Terminal && (class != Class::Variable || span.start % 8 == 0) {
                let new = format!("Z{}z", span.start);
                edits.extend(
                    buffer
                        .rename(&session, span.start, &new)
                        .unwrap_or_else(|error| panic!("{error} at {span:?} of {text}")),
                );
                renames += 1;
            }
        }
        edits.sort_by_key(|edit| edit.span.start);
        let renamed = Buffer::new("text.auto", &buffer.edited(&edits));
        let problems = renamed.problems(&session).unwrap();
        assert!(
            problems.iter().all(|it| it.severity != Severity::Error),
            "{problems:?}"
        );
        let sizes = |text| {
            let document = Document::parse("", text).unwrap();
            Vec::from_iter(
                document
                    .items()
                    .iter()
                    .map(|it| it.to_string().split_whitespace().count()),
            )
        };
        assert_eq!(sizes(renamed.text()), sizes(&text));
    }
    assert!(renames > 200, "{renames}");
}

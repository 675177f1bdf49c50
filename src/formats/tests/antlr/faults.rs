//! What the reader says, and what it refuses.

use super::open;
use crate::diagnostics::ErrorKind;
use crate::formats::tests::{read_with, sample};
use crate::formats::{Format, exercise};
use crate::testing::cases;

/// Each warning or note must hold its `expected` text, which begins with its file and line.
#[track_caller]
fn assert_says(grammars: &[&str], expected: &[(&str, &str)]) {
    let document = open(grammars).unwrap_or_else(|error| panic!("{error}"));
    let said = Vec::from_iter(document.warnings().iter().map(ToString::to_string));
    let is_said = |(place, text): &(&str, &str)| {
        (said.iter()).any(|it| it.contains(place) && it.contains(text))
    };
    assert!(
        said.len() == expected.len() && expected.iter().all(is_said),
        "{}",
        said.concat()
    );
}

#[track_caller]
fn assert_refused(grammars: &[&str], place: &str, text: &str) {
    let error = open(grammars).map(|it| panic!("read as {it}")).unwrap_err();
    let error = error.to_string();
    assert!(error.contains(place) && error.contains(text), "{error}");
}

#[test]
fn code_is_named_with_its_line_and_its_effect() {
    assert_says(
        &[
            "parser grammar P; options { tokenVocab = L; }\ns : {a}? x = A\n{b} EOF {} ;",
            "lexer grammar L;\noptions { superClass = B; }\n@members { c }\nA : 'a' {d}?\n{e} ;",
        ],
        &[
            ("P.g4:2:", "taken as true, so the language grew"),
            (
                "P.g4:3:",
                "left out 1 action, 1 label; the language is the same, unless",
            ),
            (
                "L.g4:2:",
                "superclass's code is not run, so the language may have grown or shrunk",
            ),
            ("L.g4:3:", "lexer's own code is not run"),
            ("L.g4:4:", "lexer predicate is taken as true"),
            ("L.g4:5:", "lexer action is not run"),
        ],
    );
    let overridden = "grammar H; s : {a}? 'b' ;";
    assert_says(&["grammar G; import H; s : 'a' EOF ;", overridden], &[]);
}

#[test]
fn a_token_that_nothing_makes_is_named() {
    assert_says(
        &["grammar G; tokens { D }\ns : (D\n| F\n| NUMBR) EOF ; NUMBER : F ; fragment F : '1' ;"],
        &[
            ("G.g4:2:", "if code does, the language shrank"),
            ("G.g4:3:", "is a fragment"),
            ("G.g4:4:", "did you mean `NUMBER`"),
        ],
    );
    assert_says(
        &["parser grammar CParser; s : A B EOF ;"],
        &[("CParser.g4:1:", "tokenVocab = CLexer")],
    );
    assert_says(
        &["lexer grammar CLexer; A : 'a' ;"],
        &[("CLexer.g4:1:", "CParser.g4")],
    );
}

#[test]
fn an_end_that_antlr_takes_otherwise_is_named() {
    assert_says(
        &["grammar G; s : END? EOF ;\nEND : EOF ;\nSTOP : '.' -> type(EOF) ;"],
        &[("G.g4:2:", "may have grown"), ("G.g4:3:", "shrank")],
    );
}

#[test]
fn a_start_that_may_surprise_gets_a_note() {
    let says = |rules: &str, expected| assert_says(&[&format!("grammar G; {rules}")], expected);
    says("a : b ; b : 'x' b | EOF ;", &[]);
    says(
        "a : 'x' ;\nb : a EOF ;",
        &[(":2:", "the start rule is `b`")],
    );
    says(
        "a : 'x' EOF ; b : 'y' EOF ;",
        &[(":1:", "--start, such as `b`")],
    );
    says("a : b* ; b : 'x' EOF ;", &[(":1:", "prefix")]);
    let named = read_with("--from=antlr --start=a", "grammar G; a : 'x' ; b : a EOF ;");
    assert!(named.unwrap().warnings().is_empty());
}

#[test]
fn a_slip_gets_its_place_and_its_mend() {
    for (rules, text) in [
        ("s : 'a' t : 'b' ;", "`s` lacks its `;`"),
        ("s : 'a' fragment F : 'b' ;", "`s` lacks its `;`"),
        ("s : ('a' ;", "expected `)`"),
        ("s = 'a' ;", "a rule is written `s : … ;`"),
        ("s : \"a\" ;", "single quotes"),
        ("s : 'a ;", "this literal is never closed"),
        ("s : '' ;", "this literal is empty"),
        ("s : 'a' { ;", "this code is never closed"),
        ("s : 'a' ; /*", "this comment is never closed"),
        ("s : 'a'** ;", "an operator follows"),
        ("s : [a-z] ;", "needs a lexer rule"),
        ("s : 'a'..'z' ;", "needs a lexer rule"),
        ("s : A^ B! ;", "ANTLR 3"),
        ("s : A -> skip ;", "only a lexer rule has commands"),
        ("s : ~s ;", "a parser's `~` takes tokens"),
        ("s : exprr ; expr : 'a' ;", "did you mean `expr`"),
        ("s : 'a' ; s : 'b' ;", "defined twice"),
        ("s : 'a' ; A : 'a' ; B : 'a' ;", "`A`, `B`"),
        ("fragment s : 'a' ;", "cannot be a fragment"),
        ("A : [] ;", "this set is empty"),
        ("A : [z-a] ;", "runs backwards"),
        (r"A : [\d] ;", r"`\d` is no escape"),
        (r"A : '\u12' ;", "is no character"),
        (r"A : '\u{110000}' ;", "is no character"),
        (r"A : [\p{Nope}] ;", "is no property"),
        (r"A : [\p{L}-z] ;", "cannot begin with a property"),
        ("A : ~'ab' ;", "is not one character"),
        ("A : ~B ; B : 'b' ;", "but no rule"),
        ("A : s ; s : A ;", "no lexer rule is called `s`"),
        ("A : A 'a' | 'a' ;", "left-recursive"),
        ("A : 'a' | 'b' -> skip ;", "`(a | b) -> skip`"),
        ("A : 'a' -> skip | 'b' ;", "`(a | b) -> skip`"),
        ("A : 'a' -> skpi ;", "did you mean `skip`"),
        ("A : 'a' -> pushMode ;", "needs an argument"),
        ("A : 'a' -> mode(M) ;", "no mode is called `M`"),
        ("A : 'a' -> type(B) ;", "no token is called `B`"),
        ("options { caseInsensitive = yes; }", "`true` or `false`"),
        ("tokens { A = 'a'; }", "lists only names"),
        ("import Gone;", "there is no Gone.g4"),
    ] {
        assert_refused(&[&format!("grammar G;\n{rules}")], "G.g4:2:", text);
    }
}

#[test]
fn a_fault_in_another_file_is_shown_there() {
    let parser = "parser grammar P; options { tokenVocab = L; }\ns : 'a' ;";
    assert_refused(&[parser], "P.g4:1:", "must lie beside");
    assert_refused(&[parser, "lexer grammar L;\nA : B ;"], "L.g4:2:", "`B`");
    assert_refused(
        &[parser, "lexer grammar L; B : 'b' ;"],
        "P.g4:2:",
        "no token for 'a'",
    );
    assert_refused(
        &[parser, "parser grammar L; t : ;"],
        "P.g4:1:",
        "is a parser grammar",
    );
    assert_refused(
        &["grammar G; import H;", "grammar H;\ns : t ;"],
        "H.g4:2:",
        "`t`",
    );
    assert_refused(
        &["lexer grammar G; import H;", "grammar H; s : ;"],
        "G.g4:1:",
        "another kind",
    );
    let closed = read_with("--from=antlr", parser).unwrap_err();
    assert!(closed.to_string().contains("cannot be opened from here"));
}

#[test]
fn nesting_and_chains_of_imports_have_limits() {
    let deep = format!("grammar G; s : {} ;", "(".repeat(100_000));
    let link = |n| format!("grammar G{n}; import G{}; r{n} : 'a' ;", n + 1);
    let chain = Vec::from_iter((0..200).map(link));
    for grammars in [vec![&*deep], chain.iter().map(String::as_str).collect()] {
        let error = open(&grammars).unwrap_err();
        assert_ne!(error.kind(), ErrorKind::Invalid);
        assert!(error.to_string().contains("--max-depth"), "{error}");
    }
}

#[test]
fn without_its_ending_a_file_is_antlrs_only_if_it_is_no_course_notation() {
    let document = read_with("", sample("query.g4")).unwrap();
    assert_eq!(document.items()[0].name(), "query");
    let titled = read_with("", "grammar G;\nS : a S | b ;").unwrap();
    assert!(titled.items()[0].lexicon().is_none());
}

#[test]
fn a_damaged_grammar_is_read_or_refused() {
    let whole: Vec<char> = sample("query.g4").chars().collect();
    for seed in 0..cases(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = whole.clone();
        for _ in 0..random.usize(1..4) {
            let from = random.usize(..whole.len() - 8);
            let piece = &whole[from..from + random.usize(..8)];
            let at = random.usize(..text.len() - 4);
            text.splice(at..at + random.usize(..4), piece.iter().copied());
        }
        let text = String::from_iter(text);
        exercise::check(Format::Antlr, text.as_bytes(), exercise::Check::Diagnostics);
        let round_trip = exercise::Check::RoundTrip(Format::Auto);
        exercise::check(Format::Antlr, text.as_bytes(), round_trip);
    }
}

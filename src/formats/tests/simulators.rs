//! The formats of the Turing machine simulators.

use super::{assert_reads, assert_refuses, read_with, sample};
use crate::diagnostics::{Result, Source};
use crate::document::{Document, Origin};
use crate::formats::{Format, Written, write};
use crate::ir::{Item, Sym, Tm};
use crate::limits::Budget;
use crate::testing::tm::{Outcome, Shape, explore, random_tm};
use crate::testing::{self, cases};
use fastrand::Rng;

const ALL: [Format; 3] = [Format::Tmio, Format::Morphett, Format::Tmsim];

fn machine(text: &str) -> Tm {
    match read_with("", text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
        .items
        .remove(0)
    {
        Item::Tm(tm) => tm,
        other => panic!("{other}"),
    }
}

fn written(item: impl Into<Item>, format: Format) -> Result<Written> {
    let mut document = Document::new(&Source::new("item", ""));
    document.push(item.into(), Origin::default());
    write(&document, format, &Budget::default())
}

/// The first tape if the machine accepts, `reject`, or nothing if it has not halted in `steps`.
fn run(tm: &Tm, word: &str, steps: u64) -> Option<String> {
    let mut tm = tm.clone();
    let input: Vec<Sym> = word
        .chars()
        .map(|c| tm.symbols_mut().terminal(&c.to_string()))
        .collect();
    match explore(&tm, &[input], steps, 500)? {
        Outcome::Accepts { tapes, .. } => {
            let tapes = tapes
                .iter()
                .map(|run| run[0].iter().map(|&sym| tm.symbols().name(sym)));
            tapes.map(String::from_iter).min()
        }
        Outcome::Rejects => Some("reject".into()),
        _ => None,
    }
}

#[test]
fn each_format_is_detected_and_inverts_bits() {
    for text in [
        "input: '10'\nblank: ' '\nstart state: a\ntable:\n  a:\n    0: {write: 1, R}\n    1: {write: 0, R}\n    ' ': {L: b}\n  b:\n",
        "; inverts\n0 1 0 r 0\n0 0 1 r 0\n0 _ _ * halt-accept\n",
        "name: invert\ninit: a\naccept: b\n\na,1\na,0,>\n\na,0\na,1,>\n\na,_\nb,_,-\n",
    ] {
        let tm = machine(text);
        assert_eq!((tm.states().len(), tm.moves().len()), (2, 3), "{text}");
        assert_eq!(run(&tm, "01", 9).unwrap(), "10", "{text}");
        assert!(read_with("", text).unwrap().warnings.is_empty(), "{text}");
    }
}

#[test]
fn rules_that_look_like_moves_stay_rules() {
    for text in [
        "E = E * T\nT = a * b\nE = a\n",
        "S → a * halt\n",
        "S : _ r S\nS : a\n",
    ] {
        assert!(
            matches!(read_with("", text).unwrap().items[0], Item::Grammar(_)),
            "{text}"
        );
    }
}

#[test]
fn tmio_has_lists_synonyms_aliases_and_exported_documents() {
    let adder = "tm M { start: seek; final: done
        (seek, 0) -> (seek, 0, R); (seek, 1) -> (seek, 1, R); (seek, _) -> (add, _, L)
        (add, 1) -> (add, 0, L); (add, 0) -> (done, 1, L); (add, _) -> (done, 1, L) }";
    let text = sample("tmio.yaml");
    assert_reads("", &text, adder, &[]);
    let indented = text.replace('\n', "\n  ");
    let exported = format!("name: größer\nsource code: |\n  {indented}\nother: 1\n");
    assert_reads("", &exported, adder, &[]);
    assert_refuses("", exported.replace("L: add", "L: ad"), 12, "no state `ad`");
    assert_reads("", &format!("source code: {text:?}"), adder, &[]);

    let table = |rows: &str| format!("blank: 0\nstart state: p\ntable:\n{rows}");
    assert_reads(
        "",
        &table("  p: &row\n    ',': {R: q}\n    '*,a': L\n  q: *row\n"),
        r#"tm M { blank: 0; (p, ",") -> (q, ",", R); (p, "*") -> (p, "*", L); (p, a) -> (p, a, L)
           (q, ",") -> (q, ",", R); (q, "*") -> (q, "*", L); (q, a) -> (q, a, L) }"#,
        &[],
    );
    assert_reads(
        "",
        &table("  p:\n    [1, a]: R\n    1: L\n    a: L\n    ab: R\n"),
        "tm M { blank: 0; (p, 1) -> (p, 1, R); (p, a) -> (p, a, L) }",
        &[
            "on `1`, and turingmachine.io takes the other",
            "takes this one",
            "never fits",
        ],
    );
    assert_reads(
        "",
        &table("  p: {a: {R: yes}, b: {R: no}, c: {R: Rejected}}\n  yes:\n  no: {}\n  Rejected:\n"),
        "tm M { blank: 0; final: yes no; (p, a) -> (yes, a, R); (p, b) -> (no, b, R); (p, c) -> (Rejected, c, R) }",
        &["read `yes`, `no` as accepting"],
    );
    for (rows, line, cause) in [
        ("  p:\n    a: S\n", 5, "not `L`, `R` or a synonym"),
        ("  p:\n    a: {L, R}\n", 5, "just one of"),
        ("  p:\n    a: {write: ab, R}\n", 5, "one character"),
        ("  p:\n    a: {R:p}\n", 5, "space after each colon"),
        ("  p:\n    a: R\n    a: L\n", 6, "given twice"),
        ("  p:\n    <<: {a: R}\n", 5, "merge key"),
        ("  p:\n    ~: R\n", 5, "quote a symbol"),
        ("  p:\n    a: {R: p\n", 5, "not valid YAML"),
        ("  q:\n", 2, "no state `p`"),
    ] {
        assert_refuses("", table(rows), line, cause);
    }
    assert_refuses("", "start state: p\ntable:\n  p:\n", 0, "has no `blank:`");
    assert_refuses("--from=tmio", "- ".repeat(100_000), 0, "--max-depth");
}

#[test]
fn morphett_tries_a_states_own_moves_before_those_of_any_state() {
    let parity = machine(&sample("morphett.txt"));
    assert_eq!(run(&parity, "abba", 9).unwrap(), "abba");
    assert_eq!(run(&parity, "ab", 9).unwrap(), "reject");
    assert_reads(
        "",
        "0 * x R 1\n1 a a l *\n* a b r 0\n* b * * HALT\n",
        "tm M { final: HALT; (0, *) -> (1, x, R); (1, a) -> (1, a, L); (1, b) -> (HALT, *, S) }",
        &[],
    );
    assert_reads(
        "--blank=B",
        "p B _ r halt\np B a r p\nhalt a a r p\n",
        "tm M { blank: B; final: halt; (p, B) -> (halt, B, R); (p, B) -> (p, a, R) }",
        &["`p` as the start state", "as a choice", "never runs"],
    );
    let moves = "0 a a r 0\n0 b b r 0\n";
    assert_refuses("", format!("{moves}0 _ _ s halt"), 3, "not a direction");
    assert_refuses("", format!("{moves}0 __ _ r halt"), 3, "one character");
    assert_refuses("", format!("{moves}0 _ _ r"), 3, "has 4 parts");
    assert_refuses("--from=morphett", "; nothing\n", 0, "has no moves");
}

#[test]
fn tmsim_accepts_only_once_no_move_fits() {
    let copy =
        "tm M { final: done; (copy, a _) -> (copy, a a, R R); (copy, _ _) -> (done, _ _, S S) }";
    assert_reads("", &sample("tmsim.txt"), copy, &[]);
    let text = "Init: p\nAccept: p\np, a\nq 1, *, >\nq1,a\np,*,>\n";
    assert_eq!(run(&machine(text), "aa", 9).unwrap(), "**");
    assert_eq!(run(&machine(text), "a", 9).unwrap(), "reject");
    for (more, line, cause) in [
        ("p,a\np,a,<\n", 7, "already has another move"),
        ("p,b\n", 7, "no second line"),
        ("p,b\np,b,L\n", 8, "not a direction"),
        ("p,b,b\np,b,b,>,>\n", 7, "first line of a move has 2 parts"),
        ("p,b\np,,>\n", 8, "one character"),
    ] {
        assert_refuses("", format!("{text}{more}"), line, cause);
    }
    assert_refuses("", "init: p\naccept: p\np,a\np,a,R\n", 4, "not a direction");
    assert_refuses("", "accept: p\np,a\np,a,>\n", 0, "has no start state");
}

#[test]
fn what_is_written_has_the_same_runs() {
    let mut random = Rng::with_seed(21);
    let mut accepted = 0;
    for round in 0..cases(300) {
        let format = ALL[round as usize % 3];
        let shape = Shape {
            most_tapes: if format == Format::Tmsim { 3 } else { 1 },
            choices: format == Format::Morphett,
            longest_run: 1,
        };
        let tm = random_tm(&mut random, shape);
        let text = written(tm.clone(), format).unwrap().text;
        let again = machine(&text);
        for word in ["", "a", "ba", "abb", "bbab"] {
            // A move that stays may take two steps.
            if let Some(result) = run(&tm, word, 8) {
                accepted += usize::from(result != "reject");
                assert_eq!(run(&again, word, 17), Some(result), "{word}\n{text}");
            } else if !shape.choices {
                assert_eq!(run(&again, word, 7), None, "{word}\n{text}");
            }
        }
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn names_that_mean_something_to_a_simulator_do_not_change_the_verdict() {
    let names = [
        "halt", "0", "*", "reject", "null", "a;b", "a,b", "init:", "//", "it's", "<<", "#", "01",
    ];
    for format in ALL {
        for places in names.windows(4) {
            let [start, middle, good, bad] = [0, 1, 2, 3].map(|at| format!("{:?}", places[at]));
            let text = format!(
                r##"tm M {{ final: {good}; ({start}, a) -> ({middle}, ";", S); ({middle}, ";") -> ({start}, "#", R)
                   ({start}, b) -> ({bad}, ",", R); ({start}, _) -> ({good}, "*", L); ({good}, *) -> ({bad}, *, R) }}"##
            );
            let again = machine(&written(testing::item(&text), format).unwrap().text);
            assert_ne!(
                run(&again, "aa", 20).unwrap(),
                "reject",
                "{format:?} {text}"
            );
            assert_eq!(
                run(&again, "ab", 20).unwrap(),
                "reject",
                "{format:?} {text}"
            );
        }
        for (text, result) in [
            ("tm M { start: p }", "reject"),
            ("tm M { start: p; final: p }", "a"),
        ] {
            let again = machine(&written(testing::item(text), format).unwrap().text);
            assert_eq!(run(&again, "a", 5).unwrap(), result, "{format:?} {text}");
        }
    }
}

#[test]
fn a_writer_says_what_the_simulator_cannot_do() {
    let says = |text: &str, format, what: &str| {
        let said = match written(testing::item(text), format) {
            Ok(written) => written.notes.iter().map(ToString::to_string).collect(),
            Err(error) => error.to_string(),
        };
        assert!(said.contains(what), "{format:?} {text}\n{said}");
    };
    let choice = "tm M { (p, a) -> (p, a, R); (p, a) -> (p, b, R) }";
    says(choice, Format::Tmio, "only deterministic");
    says(choice, Format::Tmsim, "only deterministic");
    says(choice, Format::Morphett, "follows only one run");
    says(
        "tm M { (p, a a) -> (p, a a, R R) }",
        Format::Tmio,
        "has one tape",
    );
    says(
        "tm M { (p, *) -> (p, a, R) }",
        Format::Tmsim,
        "spelt out `*` as `_`, `a`",
    );
    says(
        "tm M { (p, a) -> (p, b, S) }",
        Format::Tmio,
        "steps right and back",
    );
    says(
        "grammar G { S -> a }",
        Format::Morphett,
        "only Turing machines",
    );
    let inherited = "tm M { (p, a) -> (constructor, a, R); (constructor, a) -> (p, a, R) }";
    says(inherited, Format::Tmio, "constructor is constructor_2");
    says(inherited, Format::Morphett, "constructor is constructor_2");
    let wide = ["*", "a", "S"].map(|cell| [cell; 70].join(" "));
    let wide = format!(
        "tm M {{ (p, {}) -> (p, {}, {}) }}",
        wide[0], wide[1], wide[2]
    );
    says(&wide, Format::Tmsim, "--max-rules");
}

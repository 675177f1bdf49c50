//! Other people's formats, and `autoc fmt`, through the command line.

use crate::support::{autoc, snapshot};
use std::collections::BTreeSet;
use std::fs;

/// What a user sees of a run: the command, its messages, and its result.
fn transcript(args: &[&str], input: &str) -> String {
    let ran = autoc(args, input);
    format!(
        "$ autoc {}\n{input}{}{}[exit {}]\n\n",
        args.join(" "),
        ran.err,
        ran.out,
        ran.code
    )
}

/// The rules that `passes` make of `input`, each as `S -> a B`.
fn rules_after(passes: &str, input: &str) -> BTreeSet<String> {
    let json: serde_json::Value =
        serde_json::from_str(&autoc(&["--passes", passes, "--emit=json"], input).ok()).unwrap();
    let rule = |rule: &serde_json::Value| {
        let body = rule["rhs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|symbol| symbol.get("t").unwrap_or(&symbol["n"]));
        body.fold(
            format!("{} ->", rule["lhs"].as_str().unwrap()),
            |text, name| text + " " + name.as_str().unwrap(),
        )
    };
    json["items"][0]["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(rule)
        .collect()
}

fn rules(text: &str) -> BTreeSet<String> {
    let heads = text
        .split("; ")
        .map(|rule| rule.split_once(" -> ").unwrap());
    heads
        .flat_map(|(head, bodies)| {
            bodies
                .split(" | ")
                .map(move |body| format!("{head} -> {body}"))
        })
        .collect()
}

#[test]
fn course_grammars_simplify_to_the_known_answers() {
    let declared = "N = {S, A, B, C, D}\nT = {a, b, c, d}\nP:\nS -> a | b A | B | c c D\nA -> a b B |\n\
                    B -> a A\nC -> d d C\nD -> d d d\n\nS: S\n";
    for input in [declared, "S->a|bA|B|ccD\nA->abB|ε\nB->aA\nC->ddC\nD->ddd\n"] {
        let answer = "S -> a | a A | b | b A | c c D; A -> a b B; B -> a | a A; D -> d d d";
        assert_eq!(rules_after("simplify", input), rules(answer));
    }
    let starred = "S->a|bA|B|ccD\nA->*\nB->aA|E\nC->ddC\nD->ddd\nE->aa\n";
    assert_eq!(
        rules_after("simplify", starred),
        rules("S -> a | c c D | b | a a; D -> d d d")
    );
    let answer = "S -> a | b A | B | c c D | b; B -> a A | E | a; C -> d d C; D -> d d d; E -> a a";
    assert_eq!(rules_after("eliminate-epsilon", starred), rules(answer));
    let printed = autoc(&["--passes=eliminate-epsilon"], starred).ok();
    assert!(
        autoc(&["--emit=json"], printed)
            .ok()
            .contains(r#"[{"t": "b"}, {"n": "A"}]"#)
    );
}

#[test]
fn a_course_pda_becomes_the_known_grammar() {
    let input = "Q = {q0, q1}\nT = {a, b}\nGamma = {B, Z0}\ndelta:\n(q0, b, Z0) -> {(q0, B Z0)}\n\
                 (q0, b, B) -> {(q0, B B)}\n(q0, a, B) -> {(q1, )}\n(q1, a, B) -> {(q1, )}\n(q1, , B) -> {(q1, )}\n\
                 (q1, , Z0) -> {(q1, )}\n\nq0 = q0\nZ0 = Z0\nF = {}\n";
    let answer = "S -> b q0_B_q1; q0_B_q1 -> a | b q0_B_q1 | b q0_B_q1 q1_B_q1; q1_B_q1 -> a";
    assert_eq!(rules_after("pda-to-cfg,simplify", input), rules(answer));
}

#[test]
fn course_grammars_with_a_mark_for_the_empty_word_keep_their_language() {
    let dollar = "S->aAD\nA->bBb\nB->Bd|$\nD->cD|c\nE->ab\n";
    for (word, code) in [("abdbcc", 0), ("acc", 1), ("abddddd", 1), ("AB", 1)] {
        assert_eq!(
            autoc(&["run", "--passes=gnf,cfg-to-pda", "-", word], dollar).code,
            code,
            "{word}"
        );
    }
    let words = |flags: &[&str], input| {
        autoc(&[&["words", "-", "--max-length=7"], flags].concat(), input).ok()
    };
    let expected = words(
        &[],
        "grammar G { S -> Q c | c; Q -> R b | b; R -> S a | a | ε }",
    );
    for passes in ["--passes=left-recursion", "--passes=gnf"] {
        assert_eq!(words(&[passes], "S->Qc|c\nQ->Rb|b\nR->Sa|a|#\n"), expected);
    }
}

#[test]
fn reading_says_what_it_decided() {
    let samples = [
        "compact.txt",
        "pda.txt",
        "sums.y",
        "number.jff",
        "blocks.jff",
    ];
    snapshot(
        "formats",
        "read",
        &samples
            .map(|name| transcript(&[&format!("tests/data/{name}")], ""))
            .concat(),
    );
    let refused = [
        "S -> a A\nA  b | c\n",
        "S -> if C then S | aS\nC -> c\n",
        "S->aSBc|abc\ncB->Bc\n",
        "N = {S}\nT = {a}\nS -> a S b | a\n",
        "S -> a (b | c) d\n",
        "δ(p, 0) = (p, 1, R)\nδ(p, 1) = (p, 0)\n",
        "A Turing machine\np reads 0 and goes left\n",
        "// Saved on Monday\n{\"version\": 1}\n",
        "%%\nsum: sum '+' { add(;\n",
        "<?xml version=\"1.0\"?>\n<structure><type>moore</type></structure>\n",
        "{\"version\": 1,\n \"item\": []}\n",
    ];
    snapshot(
        "formats",
        "refused",
        &refused.map(|input| transcript(&["check"], input)).concat(),
    );
}

#[test]
fn each_format_is_written() {
    let grammar = "grammar G { Sum -> id Sum'; Sum' -> \"+=\" id Sum' | ε }\n";
    let pda = "pda M { stack: Z0; (p, a, Z0) -> (q, ε) }\n";
    let tm = "tm M { final: f; (p, 1) -> (p, 0, R); (p, *) -> (f, *, S) }\n";
    let cases = [
        ("json", &[grammar, pda, tm][..]),
        ("nltk", &[grammar, pda]),
        (
            "text",
            &[grammar, "grammar G { S -> \"S\" S | \"|\" }\n", pda, tm],
        ),
        ("bison", &[grammar]),
        ("jflap", &[grammar, pda, tm]),
    ];
    for (format, inputs) in cases {
        snapshot(
            "formats",
            format,
            &inputs
                .iter()
                .map(|input| transcript(&["--emit", format], input))
                .collect::<String>(),
        );
    }
}

const UNTIDY: &str = r#"

/// Sums.
grammar   Sum{

start :E   // the start
      E->E+T|T // left
  T->(E)
  // a comment inside a rule
  |id|"a  //  b"


        /* kept
     as it is */
}
ebnf List { list->"[" (x ("," x)*)? "]";x->a }
pda M
{
	stack:Z
	( p,a,Z )->(p,A Z)|(p,)
}
test Sum{accept "id" ,"id+id"}
pass drop:grammar{
remove A->B   body..
if nonterminal( B ),length(body..)>2
}
pipeline tidy=drop,
eliminate-epsilon:keep-empty=false"#;

#[test]
fn fmt_keeps_comments_and_meaning_and_is_idempotent() {
    let tidied = autoc(&["fmt"], UNTIDY).ok();
    snapshot("formats", "fmt", &tidied);
    assert_eq!(autoc(&["fmt"], &tidied).ok(), tidied);
    let sum = |text: &str| {
        autoc(&["--item=Sum"], text)
            .ok()
            .split("pass")
            .next()
            .map(str::to_owned)
    };
    assert_eq!(sum(&tidied), sum(UNTIDY));
    assert_eq!(
        autoc(&["fmt"], UNTIDY.replace('\n', "\r\n")).ok(),
        tidied.replace('\n', "\r\n")
    );
}

#[test]
fn fmt_rewrites_only_sound_auto_files() {
    let folder = tempfile::tempdir().unwrap();
    let contents = [
        ("untidy.auto", "grammar G{S->a}"),
        ("broken.auto", "grammar G{S->aSb}"),
        ("course.txt", "S->a"),
    ];
    let [untidy, broken, course] = contents.map(|(name, text)| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    });
    let checked = autoc(&["fmt", "--check", &untidy], "");
    assert_eq!(
        (checked.code, checked.out),
        (1, format!("{untidy} is not formatted\n"))
    );
    assert_eq!(fs::read_to_string(&untidy).unwrap(), contents[0].1);

    let messages = autoc(&["fmt", &broken, &course, &untidy], "").fails(2);
    assert!(
        messages.contains("`aSb`") && messages.contains(&format!("autoc {course} -o ")),
        "{messages}"
    );
    let after = [&untidy, &broken, &course].map(|path| fs::read_to_string(path).unwrap());
    assert_eq!(
        after,
        ["grammar G { S -> a }\n", contents[1].1, contents[2].1]
    );
    assert_eq!(autoc(&["fmt", "--check", &untidy], "").ok(), "");
}

//! Files that are slightly off: each is read as it was meant, or gets a word about how it was read.

use super::{assert_reads, assert_refuses, read_with, sample};

#[track_caller]
fn assert_says(input: &str, part: &str) {
    let said = format!(
        "{:?}",
        read_with("", input)
            .unwrap_or_else(|error| panic!("{input}\n{error}"))
            .warnings
    );
    assert!(said.contains(part), "{input}\n{said}");
}

#[test]
fn an_arrow_that_is_slightly_off_leaves_nothing_in_the_body() {
    for arrow in [
        ":: =", ":-", "::", ":==", ": : =", "::-", "= >", "-- >", "->>", "-→",
    ] {
        let note = format!("`{arrow}` as the arrow");
        assert_reads(
            "",
            &format!("<s> {arrow} a <s> b | c"),
            "s -> a s b | c",
            &[&note],
        );
        assert_reads(
            "",
            &format!("S{arrow}aA\nA{arrow}b|c"),
            "S -> a A; A -> b | c",
            &[&note],
        );
    }
    assert_reads(
        "",
        "S ->> a A\nA -> b",
        "S -> a A; A -> b",
        &["`->>` as the arrow"],
    );
    for input in ["S -> - S | a", "S->-S|a", "S : - S | a"] {
        assert_reads("", input, "S -> - S | a", &[]);
    }
    for input in ["Op -> > | <", "Op->>|<", "Op = > | <"] {
        assert_reads("", input, r#"Op -> ">" | "<""#, &[]);
    }
}

#[test]
fn titles_and_labels_are_skipped_and_rules_are_not() {
    for input in [
        "Grammar:\nS : a S a | b",
        "Grammar:\nS : aSa | b",
        "Grammar:\nS - aSa | b",
        "Context-free grammar\nS - a S a | b",
        "G: S -> aSa | b",
        "Q1) S -> aSa | b",
        "Q2.\n1. S -> aSa\n2. S -> b",
        "a) S -> aSa\nS -> b",
    ] {
        assert_reads("", input, "S -> a S a | b", &["skipped"]);
    }
    assert_reads(
        "",
        "program : item\nitem : x",
        "program -> item; item -> x",
        &[],
    );
    assert_refuses("", "a) S -> a\nb) S -> b", 2, "label");
    assert_refuses("", "S aSb\nS -> ab", 1, "not a rule");
}

#[test]
fn a_comment_does_not_begin_another_grammar() {
    assert_reads(
        "",
        "S -> aS | bA\nA -> c\n# base case\nS -> ε",
        "S -> a S | b A; A -> c; S -> ε",
        &["same grammar"],
    );
    assert_says("S->aA\nA->b\n# Grammar 2\nS->Ab\nA->c", "2 grammars");
}

#[test]
fn a_terminal_does_not_divide_alternatives() {
    assert_reads(
        "",
        "<date> ::= <d>/<m>\n<d> ::= 1\n<m> ::= 2",
        "date -> d / m; d -> 1; m -> 2",
        &[],
    );
    assert_reads("", "<d> ::= 0 / 1", "d -> 0 / 1", &["`/` as a terminal"]);
    assert_reads(
        "",
        "Non-terminals: S A\nTerminals: a ,\nS->a,A\nA->a",
        "S -> a , A; A -> a",
        &[],
    );
}

#[test]
fn a_doubtful_reading_is_told() {
    for input in [
        "S -> A S | ε\nA -> 00 | 11",
        "S -> xy | yx | S S",
        "Top -> A B\nA -> ab | aa\nB -> 01",
    ] {
        assert_says(input, "each word as a symbol");
    }
    for input in ["S -> a//b", "S -> a // b | c"] {
        assert_reads("", input, "S -> a", &["start of a comment"]);
    }
    assert_says("S -> a S -- the loop\nS -> b", "`--` and the words");
    assert_says("S -> a S % the loop\nS -> b", "`%` and the words");
    assert_reads(
        "",
        "Sum -> Sum % Sum | Sum % num",
        "Sum -> Sum % Sum | Sum % num",
        &[],
    );
    assert_says("D -> 0-9", "range");
    assert_says("D -> 0..9", "range");
    assert_says("T: a -> T | a", "arrow inside a body");
    assert_says("E->TE'\nE'->+TE'|ε\nT->(E)|id", "`id` as one terminal");
    assert_reads(
        "",
        "E->TE'\nE'->+TE'|ε\nT->(E)|\"id\"",
        "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id",
        &[],
    );
}

#[test]
fn rarer_marks_for_the_empty_word_are_read_or_told() {
    for mark in ["∊", "϶", "\u{f065}"] {
        assert_reads("", &format!("S->aSb|{mark}"), "S -> a S b | ε", &[]);
    }
    for mark in [
        "∧", "⋀", "/\\", "φ", "ξ", "□", "-", "lamda", "epsilion", "(empty)",
    ] {
        assert_says(&format!("S -> a S b | {mark}"), "only ever stands alone");
        assert_says(
            &format!("δ(p,a,Z) = (p,AZ)\nδ(p,b,A) = {{(q,{mark})}}"),
            "only ever stands alone",
        );
    }
    assert_says("δ(p,b,A) = {(q,null)}", "`null` as the empty word");
    assert_says("δ(p,ε,A) = {(q,null)}", "`null` as a terminal");
    assert_says("δ(p,b,A) = {(q,E)}", "`E` as a terminal");
    assert_reads("", "E -> n O n\nO -> + | -", "E -> n O n; O -> + | -", &[]);
}

#[test]
fn latex_is_read_or_refused() {
    assert_reads("", r"S \to aSb \mid \epsilon", "S -> a S b | ε", &[]);
    assert_refuses("", r"S \to aSb \mid \hat c", 1, "LaTeX");
}

#[test]
fn moves_of_another_form_are_refused() {
    for (line, cause) in [
        ("δ(q0,a,Z) = (q0,push A)", "not a command"),
        ("δ(q0,b,A) = (q0,pop)", "not a command"),
        ("δ(q0,a|b,Z) = (q0,ε)", "choice"),
        ("δ(q0,a/b,Z) = (q0,ε)", "choice"),
        ("δ(q0,a,Z) = {(q0,AZ),\n  (q1,Z)}", "not closed on its line"),
        ("δ(q0,a,Z) = {(q0,AZ}", "lacks a `)`"),
    ] {
        assert_refuses("", line, 1, cause);
        assert_refuses("", format!("δ(q0,c,Z) = (q0,Z)\n{line}"), 2, cause);
    }
    for line in ["δ(q0,a,Z) = (AZ,q0)", "δ(q0,b,A) = (ε,q1)"] {
        assert_refuses("", format!("δ(q0,c,Z) = (q0,Z)\n{line}"), 2, "state last");
    }
}

#[test]
fn the_bottom_of_the_stack_is_one_symbol() {
    let pda = "pda M { stack: Z0; (p, a, Z0) -> (p, A Z0) }";
    assert_reads(
        "",
        "δ(p,a,Z₀) = (p,AZ0)",
        pda,
        &["starts in", "empty stack"],
    );
    let input = "δ(p,e,e) = {(q,$)}\nδ(q,0,e) = {(q,0)}\nδ(q,e,$) = {(r,e)}\nF = {r}";
    let pda = "pda M { stack: ε; final: r; (p, ε, ε) -> (q, $); (q, 0, ε) -> (q, 0); (q, ε, $) -> (r, ε) }";
    assert_reads(
        "",
        input,
        pda,
        &["`e` as the empty word", "starts in", "final state"],
    );
}

#[test]
fn a_jflap_stack_that_cannot_work_gets_a_warning() {
    for pop in ["Z0", "z"] {
        assert_says(
            &sample("pda.jff").replace("<pop/>", &format!("<pop>{pop}</pop>")),
            "fits the initial stack",
        );
    }
    assert_says(
        &sample("pda.jff").replace("<push>XY", "<push>X Y"),
        "a space in a push",
    );
}

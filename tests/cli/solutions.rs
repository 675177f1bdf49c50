//! Worked solutions, and other help for a student.

use crate::support::{autoc, transcript};
use serde_json::Value;
use std::collections::BTreeSet;

/// Sipser's Example 2.10.
const EXERCISE: &str = "grammar G { S -> A S A | a B; A -> B | S; B -> b | ε }";

#[test]
fn sipsers_example_gives_his_nineteen_rules() {
    let text = autoc(&["--passes=cnf", "--textbook"], EXERCISE).ok();
    let lines = text
        .lines()
        .filter_map(|line| line.trim().split_once(" -> "));
    let rules = lines.flat_map(|(head, bodies)| bodies.split(" | ").map(move |body| (head, body)));
    let mut his = BTreeSet::from([("A", "b"), ("A1", "S A"), ("U_a", "a"), ("B", "b")]);
    for head in ["S0", "S", "A"] {
        his.extend(["A A1", "U_a B", "a", "S A", "A S"].map(|body| (head, body)));
    }
    assert_eq!((rules.collect(), 19), (his.clone(), his.len()));
}

#[test]
fn greibachs_working_uses_no_rule_before_it_is_made() {
    let source = "grammar G { A1 -> A2 A3; A2 -> A3 A1 | b; A3 -> A1 A2 | a }";
    let working = autoc(&["--passes=gnf", "--textbook", "--explain"], source).err;
    let heads = working.split("put back in ").skip(1);
    let heads = Vec::from_iter(heads.filter_map(|rest| rest.split('.').next()));
    assert_eq!(heads, ["A2", "A1", "A3'"]);
    assert!(!working.contains("- A3 -> a\n"), "{working}");
}

#[test]
fn textbook_reaches_inner_passes_and_yields_to_a_named_method() {
    let source = format!(
        "{EXERCISE} pass inner: grammar {{ run cnf }} pass needy: grammar {{ requires: cnf }}"
    );
    for (pipeline, is_textbook) in [
        ("inner", true),
        ("needy", true),
        ("cnf:method=compact", false),
    ] {
        let text = autoc(&["--textbook", "--passes", pipeline], &source).ok();
        assert_eq!(text.contains("start: S0"), is_textbook, "{pipeline}");
    }
}

#[test]
fn every_medium_has_the_same_phases_and_the_result_once() {
    let worked = |format| {
        autoc(
            &["--passes=cnf", "--textbook", "--explain", format],
            EXERCISE,
        )
    };
    let terminal = worked("--emit=auto").err;
    let [html, latex] = ["--emit=html", "--emit=latex"].map(|format| worked(format).ok());
    for text in [&terminal, &html, &latex] {
        for said in [
            "1. Add a new start symbol",
            "4. Split long bodies",
            "round 2 adds",
            "This leaves 18 rules",
        ] {
            assert!(text.contains(said), "{said}\n{text}");
        }
        assert!(
            !text.contains("19 rules") && !text.contains('\u{1}'),
            "{text}"
        );
    }
    assert_eq!(html.matches("U_a -&gt; a\n").count(), 1);
    assert!(latex.contains(r"{U}_{a} &\to") && latex.contains(r"S_{0} &\to"));
    assert!(latex.starts_with(r"\documentclass"));
}

#[test]
fn latex_keeps_names_apart_and_chinese_as_it_is() {
    let source = r#"grammar G { S -> S1 S_1 S_2; S1 -> "猫"; S_1 -> b; S_2 -> c }"#;
    let latex = autoc(&["--emit=latex"], source).ok();
    assert!(latex.starts_with("% !TEX program = xelatex\n") && latex.contains(r"\texttt{猫}"));
    assert!(
        latex.contains(r"S_{1} \; \textit{S\_1} \; {S}_{2}"),
        "{latex}"
    );
}

#[test]
fn a_digit_after_a_chinese_name_is_lowered() {
    let args = ["--passes=cnf", "--textbook", "--emit=latex"];
    let latex = autoc(&args, "grammar G { <句子> -> <句子> a | b }").ok();
    assert!(latex.contains(r"{\texttt{\slshape 句子}}_{0}"), "{latex}");
}

#[test]
fn a_code_point_in_a_title_is_in_a_font_that_has_its_brackets() {
    let args = ["--passes=cnf", "--textbook", "--emit=latex"];
    let latex = autoc(&args, "grammar Я { S -> a b }").ok();
    assert!(
        latex.contains(r"Input: grammar \texttt{<U+042F>}"),
        "{latex}"
    );
}

#[test]
fn an_analysis_has_the_same_facts_in_every_medium() {
    for format in ["--emit=text", "--emit=html", "--emit=latex"] {
        let text = autoc(&["analyze", format], EXERCISE).ok();
        for said in [
            "FOLLOW",
            "LL(1): no",
            "LALR(1)",
            "ambiguous: yes",
            "nullable: A B",
        ] {
            assert!(text.contains(said), "{said}\n{text}");
        }
    }
}

#[test]
fn every_standard_pass_leads_with_an_example_that_it_changes() {
    let listing = autoc(&["passes"], "").ok();
    let passes = listing
        .lines()
        .filter(|line| line.split_whitespace().nth(1) != Some("facts"));
    for name in BTreeSet::from_iter(passes.filter_map(|line| line.split(' ').next())) {
        let text = autoc(&["passes", name], "").ok();
        assert_eq!(text.lines().nth(2), Some("Given"), "{text}");
        assert!(
            text.contains("This leaves") && !text.contains("Nothing changes"),
            "{text}"
        );
    }
}

#[test]
fn near_names_and_hidden_prefixes() {
    for (name, mend) in [
        ("remove-left-recursion", "`left-recursion`"),
        ("chomsky", "`cnf`"),
        ("nfa-to-dfa", "`determinize`"),
        ("remove-unit-productions", "`eliminate-unit`"),
        ("first", "autoc analyze"),
    ] {
        let fault = autoc(&["--passes", name], EXERCISE).fails(2);
        assert!(fault.contains(mend), "{fault}");
    }
    let hidden: &[&str] = &["--passes=left-factor:hidden=true"];
    transcript(
        "left-factor",
        "hidden-prefixes",
        &[
            (hidden, "grammar G { X -> k | Y; Y -> k n }"),
            (hidden, "grammar G { S -> Y a | Z; Z -> Y b; Y -> c | d }"),
            (
                hidden,
                "grammar G { S -> A | B; A -> a A b | c; B -> a B c | d }",
            ),
        ],
    );
}

#[test]
fn a_rejected_word_has_the_run_that_reads_most_even_if_that_is_doomed() {
    let pda = "pda P { final: f; (p, a, ε) -> (f, ε) | (q, X); (q, b, X) -> (r, ε); (r, c d, ε) -> (f, ε) }";
    let ran = autoc(&["run", "-", "abcb", "--trace", "--emit=json"], pda);
    let json: Value = serde_json::from_str(&ran.out).unwrap();
    let run = json["furthest_run"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(run.iter().map(|at| &at["state"])),
        ["p", "q", "r"]
    );
    assert!(json["run"].is_null() && ran.code == 1);
}

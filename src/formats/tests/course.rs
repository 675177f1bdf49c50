//! Course notation.

use super::{assert_reads, assert_refuses, read_with, sample};

const ANBN: &str = "S -> a S b | ε";

#[test]
fn every_arrow_and_spelling_of_the_empty_word_is_read() {
    for arrow in [
        "->", "-->", "→", "⟶", "⇒", "=>", "::=", ":=", ":", "-", "=", "−>", "–>", "－＞", "：",
        "- >",
    ] {
        for empty in [
            "ε",
            "ϵ",
            "λ",
            "Λ",
            "epsilon",
            "EPSILON",
            "lambda",
            "eps",
            "\"\"",
            "''",
            "",
            "/* none */",
        ] {
            assert_reads("", &format!("S{arrow}aSb|{empty}"), ANBN, &[]);
            assert_reads(
                "",
                &format!("  S {arrow} a S b ｜ {empty} // n of each\n"),
                ANBN,
                &[],
            );
        }
    }
}

#[test]
fn a_mark_that_only_stands_alone_is_the_empty_word() {
    for mark in "$#&@^~€_.*".chars() {
        assert_reads(
            "",
            &format!("S->aSb|{mark}"),
            ANBN,
            &[&format!("`{mark}` as the empty word")],
        );
        assert_reads(
            "--epsilon=none",
            &format!("S->aSb|{mark}"),
            &format!("S -> a S b | \"{mark}\""),
            &[],
        );
    }
    assert_reads(
        "",
        "S->aA|#\nA->b|$",
        "S -> a A | \"#\"; A -> b | ε",
        &["`$` as the empty word"],
    );
    assert_reads("", "S->aA|ε\nA->b|$", "S -> a A | ε; A -> b | $", &[]);
    assert_reads("", "S->a#b|#", "S -> a # b | #", &[]);
    assert_reads(
        "",
        "E -> E Op n | n\nOp -> * | /",
        "E -> E Op n | n; Op -> * | /",
        &[],
    );
    assert_reads(
        "",
        "E -> E Op n | n\nOp -> *\nOp -> /",
        "E -> E Op n | n; Op -> * | /",
        &[],
    );
    assert_reads(
        "",
        "E -> E A n | E M n | n\nA -> +\nM -> *",
        "E -> E A n | E M n | n; A -> +; M -> *",
        &[],
    );
    assert_reads(
        "",
        "N -> Sign d\nSign -> + | - | $",
        "N -> Sign d; Sign -> + | - | ε",
        &["empty word"],
    );
    assert_reads("", "S->aSb|e", ANBN, &["`e` as the empty word"]);
    assert_reads("", "S->cSd|e", "S -> c S d | e", &["`e` as a terminal"]);
    assert_reads("", "S->a|e|o", "S -> a | e | o", &["`e` as a terminal"]);
    assert_reads(
        "",
        "S -> x AMP\nAMP_1 -> &\nAMP -> AMP_1",
        "S -> x AMP; AMP_1 -> &; AMP -> AMP_1",
        &[],
    );
    assert_reads("", "S->aSb|NULL", ANBN, &["`NULL` as the empty word"]);
    assert_reads(
        "",
        "V -> [ V ] | null",
        "V -> [ V ] | null",
        &["`null` as a terminal", "brackets"],
    );
    assert_reads("", "S->aSb|0", "S -> a S b | 0", &["`0` as a terminal"]);
    assert_reads("", "S->1S|0", "S -> 1 S | 0", &[]);
    assert_reads("--epsilon=e", "S->aSb|e", ANBN, &[]);
    assert_reads("--epsilon=null", "S->aSb|null", ANBN, &[]);
    assert_reads(
        "",
        "Terminals: a b\nS->aSb|e",
        ANBN,
        &["`e` as the empty word"],
    );
    assert_reads(
        "",
        "T -> λ x . T | x",
        "T -> \"λ\" x . T | x",
        &["`λ` as a terminal"],
    );
    assert_refuses("", "S->aεb|ε", 1, "beside other symbols");
}

#[test]
fn the_notation_is_decided_once_for_the_file() {
    assert_reads(
        "",
        "E->TE'\nE'->+TE'|ε\nT->i",
        "E -> T E'; E' -> + T E' | ε; T -> i",
        &[],
    );
    assert_reads(
        "",
        "S0->A1B1\nA1->a\nB->b",
        "S0 -> A1 B 1; A1 -> a; B -> b",
        &[],
    );
    assert_reads("", "S->XaS|b\nXa->a", "S -> Xa S | b; Xa -> a", &[]);
    assert_reads("", "S->NP\nNP->dog", "S -> NP; NP -> dog", &[]);
    assert_reads(
        "",
        "S -> aSb | a b",
        "S -> a S b | a b",
        &["each character"],
    );
    assert_reads("", "S -> a S b | ab", "S -> a S b | ab", &["each word"]);
    assert_reads(
        "--notation=compact",
        "S -> a S b | ab",
        "S -> a S b | a b",
        &[],
    );
    assert_reads("", "S->ab|c", "S -> a b | c", &["each character"]);
    assert_reads(
        "",
        "E->E+T|T\nT->(E)|id",
        "E -> E + T | T; T -> ( E ) | id",
        &["each word"],
    );
    assert_reads(
        "",
        "S -> NP runs\nNP -> the dog",
        "S -> NP runs; NP -> the dog",
        &[],
    );
    assert_reads(
        "",
        "Sum -> Sum+NUM | NUM",
        "Sum -> Sum + \"NUM\" | \"NUM\"",
        &["in capitals"],
    );
    assert_reads(
        "",
        "a-list -> a-list x-y | x++",
        "<a-list> -> <a-list> x - y | x \"++\"",
        &["`+`"],
    );
    assert_reads("", "B -> B || x | x", "B -> B \"||\" x | x", &["`||`"]);
    assert_reads("", "<S>->a<S>b|ab", "S -> a S b | a b", &["each character"]);
    assert_reads(
        "",
        "<letter> ::= A | letter | \"\\\" | '|'",
        r#"letter -> "A" | "letter" | "\\" | "|""#,
        &[],
    );
    assert_reads(
        "",
        "S->a[pZq]\n[pZq]->b",
        "S -> a <[pZq]>; <[pZq]> -> b",
        &[],
    );
    assert_reads("", "S->aA/b\nA->c", "S -> a A | b; A -> c", &["`/`"]);
    assert_reads("", "S: aA, b\nA: c", "S -> a A | b; A -> c", &["`,`"]);
    assert_reads(
        "",
        "S->A1|A\nA->1\nA1->0",
        "S -> A1 | A; A -> 1; A1 -> 0",
        &["`A1` as one"],
    );
    assert_reads(
        "",
        "S -> <NP> x | <empty>\nNP -> list<NP>",
        "S -> NP x | ε; NP -> list < NP >",
        &[],
    );
    assert_refuses("", "S -> if C then S | aS\nC -> c", 1, "--notation=compact");
    assert_refuses("", "S->aSBC|aBC\nCB->BC\naB->ab", 2, "not context-free");
    assert_refuses("", "S -> a A\na A -> b", 2, "not context-free");
}

#[test]
fn quotes_are_nltks_only_where_every_terminal_has_them() {
    assert_reads("", "S -> 'a' S 'b' |", ANBN, &[]);
    assert_reads("", "E -> E '+' id | id", "E -> E + id | id", &[]);
    assert_reads("", "S -> 'a' S 'b' | ε", ANBN, &[]);
    assert_reads(
        "",
        "S -> NP 'runs'",
        "nonterminals: NP; S -> NP runs",
        &["`NP` has no rules"],
    );
    assert_reads("", "S -> 'a' # S | 'b'", "S -> a # S | b", &[]);
    assert_reads("", "S -> 'a | 'b'", "S -> \"'\" a | b", &["quote mark"]);
    assert_reads("--from=nltk", "E -> id", "nonterminals: id; E -> id", &[]);
}

#[test]
fn the_samples_are_read() {
    let compact = "S -> a S a | b S b | S'; S' -> a | b | A1; A1 -> ε";
    assert_reads("", &sample("compact.txt"), compact, &["empty word"]);
    assert_reads(
        "",
        &sample("declared.txt"),
        "start: S; B -> ( S ) | x; S -> B S | ε",
        &["skipped", "`,`"],
    );
    let spaced = r#"Stmt -> if Expr then Stmt | id ":=" Expr; Expr -> Expr "<=" id | id | nil"#;
    assert_reads("", &sample("spaced.txt"), spaced, &[]);
    let bnf = "<signed number> -> sign digits; sign -> + | - | ε; digits -> digit | digit digits; digit -> 0|1|2|3";
    assert_reads("", &sample("bnf.txt"), bnf, &["dots"]);
}

#[test]
fn rules_may_be_laid_out_in_many_ways() {
    let rules = "S -> a A | b; A -> c";
    for input in [
        "S->aA|b, A->c",
        "S->aA|b; A->c",
        "(1) S->aA\n(2) S->b\n(3) A->c\nEND",
        "S -> aA |\n     b\nA -> c",
        "S\n  : a A\n  | b\n  ;\nA\n  : c\n  ;",
        "G[S]:\nS->aA|b\nA->c",
        "G = ({S, A}, {a, b, c}, {S->aA|b, A->c}, S)",
        "G = (N, T, P, S)\nN = {S, A}, T = {a, b, c}\nP:\nS->aA|b\nA->c",
        "Variables:\nS\nA\nTerminals:\na b c\nStart symbol: S\nProductions\nS - aA | b\nA - c",
    ] {
        assert_reads("", input, rules, &[]);
    }
    assert_reads("", "S -> aA | b;\nA -> c;", rules, &["end of a rule"]);
    assert_reads("", "S -> aA | b,\nA -> c.", rules, &["end of a rule"]);
    assert_reads(
        "",
        "S -> aA (1)\nS -> b (2)\nA -> c (3)",
        rules,
        &["numbers"],
    );
    assert_reads(
        "",
        "S -> a A [0.4] | b [0.6]\nA -> c [1]",
        rules,
        &["probabilities"],
    );
    assert_reads("", "S:\n  a A\n  b\nA:\n  c", rules, &["each line below"]);
    assert_reads(
        "",
        "A grammar with two rules\nS->aA|b\nA->c",
        rules,
        &["skipped"],
    );
    assert_reads(
        "",
        "S A\na b c\nS\nA->c\nS->aA|b",
        "start: S; A -> c; S -> a A | b",
        &["skipped", "start symbol"],
    );
    assert_reads(
        "",
        "A->c\nS->aA|b",
        "start: S; A -> c; S -> a A | b",
        &["took `S` for the start"],
    );
    assert_reads(
        "",
        "A->c\nS->b",
        "A -> c; S -> b",
        &["the start symbol is `A`"],
    );
    assert_reads(
        "",
        "St -> id = E ;\nE -> id",
        "St -> id = E \";\"; E -> id",
        &["`;` as a terminal"],
    );
    assert_reads(
        "",
        "S -> a S # the loop\nS -> b",
        "S -> a S | b",
        &["as a comment"],
    );
}

#[test]
fn what_might_be_misread_is_refused_with_its_line() {
    assert_refuses("", "S->aA\nA  b | c", 2, "not a rule");
    assert_refuses("", "S aA\nA->b", 1, "not a rule");
    assert_refuses("", "S->aA A->b", 1, "arrow inside a body");
    assert_refuses("", "<l> ::= \"(\" { <l> \")\"", 1, "EBNF");
    assert_refuses("", "E -> E + E | '(' E ')'", 1, "EBNF");
    assert_refuses("", "S -> a (b | c) d", 1, "EBNF");
    assert_refuses("", "Two lines\nof prose", 1, "no rules");
    assert_refuses("", "p q\np x\np,a,Z -> q,Z", 2, "names a state");
    assert_refuses("", "P = {S->a\nS->b", 1, "never closed");
    assert_refuses("", "(q0, a) -> (q1, b, X)", 1, "not a move of the Turing");
}

#[test]
fn declared_sets_are_checked() {
    assert_reads("", "T = {id, +}\nE->E+id|idid", "E -> E + id | id id", &[]);
    assert_reads("", "N = {s}\ns -> A s | B", "s -> \"A\" s | \"B\"", &[]);
    assert_reads("", "T = {a, ,}\nS -> a , S | a", "S -> a , S | a", &[]);
    assert_refuses(
        "",
        "N = {S, a}\nT = {a}\nS->a",
        1,
        "both as a nonterminal and as a terminal",
    );
    assert_refuses("", "N = {S}\nT = {a}\nS->a\nS: X", 4, "start symbol `X`");
    assert_refuses(
        "",
        "N = {S}\nT = {a}\nS->aSb",
        3,
        "`b` is not among the declared terminals",
    );
    assert_refuses(
        "",
        "N = {S}\nT = {a}\nS->aB",
        3,
        "`B` is not among the declared nonterminals",
    );
    assert_refuses("", "N = {S}\nS->a\n\nN = {A}\nA->b", 4, "declared twice");
    assert_refuses(
        "",
        "Q = {p}\nGamma = {Z}\n(p, a, Z) -> (q, Z)",
        3,
        "`q` is not among the declared states",
    );
}

#[test]
fn several_grammars_are_not_one() {
    let names = |input| {
        read_with("", input)
            .unwrap()
            .items
            .iter()
            .map(|item| item.name().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        names("S->aA\nA->b\n\nS->Ab\nA->c\n\nS->ε"),
        ["G1", "G2", "G3"]
    );
    assert_eq!(
        names("Grammar 1:\nS->aA\nA->b\nGrammar 2:\nE->Ab\nA->c"),
        ["G1", "G2"]
    );
    assert_reads("", "S->aA\n\nA->b", "S -> a A; A -> b", &[]);
    assert_reads(
        "",
        "S->aA\n\nS->b\n\nA->c",
        "S -> a A | b; A -> c",
        &["one grammar"],
    );
    assert_reads(
        "",
        "S->aA\nA->c\n\nS->Ab",
        "S -> a A | A b; A -> c",
        &["one grammar"],
    );
    assert_refuses(
        "",
        "(p,a,Z)->(p,AZ)\n(p,b,A)->(p,)\n\n(p,a,Z)->(p,)",
        4,
        "second machine",
    );
}

#[test]
fn a_pda_may_be_written_in_many_ways() {
    let moves = "(p, a, Z0) -> (p, A Z0); (p, b, A) -> (q, ε); (q, ε, Z0) -> (q, ε) | (q, Z0)";
    let pda = format!("pda M {{ start: p; stack: Z0; {moves} }}");
    let guessed = ["starts in `p`, with `Z0`", "by empty stack"];
    for function in ["δ", "f", "delta", "$", ""] {
        let input = "F(p,a,Z0) = {(p,AZ0)}\nF(p,b,A)={(q,ε)}\nF(q, ε, Z0) = {(q, ε), (q, Z0)}"
            .replace('F', function);
        assert_reads("", &input, &pda, &guessed);
    }
    for mark in ["#", "e"] {
        let input = "p,a,Z0 -> p,AZ0\np,b,A -> q,?\nq,?,Z0 -> q,? | q,Z0".replace('?', mark);
        assert_reads("", &input, &pda, &[guessed[0], guessed[1], "empty word"]);
    }
    let brackets = "q0 = p\nZ0 = Z\n(p, (, Z) -> (p, (Z)\n(p, ), () -> {(p, )}";
    let expected =
        r#"pda M { stack: Z; accept: both; (p, "(", Z) -> (p, "(" Z); (p, ")", "(") -> (p, ε) }"#;
    assert_reads("--accept=both", brackets, expected, &[]);
    let moves = "(p,a,Z0) -> (p,A Z0); (p,a,A) -> (p,A A); (p,b,A) -> (q,ε); (q,b,A) -> (q,ε); (q,ε,Z0) -> (f,Z0) | (q,ε)";
    assert_reads(
        "",
        &sample("pda.txt"),
        &format!("pda M {{ stack: Z0; final: f; {moves} }}"),
        &["by final state"],
    );
}

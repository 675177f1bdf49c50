use super::{assert_refused, case};
use crate::formats::tests::sample;

#[test]
fn a_grammar_has_the_texts_that_llama_cpp_gives_it() {
    case("gbnf", &sample("call.gbnf"))
        .accepts(&["f()", "é-1( -12 ,g(),\"a\\\"b\")\n", "f(1,2,3,4,5,6,7,8)"])
        .rejects(&[
            "F()",
            "f(1,2,3,4,5,6,7,8,9)",
            "f(1234567890)",
            "f(\"\t\")",
            "f() ",
        ])
        .says(&[]);
    case(
        "gbnf",
        "x ::= \"x\"\nroot ::= [^a-] [+-] [\\]\\x41-\\U00000043] . x{ 2 , } \"#\" # no",
    )
    .accepts(&["b-]\nxx#", "😀+B😀xxx#"])
    .rejects(&["--]axx#", "b-Daxx#", "b-]ax#"])
    .says(&[]);
}

#[test]
fn what_llama_cpp_refuses_or_drops_is_named() {
    case(
        "gbnf",
        "root ::= \"x\"\nroot ::= a_b\n  | \"\\'\"{,2}\na_b ::= [] [z-ab]",
    )
    .accepts(&["b", "''", ""])
    .rejects(&["x", "c"])
    .says(&[
        (2, "only the last"),
        (2, "`_`"),
        (3, "begins with `|`"),
        (3, "escape"),
        (3, "no least"),
        (4, "empty text"),
        (4, "backwards"),
    ]);
    case("gbnf", "root\u{a0}::=\u{a0}\"a\u{a0}\"\u{3000}\"b\"")
        .accepts(&["a\u{a0}b"])
        .says(&[(1, "not a plain one")]);
    case("gbnf", "a ::= b{2001}\nb ::= \"b\"")
        .says(&[(1, "no rule is called `root`"), (1, "above 2000")]);
}

#[test]
fn a_models_tokens_make_the_language_grow() {
    case("gbnf", "root ::= <think> !<end>* <[7]>")
        .accepts(&["<think>anything", "<think>x"])
        .rejects(&["<think>", "think"])
        .says(&[
            (1, "`<think>` is about"),
            (1, "`!<end>`"),
            (1, "so the language grew"),
        ]);
}

#[test]
fn faults_have_a_line_and_a_mend() {
    assert_refused(
        "gbnf",
        &[
            ("root ::= \"a\"\n  \"b\"", 2, "only within `( )`"),
            ("root ::= \"a\" |\nb ::= \"b\"", 2, "write the empty text"),
            ("root ::= (\"a\"\nb ::= \"b\"", 2, "to close this"),
            ("root ::= \"a\nb ::= \"b\"", 2, "not closed on its line"),
            ("root ::= [a", 1, "never closed"),
            ("root ::= 'a'", 1, "double quotes"),
            ("root ::= [\\d]", 1, "no such escape"),
            ("root ::= \"\\uD800\"", 1, "no character"),
            ("root ::= \"a\"{3,2}", 1, "the lesser first"),
            ("root ::= \"a\" {b}", 1, "no count"),
            ("root ::= valeu\nvalue ::= \"a\"", 1, "did you mean `value`"),
        ],
    );
}

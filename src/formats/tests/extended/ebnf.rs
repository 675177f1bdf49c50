use super::{Case, assert_refused, case};
use crate::formats::tests::{read_with, sample};

#[test]
fn the_w3cs_has_classes_numbers_and_differences() {
    case("ebnf", &sample("markup.ebnf"))
        .accepts(&["<a >😀<?a??b>??></xm>", "<xmlx></X·>"])
        .rejects(&[
            "<xml></a>",
            "<a>&</a>",
            "<a><??>\x01?></a>",
            "<a><?<?><?></a>",
        ])
        .says(&[]);
    case(
        "ebnf",
        "[1] a ::= '\\' b.c [12]\n [ WFC: Match ]\n[2] b.c ::= [^'\\] // no\nd ::= 'd'",
    )
    .accepts(&["\\x1"])
    .rejects(&["\\\\1", "\\x"])
    .says(&[(2, "so the language grew")]);
}

#[test]
fn isos_has_commas_counts_and_names_with_spaces() {
    case("ebnf", &sample("numbers.ebnf"))
        .accepts(&["-10,0,##03.", "3"])
        .rejects(&["01", "##", "#1", "1 ,2"])
        .says(&[]);
    case(
        "ebnf",
        "a = long\n name, {b-c}-; longname = 'x'; b = 'b' | 'c'; c = 'c'; c = ;",
    )
    .accepts(&["xb", "xbb"])
    .rejects(&["x", "xc"])
    .says(&[]);
    case("ebnf", "a = {b}-; b = '(', {b}, ')';")
        .accepts(&["(())()"])
        .rejects(&[""])
        .says(&[]);
    case("ebnf", "a = 'a' |\n ? any letter ?;")
        .accepts(&["a"])
        .says(&[(2, "is prose, so the language shrank")]);
}

#[test]
fn wirths_has_none_of_these() {
    case("ebnf", "list = item {\",\" item} [end-mark].\nitem = \"\"\"\" d d.\nd = \"0\" … \"3\" | `\\`.\nend-mark = \".\".")
        .accepts(&["\"03", "\"1\\,\"22."])
        .rejects(&["\"04", "\"0"])
        .says(&[]);
    case("ebnf", "a = \"a\" | nl .\nnl = /* U+000A */ .")
        .rejects(&[""])
        .says(&[(2, "is prose")]);
}

#[test]
fn mixtures_are_read_as_they_are_meant() {
    case(
        "ebnf",
        "<a> ::= <big b> { ',' <big b> } [ '.' ]\n<big b> ::= [a-z]+ | 'A' | ... | 'C'",
    )
    .accepts(&["ab,B.", "C"])
    .rejects(&["a ", "a'"])
    .says(&[]);
    case("ebnf", "a ::= 'x' [sign]\nsign ::= '-'")
        .accepts(&["x", "x-"])
        .rejects(&["xs"]);
    case("ebnf", "a: b? 'x'\nb: 'b'")
        .accepts(&["x", "bx"])
        .says(&[]);
    case("ebnf", "a = \"\\\"\", \"\\n\";")
        .accepts(&["\"\n"])
        .says(&[(1, "as escapes")]);
    case("ebnf", "a = 'a', '\\n';")
        .accepts(&["a\\n"])
        .says(&[(1, "no escapes")]);
}

#[test]
fn a_close_call_gets_a_note_and_a_flag_decides() {
    case("ebnf", "a ::= [z-a]").says(&[(1, "the W3C's refuses it"), (1, "nothing defines")]);
    case("ebnf", "a ::= 'x' [b]\nb ::= 'y'")
        .accepts(&["xy"])
        .says(&[(1, "but it may be the W3C's")]);
    let text = "a ::= 'x' [b] | b\nb ::= 'y'";
    case("ebnf", text)
        .accepts(&["xb"])
        .says(&[(1, "but it may be Wirth's")]);
    Case::of(read_with("--from=ebnf --dialect=wirth", text))
        .accepts(&["x", "xy"])
        .says(&[]);
}

#[test]
fn a_difference_is_exact_through_tail_recursion_and_else_is_named() {
    case(
        "ebnf",
        "a ::= w - ('if' | 'while' | 'i' w 'e')\nw ::= [a-z] w?",
    )
    .accepts(&["i", "iff", "whil", "ie"])
    .rejects(&["if", "while", "ice", ""])
    .says(&[]);
    let nested = case(
        "ebnf",
        "a ::= (w - 'abcdefgh') - ('a' w)\nw ::= l+\nl ::= [a-z]",
    );
    assert!(!nested.0.to_string().contains("rest"), "{}", nested.0);
    nested.accepts(&["a", "ba"]).rejects(&["ab"]).says(&[]);
    case("ebnf", "a ::= 'x' b\nb ::= c - 'd'\nc ::= '(' c ')' | 'd'")
        .accepts(&["x(d)", "xd"])
        .says(&[(
            2,
            "`c`, which is recursive other than at its end, so the language grew",
        )]);
    case("ebnf", "a ::= [a-z] - (b - c)\nb ::= 'b'")
        .accepts(&["b"])
        .says(&[(1, "not exact"), (1, "`c`, which no rule defines")]);
}

#[test]
fn faults_have_a_line_and_a_mend() {
    assert_refused(
        "ebnf",
        &[
            ("a = 'a', b;\nb = ('b';", 2, "to close this"),
            ("a ::= 'a\nb ::= 'b'", 1, "not closed on its line"),
            ("a = 'a'; (* no\n", 1, "comment is never closed"),
            ("a = 'a';\n | 'b';", 2, "expected a rule"),
            ("a ::= [z-a$]", 1, "backwards"),
            ("a = 0 | 1;", 1, "quote a digit"),
            ("a ::= 'a' & 'b'", 1, "`&`"),
        ],
    );
}

//! Each verdict here is Lark's own, unless a warning says that the language changed.

use super::{Case, assert_refused, case, open};
use crate::formats::tests::sample;

#[test]
fn a_grammar_has_the_texts_that_lark_gives_it() {
    case("lark", &sample("config.lark"))
        .accepts(&[
            "",
            " a_é = -1.e5; -- no\n$12=[ON,#fA0 , [\"\\\"\"]] ",
            "a=1b=2",
        ])
        .rejects(&["a=[1,]", "a=#ab", "a=#abcdefa=1", "a=\"\n\"", "A=1"])
        .says(&[]);
}

#[test]
fn a_terminal_tries_its_longest_alternative_first_and_takes_one_match() {
    case("lark", "start: A \"b\"\nA: \"a\" | \"ab\"")
        .accepts(&["abb"])
        .rejects(&["ab"]);
    // A turn that reads nothing ends its loop.
    case("lark", "start: /x(a?c?|b)*/ \"b\"")
        .accepts(&["xb", "xab", "xacab"])
        .rejects(&["xabb"]);
    case("lark", "start: /a|ab/ \"b\"")
        .accepts(&["ab"])
        .rejects(&["abb"]);
    case("lark", "start: A\nA: /a+/ | /[ab]+/").accepts(&["ab"]);
    case("lark", "start: A\nA: /aa{0,}/ | /[ab]+/").rejects(&["ab"]);
    case(
        "lark",
        "start: A\nA: WORD | CNAME\n%import common (WORD, CNAME)",
    )
    .accepts(&["a1"]);
    case("lark", "start: A\nA: \"x\" B \"y\"\nB: /a|b/")
        .accepts(&["xa", "by"])
        .rejects(&["xay"])
        .says(&[(2, "divide what stands beside it")]);
    let string = "%import common.ESCAPED_STRING -> S\n";
    case("lark", &format!("{string}start: A\nA: S \"x\"")).accepts(&[r#""a"b"x"#]);
    case("lark", &format!("{string}start: S \"x\"")).rejects(&[r#""a"b"x"#]);
}

#[test]
fn regular_expressions_are_pythons() {
    for (regex, accepted, rejected) in [
        (r"/a{,2}b{x}{/", "aab{x}{", "aaab{x}{"),
        (r"/[[&&~~][]a-][^]]/", "&-a", "&-]"),
        (r"/\<\101\0[\7\b]\//", "<A\0\x08/", "<A\0b/"),
        (r"/\w\s\d/", "²\x1c٣", "\u{301} 1"),
        (r"/(?a)\w\W/", "aé", "éé"),
        (r"/a\b.\B.\Z/", "a--", "a-b"),
        (r"/(?i)a(?-i:b)(?#no)(?P<x>c)/", "AbC", "ABC"),
        ("/a [ #] # no\n \\ b/x", "a# b", "a b"),
        (r"/a.$/sm", "a\n", "a"),
        (r"/[\ud800-\ue000]\x2e/", "\u{e000}x", "a."),
        (r#""\\\"\x41\d\n""#, "\\\"A\\d\n", "\\\"Ad\n"),
    ] {
        case("lark", &format!("start: {regex}"))
            .accepts(&[accepted])
            .rejects(&[rejected])
            .says(&[]);
    }
    case("lark", r#"start: /[\\"]/"#)
        .rejects(&["\\"])
        .says(&[(1, "as only")]);
}

#[test]
fn what_is_not_regular_is_named_with_what_became_of_the_language() {
    let text = "start: A | B | C | _INDENT\nA: /([ab])\\1/\nB: /c(?!de)./\nC: /x++$y?/\n%declare _INDENT UNUSED";
    case("lark", text)
        .accepts(&["aa", "ab", "cd", "xx"])
        .rejects(&["", "_INDENT"])
        .says(&[
            (2, "`\\1` is not regular, so the language grew"),
            (
                3,
                "`(?!de)` looks at more than one character, so the language grew",
            ),
            (4, "`++`"),
            (4, "`$`"),
            (
                5,
                "indentation, which is not context-free, so the language shrank",
            ),
        ]);
}

#[test]
fn an_ignored_terminal_may_be_used_too() {
    case(
        "lark",
        "start: \"a\" S \"b\"\nS: \" \"\n%ignore S\n%ignore \"-\" | \"+\"",
    )
    .accepts(&["a b", " a-  +b "])
    .rejects(&["ab"])
    .says(&[]);
}

#[test]
fn templates_take_values_and_templates() {
    let text = "start: twice{pair, \"a\"} pair{pair{/[bc]/}} more{\"d\"}\n\
                twice{t, x}: t{x} t{x}\npair{x}: x x\nmore{x}: x more{x} |\npair_a: \"z\"";
    case("lark", text)
        .accepts(&["aaaabcbc", "aaaabbbbddd"])
        .rejects(&["aabcbc", "zzbcbc"])
        .says(&[]);
}

#[test]
fn imports_bring_what_they_need_under_other_names() {
    let main = "%import .lib.sum.total -> all\n%import .lib.sum (D, list)\n\
                start: all term list{D}\nterm: \"!\"\n%override D: \"d\"\n%extend all: \"none\"";
    let sum = "total: term (\"+\" term)*\nterm: N | D\nN: D D\nD: \"0\"..\"9\"\nlist{x}: x+\n\
               unused: /(a)\\1/\n%ignore \" \"";
    Case::of(open(&[("g.lark", main), ("lib/sum.lark", sum)]))
        .accepts(&["12+d!dd", "none!d"])
        .rejects(&["1!d", "dd!d", "12 !d", "!!d"])
        .says(&[]);
    case(
        "lark",
        "start: NUMBER\n%import common (NUMBER, INT, WS)\n%extend WS: \"_\"\n%extend INT: \"x\"",
    )
    .says(&[(4, "does not extend `NUMBER`")]);
    let circle = [
        ("a.lark", "%import .b.x\ny: x"),
        ("b.lark", "\n%import .a.y\nx: y"),
    ];
    let error = open(&circle).map(drop).unwrap_err().to_string();
    assert!(
        error.contains("a.lark → b.lark → a.lark") && error.contains("b.lark:2:"),
        "{error}"
    );
}

#[test]
fn faults_have_a_line_and_a_mend() {
    assert_refused(
        "lark",
        &[
            ("start: a\n  \"b\"", 2, "begins with `|`"),
            ("start: 'a'", 1, "double quotes"),
            ("start: Name", 1, "lower case"),
            ("start: \"\"", 1, "no empty strings"),
            ("start: /a\nb: /b/", 1, "not closed on its line"),
            ("start: /a\\q/", 1, "`\\q`"),
            ("start: /(a/", 1, "cannot be read"),
            ("start: \"ab\"..\"c\"", 1, "one character"),
            ("start: A\nA: \"a\" B?\nB: A", 2, "is recursive"),
            ("start: A\nA: b\nb: \"b\"", 2, "is a rule"),
            ("start: \"a\"\nstart: \"b\"", 2, "%extend"),
            ("start: \"a\"\n%override b: \"b\"", 2, "not defined before"),
            ("start: t\nt{x}: x", 1, "is a template"),
            ("start: t{A, A}\nt{x}: x", 1, "takes 1 argument"),
            (
                "start: NUMBR\n%import common.NUMBR",
                1,
                "did you mean `NUMBER`",
            ),
            ("start: a\n%import python.a", 2, "beside this file"),
            ("start: \"a\"\n%ignore WS", 2, "define or import it"),
            ("start: \"a\"\n%json {}", 2, "Lark has no `%json`"),
        ],
    );
}

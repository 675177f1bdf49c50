use super::{Case, assert_refused, case};
use crate::formats::tests::{read_with, sample};

#[test]
fn strings_ignore_case_unless_marked_and_so_do_names() {
    case("abnf", &sample("header.abnf"))
        .accepts(&["X-1:1\r\n", "a: \t123.45 ,Any,\"!#\"\r\n"])
        .rejects(&[
            "a:1\n",
            "a:any\r\n",
            "a:1234\r\n",
            "a:1.5\r\n",
            "a:1,,2\r\n",
            "a:\r\n",
        ])
        .says(&[(2, "HTTP's list")]);
    case(
        "abnf",
        "A = \"k1\" %i\"b\" %x61.62 <B>\nb = *2\"c\" 0<prose> \"\"",
    )
    .accepts(&["K1Bab", "k1babCc"])
    .rejects(&["\u{212a}1bab", "k1bAB", "k1babccc"])
    .says(&[]);
    Case::of(read_with(
        "--from=abnf --start=inner",
        "a = Inner\nINNER = \"i\" inner / \"\"",
    ))
    .accepts(&["ii"]);
}

#[test]
fn only_the_core_rules_in_use_are_added_and_a_files_own_win() {
    let read = case(
        "abnf",
        "a = digit hexdig sp LWSP\nDigit = \"x\"\nSP =/ \"_\"",
    )
    .accepts(&["x0 ", "xf_", "xF \r\n\t"])
    .rejects(&["00 ", "xx ", "x0 \r\n"]);
    assert!(!read.0.to_string().contains("ALPHA"));
    read.says(&[]);
    case("abnf", "a = ALPHA\nALPHA = <see RFC 5234>")
        .accepts(&["z"])
        .says(&[(2, "core rule")]);
}

#[test]
fn a_rule_goes_on_past_the_end_of_a_page() {
    let text = "   a = \"x\" /\n\n\nAuthor   Standards Track    [Page 7]\n\x0c\n\
                RFC 9999      A Title      June 2030\n\n       b\n\n      b = \"y\"\n\t\"z\"\n   b = \"y\" \"z\"";
    case("abnf", text)
        .accepts(&["x", "yz"])
        .rejects(&["y"])
        .says(&[]);
}

#[test]
fn lists_have_their_counts() {
    case("abnf", "a = #\"a\" \";\" 2#3\"b\"")
        .accepts(&[";b,b", "a , a;b,\tb,b"])
        .rejects(&[";b", ";b,b,b,b", ",;b,b"]);
}

#[test]
fn what_the_file_leaves_to_others_makes_the_language_shrink() {
    case(
        "abnf",
        "a = \"a\" / b / c / URI\nb = <any\n   text>\nc =/ \"c\" | \"d\"",
    )
    .accepts(&["a", "d"])
    .rejects(&["<any text>", "URI", ""])
    .says(&[
        (1, "`URI`, so the language shrank"),
        (2, "`<any text>` is prose"),
        (4, "adds to `c`"),
        (4, "not `|`"),
    ]);
}

#[test]
fn a_start_that_leaves_out_most_rules_gets_a_note() {
    case("abnf", "d = \"0\"\nn = 1*d\nsum = n \"+\" n")
        .accepts(&["0"])
        .says(&[(1, "`sum` uses more")]);
}

#[test]
fn faults_have_a_line_and_a_mend() {
    assert_refused(
        "abnf",
        &[
            ("a = \"a\"\nA = \"b\"", 2, "write `=/`"),
            ("  a = \"a\"\n\n  This is prose", 3, "put `;` before prose"),
            ("a = \"a\" /\nb = \"b\"", 2, "expected a name"),
            ("a = b*\n", 1, "before what it repeats"),
            ("a = <any\nb = <other>", 1, "close it with `>`"),
            ("a = b+", 1, "`1*x`"),
            ("a = 'b'", 1, "double quotes"),
            ("a = \"\\\"\"\n", 1, "DQUOTE"),
            ("a = %x5A-41", 1, "backwards"),
            ("a = %d1F", 1, "decimal digit"),
            ("a = %x110000", 1, "no character"),
            ("a = 3*2b", 1, "the lesser first"),
            ("a = ( b\nb = c", 2, "to close this"),
            (
                &format!("a = {}b{}", "1#(".repeat(40), ")".repeat(40)),
                1,
                "too large",
            ),
        ],
    );
}

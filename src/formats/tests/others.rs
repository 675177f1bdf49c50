//! NLTK, Bison and JSON.

use super::{assert_reads, assert_refuses, read_with, sample};
use crate::formats::{Format, write};
use crate::limits::Budget;

#[test]
fn nltk_is_read_as_nltk_reads_it() {
    let rules = r#"start: S; NP -> Det cat | Det "dog's" ball | she; S -> NP VP; Det -> a | ε; VP -> sleeps | sees NP"#;
    assert_reads("", &sample("sentences.cfg"), rules, &[]);
    assert_reads(
        "",
        "S -> 'a' S [0.4] | NP-SBJ [.6]\nNP-SBJ -> '#' [1.0] # one",
        "S -> a S | <NP-SBJ>; <NP-SBJ> -> #",
        &["probab"],
    );
    assert_reads(
        "--from=nltk",
        "S->'a'S|''",
        "S -> a S | ε",
        &["empty quotes"],
    );
    assert_refuses("", "%start S\nS -> 'a\nS -> b", 2, "never closed");
    assert_refuses("--from=nltk", "S -> NP[NUM=?n]", 1, "feature grammars");
    assert_refuses("--from=nltk", "S -> A B -> C", 1, "expected");
    assert_refuses("--from=nltk", "# nothing", 0, "no rules");
}

#[test]
fn a_fully_quoted_file_is_nltks_whatever_its_terminals() {
    assert_reads(
        "",
        r"S -> '\theta' S | '\nu'",
        r#"S -> "\\theta" S | "\\nu""#,
        &[],
    );
    assert_reads("", r"S -> ' x' S | 'y '", r#"S -> " x" S | "y ""#, &[]);
    assert_reads(
        "",
        r"S -> 'a' '\n'",
        r#"S -> a "\\n""#,
        &["backslash as itself"],
    );
    let primed = read_with("", "S -> A' B' | 'x'\nB -> 'b'").unwrap();
    assert!(
        primed.items[0].symbols().find("A'", true).is_some(),
        "{primed}"
    );
}

#[test]
fn nltk_names_have_combining_marks_and_plain_digits() {
    let written = |text: &str| {
        let document = read_with("", text).unwrap();
        write(&document, Format::Nltk, &Budget::default())
            .unwrap()
            .text
    };
    let hindi = "%start वाक्य\nवाक्य -> संज्ञा 'है'\nसंज्ञा -> 'घर'\n";
    assert_eq!(written(hindi), hindi);
    assert_eq!(
        written("%start A₁\nA₁ -> x² A1\nx² -> 'x²'\nA1 -> B½\nB½ -> 'a'"),
        "%start A1_2\nA1_2 -> x2 A1\nx2 -> 'x²'\nA1 -> B\nB -> 'a'\n"
    );
}

#[test]
fn bison_names_tokens_as_bison_does() {
    assert_reads(
        "",
        "%%\ns: YYerror 'a' | error 'b'",
        "s -> error a | error b",
        &["`error`"],
    );
    assert_reads("", "%%\ns: foo | 'a' %prec foo", "s -> foo | a", &[]);
    assert_reads(
        "",
        r#"%% s: "\303\251" "\xc3\xa9" "\u00e9" "\351t\351""#,
        "s -> é é é été",
        &[],
    );
    assert_reads(
        "",
        "%token a, b\n%%\ns: a, b | ',' , ;",
        r#"s -> a b | ",""#,
        &[],
    );
    for before in ["%start s", "%define api.pure full", "/* one line */"] {
        assert_reads(
            "",
            &format!("{before} %% s: 'a' s | ; %% int x;"),
            "s -> a s | ε",
            &[],
        );
    }
}

#[test]
fn an_action_ends_at_its_own_brace() {
    for code in [
        "x = '}}';",
        "f('é','}');",
        "x = 'a }' + L'}' + u8'{';",
        "switch (c) { case'a': case'}': n = 1'000'000; }",
        "s := `\n}\n\\`",
        "fn f<'a, 'b>(x: &'a str) { g::<'b>('}') }",
        "'outer: loop { break; } f('}')",
    ] {
        assert_reads(
            "",
            &format!("%%\ns: 'a' {{ {code} }} | 'b' {{ '' }}"),
            "s -> a | b",
            &[],
        );
    }
}

#[test]
fn bison_is_read_without_its_code() {
    let rules = r#"start: lines; left: + "<="; sum -> sum + {action} sum | sum "<=" sum %prec "<=" | number {action} "LIST"; lines -> ε | lines sum "\n" | lines error "\n""#;
    assert_reads("", &sample("sums.y"), rules, &["`error`"]);
    assert_reads(
        "",
        "%token a A \"a\"\n%%\ns: 'a' a A \"a\";",
        r#"s -> a "a'" "A" "A""#,
        &[],
    );
    assert_reads(
        "",
        "%%\ns: t = { it's } ; ; | '\\x41' '\\101'\n%token t;",
        r#"s -> t | "A" "A""#,
        &[],
    );
    assert_reads(
        "",
        "%token T MACRO(X) \"t\"\n%%\ns: T { a := `}` + '\\'' }",
        "s -> t",
        &[],
    );
    assert_reads(
        "",
        "%%\ns: NUM rest",
        "nonterminals: rest; s -> \"NUM\" rest",
        &["in capitals", "`rest` has no rules"],
    );
    assert_reads(
        "",
        "%start b a\n%%\na: 'x'; b: a",
        "start: b; a -> x; b -> a",
        &["one start symbol"],
    );
    assert_refuses("", "%%\ns: a { if (x) {\n;", 2, "never closed");
    assert_refuses("", "%token s\n%%\ns: 'a'", 3, "declared as a token");
    assert_refuses("", "%start t\n%%\ns: 'a'", 1, "has no rules");
    assert_refuses("", "%%\ns: option(a)", 2, "parameters");
    assert_refuses("", "%%\ns: %empty 'a'", 2, "beside symbols");
}

#[test]
fn json_holds_all_of_a_document() {
    let auto = r#"
        /// Runs of a.
        grammar G { nonterminals: Unused; S -> a S | ε }
        pda M { start: q0; stack: Z; final: qf; states: idle; (q0, a, Z) -> (qf, ε) }
        tm T { start: p; input: "*"; final: q; (p, *) -> (q, "*", S) }
        test G { accept "aa"; reject "b" }
        test T { input "" gives "*" }
        pipeline tidy = remove-useless
    "#;
    let [from_json, from_auto] =
        [&sample("document.json"), auto].map(|text| read_with("", text).unwrap());
    assert_eq!(from_json.to_string(), from_auto.to_string());
    assert_eq!(
        read_with("", from_auto.to_json()).unwrap().to_string(),
        from_auto.to_string()
    );
}

#[test]
fn faulty_json_is_refused_with_its_cause() {
    let cases = [
        (
            r#""version": 1,"#,
            r#""version": 2, "new": 0,"#,
            0,
            "version 2",
        ),
        (r#""doc":"#, r#""docs":"#, 2, "unknown key `docs`"),
        (
            r#""lhs": "S", "rhs": []"#,
            r#""lhs": "", "rhs": []"#,
            3,
            "a name is empty",
        ),
        (
            r#"{"n": "S"}"#,
            r#"{"n": "S", "t": "S"}"#,
            0,
            "either `t` or `n`",
        ),
        (
            r#""stack": ["Z"],"#,
            r#""stack": ["Z"], "blank": "_","#,
            0,
            "a pda has no key `blank`",
        ),
        (
            r#", "push": []"#,
            "",
            0,
            "transition 1: the key `push` is missing",
        ),
        (r#""final-state""#, r#""final""#, 0, "must be one of"),
        (
            r#""read": ["a"]"#,
            r#""read": [null]"#,
            0,
            "only a Turing machine",
        ),
        (
            r#""move": ["S"]"#,
            r#""move": ["S", "L"]"#,
            0,
            "one entry a tape",
        ),
        (
            r#""input": ["*"]"#,
            r#""input": ["_"]"#,
            0,
            "the blank is in the input alphabet",
        ),
        (r#""name": "M""#, r#""name": "G""#, 0, "two items"),
        (r#""item": "T""#, r#""item": "U""#, 0, "no such item"),
        (
            r#""item": "T""#,
            r#""item": "G""#,
            0,
            "only a Turing machine",
        ),
        (
            "pipeline tidy = remove-useless",
            "grammar H {}",
            0,
            "only a pass or a pipeline",
        ),
        ("]}]}\n]", "]}]\n]", 8, "not valid JSON"),
    ];
    for (sound, broken, line, cause) in cases {
        assert_refuses(
            "",
            sample("document.json").replacen(sound, broken, 1),
            line,
            cause,
        );
    }
}

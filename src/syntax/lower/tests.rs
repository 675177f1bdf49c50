use crate::document::Document;
use crate::ir::Item;
use crate::limits::Budget;
use crate::testing::{self, random};

/// Each row with its symbols' names and kinds, then the header.
fn contents(item: &Item) -> String {
    let names = |syms: &[crate::Sym]| {
        syms.iter()
            .map(|&sym| {
                (
                    item.symbols().name(sym),
                    sym.is_nonterminal(),
                    sym.is_reserved(),
                )
            })
            .collect::<Vec<_>>()
    };
    let rows = (0..item.len())
        .map(|row| item.with_fields(row, |all| all.iter().map(|field| names(field)).collect()));
    let header = match item {
        Item::Pda(pda) => format!("{:?} {:?}", pda.acceptance(), names(pda.initial_stack())),
        Item::Grammar(_) | Item::Tm(_) => String::new(),
    };
    format!(
        "{:?} {:?} {:?} {header}",
        rows.collect::<Vec<Vec<_>>>(),
        names(&[item.common().start]),
        names(item.finals())
    )
}

#[test]
fn printed_items_read_back_whatever_their_names() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let item = random::awkward_item(&mut random);
        let text = item.to_string();
        let again = testing::item(&text);
        assert_eq!(contents(&again), contents(&item), "{text}");
        assert_eq!(again.to_string(), text);
    }
}

#[test]
fn examples_print_and_read_back_with_their_tests_and_passes() {
    for (name, document) in testing::examples() {
        assert!(
            document.warnings().is_empty(),
            "{name}: {:?}",
            document.warnings()
        );
        let text = document.to_string();
        let again = Document::parse(&name, &text).unwrap();
        assert_eq!(again.to_string(), text);
        assert_eq!(
            (again.tests.len(), again.definitions.len()),
            (document.tests.len(), document.definitions.len())
        );
    }
}

#[test]
fn symbols_are_read_as_the_manual_says() {
    let cases = [
        ("S → a S' | λ\nS' ::= ϵ | epsilon b'", None),
        (
            "S -> 'x y' <S> \"S\" <a b> |\n<a b> -> \"\\u{41}\\n\"",
            Some("S -> \"x y\" S \"S\" <a b> | ε\n  <a b> -> \"A\\n\""),
        ),
        (
            "E -> E<=E | E < E | E > E | ( E )",
            Some("E -> E < = E | E < E | E > E | ( E )"),
        ),
        (
            "terminals: ID NUM\nX -> ID /* a\nb */ NUM // c\n\n // d\n | ;X -> '",
            Some("X -> \"ID\" \"NUM\" | ε | \"'\""),
        ),
        (
            "start -> grammar\ngrammar -> 名 <T_<>\n<T_<> -> <",
            Some("start -> grammar\n  grammar -> 名 <T_\\<>\n  <T_\\<> -> <"),
        ),
    ];
    for (rules, expected) in cases {
        let printed = Document::parse("", &format!("grammar G {{\n{rules}\n}}"))
            .map(|document| document.to_string());
        match expected {
            Some(expected) => {
                assert!(
                    printed
                        .as_ref()
                        .unwrap()
                        .ends_with(&format!("  {expected}\n}}\n")),
                    "{printed:?}"
                )
            }
            None => assert!(printed.is_err()),
        }
    }
}

#[test]
fn ebnf_operators_mean_what_they_do_in_regular_expressions() {
    let cases = [
        ("a* b", "b ab aab"),
        ("(a | b b)+", "a aa bb aaa abb bba"),
        ("a? (b (\"*\" | ε))?", " a b ab b* ab*"),
        ("(a b?)* | ((c))", " a c aa ab aaa aab aba"),
        ("a+? S_opt\nS_opt -> x", "x ax aax"),
    ];
    for (body, expected) in cases {
        let words = testing::oracle::words(&testing::item(&format!("ebnf G {{ S -> {body} }}")), 3);
        let mut words: Vec<String> = words.iter().map(|word| word.concat()).collect();
        words.sort_by_key(String::len);
        assert_eq!(words.join(" "), expected, "{body}");
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let text = format!(
        "ebnf G {{ S -> {}a{} }}",
        "(b ".repeat(20_000),
        ")?".repeat(20_000)
    );
    assert_eq!(testing::item(&text).len(), 40_001);
}

#[test]
fn diagnostics() {
    let cases = [
        (
            "silent_slips",
            "grammar G {\n  Stmt -> id = E ;\n  E ->\n    | λ x . E\n  T -> a U -> b\n  V -> <a|b>\n}",
        ),
        (
            "run_together",
            "grammar G {\n  S -> aSb | AB | Exrp\n  A -> a\n  Expr -> b\n}",
        ),
        (
            "not_rules",
            "grammar G {\n  S => a\n  a S -> b\n  strat: S\n  # note\n  F -> for ( x ; y )\n  B -> { x }\n  C -> \"a\n}",
        ),
        (
            "items",
            "gramar G { S -> a }\n\ngrammar H { S -> a }\npda H { }\ntest I { accept \"\" }\ngrammar J {\n  S -> a\n",
        ),
        ("ebnf", "ebnf G {\n  S -> * a | ( b\n  T -> a ) ε\n}"),
        (
            "pda",
            "pda M {\n  stack: Z\n  accept: empty-stak\n  (q, a) -> (q, Z)\n  (q, a, Z) (q, Z)\n  (q, (, Z) -> (q, Z)\n}",
        ),
        (
            "pda_names",
            "pda M {\n  final: dnoe\n  (q, a, Z) -> (q, AZ)\n  (q, b, A) -> (done, ε)\n}",
        ),
        (
            "tm",
            "tm M {\n  input: a _\n  (q, a _) -> (q, a, R S)\n  (q, ε b) -> (q, a b, X R)\n}",
        ),
        (
            "tests",
            "grammar G { S -> a }\ntest G {\n  accept ab\n  acept \"a\"\n  input \"a\" gives \"b\"\n}",
        ),
        (
            "pass_syntax",
            "pass p: grammar {\n  ad A -> b\n  add A -> b ; c if\n  add A -> ( b )\n  done if count(A -> _..) > 1\n  done if not (nullable(A), start(A))\n}\npipeline q = fixpoint(p",
        ),
        (
            "lints",
            "grammar G {\n  S -> a | A B\n  A -> A a\n  B -> b\n  C -> c\n}\ngrammar E { S -> S x y }\ntm M {\n  final: f\n  (p, a) -> (f, a, R)\n  (q, a) -> (p, a, R)\n}\npda P {\n  stack: Z\n  (p, a, Z) -> (p, Z Z)\n}",
        ),
        (
            "look_alikes",
            "grammar G {\n  S -> “a” S | 𝜀 | b |\n    | c\n}\ntm M {\n  input: 01\n  final: f\n  (p, 0) -> (p, 1, R)\n  (p, 1) -> (p, 0, R)\n  (p, □) -> (f, □, S)\n}",
        ),
        (
            "tokens",
            "grammar G {\n  lexer: longst\n  token A = /(a/\n  token B = /a(?!bc)/\n  token C = /a/g\n  token D = (A | B\n  token E = * A\n  token F = A{5,2}\n  token /x/\n  token H = A -> push\n  token I = [a-z]\n  S -> A\n}\ntm M { skip \" \" }",
        ),
        (
            "lexicon",
            "grammar G {\n  token A = A \"a\" | DIGT\n  fragment DIGIT = /\\d/\n  token B = /b*/ -> mode(M)\n  token C = /c*/\n  token C = \"c\"\n  S -> A DIGIT\n}\nfa F {\n  lexer: none\n  skip in M = \" \"\n}",
        ),
        (
            "wirth",
            "ebnf G {\n  S -> a [ b ] { , a }\n  T -> a{200000}\n}",
        ),
        (
            "braces",
            "pda M {\n  final: {f}\n  (f, a, ε) -> (f, ε)\n}\npass p: pda {\n  remove final(q) if state(q)\n    not start(q)\n}",
        ),
    ];
    for (name, text) in cases {
        let shown = match Document::parse("input.auto", text) {
            Ok(document) => [
                document.warnings(),
                &crate::lint::all(&document, &Budget::default()),
            ]
            .concat()
            .iter()
            .map(ToString::to_string)
            .collect(),
            Err(error) => error.to_string(),
        };
        testing::snapshot("diagnostics", name, &format!("{text}\n\n{shown}"));
    }
}

#[test]
fn a_doc_comment_is_the_same_through_json() {
    let document = Document::parse(
        "",
        "///\n///   Indented.\n///\n///  More.\n///\ngrammar G { S -> a }",
    )
    .unwrap();
    assert!(
        document
            .to_string()
            .starts_with("/// Indented.\n///\n///  More.\ngrammar")
    );
    assert_eq!(
        Document::read("", document.to_json().as_bytes())
            .unwrap()
            .to_string(),
        document.to_string()
    );
}

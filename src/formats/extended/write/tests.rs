//! What is written is read back, and judged by the oracles of `testing`.

use crate::diagnostics::{Result, Severity, Source};
use crate::document::{Document, Origin};
use crate::formats::{Format, ReadOptions, Written, read, write};
use crate::ir::{Item, Lexing};
use crate::limits::{Budget, Limits};
use crate::pipeline::Registry;
use crate::recognize::{Input, Options, Recognizer, Verdict};
use crate::testing::text::{Oracle, random_source, texts};
use crate::testing::{self, cases, item, oracle, random};
use fastrand::Rng;

const FORMATS: [Format; 5] = [
    Format::Antlr,
    Format::Lark,
    Format::Gbnf,
    Format::Abnf,
    Format::Ebnf,
];

fn written(item: &Item, format: Format) -> Result<Written> {
    let mut document = Document::new(&Source::new("test", ""));
    document.push(item.clone(), Origin::default());
    write(&document, format, &Budget::default())
}

#[track_caller]
fn read_as(format: Format, text: &str) -> Item {
    let options = ReadOptions {
        from: Some(format),
        ..ReadOptions::default()
    };
    let document = read("written", text.into(), &options, &Budget::default());
    let mut document = document.unwrap_or_else(|error| panic!("{text}\n{error}"));
    document.items.remove(0)
}

fn verdicts(item: &Item, texts: &[String]) -> Vec<bool> {
    let mut recognizer = Recognizer::new(item, &Budget::default()).unwrap();
    let accepts = |text: &String| {
        let input = Input::Verbatim(text.clone());
        let outcome = recognizer.run(&input, Options::default(), &Budget::default());
        outcome.unwrap().verdict() == Verdict::from(Some(true))
    };
    texts.iter().map(accepts).collect()
}

fn passed(item: &Item, passes: &str) -> Item {
    Registry::standard()
        .run(passes, item, &Limits::default())
        .unwrap()
}

/// Checks the verdicts of what is written, but for the changes that a warning owns to. Says whether there is none.
#[track_caller]
fn keeps_verdicts(item: &Item, format: Format, texts: &[String], expected: &[bool]) -> bool {
    let Written { text, notes } = match written(item, format) {
        Ok(written) => written,
        Err(error) => {
            assert!(
                error.to_string().contains("derives no text"),
                "{item}\n{error}"
            );
            assert!(!expected.contains(&true), "{item}");
            return false;
        }
    };
    let may_have = |change| notes.iter().any(|note| note.message().contains(change));
    let (may_grow, may_shrink) = (may_have("grown"), may_have("shrunk"));
    let again = read_as(format, &text);
    for ((sample, &was), is) in texts.iter().zip(expected).zip(verdicts(&again, texts)) {
        let is_owned = if is { may_grow } else { may_shrink };
        assert!(
            was == is || is_owned,
            "{sample:?} was {was}\n{item}\n{text}\n{notes:?}"
        );
    }
    if matches!(format, Format::Gbnf | Format::Abnf) {
        assert!(
            crate::analysis::Property::LeftRecursionFree.holds(&again),
            "{item}\n{text}"
        );
    }
    !may_grow && !may_shrink
}

#[test]
fn folding_keeps_the_language_of_any_helpers() {
    let mut random = Rng::with_seed(1);
    let texts = Vec::from_iter(texts(5).into_iter().filter(|it| !it.contains(['é', ' '])));
    for round in 0..cases(120) as usize {
        let mut grammar =
            random::grammar_named(&mut random, &["S", "A", "B", "C", "D"], &["a", "b"]);
        for sym in grammar
            .nonterminals()
            .iter()
            .filter(|_| random.usize(..4) > 0)
        {
            grammar.symbols_mut().mark_helper(sym);
        }
        let mut item = Item::from(grammar);
        let words = Vec::from_iter(oracle::words(&item, 5).iter().map(|word| word.concat()));
        let expected = Vec::from_iter(texts.iter().map(|text| words.contains(text)));
        if let Some(passes) = ["left-recursion", "left-factor", "cnf"].get(round % 6) {
            item = passed(&item, passes);
        }
        for format in FORMATS {
            let is_exact = keeps_verdicts(&item, format, &texts, &expected);
            assert!(is_exact || !expected.contains(&true), "{item}");
        }
    }
}

#[test]
fn verdicts_change_only_as_a_warning_says() {
    let texts = texts(4);
    let mut exact = [0; 3];
    for seed in 0..cases(45) {
        let lexing = Lexing::ALL[seed as usize % 3];
        let is_plain = lexing != Lexing::Greedy || seed % 2 == 0;
        let item = item(&random_source(&mut Rng::with_seed(seed), lexing, is_plain));
        let oracle = Oracle::new(&item, 4);
        let expected = Vec::from_iter(texts.iter().map(|text| oracle.accepts(text)));
        for format in FORMATS {
            let is_exact = keeps_verdicts(&item, format, &texts, &expected);
            assert!(
                is_exact || lexing != Lexing::None || !expected.contains(&true),
                "{item}"
            );
            exact[seed as usize % 3] += usize::from(is_exact);
        }
    }
    assert!(exact.iter().all(|&count| count > 20), "{exact:?}");
}

#[test]
fn any_name_and_any_text_can_be_written() {
    let mut random = Rng::with_seed(2);
    let names = [
        &random::AWKWARD_NAMES[..],
        &["root", "EOF", "grammar", "a-b", "a_b", "\\\"", "^-]", "😀"],
    ]
    .concat();
    for _ in 0..cases(100) {
        let item = Item::from(random::grammar_named(&mut random, &names, &names));
        let texts = Vec::from_iter(oracle::words(&item, 3).iter().map(|word| word.concat()));
        for format in FORMATS {
            keeps_verdicts(&item, format, &texts, &vec![true; texts.len()]);
        }
    }
}

#[test]
fn classes_keep_their_characters() {
    let special = r#"^-]\["'/#|&~ aF0é😀"#;
    let texts = Vec::from_iter(special.chars().chain(['\n', '\0', 'b']).map(String::from));
    let mut random = Rng::with_seed(3);
    for _ in 0..cases(60) {
        let mut class = String::from(if random.bool() { "^" } else { "" });
        for _ in 0..random.usize(1..4) {
            let mut ends = [(); 2].map(|()| random.choice(&texts).unwrap().chars().next().unwrap());
            ends.sort_unstable();
            let ends = ends.map(|c| format!("\\U{:08X}", u32::from(c)));
            class += &ends[..random.usize(1..=2)].join("-");
        }
        let item = item(&format!("grammar G {{ token C = /[{class}]/; S -> C }}"));
        let oracle = Oracle::new(&item, 1);
        let expected = Vec::from_iter(texts.iter().map(|text| oracle.accepts(text)));
        assert!(
            FORMATS
                .iter()
                .all(|&it| keeps_verdicts(&item, it, &texts, &expected))
        );
    }
}

#[test]
fn what_no_pass_changed_comes_out_as_it_went_in() {
    let antlr = "grammar G;\n\n\
        file : (stat | ';')+ EOF ;\n\
        stat : ID ('=' e)? | 'if' e stat* ;\n\
        e : e ('*' | '/') e | '-' e | ID ID* ;\n\n\
        IF : 'if' ;\n\
        ID : LETTER (LETTER | [0-9_])* ;\n\
        NOTE : '/*' (NOTE | .)*? '*/' -> channel(HIDDEN) ;\n\
        WS : [ \\t\\n]+ -> skip ;\n\
        fragment LETTER : ~[\\u0000-@] ;\n";
    let caseless = "grammar G;\n\noptions { caseInsensitive = true; }\n\n\
        s : GO ID EOF ;\n\nGO : 'go' ;\nID : [a-z]+ ;\n";
    let lark = "start: item~2..3 (\",\" item)* | \"no\"i\nitem: NUM | /[a-z]+/ | \"(\" item? \")\"\n\n\
        NUM: DIGIT+ (\".\" DIGIT+)?\nDIGIT: /[0-9]/\n\n%ignore \" \"\n";
    let gbnf = "root ::= item{2,4} (\",\" item){3} [^a-c\\n]{2,} .{0,300}\nitem ::= \"a\" \"a\"* | (\"b\" | \"c\" root)+\n";
    let abnf = "list = item *(\",\" item) [%s\"End\" / %x0D.0A]\nitem = 2*3%x30-39 / 1*\"ab\" / 4(\"-\" list)\n";
    let ebnf = "list ::= list ',' item | item\nitem ::= [a-z#xE9]+ (\"'\" | #xA)?\n";
    let files = [antlr, lark, gbnf, abnf, ebnf];
    for (format, text) in FORMATS
        .into_iter()
        .zip(files)
        .chain([(Format::Antlr, caseless)])
    {
        let Written { text: again, notes } = written(&read_as(format, text), format).unwrap();
        assert_eq!(again, text);
        assert!(notes.is_empty(), "{notes:?}");
    }
}

#[test]
fn left_recursion_comes_out_as_loops() {
    for (rules, expected) in [
        ("e -> e + t | t; t -> x", "e : t ('+' t)* ;"),
        (
            "e -> e + t | e - t | t | y; t -> x",
            "e : (t | 'y') ('+' t | '-' t)* ;",
        ),
        ("e -> e t | t; t -> x", "e : t+ ;"),
        (
            "e -> c | f | x; c -> e ( ); f -> e . x",
            "e : 'x' ('(' ')' | '.' 'x')* ;",
        ),
        (
            "e -> e + x | c | x; c -> e ( e ) | c . x | y",
            "e : ('x' | 'y' ('.' 'x')*) ('+' 'x' | '(' e ')' ('.' 'x')*)* ;",
        ),
        (
            "e -> c ! | x; c -> e ? | y",
            "e : ('x' | 'y' '!') ('?' '!')* ;",
        ),
    ] {
        let item = passed(
            &testing::grammar(&format!("s -> [ e ]; {rules}")).into(),
            "left-recursion",
        );
        let text = written(&item, Format::Antlr).unwrap().text;
        assert!(text.lines().any(|line| line == expected), "{text}");
    }
}

#[test]
fn antlr_keeps_the_direct_left_recursion_beside_what_it_refuses() {
    let item = testing::grammar("s -> t ! | e; t -> s ?; e -> e + e | x").into();
    let Written { text, notes } = written(&item, Format::Antlr).unwrap();
    assert!(
        text.contains("e : e '+' e | 'x' ;") && text.contains("s : e ('?' '!')* EOF ;"),
        "{text}"
    );
    assert!(
        notes[0].message().ends_with("rewrote `s`, `t`"),
        "{notes:?}"
    );
}

#[test]
fn long_chains_and_great_counts_stay_small() {
    let mut grammar = testing::grammar("S -> a");
    let (a, b) = (
        grammar.symbols_mut().terminal("a"),
        grammar.symbols_mut().terminal("b"),
    );
    let mut head = grammar.start();
    for _ in 0..1_000 {
        let next = grammar.symbols_mut().fresh_nonterminal("H");
        grammar.add(head, &[a, next, next]);
        grammar.add(head, &[b]);
        head = next;
    }
    grammar.add(head, &[a]);
    let counts = item("ebnf G { token X = /((ab?c){30}d){30}/; S -> (X{0,200} y){2500} }");
    for item in [grammar.into(), counts] {
        for format in FORMATS {
            let text = written(&item, format).unwrap().text;
            assert!(
                text.len() < 300_000 && !text.contains("{2500}"),
                "{format:?}"
            );
        }
    }
}

#[test]
fn there_is_no_warning_where_nothing_changes() {
    let json = r#"ebnf Json {
      token STRING = /"([^"\\]|\\.)*"/
      token NUMBER = /-?[0-9]+(\.[0-9]+)?/
      token NAME = /[A-Z]+/
      skip /[ \n]+/
      skip /#[^\n]*/
      skip /\/\*.*?\*\//
      Value -> STRING | NUMBER | "true" | "[" (Value ("," Value)*)? "]" | "$" NAME NAME
    }"#;
    for format in FORMATS {
        let notes = written(&item(json), format).unwrap().notes;
        assert!(
            notes.iter().all(|it| it.severity() != Severity::Warning),
            "{notes:?}"
        );
    }
}

#[test]
fn what_each_format_gets_and_is_told() {
    let tokens = r#"ebnf Script {
      token ID = /[a-z]+/
      token NUM = /[0-9]+/
      token UNUSED = "@"
      token EOF = /\z/
      skip WS = /[ \n]+/
      skip COMMENT = /\/\/[^\n]*/
      skip BLOCK = "/*" /(?s:.)*?/ "*/"
      Program -> Statement* EOF
      Statement -> "let" ID "=" Sum End | "print" Sum End | "{" Statement* "}" | Never
      End -> ";" | EOF
      Sum -> Sum "+" Term | Term
      Term -> ID | NUM{1,2} | "(" Sum ")"
      Never -> "!" Never
    }"#;
    let characters =
        r#"root ::= "true" | "null" | "<" [a-z0-9]+ ">" | "\"" [^"]* "\"" | ("" | "b")* [0-9]"#;
    let modes = r#"grammar Quotes {
      token OPEN = "\"" -> more, push(Quoted)
      token WORD = /[a-z]+/
      token NUM = /[0-9]+/ -> type(WORD)
      skip " " -> channel(BLANKS)
      token TEXT in Quoted = "\"" -> pop
      token ANY in Quoted = /[^"]/ -> more
      S -> WORD "=" TEXT
    }"#;
    let items = [item(tokens), read_as(Format::Gbnf, characters), item(modes)];
    for (name, item) in ["tokens", "characters", "modes"].into_iter().zip(items) {
        let shown = FORMATS.map(|format| {
            let Written { text, notes } = written(&item, format).unwrap();
            let notes = String::from_iter(notes.iter().map(|note| format!("{note}\n")));
            format!("==== {}\n{notes}{text}", format.name())
        });
        testing::snapshot("written", name, &shown.join("\n"));
    }
}

#[test]
fn a_format_with_no_patterns_says_so() {
    let item = item("grammar G { token N = /[0-9]+/; S -> N }");
    for format in [
        Format::Nltk,
        Format::Bison,
        Format::Text,
        Format::Regex,
        Format::Table,
        Format::Jflap,
    ] {
        let notes = written(&item, format).unwrap().notes;
        assert!(
            notes.iter().any(|it| it.message().contains("patterns")),
            "{format:?}"
        );
    }
}

#[test]
fn lark_finds_the_longest_match_of_a_token_unless_that_takes_a_huge_pattern() {
    let mut exact = 0;
    let texts = texts(4);
    let mut random = Rng::with_seed(4);
    for _ in 0..cases(40) {
        let source = random_source(&mut random, Lexing::Longest, true);
        let patterns = source.lines().filter_map(|line| line.split('/').nth(1));
        let pattern = Vec::from_iter(patterns.take(2)).join("|");
        let item = item(&format!(
            "grammar G {{ token X = /a|({pattern})+/; S -> X }}"
        ));
        let oracle = Oracle::new(&item, 1);
        let expected = Vec::from_iter(texts.iter().map(|text| oracle.accepts(text)));
        exact += u64::from(keeps_verdicts(&item, Format::Lark, &texts, &expected));
    }
    assert!(exact >= cases(32), "{exact}");
}

#[test]
fn a_pattern_may_ask_for_the_end_anywhere() {
    let texts = texts(3);
    for pattern in [r#""a" (EOF | "b") "a""#, r#""a" (EOF | "b")"#] {
        let item = item(&format!(
            r"grammar G {{ token EOF = /\z/; token X = {pattern}; S -> X }}"
        ));
        let expected = verdicts(&item, &texts);
        assert!(expected.contains(&true));
        for format in FORMATS {
            keeps_verdicts(&item, format, &texts, &expected);
        }
    }
}

#[test]
fn gbnf_has_no_great_count_within_another() {
    let item = item("ebnf G { root -> (a{0,90} b){0,90} (a{0,9} b){0,9} }");
    let expected =
        "root ::= root-part{0,90} (\"a\"{0,9} \"b\"){0,9}\nroot-part ::= \"a\"{0,90} \"b\"\n";
    assert_eq!(written(&item, Format::Gbnf).unwrap().text, expected);
}

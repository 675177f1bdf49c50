use super::TextReader;
use crate::ir::{Item, Lexing};
use crate::limits::{Budget, Limits};
use crate::recognize::parser::Parser;
use crate::recognize::{Input, Options, Recognizer, Verdict};
use crate::testing::text::{Oracle, random_source, texts};
use crate::testing::{cases, item};

fn shown(item: &Item, text: &str, options: Options) -> String {
    let budget = Budget::default();
    let mut recognizer = Recognizer::new(item, &budget).unwrap();
    let input = Input::Verbatim(text.into());
    recognizer
        .run(&input, options, &budget)
        .unwrap()
        .to_string()
}

#[track_caller]
fn check(source: &str, accepted: &[&str], rejected: &[&str]) {
    let item = item(source);
    for (texts, verdict) in [(accepted, "accept"), (rejected, "reject")] {
        for text in texts {
            let outcome = shown(&item, text, Options::default());
            assert!(outcome.starts_with(verdict), "{outcome}");
        }
    }
}

#[test]
fn every_lexing_agrees_with_backtracking_and_each_tree_spells_its_text() {
    let texts = texts(4);
    let mut accepted = [0; 3];
    for seed in 0..cases(90) {
        let lexing = Lexing::ALL[seed as usize % 3];
        let mut random = fastrand::Rng::with_seed(seed);
        let source = random_source(&mut random, lexing, lexing != Lexing::Greedy);
        let item = item(&source);
        let oracle = Oracle::new(&item, 4);
        let mut recognizer = Recognizer::new(&item, &Budget::default()).unwrap();
        let options = Options {
            trace: true,
            ..Options::default()
        };
        for text in &texts {
            let input = Input::Verbatim(text.clone());
            let outcome = recognizer.run(&input, options, &Budget::default()).unwrap();
            let expected = Verdict::from(Some(oracle.accepts(text)));
            assert_eq!(outcome.verdict(), expected, "{text:?}\n{source}");
            for tree in outcome.trees() {
                accepted[seed as usize % 3] += 1;
                let nodes = serde_json::to_value(tree).unwrap();
                let pieces = nodes
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter_map(|it| it["text"].as_str());
                let pieces: String = pieces.collect();
                let mut whole = text.chars();
                assert!(
                    pieces.chars().all(|c| whole.any(|own| own == c)),
                    "{text:?}\n{source}"
                );
                assert!(
                    source.contains("skip") || pieces == *text,
                    "{text:?}\n{source}"
                );
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 300), "{accepted:?}");
}

#[test]
fn a_lazy_loop_stops_as_soon_as_its_token_can_end() {
    for lexing in Lexing::ALL.map(Lexing::name) {
        let source =
            format!(r#"grammar G {{ lexer: {lexing}; token C = "/*" /.*?/ "*/"; S -> C x }}"#);
        check(&source, &["/**/x", "/* * / */x"], &["/**/*/x", "/**/x*/x"]);
    }
}

#[test]
fn tokens_may_be_recursive() {
    let source = r#"grammar G { token C = "(" (C | /./)*? ")"; S -> C x }"#;
    check(source, &["()x", "(a(b)c)x", "(()x"], &["())x", "(x"]);
}

#[test]
fn modes_and_commands_are_those_of_antlr() {
    let source = r#"grammar G {
      token OPEN = "\"" -> more, push(Quoted)
      token BAD = "!" -> pop
      token WORD = /[a-z]+/
      token NUM = /[0-9]+/ -> type(WORD)
      skip " "
      token TEXT in Quoted = "\"" -> pop
      token ANY in Quoted = /./ -> more
      S -> WORD TEXT | BAD
    }"#;
    check(
        source,
        &[r#"a "b c""#, r#"12"""#],
        &[r#"a "b"#, r#"a b"#, "!"],
    );
    let circles = r#"grammar G { skip A = "" -> push(M); skip B in M = "" -> pop; S -> a }"#;
    check(circles, &["a"], &["b"]);
}

#[test]
fn the_end_of_the_text_is_there_as_often_as_it_is_asked_for() {
    for lexing in Lexing::ALL.map(Lexing::name) {
        let rules = r#"token EOF = /\z/; skip " "; S -> B EOF; B -> ( B C | x; C -> ) | EOF"#;
        check(
            &format!("grammar G {{ lexer: {lexing}; {rules} }}"),
            &["x", "((x ", "((x)"],
            &["x)", "("],
        );
        let endless = r"token EOF = /\z/; S -> EOF S | x";
        check(
            &format!("grammar G {{ lexer: {lexing}; {endless} }}"),
            &["x"],
            &[""],
        );
    }
}

#[test]
fn a_grammar_with_no_tokens_takes_a_text_as_it_is() {
    check(
        r#"grammar G { S -> k S | " " S | kk }"#,
        &["kk", "k kk", "kkk"],
        &["kk k", "k\tkk", ""],
    );
    check(
        "pda P { start: p; (p, ab, ε) -> (p, X); (p, c, X) -> (p, ε) }",
        &["abc"],
        &["ab c"],
    );
}

#[test]
fn a_rejection_points_into_the_text_and_a_tree_has_no_helpers() {
    let item =
        item(r#"ebnf G { token N = /\d+/; skip /\s+/; L -> "[" (V ("," V)*)? "]"; V -> N | L }"#);
    let options = Options {
        trace: true,
        count: true,
        ..Options::default()
    };
    let all = ["[1, [20]]", "[1,\n\t2 34]", "[1, é]", "[1,", "[] []", ""];
    let all = all.map(|text| shown(&item, text, options));
    crate::testing::snapshot("running", "texts", &all.join("\n"));
}

/// The work that the budget is charged, and not the time, and under a limit on memory that no chart of the whole would fit.
#[test]
fn long_texts_take_linear_work_and_little_memory() {
    let sources = [
        (
            r#"ebnf G { token N = /\d+/; skip " "; L -> (N ",")* }"#,
            "12, ",
        ),
        (
            r#"ebnf G { lexer: greedy; token N = /\d+/; skip " "; L -> L N "," | ε }"#,
            "12, ",
        ),
        (
            r#"ebnf G { lexer: none; token N = /\d+/; L -> ("(" N ")")* }"#,
            "(12)",
        ),
        (r#"ebnf G { lexer: none; skip /\s+/; L -> a }"#, " "),
        (r#"ebnf G { skip " "; L -> ("a"+ | b)+ }"#, "aab"),
        (r#"ebnf G { token LONG = /a+b/; L -> a* }"#, "a"),
    ];
    for (source, piece) in sources {
        let Item::Grammar(grammar) = item(source) else {
            panic!()
        };
        let work = |count| {
            let budget = Budget::new(&Limits {
                max_memory: 100_000,
                ..Limits::default()
            });
            let mut parser = Parser::for_texts(&grammar, &budget).unwrap();
            let mut reader = TextReader::new(&grammar.clone().into(), &budget).unwrap();
            let text = piece.repeat(count) + if piece == " " { "a" } else { "" };
            assert!(
                reader
                    .read(&mut parser.chart, &text, &budget)
                    .unwrap()
                    .is_none()
            );
            parser.chart.work() + reader.lexer.work()
        };
        assert!(work(8000) < 5 * work(2000), "{source}");
    }
}

//! Grammars of text through the facade, against plain backtracking.

use crate::ir::{Item, Lexing};
use crate::testing::cases;
use crate::testing::text::{CHARACTERS, Oracle, random_source, texts};
use crate::{
    Document, ErrorKind, Format, Input, Limits, ReadOptions, Session, Side, TransformOptions,
    Verdict, WordsOptions,
};
use fastrand::Rng;
use std::time::Duration;

const LONGEST: usize = 3;

fn random_document(seed: u64) -> Document {
    let lexing = Lexing::ALL[seed as usize % 3];
    let is_plain = lexing != Lexing::Greedy || seed.is_multiple_of(2);
    Document::parse(
        "g.auto",
        &random_source(&mut Rng::with_seed(seed), lexing, is_plain),
    )
    .unwrap()
}

fn expected(item: &Item) -> Vec<String> {
    let oracle = Oracle::new(item, LONGEST);
    Vec::from_iter(
        texts(LONGEST)
            .into_iter()
            .filter(|text| oracle.accepts(text)),
    )
}

fn accepted(item: &Item, mut texts: Vec<String>) -> Vec<String> {
    let mut recognizer = Session::default().recognizer(item).unwrap();
    texts.retain(|text| {
        let input = Input::Verbatim(text.clone());
        let outcome = recognizer
            .run(&input, &Default::default(), &mut ())
            .unwrap();
        outcome.verdict() == Verdict::Accept
    });
    texts
}

fn written_and_read(document: &Document, format: Format) -> Document {
    let session = Session::default();
    let text = session
        .write(document, format, &mut ())
        .unwrap()
        .to_string();
    let again = session.read("again", &*text, &ReadOptions::default());
    again.unwrap_or_else(|error| panic!("{text}{error}"))
}

#[test]
fn passes_keep_the_texts_and_their_results_read_back() {
    let pipelines = [
        "simplify",
        "cnf",
        "left-recursion,left-factor",
        "cfg-to-pda",
        "cfg-to-pda,pda-to-cfg",
        "characters",
    ];
    let mut spelled = 0;
    for seed in 0..cases(24) {
        let given = random_document(seed);
        let expected = expected(&given.items[0]);
        for pipeline in pipelines {
            let mut document = given.clone();
            match Session::default().transform(
                &mut document,
                &TransformOptions::new(pipeline),
                &mut (),
            ) {
                Err(error) if pipeline == "characters" && error.kind() == ErrorKind::Refused => {
                    continue;
                }
                done => done.unwrap(),
            }
            spelled += u64::from(pipeline == "characters");
            for format in [Format::Json, Format::Auto] {
                assert_eq!(
                    written_and_read(&document, format).to_string(),
                    document.to_string()
                );
            }
            let again = written_and_read(&document, Format::Auto);
            assert_eq!(
                accepted(&again.items[0], texts(LONGEST)),
                expected,
                "{pipeline}\n{given}{again}"
            );
        }
    }
    assert!(spelled >= cases(24) / 3);
}

#[test]
fn a_keyword_that_no_rule_uses_any_more_still_shapes_the_tokens() {
    let source = r#"grammar G { token ID = /[a-z]+/; S -> ID; Unused -> "if" }"#;
    let mut document = Document::parse("g.auto", source).unwrap();
    let options = TransformOptions::new("remove-useless");
    Session::default()
        .transform(&mut document, &options, &mut ())
        .unwrap();
    let again = written_and_read(&document, Format::Auto);
    assert_eq!(
        accepted(&again.items[0], vec!["if".into(), "iff".into()]),
        ["iff"]
    );
}

#[test]
fn a_second_item_brings_its_tokens_unless_they_clash() {
    let union = |other: &str| {
        let source = format!("grammar A {{ token N = /[0-9]/; S -> N }} grammar B {{ {other} }}");
        let mut document = Document::parse("g.auto", &source).unwrap();
        let options = TransformOptions::new("union:with=B");
        let done = Session::default().transform(&mut document, &options, &mut ());
        done.map(|()| accepted(&document.items[0], vec!["1".into(), "x".into(), "L".into()]))
    };
    assert_eq!(union("token L = /[a-z]/; S -> L").unwrap(), ["1", "x"]);
    let clash = union("token N = /[a-z]/; S -> N").unwrap_err().to_string();
    assert!(clash.contains("define `N` differently"), "{clash}");
}

fn words(item: &Item, options: &WordsOptions) -> crate::Result<Vec<String>> {
    let session = Session::new(Limits {
        timeout: Duration::from_millis(200),
        ..Limits::default()
    });
    let mut words = session.words(item, options, &mut ())?;
    let mut found = Vec::new();
    while let Some(word) = words.next_word(&mut ())? {
        let text = word.text().unwrap().to_owned();
        assert_eq!(
            Input::from_line_of_text(&word.to_string()),
            Input::Verbatim(text.clone())
        );
        assert_eq!(word.symbols().concat(), text);
        found.push(text);
    }
    Ok(found)
}

#[test]
fn a_listing_has_just_the_texts_and_samples_parse() {
    let mut sampled = 0;
    for seed in 0..cases(30) {
        let document = random_document(seed);
        let item = &document.items[0];
        let mut options = WordsOptions {
            max_length: Some(LONGEST),
            ..WordsOptions::default()
        };
        let mut listed = words(item, &options).unwrap();
        assert_eq!(accepted(item, listed.clone()), listed, "{document}");
        // Where `é` is one of a large class, another character stands for it.
        let is_certain = |text: &String| text.chars().all(|c| c != 'é' && CHARACTERS.contains(&c));
        let mut expected = expected(item);
        if !document.to_string().contains(r"\b") {
            for texts in [&mut listed, &mut expected] {
                texts.retain(is_certain);
                texts.sort();
            }
            let has_both = ["a", "b", " "].iter().all(|c| listed.concat().contains(c));
            assert!(
                listed == expected || !has_both && listed.iter().all(|it| expected.contains(it)),
                "{document}"
            );
        }
        options = WordsOptions {
            limit: Some(5),
            seed: Some(seed),
            max_length: Some(12),
            ..options
        };
        if let Ok(samples) = words(item, &options) {
            sampled += samples.len() as u64;
            assert!(samples.iter().all(|text| text.chars().count() <= 12));
            assert_eq!(accepted(item, samples.clone()), samples, "{document}");
        }
    }
    assert!(sampled > 3 * cases(30), "{sampled}");
}

#[test]
fn comparisons_are_over_characters() {
    let session = Session::new(Limits {
        timeout: Duration::from_millis(100),
        ..Limits::default()
    });
    let mut counts = [0; 2];
    for seed in 0..cases(30) {
        let first = random_document(seed);
        // The same rules under another lexing are a near miss.
        let lexing = |seed: u64| format!("lexer: {}", Lexing::ALL[seed as usize % 3].name());
        let other = first
            .to_string()
            .replace(&lexing(seed), &lexing(seed + 1 + seed / 3 % 2));
        let second = Document::parse("h.auto", &other).unwrap();
        let items = [&first.items[0], &second.items[0]];
        let comparison = session
            .compare(items, &Default::default(), &mut ())
            .unwrap();
        let case = format!("{first}{second}{comparison}");
        if let Some(difference) = &comparison.difference {
            let has =
                items.map(|item| accepted(item, vec![difference.text.clone().unwrap()]).len());
            let is_first = usize::from(difference.accepted_by == Side::First);
            assert_eq!(has, [is_first, 1 - is_first], "{case}");
            counts[0] += 1;
        } else {
            let [first, second] = items.map(|item| accepted(item, texts(LONGEST + 1)));
            assert_eq!(first, second, "{case}");
            counts[1] += usize::from(comparison.proved_by.is_some());
        }
    }
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn a_difference_deep_in_a_grammar_with_keywords_is_found() {
    let grammar = |last| {
        let tokens = r"token ID = /[a-z]+/; skip /\s+/";
        format!(
            r#"ebnf G {{ {tokens}; S -> "select" ID "from" ID "where" ID "order" "by" ID {last} }}"#
        )
    };
    let [first, second] =
        ["", r#""desc"?"#].map(|last| Document::parse("g.auto", &grammar(last)).unwrap());
    let items = [&first.items[0], &second.items[0]];
    let comparison = Session::default()
        .compare(items, &Default::default(), &mut ())
        .unwrap();
    let text = comparison.difference.unwrap().text.unwrap();
    assert_eq!(text, "select a from a where a order by a desc");
}

#[test]
fn terminals_that_overlap_are_not_taken_for_distinct() {
    let ambiguity = |lexer| {
        let source =
            format!(r#"grammar G {{ lexer: {lexer}; token L = /[a-z]/; S -> L L | "if" }}"#);
        let document = Document::parse("g.auto", &source).unwrap();
        let report = Session::default().analyze(&document.items[0], &Default::default());
        let json = serde_json::to_value(report.unwrap()).unwrap();
        let table = Session::default().table(&document, &Default::default(), &mut ());
        (
            json["over"].clone(),
            json["ll1"].clone(),
            table.unwrap().conflicting_cells() > 0,
        )
    };
    assert_eq!(ambiguity("none"), ("characters".into(), false.into(), true));
    assert_eq!(ambiguity("longest"), ("tokens".into(), true.into(), false));
}

#[test]
fn a_literal_may_hold_a_space() {
    let source = r#"grammar G { S -> "k" S | "k k" | " " }"#;
    let document = Document::parse("g.auto", source).unwrap();
    let texts = ["kk k", "k k ", "k ", "k"].map(String::from);
    assert_eq!(accepted(&document.items[0], texts.into()), ["kk k", "k "]);
}

#[test]
fn the_run_of_a_text_has_frames_of_its_terminals() {
    let source = r#"pda P { token N = /[0-9]+/; skip " "; stack: Z
        (p, N, Z) -> (p, Z); (p, ".", Z) -> (p, ε) }"#;
    let document = Document::parse("p.auto", source).unwrap();
    let mut recognizer = Session::default().recognizer(&document.items[0]).unwrap();
    let options = crate::RunOptions {
        trace: true,
        ..Default::default()
    };
    let input = Input::Verbatim("12 3.".into());
    let frames = recognizer.run(&input, &options, &mut ()).unwrap().frames();
    let input = &frames[2].rows[0];
    assert_eq!((input.cells.concat(), input.head), ("NN.".into(), 2));
}

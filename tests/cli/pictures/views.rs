//! What the playground's views are told, against what the commands print.

use super::serving::{ENDLESS, Server};
use crate::support::autoc;
use serde_json::{Value, json};

const SUMS: &str = "grammar G { E -> E + E | n }";

fn column<'a>(rows: &'a Value, key: &str) -> Vec<&'a Value> {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| &row[key])
        .collect()
}

#[test]
fn a_report_is_the_body_of_the_page_that_the_command_writes() {
    let server = Server::start(&[]);
    let job = json!({"text": SUMS, "passes": "cnf", "textbook": true});
    let analysis = server.ask("analyze", &json!({"job": job}));
    let table = server.ask(
        "table",
        &json!({"job": job, "method": "slr", "word": "n+n"}),
    );
    let solution = server.ask("solution", &json!({"job": job}));
    for (fragment, command) in [
        (&analysis["value"], &["analyze", "-"][..]),
        (
            &table["value"]["html"],
            &["table", "-", "n+n", "--method=slr"],
        ),
        (&solution["value"], &["-"]),
    ] {
        let page = autoc(
            &[command, &["--passes=cnf", "--textbook", "--emit=html"]].concat(),
            SUMS,
        )
        .out;
        let (_title, body) = fragment.as_str().unwrap().split_once('\n').unwrap();
        assert!(body.len() > 500 && page.contains(body), "{command:?}");
    }
}

#[test]
fn a_parsers_frames_name_the_row_and_the_column_that_it_reads() {
    let server = Server::start(&[]);
    let cells = |method: &str| {
        let request = json!({"job": {"text": "S -> a S | b"}, "method": method, "word": "ab"});
        let frames = &server.ask("table", &request)["value"]["frames"];
        let cell = |frame: &Value| {
            format!("{}{}", frame["state"], frame["rows"][0]["cells"][0]).replace('"', "")
        };
        Vec::from_iter(frames.as_array().unwrap().iter().map(cell)).join(" ")
    };
    assert_eq!(cells("ll1"), "Sa aa Sb bb $$");
    assert_eq!(cells("slr"), "0a 2b 3$ 4$ 1$");
}

#[test]
fn a_run_has_each_tree_or_else_how_far_it_got() {
    let server = Server::start(&[]);
    let run = |text: &str, word: &str| {
        server.ask("run", &json!({"job": {"text": text}, "words": [word]}))["value"].take()
    };
    let ambiguous = run(SUMS, "n+n+n+n");
    let trees = ambiguous["trees"].as_array().unwrap();
    assert_eq!(
        std::collections::HashSet::<&Value>::from_iter(trees).len(),
        5
    );
    assert_eq!(ambiguous["tree"], trees[0]);

    let rejected = run("fa M { final: r; (p, a) -> p | q; (q, b) -> r }", "abb");
    assert_eq!(rejected["frames"], json!([]));
    assert_eq!(column(&rejected["furthest"], "state"), ["p", "q", "r"]);
}

#[test]
fn several_words_get_a_verdict_each_beside_the_tests_and_the_first_words() {
    let server = Server::start(&["--timeout=0.1"]);
    let text = "grammar G { S -> a | b b }\ntest G { accept \"a\", \"b\" }";
    let answer = server.ask(
        "words",
        &json!({"job": {"name": "g", "text": text}, "words": ["bb", ""]}),
    );
    let found = &answer["value"];
    assert_eq!(column(&found["verdicts"], "verdict"), ["accept", "reject"]);
    assert_eq!(found["tests"], "g: 1 passed, 1 failed");
    assert_eq!(answer["diagnostics"][0]["place"]["line"], 2);
    assert_eq!(
        [&found["shortest"], &found["is_all"]],
        [&json!(["a", "bb"]), &json!(true)]
    );

    let endless = &server.ask("words", &json!({"job": {"text": ENDLESS}, "words": ["1"]}))["value"];
    assert_eq!(column(&endless["verdicts"], "verdict"), ["unknown"]);
    assert_eq!(endless["is_all"], false);
}

#[test]
fn a_stage_is_compared_with_an_item_or_a_text() {
    let server = Server::start(&[]);
    let job = json!({"text": "grammar A { S -> a S b | c }  grammar B { S -> b S a | c }", "passes": "reverse"});
    let found = |other: Value| {
        server.ask("compare", &json!({"job": job, "other": other}))["value"]["found"].take()
    };
    assert_eq!(found(json!({"item": "B"}))["proved"], true);
    assert_eq!(found(json!({"item": "A"}))["verdict"], "different");
    assert_eq!(found(json!({"text": "S->bSa|c|d"}))["word"], json!(["d"]));
}

#[test]
fn an_author_sees_what_each_statement_did_and_said() {
    let text = "grammar G { S -> a | T; T -> b }
pass p: grammar {
  changes-language
  fact unit(A, B) if A -> B, nonterminal(B)
  remove A -> B if unit(A, B)
  show \"was {A}\" if unit(A, _)
  warn \"lost {B}\" if unit(_, B)
}";
    let answer = Server::start(&[]).ask("compile", &json!({"text": text, "passes": "p"}));
    let statements = answer["value"]["statements"].as_array().unwrap();
    let at = |line: usize| statements.iter().find(|it| it["line"] == line).unwrap();
    assert_eq!(
        [&at(4)["added"], &at(5)["removed"]],
        [&json!(["unit(S, T)"]), &json!(["S -> T"])]
    );
    assert_eq!([&at(4)["removals"], &at(5)["matches"]], [0, 1]);
    assert_eq!(answer["value"]["shown"], json!(["was S"]));
    assert!(
        answer["diagnostics"].to_string().contains("lost T"),
        "{answer}"
    );
}

#[test]
fn max_picture_moves_each_bound_on_a_picture() {
    let chain =
        String::from_iter((0..160).map(|state| format!("(q{state}, a) -> q{}\n", state + 1)));
    let chain = format!("fa M {{ final: q160\n{chain} }}");
    let long_word = "a".repeat(20);
    let many_rules = String::from_iter((0..20).map(|head| format!("A{head} -> a\n")));
    for (command, text, [too_low, enough]) in [
        (&["-"][..], chain.as_str(), ["150", "161"]),
        (&["run", "-", &long_word], "S -> a S | a", ["1", "2"]),
        (&["-"], &many_rules, ["1", "2"]),
        (&["table", "-", "--method=slr"], "S -> a S | b", ["4", "5"]),
    ] {
        let draw = |most| {
            autoc(
                &[command, &["--emit=svg", "--max-picture", most]].concat(),
                text,
            )
        };
        assert!(
            draw(too_low).fails(3).contains("--max-picture"),
            "{command:?}"
        );
        assert!(draw(enough).ok().starts_with("<svg"), "{command:?}");
    }
}

//! Turing machines, `pda-to-cfg` and `analyze`.

use crate::support::{autoc, snapshot};
use serde_json::{Value, json};

const POWER: &str = "examples/power.auto";

/// The exit status and the JSON result of a command.
fn answer(args: &[&str], input: &str) -> (i32, Value) {
    let ran = autoc(&[args, &["--emit=json"]].concat(), input);
    (
        ran.code,
        serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:?}")),
    )
}

/// Runs the machine with these moves. It starts in `p`, and `f` is final.
fn run(moves: &str, args: &[&str]) -> (i32, Value) {
    answer(
        &[&["run", "-"], args].concat(),
        &format!("tm M {{ start: p; final: f; {moves} }}"),
    )
}

fn power(x: usize, more: &[&str]) -> (i32, Value) {
    let ones = "1".repeat(x);
    answer(
        &[
            &[
                "run", POWER, "--tape", &ones, "--tape", &ones, "--tape", "100",
            ],
            more,
        ]
        .concat(),
        "",
    )
}

#[test]
fn power_takes_its_known_steps() {
    for (x, steps, ones) in [
        (2, 141_u64, 4),
        (5, 16_310_540, 3125),
        (6, 3_358_949_573, 46_656),
    ] {
        let (code, result) = power(x, &[]);
        assert_eq!(
            (code, &result["state"], &result["steps"]),
            (0, &json!("done"), &json!(steps))
        );
        assert_eq!(
            result["tapes"],
            json!(["a".repeat(x), "1".repeat(x), "1".repeat(ones) + "0"])
        );
    }
}

#[test]
fn the_busy_beaver_takes_its_known_steps() {
    let (code, result) = answer(&["run", "examples/busy-beaver-5.auto", ""], "");
    assert_eq!((code, &result["steps"]), (0, &json!(47_176_870)));
    assert_eq!(
        result["tapes"][0].as_str().unwrap().matches('1').count(),
        4098
    );
}

#[test]
fn the_step_limit_is_exact() {
    assert_eq!(power(5, &["--max-steps=16310540"]).0, 0);
    for limit in [0, 12_345_678, 16_310_539] {
        let (code, result) = power(5, &[&format!("--max-steps={limit}")]);
        assert_eq!(
            (code, &result["verdict"], &result["steps"]),
            (3, &json!("unknown"), &json!(limit))
        );
    }
}

#[test]
#[cfg(debug_assertions)]
fn under_test_a_timeout_falls_at_the_same_step_every_time() {
    let word = "0".repeat(80);
    let args = [
        "run",
        "examples/binary-counter.auto",
        &word,
        "--timeout=0.01",
    ];
    let first = answer(&args, "");
    assert_eq!(first.1["verdict"], "unknown");
    assert_eq!(
        first,
        answer(&args, ""),
        "is `.cargo/config.toml` in force?"
    );
}

/// The run would take 2⁸⁰ steps, so no machine is fast enough to change the verdict.
#[test]
fn the_real_clock_ends_a_run_too() {
    let ran = std::process::Command::new(env!("CARGO_BIN_EXE_autoc"))
        .args([
            "run",
            "examples/binary-counter.auto",
            &"0".repeat(80),
            "--timeout=0.05",
        ])
        .env("AUTOC_TEST_CLOCK", "real")
        .output()
        .unwrap();
    assert_eq!(ran.status.code(), Some(3));
}

#[test]
fn time_and_memory_limits_leave_the_verdict_unknown() {
    let counter = autoc(
        &[
            "run",
            "examples/binary-counter.auto",
            &"0".repeat(80),
            "--timeout=0.02",
        ],
        "",
    );
    assert!(
        counter.code == 3
            && counter.out.starts_with("unknown")
            && counter.out.contains("--timeout"),
        "{counter:?}"
    );
    // On one tape this would be proved endless.
    let widens = "(p, 1 _) -> (p, 1 _, R S); (p, _ _) -> (q, 1 _, L S)
        (q, 1 _) -> (q, 1 _, L S); (q, _ _) -> (p, 1 _, R S)";
    for moves in [widens, "(p, _) -> (p, 0, R) | (p, 1, R)"] {
        let (code, result) = run(moves, &["", "--max-memory=1"]);
        assert_eq!(
            (code, &result["verdict"], &result["limit"]),
            (3, &json!("unknown"), &json!("--max-memory"))
        );
    }
}

#[test]
fn a_tape_too_long_for_memory_is_given_as_runs() {
    let run = |limit| {
        let arguments = ["run", "-", "", "--emit=json", limit];
        let out = autoc(&arguments, "1RB2LA1RA_1RC2RB0RC_1LA1RZ1LA").ok();
        serde_json::from_str::<Value>(&out).unwrap()
    };
    let (whole, packed) = (run("--max-memory=100"), run("--max-memory=1"));
    assert_eq!(
        [&whole["steps"], &packed["steps"]],
        [987_522_842_126_u64; 2]
    );
    assert!(whole.get("runs").is_none());
    let spelled = |run: &Value| {
        let cells = run["cells"].as_array().unwrap().iter();
        let block = String::from_iter(cells.filter_map(Value::as_str));
        block.repeat(run["count"].as_u64().unwrap() as usize)
    };
    let runs = packed["runs"][0].as_array().unwrap();
    assert!(runs.len() < 20 && whole["tapes"][0] == String::from_iter(runs.iter().map(spelled)));
}

#[test]
fn a_run_that_is_proved_endless_is_a_rejection_that_says_so() {
    let long = "a".repeat(5000);
    for (moves, word, why) in [
        ("(p, *) -> (p, a, R)", "aa", "moves over blanks"),
        ("(p, a) -> (p, a, S)", "a", "comes back every 1 step"),
        (
            "(p, a) -> (p, a, R); (p, _) -> (q, _, L); (q, a) -> (q, a, L); (q, _) -> (p, _, R)",
            &long,
            "every 10,002 steps",
        ),
        (
            "(p, _) -> (q, a, L); (q, _) -> (r, b, R); (r, a) -> (s, b, L); (s, b) -> (p, a, L)",
            "",
            "pattern of 4 steps",
        ),
        (
            "(p, * _) -> (q, * a, S R); (q, * _) -> (p, * b, L R)",
            "ab",
            "pattern of 2 steps",
        ),
        (
            "(p, a) -> (p, a, S) | (q, b, R); (q, _) -> (r, a, R); (r, _) -> (q, b, R)",
            "a",
            "no branch accepts",
        ),
    ] {
        let (code, result) = run(moves, &[word]);
        let reason = result["reason"].as_str().unwrap();
        assert!(
            code == 1 && reason.contains(why) && reason.contains("never halts"),
            "{moves}: {reason}"
        );
    }
}

#[test]
fn an_endless_branch_hides_no_accepting_one() {
    let counts_for_ever = "(up, 1) -> (up, 0, L); (up, *) -> (back, 1, R); (back, 0) -> (back, 0, R); (back, _) -> (up, _, L)";
    let moves = format!(
        "(p, a) -> (up, 0, S) | (q, a, R); (q, a) -> (q, a, R); (q, _) -> (f, _, S); {counts_for_ever}"
    );
    let (code, result) = run(&moves, &[&"a".repeat(3000)]);
    assert_eq!((code, &result["steps"]), (0, &json!(3001)));
}

#[test]
fn a_choice_at_every_cell_of_a_long_tape_takes_little_memory() {
    let word = "ab".repeat(10_000) + "b";
    let moves = "(p, a) -> (p, a, R); (p, b) -> (p, b, R) | (q, b, R); (q, b) -> (f, b, S)";
    let (code, result) = run(moves, &[&word, "--max-memory=20"]);
    assert_eq!((code, &result["steps"]), (0, &json!(20_001)));
}

#[test]
fn a_wildcard_reads_and_keeps_symbols_that_the_machine_never_names() {
    let (code, result) = run(
        "(p, *) -> (p, *, R); (p, a) -> (p, b, R); (p, _) -> (f, _, S)",
        &["xaé*a"],
    );
    assert_eq!((code, &result["tapes"]), (0, &json!(["xbé*b"])));
}

#[test]
fn traces_show_tapes_and_heads() {
    snapshot(
        "machines",
        "trace-choices",
        &autoc(
            &[
                "run",
                "examples/guess-repeat.auto",
                "abab",
                "aba",
                "--trace",
            ],
            "",
        )
        .out,
    );
    let long = autoc(
        &[
            "run",
            POWER,
            "--tape=1111",
            "--tape=111",
            "--tape=100",
            "--trace",
        ],
        "",
    )
    .ok();
    let lines: Vec<&str> = long.lines().collect();
    let gap = lines
        .iter()
        .position(|line| line.contains("not shown"))
        .unwrap();
    snapshot(
        "machines",
        "trace-long",
        &[
            &lines[..12],
            &lines[gap - 2..gap + 3],
            &lines[lines.len() - 2..],
        ]
        .concat()
        .join("\n"),
    );
}

#[test]
fn machines_pass_their_tests_on_one_tape() {
    for example in [
        "examples/guess-repeat.auto",
        "examples/two-tape-anbncn.auto",
    ] {
        let converted = autoc(&[example, "--passes=tm-to-single-tape"], "").ok();
        assert_eq!(
            answer(&["analyze", "-"], &converted).1["properties"]["single-tape"],
            true
        );
        autoc(&["test", "-"], converted).ok();
    }
}

#[test]
fn one_tape_costs_polynomially_many_moves() {
    // Each tape has a move that looks at it alone, so a table over all the heads would have 2^30 rows.
    let only = |tape: usize, symbol: &'static str, others| {
        (0..30)
            .map(|at| if at == tape { symbol } else { others })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let step = |tape| {
        format!(
            "(p, {}) -> (f, {}, {})\n",
            only(tape, "a", "*"),
            only(tape, "a", "*"),
            only(tape, "L", "S")
        )
    };
    let machine = format!(
        "tm M {{ final: f\n{} }}",
        (0..30).map(step).collect::<String>()
    );
    autoc(
        &[
            "run",
            "-",
            "a",
            "--passes=tm-to-single-tape",
            "--max-rules=20000",
        ],
        machine,
    )
    .ok();
}

#[test]
fn analyze_reports_on_each_kind_of_item() {
    for example in [
        "expr",
        "dangling-else",
        "messy",
        "palindromes",
        "guess-repeat",
    ] {
        snapshot(
            "machines",
            &format!("analyze-{example}"),
            &autoc(&["analyze", &format!("examples/{example}.auto")], "").ok(),
        );
    }
}

#[test]
fn analyze_gives_the_textbook_sets_and_table_as_json() {
    let (_, report) = answer(
        &["analyze", "-"],
        "grammar G { E -> T R; R -> + T R | ε; T -> ( E ) | $ }",
    );
    assert_eq!(
        report["first"],
        json!({"E": ["(", "$"], "R": ["+"], "T": ["(", "$"]})
    );
    assert_eq!(
        report["follow"],
        json!({"E": [")", null], "R": [")", null], "T": ["+", ")", null]})
    );
    assert_eq!(
        report["table"][2],
        json!({"nonterminal": "R", "on": [")", null], "rules": [2]})
    );
    let facts = ["nullable", "language", "ll1", "conflicts"].map(|key| &report[key]);
    assert_eq!(json!(facts), json!([["R"], "infinite", true, []]));
    assert_eq!(report["ambiguity"]["ambiguous"], false);
}

#[test]
fn analyze_says_how_far_it_looked_for_an_ambiguous_word() {
    let search = |length, rules| {
        let input = format!("grammar G {{ {rules} }}");
        answer(&["analyze", "-", length], &input).1["ambiguity"].take()
    };
    assert_eq!(
        search(
            "--max-length=4",
            "S -> A | B; A -> a A b | a b; B -> a B b b | a b b"
        ),
        json!({"ambiguous": null, "proof": null, "word": null, "trees": null, "none_shorter_than": 5})
    );
    let found = search("--max-length=5", "E -> E + E | a");
    assert_eq!(found["word"], json!(["a", "+", "a", "+", "a"]));
    assert_ne!(found["trees"][0], found["trees"][1]);
}

#[test]
fn analyze_cuts_a_large_grammar_short_unless_asked_for_all() {
    let rules: String = (0..300)
        .map(|n| format!("A{n} -> A{} t{n} | t{}\n", n + 1, n + 1))
        .collect();
    let report = |more: &[&str]| {
        autoc(
            &[&["analyze", "--max-length=2"], more].concat(),
            format!("grammar G {{\n{rules}A300 -> u }}"),
        )
        .ok()
    };
    let (short, whole) = (report(&[]), report(&["--all"]));
    assert!(
        short.lines().count() < 100 && short.contains("291 more nonterminals"),
        "{short}"
    );
    assert!(whole.contains("A299 -> t300") && !whole.contains('…'));
}

#[test]
fn a_course_pda_becomes_the_grammar_that_one_gets_by_hand() {
    let pda = "pda M { stack: Z0
        (q0, b, Z0) -> (q0, B Z0); (q0, b, B) -> (q0, B B); (q0, a, B) -> (q1, ε)
        (q1, a, B) -> (q1, ε); (q1, ε, B) -> (q1, ε); (q1, ε, Z0) -> (q1, ε) }";
    let (_, report) = answer(&["analyze", "--passes=pda-to-cfg,simplify"], pda);
    let mut rules: Vec<String> = serde_json::from_value(report["rules"].clone()).unwrap();
    rules.sort();
    let expected = [
        "S -> b q0_B_q1",
        "q0_B_q1 -> a",
        "q0_B_q1 -> b q0_B_q1",
        "q0_B_q1 -> b q0_B_q1 q1_B_q1",
        "q1_B_q1 -> a",
    ];
    assert_eq!(rules, expected);
}

#[test]
fn a_pass_that_keeps_the_states_keeps_their_positions() {
    let placed = |passes: &str, machine: &str| {
        let text = format!("{machine}; at: p 10 20; at: q 200 20 }}");
        let printed = autoc(&["--passes", passes], text).ok();
        printed.matches("  at: ").count()
    };
    let pda = "pda M { stack: Z; (p, a, Z) -> (q, ε)";
    assert_eq!(placed("epda-to-fpda", pda), 2);
    assert_eq!(placed("pda-to-cfg,cfg-to-pda", pda), 0);
    let tm = "tm M { final: q; (p, a _) -> (q, a a, R R)";
    assert_eq!(placed("tm-to-single-tape", tm), 0);
}

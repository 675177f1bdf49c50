//! `--emit=svg`, `dot`, `latex` and `html`, and `autoc serve`.

mod serving;
mod views;

use crate::support::{autoc, snapshot};

const AWKWARD: &str = "tests/cli/pictures/awkward.auto";

/// The content of each `<text>` element.
fn texts(svg: &str) -> Vec<String> {
    let picture = roxmltree::Document::parse(svg).unwrap();
    let content = |node: roxmltree::Node| {
        node.descendants()
            .filter(|node| node.is_text())
            .filter_map(|node| node.text())
            .collect()
    };
    picture
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(content)
        .collect()
}

/// A machine whose states are all in one cycle, each with `fan` moves to the states after it.
fn ring(states: usize, fan: usize) -> String {
    let moves = (0..states * fan).map(|n| {
        format!(
            "(q{}, a, Z) -> (q{}, Z)\n",
            n / fan,
            (n / fan + 1 + n % fan) % states
        )
    });
    format!(
        "pda Ring {{\nstart: q0\nstack: Z\n{}}}",
        moves.collect::<String>()
    )
}

#[test]
fn a_machine_and_a_grammar_in_each_format() {
    for format in ["svg", "dot", "latex"] {
        for example in ["anbn", "expr"] {
            let drawn = autoc(&[&format!("examples/{example}.auto"), "--emit", format], "").ok();
            snapshot("pictures", &format!("{example}-{format}"), &drawn);
        }
    }
}

#[test]
fn awkward_symbols_stay_text() {
    let shown = texts(&autoc(&[AWKWARD, "--emit=svg"], "").ok());
    for text in [
        "<b>&",
        "\\",
        "\"",
        "$_%",
        "\", $_% → \\ <b>&",
        "\\n, ε → &amp; \\N",
        "\"ε\", ε → 😀",
        "\\ \"*\" → \" *, R S",
    ] {
        assert!(
            shown.iter().any(|line| line == text),
            "no {text} in {shown:#?}"
        );
    }
    let page = autoc(
        &[AWKWARD, "--emit=html", "--passes=simplify,cfg-to-pda"],
        "",
    )
    .ok();
    assert!(page.contains("&lt;b&gt;&amp;") && !page.contains("<b>"));
    assert_eq!(page.matches("<svg").count(), page.matches("</svg>").count());
    snapshot(
        "pictures",
        "awkward-latex",
        &autoc(&[AWKWARD, "--emit=latex"], "").ok(),
    );
}

#[test]
fn a_pipeline_page_shows_each_stage_and_fetches_nothing() {
    let page = autoc(
        &["--passes=eliminate-unit,cfg-to-pda", "--emit=html"],
        "grammar G { S -> T | a S; T -> b }",
    )
    .ok();
    for fetching in ["<script", "<link", "src=", "href=", "url(", "@import"] {
        assert!(!page.contains(fetching), "{fetching}");
    }
    let mut body = page.split_once("<body>").unwrap().1.to_owned();
    while let (Some(start), Some(end)) = (body.find("<svg"), body.find("</svg>")) {
        let picture = start..end + "</svg>".len();
        let words = texts(&body[picture.clone()]).join(" ¦ ");
        body.replace_range(picture, &format!("[picture: {words}]"));
    }
    snapshot("pictures", "pipeline-page", &body);
}

#[test]
fn a_huge_machine_is_refused_or_listed() {
    for machine in [ring(2000, 1), ring(40, 30)] {
        let refusal = autoc(&["--emit=svg"], &machine).fails(3);
        assert!(
            refusal.contains("`Ring` is too large to draw") && refusal.contains("--emit=dot"),
            "{refusal}"
        );
        let moves = machine.matches("->").count();
        assert_eq!(
            autoc(&["--emit=dot"], &machine)
                .ok()
                .matches("a, Z → Z")
                .count(),
            moves
        );
        assert_eq!(
            autoc(&["--emit=latex"], &machine)
                .ok()
                .matches("\\texttt{a, ")
                .count(),
            moves
        );
        let page = autoc(&["--emit=html"], &machine).ok();
        assert!(
            page.contains("too large to draw")
                && page.contains(&format!("there are {moves} moves in all"))
        );
    }
}

#[test]
fn a_label_with_too_many_moves_says_how_many_it_leaves_out() {
    let moves: String = (0..100)
        .map(|number| format!("(q, a{number}, Z) -> (q, ε)\n"))
        .collect();
    let shown = texts(
        &autoc(
            &["--emit=svg"],
            format!("pda M {{\nstart: q\nstack: Z\n{moves}}}"),
        )
        .ok(),
    );
    assert_eq!(shown[59..61], ["a59, Z → ε", "… and 40 more moves"]);
}

#[test]
fn a_pda_with_no_stack_is_labelled_as_a_finite_automaton() {
    let shown = texts(
        &autoc(
            &["--emit=svg"],
            "pda M { start: p; stack: ε; final: q; (p, a, ε) -> (q, ε) }",
        )
        .ok(),
    );
    assert_eq!(shown, ["a", "p", "q", "M: finite automaton"]);
}

/// A machine with one state, and a loop that reads each of `symbols` and leaves the stack alone.
fn loops(symbols: impl IntoIterator<Item = impl ToString>) -> String {
    let moves = symbols
        .into_iter()
        .map(|symbol| format!("(q, {:?}, ε) -> (q, ε)\n", symbol.to_string()));
    format!(
        "pda M {{\nstart: q\nstack: Z\nfinal: q\n{}}}",
        moves.collect::<String>()
    )
}

#[test]
fn moves_that_only_read_share_lines_and_ranges() {
    for (symbols, label) in [
        ("b a c", "a, b, c"),
        ("9 8 7 6 5 4 3 2 1 0 :", "0–9, :"),
        ("a b c d f g h i X Y Z", "X, Y, Z, a–d, f–i"),
        ("+ , - .", r#"+, ",", "-", ."#),
        ("0–9 a,b \"", r#""0–9", "a,b", "\"""#),
    ] {
        assert_eq!(
            texts(&autoc(&["--emit=svg"], loops(symbols.split(' '))).ok())[..2],
            [label, "q"]
        );
    }
    let machine = loops("0123x".chars());
    for (format, label) in [
        ("svg", "data-move=\"0 1 2 3 4\""),
        ("dot", "\"0–3, x\""),
        ("latex", r"{0\textrm{--}3, x}"),
    ] {
        assert!(
            autoc(&["--emit", format], &machine).ok().contains(label),
            "{format}"
        );
    }
}

#[test]
fn shared_lines_wrap_and_count_what_they_leave_out() {
    let shown = texts(&autoc(&["--emit=svg"], loops(100..500)).ok());
    assert_eq!(
        shown[59..61],
        ["395, 396, 397, 398, 399", "… and 100 more moves"]
    );
}

#[test]
fn long_rules_wrap_and_lose_nothing() {
    let symbols: Vec<String> = (0..60).map(|number| format!("t{number}")).collect();
    let grammar = format!(
        "grammar G {{ S -> {} | {} }}",
        symbols[..30].join(" "),
        symbols[30..].join(" | ")
    );
    let shown = texts(&autoc(&["--emit=svg"], grammar).ok());
    assert!(shown.iter().all(|line| line.len() <= 64));
    let words: Vec<&str> = shown.iter().flat_map(|line| line.split(' ')).collect();
    assert_eq!(
        words
            .iter()
            .filter(|word| word.starts_with('t'))
            .copied()
            .collect::<Vec<_>>(),
        symbols
    );
    assert_eq!(words.iter().filter(|&&word| word == "|").count(), 30);
}

#[test]
fn a_file_with_no_item_has_no_picture() {
    let refusal = autoc(&["--emit=svg"], "pipeline tidy = simplify\n").fails(2);
    assert!(
        refusal.contains("no grammar or machine to draw"),
        "{refusal}"
    );
}

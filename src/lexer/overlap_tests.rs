use super::overlap::is_scannerless;
use crate::ir::Lexing;
use crate::limits::Budget;
use crate::testing::text::{Oracle, random_source, texts};
use crate::testing::{cases, item};

#[test]
fn what_is_called_scannerless_has_the_same_texts_with_no_lexer() {
    let texts = texts(4);
    let mut proved = [0; 2];
    for seed in 0..cases(300) {
        let lexing = [Lexing::Longest, Lexing::Greedy][seed as usize % 2];
        let source = random_source(&mut fastrand::Rng::with_seed(seed), lexing, true);
        if is_scannerless(&item(&source), &Budget::default()).unwrap() {
            proved[seed as usize % 2] += 1;
            let free = source.replacen(lexing.name(), "none", 1);
            let [own, free] = [&source, &free].map(|it| Oracle::new(&item(it), 4));
            let differing = texts.iter().find(|it| own.accepts(it) != free.accepts(it));
            assert_eq!(differing, None, "{source}");
        }
    }
    assert!(proved.iter().all(|&count| count > 15), "{proved:?}");
}

#[test]
fn only_neighbours_can_run_together() {
    let tokens = r"token N = /[0-9]+(\.[0-9]+)?/; token ID = /[a-z]+/; skip / +/";
    for (rules, expected) in [
        ("S -> N | N + S | N . ID", true),
        ("S -> N N", false),
        ("S -> N . N", false),
        ("S -> ID | if", false),
        ("skip /#[^!]*/; S -> N", false),
    ] {
        let item = item(&format!("grammar G {{ {tokens}; {rules} }}"));
        assert_eq!(
            is_scannerless(&item, &Budget::default()).unwrap(),
            expected,
            "{rules}"
        );
    }
}

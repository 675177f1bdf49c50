use super::spelled;
use crate::diagnostics::Source;
use crate::ir::{Class, ClassPart, Expr, Look, Repetition, characters};
use crate::limits::Budget;
use crate::syntax::lower::read_pattern;
use crate::testing::cases;
use fastrand::Rng;

fn read(text: &str) -> Expr {
    let read = read_pattern(&Source::new("pattern", text), &Budget::default());
    read.unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn a_pattern_is_printed_as_it_was_written() {
    for text in [
        r"/[a-zA-Z_]\w*/",
        r"/[^/\]\-]+?\/|\p{Greek}{2,3}/",
        r"/(?<![\\])\bx(?=[,;])\B.\z/",
        r#""if"i | DIGIT+ ("." DIGIT*?)? /[eE]/"#,
        r"∅",
        r"/(?s:.)\u2028[\x00-\x1F]/",
    ] {
        assert_eq!(spelled(&read(text)), text);
    }
    assert_eq!(spelled(&read("/[a-c] x # note/ix")), "/[a-cA-C](?i:x)/");
}

/// One character of each class in order, with its repetitions and looks: what spelling must not change.
fn meaning(expr: &Expr) -> String {
    let class = |class: &Class| format!("{:?}", class.set());
    let all = |parts: &[Expr], joint| Vec::from_iter(parts.iter().map(meaning)).join(joint);
    match expr {
        Expr::Text(text) | Expr::Caseless(text) => {
            let one = |c| {
                class(
                    &Expr::text(c, matches!(expr, Expr::Caseless(_)))
                        .as_class()
                        .unwrap(),
                )
            };
            text.chars().map(one).collect()
        }
        Expr::Class(own) => class(own),
        Expr::Name(name) => format!("<{name}>"),
        Expr::Sequence(parts) => all(parts, ""),
        Expr::Choice(ways) => format!("({})", all(ways, "|")),
        Expr::Repeat(body, times) => format!("[{}]{times}", meaning(body)),
        Expr::Look(look) => format!(
            "?{}{}{}",
            look.is_behind,
            look.is_negated,
            class(&look.class)
        ),
    }
}

fn random_expr(random: &mut Rng, depth: usize) -> Expr {
    let awkward =
        Vec::from_iter("aiK /\\[]^-&~*?{}()|.$#\"'<>\n\0ε\u{a0}\u{d7ff}\u{e000}\u{10ffff}".chars());
    let pick = |random: &mut Rng| awkward[random.usize(..awkward.len())];
    let class = |random: &mut Rng| {
        let part = |random: &mut Rng| {
            let first = pick(random);
            ClassPart::Range(
                first,
                if random.bool() {
                    first
                } else {
                    first.max(pick(random))
                },
            )
        };
        Class::new(
            (0..random.usize(..4)).map(|_| part(random)).collect(),
            random.bool(),
        )
    };
    let parts = |random: &mut Rng| {
        Vec::from_iter((0..random.usize(..4)).map(|_| random_expr(random, depth - 1)))
    };
    match random.usize(..if depth == 0 { 5 } else { 9 }) {
        0 | 1 => Expr::text(
            String::from_iter((0..random.usize(..3)).map(|_| pick(random))),
            random.bool(),
        ),
        2 => Expr::Class(class(random)),
        3 => Expr::Name(["A", "i", "in", "a b", "ε"][random.usize(..5)].into()),
        4 => Expr::Look(Look {
            is_behind: random.bool(),
            is_negated: random.bool(),
            class: class(random),
        }),
        5 | 6 => Expr::sequence(parts(random)),
        7 => Expr::choice(parts(random)),
        _ => {
            let min = random.u32(..3);
            let mut times = Repetition::new(min, random.bool().then_some(min + random.u32(..2)));
            times.is_lazy = random.bool();
            random_expr(random, depth - 1).repeated(times)
        }
    }
}

#[test]
fn every_pattern_reads_back() {
    for seed in 0..cases(1500) {
        let expr = random_expr(&mut Rng::with_seed(seed), 3);
        let text = spelled(&expr);
        let again = read(&text);
        assert_eq!(meaning(&again), meaning(&expr), "{text}");
        assert_eq!(spelled(&again), text);
    }
}

#[test]
fn other_cases_and_complements_have_just_their_characters() {
    let members = |text| String::from_iter(characters(read(text).as_class().unwrap().set()));
    assert_eq!(members("/[ksé]/i"), "KSksÉé");
    assert_eq!(members(r"/[^\x00-\uD7FF\uE001-\U0010FFFF]/"), "\u{e000}");
    assert_eq!(members(r"/[^\x00-\uD7FF\uE000-\U0010FFFF]/"), "");
    assert_eq!(members(r"/[a-e--[bd]]/"), "ace");
}

//! Random rules in each notation against their sets of short texts, and damaged files.

use super::case;
use crate::formats::Format;
use crate::formats::exercise::{Check, check};
use crate::formats::tests::sample;
use crate::testing::cases;
use fastrand::Rng;
use std::collections::BTreeSet;

const LONGEST: usize = 4;
/// Each ending, with what comes before and after a body.
const NOTATIONS: [(&str, &str, &str); 5] = [
    ("ebnf", "a ::= ", ""),
    ("ebnf", "a = '', ", ";"),
    ("gbnf", "root ::= ", ""),
    ("abnf", "a = ", ""),
    ("lark", "start: ", ""),
];

type Texts = BTreeSet<String>;

fn joined(left: &Texts, right: &Texts) -> Texts {
    let all = left
        .iter()
        .flat_map(|a| right.iter().map(move |b| format!("{a}{b}")));
    all.filter(|text| text.len() <= LONGEST).collect()
}

fn repeated(texts: &Texts, min: usize, max: usize) -> Texts {
    let powers = std::iter::successors(Some(Texts::from([String::new()])), |it| {
        Some(joined(it, texts))
    });
    powers.take(max + 1).skip(min).flatten().collect()
}

/// An expression in the notation with this number, and its texts.
fn expression(random: &mut Rng, notation: usize, depth: usize) -> (String, Texts) {
    let pick = |forms: [String; 5]| format!("( {} )", forms[notation]);
    if depth == 0 {
        let text = ["a", "b", "c", "ab"][random.usize(..4)];
        let range = ["[b-c]", "'b' | 'c'", "[b-c]", "%x62-63", "\"b\"..\"c\""];
        return match random.u8(..4) {
            0 => (
                pick(range.map(String::from)),
                ["b", "c"].map(String::from).into(),
            ),
            _ => (format!("\"{text}\""), [text.to_owned()].into()),
        };
    }
    let (x, left) = expression(random, notation, depth - 1);
    let lesser = random.usize(..depth);
    let (y, right) = expression(random, notation, lesser);
    let fill = |forms: [&str; 5]| pick(forms.map(|it| it.replace('X', &x).replace('Y', &y)));
    match random.u8(..if notation < 2 { 10 } else { 7 }) {
        0 => (
            fill(["X Y", "X, Y", "X Y", "X Y", "X Y"]),
            joined(&left, &right),
        ),
        1 | 2 => (
            fill(["X | Y", "X ! Y", "X | Y", "X / Y", "X | Y"]),
            &left | &right,
        ),
        3 => (
            fill(["X*", "{X}", "X*", "*X", "X*"]),
            repeated(&left, 0, LONGEST),
        ),
        4 => (
            fill(["X+", "X, (: X :)", "X{1,}", "1*X", "X+"]),
            repeated(&left, 1, LONGEST),
        ),
        5 => (
            fill(["X?", "[X]", "X?", "[X]", "[X]"]),
            repeated(&left, 0, 1),
        ),
        6 => (
            fill(["X{2,3}", "2 * X, (/ X /)", "X{2,3}", "2*3X", "X~2..3"]),
            repeated(&left, 2, 3),
        ),
        _ => (format!("( {x} - {y} )"), &left - &right),
    }
}

#[test]
fn each_notation_has_the_texts_of_its_expressions() {
    let all = repeated(&["a", "b", "c"].map(String::from).into(), 0, LONGEST);
    for seed in 0..cases(150) {
        let notation = [0, 1, 0, 1, 2, 3, 4][seed as usize % 7];
        let (body, texts) = expression(&mut Rng::with_seed(seed), notation, 4);
        let (ending, before, after) = NOTATIONS[notation];
        case(ending, &format!("{before}{body}{after}"))
            .judges(all.iter().map(|text| (text, texts.contains(text))))
            .says(&[]);
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let marks = Vec::from_iter("\"'/\\()[]{}<>|*+?-.,:;=#%~^$!@ \n\t09axé…".chars());
    for (name, format) in [
        ("call.gbnf", Format::Gbnf),
        ("header.abnf", Format::Abnf),
        ("markup.ebnf", Format::Ebnf),
        ("numbers.ebnf", Format::Ebnf),
        ("config.lark", Format::Lark),
    ] {
        let whole = Vec::from_iter(sample(name).chars());
        for seed in 0..cases(100) {
            let mut random = Rng::with_seed(seed);
            let mut text = whole.clone();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..=text.len());
                let cut = [0, 1, 5, text.len()][random.usize(..7) / 2];
                let mark = random.choice(&marks).copied().filter(|_| random.bool());
                text.splice(at..text.len().min(at + cut), mark);
            }
            check(
                format,
                String::from_iter(text).as_bytes(),
                Check::Diagnostics,
            );
        }
    }
}

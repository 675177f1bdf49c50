//! What is written runs alike in JFLAP 7.0 and 7.1, and a file that would not gets a warning.

use super::{read_with, sample};
use crate::diagnostics::Source;
use crate::document::{Document, Origin};
use crate::formats::exercise::write_quickly;
use crate::formats::{Format, Written};
use crate::ir::Item;
use crate::testing::tm::{Shape, random_tm};
use crate::testing::{self, cases};
use fastrand::Rng;

fn written(item: impl Into<Item>) -> Written {
    let mut document = Document::new(&Source::new("item", ""));
    document.push(item.into(), Origin::default());
    write_quickly(&document, Format::Jflap).unwrap()
}

/// The texts of the elements called `name`, for each transition.
fn fields(file: &str, name: &str) -> Vec<Vec<String>> {
    let tree = roxmltree::Document::parse(file).unwrap();
    let transitions = tree
        .descendants()
        .filter(|node| node.has_tag_name("transition"));
    let texts = |transition: roxmltree::Node| {
        let named = transition.children().filter(|node| node.has_tag_name(name));
        named
            .map(|node| node.text().unwrap_or("□").to_owned())
            .collect()
    };
    transitions.map(texts).collect()
}

#[test]
fn a_written_machine_has_shorthand_or_overlaps_and_never_both() {
    let mut random = Rng::with_seed(31);
    let mut seen = [0, 0];
    for round in 0..cases(200) {
        let shape = Shape {
            most_tapes: 3,
            choices: round % 2 == 0,
            longest_run: 1,
        };
        let Written { text, notes } = written(random_tm(&mut random, shape));
        let moves: Vec<_> = fields(&text, "from")
            .into_iter()
            .zip(fields(&text, "read"))
            .collect();
        let fits = |read: &str, cell: &str| {
            read == "~"
                || read
                    .strip_prefix('!')
                    .map_or(read == cell, |other| other != cell)
        };
        let meet = |(x, y): (&String, &String)| {
            ["a", "b", "□", "?"]
                .iter()
                .any(|cell| fits(x, cell) && fits(y, cell))
        };
        let has_overlap = moves.iter().enumerate().any(|(at, (from, read))| {
            moves[..at]
                .iter()
                .any(|other| other.0 == *from && read.iter().zip(&other.1).all(meet))
        });
        let cells = [fields(&text, "read"), fields(&text, "write")]
            .concat()
            .concat();
        let has_shorthand = cells.iter().any(|cell| cell.starts_with(['~', '!']));
        let is_warned = notes
            .iter()
            .any(|note| note.message().contains("JFLAP 7.0"));
        assert!(
            !has_overlap || !has_shorthand && is_warned && shape.choices,
            "{text}"
        );
        seen[0] += usize::from(has_overlap);
        seen[1] += usize::from(has_shorthand);
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn a_wildcard_is_spelt_out_only_where_it_must_be() {
    let reads = |moves: &str| {
        let file = written(testing::item(&format!("tm M {{ final: f; {moves} }}")));
        let reads = fields(&file.text, "read")
            .into_iter()
            .map(|read| read.concat());
        let notes = file.notes.iter().map(|note| note.message().to_owned());
        reads.chain(notes).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        reads("(p, *) -> (q, a, R); (q, a) -> (q, a, R); (q, *) -> (f, *, S)"),
        "~ a !a"
    );
    let flip = "(p, 0) -> (p, 1, R); (p, 1) -> (p, 0, R); (p, *) -> (f, *, S)";
    assert_eq!(reads(&format!("input: 0 1 2; {flip}")), "0 1 □ 2");
    assert!(reads(flip).starts_with("0 1 □ spelt out `*` as `_`, `0`, `1`"));
    assert!(
        reads("input: a; (p, a *) -> (p, a a, R R); (p, * *) -> (f, * *, S S)")
            .starts_with("a~ □~ with several tapes")
    );
    assert!(
        reads("(p, a) -> (f, a, R); (f, a) -> (p, a, R)")
            .starts_with("a left out the moves from `f`")
    );
    assert!(reads("(p, a a a a a a) -> (f, a a a a a a, R R R R R R)").contains("at most 5 tapes"));
    assert!(reads("(p, a a) -> (f, a a, R R)").contains("Multiple Run repeat steps"));
}

/// A file with the states 0 and 1, the second final, and moves such as `0 1 a` with a read a tape.
fn file(kind: &str, moves: &[&str]) -> String {
    let tapes = moves[0].split(' ').count() - 2;
    let mut text = format!(
        "<structure><type>{kind}</type><tapes>{tapes}</tapes><state id='0'><initial/></state><state id='1'><final/></state>"
    );
    for parts in moves.iter().map(|step| step.split(' ').collect::<Vec<_>>()) {
        text += &format!("<transition><from>{}</from><to>{}</to>", parts[0], parts[1]);
        for (tape, read) in (1..).zip(&parts[2..]) {
            text += &format!("<read tape='{tape}'>{read}</read>");
        }
        text += "</transition>";
    }
    text + "</structure>"
}

#[test]
fn a_file_that_jflap_runs_otherwise_gets_a_warning() {
    const DROPPED: &str = "JFLAP 7.1 takes all shorthand";
    const FIRST: &str = "JFLAP takes the first";
    let cases: [(&str, &[&str], &[&str]); 18] = [
        ("turing", &["0 0 a", "0 1 !a"], &[]),
        ("turing", &["0 1 a", "0 1 a"], &[]),
        ("turing", &["0 0 a", "0 1 ~"], &[DROPPED]),
        ("turing", &["0 0 ~", "0 1 a"], &[DROPPED, FIRST]),
        ("turing", &["0 0 b", "0 1 !a"], &[DROPPED]),
        ("turing", &["0 0 a,b,□}w", "0 1 a"], &[FIRST]),
        ("turing", &["0 0 a,b}w", "0 1 "], &["fit any symbol"]),
        ("turing", &["0 1 ", "0 0 a,b}w"], &[]),
        ("turing", &["0 0 a", "0 1 a"], &["7.0 takes only the first"]),
        ("turing", &["0 1 a !b"], &["only on one tape"]),
        ("turing", &["0 0 a,b,□}w", "0 1 w"], &["variable in a read"]),
        ("turing", &["0 1 a", "1 0 a"], &["from a final state"]),
        ("turing", &["0 1 a a a a a a"], &["at most 5 tapes"]),
        ("fa", &["0 1 [a-c]"], &[]),
        ("fa", &["0 1 [a,c]"], &["knows only ranges"]),
        ("fa", &["0 1 [a..c]"], &["knows only ranges"]),
        ("fa", &["0 1 ["], &["start of a range"]),
        (
            "fa",
            &["0 0 [a-c]", "0 1 "],
            &["no empty move after a range"],
        ),
    ];
    for (kind, moves, expected) in cases {
        let warnings = read_with("", file(kind, moves)).unwrap().warnings;
        let are_said = warnings
            .iter()
            .zip(expected)
            .all(|(said, part)| said.message().contains(part));
        assert!(
            are_said && warnings.len() == expected.len(),
            "{moves:?} {warnings:?}"
        );
    }
    let blocks = file("turing", &["0 1 a a"]).replace("state", "block");
    let warnings = read_with("", blocks).unwrap().warnings;
    assert!(warnings[0].message().contains("7.1 cannot open"));
    assert!(
        read_with("", sample("tapes.jff"))
            .unwrap()
            .warnings
            .is_empty()
    );
}

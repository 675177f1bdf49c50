//! Where states are drawn, in each format that holds it.

use super::{assert_reads, assert_refuses, read_with};
use crate::formats::{Format, write};
use crate::limits::Budget;

const PLACES: &str = "at: p 0 40; at: \"a, b\" 200, 1000000";

fn places(text: &str) -> String {
    let printed = read_with("", text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
        .to_string();
    let lines = printed
        .lines()
        .filter_map(|line| line.strip_prefix("  at: "));
    lines.collect::<Vec<_>>().join("; ")
}

fn written(text: &str, format: Format) -> String {
    write(&read_with("", text).unwrap(), format, &Budget::default())
        .unwrap()
        .text
}

#[test]
fn positions_survive_auto_json_and_jflap() {
    for machine in [
        r#"fa M { (p, x) -> "a, b""#,
        r#"pda M { stack: Z; (p, x, Z) -> ("a, b", ε)"#,
        r#"tm M { (p, x) -> ("a, b", x, R)"#,
    ] {
        for format in [Format::Auto, Format::Json, Format::Jflap] {
            let text = written(&format!("{machine}; {PLACES} }}"), format);
            assert_eq!(places(&text), r#"p 0 40; "a, b" 200 1000000"#, "{text}");
        }
    }
    let partly = written("fa M { (at, at) -> q; at: q 30 50 }", Format::Jflap);
    assert_eq!(places(&partly), "at 30 210; q 30 50");
}

#[test]
fn other_programs_coordinates_are_rounded_and_moved_onto_the_page() {
    let jflap = "<structure><type>fa</type><state id='0'><x>-10.0</x><y>7.6</y><initial/></state>
        <state id='1'><x>90</x><y>0</y></state><state id='2'><x>NaN</x><y>1e99</y></state></structure>";
    assert_eq!(places(jflap), "q0 0 8; q1 100 0");
    let tmio = "source code: |\n  blank: 0\n  start state: p\n  table: {p: }\npositions:\n  p: {x: 2.5e1, y: 3}\n  gone: {x: 1, y: 1}\n";
    assert_eq!(places(tmio), "p 25 3");
}

#[test]
fn a_faulty_position_is_told() {
    let with = |line: &str| format!("fa M {{\n(p, a) -> p\n{line}\n}}");
    for line in [
        "at: p 1",
        "at: p -1 2",
        "at: p 1.5 2",
        "at: p 1 1000001",
        "at: ε 1 2",
    ] {
        assert_refuses("", with(line), 3, "a state and two whole numbers");
    }
    assert_refuses("", with("at: p 1 2; at: p 1 2"), 3, "two positions");
    assert_reads("", &with("at: a 1 2"), &with(""), &["no state `a`"]);
    assert_refuses("", "grammar G { at: S 1 2; S -> a }", 1, "not a header");
    let json = written(&with("at: p 1 2"), Format::Json);
    assert_refuses(
        "",
        json.replace(r#""state": "p""#, r#""state": "a""#),
        0,
        "the machine lacks",
    );
    assert_refuses(
        "",
        json.replace(r#""y": 2"#, r#""y": 2000000"#),
        0,
        "beyond 1,000,000",
    );
}

use super::{Case, case, open};
use crate::formats::tests::sample;

#[test]
fn content_tells_what_an_ending_would() {
    for name in [
        "call.gbnf",
        "header.abnf",
        "markup.ebnf",
        "numbers.ebnf",
        "config.lark",
    ] {
        let text = sample(name);
        let [named, nameless] = [name, "input"].map(|name| Case::of(open(&[(name, &text)])).0);
        assert_eq!(named.to_string(), nameless.to_string());
    }
}

#[test]
fn what_course_notation_reads_keeps_its_meaning_and_gets_a_note() {
    let text = "root ::= a+\na ::= \"a\"";
    let read = case("txt", text).0;
    assert!(read.items[0].common().lexicon.is_none());
    let mends = Vec::from_iter(read.warnings.iter().flat_map(|it| it.help_lines()));
    assert!(
        mends.iter().any(|it| it.contains("--from=gbnf")),
        "{mends:?}"
    );
    case("GBNF", text).accepts(&["aa"]).says(&[]);
    case("ebnf", "S -> a S | b").accepts(&["aab"]).says(&[]);
}

#[test]
fn gbnf_that_is_called_ebnf_gets_a_note() {
    case("ebnf", "root ::= [a\\n]+")
        .accepts(&["a\n"])
        .says(&[(0, "read as GBNF")]);
}

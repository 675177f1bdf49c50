//! The keywords of `.auto`. A test holds `grammar.pest` to these lists.
//!
//! None is reserved: a word is a keyword only where the syntax expects one.

use crate::diagnostics::shortened;
use crate::ir::{Associativity, Item, Kind, Model, Role};

/// The words that start an item.
pub(crate) const ITEMS: [&str; 10] = [
    "grammar", "ebnf", "pda", "tm", "fa", "regex", "test", "pass", "facts", "pipeline",
];

/// What people write for `fa`. They start no item.
pub(crate) const KINDS_OF_FA: [&str; 4] = ["dfa", "nfa", "DFA", "NFA"];

/// The words that start a line of a test.
pub(crate) const TEST_VERBS: &[&str] = &["accept", "reject", "input"];

/// The words of `random 100 seed 7`, which tests a pass.
pub(crate) const RANDOM: &str = "random";
const SEED: &str = "seed";

/// What brings in a file, or within a pass shared facts.
pub(crate) const USE: &str = "use";

/// What stands between a test's input and its output.
pub(crate) const GIVES: &str = "gives";

/// The words that start a line of a pass, each with how that line is written.
pub(crate) const PASS_LINES: &[(&str, &str)] = &[
    ("add", "add A -> body.. if CONDITIONS"),
    ("remove", "remove A -> body.. if CONDITIONS"),
    ("replace", "replace PATTERN with PATTERNS if CONDITIONS"),
    ("map", "map PATTERN to PATTERNS if CONDITIONS"),
    ("fact", "fact name(A, body..) if CONDITIONS"),
    ("note", "note name(A, B) if CONDITIONS"),
    ("set", "set start(S) if CONDITIONS"),
    ("let", "let X = fresh(\"X\")"),
    ("done", "done if CONDITIONS"),
    ("repeat", "repeat { STATEMENTS }"),
    ("when", "when CONDITIONS { STATEMENTS }"),
    ("run", "run PASSES if CONDITIONS"),
    ("use", "use FACTS"),
    ("warn", "warn \"text about {A}\" if CONDITIONS"),
    ("fail", "fail \"text about {A}\" if CONDITIONS"),
    ("show", "show FACT"),
    ("phase", "phase \"Title\" if CONDITIONS"),
    ("expect", "expect RULES if CONDITIONS"),
    ("option", "option name = DEFAULT"),
    ("requires", "requires: PROPERTY, PROPERTY"),
    ("ensures", "ensures: PROPERTY, PROPERTY"),
    ("changes-language", "changes-language if CONDITIONS"),
    ("drops-empty-word", "drops-empty-word if CONDITIONS"),
];

/// The words that start a clause of a statement. An error asks for the first.
pub(crate) const CLAUSE_WORDS: &[&str] = &["if", "with", "to"];

/// What negates a condition.
pub(crate) const NOT: &str = "not";

/// The key of the line that says where a state is drawn.
pub(crate) const AT: &str = "at";

/// The keys of an item's `key: value` lines.
pub(crate) struct HeaderKeys {
    /// Those that may stand once.
    pub(crate) single: &'static [&'static str],
    /// Those whose lines add up to one list.
    pub(crate) lists: &'static [&'static str],
}

pub(crate) fn header_keys(keyword: &str, kind: Kind) -> HeaderKeys {
    match kind {
        Kind::Pda if keyword == "fa" => HeaderKeys {
            single: &["start", "lexer"],
            lists: &["final", "states", "input", AT],
        },
        Kind::Pda if keyword == "regex" => HeaderKeys {
            single: &["union"],
            lists: &["input"],
        },
        Kind::Grammar => HeaderKeys {
            single: &["start", "lexer", "expect", "expect-rr"],
            lists: &[
                "nonterminals",
                "terminals",
                "helpers",
                "left",
                "right",
                "nonassoc",
                "precedence",
            ],
        },
        Kind::Pda => HeaderKeys {
            single: &["start", "stack", "accept", "lexer"],
            lists: &["final", "states", "input", AT],
        },
        Kind::Tm => HeaderKeys {
            single: &["start", "blank", "tapes"],
            lists: &["input", "final", "states", AT],
        },
    }
}

/// The kind of item that `keyword` starts. Tests, passes and pipelines have none.
pub(crate) fn kind_of(keyword: &str) -> Option<Kind> {
    match keyword {
        "ebnf" => Some(Kind::Grammar),
        "fa" | "regex" => Some(Kind::Pda),
        _ => Kind::named(keyword),
    }
}

/// The word that `item` is printed under.
pub(crate) fn keyword_of(item: &Item) -> &'static str {
    Model::of(item).name()
}

/// The words that start a line of a pass.
pub(crate) fn pass_verbs() -> impl Iterator<Item = &'static str> + Clone {
    PASS_LINES.iter().map(|&(verb, _)| verb)
}

/// Every keyword, for highlighters.
pub(crate) fn all() -> impl Iterator<Item = &'static str> {
    let lists = [
        &ITEMS,
        TEST_VERBS,
        CLAUSE_WORDS,
        &Role::ALL.map(Role::name),
        &[GIVES, NOT, RANDOM, SEED],
    ];
    lists.concat().into_iter().chain(pass_verbs())
}

/// How the line of a pass that starts with `verb` is written.
pub(crate) fn form_of(verb: &str) -> Option<&'static str> {
    PASS_LINES
        .iter()
        .find(|(known, _)| *known == verb)
        .map(|&(_, form)| form)
}

/// A line that declares a level of precedence, `%left + -` or `left: + -`, as `.auto` writes it.
pub(crate) fn as_level(line: &str) -> Option<String> {
    let (key, terminals) = match line.strip_prefix('%') {
        Some(rest) => rest.split_once(char::is_whitespace)?,
        None => line.split_once(':')?,
    };
    let terminals = shortened(terminals.trim()).replace('\'', "\"");
    Associativity::named(key).map(|_| format!("{key}: {terminals}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    type Words = BTreeSet<&'static str>;

    /// Each word that `grammar.pest` spells out, after the name of the rule that does.
    fn spelled_out() -> Vec<(&'static str, &'static str)> {
        let is_word = |text: &&str| {
            text.starts_with(|c: char| c.is_ascii_lowercase())
                && text.chars().all(|c| c.is_ascii_lowercase() || c == '-')
        };
        let mut words = Vec::new();
        let mut rule = "";
        for line in include_str!("../../grammar.pest").lines() {
            if line.trim_start().starts_with("//") {
                continue;
            }
            if line.starts_with(char::is_alphabetic) {
                rule = line.split([' ', '=']).next().unwrap();
            }
            // What lies between two literals has an operator or a space, so it is never a word.
            words.extend(line.split('"').filter(is_word).map(|word| (rule, word)));
        }
        words
    }

    fn words_of(rules: &[&str]) -> Words {
        let all = spelled_out().into_iter();
        all.filter(|(rule, _)| rules.contains(rule))
            .map(|(_, word)| word)
            .collect()
    }

    #[test]
    fn each_list_is_what_its_rules_match() {
        let items = [
            "grammar_keyword",
            "machine_keyword",
            "fa_item",
            "regex_item",
            "test_item",
            "pass_item",
            "facts_item",
            "pipeline_item",
        ];
        assert_eq!(words_of(&items), Words::from(ITEMS));
        assert_eq!(words_of(&["keyword"]), Words::from(ITEMS));
        assert_eq!(
            words_of(&["test_verb"]),
            TEST_VERBS.iter().copied().collect()
        );
        assert_eq!(
            words_of(&["verb", "nested_verb", "run_verb", "contract_word", "option"]),
            pass_verbs().collect()
        );
        assert_eq!(
            words_of(&["clause_word"]),
            CLAUSE_WORDS.iter().copied().collect()
        );
    }

    #[test]
    fn the_grammar_has_no_other_keyword() {
        // `epsilon` is a spelling of ε, `fixpoint` is written like a function, and the others are too common as names.
        let known: Words = all().chain(["epsilon", "fixpoint", "in", "i"]).collect();
        let found: Words = spelled_out().into_iter().map(|(_, word)| word).collect();
        assert_eq!(found, known);
    }

    #[test]
    fn every_kind_has_a_keyword() {
        for kind in Kind::ALL {
            assert!(ITEMS.contains(&kind.name()), "{kind:?}");
        }
    }
}

//! The shape of a JSON file. Keys that only some kinds have are optional here, and checked by the
//! reader: a tagged enum would make serde copy each item first, and lose the place of an error.

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};
use std::borrow::Cow;
use std::fmt;

pub(super) const VERSION: u64 = 1;

/// What a file of any version has.
#[derive(Deserialize)]
#[serde(expecting = "an object with `version` and `items`")]
pub(super) struct Versioned {
    pub(super) version: u64,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with `version` and `items`"
)]
pub(super) struct File<'a> {
    pub(super) version: u64,
    #[serde(borrow)]
    pub(super) items: Vec<Item<'a>>,
    #[serde(default)]
    pub(super) tests: Vec<Test>,
    #[serde(default)]
    pub(super) definitions: Vec<String>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an item: an object with `kind`, `name` and `start`"
)]
pub(super) struct Item<'a> {
    pub(super) kind: String,
    #[serde(borrow)]
    pub(super) name: Name<'a>,
    #[serde(default)]
    pub(super) doc: String,
    pub(super) start: Name<'a>,
    pub(super) nonterminals: Option<Vec<Name<'a>>>,
    pub(super) terminals: Option<Vec<Name<'a>>>,
    pub(super) helpers: Option<Vec<Name<'a>>>,
    pub(super) lexer: Option<String>,
    pub(super) tokens: Option<Vec<Token<'a>>>,
    pub(super) precedence: Option<Vec<Level<'a>>>,
    pub(super) expect: Option<usize>,
    pub(super) expect_rr: Option<usize>,
    pub(super) rules: Option<Vec<Rule<'a>>>,
    pub(super) stack: Option<Vec<Name<'a>>>,
    pub(super) accept: Option<String>,
    pub(super) finite: Option<bool>,
    pub(super) blank: Option<Name<'a>>,
    pub(super) input: Option<Vec<Name<'a>>>,
    pub(super) tapes: Option<usize>,
    #[serde(rename = "final")]
    pub(super) finals: Option<Vec<Name<'a>>>,
    pub(super) states: Option<Vec<Name<'a>>>,
    pub(super) transitions: Option<Vec<Transition<'a>>>,
    pub(super) positions: Option<Vec<Position<'a>>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a position: an object with `state`, `x` and `y`"
)]
pub(super) struct Position<'a> {
    #[serde(borrow)]
    pub(super) state: Name<'a>,
    pub(super) x: u32,
    pub(super) y: u32,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a rule: an object with `lhs` and `rhs`"
)]
pub(super) struct Rule<'a> {
    #[serde(borrow)]
    pub(super) lhs: Name<'a>,
    pub(super) rhs: Vec<Symbol<'a>>,
    pub(super) prec: Option<Name<'a>>,
    #[serde(default)]
    pub(super) actions: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a token: an object with `kind` and `pattern`"
)]
pub(super) struct Token<'a> {
    pub(super) kind: String,
    #[serde(borrow)]
    pub(super) name: Option<Name<'a>>,
    pub(super) mode: Option<Name<'a>>,
    pub(super) pattern: String,
    #[serde(default)]
    pub(super) commands: Vec<Vec<Name<'a>>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a level: an object with `associativity` and `terminals`"
)]
pub(super) struct Level<'a> {
    pub(super) associativity: String,
    #[serde(borrow)]
    pub(super) terminals: Vec<Name<'a>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = r#"a symbol: {"t": "a terminal"} or {"n": "a nonterminal"}"#
)]
pub(super) struct Symbol<'a> {
    #[serde(borrow)]
    pub(super) t: Option<Name<'a>>,
    pub(super) n: Option<Name<'a>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a transition: an object with `from`, `read` and `to`"
)]
pub(super) struct Transition<'a> {
    #[serde(borrow)]
    pub(super) from: Name<'a>,
    pub(super) read: Vec<Option<Name<'a>>>,
    pub(super) to: Name<'a>,
    pub(super) pop: Option<Vec<Name<'a>>>,
    pub(super) push: Option<Vec<Name<'a>>>,
    pub(super) write: Option<Vec<Option<Name<'a>>>>,
    #[serde(rename = "move")]
    pub(super) shift: Option<Vec<Name<'a>>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a test: an object with `item` and `cases`"
)]
pub(super) struct Test {
    pub(super) item: String,
    #[serde(default)]
    pub(super) doc: String,
    pub(super) cases: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a case: an object with `input` and `expect`"
)]
pub(super) struct Case {
    pub(super) input: Vec<String>,
    pub(super) expect: Verdict,
    pub(super) gives: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Verdict {
    Accept,
    Reject,
}

/// A string that is not empty, borrowed from the file unless it has escapes.
pub(super) struct Name<'a>(pub(super) Cow<'a, str>);

impl<'de: 'a, 'a> Deserialize<'de> for Name<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = deserializer.deserialize_str(NameVisitor)?;
        if name.is_empty() {
            return Err(de::Error::custom("a name is empty; the empty word is `[]`"));
        }
        Ok(Name(name))
    }
}

struct NameVisitor;

impl<'de> Visitor<'de> for NameVisitor {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name in quotes")
    }

    fn visit_borrowed_str<E>(self, name: &'de str) -> Result<Self::Value, E> {
        Ok(name.into())
    }

    fn visit_str<E>(self, name: &str) -> Result<Self::Value, E> {
        Ok(name.to_owned().into())
    }
}

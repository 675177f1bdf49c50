//! The terminals of Lark's own `common` and `unicode`.

use super::tree::{Definition, Literal, Name, Node, Pattern, Place};
use crate::diagnostics::Result;
use crate::ir::Expr;
use crate::limits::Budget;
use crate::syntax::pattern::{Flags, read_regex};

/// A name, a pattern that makes the same matches in the same order, and the length of Lark's own.
type Terminal = (&'static str, &'static str, usize);

const COMMON: &[Terminal] = &[
    ("DIGIT", "[0-9]", 5),
    ("HEXDIGIT", "[0-9a-fA-F]", 21),
    ("INT", "[0-9]+", 10),
    ("SIGNED_INT", "[+-]?[0-9]+", 24),
    ("DECIMAL", r"[0-9]+\.[0-9]*|\.[0-9]+", 44),
    ("_EXP", "[eE][+-]?[0-9]+", 31),
    (
        "FLOAT",
        r"[0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?",
        126,
    ),
    (
        "SIGNED_FLOAT",
        r"[+-]?([0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)",
        140,
    ),
    (
        "NUMBER",
        r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?",
        141,
    ),
    (
        "SIGNED_NUMBER",
        r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?",
        155,
    ),
    ("_STRING_INNER", ".*?", 3),
    ("_STRING_ESC_INNER", r"([^\\\n]|\\.)*?", 18),
    ("ESCAPED_STRING", r#""([^\\\n]|\\.)*?""#, 20),
    ("LCASE_LETTER", "[a-z]", 5),
    ("UCASE_LETTER", "[A-Z]", 5),
    ("LETTER", "[A-Za-z]", 15),
    ("WORD", "[A-Za-z]+", 20),
    ("CNAME", "[A-Za-z_][A-Za-z0-9_]*", 53),
    ("WS_INLINE", r"[ \t]+", 13),
    ("WS", r"[ \t\f\r\n]+", 12),
    ("CR", r"\r", 1),
    ("LF", r"\n", 1),
    ("NEWLINE", r"(\r?\n)+", 12),
    ("SH_COMMENT", "#.*", 6),
    ("CPP_COMMENT", "//.*", 9),
    ("C_COMMENT", r"/\*(?s:.)*?\*/", 13),
    ("SQL_COMMENT", "--.*", 7),
];

const UNICODE: &[Terminal] = &[
    ("WS_INLINE", r"[ \t\xA0]+", 10),
    ("WS", r"[ \t\xA0\f\r\n]+", 13),
];

/// The terminals that Lark makes of others, each with those.
const PARTS: &[(&str, &[&str])] = &[
    ("HEXDIGIT", &["DIGIT"]),
    ("INT", &["DIGIT"]),
    ("SIGNED_INT", &["INT"]),
    ("DECIMAL", &["INT"]),
    ("_EXP", &["SIGNED_INT"]),
    ("FLOAT", &["DECIMAL", "_EXP"]),
    ("SIGNED_FLOAT", &["FLOAT"]),
    ("NUMBER", &["FLOAT"]),
    ("SIGNED_NUMBER", &["NUMBER"]),
    ("_STRING_ESC_INNER", &["_STRING_INNER"]),
    ("ESCAPED_STRING", &["_STRING_ESC_INNER"]),
    ("LETTER", &["LCASE_LETTER", "UCASE_LETTER"]),
    ("WORD", &["LETTER"]),
    ("CNAME", &["LETTER", "DIGIT"]),
    ("NEWLINE", &["CR", "LF"]),
];

pub(super) fn is_made_of(whole: &str, part: &str) -> bool {
    let mut own = PARTS.iter().filter(|it| it.0 == whole).flat_map(|it| it.1);
    own.any(|&it| it == part || is_made_of(it, part))
}

/// A plainer pattern, for a terminal that is no part of another. With nothing after it,
/// `ESCAPED_STRING` never goes past the first quotation mark that closes it.
pub(super) fn alone(definition: &Definition, budget: &Budget) -> Result<Option<Expr>> {
    let is_string = definition.library_name == Some("ESCAPED_STRING");
    is_string
        .then(|| read(r#""([^"\\\n]|\\.)*""#, budget))
        .transpose()
}

fn read(regex: &str, budget: &Budget) -> Result<Expr> {
    Ok(read_regex(regex, Flags::default(), budget)?.expr)
}

/// The terminals of the grammar at `path`, if it is one of these. They stand at `place`.
pub(super) fn terminals(
    path: &str,
    place: &Place,
    budget: &Budget,
) -> Result<Option<Vec<Definition>>> {
    let table = match path {
        "common.lark" => COMMON,
        "unicode.lark" => UNICODE,
        _ => return Ok(None),
    };
    let mut definitions = Vec::new();
    for &(text, regex, length) in table {
        let literal = Literal {
            pattern: Pattern::new(vec![read(regex, budget)?], length, 0),
            place: place.clone(),
            warnings: Vec::new(),
        };
        let name = Name {
            text: text.to_owned(),
            place: place.clone(),
        };
        let mut definition = Definition::new(name, vec![Node::Literal(literal)]);
        definition.library_name = Some(text);
        definitions.push(definition);
    }
    Ok(Some(definitions))
}

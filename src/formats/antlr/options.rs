//! Options and named actions, which a file, a rule and a block may each have.

use super::cursor::Cursor;
use super::file::{Kind, Omission, Word};
use crate::diagnostics::{Result, Span};

/// The rest of `options { name = value; }`.
pub(super) fn options(cursor: &mut Cursor<'_>) -> Result<Vec<(Word, Word)>> {
    let mut options = Vec::new();
    while !cursor.take("}")? {
        let name = cursor.name("an option or `}`")?;
        cursor.expect("=")?;
        options.push((name, value(cursor)?));
        cursor.expect(";")?;
    }
    Ok(options)
}

/// A literal, code, a number, or names with dots between.
pub(super) fn value(cursor: &mut Cursor<'_>) -> Result<Word> {
    let start = cursor.at();
    let text = if cursor.sees("'") {
        cursor.literal()?.text().unwrap_or_default()
    } else if cursor.sees("{") {
        cursor.code('{', '}').map(|_| "{…}".to_owned())?
    } else {
        let mut names = vec![cursor.name_or_number("a value")?.text];
        while cursor.take(".")? {
            names.push(cursor.name("a name")?.text);
        }
        names.join(".")
    };
    let span = cursor.since(start);
    Ok(Word { text, span })
}

/// `@name { … }` or `@scope::name { … }`, in a grammar of this `kind`.
pub(super) fn named_action(
    cursor: &mut Cursor<'_>,
    kind: Kind,
) -> Result<Option<(Omission, Span)>> {
    let start = cursor.at();
    cursor.expect("@")?;
    let mut name = cursor.name("the action's name")?;
    let mut is_lexical = kind == Kind::Lexer;
    if cursor.take("::")? {
        is_lexical = name.text == "lexer";
        name = cursor.name("the action's name")?;
    }
    let span = cursor.since(start);
    let omission = match name.text.as_str() {
        "members" if is_lexical => Omission::LexerMembers,
        _ => Omission::ParserAction,
    };
    Ok(cursor.code('{', '}')?.map(|_| (omission, span)))
}

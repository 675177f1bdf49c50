//! Bison's and Yacc's `.y`. Only the grammar is read: code, types and precedence are passed over.

mod read;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// The token that every parser has.
const ERROR_TOKEN: &str = "error";

fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic() || matches!(c, '_' | '.')
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || c == '-'
}

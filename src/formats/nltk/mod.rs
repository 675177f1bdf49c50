//! NLTK's `.cfg`: quoted symbols are terminals, and all others nonterminals.

mod read;
mod write;

pub(super) use read::{read, read_if_plain};
pub(super) use write::write;

fn starts_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '/')
}

fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '^' | '<' | '>' | '-')
}

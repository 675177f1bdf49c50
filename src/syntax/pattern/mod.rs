//! Tokens' patterns: regular expressions, read by `regex-syntax`, and how patterns are printed.

mod print;
mod read;
#[cfg(test)]
mod tests;

pub(crate) use print::{declaration, regex, spelled};
pub(crate) use read::{Flags, read_regex};

//! What a format, and the tool that loads it, can say.

use crate::ir::Lexing;

pub(crate) struct Target {
    /// What messages call it.
    pub(crate) title: &'static str,
    /// How its tool cuts a text. With `Lexing::None` it has no tokens and skips nothing.
    pub(crate) lexing: Lexing,
    pub(crate) left_recursion: LeftRecursion,
    /// The greatest count in a repetition: 1 if it has only `?`, `*` and `+`.
    pub(crate) greatest_count: u32,
    /// The name that the start rule must have, if any.
    pub(crate) start: Option<&'static str>,
    pub(crate) naming: Naming,
}

/// The left recursion that a tool accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LeftRecursion {
    Any,
    /// Only where an alternative's first word is its rule's own name.
    Direct,
    None,
}

/// Each function makes a name fit, and leaves alone one that does.
pub(crate) struct Naming {
    pub(crate) rule: fn(&str) -> String,
    pub(crate) token: fn(&str) -> String,
    /// What stands between the words of a name.
    pub(crate) joint: char,
    /// Names with one key are one name.
    pub(crate) key: fn(&str) -> String,
}

//! The commands' names, for messages about a command that was taken for a file.

/// A test holds this to the parser's own list, which the commands cannot import.
pub(super) const COMMANDS: &[&str] = &[
    "check",
    "run",
    "test",
    "words",
    "equiv",
    "grade",
    "analyze",
    "table",
    "passes",
    "new-pass",
    "fmt",
    "serve",
    "lsp",
    "completions",
];

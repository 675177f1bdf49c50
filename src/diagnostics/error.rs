//! The one error type.

use super::Diagnostic;
use std::fmt;

/// The result of anything in autoc that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Something that can run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_rules`](crate::Limits::max_rules)
    Rules,
    /// [`Limits::max_symbols`](crate::Limits::max_symbols)
    Symbols,
    /// [`Limits::timeout`](crate::Limits::timeout)
    Time,
    /// [`Limits::max_steps`](crate::Limits::max_steps)
    Steps,
    /// [`Limits::max_memory`](crate::Limits::max_memory)
    Memory,
    /// [`Limits::max_file_size`](crate::Limits::max_file_size)
    FileSize,
    /// [`Limits::max_depth`](crate::Limits::max_depth)
    Depth,
    /// [`Limits::max_repeat`](crate::Limits::max_repeat)
    Repeat,
}

impl Limit {
    pub(crate) fn flag(self) -> &'static str {
        match self {
            Limit::Rules => "--max-rules",
            Limit::Symbols => "--max-symbols",
            Limit::Time => "--timeout",
            Limit::Steps => "--max-steps",
            Limit::Memory => "--max-memory",
            Limit::FileSize => "--max-file-size",
            Limit::Depth => "--max-depth",
            Limit::Repeat => "--max-repeat",
        }
    }
}

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input, the request or a pass is at fault.
    Invalid,
    /// A limit was reached, so there is no answer.
    Limit(Limit),
    /// A pass says, with `fail`, that the item is not for it.
    Refused,
    /// A check found a counterexample.
    Refuted,
    /// A [`CancelToken`](crate::CancelToken) stopped the work.
    Cancelled,
}

/// One or more diagnostics. `Display` shows them all.
#[derive(Clone)]
pub struct Error(Box<(ErrorKind, Vec<Diagnostic>)>);

impl Error {
    /// An error for a pass to return when it cannot handle its input.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    pub(crate) fn of_kind(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Error(Box::new((kind, vec![diagnostic])))
    }

    pub(crate) fn invalid(diagnostics: Vec<Diagnostic>) -> Self {
        Error::several(ErrorKind::Invalid, diagnostics)
    }

    pub(super) fn several(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        Error(Box::new((kind, diagnostics)))
    }

    /// Why there is no result.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// The errors, with any warnings that were found beside them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.1
    }

    /// Puts what was said before the failure in front of it.
    pub(crate) fn after(mut self, earlier: &[Diagnostic]) -> Self {
        self.0.1.splice(..0, earlier.iter().cloned());
        self
    }

    /// Lets a caller add what it knows, such as a place, to each diagnostic.
    pub(crate) fn map(self, change: impl FnMut(Diagnostic) -> Diagnostic) -> Self {
        let (kind, diagnostics) = *self.0;
        Error(Box::new((
            kind,
            diagnostics.into_iter().map(change).collect(),
        )))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::of_kind(ErrorKind::Invalid, diagnostic)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostics()
            .iter()
            .try_for_each(|diagnostic| write!(f, "{diagnostic}"))
    }
}

// `main` and `unwrap` print errors with `Debug`, and people read those too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

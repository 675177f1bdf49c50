//! The mends that an editor can make for the user. Each stands beside a line of help that says the same in words.

use super::Span;

/// A change to the text that a diagnostic points into.
#[derive(Clone, Debug)]
pub(crate) enum Mend {
    Replace(Span, String),
    /// One word for another, within the place of the fault.
    Respell {
        written: String,
        meant: String,
    },
    /// A line at the top of the item that has the fault.
    Header(String),
    /// A statement before the one that starts at this offset.
    Before(usize, String),
    /// A pass to run on the item that has the fault.
    Pass(&'static str),
}

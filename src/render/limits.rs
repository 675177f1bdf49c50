//! The refusal of a picture that is too large.

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit};

pub(crate) const RAISE: &str = "raise the limit with --max-picture";
pub(super) const USE_DOT: &str = "--emit=dot has no limit, and Graphviz can lay it out";

/// Pictures are bounded by size and not by time, since the layout crate cannot be interrupted.
/// Programs tell this refusal by its kind, which is that of too many rules.
pub(crate) fn too_large(message: String, mends: &[&str]) -> Error {
    let fault = Diagnostic::error(message);
    let fault = mends.iter().fold(fault, |fault, &mend| fault.help(mend));
    Error::of_kind(ErrorKind::Limit(Limit::Rules), fault)
}

/// Why there is no picture, for a page that goes on without it.
pub(super) fn excuse(error: &Error) -> String {
    let fault = &error.diagnostics()[0];
    match fault.help_lines().iter().any(|mend| mend == RAISE) {
        true => format!("{}; {RAISE}", fault.message()),
        false => fault.message().to_owned(),
    }
}

pub(super) fn is_too_large(error: &Error) -> bool {
    error.kind() == ErrorKind::Limit(Limit::Rules)
}

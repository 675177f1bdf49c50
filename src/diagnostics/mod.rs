//! What every layer shares: source text, diagnostics and errors.

mod diagnostic;
mod error;
mod json;
mod mend;
mod render;
mod reporter;
mod source;
mod table;
mod wording;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use error::{Error, ErrorKind, Limit, Result};
pub(crate) use mend::Mend;
pub(crate) use reporter::Reporter;
pub use source::Position;
pub(crate) use source::{Source, Span};
pub(crate) use table::{indented, table};
pub(crate) use wording::{closest, counted, listed, shortened, with_commas};

//! What every layer shares: source text, diagnostics, errors and the budget.

mod budget;
mod diagnostic;
mod error;
mod render;
mod source;
mod table;

pub(crate) use budget::Budget;
pub use budget::{Limit, Limits};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Reporter, Severity, closest, counted, listed, shortened, with_commas};
pub use error::{Error, ErrorKind, Result};
pub(crate) use render::render;
pub(crate) use source::{Source, Span};
pub(crate) use table::{indented, table};

//! A machine's text as a drawing, and changes to the drawing as changes to that text.
//!
//! The text is the only document. A `Sketch` is read from its syntax tree and not from the IR, so
//! that a machine can be drawn on while it is half made and has errors. An `Edit` rewrites just the
//! statements that it concerns, and keeps every comment.

mod edit;
mod label;
mod sketch;
mod splice;
#[cfg(test)]
mod tests;
mod text;
mod view;

pub use edit::Edit;
pub(crate) use edit::edited;
pub use view::Drawing;
pub(crate) use view::drawing;

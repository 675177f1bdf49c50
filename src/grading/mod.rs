//! Judging submissions against a model answer, and reporting on a class.

mod alphabet;
mod class;
mod csv;
mod forms;
mod grade;
mod html;
mod judge;
mod shape;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use alphabet::require_alphabet;
pub use class::Grades;
pub(crate) use forms::Form;
pub use grade::{Grade, GradeStatus};
pub(crate) use judge::Exercise;
pub use write::GradeFormat;

//! The formats of a class's report.

use super::class::Grades;
use super::{csv, html};

/// A form in which [`Grades`] are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GradeFormat {
    /// A table for a terminal.
    #[default]
    Text,
    /// A line for each file.
    Json,
    /// A row for each file, which no spreadsheet takes for a formula.
    Csv,
    /// A page with feedback for each file.
    Html,
}

impl Grades {
    /// The whole report.
    pub fn write(&self, format: GradeFormat) -> String {
        let line = |grade| serde_json::to_string(grade).unwrap_or_default() + "\n";
        match format {
            GradeFormat::Text => self.to_string(),
            GradeFormat::Json => self.grades.iter().map(line).collect(),
            GradeFormat::Csv => csv::write(&self.grades),
            GradeFormat::Html => html::write(self),
        }
    }
}

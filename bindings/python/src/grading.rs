//! Grading a class.

use crate::document::Document;
use crate::work::{Limits, encoded, work};
use crate::{files, names};
use autoc::{Grade, GradeFormat, GradeOptions, Grades};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;

/// As for the command: reading takes many times a file's size.
const LARGEST_SUBMISSION: usize = 8 * autoc::Limits::MEGABYTE;

#[derive(FromPyObject)]
pub(crate) enum Submission {
    Content(PyBackedBytes),
    File(PathBuf),
}

/// The report as text, JSON, CSV and HTML, and the diagnostics of each submission.
type Report = ([String; 4], Vec<Vec<(String, String)>>);

#[pyfunction]
pub(crate) fn grade(
    py: Python<'_>,
    model: &Document,
    submissions: Vec<(String, Submission)>,
    require: Vec<String>,
    max_length: Option<usize>,
    read: Vec<(String, String)>,
    limits: Limits,
) -> PyResult<Report> {
    work(py, |_| {
        let mut options = GradeOptions::default();
        options.require = require;
        options.max_length = max_length;
        options.read = names::read_options(&read)?;
        let model = model.item()?;
        let session = limits.session();
        let grader = session.grader(&model, &options)?;
        let mut for_files = session.limits().clone();
        if for_files.max_file_size == autoc::Limits::default().max_file_size {
            for_files.max_file_size = LARGEST_SUBMISSION;
        }
        let grade = |(name, submission): &(String, Submission)| {
            let content = match submission {
                Submission::File(path) => files::content(path, &for_files),
                Submission::Content(bytes) => {
                    let fits = for_files.check_file_size(name, bytes.len() as u64);
                    fits.map(|()| bytes.to_vec())
                }
            };
            match content {
                Ok(content) => grader.grade(name, content),
                Err(error) => Grade::of_error(name, &error),
            }
        };
        let token = session.cancel_token();
        let wanted = submissions.iter().take_while(|_| !token.is_cancelled());
        let grades = Grades::new(model.name(), wanted.map(grade).collect());
        let formats = [
            GradeFormat::Text,
            GradeFormat::Json,
            GradeFormat::Csv,
            GradeFormat::Html,
        ];
        let diagnostics = grades.grades().iter().map(|it| encoded(&it.diagnostics));
        Ok((formats.map(|it| grades.write(it)), diagnostics.collect()))
    })
}

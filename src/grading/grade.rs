//! What is said of one submission.

use super::shape::Shape;
use crate::diagnostics::{Diagnostic, Error, ErrorKind};
use serde::ser::{Serialize, SerializeMap, Serializer};

/// How a submission did. The first of these that holds is its status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum GradeStatus {
    /// No grammar or machine could be read from it.
    Unreadable,
    /// Some word is accepted by it or by the model, and not by both.
    Different,
    /// It lacks a form that is required.
    WrongForm,
    /// A limit was reached, or a form could not be decided.
    Unknown,
    /// Its language is proved to be the model's.
    Proved,
    /// A search found no difference. That is no proof.
    NoDifferenceFound,
}

impl GradeStatus {
    /// Its name in every format.
    pub fn name(self) -> &'static str {
        match self {
            GradeStatus::Unreadable => "unreadable",
            GradeStatus::Different => "different",
            GradeStatus::WrongForm => "wrong-form",
            GradeStatus::Unknown => "unknown",
            GradeStatus::Proved => "proved",
            GradeStatus::NoDifferenceFound => "no-difference-found",
        }
    }

    /// Whether nothing is known against the submission.
    pub fn is_pass(self) -> bool {
        self >= GradeStatus::Proved
    }
}

/// The judgement on one file. `Serialize` gives a line of `autoc grade --emit=json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grade {
    /// The name that the file was given under.
    pub file: String,
    /// How it did.
    pub status: GradeStatus,
    /// Why, in a sentence or a few.
    pub message: String,
    /// The required forms that it lacks, whatever its status.
    pub missing: Vec<&'static str>,
    /// What the reader said of it, such as which lines it skipped.
    pub diagnostics: Vec<Diagnostic>,
    pub(super) word: Option<Witness>,
    /// How it was read, as `.auto`, unless that is long.
    pub(super) reading: Option<String>,
    pub(super) shape: Option<Shape>,
    /// The first file of the class that is the same up to renaming, if that is another.
    pub(super) same_as: Option<String>,
}

/// A word that tells a submission from the model.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub(super) symbols: Vec<String>,
    pub(super) quoted: String,
    pub(super) is_models: bool,
    /// What the submission does with it.
    pub(super) run: String,
}

impl Grade {
    pub(super) fn new(file: &str, status: GradeStatus, message: impl Into<String>) -> Self {
        Grade {
            file: file.to_owned(),
            status,
            message: message.into(),
            missing: Vec::new(),
            diagnostics: Vec::new(),
            word: None,
            reading: None,
            shape: None,
            same_as: None,
        }
    }

    /// The grade of a file that `error` kept from being read.
    pub fn of_error(file: &str, error: &Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Limit(_) | ErrorKind::Cancelled => GradeStatus::Unknown,
            _ => GradeStatus::Unreadable,
        };
        Grade {
            diagnostics: error.diagnostics().to_vec(),
            ..Grade::new(file, status, gravest(error))
        }
    }

    /// The symbols of a word that only one of it and the model accepts, if one was found.
    pub fn word(&self) -> Option<&[String]> {
        self.word.as_ref().map(|word| &word.symbols[..])
    }
}

/// The first error of `error`, on one line.
pub(super) fn gravest(error: &Error) -> String {
    let all = error.diagnostics().iter().rev();
    all.max_by_key(|fault| fault.severity())
        .map(one_line)
        .unwrap_or_default()
}

pub(super) fn one_line(diagnostic: &Diagnostic) -> String {
    let message = diagnostic.message().lines().map(str::trim);
    let message = Vec::from_iter(message).join(" ");
    match diagnostic.labels().first() {
        Some(label) => format!("line {}: {message}", label.start.line),
        None => message,
    }
}

impl Serialize for Grade {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("file", &self.file)?;
        map.serialize_entry("status", self.status.name())?;
        if let Some(word) = &self.word {
            map.serialize_entry("word", &word.symbols)?;
            // The sides are those of `equiv MODEL FILE`.
            map.serialize_entry(
                "accepted_by",
                if word.is_models { "first" } else { "second" },
            )?;
        }
        if !self.missing.is_empty() {
            map.serialize_entry("missing", &self.missing)?;
        }
        map.serialize_entry("message", &self.message)?;
        if let Some(other) = &self.same_as {
            map.serialize_entry("same_as", other)?;
        }
        if !self.diagnostics.is_empty() {
            map.serialize_entry("diagnostics", &self.diagnostics)?;
        }
        map.end()
    }
}

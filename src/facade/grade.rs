//! Grading submissions against a model answer.

use super::Session;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result};
use crate::formats::ReadOptions;
use crate::grading::{Exercise, Form, Grade, require_alphabet};
use crate::ir::{Item, SharedItem};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What an exercise asks besides the language.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GradeOptions {
    /// The forms that an answer must have, such as `cnf`, `ll1`, `pda` or `deterministic`.
    pub require: Vec<String>,
    /// How submissions are read.
    pub read: ReadOptions,
    /// Where there is no proof, try every word up to this length, if time allows.
    pub max_length: Option<usize>,
}

/// Grades one file at a time. Threads may share it, and no file bears on another's grade.
#[derive(Debug)]
pub struct Grader {
    session: Session,
    exercise: Exercise,
}

impl Session {
    /// Prepares to grade submissions against `model`.
    ///
    /// ```
    /// use autoc::{Document, GradeOptions, GradeStatus, Session};
    ///
    /// let model = Document::parse("model.auto", "grammar G { S -> a S b | ε }")?;
    /// let grader = Session::default().grader(model.only_item()?, &GradeOptions::default())?;
    /// let grade = grader.grade("answer.txt", "X -> aXb | ab");
    /// assert_eq!(grade.status, GradeStatus::Different);
    /// assert_eq!(grade.message, "\"\" is in the language, but is rejected");
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a required form has an unknown name, or `model` is a Turing machine with no input alphabet.
    pub fn grader(&self, model: &Item, options: &GradeOptions) -> Result<Grader> {
        require_alphabet(model)?;
        let forms = options.require.iter().map(|name| Form::named(name.trim()));
        let exercise = Exercise {
            model: SharedItem::new(model.clone()),
            forms: forms.collect::<Result<_>>()?,
            read: ReadOptions {
                skip_prose: true,
                ..options.read.clone()
            },
            max_length: options.max_length,
        };
        Ok(Grader {
            session: self.clone(),
            exercise,
        })
    }
}

impl Grader {
    /// Whatever goes wrong is in the grade. The file's passes, tests and imports are ignored, and prose round its
    /// rules is skipped.
    pub fn grade(&self, name: &str, bytes: impl Into<Vec<u8>>) -> Grade {
        let bytes = bytes.into();
        let judge = || {
            self.session
                .work(|budget| Ok(self.exercise.judge(name, &bytes, budget.limits())))
        };
        let grade = catch_unwind(AssertUnwindSafe(judge)).unwrap_or_else(|_| {
            let fault =
                Diagnostic::error("autoc failed on this file, which is no fault of its author's");
            Err(Error::of_kind(ErrorKind::Limit(Limit::Memory), fault))
        });
        grade.unwrap_or_else(|error| Grade::of_error(name, &error))
    }
}

//! How a session, which does no I/O, reaches the files that other files name.

use super::decode::decode;
use crate::diagnostics::{Diagnostic, Result, Source, Span, shortened};
use crate::limits::{Budget, Limits};
use std::sync::Arc;

/// Finds the files that `use "file.auto"`, or an import in another format, names.
/// [`Session::with_files`](crate::Session::with_files) takes one.
///
/// ```
/// use autoc::{Error, Files, Limits, ReadOptions, Result, Session};
///
/// #[derive(Debug)]
/// struct Library;
///
/// impl Files for Library {
///     fn read(&self, path: &str, _from: &str, _limits: &Limits) -> Result<(String, Vec<u8>)> {
///         match path {
///             "tidy.auto" => Ok((path.into(), "pipeline tidy = simplify, merge".into())),
///             _ => Err(Error::new(format!("there is no {path}"))),
///         }
///     }
/// }
///
/// let session = Session::default().with_files(Library);
/// let document = session.read("main.auto", r#"use "tidy.auto""#, &ReadOptions::default())?;
/// assert_eq!(document.to_string(), "pipeline tidy = simplify, merge\n");
/// # Ok::<(), Error>(())
/// ```
pub trait Files: std::fmt::Debug + Send + Sync {
    /// The name and content of the file that the one called `from` means by `path`. A file must have the same name
    /// by every path, so that it is read once.
    ///
    /// # Errors
    /// If it cannot be read, or is larger than the `limits` allow.
    fn read(&self, path: &str, from: &str, limits: &Limits) -> Result<(String, Vec<u8>)>;
}

/// The files that a reader may open: by default, none. It is no part of what options say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Imports(pub(crate) Option<Arc<dyn Files>>);

impl PartialEq for Imports {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Imports {}

impl Imports {
    /// The file that `from` names at `span`. Its name is the same by every path.
    pub(super) fn open(
        &self,
        path: &str,
        from: &Source,
        span: Span,
        budget: &Budget,
    ) -> Result<Source> {
        let placed = |fault: Diagnostic| fault.at(span, "named here").within(from);
        let Some(files) = &self.0 else {
            let fault =
                Diagnostic::error(format!("{} cannot be opened from here", shortened(path)));
            let mend = "put its rules in this file: a submission, or a text with no folder, can open no other";
            return Err(placed(fault.help(mend)).into());
        };
        budget.check_clock()?;
        let found = files.read(path, from.name(), budget.limits());
        let (name, bytes) = found.map_err(|error| error.map(placed))?;
        Ok(decode(&name, bytes, None)?.source)
    }
}

//! One version of a text.

use super::Edit;
use super::index::{self, Index};
use crate::diagnostics::{Result, Source, Span};
use crate::facade::Session;
use crate::formats::{self, Format};
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// A text as it stands in an editor, faults and all. It is cheap to clone, and threads may share it.
#[derive(Clone)]
pub struct Buffer {
    pub(super) source: Source,
    /// It is built when first asked for, since most versions are only checked.
    index: Arc<OnceLock<Index>>,
}

impl Buffer {
    /// `name` is the file's path: its ending tells the format, and the files that it names are found from it.
    pub fn new(name: &str, text: &str) -> Self {
        Buffer::of(Source::new(name, text))
    }

    pub(super) fn of(source: Source) -> Self {
        Buffer {
            source,
            index: Arc::default(),
        }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The text, with no byte-order mark, and with `\n` for every line end.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The text after `edits`.
    ///
    /// # Panics
    /// Unless they are in order and lie apart within the text, as all that this buffer gives do.
    pub fn edited(&self, edits: &[Edit]) -> String {
        let mut text = String::with_capacity(self.text().len());
        let mut at = 0;
        for edit in edits {
            text.extend([&self.text()[at..edit.span.start], &edit.text]);
            at = edit.span.end;
        }
        text + &self.text()[at..]
    }

    /// The edits that [format](Session::format) it.
    ///
    /// # Errors
    /// If it has a fault, or is not `.auto`.
    pub fn format(&self, session: &Session) -> Result<Vec<Edit>> {
        let formatted = session.format(self.name(), self.text())?;
        Ok(Edit::of_spacing(self.text(), &formatted))
    }

    /// The format that the ending of its name stands for.
    pub(super) fn format_by_name(&self) -> Option<Format> {
        let ending = Path::new(self.name()).extension()?.to_str()?;
        Format::for_ending(ending).filter(|format| format.is_readable())
    }

    /// It is empty for a text in another format.
    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let is_auto = match self.format_by_name() {
                Some(format) => format == Format::Auto,
                None => formats::source_to_format(self.name(), self.text().into()).is_ok(),
            };
            match is_auto {
                true => index::build(&self.source),
                false => Index::default(),
            }
        })
    }

    pub(super) fn at(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Buffer").field(&self.source).finish()
    }
}

//! Messages for the user: what is wrong, where, and how to mend it.

use super::{Mend, Position, Source, Span, closest};
use std::borrow::Cow;
use std::ops::Range;

/// How much a [`Diagnostic`] matters. The graver is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Says what was assumed or done.
    Note,
    /// The input is well formed, but probably not what was meant.
    Warning,
    /// There is no result.
    Error,
}

impl Severity {
    /// `note`, `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// What the diagnostic says of this place.
    pub message: String,
    /// Its bytes in [`Diagnostic::source_text`], which start and end between characters.
    pub span: Range<usize>,
    /// Its first character.
    pub start: Position,
    /// The character after its last.
    pub end: Position,
}

/// An error, a warning or a note. `Display` shows it with its lines of source, and `Serialize` gives
/// what `autoc check --emit=json` prints.
///
/// ```
/// let error = autoc::Document::parse("g.auto", "grammar G {\n  S => a\n}").unwrap_err();
/// let fault = &error.diagnostics()[0];
/// assert_eq!(fault.severity(), autoc::Severity::Error);
/// assert_eq!(fault.source_name(), Some("g.auto"));
/// assert_eq!(fault.labels()[0].start.line, 2);
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) source: Option<Source>,
    /// The first label is the place of the fault.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) help: Vec<String>,
    pub(crate) mends: Vec<Mend>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Diagnostic {
            severity,
            message,
            source: None,
            labels: Vec::new(),
            help: Vec::new(),
            mends: Vec::new(),
        }
    }

    /// An error with no place.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    /// A warning with no place.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// A note with no place.
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    /// The first line of the diagnostic.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The ways to mend the fault.
    pub fn help_lines(&self) -> &[String] {
        &self.help
    }

    /// The name of the text that the labels point into.
    pub fn source_name(&self) -> Option<&str> {
        self.source.as_ref().map(Source::name)
    }

    /// That text as it was read: decoded, with no byte-order mark, and with `\n` for every line end.
    pub fn source_text(&self) -> Option<&str> {
        self.source.as_ref().map(Source::text)
    }

    /// The places that it points at. The first is that of the fault.
    pub fn labels(&self) -> Vec<Label> {
        let Some(source) = &self.source else {
            return Vec::new();
        };
        let position = |offset| {
            let (line, column) = source.position(offset);
            Position { line, column }
        };
        let label = |(span, message): &(Span, String)| {
            let start = source.boundary(span.start);
            let end = source.boundary(span.end).max(start);
            Label {
                message: message.clone(),
                span: start..end,
                start: position(start),
                end: position(end),
            }
        };
        self.labels.iter().map(label).collect()
    }

    pub(crate) fn at(mut self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.labels.push((span.into(), label.into()));
        self
    }

    /// Says which text the labels point into. A `Reporter` does this itself.
    pub(crate) fn within(mut self, source: &Source) -> Self {
        self.source.get_or_insert_with(|| source.clone());
        self
    }

    /// Puts what the diagnostic is about, such as a file's name, before its message.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// Adds a way to mend the fault.
    #[must_use]
    pub fn help(mut self, mend: impl Into<String>) -> Self {
        self.help.push(mend.into());
        self
    }

    /// Adds a "did you mean" if one of `known` is close to `written`.
    #[must_use]
    pub fn suggest<'a>(self, written: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(written, known) {
            Some(name) => self.meaning(written, name),
            None => self,
        }
    }

    /// Like `suggest`, for a name that `spell` may have to put in quotes. It must be the place of the fault.
    pub(crate) fn suggest_spelled<'a>(
        self,
        written: &str,
        known: impl IntoIterator<Item = &'a str>,
        spell: fn(&str) -> Cow<'_, str>,
    ) -> Self {
        match closest(written, known) {
            Some(name) => self.help(did_you_mean(name)).replace_with(spell(name)),
            None => self,
        }
    }

    pub(crate) fn mend(mut self, mend: Mend) -> Self {
        self.mends.push(mend);
        self
    }

    /// Offers `text` for what stands at the place of the fault, which must be known by now.
    pub(crate) fn replace_with(self, text: impl Into<String>) -> Self {
        match self.labels.first() {
            Some(&(span, _)) => self.mend(Mend::Replace(span, text.into())),
            None => self,
        }
    }

    /// Offers to delete what stands at the place of the fault.
    pub(crate) fn or_delete(self) -> Self {
        self.replace_with("")
    }

    /// Adds a "did you mean".
    pub(crate) fn meaning(self, written: &str, meant: &str) -> Self {
        let mend = Mend::Respell {
            written: written.into(),
            meant: meant.into(),
        };
        self.help(did_you_mean(meant)).mend(mend)
    }
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

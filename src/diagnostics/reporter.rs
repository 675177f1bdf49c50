//! Collecting the diagnostics of one source.

use super::{Diagnostic, Error, ErrorKind, Result, Severity, Source, Span, counted};

/// Gathers the diagnostics of one source, so that a run reports many faults.
pub(crate) struct Reporter {
    source: Source,
    kept: Vec<Diagnostic>,
    /// How many there were of each severity, kept or not.
    counts: [usize; 3],
    kind: ErrorKind,
}

impl Reporter {
    const KEPT_PER_SEVERITY: usize = 20;

    pub(crate) fn new(source: &Source) -> Self {
        Reporter {
            source: source.clone(),
            kept: Vec::new(),
            counts: [0; 3],
            kind: ErrorKind::Invalid,
        }
    }

    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        self.push_with(diagnostic.severity, || diagnostic);
    }

    /// Like `push`, for a diagnostic that is costly to word: it is built only if it will be shown.
    pub(crate) fn push_with(&mut self, severity: Severity, build: impl FnOnce() -> Diagnostic) {
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= Self::KEPT_PER_SEVERITY {
            self.kept.push(build().within(&self.source));
        }
    }

    /// Reports an error that has no place as one at `span`. If it is of a limit, so is the whole.
    pub(crate) fn push_error(&mut self, error: &Error, span: Span) {
        if error.kind() != ErrorKind::Invalid {
            self.kind = error.kind();
        }
        for diagnostic in error.diagnostics() {
            self.push(diagnostic.clone().at(span, "here"));
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        self.counts[Severity::Error as usize]
    }

    /// The warnings and notes in source order, or all the diagnostics as an error if one is an error.
    pub(crate) fn finish(mut self) -> Result<Vec<Diagnostic>> {
        self.kept
            .sort_by_key(|diagnostic| diagnostic.labels.first().map(|(span, _)| span.start));
        for severity in [Severity::Note, Severity::Warning, Severity::Error] {
            let hidden = self.counts[severity as usize].saturating_sub(Self::KEPT_PER_SEVERITY);
            if hidden > 0 {
                let more = counted(hidden, &format!("more {}", severity.name()));
                self.kept.push(Diagnostic::note(format!(
                    "{}: {more} not shown",
                    self.source.name()
                )));
            }
        }
        if self.error_count() > 0 {
            Err(Error::several(self.kind, self.kept))
        } else {
            Ok(self.kept)
        }
    }
}

//! What every request gets: a value if there is one, and diagnostics with their places in the editor.

use crate::{Diagnostic, Label, Result};
use serde::Serialize;

/// In characters.
const LONGEST_EXCERPT: usize = 100;

#[derive(Serialize)]
pub(super) struct Answer<T> {
    value: Option<T>,
    diagnostics: Vec<Shown>,
}

#[derive(Serialize)]
struct Shown {
    severity: &'static str,
    message: String,
    help: Vec<String>,
    place: Option<Place>,
}

/// Offsets count UTF-16 units, as JavaScript does.
#[derive(Serialize)]
struct Place {
    start: usize,
    end: usize,
    line: usize,
}

impl<T> Answer<T> {
    /// Does `work`, which may leave diagnostics whether or not it fails. Those about the source called `edited` are
    /// given their places.
    pub(super) fn of(
        edited: Option<&str>,
        work: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T>,
    ) -> Self {
        let mut diagnostics = Vec::new();
        let value = work(&mut diagnostics)
            .map_err(|error| diagnostics.extend_from_slice(error.diagnostics()))
            .ok();
        diagnostics.sort_by_key(|diagnostic| std::cmp::Reverse(diagnostic.severity()));
        Answer {
            value,
            diagnostics: diagnostics
                .iter()
                .map(|diagnostic| show(diagnostic, edited))
                .collect(),
        }
    }
}

fn show(diagnostic: &Diagnostic, edited: Option<&str>) -> Shown {
    let name = diagnostic.source_name().unwrap_or_default();
    let text = diagnostic.source_text().unwrap_or_default();
    let mut place = None;
    let mut help = Vec::new();
    for label in diagnostic.labels() {
        if Some(name) != edited {
            help.push(format!("at `{}` in {name}", excerpt(&text[label.span])));
        } else if place.is_some() {
            help.push(format!("line {}: {}", label.start.line, label.message));
        } else {
            place = Some(locate(text, &label));
            if !matches!(label.message.as_str(), "" | "here") {
                help.push(label.message);
            }
        }
    }
    help.extend_from_slice(diagnostic.help_lines());
    Shown {
        severity: diagnostic.severity().name(),
        message: diagnostic.message().to_owned(),
        help,
        place,
    }
}

fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(LONGEST_EXCERPT).collect();
    if start.len() < text.len() {
        start + "…"
    } else {
        start
    }
}

fn locate(text: &str, label: &Label) -> Place {
    let units = |offset| text[..offset].encode_utf16().count();
    Place {
        start: units(label.span.start),
        end: units(label.span.end),
        line: label.start.line,
    }
}

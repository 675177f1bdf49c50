//! Reads what stands inside a `regex` item, or else the whole item.

use crate::diagnostics::{Result, Source};
use crate::document::Document;
use crate::formats::signs::{self, Sample};
use crate::syntax::lower;

pub(crate) fn read(source: &Source) -> Result<Document> {
    if signs::opens_as_auto(&Sample::new(source)) {
        lower::read(source)
    } else {
        lower::read_expression(source)
    }
}

/// One line with an operator, and nothing that could make it a rule; or a file that is named so.
pub(crate) fn is_bare_expression(sample: &Sample<'_>) -> bool {
    let is_expression = |line: &str| {
        line.contains(['*', '|', '+', '∪', '∗'])
            && !line.contains(['>', ':', '=', '{', '→', '⇒', '⟶'])
            && !line.starts_with(|c: char| c == '|' || c.is_uppercase() && c != 'Σ')
    };
    let has_ending = [".regex", ".re"]
        .iter()
        .any(|end| sample.name.ends_with(end));
    match sample.lines() {
        [line] => is_expression(line) || has_ending && !signs::has_arrow(line),
        lines => has_ending && !lines.iter().any(|line| signs::has_arrow(line)),
    }
}

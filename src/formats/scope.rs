//! Which formats and items each of the [`ReadOptions`] bears on. One that changes nothing says so.
//!
//! An option never overrides what a file states itself: `equiv` reads both files with the same
//! options, and `--accept` for a student's JFLAP file must not change the model beside it.

use super::{Format, ReadOptions};
use crate::diagnostics::{Diagnostic, shortened};
use crate::document::Document;
use crate::ir::Item;

/// A remark for each option that was given, and did not apply to `document`.
pub(super) fn ignored(
    options: &ReadOptions,
    format: Format,
    document: &Document,
) -> Vec<Diagnostic> {
    use Format::{Jflap, JflapRegex, Morphett, Table, Text, Tmsim};
    let file = document.name();
    let is_jflap = matches!(format, Jflap | JflapRegex);
    let unused = |flag: &str, purpose: &str| {
        Diagnostic::note(format!(
            "--{flag} does not apply to {file}: it is for {purpose}"
        ))
    };
    let overruled = |flag: &str, item: &Item, fact: String| {
        let name = shortened(item.name());
        Diagnostic::warning(format!(
            "--{flag} does not apply to {file}, which says that `{name}` {fact}"
        ))
        .help(format!("change `{flag}` in the file"))
    };
    let mut remarks = Vec::new();
    if options.notation.is_some() && format != Text {
        remarks.push(unused("notation", "course notation"));
    }
    if options.dialect.is_some() && format != Format::Ebnf {
        remarks.push(unused("dialect", "EBNF"));
    }
    if options.epsilon.is_some() && !is_jflap && !matches!(format, Text | Table) {
        remarks.push(unused("epsilon", "course notation, tables and JFLAP"));
    }
    if let Some(chosen) = options.accept {
        let mut has_pda = false;
        for item in document.items() {
            let Item::Pda(pda) = item else { continue };
            has_pda |= !pda.is_finite();
            if !pda.is_finite() && pda.acceptance() != chosen {
                let fact = format!("accepts by {}", pda.acceptance().name());
                remarks.push(overruled("accept", item, fact));
            }
        }
        remarks.extend((!has_pda).then(|| unused("accept", "PDAs")));
    }
    if let Some(chosen) = options.blank.as_deref() {
        let is_open = is_jflap || matches!(format, Text | Table | Morphett | Tmsim);
        let mut has_tm = false;
        for item in document.items() {
            let Item::Tm(tm) = item else { continue };
            has_tm = true;
            let blank = tm.symbols().name(tm.blank());
            if !is_open && blank != chosen {
                let fact = format!("has the blank `{}`", shortened(blank));
                remarks.push(overruled("blank", item, fact));
            }
        }
        remarks.extend((!has_tm).then(|| unused("blank", "Turing machines")));
    }
    remarks
}

//! Grades as CSV (RFC 4180).

use super::grade::{Grade, one_line};

const HEADING: [&str; 8] = [
    "file",
    "status",
    "word",
    "accepted_by",
    "missing",
    "message",
    "same_as",
    "notes",
];

pub(super) fn write(grades: &[Grade]) -> String {
    let mut text = HEADING.join(",") + "\r\n";
    for grade in grades {
        let word = grade.word.as_ref();
        let symbols = word.map(|it| {
            if it.symbols.is_empty() {
                "ε".to_owned()
            } else {
                it.symbols.join(" ")
            }
        });
        let cells = [
            grade.file.as_str(),
            grade.status.name(),
            &symbols.unwrap_or_default(),
            word.map_or("", |it| if it.is_models { "model" } else { "submission" }),
            &grade.missing.join(" "),
            &grade.message,
            grade.same_as.as_deref().unwrap_or_default(),
            &Vec::from_iter(grade.diagnostics.iter().map(one_line)).join("; "),
        ];
        text += &cells.map(cell).join(",");
        text += "\r\n";
    }
    text
}

/// A spreadsheet runs a cell that starts with one of a few marks, so an apostrophe goes before those.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let is_formula = text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!(
        "\"{}{}\"",
        if is_formula { "'" } else { "" },
        text.replace('"', "\"\"")
    )
}

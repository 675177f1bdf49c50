//! Grades as a page: a table, the files that are alike, and a section of feedback for each.

use super::class::Grades;
use super::grade::{Grade, GradeStatus};
use crate::render::{Markup, note, page_with_style, prose, section};

pub(super) fn write(class: &Grades) -> String {
    let link = |place: usize| {
        format!(
            "<a href=\"#file-{place}\">{}</a>",
            Markup(&class.grades[place].file)
        )
    };
    let mut rows = String::from(
        "<tr><th scope=\"col\">File</th><th scope=\"col\">Status</th><th scope=\"col\">Why</th></tr>\n",
    );
    for (place, grade) in class.grades.iter().enumerate() {
        let cells = [link(place), badge(grade.status), prose(&grade.message)];
        rows += &format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"));
    }
    let mut body = section(
        &class.summary(),
        &format!("<table class=\"grades\">\n{rows}</table>\n"),
    );
    let mut alike = String::new();
    for (how, group) in class.likenesses() {
        let files = Vec::from_iter(group.into_iter().map(link)).join(", ");
        alike += &format!("<li>{}: {files}</li>\n", Markup(&how));
    }
    if !alike.is_empty() {
        let caution = note("Short answers are often the same by themselves.");
        body += &section("Alike", &format!("<ul>\n{alike}</ul>\n{caution}"));
    }
    for (place, grade) in class.grades.iter().enumerate() {
        let name = Markup(&grade.file);
        body += &format!(
            "<section id=\"file-{place}\" class=\"feedback\">\n<h2>{name}</h2>\n{}</section>\n",
            feedback(grade)
        );
    }
    page_with_style(
        &format!("Grades against {}", class.model),
        include_str!("grades.css"),
        &body,
    )
}

fn badge(status: GradeStatus) -> String {
    let class = if status.is_pass() { "pass" } else { "fail" };
    format!("<b class=\"{class}\">{}</b>", status.name())
}

/// It shows nothing of the model, nor of other submissions, so that it can be handed back.
fn feedback(grade: &Grade) -> String {
    let code = |text: &str| format!("<pre>{}</pre>\n", Markup(text));
    let mut html = format!("<p>{} {}</p>\n", badge(grade.status), prose(&grade.message));
    if let Some(word) = &grade.word {
        html += if word.is_models {
            "<p>This is how far your answer gets with that word. Find the rule or move that it lacks there.</p>\n"
        } else {
            "<p>This is how your answer accepts that word. Find the step that allows too much.</p>\n"
        };
        html += &code(&word.run);
    }
    if !grade.diagnostics.is_empty() {
        html += "<p>On reading the file:</p>\n";
        html += &code(&String::from_iter(
            grade.diagnostics.iter().map(ToString::to_string),
        ));
    }
    if let Some(reading) = &grade.reading {
        let open = if grade.status.is_pass() { "" } else { " open" };
        html += &format!(
            "<details{open}><summary>Your answer, as it was read</summary>{}</details>\n",
            code(reading)
        );
    }
    html
}

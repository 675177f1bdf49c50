//! A pass's working as HTML.

use crate::context::{Change, ChangeKind, Explanation, Left, Part, left_out};
use crate::diagnostics::{Result, counted};
use crate::ir::Item;
use crate::limits::Budget;
use crate::pipeline::Stage;
use crate::render::html::{code, item_html, note, prose};
use crate::render::text::{Markup, printable, put};

const LONGEST_CELL: usize = 400;

pub(super) fn left(size: &str, item: Option<&Item>, budget: &Budget) -> Result<String> {
    let picture = item.map(|item| item_html(item, budget)).transpose()?;
    Ok(format!(
        "<h3 class=\"result\">This leaves {size}</h3>\n{}",
        picture.unwrap_or_default()
    ))
}

/// What a pass does, and its working, or else why that cannot be shown.
pub(crate) fn stage_html(stage: &Stage, budget: &Budget) -> String {
    working(stage, budget).unwrap_or_else(|error| note(error.diagnostics()[0].message()))
}

pub(super) fn working(stage: &Stage, budget: &Budget) -> Result<String> {
    let mut out = format!("<div class=\"working\">\n{}", note(&stage.summary()));
    let mut phases = 0;
    for part in stage.explanation.iter().flat_map(|it| &it.parts) {
        match part {
            Part::Phase(title) => {
                phases += 1;
                put!(
                    out,
                    "<h3 class=\"phase\">Phase {phases}. {}</h3>",
                    prose(title)
                );
            }
            Part::Left(Left { size, item }) => out += &left(size, item.as_deref(), budget)?,
            Part::Remark(text) => put!(out, "<p>{}</p>", prose(text)),
            Part::Set(set) => {
                put!(
                    out,
                    "<p>{} = {}</p>",
                    prose(&set.name),
                    code(&format!("{{{}}}", set.listed()))
                );
                for (round, members) in set.round_lines() {
                    put!(
                        out,
                        "<p class=\"note round\">{round} {}</p>",
                        code(&members)
                    );
                }
            }
            Part::Table { rows, more } => {
                put!(out, "{}", grid(rows));
                let rest = || note(&format!("… and {}", counted(*more, "more row")));
                out.extend((*more > 0).then(rest));
            }
            Part::Step {
                reason,
                changes,
                more_added,
                more_removed,
            } => {
                let pieces = reason
                    .split(Explanation::QUOTE)
                    .zip([prose, code].iter().cycle());
                let reason = String::from_iter(pieces.map(|(piece, set)| set(piece)));
                let rows = String::from_iter(changes.iter().map(row));
                put!(out, "<p>{reason}</p>\n<table>\n{rows}</table>");
                out.extend(left_out(*more_added, *more_removed).map(|rest| note(&rest)));
            }
        }
    }
    if stage.explanation.as_ref().is_some_and(|it| !it.has_steps()) {
        put!(out, "<p>Nothing changes.</p>");
    }
    Ok(out + "</div>\n")
}

/// The first of `rows` is the heading.
fn grid(rows: &[Vec<String>]) -> String {
    let line = |(number, cells): (usize, &Vec<String>)| {
        let tag = if number == 0 { "th" } else { "td" };
        let cell =
            |text: &String| format!("<{tag}>{}</{tag}>", Markup(&printable(text, LONGEST_CELL)));
        format!("<tr>{}</tr>\n", cells.iter().map(cell).collect::<String>())
    };
    let lines: String = rows.iter().enumerate().map(line).collect();
    format!("<table class=\"transitions\">\n{lines}</table>")
}

fn row(Change { kind, text, from }: &Change) -> String {
    let (class, sign) = match kind {
        ChangeKind::Added => ("added", '+'),
        ChangeKind::Removed => ("removed", '−'),
    };
    let sources = from
        .iter()
        .map(|source| code(source))
        .collect::<Vec<_>>()
        .join(" and ");
    let why = if from.is_empty() {
        String::new()
    } else {
        format!("{} {sources}", kind.link())
    };
    format!(
        "<tr class=\"{class}\"><td>{sign}</td><td>{}</td><td class=\"note\">{why}</td></tr>\n",
        code(text)
    )
}

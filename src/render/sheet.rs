//! A report's sheet as a page of HTML, or a document for LaTeX.

use super::html::{note, page, prose, section};
use super::latex::whole_document;
use super::limits::{excuse, is_too_large};
use super::text::{Markup, put};
use super::{item_graph, tex, tree};
use crate::diagnostics::Result;
use crate::limits::Budget;
use crate::recognize::Tree;
use crate::report::grid::{Grid, Shape, wrapped};
use crate::report::sheet::{Block, Sheet};

/// The cells of `\small` typewriter type in a line, less some for the rules between columns.
const LATEX_WIDTH: usize = 90;
/// A `tabular` does not break across pages.
const LATEX_ROWS: usize = 50;

/// A picture, or else `instead` of why it is too large.
fn picture_or(picture: Result<String>, instead: fn(&str) -> String) -> Result<String> {
    match picture {
        Err(error) if is_too_large(&error) => Ok(instead(&excuse(&error))),
        other => other,
    }
}

fn nodes(tree: &Tree<'_>) -> Vec<tree::Node> {
    tree::nodes_of(std::slice::from_ref(tree))
}

pub(crate) fn sheet_html(sheet: &Sheet, budget: &Budget) -> Result<String> {
    Ok(page(&sheet.title, &sections(sheet, budget)?))
}

/// The same for a place in another page.
pub(crate) fn sheet_fragment(sheet: &Sheet, budget: &Budget) -> Result<String> {
    let title = format!("<p><b>{}</b></p>\n", Markup(&sheet.title));
    Ok(title + &sections(sheet, budget)?)
}

fn sections(sheet: &Sheet, budget: &Budget) -> Result<String> {
    let mut body = String::new();
    for part in sheet
        .blocks
        .chunk_by(|_, next| !matches!(next, Block::Heading(_)))
    {
        let mut html = String::new();
        for block in part {
            budget.check_clock()?;
            html += &block_html(block, budget)?;
        }
        body += &match &part[0] {
            Block::Heading(heading) => section(&capitalised(heading), &html),
            _ => html,
        };
    }
    Ok(body)
}

fn capitalised(heading: &str) -> String {
    let (first, rest) = heading.split_at(1);
    first.to_ascii_uppercase() + rest
}

fn block_html(block: &Block, budget: &Budget) -> Result<String> {
    Ok(match block {
        Block::Heading(_) => String::new(),
        Block::Prose(text) => format!("<p>{}</p>\n", prose(text)),
        Block::Line(text) => format!("<p><code><b>{}</b></code></p>\n", Markup(text)),
        Block::Grid(grid) => grid_html(grid),
        Block::Trees(trees) => {
            let mut html = String::from("<div class=\"picture trees\">\n");
            for (caption, tree) in trees {
                let svg = picture_or(tree::svg(&nodes(tree), budget.limits()), note)?;
                put!(
                    html,
                    "<figure><figcaption>{}</figcaption>\n{svg}</figure>",
                    Markup(caption)
                );
            }
            html + "</div>\n"
        }
        Block::Automaton(graph) => {
            let svg = picture_or(item_graph::item_graph_svg(graph, budget), note)?;
            format!("<div class=\"picture\">\n{svg}</div>\n")
        }
    })
}

fn grid_html(grid: &Grid) -> String {
    let class = match grid.shape {
        Shape::Matrix => "grid matrix",
        Shape::List | Shape::HeadedList => "grid",
    };
    let mut html = format!("<div class=\"{class}\"><table>\n");
    for (row, cells) in grid.rows.iter().enumerate() {
        html += "<tr>";
        for (column, cell) in cells.iter().enumerate() {
            let (tag, attributes) = match grid.shape {
                Shape::HeadedList | Shape::Matrix if row == 0 => ("th", " scope=\"col\""),
                Shape::Matrix if column == 0 => ("th", " scope=\"row\""),
                _ if grid.conflicts.contains(&(row, column)) => ("td", " class=\"conflict\""),
                _ => ("td", ""),
            };
            html += &format!("<{tag}{attributes}>{}</{tag}>", Markup(cell));
        }
        html += "</tr>\n";
    }
    html + "</table></div>\n"
}

pub(crate) fn sheet_latex(sheet: &Sheet, budget: &Budget) -> Result<String> {
    let mut body = String::from("\\raggedright\\setlength{\\tabcolsep}{4pt}\n");
    put!(
        body,
        "{{\\Large{}}}\\par\\medskip",
        tex::literal(&sheet.title)
    );
    for block in &sheet.blocks {
        budget.check_clock()?;
        body += &match block {
            Block::Heading(heading) => format!("\n\\subsection*{{{}}}\n", capitalised(heading)),
            Block::Prose(text) => tex::prose(text) + "\\par\n",
            Block::Line(text) => format!("\n\\medskip{}\\nopagebreak\n", line_latex(text)),
            Block::Grid(grid) => grid_latex(grid),
            Block::Trees(trees) => {
                let mut latex = String::new();
                for (caption, tree) in trees {
                    let picture =
                        picture_or(tree::tikz(&nodes(tree), budget.limits()), line_latex)?;
                    put!(
                        latex,
                        "\\begin{{tabular}}[t]{{c}}{caption} \\\\\n{picture}\\end{{tabular}}"
                    );
                }
                latex + "\\par\n"
            }
            Block::Automaton(graph) => {
                let picture = item_graph::tikz(graph, budget);
                picture_or(picture, line_latex)? + "\\par\n"
            }
        };
    }
    Ok(whole_document(&body))
}

fn line_latex(text: &str) -> String {
    let lines = wrapped(text, LATEX_WIDTH, tex::cells);
    let line = |line: &String| format!("{{\\small{}}}\\par\n", tex::literal(line));
    lines.iter().map(line).collect()
}

pub(super) fn grid_latex(grid: &Grid) -> String {
    let mut latex = String::new();
    for band in grid.fitted(LATEX_WIDTH, tex::cells) {
        let columns = band.first().map_or(0, Vec::len);
        let (format, end) = match grid.shape {
            Shape::Matrix => ("|l".repeat(columns) + "|", " \\\\ \\hline"),
            Shape::List | Shape::HeadedList => ("l".repeat(columns), " \\\\"),
        };
        let line = |row: &Vec<String>| {
            let cells: Vec<String> = row.iter().map(|cell| tex::escaped(cell)).collect();
            cells.join(" & ")
        };
        let (heading, rows) = band.split_at(usize::from(grid.shape != Shape::List));
        for rows in rows.chunks(LATEX_ROWS) {
            put!(latex, "{{\\small\\ttfamily\\begin{{tabular}}{{{format}}}");
            for row in heading {
                put!(latex, "  \\hline {} \\\\ \\hline", line(row));
            }
            for row in rows {
                put!(latex, "  {}{end}", line(row));
            }
            put!(latex, "\\end{{tabular}}}}\\par\\smallskip");
        }
    }
    latex
}

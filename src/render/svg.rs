//! SVG that needs no style sheet, script or font. A page that embeds it can restyle it by class,
//! and can find a state by `data-state` (its name) and a line of a label by `data-move` (its moves'
//! numbers).

use super::diagram::{Diagram, State, caption};
use super::geometry::{BOX_PADDING, Layout, Outline, samples};
use super::items::{items_to_draw, names};
use super::limits::{RAISE, too_large};
use super::rules::{Word, rule_lines};
use super::text::{CELL_WIDTH, FONT_SIZE, LINE_HEIGHT, Markup, cells, put, rounded};
use crate::Document;
use crate::diagnostics::{Result, counted};
use crate::ir::{Grammar, Item};
use crate::limits::Budget;
use kurbo::{BezPath, PathEl, Point, Shape, Size, Vec2};
use std::fmt::Display;

const INK: &str = "#1d2433";
const ACCENT: &str = "#1f5fbf";
const FONTS: &str = "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace";
const MARGIN: f64 = 14.0;
/// A page scrolls a wider picture, which could not be read if it were shrunk to fit.
const WIDEST_TO_SHRINK: f64 = 1300.0;
/// Under the default `--max-picture`.
const MOST_RULE_LINES: usize = 1500;
const CAPTION_SCALE: f64 = 0.8;

/// Elements, drawn from the origin. Text is centred unless it says otherwise.
pub(super) struct Figure {
    pub(super) elements: String,
    pub(super) size: Size,
}

/// One picture of every item, each below the last: a machine's diagram, or a grammar's rules.
pub(crate) fn svg(document: &Document, budget: &Budget) -> Result<String> {
    items_svg(items_to_draw(document)?, budget)
}

/// The picture of one item, fit to stand in an HTML page.
pub(super) fn item_svg(item: &Item, budget: &Budget) -> Result<String> {
    items_svg(std::slice::from_ref(item), budget)
}

fn items_svg(items: &[Item], budget: &Budget) -> Result<String> {
    let mut figures = Vec::new();
    for item in items {
        figures.push(match item {
            Item::Grammar(grammar) => rules(grammar, budget)?,
            Item::Pda(_) | Item::Tm(_) => {
                let (drawn, layout) = Layout::of(item, cells, budget)?;
                diagram(&drawn, &layout)
            }
        });
        figures.push(small_print(&caption(item)));
    }
    Ok(stacked(&names(items), &figures))
}

/// A whole SVG document, on white so that it can be read in a dark viewer.
pub(super) fn stacked(title: &str, figures: &[Figure]) -> String {
    let width = (figures
        .iter()
        .map(|figure| figure.size.width)
        .fold(0.0, f64::max)
        + 2.0 * MARGIN)
        .ceil();
    let mut body = String::new();
    let mut height = MARGIN;
    for figure in figures {
        let left = rounded((width - figure.size.width) / 2.0);
        put!(
            body,
            "<g transform=\"translate({left} {height})\">\n{}</g>",
            figure.elements
        );
        height += figure.size.height.ceil() + MARGIN;
    }
    let class = if width > WIDEST_TO_SHRINK {
        "figure wide"
    } else {
        "figure"
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"{class}\" role=\"img\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" \
         fill=\"{INK}\" stroke-width=\"1.3\">\n<title>{}</title>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        Markup(title)
    )
}

/// A line of text whose middle is at `centre`.
pub(super) fn text_at(centre: Point, attributes: &str, text: &str) -> String {
    text_element(centre, attributes, Markup(text))
}

fn text_element(centre: Point, attributes: &str, markup: impl Display) -> String {
    let x = rounded(centre.x);
    let baseline = rounded(centre.y + FONT_SIZE * 0.34);
    format!("<text x=\"{x}\" y=\"{baseline}\"{attributes}>{markup}</text>")
}

pub(super) fn nonterminal_style() -> String {
    format!(" class=\"nonterminal\" fill=\"{ACCENT}\" font-style=\"italic\"")
}

fn small_print(text: &str) -> Figure {
    let size = Size::new(cells(text) as f64 * CELL_WIDTH, LINE_HEIGHT) * CAPTION_SCALE;
    let style = format!(
        " class=\"caption\" fill=\"#5b6475\" font-size=\"{}\"",
        rounded(FONT_SIZE * CAPTION_SCALE)
    );
    Figure {
        elements: text_at(size.to_rect().center(), &style, text) + "\n",
        size,
    }
}

pub(super) fn diagram(diagram: &Diagram, layout: &Layout) -> Figure {
    let mut out = String::new();
    put!(
        out,
        "<g class=\"entry\">{}</g>",
        pointer(&layout.entry.to_path(1.0))
    );
    for (arrow, route) in diagram.arrows.iter().zip(&layout.routes) {
        put!(out, "<g class=\"arrow\">{}", pointer(&route.path));
        for (row, line) in arrow.lines.iter().enumerate() {
            let centre = Point::new(
                route.label.center().x,
                route.label.y0 + (row as f64 + 0.5) * LINE_HEIGHT,
            );
            let spaced = |moves: &Vec<usize>| {
                moves
                    .iter()
                    .map(usize::to_string)
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            let numbers = arrow
                .moves
                .get(row)
                .map(|moves| format!(" data-move=\"{}\"", spaced(moves)));
            put!(
                out,
                "{}",
                text_at(centre, &numbers.unwrap_or_default(), line)
            );
        }
        put!(out, "</g>");
    }
    for (state, &outline) in diagram.states.iter().zip(&layout.states) {
        put!(
            out,
            "<g class=\"state\" data-state=\"{}\">",
            Markup(&state.label)
        );
        put!(out, "{}", ring(outline, 0.0));
        if state.is_final {
            put!(out, "{}", ring(outline, 4.0));
        }
        put!(out, "{}\n</g>", state_text(state, outline));
    }
    Figure {
        elements: out,
        size: layout.bounds().size(),
    }
}

fn state_text(state: &State, outline: Outline) -> String {
    if !outline.is_box {
        return text_at(outline.centre, "", &state.label);
    }
    let first = outline.bounds().origin() + Vec2::new(BOX_PADDING, BOX_PADDING + LINE_HEIGHT / 2.0);
    let left = " text-anchor=\"start\" xml:space=\"preserve\"";
    let mut text = text_at(first, &format!("{left} font-weight=\"bold\""), &state.label);
    for (row, line) in (1..).zip(&state.lines) {
        let start = first + Vec2::new(0.0, f64::from(row) * LINE_HEIGHT);
        text.extend(["\n", &text_at(start, left, line)]);
    }
    text
}

fn ring(outline: Outline, inset: f64) -> String {
    let x = rounded(outline.centre.x);
    let y = rounded(outline.centre.y);
    let [rx, ry] =
        [outline.size.width, outline.size.height].map(|extent| rounded(extent / 2.0 - inset));
    let shape = if outline.is_box {
        let [left, top, width, height] = [x - rx, y - ry, 2.0 * rx, 2.0 * ry].map(rounded);
        format!("rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"3\"")
    } else if rx == ry {
        format!("circle r=\"{rx}\" cx=\"{x}\" cy=\"{y}\"")
    } else {
        format!("ellipse rx=\"{rx}\" ry=\"{ry}\" cx=\"{x}\" cy=\"{y}\"")
    };
    format!("<{shape} class=\"ring\" fill=\"#f3f6fc\" stroke=\"{INK}\"/>")
}

/// A path and its arrowhead. A `<marker>` would need an id, and a page may hold many pictures.
fn pointer(path: &BezPath) -> String {
    const LENGTH: f64 = 10.0;
    let points = samples(&BezPath::from_path_segments(
        path.segments().last().into_iter(),
    ));
    let tip = points[points.len() - 1];
    let behind = points
        .iter()
        .rev()
        .find(|point| point.distance(tip) > LENGTH * 0.7)
        .unwrap_or(&points[0]);
    let back = (*behind - tip).normalize() * LENGTH;
    let wing = Vec2::new(back.y, -back.x) * 0.38;
    let head = [tip, tip + back + wing, tip + back * 0.75, tip + back - wing]
        .map(pair)
        .join(" ");
    format!(
        "{}<polygon class=\"head\" points=\"{head}\"/>",
        stroke(path)
    )
}

pub(super) fn stroke(path: &BezPath) -> String {
    let command = |element| match element {
        PathEl::MoveTo(to) => format!("M{}", pair(to)),
        PathEl::LineTo(to) => format!("L{}", pair(to)),
        PathEl::QuadTo(pull, to) => format!("Q{} {}", pair(pull), pair(to)),
        PathEl::CurveTo(first, second, to) => {
            format!("C{} {} {}", pair(first), pair(second), pair(to))
        }
        PathEl::ClosePath => "Z".to_owned(),
    };
    format!(
        "<path class=\"line\" d=\"{}\" fill=\"none\" stroke=\"{INK}\"/>",
        path.iter().map(command).collect::<String>()
    )
}

fn pair(point: Point) -> String {
    format!("{},{}", rounded(point.x), rounded(point.y))
}

fn rules(grammar: &Grammar, budget: &Budget) -> Result<Figure> {
    const ROW: f64 = LINE_HEIGHT * 1.3;
    let lines = rule_lines(grammar, cells, budget)?;
    if lines.len() > budget.limits().in_picture(MOST_RULE_LINES) {
        let message = format!(
            "`{}` is too large to draw: it has {}",
            grammar.name(),
            counted(grammar.rules().len(), "rule")
        );
        return Err(too_large(
            message,
            &[
                RAISE,
                "--emit=latex sets any number of rules, on as many pages as they need",
            ],
        ));
    }
    if lines.is_empty() {
        return Ok(small_print("no rules"));
    }
    let head_cells = lines
        .iter()
        .map(|line| cells(line.lead.parts().0))
        .max()
        .unwrap_or(0);
    let mut out = String::new();
    let mut widest = 0;
    let nonterminal = nonterminal_style();
    for (row, line) in lines.iter().enumerate() {
        let at = |cell: f64| {
            Point::new(
                (head_cells as f64 + cell) * CELL_WIDTH,
                (row as f64 + 0.5) * ROW,
            )
        };
        let (head, mark) = line.lead.parts();
        let spell = |word: &Word| match word {
            Word::Nonterminal(text) => format!("<tspan{nonterminal}>{}</tspan>", Markup(text)),
            _ => Markup(word.text()).to_string(),
        };
        let body = line.words.iter().map(spell).collect::<Vec<_>>().join(" ");
        put!(
            out,
            "{}",
            text_at(at(0.0), &format!("{nonterminal} text-anchor=\"end\""), head)
        );
        put!(out, "{}", text_at(at(1.5), "", mark));
        put!(
            out,
            "{}",
            text_element(at(3.0), " text-anchor=\"start\"", body)
        );
        widest = line
            .words
            .iter()
            .map(|word| cells(word.text()) + 1)
            .sum::<usize>()
            .max(widest);
    }
    Ok(Figure {
        elements: out,
        size: Size::new(
            (head_cells + 2 + widest) as f64 * CELL_WIDTH,
            lines.len() as f64 * ROW,
        ),
    })
}

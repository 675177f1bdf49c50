//! A whole document for `pdflatex`, or for `xelatex` if it has Chinese. Each `tikzpicture` and `align*` in it stands alone, to be
//! pasted into notes.

use super::diagram::{Diagram, caption};
use super::geometry::Layout;
use super::items::items_to_draw;
use super::limits::is_too_large;
use super::rules::{Lead, Word, rule_lines};
use super::tex;
use super::text::{put, rounded};
use crate::Document;
use crate::diagnostics::Result;
use crate::ir::{Grammar, Item};
use crate::limits::Budget;
use kurbo::{PathEl, Point, Size};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath, amssymb}
\usepackage{tikz}
\usetikzlibrary{arrows.meta, automata, shapes.geometric}
\pagestyle{empty}
\allowdisplaybreaks
";

/// At this scale a cell of our text is as wide as a character of 10 pt typewriter type.
const POINTS_PER_PIXEL: f64 = 0.65;
/// The room for a picture on A4 or letter paper, in pixels.
const PAGE: Size = Size::new(750.0, 980.0);
/// TeX has no length above 16,383 pt, and TikZ adds lengths together.
const LONGEST_SIDE: f64 = 12_000.0;
/// TeX holds a whole `align*` in memory.
const LINES_PER_BLOCK: usize = 200;

/// Grammars as aligned rules, and machines in TikZ's automata style, or as a list of moves if they
/// are too large.
pub(crate) fn latex(document: &Document, budget: &Budget) -> Result<String> {
    let mut body = String::new();
    for item in items_to_draw(document)? {
        put!(body, "\n\\bigskip{}", title(item));
        body += &figure(item, budget)?;
    }
    Ok(whole_document(&body))
}

pub(super) fn title(item: &Item) -> String {
    format!("{}\\par\\nopagebreak", tex::literal(&caption(item)))
}

pub(super) fn figure(item: &Item, budget: &Budget) -> Result<String> {
    match item {
        Item::Grammar(grammar) => rules(grammar, budget),
        Item::Pda(_) | Item::Tm(_) => match Layout::of(item, tex::cells, budget) {
            Ok((diagram, layout)) if fits_tex(layout.bounds().size()) => {
                Ok(automaton(&diagram, &layout))
            }
            Err(error) if !is_too_large(&error) => Err(error),
            _ => moves(item, budget),
        },
    }
}

pub(super) fn whole_document(body: &str) -> String {
    let (engine, chinese) = match body.contains(tex::is_chinese) {
        // A character that the fonts lack is then an error, and not a gap.
        true => (
            "% !TEX program = xelatex\n",
            "\\usepackage{xeCJK}\n\\tracinglostchars=3\n",
        ),
        false => ("", ""),
    };
    format!(
        "{engine}{PREAMBLE}{chinese}\\begin{{document}}\n\\centering\\frenchspacing\n{body}\n\\end{{document}}\n"
    )
}

pub(super) fn fits_tex(size: Size) -> bool {
    size.max_side() <= LONGEST_SIDE
}

/// A `tikzpicture` whose coordinates are our pixels, shrunk if the page is too small.
pub(super) fn picture(size: Size, styles: &str, commands: &str) -> String {
    let unit = format!("x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt");
    // TikZ would count the control points of curves as part of the picture.
    let frame = format!(
        "  \\useasboundingbox (0, 0) rectangle {};",
        coordinate(size.to_vec2().to_point())
    );
    let mut picture = format!(
        "\\begin{{tikzpicture}}[{unit},\n    {styles}]\n{frame}\n{commands}\\end{{tikzpicture}}"
    );
    let scale = (PAGE.width / size.width).min(PAGE.height / size.height);
    if scale < 1.0 {
        picture = format!("\\scalebox{{{scale:.3}}}{{%\n{picture}}}");
    }
    format!("\\medskip\n{picture}\n")
}

pub(super) fn coordinate(point: Point) -> String {
    format!("({}, {})", point.x.round() + 0.0, point.y.round() + 0.0)
}

pub(super) fn automaton(diagram: &Diagram, layout: &Layout) -> String {
    let mut out = String::new();
    for (number, (state, outline)) in diagram.states.iter().zip(&layout.states).enumerate() {
        let [width, height] =
            [outline.size.width, outline.size.height].map(|side| rounded(side * POINTS_PER_PIXEL));
        let mut style = String::from("state");
        if number == 0 {
            style += if layout.entry.p0.y < layout.entry.p1.y - 1.0 {
                ", initial above"
            } else {
                ", initial"
            };
        }
        if state.is_final {
            style += ", accepting";
            // TikZ's own gap is lost when a page of boxes is shrunk.
            style.extend(outline.is_box.then_some(", double distance=2pt"));
        }
        let size = format!("minimum width={width}pt, minimum height={height}pt");
        style += &match width == height {
            _ if outline.is_box => format!(", rectangle, {size}"),
            true => format!(", minimum size={width}pt"),
            false => format!(", ellipse, {size}"),
        };
        // A name of no size cannot swell its state beyond what the layout allowed.
        let mut name = format!("\\makebox[0pt]{{${}$}}", tex::variable(&state.label));
        if outline.is_box {
            name.clear();
            let lines = std::iter::once(&state.label).chain(&state.lines);
            let lines: Vec<String> = lines.map(|line| tex::escaped(line)).collect();
            let centre = coordinate(outline.centre);
            put!(
                out,
                "  \\node[moves, align=left] at {centre} {{{}}};",
                lines.join(" \\\\ ")
            );
        }
        put!(
            out,
            "  \\node[{style}] (s{number}) at {} {{{name}}};",
            coordinate(outline.centre)
        );
    }
    for (arrow, route) in diagram.arrows.iter().zip(&layout.routes) {
        out += &format!("  \\draw[->] (s{})", arrow.from);
        let elements = route.path.elements();
        for (number, element) in elements.iter().enumerate() {
            let end = |point| {
                if number + 1 == elements.len() {
                    format!("(s{})", arrow.to)
                } else {
                    coordinate(point)
                }
            };
            out += &match *element {
                PathEl::LineTo(to) => format!(" -- {}", end(to)),
                PathEl::CurveTo(a, b, to) => {
                    format!(
                        " .. controls {} and {} .. {}",
                        coordinate(a),
                        coordinate(b),
                        end(to)
                    )
                }
                _ => continue,
            };
        }
        let lines = arrow
            .lines
            .iter()
            .map(|line| tex::escaped(line))
            .collect::<Vec<_>>()
            .join(" \\\\ ");
        put!(
            out,
            ";\n  \\node[moves] at {} {{{lines}}};",
            coordinate(route.label.center())
        );
    }
    let styles = ">=Stealth, semithick, initial text={}, every state/.style={inner sep=0pt},\n    \
                  moves/.style={font=\\ttfamily\\fontsize{10}{11.7}\\selectfont, align=center, inner sep=0pt}";
    picture(layout.bounds().size(), styles, &out)
}

fn aligned(rows: &[String]) -> String {
    let block = |rows: &[String]| {
        format!(
            "\\begin{{align*}}\n  {}\n\\end{{align*}}\n",
            rows.join(" \\\\\n  ")
        )
    };
    rows.chunks(LINES_PER_BLOCK)
        .map(block)
        .collect::<Vec<_>>()
        .join("\n")
}

fn rules(grammar: &Grammar, budget: &Budget) -> Result<String> {
    let variable = |name: &str| tex::variable_among(name, grammar.symbols());
    let mut rows = Vec::new();
    for line in rule_lines(grammar, tex::cells, budget)? {
        budget.charge(16 * line.words.len())?;
        let mut row = match &line.lead {
            Lead::Head(head) => format!("{} &\\to", variable(head)),
            Lead::Bar => "&\\mathrel{\\makebox[1em]{$|$}}".to_owned(),
            Lead::Nothing => "&\\qquad".to_owned(),
        };
        let mut follows_symbol = false;
        for word in &line.words {
            let is_symbol = !matches!(word, Word::Bar);
            row += if follows_symbol && is_symbol {
                " \\; "
            } else {
                " "
            };
            row += &match word {
                Word::Nonterminal(name) => variable(name),
                Word::Terminal(name) => tex::literal(name),
                Word::Empty => "\\varepsilon".to_owned(),
                Word::Bar => "\\mid".to_owned(),
            };
            follows_symbol = is_symbol;
        }
        rows.push(row);
    }
    rows.extend(rows.is_empty().then(|| "\\text{no rules}".to_owned()));
    Ok(aligned(&rows))
}

fn moves(machine: &Item, budget: &Budget) -> Result<String> {
    let diagram = Diagram::of(machine, usize::MAX, budget)?;
    let state = |number: usize| tex::variable(&diagram.states[number].label);
    let mut rows = vec![format!("\\text{{start}} &: {}", state(0))];
    let finals = (0..diagram.states.len()).filter(|&number| diagram.states[number].is_final);
    rows.extend(finals.map(|number| format!("\\text{{final}} &: {}", state(number))));
    for arrow in &diagram.arrows {
        budget.charge(64 * arrow.lines.len())?;
        let ends = format!("{} \\to {}", state(arrow.from), state(arrow.to));
        rows.extend(
            arrow
                .lines
                .iter()
                .map(|line| format!("{ends} &: {}", tex::literal(line))),
        );
    }
    Ok(aligned(&rows))
}

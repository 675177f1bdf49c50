//! An LR automaton, as boxes of items.

use super::diagram::{Arrow, Diagram, State};
use super::geometry::Layout;
use super::limits::{RAISE, USE_DOT, too_large};
use super::text::{LONGEST_LINE, Measure, cells, printable, short_name};
use super::{dot, latex, svg, tex};
use crate::diagnostics::{Error, Result, counted};
use crate::limits::Budget;
use crate::report::sheet::ItemGraph;

const TITLE: &str = "LR automaton";

/// A box lists at most `most_lines` items.
fn diagram(graph: &ItemGraph, most_lines: usize) -> Diagram {
    let state = |(number, items): (usize, &Vec<String>)| {
        let shown = items.iter().take(most_lines);
        let mut lines: Vec<String> = shown.map(|item| printable(item, LONGEST_LINE)).collect();
        let hidden = items.len() - lines.len();
        lines.extend((hidden > 0).then(|| format!("… and {}", counted(hidden, "more item"))));
        State {
            label: number.to_string(),
            is_final: graph.accepting == Some(number),
            lines,
        }
    };
    let arrow = |&(from, ref symbol, to): &(usize, String, usize)| Arrow {
        from,
        to,
        moves: Vec::new(),
        lines: vec![short_name(symbol)],
    };
    Diagram {
        states: graph.states.iter().enumerate().map(state).collect(),
        arrows: graph.edges.iter().map(arrow).collect(),
    }
}

fn too_large_to_draw(graph: &ItemGraph, mends: &[&str]) -> Error {
    let states = counted(graph.states.len(), "state");
    let edges = counted(graph.edges.len(), "edge");
    too_large(
        format!("the automaton is too large to draw: it has {states} and {edges}"),
        mends,
    )
}

fn laid_out(graph: &ItemGraph, measure: Measure, budget: &Budget) -> Result<(Diagram, Layout)> {
    let diagram = diagram(graph, Diagram::MOST_LINES);
    let layout = Layout::of_diagram(&diagram, measure, budget)?;
    Ok((
        diagram,
        layout.ok_or_else(|| too_large_to_draw(graph, &[RAISE, USE_DOT]))?,
    ))
}

pub(crate) fn item_graph_svg(graph: &ItemGraph, budget: &Budget) -> Result<String> {
    let (diagram, layout) = laid_out(graph, cells, budget)?;
    Ok(svg::stacked(TITLE, &[svg::diagram(&diagram, &layout)]))
}

pub(crate) fn item_graph_dot(graph: &ItemGraph) -> String {
    let mut body = String::from("rankdir=LR;\n");
    dot::diagram(&mut body, "", &diagram(graph, dot::MOST_LINES));
    format!(
        "digraph automaton {{\n{}}}\n",
        crate::diagnostics::indented(&body)
    )
}

pub(super) fn tikz(graph: &ItemGraph, budget: &Budget) -> Result<String> {
    let (diagram, layout) = laid_out(graph, tex::cells, budget)?;
    if !latex::fits_tex(layout.bounds().size()) {
        return Err(too_large_to_draw(graph, &[USE_DOT]));
    }
    Ok(latex::automaton(&diagram, &layout))
}

//! Pictures of machines, grammars, parse trees and parse tables: SVG, DOT, LaTeX and HTML.
//!
//! A machine becomes a `Diagram` (what to say), then a `Layout` (where to say it), then text in
//! some format. A grammar is set as aligned rules.

mod columns;
mod curves;
mod diagram;
mod dot;
mod geometry;
mod html;
mod item_graph;
mod items;
mod label;
mod latex;
mod layout;
mod limits;
mod pinned;
mod placement;
mod rules;
mod shapes;
mod sheet;
mod svg;
#[cfg(test)]
mod tests;
mod tex;
mod text;
pub(crate) mod tree;
pub(crate) mod working;

pub(crate) use dot::dot;
pub(crate) use html::{THEME, html, item_html, note, page_with_style, prose, section};
pub(crate) use item_graph::{item_graph_dot, item_graph_svg};
pub(crate) use latex::latex;
pub(crate) use layout::state_positions;
pub(crate) use limits::{RAISE, too_large};
pub(crate) use sheet::{sheet_fragment, sheet_html, sheet_latex};
pub(crate) use svg::svg;
pub(crate) use text::{Markup, short_name};

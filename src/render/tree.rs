//! Parse trees.

use super::dot::quoted;
use super::latex::{coordinate, fits_tex, picture, whole_document};
use super::limits::{RAISE, USE_DOT, too_large};
use super::placement::{Graph, TreeGaps};
use super::svg::{Figure, nonterminal_style, stacked, stroke, text_at};
use super::tex;
use super::text::{LINE_HEIGHT, Measure, block_size, cells, name, put};
use crate::diagnostics::{Error, Result, shortened};
use crate::limits::Limits;
use crate::recognize::Tree;
use crate::syntax::spell::{self, EPSILON};
use kurbo::{BezPath, Point, Size, Vec2};

/// Under the default `--max-picture`.
const MOST_NODES: usize = 5000;

/// A node of a tree. Parents come before their children, and siblings in order. Several roots are
/// drawn side by side. A nonterminal with no children is given an ε.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) label: String,
    pub(crate) is_nonterminal: bool,
    /// The parent's place in the list.
    pub(crate) parent: Option<usize>,
}

/// Adds `tree` to `nodes`, beside the trees that are there. A token is shown with its text.
pub(crate) fn append(nodes: &mut Vec<Node>, tree: &Tree<'_>) {
    let first = nodes.len();
    for (number, node) in tree.nodes.iter().enumerate() {
        // Quotes tell a terminal called ε from the empty word.
        let mut label = name(tree.grammar.symbols().name(node.symbol), &[]);
        if let Some(text) = tree.text_at(number).filter(|text| !text.is_empty()) {
            label = format!("{label} {}", spell::quoted(&shortened(text)));
        }
        nodes.push(Node {
            label,
            is_nonterminal: node.symbol.is_nonterminal(),
            parent: node.parent.map(|parent| first + parent as usize),
        });
    }
}

pub(crate) fn nodes_of(trees: &[Tree<'_>]) -> Vec<Node> {
    let mut nodes = Vec::new();
    trees.iter().for_each(|tree| append(&mut nodes, tree));
    nodes
}

fn shown(nodes: &[Node]) -> Vec<Node> {
    let mut is_bare: Vec<bool> = nodes.iter().map(|node| node.is_nonterminal).collect();
    nodes
        .iter()
        .filter_map(|node| node.parent)
        .for_each(|parent| is_bare[parent] = false);
    let given = nodes.iter().cloned();
    let empty = |parent| Node {
        label: EPSILON.to_owned(),
        is_nonterminal: false,
        parent: Some(parent),
    };
    given
        .chain(
            (0..nodes.len())
                .filter(|&number| is_bare[number])
                .map(empty),
        )
        .collect()
}

fn branches(nodes: &[Node]) -> impl Iterator<Item = (usize, usize)> {
    nodes
        .iter()
        .enumerate()
        .filter_map(|(child, node)| Some((node.parent?, child)))
}

fn tree_too_large(nodes: usize, mends: &[&str]) -> Error {
    too_large(
        format!("the tree is too large to draw: it has {nodes} nodes"),
        mends,
    )
}

/// The centre of each node, and the size of the whole.
fn arranged(nodes: &[Node], measure: Measure, limits: &Limits) -> Result<(Vec<Point>, Size)> {
    if nodes.len() > limits.in_picture(MOST_NODES) {
        return Err(tree_too_large(nodes.len(), &[RAISE, USE_DOT]));
    }
    let mut graph = Graph::default();
    for node in nodes {
        let size = block_size([node.label.as_str()].into_iter(), measure);
        graph.add_node(Size::new(size.width + 4.0, size.height), 0.0);
    }
    branches(nodes).for_each(|(parent, child)| graph.add_edge(parent, child));
    graph.as_tree(TreeGaps {
        siblings: 18.0,
        subtrees: 22.0,
        rows: 28.0,
    })
}

pub(crate) fn svg(nodes: &[Node], limits: &Limits) -> Result<String> {
    let nodes = shown(nodes);
    let (centres, size) = arranged(&nodes, cells, limits)?;
    let mut lines = BezPath::new();
    let clear = Vec2::new(0.0, LINE_HEIGHT / 2.0 + 1.0);
    for (parent, child) in branches(&nodes) {
        lines.move_to(centres[parent] + clear);
        lines.line_to(centres[child] - clear);
    }
    let mut elements = stroke(&lines) + "\n";
    for (node, &centre) in nodes.iter().zip(&centres) {
        let style = if node.is_nonterminal {
            nonterminal_style()
        } else {
            " font-weight=\"bold\"".to_owned()
        };
        put!(elements, "{}", text_at(centre, &style, &node.label));
    }
    Ok(stacked("Parse tree", &[Figure { elements, size }]))
}

pub(crate) fn dot(nodes: &[Node]) -> String {
    let nodes = shown(nodes);
    let mut out = String::from(
        "digraph tree {\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n",
    );
    for (number, node) in nodes.iter().enumerate() {
        let font = if node.is_nonterminal {
            "Times-Italic"
        } else {
            "Courier"
        };
        put!(
            out,
            "  n{number} [label={}, fontname=\"{font}\"];",
            quoted(&node.label)
        );
    }
    branches(&nodes).for_each(|(parent, child)| put!(out, "  n{parent} -> n{child};"));
    out + "}\n"
}

pub(crate) fn latex(nodes: &[Node], limits: &Limits) -> Result<String> {
    Ok(whole_document(&tikz(nodes, limits)?))
}

pub(super) fn tikz(nodes: &[Node], limits: &Limits) -> Result<String> {
    let nodes = shown(nodes);
    let (centres, size) = arranged(&nodes, tex::cells, limits)?;
    if !fits_tex(size) {
        return Err(tree_too_large(nodes.len(), &[USE_DOT]));
    }
    let mut out = String::new();
    for (number, (node, &centre)) in nodes.iter().zip(&centres).enumerate() {
        let maths = if node.is_nonterminal {
            tex::variable(&node.label)
        } else {
            tex::literal(&node.label)
        };
        put!(
            out,
            "  \\node (n{number}) at {} {{${maths}$}};",
            coordinate(centre)
        );
    }
    branches(&nodes)
        .for_each(|(parent, child)| put!(out, "  \\draw (n{parent}.south) -- (n{child}.north);"));
    Ok(picture(
        size,
        "inner sep=2pt, text height=1.6ex, text depth=0.3ex",
        &out,
    ))
}

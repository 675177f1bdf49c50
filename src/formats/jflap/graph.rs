//! The states and transitions that every kind of JFLAP machine has.

use super::reader::Reader;
use super::xml;
use crate::diagnostics::{Diagnostic, Result, shortened};
use roxmltree::Node;
use rustc_hash::FxHashMap;

pub(super) struct State<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) name: String,
    pub(super) is_final: bool,
    pub(super) point: Option<[f64; 2]>,
}

/// States are known by their place in `states`.
pub(super) struct Graph<'a> {
    pub(super) states: Vec<State<'a>>,
    pub(super) initial: usize,
    pub(super) transitions: Vec<(usize, usize, Node<'a, 'a>)>,
}

/// The element that holds a machine's states: old files have no `<automaton>`.
pub(super) fn holder<'a>(machine: Node<'a, 'a>) -> Node<'a, 'a> {
    xml::child(machine, "automaton").unwrap_or(machine)
}

pub(super) fn state_nodes<'a>(holder: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    holder
        .children()
        .filter(|node| node.has_tag_name("state") || node.has_tag_name("block"))
}

pub(super) fn read<'a>(reader: &Reader, holder: Node<'a, 'a>) -> Result<Graph<'a>> {
    let mut states = Vec::new();
    let mut initial = None;
    let mut places = FxHashMap::default();
    for node in state_nodes(holder) {
        let fault = |message: &str| reader.at(Diagnostic::error(message), node);
        let id = node
            .attribute("id")
            .ok_or_else(|| fault("this state has no `id`"))?
            .trim();
        if places.insert(id, states.len()).is_some() {
            return Err(fault("two states have the same `id`"));
        }
        if xml::child(node, "initial").is_some() && initial.replace(states.len()).is_some() {
            return Err(fault("the machine has a second initial state"));
        }
        let name = node
            .attribute("name")
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let name = name.map_or_else(|| format!("q{id}"), str::to_owned);
        let coordinate = |axis| xml::text(xml::child(node, axis)?).trim().parse().ok();
        states.push(State {
            node,
            point: coordinate("x").zip(coordinate("y")).map(<[f64; 2]>::from),
            name,
            is_final: xml::child(node, "final").is_some(),
        });
    }
    let Some(initial) = initial else {
        let error = Diagnostic::error("the machine has no initial state")
            .help("in JFLAP, right-click a state and choose Initial");
        return Err(reader.at(error, holder));
    };
    let transition = |node: Node<'a, 'a>| {
        let [from, to] = ["from", "to"].map(|name| {
            let end = xml::child(node, name).ok_or_else(|| {
                reader.at(
                    Diagnostic::error(format!("this transition has no <{name}>")),
                    node,
                )
            })?;
            let id = xml::text(end);
            let unknown = || {
                reader.at(
                    Diagnostic::error(format!("no state has the id `{}`", shortened(id.trim()))),
                    end,
                )
            };
            places.get(id.trim()).copied().ok_or_else(unknown)
        });
        Ok((from?, to?, node))
    };
    let transitions = xml::children(holder, "transition")
        .map(transition)
        .collect::<Result<_>>()?;
    Ok(Graph {
        states,
        initial,
        transitions,
    })
}

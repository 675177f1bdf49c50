//! The rules. Each gives a line for each fault.

use crate::modules::Crate;
use crate::resolve::Target;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

const FRONT_ENDS: [&str; 3] = ["playground", "lsp", "cli"];

/// Files, sockets, the environment and the terminal.
const THE_WORLD: &str = "std::fs std::net std::env std::os std::process tempfile indicatif \
    std::io::stdin std::io::stdout std::io::stderr std::io::Stdin std::io::Stdout std::io::Stderr std::io::IsTerminal \
    print! println! eprint! eprintln! dbg! std::print! std::println! std::eprint! std::eprintln! std::dbg!";

/// One use of a name, outside tests.
struct Reference<'a> {
    /// The top-level module that it is in.
    layer: &'a str,
    file: &'a Path,
    target: Target,
    is_reexport: bool,
    is_glob: bool,
}

impl Reference<'_> {
    fn target_layer(&self) -> Option<&str> {
        self.target.module()?.first().map(String::as_str)
    }

    fn fault(&self, why: &str) -> String {
        format!("{} uses {}, {why}", self.file.display(), self.target.name())
    }
}

fn references(krate: &Crate) -> Vec<Reference<'_>> {
    let mut found = Vec::new();
    for (path, module) in krate.0.iter().filter(|(_, module)| !module.is_test) {
        let Some(layer) = path.first() else { continue };
        let reference = |target, is_reexport, is_glob| Reference {
            layer,
            file: &module.file,
            target,
            is_reexport,
            is_glob,
        };
        for import in &module.imports {
            for target in krate.resolve(path, &import.path) {
                found.push(reference(target, import.is_reexport, import.name == "*"));
            }
        }
        for mention in &module.mentions {
            for target in krate.resolve(path, mention) {
                let is_other_namespace = match &target {
                    Target::Module(_) => true,
                    // `tempfile` alone is a variable.
                    Target::External(path) => path.len() == 1 && !path[0].ends_with('!'),
                    Target::Item(..) => false,
                };
                if !is_other_namespace {
                    found.push(reference(target, false, false));
                }
            }
        }
    }
    found
}

pub(crate) fn imports_from_later_layers(krate: &Crate, order: &[&str]) -> BTreeSet<String> {
    let rank = |layer: &str| order.iter().position(|name| *name == layer);
    references(krate)
        .iter()
        .filter(|it| {
            it.target_layer()
                .is_some_and(|layer| rank(layer) > rank(it.layer))
        })
        .map(|it| it.fault("which comes later in the table"))
        .collect()
}

pub(crate) fn touches_of_the_world(krate: &Crate) -> BTreeSet<String> {
    let is_world = |it: &&Reference| {
        let Target::External(path) = &it.target else {
            return false;
        };
        THE_WORLD.split_whitespace().any(|world| {
            let agree = world.split("::").zip(path).all(|(one, other)| one == other);
            agree && (it.is_glob || world.split("::").count() <= path.len())
        })
    };
    references(krate)
        .iter()
        .filter(|it| !FRONT_ENDS.contains(&it.layer))
        .filter(is_world)
        .map(|it| it.fault("and only a front end may"))
        .collect()
}

/// That `playground` does not call `cli` follows from the order of the layers.
pub(crate) fn private_imports_of_front_ends(krate: &Crate) -> BTreeSet<String> {
    let exports = krate.exports();
    references(krate)
        .iter()
        .filter(|it| FRONT_ENDS.contains(&it.layer))
        // A module is only the way to its items, which are judged where they are used.
        .filter(|it| matches!(it.target, Target::Item(..)) && !exports.contains(&it.target))
        .filter(|it| {
            it.target_layer()
                .is_none_or(|layer| !FRONT_ENDS.contains(&layer))
        })
        .map(|it| it.fault("which lib.rs does not export"))
        .collect()
}

/// For each file, the files whose items it uses, with one such item.
type Graph<'a> = BTreeMap<&'a Path, BTreeMap<&'a Path, String>>;

/// A shortest circle through each file that is on one.
pub(crate) fn circles(krate: &Crate) -> BTreeSet<String> {
    let mut graph = Graph::new();
    for it in references(krate).into_iter().filter(|it| !it.is_reexport) {
        let Target::Item(module, name) = &it.target else {
            continue;
        };
        let file = krate.0[module].file.as_path();
        if file != it.file && it.target_layer() == Some(it.layer) {
            graph
                .entry(it.file)
                .or_default()
                .entry(file)
                .or_insert(name.clone());
        }
    }
    let show = |mut circle: Vec<&Path>| {
        let first = (0..circle.len()).min_by_key(|&at| circle[at]).unwrap();
        circle.rotate_left(first);
        circle.push(circle[0]);
        let steps = circle
            .windows(2)
            .map(|step| format!(" -> {} ({})", step[1].display(), graph[step[0]][step[1]]));
        format!("{}{}", circle[0].display(), steps.collect::<String>())
    };
    graph
        .keys()
        .filter_map(|file| shortest_circle(&graph, file))
        .map(show)
        .collect()
}

fn shortest_circle<'a>(graph: &Graph<'a>, start: &'a Path) -> Option<Vec<&'a Path>> {
    let mut seen = BTreeSet::new();
    let mut routes = VecDeque::from([vec![start]]);
    while let Some(route) = routes.pop_front() {
        for &next in graph
            .get(route[route.len() - 1])
            .into_iter()
            .flat_map(BTreeMap::keys)
        {
            if next == start {
                return Some(route);
            }
            if seen.insert(next) {
                routes.push_back([&route[..], &[next]].concat());
            }
        }
    }
    None
}

//! Rules, and a rule for each use of a template.

use super::load::Definitions;
use super::tree::{Definition, Name, Node, Place};
use crate::diagnostics::{Diagnostic, Result, counted};
use crate::formats::extended::Draft;
use crate::ir::Expr;
use crate::limits::Budget;
use crate::syntax::pattern::spelled;
use rustc_hash::{FxHashMap, FxHashSet};

/// How much of its arguments' names an instance has in its own.
const LONGEST_NAME: usize = 60;

/// A rule, or a template with its arguments.
struct Instance<'a> {
    name: String,
    definition: &'a Definition,
    arguments: Vec<Expr>,
    /// How many instances led to it.
    depth: usize,
}

struct Expander<'a, 'd> {
    definitions: &'a Definitions,
    draft: &'d mut Draft,
    budget: &'a Budget,
    /// The name of each instance, by its template's and its arguments' spellings.
    instances: FxHashMap<Vec<String>, String>,
    taken: FxHashSet<String>,
    pending: Vec<Instance<'a>>,
    used: FxHashSet<String>,
}

/// Adds the rules to `draft`, and gives the names that they use.
pub(super) fn add_rules(
    definitions: &Definitions,
    draft: &mut Draft,
    budget: &Budget,
) -> Result<FxHashSet<String>> {
    let uses = definitions
        .values()
        .flat_map(Definition::uses)
        .map(|name| &name.text);
    let mut expander = Expander {
        taken: definitions.keys().chain(uses).cloned().collect(),
        definitions,
        draft,
        budget,
        instances: FxHashMap::default(),
        pending: Vec::new(),
        used: FxHashSet::default(),
    };
    let mut rules = Vec::from_iter(definitions.values().filter(|it| !it.is_terminal));
    rules.sort_by_key(|rule| rule.is_imported);
    for definition in rules.into_iter().filter(|it| it.parameters.is_empty()) {
        expander.pending.push(Instance {
            name: definition.name.text.clone(),
            definition,
            arguments: Vec::new(),
            depth: 0,
        });
        // Going deep first, an endless expansion soon meets the limit of depth.
        while let Some(instance) = expander.pending.pop() {
            let ways = expander.each(&instance.definition.ways, &instance)?;
            let place = &instance.definition.name.place;
            (expander.at(place)).add_rule(&instance.name, place.span, Expr::choice(ways));
        }
    }
    Ok(expander.used)
}

impl<'a> Expander<'a, '_> {
    fn at(&mut self, place: &Place) -> &mut Draft {
        self.draft.source = place.source.clone();
        self.draft
    }

    fn each(&mut self, nodes: &[Node], within: &Instance<'_>) -> Result<Vec<Expr>> {
        nodes.iter().map(|node| self.expr(node, within)).collect()
    }

    fn expr(&mut self, node: &Node, within: &Instance<'_>) -> Result<Expr> {
        self.budget.charge(1)?;
        Ok(match node {
            Node::Sequence(parts) => Expr::sequence(self.each(parts, within)?),
            Node::Choice(ways) => Expr::choice(self.each(ways, within)?),
            Node::Repeat(body, times) => self.expr(body, within)?.repeated(*times),
            Node::Template(name, arguments) => self.instance(name, arguments, within)?,
            Node::Name(name) => {
                let meaning = self.meaning(name, within);
                if self.template(&meaning).is_some() {
                    return Err(name.fault("is a template", "give it arguments, as in `name{x}`"));
                }
                self.used.extend(meaning.names().map(str::to_owned));
                meaning
            }
            Node::Literal(literal) => {
                let draft = self.at(&literal.place);
                literal
                    .warnings
                    .iter()
                    .for_each(|it| draft.report(it.clone()));
                match literal.pattern.clone().into_expr() {
                    text @ Expr::Text(_) => text,
                    pattern => draft.unnamed_token(pattern, literal.place.span),
                }
            }
        })
    }

    fn meaning(&mut self, name: &Name, within: &Instance<'_>) -> Expr {
        let parameters = &within.definition.parameters;
        match parameters.iter().position(|it| *it == name.text) {
            Some(number) => within.arguments[number].clone(),
            None => self.at(&name.place).use_of(&name.text, name.place.span),
        }
    }

    fn template(&self, meaning: &Expr) -> Option<&'a Definition> {
        let definition = self.definitions.get(meaning.names().next()?)?;
        (!definition.parameters.is_empty()).then_some(definition)
    }

    fn instance(&mut self, name: &Name, nodes: &[Node], within: &Instance<'_>) -> Result<Expr> {
        let meaning = self.meaning(name, within);
        let Some(definition) = self.template(&meaning) else {
            return Err(name.fault(
                "is no template",
                "define one as `name{x}: …`; a count is `x~3`",
            ));
        };
        if definition.parameters.len() != nodes.len() {
            let what = format!("takes {}", counted(definition.parameters.len(), "argument"));
            return Err(name.fault(&what, &format!("it is given {}", nodes.len())));
        }
        let mut arguments = Vec::new();
        for node in nodes {
            arguments.push(match node {
                // This may be a template itself.
                Node::Name(name) => self.meaning(name, within),
                other => self.expr(other, within)?,
            });
        }
        let key = Vec::from_iter([&meaning].into_iter().chain(&arguments).map(spelled));
        if let Some(known) = self.instances.get(&key) {
            return Ok(Expr::Name(known.clone()));
        }
        let depth = within.depth + 1;
        let placed = |fault: Diagnostic| {
            let mend = "a template that uses itself with ever new arguments never ends";
            name.place.of(fault.help(mend), "in expanding this")
        };
        let size = self.budget.check_size(self.instances.len(), 0);
        (self.budget.check_depth(depth).and(size)).map_err(|error| error.map(placed))?;
        let name = self.fresh(&definition.name.text, &key[1..]);
        self.instances.insert(key, name.clone());
        self.pending.push(Instance {
            name: name.clone(),
            definition,
            arguments,
            depth,
        });
        Ok(Expr::Name(name))
    }

    /// `list{item, ","}` is called `list_item`.
    fn fresh(&mut self, template: &str, arguments: &[String]) -> String {
        let words = arguments
            .iter()
            .flat_map(|it| it.split(|c: char| !c.is_ascii_alphanumeric()));
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        let mut tail = words.join("_").to_lowercase();
        tail.truncate(LONGEST_NAME);
        let stem = format!("{template}_{tail}");
        let mut name = stem.trim_end_matches('_').to_owned();
        let mut number = self.instances.len();
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}

//! Parse trees. They are flat, so that no depth can overflow the stack.

use super::clip::{MOST_LINES, clipped_end, clipped_start, spelled};
use super::earley::RuleId;
use super::text::Leaf;
use crate::diagnostics::{counted, shortened};
use crate::ids::Id;
use crate::ir::{Grammar, Kind, Sym};
use crate::syntax::spell::{self, Speller};
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::fmt;

/// Deeper lines would be mostly margin.
const MOST_LEVELS: usize = 100;

/// Which nonterminal each step of a derivation rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Order::Leftmost => "leftmost",
            Order::Rightmost => "rightmost",
        }
    }
}

/// A parse tree. `Display` draws it in text; as JSON it is the list of its nodes.
#[derive(Clone, Debug)]
pub(crate) struct Tree<'a> {
    pub(crate) grammar: &'a Grammar,
    /// The rules of the leftmost derivation.
    rules: Vec<RuleId>,
    /// Parents before children, and children in order. A nonterminal with no children derives ε.
    pub(crate) nodes: Vec<TreeNode>,
    /// In the tree of a text, the piece of it that each node stands for, if the node is a terminal.
    texts: Vec<Option<&'a str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TreeNode {
    pub(crate) symbol: Sym,
    /// A place in `Tree::nodes`.
    pub(crate) parent: Option<u32>,
    is_last_child: bool,
}

impl<'a> Tree<'a> {
    /// The tree of a leftmost derivation.
    pub(crate) fn new(grammar: &'a Grammar, rules: Vec<RuleId>) -> Self {
        let mut pending = vec![TreeNode {
            symbol: grammar.start(),
            parent: None,
            is_last_child: true,
        }];
        let mut nodes = Vec::new();
        let mut bodies = rules.iter().map(|&rule| grammar.rule(rule.index()).body);
        while let Some(node) = pending.pop() {
            if node.symbol.is_nonterminal() {
                let parent = Some(nodes.len() as u32);
                let body = bodies.next().unwrap_or_default();
                let child = |(from_end, &symbol)| TreeNode {
                    symbol,
                    parent,
                    is_last_child: from_end == 0,
                };
                pending.extend(body.iter().rev().enumerate().map(child));
            }
            nodes.push(node);
        }
        Tree {
            grammar,
            rules,
            nodes,
            texts: Vec::new(),
        }
    }

    /// The same tree with `leaves` of `text` at its terminals, and each helper's children in its place.
    pub(crate) fn over_text(self, text: &'a str, leaves: Vec<Leaf>) -> Self {
        let symbols = self.grammar.symbols();
        let mut leaves = leaves.into_iter();
        let mut nodes: Vec<TreeNode> = Vec::new();
        let mut texts = Vec::new();
        // For each old node, the new one that its children go under.
        let mut homes: Vec<u32> = Vec::new();
        for node in &self.nodes {
            let parent = node.parent.map(|parent| homes[parent as usize]);
            let helped = parent.filter(|_| symbols.is_helper(node.symbol));
            homes.push(helped.unwrap_or(nodes.len() as u32));
            if helped.is_none() {
                let leaf = node.symbol.is_terminal().then(|| leaves.next()).flatten();
                texts.push(leaf.map(|leaf| &text[leaf.span]));
                nodes.push(TreeNode { parent, ..*node });
            }
        }
        let mut has_last = vec![false; nodes.len()];
        for node in nodes.iter_mut().rev() {
            let seen = |parent: u32| std::mem::replace(&mut has_last[parent as usize], true);
            node.is_last_child = !node.parent.is_some_and(seen);
        }
        Tree {
            nodes,
            texts,
            ..self
        }
    }

    /// The piece of text at a node, unless its symbol says all of that.
    pub(crate) fn text_at(&self, node: usize) -> Option<&'a str> {
        let name = self.grammar.symbols().name(self.nodes[node].symbol);
        (*self.texts.get(node)?).filter(|&text| text != name)
    }

    /// What a line of the drawing calls a node.
    fn label(&self, node: usize, speller: Speller<'_>) -> String {
        let symbol = self.nodes[node].symbol;
        let name = self.grammar.symbols().name(symbol);
        match (self.texts.get(node), self.text_at(node)) {
            (None, _) => speller.symbol(symbol).into_owned(),
            (Some(None), _) | (_, Some("")) => spell::visible(name),
            (_, None) => spell::quoted(name),
            (_, Some(text)) => format!(
                "{} {}",
                spell::visible(name),
                spell::quoted(&shortened(text))
            ),
        }
    }

    /// The terminals at the leaves.
    pub(crate) fn word(&self) -> Vec<Sym> {
        let symbols = self.nodes.iter().map(|node| node.symbol);
        symbols.filter(|sym| sym.is_terminal()).collect()
    }

    /// The steps of a derivation.
    pub(crate) fn steps(&self) -> usize {
        self.rules.len()
    }

    /// The rules of a derivation. A rightmost one is the postorder of the tree, backwards.
    pub(crate) fn rules(&self, order: Order) -> Vec<RuleId> {
        if order == Order::Leftmost {
            return self.rules.clone();
        }
        let mut postorder = Vec::new();
        // The rules from the root down, each with the number of its subtrees that are yet to begin.
        let mut path: Vec<(RuleId, usize)> = Vec::new();
        for &rule in &self.rules {
            if let Some((_, left)) = path.last_mut() {
                *left -= 1;
            }
            let body = self.grammar.rule(rule.index()).body;
            path.push((rule, body.iter().filter(|sym| sym.is_nonterminal()).count()));
            while let Some((done, _)) = path.pop_if(|(_, left)| *left == 0) {
                postorder.push(done);
            }
        }
        postorder.reverse();
        postorder
    }

    /// The first `MOST_LINES` forms of a derivation, with `None` where a long one is cut.
    pub(crate) fn forms(&self, order: Order) -> impl Iterator<Item = Vec<Option<Sym>>> {
        // A rightmost derivation is a leftmost one in a mirror.
        let is_mirrored = order == Order::Rightmost;
        let mut done = Vec::new();
        let mut pending = vec![self.grammar.start()];
        let later = self.rules(order).into_iter().map(move |rule| {
            pending.pop();
            let body = self.grammar.rule(rule.index()).body;
            if is_mirrored {
                pending.extend(body);
            } else {
                pending.extend(body.iter().rev());
            }
            while let Some(terminal) = pending.pop_if(|sym| sym.is_terminal()) {
                done.push(terminal);
            }
            let rest = clipped_end(pending.iter().rev().copied());
            let mut form: Vec<_> = clipped_start(&done).chain(rest).collect();
            if is_mirrored {
                form.reverse();
            }
            form
        });
        std::iter::once(vec![Some(self.grammar.start())])
            .chain(later)
            .take(MOST_LINES)
    }

    pub(crate) fn write_derivation(&self, order: Order, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let speller = Speller::new(self.grammar.symbols(), Kind::Grammar);
        for (step, form) in self.forms(order).enumerate() {
            writeln!(
                f,
                "{} {}",
                if step == 0 { " " } else { "⇒" },
                spelled(speller, &form)
            )?;
        }
        match (self.steps() + 1).saturating_sub(MOST_LINES) {
            0 => Ok(()),
            more => writeln!(f, "… {} not shown", counted(more, "more step")),
        }
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let speller = Speller::new(self.grammar.symbols(), Kind::Grammar);
        // The ancestors of the node in hand, each with the margin that it gives its children.
        let mut path: Vec<(u32, String)> = Vec::new();
        let mut shown = 0;
        for (number, node) in (0..).zip(&self.nodes) {
            // A node whose parent is not on the path lies in a subtree that was cut.
            if shown == MOST_LINES
                || node
                    .parent
                    .is_some_and(|parent| path.last().is_some_and(|last| parent > last.0))
            {
                continue;
            }
            while path.pop_if(|last| Some(last.0) != node.parent).is_some() {}
            let margin = path.last().map_or("", |last| &last.1);
            let (branch, trunk) = match node.parent {
                None => ("", ""),
                Some(_) if node.is_last_child => ("└─ ", "   "),
                Some(_) => ("├─ ", "│  "),
            };
            writeln!(
                f,
                "{margin}{branch}{}",
                self.label(number as usize, speller)
            )?;
            shown += 1;
            let margin = format!("{margin}{trunk}");
            let has_children = self
                .nodes
                .get(number as usize + 1)
                .is_some_and(|next| next.parent == Some(number));
            if has_children && path.len() < MOST_LEVELS {
                path.push((number, margin));
            } else if node.symbol.is_nonterminal() {
                writeln!(f, "{margin}└─ {}", if has_children { "…" } else { "ε" })?;
            }
        }
        match self.nodes.len() - shown {
            0 => Ok(()),
            more => writeln!(
                f,
                "… {} not shown; --emit=json has the whole tree",
                counted(more, "more node")
            ),
        }
    }
}

/// `{"n": "S"}` or `{"t": "a"}`, as in a grammar's JSON, with the parent of a tree's node.
pub(crate) struct SymbolJson<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) symbol: Sym,
    pub(crate) parent: Option<u32>,
    pub(crate) text: Option<&'a str>,
}

impl Serialize for SymbolJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let kind = if self.symbol.is_terminal() { "t" } else { "n" };
        map.serialize_entry(kind, self.grammar.symbols().name(self.symbol))?;
        (self.text).map_or(Ok(()), |text| map.serialize_entry("text", text))?;
        self.parent
            .map_or(Ok(()), |parent| map.serialize_entry("parent", &parent))?;
        map.end()
    }
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = |(number, node): (usize, &TreeNode)| SymbolJson {
            grammar: self.grammar,
            symbol: node.symbol,
            parent: node.parent,
            text: self.texts.get(number).copied().flatten(),
        };
        serializer.collect_seq(self.nodes.iter().enumerate().map(json))
    }
}

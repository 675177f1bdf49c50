//! A grammar, laid out for parsing.
//!
//! The rules of each head form a trie, so one item stands for all the rules that begin alike. Every
//! node lies on a useful rule, and no edge has a symbol that derives only ε. Building it sorts the
//! rules that pass through each node: O(g log r), for a grammar of size g with r rules to a head.

use super::ids::{NodeId, RuleId};
use crate::analysis::graph::Adjacency;
use crate::analysis::{nullable, useful_rules};
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::{Grammar, Rule, Sym, SymSet};
use crate::limits::Budget;

/// The tries. Every symbol has a root, `NodeId::root`, and the other nodes come after the roots.
pub(crate) struct Table {
    pub(crate) start: Sym,
    pub(crate) nullable: SymSet,
    /// The nonterminals whose only word is empty.
    pub(super) nulling: SymSet,
    /// The useful rules whose bodies are all nullable.
    pub(super) empty_rules: Vec<RuleId>,
    /// For each symbol, the heads of the rules that can begin with it.
    pub(super) left_corner_of: Adjacency,
    nodes: IdVec<NodeId, Node>,
    /// The symbol on the edge into each node.
    labels: IdVec<NodeId, Sym>,
    rules: Vec<RuleId>,
}

/// A node's children are numbered together: nullable ones, other nonterminals, then terminals in
/// order.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node {
    first: NodeId,
    after_nullable: NodeId,
    after_nonterminals: NodeId,
    end: NodeId,
    /// Where the rules that end here lie in `Table::rules`.
    rules: (u32, u32),
}

#[inline]
fn nodes_between(first: NodeId, end: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
    (first.0..end.0).map(NodeId)
}

impl Node {
    #[inline]
    pub(crate) fn children(self) -> impl Iterator<Item = NodeId> {
        nodes_between(self.first, self.end)
    }

    #[inline]
    pub(crate) fn nullable(self) -> impl Iterator<Item = NodeId> {
        nodes_between(self.first, self.after_nullable)
    }

    #[inline]
    pub(crate) fn nonterminals(self) -> impl Iterator<Item = NodeId> {
        nodes_between(self.first, self.after_nonterminals)
    }

    #[inline]
    pub(crate) fn terminals(self) -> impl Iterator<Item = NodeId> {
        nodes_between(self.after_nonterminals, self.end)
    }

    #[inline]
    pub(crate) fn child_count(self) -> usize {
        (self.end.0 - self.first.0) as usize
    }

    #[inline]
    pub(super) fn nonterminal_count(self) -> usize {
        (self.after_nonterminals.0 - self.first.0) as usize
    }

    #[inline]
    pub(super) fn has_terminals(self) -> bool {
        self.after_nonterminals < self.end
    }

    #[inline]
    pub(super) fn has_nullable(self) -> bool {
        self.first < self.after_nullable
    }

    #[inline]
    pub(crate) fn ends_rule(self) -> bool {
        self.rules.0 < self.rules.1
    }

    #[inline]
    pub(super) fn is_leaf(self) -> bool {
        self.first == self.end
    }
}

/// A rule on its way down the trie.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    rule: RuleId,
    rest: &'a [Sym],
    /// The edge that it takes next, after the `Edge` class that orders it among its siblings.
    edge: (Edge, Sym),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    None,
    Nullable,
    Nonterminal,
    Terminal,
}

impl Table {
    pub(crate) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let symbols = grammar.symbols().len();
        let useful = useful_rules(grammar);
        let rules = || {
            (0..)
                .zip(grammar.rules())
                .filter(|&(number, _)| useful[number as usize])
        };
        let nullable = nullable(grammar);
        let vanishes = |rule: &Rule| rule.body.iter().all(|&sym| nullable.contains(sym));
        let mut table = Table {
            start: grammar.start(),
            nulling: nulling(rules().map(|(_, rule)| rule), &nullable, symbols),
            empty_rules: rules()
                .filter(|(_, rule)| vanishes(rule))
                .map(|(number, _)| RuleId(number))
                .collect(),
            nullable,
            left_corner_of: Adjacency::default(),
            nodes: vec![Node::default(); symbols].into(),
            labels: vec![Sym::ANY; symbols].into(),
            rules: Vec::with_capacity(useful.len()),
        };
        let by_head = Adjacency::new(
            symbols,
            rules().map(|(number, rule)| (rule.head.index(), number as usize)),
        );
        let mut cursors = Vec::new();
        // A node, its share of `cursors`, and whether only nullable symbols lead to it.
        let mut pending = Vec::new();
        let mut corners = Vec::new();
        for head in 0..symbols {
            let at_root = |&rule: &u32| Cursor {
                rule: RuleId(rule),
                rest: grammar.rule(rule as usize).body,
                edge: Cursor::ENDED,
            };
            cursors.clear();
            cursors.extend(by_head.list(head).iter().map(at_root));
            pending.push((NodeId::new(head), 0..cursors.len(), true));
            while let Some((node, share, at_corner)) = pending.pop() {
                budget.charge(share.len())?;
                let mut next = share.start;
                table.branch(node, &mut cursors[share], |child, (edge, label), rules| {
                    if edge != Edge::None {
                        corners.extend(at_corner.then_some((label.index(), head)));
                        pending.push((
                            child,
                            next..next + rules,
                            at_corner && edge == Edge::Nullable,
                        ));
                    }
                    next += rules;
                });
            }
        }
        table.left_corner_of = Adjacency::new(symbols, corners.iter().copied());
        Ok(table)
    }

    /// Sorts the rules that pass through `node` by their next edge, makes its children, and reports
    /// each group.
    fn branch(
        &mut self,
        node: NodeId,
        cursors: &mut [Cursor],
        mut group: impl FnMut(NodeId, (Edge, Sym), usize),
    ) {
        cursors.iter_mut().for_each(|cursor| cursor.advance(self));
        cursors.sort_unstable_by_key(|cursor| (cursor.edge, cursor.rule));
        let first = self.nodes.next_id();
        let first_rule = self.rules.len() as u32;
        let mut after_nullable = first;
        let mut after_nonterminals = first;
        for alike in cursors.chunk_by(|a, b| a.edge == b.edge) {
            let (edge, label) = alike[0].edge;
            group(self.nodes.next_id(), (edge, label), alike.len());
            if edge == Edge::None {
                self.rules.extend(alike.iter().map(|cursor| cursor.rule));
                continue;
            }
            self.nodes.push(Node::default());
            self.labels.push(label);
            after_nullable.0 += u32::from(edge == Edge::Nullable);
            after_nonterminals.0 += u32::from(edge != Edge::Terminal);
        }

        self.nodes[node] = Node {
            first,
            after_nullable,
            after_nonterminals,
            end: self.nodes.next_id(),
            rules: (first_rule, self.rules.len() as u32),
        };
    }

    /// The number of roots, which is the size of the symbol table.
    pub(crate) fn roots(&self) -> usize {
        self.left_corner_of.nodes()
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, roots first.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        nodes_between(NodeId(0), self.nodes.next_id())
    }

    /// Every edge, named by the node that it leads to.
    pub(crate) fn edges(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
        nodes_between(NodeId::new(self.roots()), self.nodes.next_id())
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeId) -> Node {
        self.nodes[node]
    }

    #[inline]
    pub(crate) fn label(&self, node: NodeId) -> Sym {
        self.labels[node]
    }

    /// The child of `node` across `terminal`.
    #[inline]
    pub(super) fn across(&self, node: Node, terminal: Sym) -> Option<NodeId> {
        let labels = self.labels.between(node.after_nonterminals, node.end);
        labels
            .binary_search(&terminal)
            .ok()
            .map(|at| NodeId(node.after_nonterminals.0 + at as u32))
    }

    /// The rules that end at `node`. There are several only if they differ in symbols that were
    /// left out.
    pub(super) fn rules_at(&self, node: NodeId) -> &[RuleId] {
        let (start, end) = self.node(node).rules;
        &self.rules[start as usize..end as usize]
    }
}

impl Cursor<'_> {
    const ENDED: (Edge, Sym) = (Edge::None, Sym::ANY);

    fn advance(&mut self, table: &Table) {
        let Some(at) = self
            .rest
            .iter()
            .position(|&sym| !table.nulling.contains(sym))
        else {
            self.edge = Self::ENDED;
            return;
        };
        let sym = self.rest[at];
        self.rest = &self.rest[at + 1..];
        self.edge = match sym.is_terminal() {
            true => (Edge::Terminal, sym),
            false if table.nullable.contains(sym) => (Edge::Nullable, sym),
            false => (Edge::Nonterminal, sym),
        };
    }
}

/// The nullable symbols from which `rules` lead to no terminal.
fn nulling<'a>(
    rules: impl Iterator<Item = Rule<'a>> + Clone,
    nullable: &SymSet,
    symbols: usize,
) -> SymSet {
    if nullable.is_empty() {
        return SymSet::default();
    }
    let rules = rules.filter(|rule| nullable.contains(rule.head));
    let uses = rules.clone().flat_map(|rule| {
        rule.body
            .iter()
            .map(move |sym| (sym.index(), rule.head.index()))
    });
    let users = Adjacency::new(symbols, uses);
    let mut has_words = vec![false; symbols];
    let solid = rules.filter(|rule| rule.body.iter().any(|&sym| !nullable.contains(sym)));
    let mut pending: Vec<usize> = solid.map(|rule| rule.head.index()).collect();
    while let Some(head) = pending.pop() {
        if !std::mem::replace(&mut has_words[head], true) {
            pending.extend(users.of(head));
        }
    }
    nullable
        .iter()
        .filter(|sym| !has_words[sym.index()])
        .collect()
}

//! Patterns as a nondeterministic automaton whose choices are ordered.
//!
//! It is Thompson's construction ("Regular Expression Search Algorithm", 1968), with a call for
//! each name, so that tokens may be recursive and fragments are not copied. Its size is that of the
//! patterns with their counts spelt out.

use crate::diagnostics::Result;
use crate::ids::{IdVec, ids};
use crate::ir::{Class, Expr, Repetition, Token, cases};
use crate::limits::Budget;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

ids! {
    /// A node of the program.
    NodeId;
    /// A set of characters that some node tests.
    SetId;
}

impl NodeId {
    const RETURN: NodeId = NodeId(0);
    const FAIL: NodeId = NodeId(1);
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// The end of a pattern.
    Return,
    Fail,
    Read(SetId, NodeId),
    /// The first way is preferred.
    Split {
        ways: [NodeId; 2],
        is_lazy: bool,
    },
    /// A turn of a loop begins.
    Turn(NodeId),
    /// It ends. A backtracking matcher leaves the loop after a turn that read nothing.
    Turned {
        again: NodeId,
        exit: NodeId,
    },
    /// The pattern of the token with this number, and then the node, unless that would only return.
    Call(usize, Option<NodeId>),
    Look {
        set: SetId,
        is_behind: bool,
        is_negated: bool,
        next: NodeId,
    },
}

pub(super) struct Program {
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) sets: IdVec<SetId, ClassUnicode>,
    /// Where each token's pattern begins, and then each literal's.
    pub(super) roots: Vec<NodeId>,
    pub(super) looks_behind: bool,
}

impl Program {
    pub(super) fn new(tokens: &[Token], literals: &[&str], budget: &Budget) -> Result<Self> {
        let mut compiler = Compiler {
            program: Program {
                nodes: vec![Node::Return, Node::Fail].into(),
                sets: IdVec::default(),
                roots: Vec::new(),
                looks_behind: false,
            },
            numbers: tokens.iter().map(|it| it.name.as_str()).zip(0..).collect(),
            known_sets: FxHashMap::default(),
            budget,
        };
        let literals = Vec::from_iter(literals.iter().map(|&text| Expr::text(text, false)));
        for pattern in tokens.iter().map(|it| &it.pattern).chain(&literals) {
            let root = compiler.compile(pattern, NodeId::RETURN)?;
            compiler.program.roots.push(root);
        }
        Ok(compiler.program)
    }
}

struct Compiler<'a> {
    program: Program,
    numbers: FxHashMap<&'a str, usize>,
    known_sets: FxHashMap<Vec<(char, char)>, SetId>,
    budget: &'a Budget,
}

impl Compiler<'_> {
    fn add(&mut self, node: Node) -> Result<NodeId> {
        self.budget.check_size(self.program.nodes.len(), 0)?;
        Ok(self.program.nodes.push(node))
    }

    fn set(&mut self, class: &Class) -> Result<SetId> {
        let set = class.set();
        self.budget.charge(set.ranges().len())?;
        let key = set.iter().map(|it| (it.start(), it.end())).collect();
        let new = || self.program.sets.push(set.clone());
        Ok(*self.known_sets.entry(key).or_insert_with(new))
    }

    fn read(&mut self, class: &Class, next: NodeId) -> Result<NodeId> {
        let set = self.set(class)?;
        self.add(Node::Read(set, next))
    }

    /// The node that matches `expr`, and goes on to `next`.
    fn compile(&mut self, expr: &Expr, next: NodeId) -> Result<NodeId> {
        match expr {
            Expr::Text(text) => (text.chars().rev()).try_fold(next, |next, c| {
                self.read(&Class::of_chars([c], false), next)
            }),
            Expr::Caseless(text) => (text.chars().rev()).try_fold(next, |next, c| {
                self.read(&Class::of_chars(cases(c), false), next)
            }),
            Expr::Class(class) => self.read(class, next),
            Expr::Name(name) => {
                let after = (next != NodeId::RETURN).then_some(next);
                let callee = self.numbers.get(name.as_str());
                self.add(callee.map_or(Node::Fail, |&callee| Node::Call(callee, after)))
            }
            Expr::Sequence(parts) => {
                (parts.iter().rev()).try_fold(next, |next, part| self.compile(part, next))
            }
            Expr::Choice(ways) => ways.iter().rev().try_fold(NodeId::FAIL, |others, way| {
                let ways = [self.compile(way, next)?, others];
                self.add(Node::Split {
                    ways,
                    is_lazy: false,
                })
            }),
            Expr::Repeat(body, times) => self.repeat(body, *times, next),
            Expr::Look(look) => {
                self.program.looks_behind |= look.is_behind;
                let set = self.set(&look.class)?;
                self.add(Node::Look {
                    set,
                    is_behind: look.is_behind,
                    is_negated: look.is_negated,
                    next,
                })
            }
        }
    }

    fn repeat(&mut self, body: &Expr, times: Repetition, exit: NodeId) -> Result<NodeId> {
        let is_lazy = times.is_lazy;
        let choice = |again| Node::Split {
            ways: if is_lazy {
                [exit, again]
            } else {
                [again, exit]
            },
            is_lazy,
        };
        let mut first = exit;
        let mut needed = times.min;
        if let Some(max) = times.max {
            for _ in times.min..max {
                let again = self.compile(body, first)?;
                first = self.add(choice(again))?;
            }
        } else {
            let turn = self.add(Node::Fail)?;
            let end = self.add(Node::Turned { again: turn, exit })?;
            let start = self.compile(body, end)?;
            let again = self.add(Node::Turn(start))?;
            self.program.nodes[turn] = choice(again);
            first = if needed > 0 { again } else { turn };
            needed = needed.saturating_sub(1);
        }
        (0..needed).try_fold(first, |next, _| self.compile(body, next))
    }
}

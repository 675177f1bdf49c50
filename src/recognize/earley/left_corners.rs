//! The left-corner filter: which nonterminals can begin with a terminal.
//!
//! X is a left corner of A if a rule of A has X after a nullable prefix. A goal is worth predicting
//! only if a chain of left corners leads from it down to the next terminal (the bottom-up filter of
//! Moore, "Improved Left-Corner Chart Parsing for Large Context-Free Grammars", 2000). A terminal's
//! set is one search up those chains, in time linear in the grammar.

use super::table::Table;
use crate::ir::Sym;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A bit for each symbol, by `Sym::index`.
#[derive(Clone)]
pub(super) struct Bits(Rc<[u64]>);

impl Bits {
    #[inline]
    pub(super) fn contains(&self, symbol: Sym) -> bool {
        self.0[symbol.index() / 64] >> (symbol.index() % 64) & 1 == 1
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

/// Sets are made when a word first needs them, as all of them would be quadratic in the grammar.
#[derive(Default)]
pub(super) struct LeftCornerFilter(FxHashMap<Sym, Bits>);

impl LeftCornerFilter {
    const MOST_BYTES: usize = 32 << 20;

    /// The nonterminals that can begin with `terminal`, and the work that it took to find them.
    pub(super) fn beginning_with(&mut self, table: &Table, terminal: Sym) -> (Bits, usize) {
        if let Some(known) = self.0.get(&terminal) {
            return (known.clone(), 0);
        }
        let (bits, work) = self.beginning_with_any(table, &[terminal]);
        if self.0.len() * bits.bytes() > Self::MOST_BYTES {
            self.0.clear();
        }
        self.0.insert(terminal, bits.clone());
        (bits, work)
    }

    /// The same for any of `terminals`. It is not remembered.
    pub(super) fn beginning_with_any(&self, table: &Table, terminals: &[Sym]) -> (Bits, usize) {
        let mut bits = vec![0u64; table.roots().div_ceil(64)];
        let mut pending = Vec::from_iter(terminals.iter().map(|sym| sym.index()));
        let mut work = 0;
        while let Some(symbol) = pending.pop() {
            work += table.left_corner_of.list(symbol).len();
            for head in table.left_corner_of.of(symbol) {
                let before = bits[head / 64];
                bits[head / 64] |= 1 << (head % 64);
                pending.extend((bits[head / 64] != before).then_some(head));
            }
        }
        (Bits(bits.into()), work)
    }
}

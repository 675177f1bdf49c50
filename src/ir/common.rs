//! What the three kinds of item have in common.

use super::{Lexicon, Positions, SliceSet, Sym, SymSet, Symbols};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Common {
    pub(crate) name: String,
    /// The `///` comment, without its slashes.
    pub(crate) doc: String,
    pub(crate) symbols: Symbols,
    pub(crate) start: Sym,
    /// A row a rule or move. Each kind has its own layout.
    pub(crate) rows: SliceSet,
    /// A grammar's symbols, or a machine's states, that exist even if no row uses them.
    pub(crate) declared: SymSet,
    /// If its words are texts, how those are cut into terminals.
    pub(crate) lexicon: Option<Arc<Lexicon>>,
    pub(crate) positions: Positions,
}

impl Common {
    pub(crate) fn new(name: &str, symbols: Symbols, start: Sym) -> Self {
        Common {
            name: name.to_owned(),
            doc: String::new(),
            symbols,
            start,
            rows: SliceSet::default(),
            declared: SymSet::default(),
            lexicon: None,
            positions: Positions::default(),
        }
    }

    pub(crate) fn without_rows(&self) -> Self {
        Common {
            doc: self.doc.clone(),
            positions: self.positions.clone(),
            ..Common::new(&self.name, self.symbols.clone(), self.start)
        }
    }
}

/// The accessors of a type with a `common` field.
macro_rules! common_accessors {
    () => {
        /// The item's name.
        pub fn name(&self) -> &str {
            &self.common.name
        }

        /// The start symbol or start state.
        pub fn start(&self) -> Sym {
            self.common.start
        }

        /// Sets the start symbol or start state.
        pub fn set_start(&mut self, start: Sym) {
            self.common.start = start;
        }

        /// The symbol table.
        pub fn symbols(&self) -> &Symbols {
            &self.common.symbols
        }

        /// The symbol table, to add names to.
        pub fn symbols_mut(&mut self) -> &mut Symbols {
            &mut self.common.symbols
        }
    };
}

/// The accessors of a machine: a type with `common` and `finals` fields, whose rows start with two
/// states.
macro_rules! machine_accessors {
    () => {
        common_accessors!();

        /// The final states.
        pub fn finals(&self) -> &SymSet {
            &self.finals
        }

        /// Replaces the final states.
        pub fn set_finals(&mut self, finals: impl IntoIterator<Item = Sym>) {
            self.finals = finals.into_iter().collect();
        }

        /// Every state, the start state first.
        pub fn states(&self) -> SymSet {
            let in_moves = self.moves().flat_map(|step| [step.from, step.to]);
            let others = self.finals.iter().chain(self.common.declared.iter());
            std::iter::once(self.start())
                .chain(in_moves)
                .chain(others)
                .collect()
        }
    };
}

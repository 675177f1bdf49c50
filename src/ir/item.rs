//! An item of any kind.

use super::{Common, Directives, Grammar, Lexicon, Pda, Sym, SymSet, Symbols, Tm};

/// The kinds of [`Item`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A context-free grammar.
    Grammar,
    /// A pushdown automaton.
    Pda,
    /// A Turing machine.
    Tm,
}

impl Kind {
    pub(crate) const ALL: [Kind; 3] = [Kind::Grammar, Kind::Pda, Kind::Tm];

    /// Every kind.
    pub fn all() -> impl Iterator<Item = Kind> {
        Self::ALL.into_iter()
    }

    /// The kind's keyword.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Grammar => "grammar",
            Kind::Pda => "pda",
            Kind::Tm => "tm",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Kind> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// What one row of this kind is called.
    pub(crate) fn row_noun(self) -> &'static str {
        match self {
            Kind::Grammar => "rule",
            Kind::Pda | Kind::Tm => "move",
        }
    }

    /// Whether an item of this kind has states and moves.
    pub(crate) fn is_machine(self) -> bool {
        match self {
            Kind::Grammar => false,
            Kind::Pda | Kind::Tm => true,
        }
    }

    /// Whether a run starts from tapes, and leaves its output on them.
    pub(crate) fn has_tapes(self) -> bool {
        match self {
            Kind::Grammar | Kind::Pda => false,
            Kind::Tm => true,
        }
    }
}

/// A grammar or a machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Item {
    /// A context-free grammar.
    Grammar(Grammar),
    /// A pushdown automaton.
    Pda(Pda),
    /// A Turing machine.
    Tm(Tm),
}

mod sealed {
    pub trait Sealed {}
}

/// [`Grammar`], [`Pda`] or [`Tm`]: what a pass takes and gives.
pub trait ItemType: Into<Item> + sealed::Sealed + 'static {
    /// The kind of this type.
    const KIND: Kind;

    /// The item, if it is of this kind.
    fn of(item: &Item) -> Option<&Self>;
}

macro_rules! item_types {
    ($($kind:ident),*) => {$(
        impl sealed::Sealed for $kind {}

        impl ItemType for $kind {
            const KIND: Kind = Kind::$kind;

            fn of(item: &Item) -> Option<&Self> {
                if let Item::$kind(inner) = item { Some(inner) } else { None }
            }
        }

        impl From<$kind> for Item {
            fn from(inner: $kind) -> Item {
                Item::$kind(inner)
            }
        }
    )*};
}
item_types!(Grammar, Pda, Tm);

impl Item {
    /// Which kind of item this is.
    pub fn kind(&self) -> Kind {
        match self {
            Item::Grammar(_) => Kind::Grammar,
            Item::Pda(_) => Kind::Pda,
            Item::Tm(_) => Kind::Tm,
        }
    }

    /// The item's name.
    pub fn name(&self) -> &str {
        &self.common().name
    }

    /// Whether this is a finite automaton.
    pub(crate) fn is_finite(&self) -> bool {
        match self {
            Item::Pda(pda) => pda.is_finite(),
            Item::Grammar(_) | Item::Tm(_) => false,
        }
    }

    /// Those of a grammar that has any.
    pub(crate) fn directives(&self) -> Option<&Directives> {
        match self {
            Item::Grammar(grammar) if !grammar.directives.is_empty() => Some(&grammar.directives),
            _ => None,
        }
    }

    /// That of an item whose words are texts.
    pub(crate) fn lexicon(&self) -> Option<&Lexicon> {
        self.common().lexicon.as_deref()
    }

    pub(crate) fn common(&self) -> &Common {
        match self {
            Item::Grammar(Grammar { common, .. })
            | Item::Pda(Pda { common, .. })
            | Item::Tm(Tm { common, .. }) => common,
        }
    }

    pub(crate) fn common_mut(&mut self) -> &mut Common {
        match self {
            Item::Grammar(Grammar { common, .. })
            | Item::Pda(Pda { common, .. })
            | Item::Tm(Tm { common, .. }) => common,
        }
    }

    pub(crate) fn symbols(&self) -> &Symbols {
        &self.common().symbols
    }

    /// The number of rules or moves.
    pub(crate) fn len(&self) -> usize {
        self.common().rows.len()
    }

    /// The symbols and states in all the rules or moves: what `Limits::max_symbols` bounds.
    pub(crate) fn symbol_count(&self) -> usize {
        let stored = self.common().rows.total_length();
        match self {
            Item::Grammar(_) => stored,
            // A move's row also holds two lengths.
            Item::Pda(_) | Item::Tm(_) => stored - 2 * self.len(),
        }
    }

    /// Moore's size for a grammar; for a machine, `symbol_count`.
    pub(crate) fn size(&self) -> usize {
        match self {
            Item::Grammar(grammar) => grammar.size(),
            Item::Pda(_) | Item::Tm(_) => self.symbol_count(),
        }
    }

    /// The symbols that words are made of.
    pub(crate) fn alphabet(&self) -> SymSet {
        match self {
            Item::Grammar(grammar) => grammar.terminals(),
            Item::Pda(pda) => pda.input_symbols(),
            Item::Tm(tm) => tm.input_symbols(),
        }
    }

    /// A machine's states; a grammar has none.
    pub(crate) fn states(&self) -> SymSet {
        match self {
            Item::Grammar(_) => SymSet::default(),
            Item::Pda(pda) => pda.states(),
            Item::Tm(tm) => tm.states(),
        }
    }

    /// A machine's final states; a grammar has none.
    pub(crate) fn finals(&self) -> &[Sym] {
        match self {
            Item::Grammar(_) => &[],
            Item::Pda(pda) => pda.finals().as_slice(),
            Item::Tm(tm) => tm.finals().as_slice(),
        }
    }

    /// The states before and after each of a machine's moves; a grammar has none.
    pub(crate) fn state_changes(&self) -> impl Iterator<Item = (Sym, Sym)> + Clone {
        let rows = match self {
            Item::Grammar(_) => &[],
            Item::Pda(_) | Item::Tm(_) => self.common().rows.as_slices(),
        };
        rows.iter().map(|row| (row[0], row[1]))
    }

    /// Calls `visit` with the fields of a rule or move, in the order in which they are written.
    #[inline]
    pub(crate) fn with_fields<T>(&self, number: usize, visit: impl FnOnce(&[&[Sym]]) -> T) -> T {
        match self {
            Item::Grammar(grammar) => {
                let rule = grammar.rule(number);
                visit(&[&[rule.head], rule.body])
            }
            Item::Pda(pda) => visit(&pda.move_at(number).fields()),
            Item::Tm(tm) => {
                let step = tm.move_at(number);
                visit(&[&[step.from], step.read, &[step.to], step.write, step.shift])
            }
        }
    }

    /// The inverse of `with_fields`. A head or a state is one symbol.
    pub(crate) fn add_fields(&mut self, fields: &[&[Sym]]) -> bool {
        match self {
            Item::Grammar(grammar) => grammar.add(fields[0][0], fields[1]),
            Item::Pda(pda) => pda.add(fields[0][0], fields[1], fields[2], fields[3][0], fields[4]),
            Item::Tm(tm) => tm.add(fields[0][0], fields[1], fields[2][0], fields[3], fields[4]),
        }
    }

    /// The same item over another symbol table. `translate` must keep distinct symbols distinct.
    pub(crate) fn translated(&self, mut translate: impl FnMut(&mut Symbols, Sym) -> Sym) -> Item {
        let mut symbols = Symbols::new();
        let mut known: Vec<Option<Sym>> = vec![None; self.symbols().len()];
        let mut convert = |syms: &[Sym]| -> Vec<Sym> {
            let one = |&sym: &Sym| match sym.is_reserved() {
                true => sym,
                false => *known[sym.index()].get_or_insert_with(|| translate(&mut symbols, sym)),
            };
            syms.iter().map(one).collect()
        };
        let mut common = Common::new(
            self.name(),
            Symbols::new(),
            convert(&[self.common().start])[0],
        );
        common.doc = self.common().doc.clone();
        common.positions = self.common().positions.clone();
        common.lexicon = self.common().lexicon.clone();
        common
            .declared
            .extend(convert(self.common().declared.as_slice()));
        let mut copy = match self {
            Item::Grammar(_) => Item::Grammar(Grammar::from_common(common)),
            Item::Pda(pda) => {
                let mut copy = Pda::from_common(common, pda.acceptance());
                copy.declare_input(convert(pda.declared_input()));
                copy.set_initial_stack(&convert(pda.initial_stack()));
                copy.set_finals(convert(self.finals()));
                copy.into()
            }
            Item::Tm(tm) => {
                let mut copy = Tm::from_common(common, convert(&[tm.blank()])[0], tm.tapes());
                if let Some(input) = tm.input() {
                    copy.set_input(convert(input.as_slice()));
                }
                copy.set_finals(convert(self.finals()));
                copy.into()
            }
        };
        for number in 0..self.len() {
            let fields: Vec<Vec<Sym>> = self.with_fields(number, |all| {
                all.iter().map(|field| convert(field)).collect()
            });
            copy.add_fields(&fields.iter().map(Vec::as_slice).collect::<Vec<_>>());
        }
        copy.common_mut().symbols = symbols;
        copy
    }

    /// The same item with only the symbols that it uses in its table.
    pub(crate) fn compacted(&self) -> Item {
        self.translated(|symbols, sym| {
            let same = symbols.intern(self.symbols().name(sym), sym.is_nonterminal());
            if self.symbols().is_helper(sym) {
                symbols.mark_helper(same);
            }
            same
        })
    }
}

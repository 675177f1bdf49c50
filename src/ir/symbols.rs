//! Interned symbols, sets of them, and fresh names.

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;
use std::fmt::Write;
use std::hash::BuildHasher;

/// A terminal, a nonterminal, or a machine's state or symbol. It means something only with the
/// [`Symbols`] of its item. Everything in a machine counts as a terminal: its place gives its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sym(pub(crate) u32);

impl Sym {
    /// A Turing machine's `*`: reads any symbol, and writes what was read.
    pub const ANY: Sym = Sym(0);
    /// A Turing machine's head moves left.
    pub const LEFT: Sym = Sym(2);
    /// A Turing machine's head moves right.
    pub const RIGHT: Sym = Sym(4);
    /// A Turing machine's head stays.
    pub const STAY: Sym = Sym(6);

    const RESERVED: [&str; 4] = ["*", "L", "R", "S"];

    /// Whether this is a grammar's nonterminal.
    #[inline]
    pub fn is_nonterminal(self) -> bool {
        self.0 & 1 == 1
    }

    /// Whether this is not a grammar's nonterminal.
    #[inline]
    pub fn is_terminal(self) -> bool {
        !self.is_nonterminal()
    }

    /// A dense index, below `Symbols::len`.
    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether this is one of the four constants, which no name gives.
    pub(crate) fn is_reserved(self) -> bool {
        self.index() < Self::RESERVED.len()
    }

    pub(crate) fn is_shift(self) -> bool {
        matches!(self, Sym::LEFT | Sym::RIGHT | Sym::STAY)
    }

    pub(crate) fn shift_named(name: &str) -> Option<Sym> {
        [Sym::LEFT, Sym::RIGHT, Sym::STAY]
            .into_iter()
            .find(|shift| Self::RESERVED[shift.index()] == name)
    }
}

/// An item's symbol table. A terminal and a nonterminal may share a name; no name is empty.
#[derive(Clone, Debug)]
pub struct Symbols {
    text: String,
    /// Each symbol, and where its name lies in `text`.
    entries: Vec<(Sym, usize, usize)>,
    /// The nonterminals that a reader or a pass invented, in order.
    helpers: Vec<Sym>,
    by_name: HashTable<(u32, Sym)>,
    /// The last number that each hint was given, so that many fresh names cost linear time.
    numbered: HashMap<String, usize, FxBuildHasher>,
}

fn name_hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

/// Tables keep 32 bits of a hash so that growing reads no keys; hashbrown wants entropy at both
/// ends.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Symbols {
    /// A pass that names symbols after fresh symbols could otherwise double their length each
    /// round.
    const LONGEST_HINT: usize = 120;

    pub(crate) fn new() -> Self {
        let mut symbols = Symbols {
            text: String::new(),
            entries: Vec::new(),
            helpers: Vec::new(),
            by_name: HashTable::new(),
            numbered: HashMap::default(),
        };
        for name in Sym::RESERVED {
            symbols.append(name, false);
        }
        symbols
    }

    fn append(&mut self, name: &str, nonterminal: bool) -> Sym {
        let sym = Sym((self.entries.len() as u32) << 1 | u32::from(nonterminal));
        self.entries
            .push((sym, self.text.len(), self.text.len() + name.len()));
        self.text.push_str(name);
        sym
    }

    /// One more than the largest index. The table may hold symbols that no rule uses.
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The symbol whose `index` this is.
    pub(crate) fn at(&self, index: usize) -> Sym {
        self.entries[index].0
    }

    #[inline]
    pub(crate) fn owns(&self, sym: Sym) -> bool {
        self.entries
            .get(sym.index())
            .is_some_and(|entry| entry.0 == sym)
    }

    /// The name of `sym`, without quotes.
    ///
    /// # Panics
    /// May panic if `sym` is another item's.
    #[inline]
    pub fn name(&self, sym: Sym) -> &str {
        let (_, start, end) = self.entries[sym.index()];
        &self.text[start..end]
    }

    pub(crate) fn find(&self, name: &str, nonterminal: bool) -> Option<Sym> {
        self.find_hashed(name_hash(name), name, nonterminal)
    }

    fn find_hashed(&self, hash: u32, name: &str, nonterminal: bool) -> Option<Sym> {
        let is_it = |&(other, sym): &(u32, Sym)| {
            other == hash && sym.is_nonterminal() == nonterminal && self.name(sym) == name
        };
        self.by_name.find(widen(hash), is_it).map(|&(_, sym)| sym)
    }

    pub(crate) fn intern(&mut self, name: &str, nonterminal: bool) -> Sym {
        let hash = name_hash(name);
        self.find_hashed(hash, name, nonterminal)
            .unwrap_or_else(|| {
                let sym = self.append(name, nonterminal);
                self.by_name
                    .insert_unique(widen(hash), (hash, sym), |&(hash, _)| widen(hash));
                sym
            })
    }

    /// The terminal, or the machine's state or symbol, of this name. It is added if it is new.
    pub fn terminal(&mut self, name: &str) -> Sym {
        self.intern(name, false)
    }

    /// The nonterminal of this name. It is added if it is new.
    pub fn nonterminal(&mut self, name: &str) -> Sym {
        self.intern(name, true)
    }

    /// A new terminal, state or machine symbol, named `hint` or as close to it as is free.
    pub fn fresh_terminal(&mut self, hint: &str) -> Sym {
        self.fresh(hint, false)
    }

    /// Like `fresh_terminal`, but a `name` that is free is kept whole, however long.
    pub(crate) fn distinct_terminal(&mut self, name: &str) -> Sym {
        let known = self.len();
        let sym = self.terminal(name);
        if sym.index() == known {
            sym
        } else {
            self.fresh_terminal(name)
        }
    }

    /// A new nonterminal, named `hint` or as close to it as is free.
    pub fn fresh_nonterminal(&mut self, hint: &str) -> Sym {
        self.fresh(hint, true)
    }

    /// Whether this nonterminal is not the author's own. Writers fold it away, and trees of texts leave it out.
    pub(crate) fn is_helper(&self, sym: Sym) -> bool {
        self.helpers.binary_search(&sym).is_ok()
    }

    pub(crate) fn mark_helper(&mut self, sym: Sym) {
        if let Err(place) = self.helpers.binary_search(&sym) {
            self.helpers.insert(place, sym);
        }
    }

    /// A new symbol. A new nonterminal is a helper.
    pub(crate) fn fresh(&mut self, hint: &str, nonterminal: bool) -> Sym {
        let sym = self.intern_near(hint, nonterminal);
        self.helpers.extend(nonterminal.then_some(sym));
        sym
    }

    /// `A'` gives way to `A''` and then `A'1`, `X` to `X1`, and `X0` to `X0_1`.
    fn intern_near(&mut self, hint: &str, nonterminal: bool) -> Sym {
        let hint = match hint.len() {
            0 => "X",
            length if length <= Self::LONGEST_HINT => hint,
            _ => hint
                .char_indices()
                .nth(Self::LONGEST_HINT)
                .map_or(hint, |(end, _)| &hint[..end]),
        };
        let mut number = self.numbered.get(hint).copied().unwrap_or(0);
        if number == 0 {
            if self.is_free(hint) {
                return self.intern(hint, nonterminal);
            }
            let primed = [hint, "'"].concat();
            if hint.ends_with('\'') && self.is_free(&primed) {
                return self.intern(&primed, nonterminal);
            }
        }
        let joint = if hint.ends_with(|c: char| c.is_ascii_digit()) {
            "_"
        } else {
            ""
        };
        let name = self.next_free(&[hint, joint], &mut number, "");
        *self.numbered.entry_ref(hint).or_default() = number;
        self.intern(&name, nonterminal)
    }

    /// Raises `number` until it makes a free name between `before` and `after`.
    pub(crate) fn next_free(&self, before: &[&str], number: &mut usize, after: &str) -> String {
        let mut name = String::with_capacity(Self::LONGEST_HINT);
        loop {
            *number += 1;
            name.clear();
            name.extend(before.iter().copied());
            let _ = write!(name, "{number}");
            name.push_str(after);
            if self.is_free(&name) {
                return name;
            }
        }
    }

    /// Whether every symbol of `other` is the same symbol here.
    pub(crate) fn extends(&self, other: &Symbols) -> bool {
        self.entries.starts_with(&other.entries) && self.text.starts_with(&other.text)
    }

    /// Whether no symbol of either kind has this name.
    pub(crate) fn is_free(&self, name: &str) -> bool {
        let hash = name_hash(name);
        self.by_name
            .find(widen(hash), |&(other, sym)| {
                other == hash && self.name(sym) == name
            })
            .is_none()
    }
}

/// A set of symbols that remembers the order in which they joined.
#[derive(Clone, Debug, Default)]
pub struct SymSet {
    members: Vec<Sym>,
    flags: Vec<bool>,
}

impl SymSet {
    /// Whether `sym` is in the set.
    #[inline]
    pub fn contains(&self, sym: Sym) -> bool {
        self.flags.get(sym.index()).is_some_and(|&flag| flag)
    }

    /// The members, in the order in which they joined.
    pub fn as_slice(&self) -> &[Sym] {
        &self.members
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Sym> + Clone + '_ {
        self.members.iter().copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether `sym` is new.
    #[inline]
    pub(crate) fn insert(&mut self, sym: Sym) -> bool {
        if self.contains(sym) {
            return false;
        }
        if self.flags.len() <= sym.index() {
            self.flags.resize(sym.index() + 1, false);
        }
        self.flags[sym.index()] = true;
        self.members.push(sym);
        true
    }
}

impl Extend<Sym> for SymSet {
    fn extend<I: IntoIterator<Item = Sym>>(&mut self, syms: I) {
        syms.into_iter().for_each(|sym| _ = self.insert(sym));
    }
}

impl FromIterator<Sym> for SymSet {
    fn from_iter<I: IntoIterator<Item = Sym>>(syms: I) -> Self {
        let mut set = SymSet::default();
        set.extend(syms);
        set
    }
}

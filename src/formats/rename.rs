//! Names for symbols that a format cannot hold as they are, and the table that tells the user.

use crate::diagnostics::{Diagnostic, shortened};
use crate::ir::{Sym, SymSet, Symbols};
use crate::syntax::spell;
use rustc_hash::{FxHashMap, FxHashSet};

/// Distinct names in one name space.
pub(super) struct Renaming<'a> {
    symbols: &'a Symbols,
    /// By `Sym::index`; empty for a symbol that has been given none.
    names: Vec<String>,
    taken: FxHashSet<String>,
    renamed: Vec<Sym>,
    /// What stands between a name and the number that tells it from another.
    joint: char,
    /// Names with one key are one name.
    key: fn(&str) -> String,
}

impl<'a> Renaming<'a> {
    pub(super) fn new(symbols: &'a Symbols) -> Self {
        Renaming {
            symbols,
            names: vec![String::new(); symbols.len()],
            taken: FxHashSet::default(),
            renamed: Vec::new(),
            joint: '_',
            key: str::to_owned,
        }
    }

    /// For a format with another `joint` than `_`, or in which case does not tell names apart.
    pub(super) fn joined_by(self, joint: char, key: fn(&str) -> String) -> Self {
        Renaming { joint, key, ..self }
    }

    /// Keeps out of the note the names that the author never saw.
    pub(super) fn without_helpers(mut self) -> Self {
        self.renamed.retain(|&sym| !self.symbols.is_helper(sym));
        self
    }

    pub(super) fn of(&self, sym: Sym) -> &str {
        &self.names[sym.index()]
    }

    pub(super) fn joined(&self, syms: &[Sym], separator: &str) -> String {
        syms.iter()
            .map(|&sym| self.of(sym))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// Gives `sym` this name if it is free, and says whether it was.
    pub(super) fn give(&mut self, sym: Sym, name: &str) -> bool {
        let is_free = self.taken.insert((self.key)(name));
        if is_free {
            self.names[sym.index()] = name.to_owned();
            self.renamed
                .extend((name != self.symbols.name(sym)).then_some(sym));
        }
        is_free
    }

    /// Gives `sym` the name that the format has for it, which is no news to the user.
    pub(super) fn give_quietly(&mut self, sym: Sym, name: &str) {
        self.taken.insert(name.to_owned());
        self.names[sym.index()] = name.to_owned();
    }

    /// Lets the symbols whose names fit keep them, and returns the others.
    fn keep(&mut self, syms: &SymSet, fits: impl Fn(&str) -> bool) -> Vec<Sym> {
        let symbols = self.symbols;
        let mut keeps = |sym| {
            !self.of(sym).is_empty() || fits(symbols.name(sym)) && self.give(sym, symbols.name(sym))
        };
        syms.iter().filter(|&sym| !keeps(sym)).collect()
    }

    /// Names `syms` in a format that has words. `mend` makes a name fit, and a number after it must
    /// fit too.
    pub(super) fn words(
        &mut self,
        syms: &SymSet,
        fits: impl Fn(&str) -> bool,
        mend: impl Fn(&str) -> String,
    ) {
        let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
        for sym in self.keep(syms, &fits) {
            let stem = mend(self.symbols.name(sym));
            let mut name = stem.clone();
            let number = numbers.entry(stem.clone()).or_insert(1);
            while !(fits(&name) && self.give(sym, &name)) {
                *number += 1;
                name = format!("{stem}{}{number}", self.joint);
            }
        }
    }

    /// Names `syms` with one character each, and says whether there were enough that fit.
    pub(super) fn characters(&mut self, syms: &SymSet, fits: impl Fn(char) -> bool) -> bool {
        // Java's characters have 16 bits.
        let fits = |c: char| c.len_utf16() == 1 && fits(c);
        let others = ('À'..='\u{ffff}').filter(|c| c.is_alphabetic());
        let mut spare = ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(others);
        let is_character = |name: &str| name.chars().count() == 1 && name.starts_with(fits);
        self.keep(syms, is_character).into_iter().all(|sym| {
            let own = self
                .symbols
                .name(sym)
                .chars()
                .flat_map(|c| [c, c.to_ascii_uppercase(), c.to_ascii_lowercase()]);
            own.take(12)
                .chain(&mut spare)
                .any(|c| fits(c) && self.give(sym, c.encode_utf8(&mut [0; 4])))
        })
    }

    /// The table of the names that changed, if any did. `what` is a plural such as "symbols".
    pub(super) fn note(&self, what: &str, format: &str) -> Option<Diagnostic> {
        // Words need every terminal; the other names are only a courtesy.
        const MOST_NONTERMINALS: usize = 60;
        let (terminals, nonterminals): (Vec<Sym>, Vec<Sym>) =
            self.renamed.iter().partition(|sym| sym.is_terminal());
        let mut message = format!("renamed the {what} that {format} cannot hold:");
        for &sym in terminals
            .iter()
            .chain(nonterminals.iter().take(MOST_NONTERMINALS))
        {
            let old = self.symbols.name(sym);
            let old = if sym.is_terminal() {
                spell::machine_name(old)
            } else {
                spell::nonterminal(old)
            };
            message += &format!("\n  {} is {}", shortened(&old), shortened(self.of(sym)));
        }
        if nonterminals.len() > MOST_NONTERMINALS {
            message += &format!("\n  and {} more", nonterminals.len() - MOST_NONTERMINALS);
        }
        (!self.renamed.is_empty()).then(|| Diagnostic::note(message))
    }
}

/// `name` in the characters that `fits` allows, which include ASCII letters and `_`: `E'` becomes
/// `E_prime`.
pub(super) fn identifier(name: &str, fits: impl Fn(char) -> bool) -> String {
    let word = name.replace('\'', "_prime").replace(|c| !fits(c), "_");
    let word = word.trim_matches('_');
    if word.starts_with(char::is_alphabetic) {
        word.to_owned()
    } else {
        format!("X{word}")
    }
}

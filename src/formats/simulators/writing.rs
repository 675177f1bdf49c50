//! What the simulators' writers share: what they refuse, and names that they can hold.

use crate::analysis::determinism::tm_choices;
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::formats::rename::{Renaming, identifier};
use crate::ir::{Item, Tm};
use crate::limits::Budget;
use crate::syntax::spell::is_invisible;

pub(super) fn only_tm<'a>(item: &'a Item, simulator: &str) -> Result<&'a Tm> {
    if let Item::Tm(tm) = item {
        return Ok(tm);
    }
    let name = shortened(item.name());
    let error = format!("{simulator} runs only Turing machines, and `{name}` is not one");
    Err(Diagnostic::error(error).help("try --emit=jflap").into())
}

pub(super) fn require_one_tape(tm: &Tm, simulator: &str) -> Result<()> {
    if tm.tapes() == 1 {
        return Ok(());
    }
    let name = shortened(tm.name());
    let error = format!("{simulator} has one tape, and `{name}` has {}", tm.tapes());
    let help = "convert it first, with --passes=tm-to-single-tape, or try --emit=tmsim";
    Err(Diagnostic::error(error).help(help).into())
}

pub(super) fn require_determinism(tm: &Tm, simulator: &str, budget: &Budget) -> Result<()> {
    let Some(&(number, _)) = tm_choices(tm, 1, budget)?.first() else {
        return Ok(());
    };
    let state = shortened(tm.symbols().name(tm.move_at(number).from));
    let error = format!(
        "{simulator} runs only deterministic machines, and the state `{state}` has a choice of moves"
    );
    Err(Diagnostic::error(error).help("try --emit=jflap").into())
}

pub(super) fn is_visible(c: char) -> bool {
    !c.is_whitespace() && !is_invisible(c) && !matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// A character for each tape symbol: `blank` for the blank, and none of `reserved` for the others.
pub(super) fn characters<'a>(
    tm: &'a Tm,
    blank: char,
    reserved: &str,
    simulator: &str,
) -> Result<Renaming<'a>> {
    let mut names = Renaming::new(tm.symbols());
    let symbols = tm.tape_symbols();
    names.give_quietly(tm.blank(), blank.encode_utf8(&mut [0; 4]));
    if names.characters(&symbols, |c| is_visible(c) && !reserved.contains(c)) {
        return Ok(names);
    }
    let count = symbols.len();
    let error = format!("{simulator} cannot hold {count} tape symbols: each must be one character");
    Err(Diagnostic::error(error)
        .help("try --emit=auto or --emit=json")
        .into())
}

/// Whether every JavaScript object has this key, so that a simulator's table seems to have the state.
pub(super) fn is_inherited(name: &str) -> bool {
    let methods = "constructor toString toLocaleString valueOf hasOwnProperty isPrototypeOf propertyIsEnumerable";
    name.starts_with("__") || methods.split(' ').any(|method| method == name)
}

/// `name` as a word that every simulator takes for a state.
pub(super) fn word(name: &str) -> String {
    identifier(name, char::is_alphanumeric)
}

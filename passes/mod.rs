//! The standard passes and facts: a file each, and a line each below.

mod automata;
mod characters;
#[cfg(test)]
mod tests;
mod tm_to_single_tape;

use crate::pipeline::{Entry, Registry, Standard};
use std::sync::LazyLock;

/// `"name.auto"` is in the rewrite language; `name` or `(folder::name)` is a module with a `fn pass() -> Pass`.
/// Passes that share a name have a second ending: `union.fa.auto`.
macro_rules! standard {
    ($($entry:tt,)*) => {
        static STANDARD: [Standard; [$(stringify!($entry)),*].len()] = [$(standard!(@entry $entry)),*];
    };
    (@entry $file:literal) => {
        Standard {
            file: $file,
            entry: LazyLock::new(|| {
                Entry::embedded(concat!("passes/", $file), include_str!($file), &STANDARD)
            }),
        }
    };
    (@entry $module:ident) => {
        standard!(@rust stringify!($module), $module::pass)
    };
    (@entry ($folder:ident::$module:ident)) => {
        standard!(@rust concat!(stringify!($folder), "/", stringify!($module)), $folder::$module::pass)
    };
    (@rust $file:expr, $pass:path) => {
        Standard {
            file: $file,
            entry: LazyLock::new(|| {
                Entry::Pass($pass().with_source(include_str!(concat!($file, ".rs"))))
            }),
        }
    };
}

standard! {
    "eliminate-epsilon.auto",
    "eliminate-unit.auto",
    "remove-useless.auto",
    "simplify.auto",
    "expose-left-recursion.auto",
    "left-recursion.auto",
    "left-factor.auto",
    "cnf.auto",
    "gnf.auto",
    "inline.auto",
    "merge.auto",
    characters,
    (automata::determinize),
    (automata::minimize),
    "automata/complement.auto",
    "reverse.auto",
    "automata/reverse.fa.auto",
    "automata/reverse.pda.auto",
    "union.auto",
    "automata/union.fa.auto",
    "automata/union.pda.auto",
    "concat.auto",
    "automata/concat.fa.auto",
    "automata/concat.pda.auto",
    "star.auto",
    "automata/star.fa.auto",
    "automata/star.pda.auto",
    "automata/intersect.grammar.auto",
    "automata/intersect.fa.auto",
    "automata/intersect.pda.auto",
    "automata/intersect.fa-pda.auto",
    "substitute.auto",
    "automata/fa-to-cfg.auto",
    "automata/cfg-to-fa.auto",
    "cfg-to-pda.auto",
    "pda-to-cfg.auto",
    "fpda-to-epda.auto",
    "epda-to-fpda.auto",
    tm_to_single_tape,
    "facts/first.auto",
    "facts/follow.auto",
    "facts/corners.auto",
    "facts/steps.auto",
}

/// The items on which `autoc passes NAME` shows a pass at work.
pub(crate) const EXAMPLES: &str = include_str!("examples/items.auto");

impl Registry {
    /// The standard passes and pipelines.
    pub fn standard() -> Self {
        Registry::new(&STANDARD)
    }
}

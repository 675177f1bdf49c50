//! The variables of a statement, and what is said of those that seem to be mistakes.

use crate::diagnostics::{Diagnostic, Span, closest};
use crate::rewrite::logic::{Bound, Term};
use crate::syntax::spell;

pub(super) struct Variable {
    pub(super) name: String,
    pub(super) term: Term,
    /// Where it first stands, and what that place holds.
    pub(super) span: Span,
    pub(super) role: Role,
    pub(super) uses: usize,
    /// Whether a built-in predicate is asked about it.
    pub(super) is_tested: bool,
}

/// What a place in a pattern holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A grammar's symbols, or what a machine reads or writes.
    Symbol,
    /// A state or a stack symbol: what becomes a nonterminal in a grammar.
    Control,
    /// `L`, `R` or `S`.
    Shift,
    /// Anything: the place is a fact's.
    Open,
    /// Anything, in a comparison or the head of a fact, where an unbound `L`, `R` or `S` is the constant.
    Expression,
}

impl Role {
    pub(super) fn takes_anything(self) -> bool {
        matches!(self, Role::Open | Role::Expression)
    }
}

impl Variable {
    pub(super) fn is_lone(&self) -> bool {
        self.uses == 1 && !self.name.starts_with('_')
    }
}

/// Why the statement at `span` cannot run, given the registers that it could bind.
pub(super) fn unbound(variables: &[Variable], bound: &Bound, span: Span) -> Diagnostic {
    let (known, open): (Vec<_>, Vec<_>) = variables
        .iter()
        .partition(|variable| bound.has_term(variable.term));
    // One that stands once is the likeliest typo; the others may only be waiting for it.
    let Some(variable) = open.iter().min_by_key(|variable| variable.uses) else {
        return Diagnostic::error("a wildcard here has nothing to match")
            .at(span, "in this statement")
            .help("only one side of `=` may have wildcards, and no side of `<` or `>`");
    };
    let name = &variable.name;
    let fault = Diagnostic::error(format!("the variable `{name}` is unbound"))
        .at(variable.span, "nothing gives this a value")
        .suggest(name, known.iter().map(|other| other.name.as_str()))
        .help("bind it in a pattern, a fact, a predicate or an `=` that is not under `not`; under `not`, `_` matches anything");
    if variable.term.is_one() {
        fault
            .help(format!(
                "for that very symbol write `\"{name}\"`, or `<{name}>` for a nonterminal"
            ))
            .replace_with(spell::quoted(name))
    } else {
        fault
    }
}

/// Warns of each variable that stands once and is spelled nearly like another.
pub(super) fn likely_typos(variables: &[Variable]) -> impl Iterator<Item = Diagnostic> {
    // `body` and `body2` are two on purpose.
    fn stem(name: &str) -> &str {
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')
    }
    variables
        .iter()
        .filter(|variable| variable.is_lone())
        .filter_map(|variable| {
            let names = variables.iter().map(|other| other.name.as_str());
            let mut others = names.filter(|other| stem(other) != stem(&variable.name));
            // All short names are near each other, and `A -> a` is usual; only `nonterminal(a)` alone is suspect.
            let meant = match variable.name.chars().count() {
                3.. => closest(&variable.name, others),
                _ => others
                    .find(|other| variable.is_tested && other.eq_ignore_ascii_case(&variable.name)),
            }?;
            Some(
                Diagnostic::warning(format!(
                    "the variable `{}` is used only once",
                    variable.name
                ))
                .at(variable.span, "this matches anything")
                .meaning(&variable.name, meant)
                .help("if it is meant to match anything, write `_` or `_..`")
                .replace_with(if variable.term.is_one() { "_" } else { "_.." }),
            )
        })
}

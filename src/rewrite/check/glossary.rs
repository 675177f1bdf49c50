//! What the built-in names of a pass mean, for an editor to show.

use super::calls::FUNCTIONS;
use crate::analysis::Property;
use crate::ir::Model;
use crate::rewrite::logic::Fold;
use crate::rewrite::schema::{Builtin, Table};

/// A predicate, a part of the header, a property, a function or an aggregate.
pub(crate) struct BuiltIn {
    pub(crate) name: &'static str,
    /// How it is written.
    pub(crate) form: String,
    pub(crate) doc: &'static str,
    pub(crate) is_property: bool,
}

/// All that a pass may say of an item of `model`. A name is there once for each meaning.
pub(crate) fn built_ins(model: Model) -> Vec<BuiltIn> {
    let call = |name, (arguments, doc)| BuiltIn {
        name,
        form: format!("{name}({arguments})"),
        doc,
        is_property: false,
    };
    let mut all = Vec::new();
    all.extend(
        Builtin::of(model)
            .iter()
            .map(|&it| call(it.name(), set(it))),
    );
    all.extend(
        Table::header(model)
            .iter()
            .map(|&it| call(it.name(), table(it))),
    );
    all.extend(FUNCTIONS.map(|(name, form, doc)| BuiltIn {
        name,
        form: form.into(),
        doc,
        is_property: false,
    }));
    all.extend(Fold::ALL.map(|it| call(it.name(), fold(it))));
    let properties = Property::all().filter(|it| Model::from(it.kind()) == model);
    all.extend(properties.map(|it| BuiltIn {
        name: it.name(),
        form: it.name().into(),
        doc: property(it),
        is_property: true,
    }));
    all
}

fn set(set: Builtin) -> (&'static str, &'static str) {
    match set {
        Builtin::Terminal => ("x", "Holds if x is a terminal."),
        Builtin::Nonterminal => ("x", "Holds if x is a nonterminal."),
        Builtin::Nullable => ("x", "Holds if x derives ε."),
        Builtin::Generating => ("x", "Holds if x derives some word, as a terminal does."),
        Builtin::Reachable => ("x", "Holds if rules or moves lead from the start to x."),
        Builtin::State => ("q", "Holds if q is a state."),
        Builtin::Input => ("a", "Holds if a is in the input alphabet."),
        Builtin::Stack => ("X", "Holds if X is a stack symbol."),
        Builtin::Tape => ("a", "Holds if a is a tape symbol."),
    }
}

fn table(table: Table) -> (&'static str, &'static str) {
    match table {
        Table::Rules => ("", "The rules or moves."),
        Table::Start => ("S", "The start symbol or state. `set` changes it."),
        Table::Final => ("q", "The final states. `add` and `remove` change them."),
        Table::InitialStack => ("z..", "The initial stack, top first. `set` changes it."),
        Table::Blank => ("b", "The blank symbol. `set` changes it."),
        Table::Input => ("a", "The input alphabet. `add` and `remove` change it."),
        Table::Accept => (
            "final-state",
            "How it accepts: `final-state`, `empty-stack` or `both`. `set` changes it.",
        ),
    }
}

fn fold(fold: Fold) -> (&'static str, &'static str) {
    match fold {
        Fold::Count => ("x if CONDITIONS", "The number of different values of x."),
        Fold::Sum => ("n if CONDITIONS", "The total of n over all the matches."),
        Fold::Least => ("x if CONDITIONS", "The first value of x in their order."),
        Fold::Greatest => ("x if CONDITIONS", "The last value of x in their order."),
        Fold::All => ("x if CONDITIONS", "The set of the values of x."),
        Fold::Common => ("x.. if CONDITIONS", "The values' longest common prefix."),
    }
}

fn property(property: Property) -> &'static str {
    match property {
        Property::LeftRecursionFree => "No A derives something that starts with A.",
        Property::LeftFactored => "No two rules of a nonterminal start with the same symbol.",
        Property::EpsilonFree => "There is no ε-rule, but for a start symbol that no body uses.",
        Property::UnitFree => "No body is one nonterminal.",
        Property::Useful => "Every rule is in some word's derivation.",
        Property::Cnf => "It is ε-free, and every other body is one terminal or two nonterminals.",
        Property::Gnf => {
            "It is ε-free, and every other body is a terminal, then only nonterminals."
        }
        Property::EmptyStack => "The PDA accepts by empty stack.",
        Property::FinalState => "The PDA accepts by final state.",
        Property::SingleTape => "The Turing machine has one tape.",
    }
}

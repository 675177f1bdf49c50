//! A compiled pass.

use super::logic::{Clause, Fold, Register, RelationId, SetId, TemplateId, Text};
use super::schema::{Builtin, PlaceId, Table};
use crate::analysis::Property;
use crate::context::{Effect, OptionKind};
use crate::diagnostics::{Source, Span};
use crate::ids::{Id, IdVec};
use crate::ir::{Kind, Model, Sym};
use crate::syntax::ast::Step;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) places: IdVec<PlaceId, Place>,
    /// The input, unless the pass converts.
    pub(super) output: PlaceId,
    pub(super) option_kinds: Vec<OptionKind>,
    pub(super) statements: Vec<Statement>,
    /// For each register, the constant that it holds, if it does.
    pub(super) registers: IdVec<Register, Option<Constant>>,
    /// The tables of each place, and then the facts.
    pub(super) relations: IdVec<RelationId, Declaration>,
    pub(super) sets: IdVec<SetId, (PlaceId, Builtin)>,
    pub(super) templates: IdVec<TemplateId, Template>,
    pub(super) clauses: usize,
    /// The variables that stand only once, and so may have been meant as literals.
    pub(super) lone_variables: Vec<(String, Source, Span)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) model: Model,
    /// That of `model`.
    pub(super) kind: Kind,
    /// The number of the option that names it.
    pub(super) option: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Constant {
    Symbol {
        name: String,
        nonterminal: bool,
    },
    Reserved(Sym),
    Integer(i32),
    /// The value of the pass's option with this number.
    Option(usize),
}

#[derive(Debug)]
pub(super) enum Declaration {
    Table(PlaceId, Table),
    Fact(Fact),
}

#[derive(Debug)]
pub(super) struct Fact {
    pub(super) name: String,
    pub(super) doc: String,
    pub(super) arity: usize,
    /// The column of which only the least or the greatest value is kept.
    pub(super) best: Option<(usize, Fold)>,
    /// It is computed only for `--explain`.
    pub(super) is_note: bool,
    /// It comes from a `facts` item.
    pub(super) is_shared: bool,
    pub(super) first_head: Span,
}

/// How a new symbol is spelled.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Template {
    /// The text round the holes. In a readable one, `{#}` is still there.
    pub(super) pieces: Vec<String>,
    /// Whether it is `named`'s, whose holes do not tell symbols apart.
    pub(super) is_readable: bool,
}

#[derive(Debug)]
pub(super) struct Statement {
    pub(super) action: Action,
    /// One, except for facts that are defined together.
    pub(super) clauses: Vec<Clause>,
    /// What `--explain` says of its changes.
    pub(super) reason: Text,
    /// The sets to compute before it runs.
    pub(super) sets: Vec<SetId>,
    /// The properties to test before it runs, and the register for each answer.
    pub(super) properties: Vec<(PlaceId, Property, Register)>,
    /// The relations that it reads or writes.
    pub(super) relations: Vec<RelationId>,
    /// Those that it writes.
    pub(super) changes: Vec<RelationId>,
}

#[derive(Debug)]
pub(super) enum Action {
    /// Adds the heads until nothing is new.
    Add,
    /// Like `Add`, on facts that start empty.
    Define,
    /// Like `Define`, but only for `--explain`.
    Note,
    Remove,
    Replace,
    Map,
    Set,
    /// Runs its conditions once, for the register that they fill.
    Let,
    Done,
    Declare(Effect),
    /// Runs the statements until they leave these relations as they were.
    Repeat(Vec<Statement>, Vec<RelationId>),
    When(Vec<Statement>),
    Run(Vec<Step>, PlaceId),
    Say(Tone, Text),
    ShowFacts(Vec<RelationId>),
    Expect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Show,
    Warn,
    Fail,
    /// The title of the working that follows.
    Phase,
}

impl Action {
    /// Whether the first condition picks the rows to act on.
    pub(super) fn has_target(&self) -> bool {
        matches!(self, Action::Remove | Action::Replace | Action::Map)
    }

    /// Whether its conditions see what it adds.
    pub(super) fn is_recursive(&self) -> bool {
        matches!(
            self,
            Action::Add | Action::Define | Action::Note | Action::Replace
        )
    }
}

/// `statements`, and all those within them, in the order in which they are written.
pub(super) fn flattened(statements: &[Statement]) -> Vec<&Statement> {
    let mut all = Vec::new();
    for statement in statements {
        all.push(statement);
        if let Action::Repeat(body, _) | Action::When(body) = &statement.action {
            all.extend(flattened(body));
        }
    }
    all
}

impl Program {
    pub(super) fn table(&self, place: PlaceId, table: Table) -> RelationId {
        RelationId::new(place.index() * Table::ALL.len() + table as usize)
    }

    pub(super) fn tables(&self, place: PlaceId) -> [RelationId; Table::ALL.len()] {
        Table::ALL.map(|table| self.table(place, table))
    }

    pub(super) fn fact(&self, relation: RelationId) -> Option<&Fact> {
        match &self.relations[relation] {
            Declaration::Fact(fact) => Some(fact),
            Declaration::Table(..) => None,
        }
    }

    pub(super) fn arity(&self, relation: RelationId) -> usize {
        match &self.relations[relation] {
            Declaration::Table(place, table) => table.fields(self.places[*place].model).len(),
            Declaration::Fact(fact) => fact.arity,
        }
    }

    pub(super) fn takes(&self) -> Kind {
        self.places[PlaceId::input()].kind
    }

    pub(super) fn gives(&self) -> Kind {
        self.places[self.output].kind
    }

    pub(super) fn converts(&self) -> bool {
        self.output != PlaceId::input()
    }

    /// Whether a symbol shows by itself that it is in the set, even a fresh one.
    pub(super) fn is_intrinsic(&self, set: SetId) -> bool {
        let (place, builtin) = self.sets[set];
        place == PlaceId::input() && matches!(builtin, Builtin::Terminal | Builtin::Nonterminal)
    }

    /// What each `run` names, where that is written, and the kind that it must take and give.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (&[Step], &Source, Model)> {
        let all = flattened(&self.statements).into_iter();
        all.filter_map(|statement| match &statement.action {
            Action::Run(steps, place) => Some((
                &steps[..],
                &statement.clauses[0].source,
                self.places[*place].model,
            )),
            _ => None,
        })
    }
}

//! The state of one run of a pass. The other files of this module add its methods.

use super::memo::Memo;
use crate::context::{Context, OptionKind, OptionValue, Tally};
use crate::ids::{Id, IdVec};
use crate::ir::{Item, Sym, SymSet, Symbols};
use crate::rewrite::logic::{Clause, ClauseId, Register, RelationId, SetId};
use crate::rewrite::plan::{MemoId, Plan};
use crate::rewrite::program::{Constant, Program, Statement};
use crate::rewrite::schema::PlaceId;
use crate::rewrite::store::{Cell, Link, Relation, RowId, Store, Tuples, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;
use web_time::Instant;

pub(super) struct Engine<'a> {
    pub(super) program: &'a Program,
    pub(super) context: &'a Context<'a>,
    pub(super) input: &'a Item,
    pub(super) symbols: Symbols,
    pub(super) store: Store,
    pub(super) registers: IdVec<Register, Value>,
    pub(super) places: IdVec<PlaceId, PlaceState<'a>>,
    /// Each built-in set, and the version of the item that it was computed of.
    pub(super) sets: IdVec<SetId, (SymSet, Option<u64>)>,
    pub(super) names: Names,
    /// The place of each of the input's symbols in their order, by `Sym::index`.
    pub(super) ranks: OnceCell<Vec<u32>>,

    pub(super) statement: Option<&'a Statement>,
    pub(super) clause: Option<&'a Clause>,
    /// How many statements have begun.
    pub(super) stamp: u64,
    /// For each clause, a plan for each way to start.
    pub(super) plans: IdVec<ClauseId, Vec<Option<Box<Prepared>>>>,
    /// Those of the running plan.
    pub(super) memos: IdVec<MemoId, Memo>,
    /// For each graph that `component` has read in this statement, the least node of each node's cycle.
    pub(super) leaders: FxHashMap<RelationId, FxHashMap<Cell, Cell>>,
    pub(super) targets: Vec<RowId>,
    pub(super) rewrites: Rewrites,
    pub(super) rounds: Rounds,

    pub(super) provenance: Provenance,
    pub(super) profile: Profile,

    /// Buffers for the row, the key and the sequence being built.
    pub(super) row: Vec<Cell>,
    pub(super) key: Vec<Sym>,
    pub(super) scratch: Vec<Sym>,
    #[expect(clippy::vec_box, reason = "each walk takes one out, and puts it back")]
    pub(super) trails: Vec<Box<Trail>>,
}

/// An item that the pass can see. Its relations are the truth, and are built into an item when one is needed.
#[derive(Default)]
pub(super) struct PlaceState<'a> {
    /// The item as it last was, and the version of the relations then.
    pub(super) item: Option<(Cow<'a, Item>, u64)>,
    /// Loading waits until a statement reads them, and some passes never do.
    pub(super) has_unloaded_rules: bool,
    /// How many rows that has added, which are no changes.
    pub(super) loaded_rows: u64,
    /// A grammar's heads in their order, as far as that is not in its rows.
    pub(super) heads: SymSet,
}

/// The symbols that the pass has made.
#[derive(Default)]
pub(super) struct Names {
    /// A template and its arguments for each of `made`.
    pub(super) keys: Tuples,
    pub(super) made: Vec<Sym>,
    /// For one that is named after a nonterminal, the input's nonterminal that this goes back to.
    pub(super) origins: FxHashMap<Sym, Sym>,
    /// For one that `named` has made, what it spelled the first hole as.
    pub(super) stems: FxHashMap<Sym, Sym>,
    /// The last number that `{#}` has been in each name.
    pub(super) numbers: hashbrown::HashMap<String, usize, FxBuildHasher>,
    /// What a pass that converts has made of each symbol, by `Sym::index`, and its input's alphabet.
    pub(super) converted: Vec<Option<Sym>>,
    pub(super) alphabet: OnceCell<SymSet>,
}

/// What a `map` or `replace` is about to do.
#[derive(Default)]
pub(super) struct Rewrites {
    pub(super) rows: Vec<RowId>,
    /// The cells of the heads for each row, end to end.
    pub(super) products: Vec<Cell>,
    pub(super) causes: Vec<Cause>,
    /// For each row of the target, the last statement in which a join matched it.
    pub(super) stamps: IdVec<RowId, u64>,
}

/// What lets a `repeat` look again only at what has changed.
#[derive(Default)]
pub(super) struct Rounds {
    /// How many `repeat`s are running.
    pub(super) depth: usize,
    /// For each statement, by its first clause: its constants, and how far it has read each relation's changes.
    pub(super) seen: FxHashMap<ClauseId, (Vec<Cell>, Vec<usize>)>,
    /// The only keys that the running statement need look at.
    pub(super) due: Option<Rc<[Sym]>>,
}

/// A plan, and what it has remembered.
pub(super) struct Prepared {
    pub(super) plan: Plan,
    pub(super) memos: IdVec<MemoId, Memo>,
    /// The sizes of the relations that it was made for.
    pub(super) sizes: u64,
    /// The statement in which the memos were filled.
    pub(super) stamp: u64,
}

/// Why a change was made: the values for the holes in its reason, and the rows that matched.
#[derive(Clone, Default)]
pub(super) struct Cause {
    pub(super) holes: Vec<Value>,
    pub(super) rows: Vec<(RelationId, RowId)>,
}

/// What is kept only for `--explain`.
#[derive(Default)]
pub(super) struct Provenance {
    /// The cause of the changes being made, once the registers have gone on to another match.
    pub(super) current: Option<Cause>,
    pub(super) of_targets: FxHashMap<RowId, Cause>,
    /// The rules behind each row of a fact that is not shown.
    pub(super) of_facts: FxHashMap<RelationId, FxHashMap<RowId, Vec<String>>>,
    /// For each relation that the running statement adds to, where it ended after each round.
    pub(super) rounds: Vec<(RelationId, RowId)>,
}

#[derive(Default)]
pub(super) struct Profile {
    /// What each clause has done, if that is wanted.
    pub(super) clauses: IdVec<ClauseId, Tally>,
    /// Those of the running clause.
    pub(super) matches: u64,
    pub(super) since: Option<Instant>,
}

/// The way that a relation along a sequence has come.
#[derive(Default)]
pub(super) struct Trail {
    pub(super) path: Vec<Sym>,
    pub(super) forks: Vec<Fork>,
    /// For each position so far, how much of each expected value has been spelled.
    pub(super) offsets: Vec<u32>,
    /// The points from which there is nothing more to find.
    pub(super) spent: Tuples,
}

/// A position on a trail.
pub(super) struct Fork {
    /// Where the chain stands.
    pub(super) state: Cell,
    /// The row taken from here, and the next to try.
    pub(super) row: RowId,
    pub(super) next: Link,
    pub(super) has_led_to_end: bool,
}

impl<'a> Engine<'a> {
    pub(super) fn new(program: &'a Program, input: &'a Item, context: &'a Context<'a>) -> Self {
        let relation = |number| {
            let id = RelationId::new(number);
            let best = program.fact(id).and_then(|fact| fact.best);
            Relation::new(program.arity(id), best.map(|(column, _)| column))
        };
        let mut store = Store::default();
        store.relations = (0..program.relations.len()).map(relation).collect();
        let mut engine = Engine {
            program,
            context,
            input,
            symbols: input.symbols().clone(),
            store,
            registers: IdVec::default(),
            places: program
                .places
                .iter()
                .map(|_| PlaceState::default())
                .collect(),
            sets: program.sets.iter().map(|_| Default::default()).collect(),
            names: Names::default(),
            ranks: OnceCell::new(),
            statement: None,
            clause: None,
            stamp: 0,
            plans: (0..program.clauses).map(|_| Vec::new()).collect(),
            memos: IdVec::default(),
            leaders: FxHashMap::default(),
            targets: Vec::new(),
            rewrites: Rewrites::default(),
            rounds: Rounds::default(),
            provenance: Provenance::default(),
            profile: Profile::default(),
            row: Vec::new(),
            key: Vec::new(),
            scratch: Vec::new(),
            trails: Vec::new(),
        };
        // Literals enter the table first, so that `fresh` avoids them.
        let constants = program.registers.iter();
        engine.registers = constants
            .map(|it| {
                it.as_ref()
                    .map_or(Cell::EMPTY, |it| engine.constant(it))
                    .into()
            })
            .collect();
        engine
    }

    fn constant(&mut self, constant: &Constant) -> Cell {
        match *constant {
            Constant::Symbol {
                ref name,
                nonterminal,
            } => Cell(self.symbols.intern(name, nonterminal)),
            Constant::Reserved(sym) => Cell(sym),
            Constant::Integer(integer) => Cell::integer(integer),
            Constant::Option(number) => match (
                &self.context.options[number].1,
                &self.program.option_kinds[number],
            ) {
                (OptionValue::Symbols(names), _) => {
                    let syms = names
                        .iter()
                        .map(|it| self.symbols.intern(&it.name, it.nonterminal));
                    self.store.values.intern(&syms.collect::<Vec<_>>())
                }
                (OptionValue::Word(word), OptionKind::Choice(choices)) => Cell::integer(
                    choices
                        .iter()
                        .position(|choice| choice == word)
                        .unwrap_or(0) as i32,
                ),
                (OptionValue::Word(word), OptionKind::Flag) => {
                    Cell::integer((word == "true").into())
                }
                (OptionValue::Word(word), _) => Cell::integer(word.parse().unwrap_or(0)),
                (OptionValue::Missing, _) => Cell::EMPTY,
            },
        }
    }
}

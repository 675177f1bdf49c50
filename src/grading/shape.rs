//! An item apart from the names that its author chose, and the order of its rules.
//!
//! Names are told apart by colour refinement (Weisfeiler and Leman, "The Reduction of a Graph to
//! Canonical Form", 1968): a name's colour is that of the rules it stands in, again and again. Where
//! some stay alike, one is singled out and refining goes on. Names are then numbered by colour, and
//! the rules are sorted. So two items with one shape are surely the same up to renaming. The
//! converse fails only if names that stay alike are not interchangeable. A round is O(n log n), and
//! there are at most twice as many rounds as names.

use crate::diagnostics::Result;
use crate::ir::{Item, Kind, Sym};
use crate::limits::Budget;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Atom {
    /// A terminal, or what parts the fields.
    Fixed(String),
    Name(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape(Vec<Vec<Atom>>);

/// What the symbols of a field are. One that is both a state and a stack symbol is two names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Input,
    State,
    Stack,
}

impl Shape {
    pub(super) fn of(item: &Item, budget: &Budget) -> Result<Shape> {
        let (rows, names) = rows(item);
        let mut colours = vec![0; names];
        loop {
            let mut count = distinct(&colours);
            loop {
                budget.charge(item.symbol_count() + names)?;
                colours = refined(&rows, &colours);
                if std::mem::replace(&mut count, distinct(&colours)) == count {
                    break;
                }
            }
            if count == names {
                break;
            }
            let mut order = Vec::from_iter(0..names);
            order.sort_by_key(|&name| colours[name]);
            let tied = order
                .windows(2)
                .find(|pair| colours[pair[0]] == colours[pair[1]]);
            // Ranks are below `names`.
            tied.inspect(|pair| colours[pair[0]] = names);
        }
        let mut rows = Vec::from_iter(rows.iter().map(|row| coloured(row, &colours)));
        rows.sort_unstable();
        Ok(Shape(rows))
    }
}

fn distinct(colours: &[usize]) -> usize {
    rustc_hash::FxHashSet::from_iter(colours).len()
}

fn coloured(row: &[Atom], colours: &[usize]) -> Vec<Atom> {
    let atom = |atom: &Atom| match atom {
        Atom::Name(name) => Atom::Name(colours[*name]),
        fixed => fixed.clone(),
    };
    row.iter().map(atom).collect()
}

/// Each name's rank by its old colour, and then by the places that it has in the rows.
fn refined(rows: &[Vec<Atom>], colours: &[usize]) -> Vec<usize> {
    let mut marks = Vec::from_iter(colours.iter().map(|&colour| (colour, Vec::new())));
    for row in rows {
        let look = FxBuildHasher.hash_one(coloured(row, colours));
        for (place, atom) in row.iter().enumerate() {
            if let Atom::Name(name) = atom {
                marks[*name].1.push((look, place));
            }
        }
    }
    marks
        .iter_mut()
        .for_each(|(_, places)| places.sort_unstable());
    let mut ranked = Vec::from_iter(&marks);
    ranked.sort_unstable();
    ranked.dedup();
    marks
        .iter()
        .map(|mark| ranked.partition_point(|&other| other < mark))
        .collect()
}

/// The rules and the header of `item`, and how many names they have.
fn rows(item: &Item) -> (Vec<Vec<Atom>>, usize) {
    use Sort::{Input, Stack, State};
    let sorts: &[Sort] = match item.kind() {
        Kind::Grammar => &[Input, Input],
        Kind::Pda => &[State, Input, Stack, State, Stack],
        Kind::Tm => &[State, Input, State, Input, Input],
    };
    let mut names: FxHashMap<(Sort, Sym), usize> = FxHashMap::default();
    let mut row = |title: &str, fields: &[&[Sym]], sorts: &[Sort]| {
        let mut row = vec![Atom::Fixed(title.to_owned())];
        for (field, &sort) in fields.iter().zip(sorts) {
            row.push(Atom::Fixed(String::new()));
            for &sym in *field {
                let next = names.len();
                row.push(match sort {
                    Input if sym.is_reserved() => Atom::Fixed(format!("\0{}", sym.index())),
                    Input if sym.is_terminal() => Atom::Fixed(item.symbols().name(sym).to_owned()),
                    _ => Atom::Name(*names.entry((sort, sym)).or_insert(next)),
                });
            }
        }
        row
    };
    let own = |number| item.with_fields(number, |fields| row("rule", fields, sorts));
    let mut rows = Vec::from_iter((0..item.len()).map(own));
    rows.push(row(item.kind().name(), &[&[item.common().start]], sorts));
    rows.extend(
        item.finals()
            .iter()
            .map(|&state| row("final", &[&[state]], sorts)),
    );
    match item {
        Item::Grammar(_) => {}
        Item::Pda(pda) => rows.push(row(
            pda.acceptance().name(),
            &[pda.initial_stack()],
            &[Stack],
        )),
        Item::Tm(tm) => rows.push(row("blank", &[&[tm.blank()]], &[Input])),
    }
    rows.extend(
        item.lexicon()
            .map(|lexicon| row(&format!("{lexicon:?}"), &[], &[])),
    );
    (rows, names.len())
}

//! A machine as a canvas needs it: where its states are, and what its arrows say.

use super::sketch::{Machine, Sketch, sequence};
use super::text::MachineText;
use crate::diagnostics::{Result, Source, counted};
use crate::ir::{Centre, Positions};
use crate::limits::Budget;
use crate::render;
use crate::syntax::lower;
use indexmap::IndexMap;
use serde::Serialize;

/// Under the default `--max-picture`.
const MOST_MOVES: usize = 1500;
/// Left free above and to the left of a new layout.
const MARGIN: f64 = 30.0;
/// Between states that have no place of their own.
const GAP: u32 = 160;

/// A machine's states with their positions, and its arrows with their labels. `Serialize` gives them.
#[derive(Clone, Debug, Serialize)]
pub struct Drawing {
    /// The item's keyword.
    kind: &'static str,
    states: Vec<State>,
    arrows: Vec<Arrow>,
    fields: Vec<LabelField>,
    /// The headers that an edit can set.
    settings: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug, Serialize)]
struct State {
    name: String,
    x: u32,
    y: u32,
    start: bool,
    #[serde(rename = "final")]
    is_final: bool,
}

#[derive(Clone, Debug, Serialize)]
struct Arrow {
    from: String,
    to: String,
    /// For each move, the parts of its label.
    rows: Vec<Vec<String>>,
    /// For each, its place among the machine's moves.
    moves: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
struct LabelField {
    name: &'static str,
    /// Those that the machine already has for it.
    symbols: Vec<String>,
}

/// `None` if the item is no machine.
pub(crate) fn drawing(source: &Source, item: &str, budget: &Budget) -> Result<Option<Drawing>> {
    let Some(text) = MachineText::find(source, item) else {
        return Ok(None);
    };
    let sketch = text.sketch()?;
    check_size(&sketch, budget)?;
    let state = |(name, Centre { x, y }): (&String, Centre)| State {
        name: name.clone(),
        x,
        y,
        start: *name == sketch.start,
        is_final: sketch.finals.contains(name),
    };
    let field = |(place, &name)| LabelField {
        name,
        symbols: sketch
            .symbols(place)
            .into_iter()
            .map(str::to_owned)
            .collect(),
    };
    let placed = sketch.states.keys().zip(centres(&text, &sketch, budget));
    Ok(Some(Drawing {
        kind: sketch.machine.keyword(),
        states: placed.map(state).collect(),
        arrows: arrows(&sketch),
        fields: sketch
            .machine
            .fields()
            .iter()
            .enumerate()
            .map(field)
            .collect(),
        settings: match sketch.machine {
            Machine::Fa => Vec::new(),
            Machine::Pda => vec![
                ("stack", sequence(&sketch.stack)),
                ("accept", sketch.accept.clone()),
            ],
            Machine::Tm => vec![("blank", sketch.blank.clone())],
        },
    }))
}

fn arrows(sketch: &Sketch) -> Vec<Arrow> {
    let mut arrows = IndexMap::new();
    for (number, step) in sketch.moves.iter().enumerate() {
        let arrow = arrows
            .entry((&step.from, &step.to))
            .or_insert_with(|| Arrow {
                from: step.from.clone(),
                to: step.to.clone(),
                rows: Vec::new(),
                moves: Vec::new(),
            });
        arrow
            .rows
            .push(step.label.iter().map(|field| sequence(field)).collect());
        arrow.moves.push(number);
    }
    arrows.into_values().collect()
}

pub(super) fn check_size(sketch: &Sketch, budget: &Budget) -> Result<()> {
    let limits = budget.limits();
    if sketch.states.len() <= limits.max_picture
        && sketch.moves.len() <= limits.in_picture(MOST_MOVES)
    {
        return Ok(());
    }
    let states = counted(sketch.states.len(), "state");
    let moves = counted(sketch.moves.len(), "move");
    let message = format!("{states} and {moves} are too many to draw on");
    Err(render::too_large(message, &[render::RAISE]))
}

/// Where each state is shown. A machine with no positions is laid out; in one that has some, or
/// that cannot be laid out, the other states stand in rows below.
pub(super) fn centres(text: &MachineText, sketch: &Sketch, budget: &Budget) -> Vec<Centre> {
    let mut known = Vec::from_iter(sketch.states.values().copied());
    if known.iter().all(Option::is_none)
        && let Ok(places) = arranged(text, budget)
    {
        known = sketch
            .states
            .keys()
            .map(|state| places.get(state).copied())
            .collect();
    }
    let top = known
        .iter()
        .flatten()
        .map(|at| at.y + GAP)
        .max()
        .unwrap_or(GAP);
    let columns = known.len().isqrt() as u32 + 1;
    let mut spare = (0..).map(|place| Centre {
        x: GAP / 2 + GAP * (place % columns),
        y: (top + GAP * (place / columns)).min(Centre::FARTHEST),
    });
    known
        .into_iter()
        .filter_map(|at| at.or_else(|| spare.next()))
        .collect()
}

/// Where a picture would put each state, if none had a position.
pub(super) fn arranged(text: &MachineText, budget: &Budget) -> Result<IndexMap<String, Centre>> {
    let source = Source::new("the machine", text.text.as_str());
    let mut document = lower::read_within(&source, budget)?;
    let machine = &mut document.items[0];
    machine.common_mut().positions = Positions::default();
    let placed = render::state_positions(machine, budget).ok_or_else(|| {
        render::too_large(
            "the machine is too tangled to lay out".to_owned(),
            &[render::RAISE],
        )
    })?;
    let centre = |(state, x, y): (_, f64, f64)| {
        let centre = Centre::new((x + MARGIN) as u32, (y + MARGIN) as u32)?;
        Some((machine.symbols().name(state).to_owned(), centre))
    };
    Ok(placed.into_iter().filter_map(centre).collect())
}

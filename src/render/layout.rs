//! Where each state, arrow and label of a diagram goes.
//!
//! `columns` finds a layout in which nothing overlaps, and `curves` makes its arrows simpler
//! wherever that stays true. Both work left to right; a diagram that runs down the page is laid out
//! on its side and then turned. A machine that has positions goes to `pinned` first.

use super::diagram::{Diagram, State};
use super::geometry::{BOX_PADDING, Layout};
use super::limits::{RAISE, USE_DOT, too_large};
use super::text::{CELL_WIDTH, LINE_HEIGHT, Measure, block_size, cells};
use super::{columns, curves, pinned};
use crate::diagnostics::{Error, Result, counted};
use crate::ir::{Item, Sym};
use crate::limits::Budget;
use kurbo::{Affine, Point, Size};
use std::convert::identity;

/// Under the default `--max-picture`.
const MOST_ARROWS: usize = 400;
/// A small diagram is laid out in this many ways, and the one of least cost is kept.
const ATTEMPTS: u32 = 4;
/// A diagram runs down the page if it is wider than this, and fits it better that way.
const PAGE: Size = Size::new(1000.0, 1200.0);

impl Layout {
    /// The diagram of `machine` and its layout, whose top left corner is the origin.
    pub(super) fn of(
        machine: &Item,
        measure: Measure,
        budget: &Budget,
    ) -> Result<(Diagram, Layout)> {
        if machine.states().len() > budget.limits().max_picture {
            return Err(too_large_to_draw(machine));
        }
        let diagram = Diagram::of(machine, Diagram::MOST_LINES, budget)?;
        let layout = match Layout::as_placed(machine, &diagram, measure, budget)? {
            Some(layout) => Some(layout),
            None => Layout::of_diagram(&diagram, measure, budget)?,
        };
        Ok((diagram, layout.ok_or_else(|| too_large_to_draw(machine))?))
    }

    /// `None` if the machine has no positions, or they leave no room.
    fn as_placed(
        machine: &Item,
        diagram: &Diagram,
        measure: Measure,
        budget: &Budget,
    ) -> Result<Option<Layout>> {
        let Some(centres) = machine
            .completed_positions()
            .filter(|_| diagram.arrows.len() <= budget.limits().in_picture(MOST_ARROWS))
        else {
            return Ok(None);
        };
        let centres: Vec<Point> = centres
            .iter()
            .map(|centre| Point::new(centre.x.into(), centre.y.into()))
            .collect();
        let states = state_sizes(diagram, measure);
        let labels = label_sizes(diagram, measure);
        let mut layout = pinned::arrange(diagram, &centres, &states, &labels, budget)?;
        if let Some(layout) = &mut layout {
            layout.transform(Affine::translate(-layout.bounds().origin().to_vec2()));
        }
        Ok(layout)
    }

    /// `None` if it is too large to draw.
    pub(super) fn of_diagram(
        diagram: &Diagram,
        measure: Measure,
        budget: &Budget,
    ) -> Result<Option<Layout>> {
        let limits = budget.limits();
        if diagram.states.len() > limits.max_picture
            || diagram.arrows.len() > limits.in_picture(MOST_ARROWS)
        {
            return Ok(None);
        }
        let Some(plan) = columns::Plan::of(diagram, limits)? else {
            return Ok(None);
        };
        let arrange = |turn: fn(Size) -> Size, attempt| {
            budget.check_clock()?;
            let states = state_sizes(diagram, measure).into_iter().map(turn);
            let labels = label_sizes(diagram, measure).into_iter();
            plan.arrange(
                &states.collect::<Vec<_>>(),
                &labels.map(turn).collect::<Vec<_>>(),
                attempt,
            )
        };
        let shrinkage = |size: Size| (size.width / PAGE.width).max(size.height / PAGE.height);

        let level = arrange(identity, 0)?.bounds().size();
        let runs_down = level.width > PAGE.width
            && shrinkage(on_its_side(arrange(on_its_side, 0)?.bounds().size())) < shrinkage(level);
        let simplified = |attempt| {
            let mut layout = arrange(if runs_down { on_its_side } else { identity }, attempt)?;
            curves::simplify(diagram, &mut layout, attempt >= ATTEMPTS / 2, budget)
                .map(|cost| (layout, cost))
        };
        let (mut layout, mut lowest) = simplified(0)?;
        for attempt in 1..if plan.is_small() { ATTEMPTS } else { 1 } {
            let (other, cost) = simplified(attempt)?;
            if cost < lowest {
                layout = other;
                lowest = cost;
            }
        }
        let turn = if runs_down {
            Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0])
        } else {
            Affine::IDENTITY
        };
        let corner = turn.transform_rect_bbox(layout.bounds()).origin();
        layout.transform(turn.then_translate(-corner.to_vec2()));
        Ok(Some(layout))
    }
}

fn on_its_side(size: Size) -> Size {
    Size::new(size.height, size.width)
}

fn label_sizes(diagram: &Diagram, measure: Measure) -> Vec<Size> {
    let lines = diagram
        .arrows
        .iter()
        .map(|arrow| arrow.lines.iter().map(String::as_str));
    lines.map(|lines| block_size(lines, measure)).collect()
}

/// Circles of one size, ellipses for long names, and boxes for lines.
fn state_sizes(diagram: &Diagram, measure: Measure) -> Vec<Size> {
    const CELLS_IN_A_CIRCLE: usize = 4;
    let lengths = diagram.states.iter().map(|state| measure(&state.label));
    let height = if lengths.clone().any(|length| length == CELLS_IN_A_CIRCLE) {
        52.0
    } else {
        46.0
    };
    let width = |length| {
        if length <= CELLS_IN_A_CIRCLE {
            height
        } else {
            length as f64 * CELL_WIDTH * 1.1 + 24.0
        }
    };
    let size = |(state, length): (&State, usize)| match state.lines.is_empty() {
        true => Size::new(width(length), height),
        false => {
            let items = block_size(state.lines.iter().map(String::as_str), measure);
            items + Size::new(2.0 * BOX_PADDING, 2.0 * BOX_PADDING + LINE_HEIGHT)
        }
    };
    diagram.states.iter().zip(lengths).map(size).collect()
}

fn too_large_to_draw(machine: &Item) -> Error {
    let states = counted(machine.states().len(), "state");
    let moves = counted(machine.len(), "move");
    let message = format!(
        "`{}` is too large to draw: it has {states} and {moves}",
        machine.name()
    );
    too_large(message, &[RAISE, USE_DOT])
}

/// Each state of `machine` with its centre in pixels, or `None` if the machine is too large to
/// draw.
pub(crate) fn state_positions(machine: &Item, budget: &Budget) -> Option<Vec<(Sym, f64, f64)>> {
    let (_, layout) = Layout::of(machine, cells, budget).ok()?;
    let states = machine.states();
    let placed = states.iter().zip(&layout.states);
    Some(
        placed
            .map(|(state, outline)| (state, outline.centre.x.round(), outline.centre.y.round()))
            .collect(),
    )
}

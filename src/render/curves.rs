//! Redraws each arrow as a straight line or a single arc, as a person would, wherever there is
//! room.
//!
//! This is a greedy search: shortest first, each arrow takes the cheapest of a fixed list of
//! shapes. A new route is taken only if it and its label touch nothing, so a layout with no
//! overlaps keeps none. Every shape that is tried is held against what is drawn already, so the
//! work is about the number of arrows times the size of the picture.

use super::diagram::{Arrow, Diagram};
use super::geometry::{Layout, Outline, Route, samples};
use super::shapes::{arc, beside, left_of};
use crate::diagnostics::Result;
use crate::limits::Budget;
use kurbo::{CubicBez, Line, ParamCurve, ParamCurveDeriv, Point, Rect, Shape, Size};
use rustc_hash::{FxHashMap, FxHashSet};

/// How far an arc strays from the straight line.
const BENDS: [f64; 12] = [
    14.0, 24.0, 38.0, 56.0, 78.0, 104.0, 134.0, 170.0, 210.0, 255.0, 310.0, 380.0,
];
/// How far in from its ends an arc's control points lie, from pointed to square-shouldered.
const INSETS: [f64; 3] = [0.27, 0.08, -0.08];
const LABEL_STOPS: [f64; 7] = [0.5, 0.42, 0.58, 0.33, 0.67, 0.24, 0.76];
/// A route that was moved may free the way for one that was tried before it.
const ROUNDS: usize = 2;
/// The work grows with the length of the arrows, so a larger picture is left as it is.
pub(super) const LONGEST_SIDE: f64 = 8000.0;
const CLEARANCE: f64 = 7.0;

const COST_OF_CURVING: f64 = 30.0;
const COST_OF_BEND: f64 = 0.6;
const COST_OF_SHOULDERS: f64 = 50.0;
const COST_OF_WINDING: f64 = 280.0;
const COST_OF_CROWDED_POINT: f64 = 7.0;
const COST_OF_CROSSING: f64 = 220.0;
const COST_OF_POINT: f64 = 0.5;
const COST_OF_LABEL_AT_AN_END: f64 = 160.0;
const COST_OF_LABEL_INSIDE_BEND: f64 = 12.0;
const COST_OF_TWINS_NOT_PARTING: f64 = 90.0;

/// How many points of arrows lie in each small square of the picture.
#[derive(Default)]
struct Ink(FxHashMap<(i32, i32), i32>);

impl Ink {
    fn square(point: Point) -> (i32, i32) {
        (
            (point.x / 5.0).floor() as i32,
            (point.y / 5.0).floor() as i32,
        )
    }

    fn add(&mut self, points: &[Point], amount: i32) {
        points
            .iter()
            .for_each(|&point| *self.0.entry(Self::square(point)).or_default() += amount);
    }

    fn touches(&self, area: Rect) -> bool {
        let (left, top) = Self::square(area.origin());
        let (right, bottom) = Self::square((area.x1, area.y1).into());
        (left..=right)
            .any(|x| (top..=bottom).any(|y| self.0.get(&(x, y)).is_some_and(|&count| count > 0)))
    }

    fn cost_of_crowding(&self, points: &[Point]) -> f64 {
        let is_crowded = |&point: &Point| self.touches(Rect::from_center_size(point, (8.0, 8.0)));
        let crowded: Vec<bool> = points.iter().map(is_crowded).collect();
        // A crowded stretch at an end is only arrows meeting at a state. Any other is a crossing,
        // or a near miss.
        let stretches: Vec<&[bool]> = crowded.chunk_by(|a, b| a == b).collect();
        let crossings = stretches
            .iter()
            .skip(1)
            .rev()
            .skip(1)
            .filter(|stretch| stretch[0])
            .count();
        crowded.iter().filter(|&&is| is).count() as f64 * COST_OF_CROWDED_POINT
            + crossings as f64 * COST_OF_CROSSING
    }
}

/// The arrows to route, and what stays as it is.
struct Work {
    /// The bounds of each arrow from a state to itself.
    loops: Vec<Rect>,
    /// The other arrows. Short ones choose first, so that long ones go round them.
    others: Vec<usize>,
    ends: FxHashSet<(usize, usize)>,
}

impl Work {
    fn of(diagram: &Diagram, layout: &Layout) -> Self {
        let arrows = &diagram.arrows;
        let (loops, mut others): (Vec<_>, Vec<_>) =
            (0..arrows.len()).partition(|&at| arrows[at].from == arrows[at].to);
        let centre = |state: usize| layout.states[state].centre;
        let length = |at: usize| centre(arrows[at].from).distance(centre(arrows[at].to));
        others.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
        let bounds = |&at: &usize| layout.routes[at].path.bounding_box();
        Work {
            loops: loops.iter().map(bounds).collect(),
            others,
            ends: arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect(),
        }
    }
}

/// Gives a route to each arrow between two states, which has none yet. Says whether all found room.
pub(super) fn route(diagram: &Diagram, layout: &mut Layout, budget: &Budget) -> Result<bool> {
    let Work {
        loops,
        others,
        ends,
    } = Work::of(diagram, layout);
    let mut ink = Ink::default();
    ink.add(&samples(&layout.entry.to_path(1.0)), 1);
    for route in &layout.routes {
        ink.add(&samples(&route.path), 1);
    }
    for number in others {
        let Arrow { from, to, .. } = diagram.arrows[number];
        let search = Search {
            layout,
            ink: &ink,
            crowd: &ink,
            loops: &loops,
            number,
            from,
            to,
            has_twin: ends.contains(&(to, from)),
        };
        let Some((route, _)) = search.cheaper_than(f64::INFINITY, budget)? else {
            return Ok(false);
        };
        ink.add(&samples(&route.path), 1);
        layout.routes[number] = route;
    }
    Ok(true)
}

/// Returns how untidy the result is. If `is_eager`, arrows at first ignore the routes that have yet
/// to move.
pub(super) fn simplify(
    diagram: &Diagram,
    layout: &mut Layout,
    is_eager: bool,
    budget: &Budget,
) -> Result<f64> {
    if layout.bounds().size().max_side() > LONGEST_SIDE {
        return Ok(0.0);
    }
    let arrows = &diagram.arrows;
    let Work {
        loops,
        others,
        ends,
    } = Work::of(diagram, layout);
    let mut ink = Ink::default();
    let mut chosen = Ink::default();
    let entry = samples(&layout.entry.to_path(1.0));
    ink.add(&entry, 1);
    chosen.add(&entry, 1);
    layout
        .routes
        .iter()
        .for_each(|route| ink.add(&samples(&route.path), 1));
    // What each route costs apart from its crowding, which changes as the others move.
    let mut shape_costs = vec![COST_OF_WINDING; arrows.len()];

    for round in 0..ROUNDS {
        for &number in &others {
            let Arrow { from, to, .. } = arrows[number];
            let points = samples(&layout.routes[number].path);
            ink.add(&points, -1);
            let crowd = if is_eager && round == 0 {
                &chosen
            } else {
                &ink
            };
            let ceiling = shape_costs[number] + crowd.cost_of_crowding(&points);
            let has_twin = ends.contains(&(to, from));
            let search = Search {
                layout,
                ink: &ink,
                crowd,
                loops: &loops,
                number,
                from,
                to,
                has_twin,
            };
            if let Some(better) = search.cheaper_than(ceiling, budget)? {
                (layout.routes[number], shape_costs[number]) = better;
            }
            let points = samples(&layout.routes[number].path);
            ink.add(&points, 1);
            chosen.add(&points, 1);
        }
    }
    let mut cost = 0.0;
    for &number in &others {
        let points = samples(&layout.routes[number].path);
        ink.add(&points, -1);
        cost += shape_costs[number]
            + ink.cost_of_crowding(&points)
            + points.len() as f64 * COST_OF_POINT;
    }
    Ok(cost)
}

/// One arrow, and all that it must keep clear of.
struct Search<'a> {
    layout: &'a Layout,
    ink: &'a Ink,
    /// The arrows that are worth steering round.
    crowd: &'a Ink,
    /// The bounds of each arrow from a state to itself.
    loops: &'a [Rect],
    number: usize,
    from: usize,
    to: usize,
    /// Whether another arrow runs the opposite way. Twins look best when each bends to its own
    /// left.
    has_twin: bool,
}

impl Search<'_> {
    /// The cheapest route below `ceiling`, with the cost of its shape.
    fn cheaper_than(&self, mut ceiling: f64, budget: &Budget) -> Result<Option<(Route, f64)>> {
        let mut best = None;
        let arcs = BENDS
            .into_iter()
            .flat_map(|bend| INSETS.map(|inset| [(bend, inset), (-bend, inset)]))
            .flatten();
        for (bend, inset) in std::iter::once((0.0, INSETS[0])).chain(arcs) {
            let bend_cost = self.cost_of_bend(bend, inset);
            if bend_cost >= ceiling {
                continue;
            }
            let curve = arc(
                self.layout.states[self.from],
                self.layout.states[self.to],
                bend,
                inset,
            );
            let path = if bend == 0.0 {
                Line::new(curve.p0, curve.p3).to_path(1.0)
            } else {
                curve.to_path(1.0)
            };
            let points = samples(&path);
            budget.charge(points.len() * self.layout.routes.len())?;
            if !self.is_clear(&points, curve.bounding_box()) {
                continue;
            }
            let crowding = self.crowd.cost_of_crowding(&points);
            if bend_cost + crowding >= ceiling {
                continue;
            }
            let Some((label, label_cost)) = self.place_label(curve, bend, &points) else {
                continue;
            };
            if bend_cost + label_cost + crowding < ceiling {
                ceiling = bend_cost + label_cost + crowding;
                best = Some((Route { path, label }, bend_cost + label_cost));
            }
        }
        Ok(best)
    }

    fn cost_of_bend(&self, bend: f64, inset: f64) -> f64 {
        let curving = if bend == 0.0 {
            0.0
        } else {
            COST_OF_CURVING + bend.abs() * COST_OF_BEND
        };
        let clinging = if self.has_twin && bend <= 0.0 {
            COST_OF_TWINS_NOT_PARTING
        } else {
            0.0
        };
        curving + clinging + (INSETS[0] - inset) * COST_OF_SHOULDERS
    }

    fn other_labels(&self) -> impl Iterator<Item = Rect> {
        let others = self
            .layout
            .routes
            .iter()
            .enumerate()
            .filter(|&(number, _)| number != self.number);
        others.map(|(_, route)| route.label.inflate(CLEARANCE, CLEARANCE))
    }

    fn is_clear(&self, points: &[Point], extent: Rect) -> bool {
        let crosses_box =
            |area: Rect| area.overlaps(extent) && points.iter().any(|&point| area.contains(point));
        let crosses_state = |(number, state): (usize, &Outline)| {
            let margin = if number == self.from || number == self.to {
                -1.0
            } else {
                3.0 * CLEARANCE
            };
            let halo = Outline {
                size: state.size + Size::new(margin, margin),
                ..*state
            };
            let area = halo.bounds();
            area.overlaps(extent)
                && points
                    .iter()
                    .any(|&point| area.contains(point) && halo.reach(point) < 1.0)
        };
        !self.layout.states.iter().enumerate().any(crosses_state)
            && !self
                .other_labels()
                .chain(self.loops.iter().copied())
                .any(crosses_box)
    }

    /// The free place beside `curve` that is nearest its middle, and that place's cost.
    fn place_label(&self, curve: CubicBez, bend: f64, points: &[Point]) -> Option<(Rect, f64)> {
        let size = self.layout.routes[self.number].label.size();
        let outside = if bend == 0.0 {
            (curve.p3.x - curve.p0.x).signum()
        } else {
            bend.signum()
        };
        let sides = [(outside, 0.0), (-outside, COST_OF_LABEL_INSIDE_BEND)];
        let places = LABEL_STOPS.into_iter().flat_map(|stop| {
            let left = left_of(curve.deriv().eval(stop).to_vec2());
            let cost = (stop - 0.5).abs() * COST_OF_LABEL_AT_AN_END;
            sides.map(|(side, side_cost)| {
                (
                    beside(curve.eval(stop), left * side, size),
                    cost + side_cost,
                )
            })
        });
        places.into_iter().find(|&(label, _)| {
            let halo = label.inflate(CLEARANCE, CLEARANCE / 2.0);
            !self
                .layout
                .states
                .iter()
                .any(|state| state.bounds().overlaps(halo))
                && !self
                    .other_labels()
                    .any(|other| other.overlaps(label.inflate(2.0 * CLEARANCE, 0.0)))
                && !points
                    .iter()
                    .any(|&point| label.inflate(1.0, 1.0).contains(point))
                && !self.ink.touches(halo)
        })
    }
}

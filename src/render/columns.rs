//! A layout in columns, in which no label can touch another label, a state or an arrow.
//!
//! States take every other column. An arrow has a slot of its own in each column that it crosses,
//! and its middle slot has room for its label, as in Gansner, Koutsofios, North and Vo, "A
//! Technique for Drawing Directed Graphs", 1993. It runs level through its slots and bends only in
//! the empty gutters between columns. `placement` chooses the columns, and the order and height of
//! what is in each. That is nearly all the cost, and `MOST_SLOTS` bounds it.

use super::diagram::{Arrow, Diagram};
use super::geometry::{ENTRY_LENGTH, LABEL_GAP, Layout, Outline, Route};
use super::placement::{Graph, Placed};
use super::shapes::{LOOP_HEIGHT, UP, self_loop};
use crate::analysis::graph::Adjacency;
use crate::diagnostics::Result;
use crate::limits::Limits;
use indexmap::IndexMap;
use kurbo::{BezPath, Line, Point, Rect, Size, Vec2};

/// Placing cannot be interrupted, so this bounds its time, under the default `--max-picture`.
const MOST_SLOTS: usize = 2500;
const MOST_SLOTS_FOR_FULL_EFFORT: usize = 100;

const ROW_GAP: f64 = 24.0;
/// How far each of two opposite arrows runs from the middle of their shared slots.
const LANE: f64 = 10.0;
/// Added to each side of a column, so that an arrowhead fits on the straight end of its arrow.
const COLUMN_PADDING: f64 = 8.0;

/// The arrows between two states, which share their slots.
struct Link {
    left: usize,
    right: usize,
    /// The arrow that runs to the right, and the one that runs back. If there are both, the second
    /// is below.
    arrows: [Option<usize>; 2],
    slots: usize,
}

impl Link {
    fn lane(&self) -> f64 {
        if self.arrows.iter().all(Option::is_some) {
            LANE
        } else {
            0.0
        }
    }

    /// The arrows from top to bottom. The first has its label above it, and the second below.
    fn stacked(&self) -> impl Iterator<Item = usize> {
        self.arrows.into_iter().flatten()
    }
}

/// The part of a layout that does not depend on sizes.
pub(super) struct Plan {
    links: Vec<Link>,
    /// Each state's arrow to itself.
    loops: Vec<Option<usize>>,
    has_boxes: bool,
}

impl Plan {
    /// `None` if the diagram is too tangled to lay out quickly.
    pub(super) fn of(diagram: &Diagram, limits: &Limits) -> Result<Option<Plan>> {
        let most_slots = limits.in_picture(MOST_SLOTS);
        let Some(ranks) = ranks(diagram, most_slots)? else {
            return Ok(None);
        };
        let mut links: IndexMap<(usize, usize), Link> = IndexMap::new();
        let mut loops = vec![None; diagram.states.len()];
        for (number, arrow) in diagram.arrows.iter().enumerate() {
            if arrow.from == arrow.to {
                loops[arrow.from] = Some(number);
                continue;
            }
            let runs_back = (ranks[arrow.from], arrow.from) > (ranks[arrow.to], arrow.to);
            let (left, right) = if runs_back {
                (arrow.to, arrow.from)
            } else {
                (arrow.from, arrow.to)
            };
            let slots = 2 * (ranks[right] - ranks[left]).max(1) as usize - 1;
            let link = links.entry((left, right)).or_insert(Link {
                left,
                right,
                arrows: [None; 2],
                slots,
            });
            link.arrows[usize::from(runs_back)] = Some(number);
        }
        let plan = Plan {
            links: links.into_values().collect(),
            loops,
            has_boxes: diagram.states.iter().any(|state| !state.lines.is_empty()),
        };
        Ok((plan.slots() <= most_slots).then_some(plan))
    }

    /// Whether there is time to try hard.
    pub(super) fn is_small(&self) -> bool {
        self.slots() <= MOST_SLOTS_FOR_FULL_EFFORT
    }

    fn slots(&self) -> usize {
        self.links.iter().map(|link| link.slots).sum()
    }

    /// `states` and `labels` are sizes, in the diagram's order. Each `attempt` may give another
    /// layout.
    pub(super) fn arrange(&self, states: &[Size], labels: &[Size], attempt: u32) -> Result<Layout> {
        let (graph, chains) = self.graph(states, labels);
        let placed = graph.in_columns(ROW_GAP, attempt, self.is_small())?;
        let slots = spread(&graph, &placed);
        let outlines: Vec<Outline> = states
            .iter()
            .zip(&slots)
            .map(|(&size, slot)| Outline {
                centre: slot.midpoint(),
                size,
                is_box: self.has_boxes,
            })
            .collect();

        let mut routes = vec![
            Route {
                path: BezPath::new(),
                label: Rect::ZERO
            };
            labels.len()
        ];
        for (&outline, arrow) in outlines.iter().zip(&self.loops) {
            if let Some(arrow) = *arrow {
                routes[arrow] = self_loop(outline, UP, labels[arrow]);
            }
        }
        for (link, chain) in self.links.iter().zip(chains) {
            for (arrow, side) in link.stacked().zip([-1.0, 1.0]) {
                let aside = side * link.lane();
                let lane: Vec<Line> = chain
                    .iter()
                    .map(|&at| slots[at] + Vec2::new(0.0, aside))
                    .collect();
                let [first, last] = [0, chain.len() - 1].map(|nth| slots[chain[nth]].p0.y);
                let leave = stub(outlines[link.left], slots[link.left].p1.x, first, aside);
                let enter =
                    stub(outlines[link.right], slots[link.right].p0.x, last, aside).reversed();
                let path = joined(leave, lane.iter().copied().chain([enter]));
                let lift = Vec2::new(0.0, side * (LABEL_GAP + labels[arrow].height / 2.0));
                let label =
                    Rect::from_center_size(lane[label_slot(link)].midpoint() + lift, labels[arrow]);
                let path = if link.arrows[0] == Some(arrow) {
                    path
                } else {
                    path.reverse_subpaths()
                };
                routes[arrow] = Route { path, label };
            }
        }
        let tip = outlines[0].centre - Vec2::new(outlines[0].size.width / 2.0, 0.0);
        Ok(Layout {
            states: outlines,
            routes,
            entry: Line::new(tip - Vec2::new(ENTRY_LENGTH, 0.0), tip),
        })
    }

    /// A node for each state and then each slot, and the nodes of each link's slots.
    fn graph(&self, states: &[Size], labels: &[Size]) -> (Graph, Vec<Vec<usize>>) {
        let mut graph = Graph::default();
        for (state, arrow) in states.iter().zip(&self.loops) {
            let (width, above) = arrow.map_or((0.0, 0.0), |arrow| {
                (
                    labels[arrow].width,
                    LOOP_HEIGHT + LABEL_GAP + labels[arrow].height,
                )
            });
            add_node(
                &mut graph,
                Size::new(state.width.max(width), state.height),
                [above, 0.0],
            );
        }
        let mut chains = Vec::new();
        let mut is_linked = vec![false; states.len()];
        for link in &self.links {
            let sizes = [0, 1].map(|nth| {
                link.stacked()
                    .nth(nth)
                    .map_or(Size::ZERO, |arrow| labels[arrow])
            });
            let thickness = 1.0 + 2.0 * link.lane();
            let add_slot = |slot| match slot == label_slot(link) {
                true => {
                    let size = Size::new(sizes[0].width.max(sizes[1].width).max(1.0), thickness);
                    add_node(&mut graph, size, sizes.map(|size| size.height))
                }
                false => add_node(&mut graph, Size::new(1.0, thickness), [0.0; 2]),
            };
            let chain: Vec<usize> = (0..link.slots).map(add_slot).collect();
            let stops = [&[link.left], &chain[..], &[link.right]].concat();
            for pair in stops.windows(2) {
                // A long arrow should run level between its ends, and a machine's main line should
                // be straight.
                let is_inner = pair.iter().all(|&node| node >= states.len());
                let weight = if is_inner || link.slots == 1 {
                    8.0
                } else {
                    1.0
                };
                graph.add_weighted_edge(pair[0], pair[1], weight);
            }
            is_linked[link.left] = true;
            is_linked[link.right] = true;
            chains.push(chain);
        }
        // This keeps room for the start arrow, and brings lone states into the columns.
        let entry = add_node(&mut graph, Size::new(1.0, 1.0), [0.0; 2]);
        let entered = (0..states.len()).filter(|&state| state == 0 || !is_linked[state]);
        entered.for_each(|state| graph.add_edge(entry, state));
        (graph, chains)
    }
}

/// The slot nearest the middle that is not in a column of states.
fn label_slot(link: &Link) -> usize {
    link.slots / 4 * 2
}

/// A node with room kept above and below it. Two neighbours' margins may overlap, so only the room
/// above is a margin, and the node grows both ways to make the room below.
fn add_node(graph: &mut Graph, size: Size, [above, below]: [f64; 2]) -> usize {
    let grown = Size::new(size.width, size.height + 2.0 * below);
    graph.add_node(grown, (above - below).max(0.0) + ROW_GAP)
}

/// How far from the left each state stands, unless that would take too many slots.
fn ranks(diagram: &Diagram, most_slots: usize) -> Result<Option<Vec<i32>>> {
    let mut graph = Graph::default();
    diagram
        .states
        .iter()
        .for_each(|_| _ = add_node(&mut graph, Size::new(1.0, 1.0), [0.0; 2]));
    let finished = finishing_order(diagram);
    for &Arrow { from, to, .. } in diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        // Turning round the arrows into the start, and those that close a cycle, leaves no cycle.
        if to == 0 || from != 0 && finished[from] < finished[to] {
            graph.add_back_edge(from, to);
        } else {
            graph.add_edge(from, to);
        }
    }
    graph.ranks(most_slots / 2)
}

/// When a depth-first search from the start leaves each state. An arrow closes a cycle if it runs
/// to a later one.
fn finishing_order(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.states.len();
    let next = Adjacency::new(
        count,
        diagram.arrows.iter().map(|arrow| (arrow.from, arrow.to)),
    );
    let mut seen = vec![false; count];
    let mut finished = vec![0; count];
    let mut clock = 0;
    let mut pending: Vec<(usize, bool)> = (0..count).rev().map(|state| (state, false)).collect();
    while let Some((state, is_leaving)) = pending.pop() {
        if is_leaving {
            clock += 1;
            finished[state] = clock;
        } else if !std::mem::replace(&mut seen[state], true) {
            pending.push((state, true));
            pending.extend(next.of(state).rev().map(|to| (to, false)));
        }
    }
    finished
}

/// The level line across its column on which each node lies. A gutter is wider where arrows rise or
/// fall further.
fn spread(graph: &Graph, placed: &[Placed]) -> Vec<Line> {
    let count = placed.iter().map(|node| node.column).max().unwrap_or(0) + 1;
    let mut widths = vec![0.0_f64; count];
    for node in placed {
        widths[node.column] = widths[node.column].max(node.width + 2.0 * COLUMN_PADDING);
    }
    let mut gutters = vec![8.0_f64; count];
    for (from, to) in graph.edges() {
        let wanted = ((placed[from].y - placed[to].y).abs() * 0.22).min(70.0);
        let gutter = &mut gutters[placed[from].column];
        *gutter = gutter.max(wanted);
    }
    let mut lefts = vec![0.0];
    (0..count).for_each(|at| lefts.push(lefts[at] + widths[at] + gutters[at]));
    let across = |node: &Placed| {
        let left = Point::new(lefts[node.column], node.y);
        Line::new(left, left + Vec2::new(widths[node.column], 0.0))
    };
    placed.iter().map(across).collect()
}

/// From a state to the side `x` of its column, leaning towards the height `y` but never leaving the
/// state's row.
fn stub(state: Outline, x: f64, y: f64, aside: f64) -> Line {
    let rise = y - state.centre.y;
    let half_height = state.size.height / 2.0;
    let end = Point::new(
        x,
        state.centre.y + 0.8 * aside + 0.6 * half_height * rise / (rise.abs() + half_height),
    );
    Line::new(state.border_towards(end), end)
}

/// Lines, with a smooth bend across each gutter.
fn joined(first: Line, rest: impl Iterator<Item = Line>) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(first.p0);
    let mut last = first;
    for line in rest {
        if last.p0.y == line.p1.y && last.p1.y == line.p0.y && last.p0.y == last.p1.y {
            last.p1 = line.p1;
            continue;
        }
        let pull = |along: Line| (along.p1 - along.p0).normalize() * (line.p0.x - last.p1.x) * 0.6;
        path.line_to(last.p1);
        path.curve_to(last.p1 + pull(last), line.p0 - pull(line), line.p0);
        last = line;
    }
    path.line_to(last.p1);
    path
}

//! A layout whose states stand where the machine's file puts them.
//!
//! Our labels are larger than those of the program that the positions may come from. So the whole
//! drawing is spread out, a step at a time, until each loop and arrow finds room.

use super::curves::{self, LONGEST_SIDE};
use super::diagram::Diagram;
use super::geometry::{ENTRY_LENGTH, Layout, Outline, Route};
use super::shapes::{UP, self_loop};
use crate::diagnostics::Result;
use crate::limits::Budget;
use kurbo::{BezPath, Line, Point, Rect, Shape, Size, Vec2};

const SPREADS: [f64; 7] = [1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.2];
/// The least distance between two centres.
const CLOSEST: f64 = 70.0;
const LEFT: Vec2 = Vec2::new(-1.0, 0.0);

/// `None` if no spread keeps everything apart.
pub(super) fn arrange(
    diagram: &Diagram,
    centres: &[Point],
    states: &[Size],
    labels: &[Size],
    budget: &Budget,
) -> Result<Option<Layout>> {
    let distances =
        (0..centres.len()).flat_map(|a| (0..a).map(move |b| centres[a].distance(centres[b])));
    let closest = distances.fold(CLOSEST, f64::min);
    if closest == 0.0 {
        return Ok(None);
    }
    for spread in SPREADS {
        let outline = |(centre, &size): (&Point, &Size)| Outline {
            centre: Point::ZERO + (*centre - centres[0]) * spread * CLOSEST / closest,
            size,
            is_box: false,
        };
        let states = centres.iter().zip(states).map(outline).collect();
        let Some(mut layout) = with_loops(diagram, states, labels) else {
            continue;
        };
        if curves::route(diagram, &mut layout, budget)? {
            curves::simplify(diagram, &mut layout, false, budget)?;
            return Ok(Some(layout));
        }
    }
    Ok(None)
}

/// The states, the entry and the loops. Each other arrow has no path yet, and its label is far away.
fn with_loops(diagram: &Diagram, states: Vec<Outline>, labels: &[Size]) -> Option<Layout> {
    let mut taken: Vec<Rect> = Vec::new();
    for state in &states {
        let area = state.bounds().inflate(4.0, 4.0);
        if taken.iter().any(|other| other.overlaps(area)) {
            return None;
        }
        taken.push(area);
    }
    let extent = taken.iter().fold(taken[0], |all, area| all.union(*area));
    if extent.size().max_side() > LONGEST_SIDE {
        return None;
    }
    // For each state, the directions in which its arrows leave or come.
    let mut busy = vec![Vec::new(); states.len()];
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        let way = (states[arrow.to].centre - states[arrow.from].centre).normalize();
        busy[arrow.from].push(way);
        busy[arrow.to].push(-way);
    }
    let is_free = |taken: &[Rect], own: usize, area: Rect| {
        (0..taken.len()).all(|other| other == own || !taken[other].overlaps(area))
    };

    let entries = freest_first(&[LEFT, UP], &busy[0]).into_iter().map(|way| {
        let tip = states[0].border_towards(states[0].centre + way);
        (way, Line::new(tip + way * ENTRY_LENGTH, tip))
    });
    let (way, entry) = entries
        .into_iter()
        .find(|(_, entry)| is_free(&taken, 0, entry.bounding_box()))?;
    busy[0].push(way);
    taken.push(entry.bounding_box());

    let mut routes = Vec::new();
    for (arrow, &size) in diagram.arrows.iter().zip(labels) {
        if arrow.from != arrow.to {
            let label = Rect::from_center_size((-100.0 * LONGEST_SIDE, 0.0), size);
            let path = BezPath::new();
            routes.push(Route { path, label });
            continue;
        }
        let ways = freest_first(&[UP, -UP, -LEFT, LEFT], &busy[arrow.from]);
        let mut loops = ways
            .into_iter()
            .map(|way| self_loop(states[arrow.from], way, size));
        let areas = |route: &Route| [route.label.inflate(4.0, 4.0), route.path.bounding_box()];
        let route = loops.find(|route| {
            areas(route)
                .iter()
                .all(|&area| is_free(&taken, arrow.from, area))
        })?;
        taken.extend(areas(&route));
        routes.push(route);
    }
    Some(Layout {
        states,
        routes,
        entry,
    })
}

/// `ways` by how far each is from all that are `busy`. Those that are far enough keep their order.
fn freest_first(ways: &[Vec2], busy: &[Vec2]) -> Vec<Vec2> {
    let nearness = |way: &Vec2| {
        busy.iter()
            .map(|other| way.dot(*other))
            .fold(0.35, f64::max)
    };
    let mut ways = ways.to_vec();
    ways.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
    ways
}

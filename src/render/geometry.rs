//! The shapes that a diagram is drawn with, once each has a place.

use kurbo::{Affine, BezPath, Line, ParamCurve, ParamCurveArclen, Point, Rect, Shape, Size, Vec2};

/// Between a box and its text.
pub(super) const BOX_PADDING: f64 = 10.0;
/// Between an arrow and its label.
pub(super) const LABEL_GAP: f64 = 5.0;
pub(super) const ENTRY_LENGTH: f64 = 30.0;

/// The ellipse or the box round a state.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub(super) centre: Point,
    pub(super) size: Size,
    pub(super) is_box: bool,
}

impl Outline {
    /// Below 1 inside the outline, and above 1 outside.
    pub(super) fn reach(self, point: Point) -> f64 {
        let offset = (point - self.centre) * 2.0;
        let scaled = Vec2::new(offset.x / self.size.width, offset.y / self.size.height);
        match self.is_box {
            true => scaled.x.abs().max(scaled.y.abs()),
            false => scaled.length(),
        }
    }

    pub(super) fn border_towards(self, point: Point) -> Point {
        self.centre.lerp(point, 1.0 / self.reach(point))
    }

    pub(super) fn bounds(self) -> Rect {
        Rect::from_center_size(self.centre, self.size)
    }
}

#[derive(Clone)]
pub(super) struct Route {
    /// From border to border. Each end points at its state's centre, as it does in TikZ.
    pub(super) path: BezPath,
    pub(super) label: Rect,
}

/// Points along `path`, a few pixels apart.
pub(super) fn samples(path: &BezPath) -> Vec<Point> {
    let mut points = Vec::new();
    for segment in path.segments() {
        let count = (segment.arclen(1.0) / 4.0).ceil().max(1.0) as u32;
        points.extend((0..=count).map(|step| segment.eval(f64::from(step) / f64::from(count))));
    }
    points
}

/// `states` and `routes` are in the diagram's order.
pub(super) struct Layout {
    pub(super) states: Vec<Outline>,
    pub(super) routes: Vec<Route>,
    /// The arrow into the start state.
    pub(super) entry: Line,
}

impl Layout {
    pub(super) fn bounds(&self) -> Rect {
        let routes = self
            .routes
            .iter()
            .flat_map(|route| [route.label, route.path.bounding_box()]);
        self.states
            .iter()
            .map(|state| state.bounds())
            .chain(routes)
            .fold(self.entry.bounding_box(), |a, b| a.union(b))
    }

    pub(super) fn transform(&mut self, change: Affine) {
        for state in &mut self.states {
            *state = Outline {
                centre: change * state.centre,
                size: change.transform_rect_bbox(state.bounds()).size(),
                ..*state
            };
        }
        for route in &mut self.routes {
            route.path.apply_affine(change);
            route.label = change.transform_rect_bbox(route.label);
        }
        self.entry = change * self.entry;
    }
}

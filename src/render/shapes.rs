//! A loop, an arc, and the place of a label beside them.

use super::geometry::{LABEL_GAP, Outline, Route};
use kurbo::{BezPath, CubicBez, Point, Rect, Size, Vec2};

pub(super) const LOOP_HEIGHT: f64 = 30.0;
pub(super) const UP: Vec2 = Vec2::new(0.0, -1.0);

/// A loop on the side of `state` that the unit vector `way` points to.
pub(super) fn self_loop(state: Outline, way: Vec2, label: Size) -> Route {
    let top = state.border_towards(state.centre + way);
    let [out, back] =
        [1.0, -1.0].map(|side| top + left_of(way) * side * 27.0 + way * LOOP_HEIGHT * 4.0 / 3.0);
    let mut path = BezPath::new();
    path.move_to(state.border_towards(out));
    path.curve_to(out, back, state.border_towards(back));
    Route {
        path,
        label: beside(top + way * LOOP_HEIGHT, way, label),
    }
}

pub(super) fn left_of(direction: Vec2) -> Vec2 {
    Vec2::new(direction.y, -direction.x).normalize()
}

pub(super) fn arc(from: Outline, to: Outline, bend: f64, inset: f64) -> CubicBez {
    let start = from.border_towards(to.centre);
    let end = to.border_towards(from.centre);
    let sideways = left_of(end - start) * bend * 4.0 / 3.0;
    let first = start.lerp(end, inset) + sideways;
    let second = end.lerp(start, inset) + sideways;
    CubicBez::new(
        from.border_towards(first),
        first,
        second,
        to.border_towards(second),
    )
}

/// A box of `size` just clear of the line through `point` that has the unit normal `outward`.
pub(super) fn beside(point: Point, outward: Vec2, size: Size) -> Rect {
    let half = size.to_vec2() / 2.0;
    // Beside a slanting line, the box's corner should be at the point; beside a level one, the
    // middle of its side.
    let to_centre = Vec2::new(
        half.x * (2.0 * outward.x).clamp(-1.0, 1.0),
        half.y * (2.0 * outward.y).clamp(-1.0, 1.0),
    );
    let needed = half.x * outward.x.abs() + half.y * outward.y.abs() + LABEL_GAP;
    Rect::from_center_size(
        point + to_centre + outward * (needed - to_centre.dot(outward)),
        size,
    )
}

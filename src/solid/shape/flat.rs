//! Geometry within one plane.

use glam::{DVec2, DVec3, dvec2};

use super::{Edge, Face, Plane};
use crate::gmap::crosses_ray;

/// Coordinates on a plane, which turn counterclockwise as seen from its front.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    origin: DVec3,
    right: DVec3,
    up: DVec3,
}

impl Axes {
    pub fn on(plane: Plane) -> Self {
        let right = plane.normal.any_orthonormal_vector();
        Self { origin: plane.point, right, up: plane.normal.cross(right) }
    }

    #[inline]
    pub fn flatten(&self, point: DVec3) -> DVec2 {
        let offset = point - self.origin;
        dvec2(offset.dot(self.right), offset.dot(self.up))
    }

    /// Those of the first and the second coordinate.
    pub fn directions(&self) -> [DVec3; 2] {
        [self.right, self.up]
    }

    pub fn lift(&self, point: DVec2) -> DVec3 {
        self.origin + (self.right * point.x + self.up * point.y)
    }
}

/// The border of a flat region, which lies to the left of each edge.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub edges: &'a [Edge],
    pub points: &'a [DVec3],
    pub axes: Axes,
}

impl<'a> Outline<'a> {
    pub fn of(face: &'a Face, points: &'a [DVec3]) -> Self {
        Self { edges: &face.edges, points, axes: Axes::on(face.plane) }
    }

    fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.edges.iter().map(|edge| {
            let [from, to] = edge.ends(self.points);
            [self.axes.flatten(from), self.axes.flatten(to)]
        })
    }

    /// Whether a point, moved onto the plane, lies in the region.
    pub fn covers(&self, point: DVec3) -> bool {
        encloses(self.segments(), self.axes.flatten(point))
    }

    /// Whether a point, moved onto the plane, is within `reach` of the border.
    pub fn passes_near(&self, point: DVec3, reach: f64) -> bool {
        passes_near(self.segments(), self.axes.flatten(point), reach)
    }

    /// A point well within the region: halfway across it from near the middle of its longest edge.
    pub fn inner_point(&self, tolerance: f64) -> Option<DVec3> {
        let length = |[from, to]: &[DVec2; 2]| from.distance_squared(*to);
        let [from, to] = self.segments().max_by(|a, b| length(a).total_cmp(&length(b)))?;
        // Not the very middle, where symmetric shapes have their corners.
        let start = from.lerp(to, 0.493_719);
        let along = (to - from).try_normalize()?;
        let depth_of = |segment: [DVec2; 2]| {
            let [a, b] = segment
                .map(|end| end - start)
                .map(|end| dvec2(along.perp_dot(end), along.dot(end)));
            let is_crossed = (a.y > 0.0) != (b.y > 0.0);
            is_crossed.then(|| a.x + (b.x - a.x) * a.y / (a.y - b.y))
        };
        let depths = self.segments().filter_map(depth_of).filter(|&depth| depth > tolerance / 8.0);
        let depth = depths.min_by(f64::total_cmp)?;
        Some(self.axes.lift(start + along.perp() * depth / 2.0))
    }
}

/// Whether a point lies in the region that some segments bound.
pub(super) fn encloses(border: impl Iterator<Item = [DVec2; 2]>, point: DVec2) -> bool {
    border.filter(|&[from, to]| crosses_ray(from - point, to - point)).count() % 2 == 1
}

/// Whether a point is within `reach` of any of some segments.
pub(super) fn passes_near(
    mut border: impl Iterator<Item = [DVec2; 2]>,
    point: DVec2,
    reach: f64,
) -> bool {
    border.any(|[from, to]| {
        let share = (point - from).dot(to - from) / from.distance_squared(to);
        point.distance_squared(from.lerp(to, share.clamp(0.0, 1.0))) <= reach * reach
    })
}

/// A number that rises with the angle of a direction, from 0 to 4 in a full turn. Unlike an
/// arctangent, it is rounded alike on every machine.
pub(crate) fn turn_order(direction: DVec2) -> f64 {
    let share = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y >= 0.0 { 1.0 - share } else { 3.0 + share }
}

/// Above 0 for a polygon that turns counterclockwise.
pub(crate) fn signed_area(polygon: &[DVec2]) -> f64 {
    let fan = polygon.windows(2).map(|pair| (pair[0] - polygon[0]).perp_dot(pair[1] - polygon[0]));
    fan.sum::<f64>() / 2.0
}

/// The mean of the corners.
pub(crate) fn centroid(polygon: &[DVec2]) -> DVec2 {
    polygon.iter().sum::<DVec2>() / polygon.len() as f64
}

/// The part of a polygon within a convex one that turns counterclockwise.
pub(crate) fn clip(polygon: &[DVec2], convex: &[DVec2]) -> Vec<DVec2> {
    let room = polygon.len() + convex.len();
    let (mut kept, mut corners) = (Vec::with_capacity(room), Vec::with_capacity(room));
    kept.extend(polygon);
    for (&from, &to) in convex.iter().zip(convex.iter().cycle().skip(1)) {
        std::mem::swap(&mut corners, &mut kept);
        kept.clear();
        let height = |point: DVec2| (to - from).perp_dot(point - from);
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            if height(a) >= 0.0 {
                kept.push(a);
            }
            if (height(a) >= 0.0) != (height(b) >= 0.0) {
                kept.push(a.lerp(b, height(a) / (height(a) - height(b))));
            }
        }
    }
    kept
}

/// Each hole hangs by its rightmost corner on the nearest corner further right, which is on the
/// outer loop or on a hole that hangs already.
pub(crate) fn hole_seams(corners: &[DVec2], hole_starts: &[usize]) -> Vec<[usize; 2]> {
    let Some(&first_hole) = hole_starts.first() else { return Vec::new() };
    let ends = hole_starts[1..].iter().copied().chain([corners.len()]);
    let holes = hole_starts.iter().zip(ends).map(|(&start, end)| start..end);
    let by_x = |a: &usize, b: &usize| corners[*a].x.total_cmp(&corners[*b].x);
    let mut holes: Vec<_> =
        holes.filter_map(|hole| Some((hole.clone().max_by(by_x)?, hole))).collect();
    holes.sort_by(|a, b| by_x(&b.0, &a.0));
    let mut hung: Vec<_> = (0..first_hole).collect();
    let mut seams = Vec::new();
    for (own, hole) in holes {
        let cost = |&other: &usize| {
            (corners[other].x <= corners[own].x, corners[other].distance_squared(corners[own]))
        };
        let nearest = hung
            .iter()
            .min_by(|a, b| cost(a).partial_cmp(&cost(b)).unwrap_or(std::cmp::Ordering::Equal));
        seams.extend(nearest.map(|&other| [other, own]));
        hung.extend(hole);
    }
    seams
}

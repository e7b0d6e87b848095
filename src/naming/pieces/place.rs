//! The place that the borders of a name enclose.

use glam::DVec3;

use super::shape::{Shape, lies_in};
use crate::naming::{Border, Side};
use crate::plane::Plane;

/// A border, with the plane that each of its faces has now.
pub(super) struct Located<'a> {
    pub border: &'a Border,
    pub planes: Vec<Option<Plane>>,
}

/// Whether a shape reaches into the place of any part of the named piece.
pub(super) fn reaches_place(shape: &Shape, borders: &[Located<'_>]) -> bool {
    let corner = shape.corners().next().unwrap_or_default();
    let parts = borders.iter().map(|it| it.border.part_count()).fold(1, usize::max);
    (0..parts).any(|part| {
        let planes: Vec<_> = borders.iter().filter_map(|it| it.facing(part, corner)).collect();
        shape.reaches_into(&planes)
    })
}

impl Located<'_> {
    /// Whether it had a plane, and has none now.
    pub fn is_lost(&self) -> bool {
        self.border.part_count() > 0 && self.planes.iter().all(Option::is_none)
    }

    /// Whether one of its planes passes through a corner of a shape, and not through all of that.
    pub fn ends(&self, shape: &Shape, corner: DVec3) -> bool {
        self.planes.iter().flatten().any(|&plane| {
            lies_in(corner, plane) && !shape.corners().all(|other| lies_in(other, plane))
        })
    }

    /// Whether a shape reaches the side on which the named piece lay.
    pub fn has_on_own_side(&self, shape: &Shape) -> bool {
        reaches_place(shape, std::slice::from_ref(self))
    }

    /// The plane that a part lies in front of. Of several, it is the one that leaves the most room
    /// near a point.
    fn facing(&self, part: usize, point: DVec3) -> Option<Plane> {
        let faces = self.border.0.iter().zip(&self.planes);
        let planes = faces.filter_map(|(bound, &plane)| match (*bound.sides.get(part)?)? {
            Side::InFront => plane,
            Side::Behind => plane.map(Plane::reversed),
        });
        planes.max_by(|a, b| a.height(point).total_cmp(&b.height(point)))
    }
}

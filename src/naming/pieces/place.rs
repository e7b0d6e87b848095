//! The place that the borders of a name enclose.

use glam::DVec3;

use super::shape::{Shape, are_flush, lies_in};
use crate::naming::{Border, Side};
use crate::plane::Plane;

/// A border, with the plane that each of its faces has now.
#[derive(Clone)]
pub(super) struct Located<'a> {
    pub border: &'a Border,
    pub planes: Vec<Option<Plane>>,
}

/// Whether a shape reaches into the place of any part of the named piece.
pub(super) fn reaches_place(shape: &Shape, borders: &[Located<'_>]) -> bool {
    let parts = borders.iter().map(|it| it.border.part_count()).fold(1, usize::max);
    (0..parts).any(|part| {
        let planes: Vec<_> = borders.iter().filter_map(|it| it.limit(part, shape)).collect();
        shape.reaches_into(&planes)
    })
}

impl Located<'_> {
    /// Whether it had a plane, and has none now.
    pub fn is_lost(&self) -> bool {
        self.border.part_count() > 0 && self.planes.iter().all(Option::is_none)
    }

    pub fn is_flush_with(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|border| border.planes.iter().find_map(|&it| it));
        own.zip(other).is_some_and(|(own, other)| are_flush(own, other))
    }

    /// Whether one of its planes passes through a corner of a shape, and not through all of that.
    pub fn ends(&self, shape: &Shape, corner: DVec3) -> bool {
        self.planes.iter().flatten().any(|&plane| {
            lies_in(corner, plane) && !shape.corners().all(|other| lies_in(other, plane))
        })
    }

    /// Whether a shape lies on both sides of one of its planes.
    pub fn passes_through(&self, shape: &Shape) -> bool {
        self.planes.iter().flatten().any(|&plane| shape.parted_by(plane).is_some())
    }

    /// Whether it is a border of the named piece, and a shape that it ends at a corner reaches the
    /// side on which that piece lay.
    pub fn has_on_own_side_at(&self, corner: DVec3, shape: &Shape) -> bool {
        if !self.border.is_own() {
            return false;
        }
        let mut here = self.clone();
        here.planes.iter_mut().for_each(|it| *it = it.filter(|&plane| lies_in(corner, plane)));
        reaches_place(shape, &[here])
    }

    /// Whether it has a plane, and all of an edge is on the side of that where the named one lay.
    pub fn has_wholly_on_own_side(&self, edge: &Shape) -> bool {
        let is_in_front = |plane| edge.side_of(plane) == Some(Side::InFront);
        self.facing(0).next().is_some() && self.facing(0).all(is_in_front)
    }

    /// Its planes, turned so that a part of the named piece lay in front of them.
    pub fn facing(&self, part: usize) -> impl Iterator<Item = Plane> {
        let faces = self.border.0.iter().zip(&self.planes);
        faces.filter_map(move |(bound, &plane)| match (*bound.sides.get(part)?)? {
            Side::InFront => plane,
            Side::Behind => plane.map(Plane::reversed),
        })
    }

    /// Of flush faces that have parted, the one that leaves a part the most room near a shape. But
    /// where two edges touched, the room between those faces may as well be the other's.
    fn limit(&self, part: usize, shape: &Shape) -> Option<Plane> {
        let point = shape.corners().next().unwrap_or_default();
        let by_room = |a: &Plane, b: &Plane| a.height(point).total_cmp(&b.height(point));
        if shape.is_edge() && self.border.is_own() && self.border.is_of_rival() {
            self.facing(part).min_by(by_room)
        } else {
            self.facing(part).max_by(by_room)
        }
    }
}

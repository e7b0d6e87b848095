//! The triangles that hide things, in the frame of the view.

use glam::{DVec2, DVec3};

use crate::solid::{Extent, ExtentTree};

#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    /// Counterclockwise on the sheet.
    pub corners: [DVec3; 3],
    /// Of length 1, on the side of the eye.
    pub normal: DVec3,
    /// Which fill it has. A line parts flush facets only if this differs.
    pub fill: usize,
    /// Whether it is the far side of a closed body.
    pub is_back: bool,
}

impl Facet {
    /// Nothing if the triangle is seen from its edge.
    pub fn new(corners: [DVec3; 3], fill: usize, is_closed: bool, precision: f64) -> Option<Self> {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        let longest = [b - a, c - b, a - c].map(|side| side.truncate().length());
        if normal.z.abs() <= precision * DVec3::from(longest).max_element() {
            return None;
        }
        let is_turned_away = normal.z < 0.0;
        Some(Self {
            corners: if is_turned_away { [a, c, b] } else { corners },
            normal: normal.normalize() * normal.z.signum(),
            fill,
            is_back: is_turned_away && is_closed,
        })
    }

    /// How far a point is behind the facet's plane.
    pub fn depth_of(&self, point: DVec3) -> f64 {
        (self.corners[0] - point).dot(self.normal)
    }

    /// The stretch of a segment that the facet covers on the sheet.
    pub fn covered(&self, [from, to]: [DVec2; 2]) -> Option<Stretch> {
        let [a, b, c] = self.corners.map(DVec3::truncate);
        [[a, b], [b, c], [c, a]].into_iter().try_fold(Stretch::WHOLE, |stretch, [start, end]| {
            stretch.where_positive([from, to].map(|point| (end - start).perp_dot(point - start)))
        })
    }
}

pub(super) struct Facets {
    pub all: Vec<Facet>,
    pub tree: ExtentTree,
}

impl Facets {
    pub fn new(all: Vec<Facet>) -> Self {
        Self { tree: ExtentTree::new(all.iter().map(|facet| Extent::of(facet.corners))), all }
    }
}

/// A part of a segment, in shares of its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stretch {
    pub start: f64,
    pub end: f64,
}

impl Stretch {
    pub const WHOLE: Self = Self { start: 0.0, end: 1.0 };

    /// What is left where a linear function is not below 0, given its values at the segment's ends.
    pub fn where_positive(self, [first, last]: [f64; 2]) -> Option<Self> {
        let zero = first / (first - last);
        let left = match (first >= 0.0, last >= 0.0) {
            (true, true) => self,
            (true, false) => Self { end: self.end.min(zero), ..self },
            (false, true) => Self { start: self.start.max(zero), ..self },
            (false, false) => return None,
        };
        (left.start < left.end).then_some(left)
    }

    pub fn of(self, [from, to]: [DVec3; 2]) -> [DVec3; 2] {
        [from.lerp(to, self.start), from.lerp(to, self.end)]
    }
}

//! Rays, and what they tell of the inside of a solid.

use glam::{DVec2, DVec3, dvec3};

use super::flat::{encloses, passes_near};
use super::{Extent, Face, Outline};

/// In no simple ratio to the axes or to one another. If a ray grazes an edge, the next is tried.
const DIRECTIONS: [DVec3; 6] = [
    dvec3(0.268_3, 0.891_7, 0.364_5),
    dvec3(-0.743_1, 0.213_9, 0.634_1),
    dvec3(0.529_7, -0.384_1, -0.756_3),
    dvec3(-0.171_1, -0.941_3, 0.290_9),
    dvec3(0.903_7, 0.117_7, -0.411_7),
    dvec3(-0.447_1, 0.587_3, -0.674_7),
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub from: DVec3,
    /// Of length 1.
    pub direction: DVec3,
    pub tolerance: f64,
}

/// How a ray and a face meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Passage {
    Misses,
    /// At this distance.
    Pierces(f64),
    /// At this distance, so near an edge that it cannot be told on which side.
    Grazes(f64),
}

impl Passage {
    /// How far it is to the face, be it on an edge.
    pub fn distance(self) -> Option<f64> {
        match self {
            Self::Misses => None,
            Self::Pierces(distance) | Self::Grazes(distance) => Some(distance),
        }
    }

    /// Nothing if that cannot be told.
    pub fn pierces(self) -> Option<bool> {
        match self {
            Self::Misses => Some(false),
            Self::Pierces(_) => Some(true),
            Self::Grazes(_) => None,
        }
    }
}

impl Ray {
    #[inline]
    pub fn meets(&self, extent: &Extent) -> bool {
        let Extent { low, high } = extent.grown(self.tolerance);
        let (mut enters, mut leaves) = (0.0, f64::INFINITY);
        for axis in 0..3 {
            let (from, direction) = (self.from[axis], self.direction[axis]);
            if direction != 0.0 {
                let (a, b) = ((low[axis] - from) / direction, (high[axis] - from) / direction);
                enters = a.min(b).max(enters);
                leaves = a.max(b).min(leaves);
            } else if from < low[axis] || from > high[axis] {
                return false;
            }
        }
        enters <= leaves
    }

    pub fn passage(&self, face: &Face, points: &[DVec3]) -> Passage {
        let distance = face.plane.reach(self.from, self.direction);
        if !distance.is_finite() || distance < 0.0 || !self.meets(&face.extent) {
            return Passage::Misses;
        }
        let point = self.from + self.direction * distance;
        let outline = Outline::of(face, points);
        if outline.passes_near(point, 4.0 * self.tolerance) {
            Passage::Grazes(distance)
        } else if outline.covers(point) {
            Passage::Pierces(distance)
        } else {
            Passage::Misses
        }
    }

    /// The same for a face that is given as polygons in its plane, which the ray meets at a point
    /// and a distance.
    pub fn passage_at(&self, point: DVec2, distance: f64, loops: &[&[DVec2]]) -> Passage {
        let border = loops.iter().flat_map(|corners| {
            corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
        });
        if passes_near(border.clone(), point, 4.0 * self.tolerance) {
            Passage::Grazes(distance)
        } else if encloses(border, point) {
            Passage::Pierces(distance)
        } else {
            Passage::Misses
        }
    }

    /// Whether the ray pierces an odd number of the faces. Nothing if it grazes one.
    pub fn parity<'a>(
        &self,
        faces: impl IntoIterator<Item = &'a Face>,
        points: &[DVec3],
    ) -> Option<bool> {
        let mut passages = faces.into_iter().map(|face| self.passage(face, points));
        passages.try_fold(false, |is_odd, passage| Some(is_odd != passage.pierces()?))
    }
}

/// Whether a point is inside a closed surface, which `parity` sends rays through. Nothing if the
/// point is on an edge of it.
pub(crate) fn is_inside(
    point: DVec3,
    tolerance: f64,
    mut parity: impl FnMut(Ray) -> Option<bool>,
) -> Option<bool> {
    let ray = |direction: DVec3| Ray { from: point, direction: direction.normalize(), tolerance };
    DIRECTIONS.into_iter().find_map(|direction| parity(ray(direction)))
}

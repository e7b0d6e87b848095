//! What points are put on.

use glam::DVec3;

use crate::gmap::Dart;
use crate::sketch::Plane;
use crate::tolerance;

/// A face, or else the ground or another plane that has no face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Surface {
    pub face: Option<Dart>,
    pub plane: Plane,
}

impl Surface {
    pub fn ground() -> Self {
        Self { face: None, plane: Plane::ground(0.0) }
    }

    pub fn is_level(&self) -> bool {
        self.plane.normal().y.abs() > tolerance::LEVEL_FACE
    }

    /// Whether a point is in its plane.
    pub fn holds(&self, point: DVec3) -> bool {
        let gap = (point - self.plane.origin).dot(self.plane.normal()).abs();
        gap <= tolerance::coincidence(point.abs().max_element())
    }

    pub fn is_flush_with(&self, other: &Self) -> bool {
        let tilt = self.plane.normal().cross(other.plane.normal()).length();
        tilt < tolerance::SAME_DIRECTION && self.holds(other.plane.origin)
    }

    /// A point that is in the plane already stays exactly as it is.
    pub fn project(&self, point: DVec3) -> DVec3 {
        if self.holds(point) { point } else { self.plane.lift(self.plane.flatten(point)) }
    }
}

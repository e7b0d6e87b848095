//! Where a sketch lies in space.

use glam::{DVec2, DVec3, dvec2};

/// The axes have length 1 and are square to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub origin: DVec3,
    pub x: DVec3,
    pub y: DVec3,
}

impl Plane {
    /// Level, with x to the east and y to the north.
    pub fn ground(height: f64) -> Self {
        Self { origin: DVec3::Y * height, x: DVec3::X, y: DVec3::NEG_Z }
    }

    /// Towards the side from which y is to the left of x.
    pub fn normal(&self) -> DVec3 {
        self.x.cross(self.y)
    }

    pub fn lift(&self, point: DVec2) -> DVec3 {
        self.origin + (self.x * point.x + self.y * point.y)
    }

    /// With its origin at the lower left corner of the rectangle around some points.
    pub fn at_lower_left_of(self, points: &[DVec3]) -> Self {
        let corner = points.iter().map(|&point| self.flatten(point)).reduce(DVec2::min);
        Self { origin: self.lift(corner.unwrap_or_default()), ..self }
    }

    /// The nearest point of the plane.
    pub fn flatten(&self, point: DVec3) -> DVec2 {
        let offset = point - self.origin;
        dvec2(offset.dot(self.x), offset.dot(self.y))
    }
}

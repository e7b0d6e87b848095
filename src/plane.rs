//! A plane with a front and a back.

use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub point: DVec3,
    /// Of length 1, or 0 for a face without area.
    pub normal: DVec3,
}

impl Plane {
    /// How far a point is in front of the plane.
    #[inline]
    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.point).dot(self.normal)
    }

    /// The plane moved forward.
    pub fn shifted(self, distance: f64) -> Self {
        Self { point: self.point + self.normal * distance, ..self }
    }

    /// How many times `direction` it is from a point to the plane.
    pub fn reach(&self, from: DVec3, direction: DVec3) -> f64 {
        -self.height(from) / direction.dot(self.normal)
    }

    pub fn reversed(self) -> Self {
        Self { normal: -self.normal, ..self }
    }
}

/// The part of a convex polygon in which a linear function is not below 0.
pub(crate) fn clip(polygon: &[DVec3], function: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (first, last) = (function(from), function(to));
        if first >= 0.0 {
            kept.push(from);
        }
        if first * last < 0.0 {
            kept.push(from.lerp(to, first / (first - last)));
        }
    }
    kept
}

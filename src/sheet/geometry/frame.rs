//! The coordinates of a view.

use glam::{DVec2, DVec3, dvec2, dvec3};

use crate::solid::Extent;
use crate::view::{Bearing, Projection};

/// Within what distance points count as the same in the drawing of a model: far below what can be
/// printed, and well above the rounding of its coordinates.
pub(crate) fn precision(extent: Extent) -> f64 {
    (1e-7 * extent.diagonal()).max(64.0 * f64::EPSILON * extent.magnitude())
}

/// X runs to the right, Y up the sheet, and Z towards the eye. They count from the middle of the
/// model, so that a site far from the origin loses no digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    center: DVec3,
    right: DVec3,
    up: DVec3,
    towards: DVec3,
    /// What has a greater Z than this is cut away.
    pub cut: Option<f64>,
    pub precision: f64,
}

impl Frame {
    pub fn new(projection: Projection, extent: Extent) -> Self {
        let (from, tilt, on_cut) = match projection {
            Projection::Plan { height } => (Bearing::SOUTH, 90.0, Some(dvec3(0.0, height, 0.0))),
            Projection::Section { x, z, looking } => {
                (looking.turned(180.0), 0.0, Some(dvec3(x, 0.0, z)))
            }
            Projection::Elevation { from } => (from, 0.0, None),
            Projection::Axonometric { from, tilt } => (from, tilt, None),
        };
        let (east, north) = sine_and_cosine(from.degrees());
        let (rise, run) = sine_and_cosine(tilt);
        let level = dvec3(east, 0.0, -north);
        let (towards, right) = (level * run + DVec3::Y * rise, DVec3::Y.cross(level));
        let center = extent.center();
        let cut = on_cut.map(|point| (point - center).dot(towards));
        Self { center, right, up: towards.cross(right), towards, cut, precision: precision(extent) }
    }

    /// A point that is all but on the cut comes to lie exactly on it.
    pub fn project(&self, point: DVec3) -> DVec3 {
        let projected = self.turn(point - self.center);
        match self.cut {
            Some(cut) if (projected.z - cut).abs() <= self.precision => projected.with_z(cut),
            _ => projected,
        }
    }

    pub fn towards_eye(&self) -> DVec3 {
        self.towards
    }

    pub fn turn(&self, direction: DVec3) -> DVec3 {
        dvec3(direction.dot(self.right), direction.dot(self.up), direction.dot(self.towards))
    }

    /// What to add to a projected point to count from the model's origin again.
    pub fn offset(&self) -> DVec2 {
        dvec2(self.center.dot(self.right), self.center.dot(self.up))
    }
}

/// Exact for right angles.
fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) }
}

//! Where on a face the user has clicked, which is where an opening goes.

use glam::DVec3;

use crate::gmap::{Dart, GMap};

/// The parameter that a click sets, in an operation that also has a `width`.
pub(super) const SHIFT: &str = "shift";

#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub face: Dart,
    /// From the middle of the face, to the right as the user sees it.
    across: f64,
    half_width: f64,
}

impl Spot {
    /// Measures as `frame` in `rules/carve.rules` does.
    pub fn new(map: &GMap, face: Dart, point: DVec3, toward_eye: DVec3) -> Option<Self> {
        let normal = map.area_vector(face).try_normalize()?;
        let out = normal * normal.dot(toward_eye).signum();
        let up = if out.y.abs() > 0.999 { DVec3::NEG_Z * out.y } else { DVec3::Y };
        let right = up.cross(out).normalize();
        let places = map.corners(face).0.into_iter().map(|corner| map.point(corner).dot(right));
        let (low, high) = (places.clone().reduce(f64::min)?, places.reduce(f64::max)?);
        let across = point.dot(right) - low.midpoint(high);
        Some(Self { face, across, half_width: (high - low) / 2.0 })
    }

    /// A round number that keeps an opening half its width from the ends of the face. A click
    /// that a centred opening would cover means the middle.
    pub fn shift(self, width: f64) -> f64 {
        if width <= 0.0 || self.across.abs() < width / 2.0 || self.half_width <= width {
            return 0.0;
        }
        let per_unit = 10_f64.powf(-(width / 4.0).log10().floor());
        let room = ((self.half_width - width) * per_unit).floor();
        (self.across * per_unit).round().clamp(-room, room) / per_unit
    }
}

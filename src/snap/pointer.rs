//! The ray under the pointer, in the model's own coordinates.

use glam::DVec3;

use crate::scene::Probe;
use crate::sketch::Plane;

/// Within so many points of the screen, a thing counts as pointed at.
pub(crate) const REACH: f64 = 10.0;

/// A plane that the ray meets at a smaller sine is seen edge on, and has no point under the pointer.
const EDGE_ON: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pointer {
    pub origin: DVec3,
    /// Of length 1.
    pub direction: DVec3,
    /// The size of one point of the screen at the origin, and how much that grows with distance.
    pub point_size: (f64, f64),
    /// The length of the unit in which lengths are to be round.
    pub unit: f64,
}

impl Pointer {
    pub fn new(probe: &Probe, scene_origin: DVec3, unit: f64) -> Self {
        Self {
            origin: scene_origin + probe.origin.as_dvec3(),
            direction: probe.direction.as_dvec3().normalize(),
            point_size: (probe.point_size.0.into(), probe.point_size.1.into()),
            unit,
        }
    }

    pub fn depth(&self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.direction)
    }

    /// The length that one point of the screen covers there.
    pub fn size_at(&self, point: DVec3) -> f64 {
        self.point_size.0 + self.point_size.1 * self.depth(point).max(0.0)
    }

    /// How far from the pointer something appears, in points of the screen.
    pub fn miss(&self, point: DVec3) -> f64 {
        let on_ray = self.origin + self.direction * self.depth(point).max(0.0);
        point.distance(on_ray) / self.size_at(point)
    }

    pub fn on_plane(&self, plane: &Plane) -> Option<DVec3> {
        let slope = self.direction.dot(plane.normal());
        let depth = (plane.origin - self.origin).dot(plane.normal()) / slope;
        // Without perspective, the ray's origin is only where the picture begins.
        let is_ahead = depth > 0.0 || self.point_size.1 == 0.0;
        (slope.abs() > EDGE_ON && is_ahead).then(|| self.origin + self.direction * depth)
    }

    /// How many times `step` from `start` a line comes nearest to the ray, unless it points at the
    /// eye.
    pub fn along(&self, start: DVec3, step: DVec3) -> Option<f64> {
        let [offset, across] =
            [start - self.origin, step].map(|it| it.reject_from_normalized(self.direction));
        let is_seen = across.length() > EDGE_ON * step.length();
        is_seen.then(|| -offset.dot(across) / across.length_squared())
    }

    /// The point of a segment that is nearest to the ray.
    pub fn on_segment(&self, [from, to]: [DVec3; 2]) -> DVec3 {
        from + (to - from) * self.along(from, to - from).unwrap_or(0.0).clamp(0.0, 1.0)
    }

    /// To a power of ten that is too small to aim at, so that lengths come out round.
    pub fn tidy(&self, length: f64, at: DVec3) -> f64 {
        let decimals = -(self.size_at(at) * REACH / self.unit).log10().floor();
        if !decimals.is_finite() {
            return length;
        }
        let count = length / self.unit;
        let scale = 10_f64.powi(decimals.abs() as i32);
        // Dividing by 10 gives the number that is written 0.3, and multiplying by 0.1 does not.
        let rounded = if decimals >= 0.0 {
            (count * scale).round() / scale
        } else {
            (count / scale).round() * scale
        };
        // Adding zero turns -0 into 0.
        rounded * self.unit + 0.0
    }
}

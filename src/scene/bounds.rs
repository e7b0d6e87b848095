//! Boxes along the axes.

use glam::Vec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { low: Vec3::MAX, high: Vec3::MIN }
    }
}

impl Bounds {
    pub fn is_empty(self) -> bool {
        self.low.x > self.high.x
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn center(self) -> Vec3 {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn corners(self) -> impl Iterator<Item = Vec3> {
        (0..8).map(move |bits| {
            Vec3::select([1, 2, 4].map(|bit| bits & bit == 0).into(), self.low, self.high)
        })
    }

    /// Of the sphere around the box.
    pub fn radius(self) -> f32 {
        if self.is_empty() { 0.0 } else { self.low.distance(self.high) / 2.0 }
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        points
            .into_iter()
            .fold(Self::default(), |all, point| all.union(Self { low: point, high: point }))
    }
}

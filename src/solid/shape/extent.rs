//! Boxes along the axes, to rule out quickly what cannot meet.

use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub low: DVec3,
    pub high: DVec3,
}

impl Extent {
    pub const EMPTY: Self = Self { low: DVec3::MAX, high: DVec3::MIN };

    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().map(Self::at).fold(Self::EMPTY, Self::union)
    }

    pub fn at(point: DVec3) -> Self {
        Self { low: point, high: point }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }

    pub fn center(self) -> DVec3 {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn diagonal(self) -> f64 {
        self.low.distance(self.high)
    }

    /// The largest size of any coordinate, which tells how coarsely they are rounded.
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs()).max_element()
    }
}

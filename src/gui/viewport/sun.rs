//! Where the light comes from.

use glam::Vec3;

/// Both angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sun {
    /// Clockwise from north, which is −Z.
    pub bearing: f32,
    /// Above the horizon.
    pub height: f32,
}

impl Default for Sun {
    /// From the first view's left, so that shadows fall where they are seen.
    fn default() -> Self {
        Self { bearing: 230.0, height: 40.0 }
    }
}

impl Sun {
    pub const HEIGHTS: std::ops::RangeInclusive<f32> = 10.0..=90.0;

    /// From the model to the sun.
    pub fn direction(self) -> Vec3 {
        let (east, north) = self.bearing.to_radians().sin_cos();
        let (up, level) = self.height.to_radians().sin_cos();
        Vec3::new(east * level, up, -north * level)
    }

    pub fn compass_point(self) -> &'static str {
        ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][(self.bearing / 45.0).round() as usize % 8]
    }
}

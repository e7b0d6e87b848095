//! Which way is right and up on a face, and where its middle is. Formulas, scripts, handles and
//! clicks all measure with this.
//!
//! Saved steps hold lengths in these axes, and scripts compare the points that they build from
//! them, so not even the order of the arithmetic may change.

use glam::{DQuat, DVec3};

use crate::gmap::{Dart, GMap};
use crate::tolerance;

/// Axes on a face as seen from outside, and the smallest rectangle along them that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FaceFrame {
    pub out: DVec3,
    /// Level.
    pub right: DVec3,
    /// Uphill. On a level face it is away from the front as seen from above, along −Z.
    pub up: DVec3,
    pub center: DVec3,
    pub width: f64,
    pub height: f64,
}

impl FaceFrame {
    /// `out` is the unit normal that points out of the face's volume.
    pub fn new(map: &GMap, face: Dart, out: DVec3) -> Self {
        Self::around(map, face, out, &map.corners(face).0)
    }

    /// The face's axes, with the rectangle around some other vertices, as seen square to the face.
    pub fn around(map: &GMap, face: Dart, out: DVec3, vertices: &[Dart]) -> Self {
        let is_level = out.y.abs() > tolerance::LEVEL_FACE;
        let roughly_up = if is_level { DVec3::new(0.0, 0.0, -out.y) } else { DVec3::Y };
        let right = roughly_up.cross(out).normalize_or_zero();
        let up = out.cross(right);
        let extent = |axis: DVec3| {
            let places = vertices.iter().map(|&vertex| map.point(vertex).dot(axis));
            let low = places.clone().fold(f64::INFINITY, f64::min);
            (low, places.fold(f64::NEG_INFINITY, f64::max))
        };
        let (left_end, right_end) = extent(right);
        let (bottom, top) = extent(up);
        let mut center = out * map.point(face).dot(out);
        center += right * (left_end + right_end) / 2.0;
        center += up * (bottom + top) / 2.0;
        Self { out, right, up, center, width: right_end - left_end, height: top - bottom }
    }

    /// With the axes turned counterclockwise. The rectangle stays as it was measured.
    pub fn turned(self, degrees: f64) -> Self {
        let turn = DQuat::from_scaled_axis(self.out.normalize_or_zero() * degrees.to_radians());
        Self { right: turn * self.right, up: turn * self.up, ..self }
    }

    /// The point so far right of the middle, and so far above the foot.
    pub fn point(&self, across: f64, above: f64) -> DVec3 {
        self.center + self.right * across + self.up * (above - self.height / 2.0)
    }

    /// How far a point is right of the middle, and above the foot.
    pub fn measure(&self, point: DVec3) -> (f64, f64) {
        let offset = point - self.center;
        (offset.dot(self.right), offset.dot(self.up) + self.height / 2.0)
    }
}

/// Where the place of a thing on a face is measured from. From an end it is the clear distance to
/// the thing's nearer side, as a tape gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MeasuredFrom {
    #[default]
    Middle,
    Left,
    Right,
}

impl MeasuredFrom {
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "middle" => Some(Self::Middle),
            "left" => Some(Self::Left),
            "right" => Some(Self::Right),
            _ => None,
        }
    }

    /// 1 if the distance grows to the right, and else -1.
    pub fn sign(self) -> f64 {
        if self == Self::Right { -1.0 } else { 1.0 }
    }

    /// How far right of the face's middle the middle of a thing of some width is, at a distance.
    pub fn across(self, distance: f64, width: f64, frame: &FaceFrame) -> f64 {
        match self {
            Self::Middle => distance,
            _ => self.sign() * (distance - (frame.width - width) / 2.0),
        }
    }

    /// The reverse of [`Self::across`].
    pub fn distance(self, across: f64, width: f64, frame: &FaceFrame) -> f64 {
        self.sign() * (across - self.across(0.0, width, frame))
    }
}

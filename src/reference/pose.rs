//! How a step moves its reference from where the file has it.

use glam::{DAffine3, DQuat, DVec2, DVec3, Vec3Swizzles};

use crate::gmap::Value;
use crate::rule::Arguments;
use crate::tolerance::SAME_PLACE;

/// The parameters of the operation `Reference`. They apply from the last to the first, around the
/// model's zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub shift: DVec3,
    /// In degrees, counterclockwise from above.
    pub turn: f64,
    /// In degrees. At 90, north points up.
    pub tilt: f64,
    pub scale: f64,
    pub is_flat: bool,
}

/// Where two points of a reference belong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    /// So far apart. The first stays.
    Distance(f64),
    /// At two points of the model.
    Points([DVec3; 2]),
    /// So far east and north in the survey, at the height that they have.
    Surveyed([DVec2; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the two points must be apart on the plan")]
pub(crate) struct SamePoints;

impl Default for Pose {
    fn default() -> Self {
        Self::of(&Arguments::new())
    }
}

impl Pose {
    pub fn of(arguments: &Arguments) -> Self {
        let number = |name: &str, default| match arguments.get(name) {
            Some(&Value::Number(number)) => number,
            _ => default,
        };
        Self {
            shift: match arguments.get("shift") {
                Some(&Value::Vector(shift)) => shift.into(),
                _ => DVec3::ZERO,
            },
            turn: number("turn", 0.0),
            tilt: number("tilt", 0.0),
            scale: number("scale", 1.0),
            is_flat: arguments.get("flat") == Some(&Value::Boolean(true)),
        }
    }

    pub fn arguments(self) -> [(&'static str, Value); 5] {
        [
            ("shift", Value::Vector(self.shift.into())),
            ("turn", Value::Number(self.turn)),
            ("tilt", Value::Number(self.tilt)),
            ("scale", Value::Number(self.scale)),
            ("flat", Value::Boolean(self.is_flat)),
        ]
    }

    pub(super) fn transform(self) -> DAffine3 {
        let scale = DVec3::new(1.0, if self.is_flat { 0.0 } else { 1.0 }, 1.0) * self.scale;
        let rotation = DQuat::from_rotation_y(self.turn.to_radians())
            * DQuat::from_rotation_x(self.tilt.to_radians());
        DAffine3::from_scale_rotation_translation(scale, rotation, self.shift)
    }

    /// The pose that takes two points of the model, as they are with this one, to two others. The
    /// second is met on the plan, and may stay higher or lower.
    pub fn matching(self, from: [DVec3; 2], to: [DVec3; 2]) -> Result<Self, SamePoints> {
        let [old, new] = [from, to].map(|[first, second]| (second - first).xz());
        if !(old.length() > SAME_PLACE && new.length() > SAME_PLACE) {
            return Err(SamePoints);
        }
        let angle = libm::atan2(new.perp_dot(old), new.dot(old));
        Ok(self.moved(from[0], to[0], new.length() / old.length(), angle))
    }

    /// The pose with which two points are a distance apart. The first stays.
    pub fn spanning(self, [first, second]: [DVec3; 2], distance: f64) -> Result<Self, SamePoints> {
        if !(first.distance(second) > SAME_PLACE && distance > SAME_PLACE) {
            return Err(SamePoints);
        }
        Ok(self.moved(first, first, distance / first.distance(second), 0.0))
    }

    fn moved(self, pivot: DVec3, to: DVec3, factor: f64, angle: f64) -> Self {
        Self {
            shift: to + DQuat::from_rotation_y(angle) * (self.shift - pivot) * factor,
            turn: (self.turn + angle.to_degrees() + 180.0).rem_euclid(360.0) - 180.0,
            scale: self.scale * factor,
            ..self
        }
    }
}

//! The standard views.

use std::f32::consts::{FRAC_PI_2, PI};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standpoint {
    Corner,
    Front,
    Back,
    Right,
    Left,
    Top,
    Bottom,
}

impl Standpoint {
    pub const ALL: [Self; 7] =
        [Self::Corner, Self::Front, Self::Back, Self::Right, Self::Left, Self::Top, Self::Bottom];

    /// Yaw and pitch.
    pub fn angles(self) -> (f32, f32) {
        match self {
            Self::Corner => (0.6, 0.38),
            Self::Front => (0.0, 0.0),
            Self::Back => (PI, 0.0),
            Self::Right => (FRAC_PI_2, 0.0),
            Self::Left => (-FRAC_PI_2, 0.0),
            Self::Top => (0.0, FRAC_PI_2),
            Self::Bottom => (0.0, -FRAC_PI_2),
        }
    }
}

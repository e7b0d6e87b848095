//! Why an operation on solids is refused.

use glam::DVec3;

use super::boolean::Undecided;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SolidError {
    #[error("the {0} is not closed: it is open at {at}", at = coordinates(*.1))]
    Open(Operand, DVec3),
    #[error("the {0} passes through itself at {at}", at = coordinates(*.1))]
    Crossing(Operand, DVec3),
    #[error("the {0} has no inside, since its surface at {at} has only one side", at = coordinates(*.1))]
    OneSided(Operand, DVec3),
    #[error("the {0} at {at} has no inside, since its faces have no area", at = coordinates(*.1))]
    Thin(Operand, DVec3),
    #[error(
        "the face at {at} is glued to another volume; join the two with Dissolve face first",
        at = coordinates(*.0)
    )]
    Glued(DVec3),
    #[error(
        "faces at {at} are neither flush nor clearly apart; make them meet, or move them further apart",
        at = coordinates(*.0)
    )]
    Undecided(DVec3),
    #[error("{0}")]
    Unfit(&'static str),
    #[error("it would make too many darts")]
    TooLarge,
    /// The step is cancelled, or has used up its effort.
    #[error("it was stopped")]
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Solid,
    Tool,
}

impl SolidError {
    /// Where the fault is, if it is at one place.
    pub fn place(self) -> Option<DVec3> {
        match self {
            Self::Open(_, place)
            | Self::Crossing(_, place)
            | Self::OneSided(_, place)
            | Self::Thin(_, place)
            | Self::Glued(place)
            | Self::Undecided(place) => Some(place),
            Self::Unfit(_) | Self::TooLarge | Self::Stopped => None,
        }
    }
}

impl From<Undecided> for SolidError {
    fn from(Undecided(place): Undecided) -> Self {
        Self::Undecided(place)
    }
}

impl std::fmt::Display for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Solid => "solid",
            Self::Tool => "tool",
        })
    }
}

/// Such as "(1.5, 0, -2.25)".
pub(crate) fn coordinates(point: DVec3) -> String {
    // Adding 0 turns -0 into 0.
    let [x, y, z] = point.to_array().map(|it| (it * 1000.0).round() / 1000.0 + 0.0);
    format!("({x}, {y}, {z})")
}

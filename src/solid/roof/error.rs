//! Why a roof is refused.

use glam::DVec3;

use super::skeleton::MOST_SIDES;
use crate::solid::error::{SolidError, coordinates};

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum RoofError {
    #[error("a roof needs a closed face, and this one is open")]
    OpenFace,
    #[error("a roof needs a flat face, and this one is bent at {}", coordinates(*.0))]
    Bent(DVec3),
    #[error("the face has no width at {}", coordinates(*.0))]
    NoWidth(DVec3),
    #[error("the outline of the roof crosses itself at {}", coordinates(*.0))]
    Crossing(DVec3),
    #[error("a roof can have at most {MOST_SIDES} sides")]
    TooManySides,
    #[error("a picked edge lies under the roof; pick one of its outline, or keep courtyards open")]
    EdgeUnderRoof,
    #[error("nothing is left to cover with this overhang")]
    NothingLeft,
    #[error("this overhang parts the roof into pieces")]
    Parted,
    #[error("no slope reaches the part at {}, which has only gables around it", coordinates(*.0))]
    OnlyGables(DVec3),
    #[error(
        "the gable at {} goes on above another slope, which a shell cannot do; set the thickness to 0",
        coordinates(*.0)
    )]
    GableAboveSlope(DVec3),
    #[error("the roof would touch itself along an edge at {}; change the overhang", coordinates(*.0))]
    Touching(DVec3),
    #[error("the roof would be too flat or too thin to have an inside")]
    TooThin,
    #[error("it would be too large to be placed exactly")]
    TooLarge,
    #[error("this thickness leaves no room under the vault, or parts it")]
    TooThick,
    #[error("a groin vault needs a face with four sides")]
    NotFourSided,
    #[error(transparent)]
    Solid(#[from] SolidError),
    #[error(
        "the slopes near {} cannot be made to meet; move a corner a little, or pick fewer gables",
        coordinates(*.0)
    )]
    Undecided(DVec3),
}

impl RoofError {
    /// Where the fault is, if it is at one place.
    pub fn place(self) -> Option<DVec3> {
        match self {
            Self::Bent(place)
            | Self::NoWidth(place)
            | Self::Crossing(place)
            | Self::OnlyGables(place)
            | Self::GableAboveSlope(place)
            | Self::Touching(place)
            | Self::Undecided(place) => Some(place),
            Self::Solid(error) => error.place(),
            _ => None,
        }
    }
}

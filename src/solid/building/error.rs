//! Why walls, a floor, a storey or the vault of a room are refused.

use glam::DVec3;

use crate::solid::error::SolidError;
use crate::solid::roof::RoofError;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum BuildingError {
    #[error("it would be too low or too thin to have an inside")]
    TooThin,
    #[error("these walls have no level top")]
    NoLevelTop,
    #[error("these walls enclose no room")]
    NoRoom,
    #[error("this face bounds no room; pick the inner side of a wall")]
    NotInRoom,
    #[error(
        "the vault needs walls {needed:.2} high, and these are {found:.2}; give it a lower rise"
    )]
    VaultTooHigh { needed: f64, found: f64 },
    #[error("all of it would lie within walls that are there already")]
    NothingLeft,
    #[error("it would wholly enclose walls that are there already")]
    Engulfing,
    #[error(transparent)]
    Roof(#[from] RoofError),
    #[error(transparent)]
    Solid(#[from] SolidError),
}

impl BuildingError {
    /// Where the fault is, if it is at one place.
    pub fn place(self) -> Option<DVec3> {
        match self {
            Self::Roof(error) => error.place(),
            Self::Solid(error) => error.place(),
            _ => None,
        }
    }
}

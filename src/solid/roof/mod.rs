//! Roofs and vaults on flat faces, from the straight skeleton of their plan.
//!
//! A roof is closed and does not pass through itself, or else it is refused.
//!
//! | File | Knows of |
//! |---|---|
//! | `skeleton/` | polygons alone |
//! | `footprint` | reading the plan off a map |
//! | `eaves`, `ends` | which side of the plan slopes, and how far out it is |
//! | `body` | the faces of the roof, and their labels |
//! | `vault` | bending the slopes, and hollowing them out |

mod body;
mod eaves;
mod ends;
mod error;
mod footprint;
mod skeleton;
mod vault;

use glam::DVec3;

use self::body::Body;
use self::eaves::Eaves;
pub(crate) use self::error::RoofError;
pub(crate) use self::footprint::{Courtyards, Footprint};
pub(crate) use self::vault::{Vault, VaultForm};
use super::tool::Tool;
use crate::gmap::Dart;

/// A roof whose slopes all have one pitch.
#[derive(Clone, Copy)]
pub(crate) struct PitchedRoof<'a> {
    /// In degrees.
    pub pitch: f64,
    pub overhang: f64,
    /// Square to the slopes. At 0 the roof is a filled solid.
    pub thickness: f64,
    /// Darts of [`Footprint::edges`].
    pub gables: &'a [Dart],
    pub high_sides: &'a [Dart],
}

/// A filled roof of a given height, with a ridge along each wing.
pub(crate) struct RidgedRoof {
    pub height: f64,
    pub overhang: f64,
    /// On a plan without wings, the ridge follows the side that is nearest to this direction. If
    /// it is zero, that is the longest side.
    pub along: DVec3,
    pub ends: Ends,
}

#[derive(Clone, Copy)]
pub(crate) enum Ends {
    Gables {
        is_crosswise: bool,
    },
    /// On a plan with four sides, the ridge takes this share of the length.
    Hips {
        ridge: f64,
    },
}

impl PitchedRoof<'_> {
    pub fn on(&self, footprint: &Footprint) -> Result<Tool, RoofError> {
        let mut eaves = Eaves::of(footprint)?;
        eaves.make_gables(self.gables)?;
        eaves.make_high_sides(self.high_sides)?;
        let eaves = eaves.widened(self.overhang)?;
        let (sine, cosine) = self.pitch.to_radians().sin_cos();
        let body = Body { skeleton: &eaves.skeleton()?, eaves: &eaves, rise: sine / cosine };
        if self.thickness > 0.0 {
            // It rests on the edge of the face, and its eaves hang below that.
            body.shell(self.thickness / cosine, self.overhang.max(0.0) * body.rise)
        } else {
            body.filled()
        }
    }
}

impl RidgedRoof {
    pub fn on(&self, footprint: &Footprint) -> Result<Tool, RoofError> {
        let eaves = Eaves::of(footprint)?;
        let direction = ends::ridge_direction(&eaves, self.along);
        let mut eaves = eaves.widened(self.overhang)?;
        match self.ends {
            Ends::Gables { is_crosswise } => {
                ends::make_gables(&mut eaves, direction, is_crosswise)?
            }
            Ends::Hips { ridge } => ends::make_hips(&mut eaves, direction, ridge)?,
        }
        let skeleton = eaves.skeleton()?;
        Body { skeleton: &skeleton, eaves: &eaves, rise: self.height / skeleton.last_time() }
            .filled()
    }
}

/// The direction of a footprint's longest side.
pub(crate) fn longest_side(footprint: &Footprint) -> Result<DVec3, RoofError> {
    let direction = ends::ridge_direction(&Eaves::of(footprint)?, DVec3::ZERO);
    Ok(footprint.direction_in_space(direction))
}

//! The procedures that cut and join solids. Their geometry is in [`crate::solid`].

mod bevel;
mod booleans;
mod cutting;
mod faces;
mod hollow;
mod lofts;
mod openings;
mod plane;
mod regions;
mod roofs;
mod standing;
mod storeys;
mod walls;

use super::{Body, Procedure};
use crate::event::BulletinBoard;

const fn procedure(name: &'static str, run: Body) -> Procedure {
    Procedure {
        name,
        board: BulletinBoard::of_booleans,
        run,
        is_geometric: true,
        complete: None,
        answers_with_one_dart: false,
    }
}

/// For what has a ridge, whose direction a new step notes. A script is given a dart of it, as by
/// the roofs of the first edition.
const fn with_ridge(name: &'static str, run: Body) -> Procedure {
    Procedure {
        complete: Some(roofs::note_direction),
        answers_with_one_dart: true,
        ..procedure(name, run)
    }
}

pub(super) const PROCEDURES: &[Procedure] = &[
    procedure("Union", booleans::union),
    procedure("Subtract", booleans::subtract),
    procedure("Intersect", booleans::intersect),
    procedure("SplitSolid", booleans::split),
    procedure("ChamferEdge", bevel::chamfer),
    procedure("RoundEdge", bevel::round),
    procedure("Extrude", faces::extrude),
    procedure("Revolve", lofts::revolve),
    procedure("RevolveAboutEdge", lofts::revolve_about_edge),
    procedure("Sweep", lofts::sweep),
    procedure("Inset", faces::inset),
    procedure("Hollow", hollow::hollow),
    procedure("Door", openings::door),
    procedure("Window", openings::window),
    procedure("OpeningRow", openings::row),
    procedure("Slot", openings::slot),
    procedure("CutByPlane", plane::cut_by_plane),
    procedure("Walls", walls::walls),
    procedure("Floor", storeys::floor),
    procedure("StoreyWalls", storeys::storey),
    procedure("RoomVault", storeys::room_vault),
    procedure("Roof", roofs::roof),
    procedure("RoofWithGables", roofs::roof_with_gables),
    procedure("LeanTo", roofs::lean_to),
    with_ridge("GableRoof", roofs::gable_roof),
    with_ridge("HipRoof", roofs::hip_roof),
    with_ridge("BarrelVault", roofs::barrel_vault),
    procedure("GroinVault", roofs::groin_vault),
    procedure("Dome", roofs::dome),
    procedure("HalfDome", roofs::half_dome),
];

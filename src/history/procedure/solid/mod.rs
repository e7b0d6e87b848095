//! The procedures that cut and join solids. Their geometry is in [`crate::solid`].

mod bevel;
mod booleans;
mod cutting;
mod faces;
mod hollow;
mod openings;
mod plane;

use super::{Body, Procedure};
use crate::event::BulletinBoard;

const fn procedure(name: &'static str, run: Body) -> Procedure {
    Procedure { name, board: BulletinBoard::of_booleans, run, is_geometric: true }
}

pub(super) const PROCEDURES: &[Procedure] = &[
    procedure("Union", booleans::union),
    procedure("Subtract", booleans::subtract),
    procedure("Intersect", booleans::intersect),
    procedure("SplitSolid", booleans::split),
    procedure("ChamferEdge", bevel::chamfer),
    procedure("RoundEdge", bevel::round),
    procedure("Extrude", faces::extrude),
    procedure("Inset", faces::inset),
    procedure("Hollow", hollow::hollow),
    procedure("Door", openings::door),
    procedure("Window", openings::window),
    procedure("Slot", openings::slot),
    procedure("CutByPlane", plane::cut_by_plane),
];

//! The last word on a result. Operands that are a hair more than the tolerance apart can leave a
//! closed surface with a film in it, and that is no result.

use super::points::Operands;
use super::{NewFace, Undecided};
use crate::solid::shape::{Face, find_crossing};

/// How many tolerances a corner may be out of the plane of its face.
const MAX_WARP: f64 = 128.0;

pub(super) fn check(
    operands: &Operands,
    faces: &[NewFace],
    is_replaced: &[bool],
) -> Result<(), Undecided> {
    let (points, slack) = (&operands.points.positions, MAX_WARP * operands.points.tolerance);
    for NewFace { face, .. } in faces.iter().filter(|new| new.is_cut) {
        if let Some(corner) =
            face.corners(points).find(|&corner| face.plane.height(corner).abs() > slack)
        {
            return Err(Undecided(corner));
        }
    }
    // The two parts of a split lie face to face.
    for is_inner in [false, true] {
        let part = faces.iter().filter(|new| new.is_inner == is_inner);
        let (cut, whole): (Vec<_>, Vec<_>) = part.partition(|new| new.is_cut);
        let mut near: Vec<&Face> = cut.iter().chain(&whole).map(|new| &new.face).collect();
        let staying =
            operands.faces.iter().zip(is_replaced).filter(|&(_, &is_replaced)| !is_replaced);
        near.extend(staying.map(|(face, _)| face));
        if let Some(place) = find_crossing(&near, points, cut.len()) {
            return Err(Undecided(place));
        }
    }
    Ok(())
}

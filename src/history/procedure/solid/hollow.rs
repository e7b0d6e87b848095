//! Hollowing a solid out.

use glam::DVec3;

use super::cutting::{Workpiece, by_solid, misfit, read};
use crate::gmap::Dart;
use crate::history::procedure::Context;
use crate::naming::{OriginKind, Past};
use crate::rule::Misfit;
use crate::solid::tool::{self, Opening};
use crate::solid::{Boolean, Face, Operand, Reading};
use crate::tolerance;

/// A face looks away from another if the cosine between their normals is below minus this, at 135°.
const LOOKS_AWAY: f64 = std::f64::consts::FRAC_1_SQRT_2 + 1e-6;

pub(super) fn hollow(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (thickness, floor) = (context.number("thickness"), context.number("floor"));
    let mut pieces = Vec::new();
    for group in by_solid(context, context.request.hooks[0].clone(), |&dart| dart, Operand::Solid)?
    {
        let (whole, open) = read(context, group.dart, Operand::Solid, |map, solid| {
            let open: Vec<_> = group.targets.iter().map(|&face| solid.side(map, face)).collect();
            Ok((solid.read_all(map), open))
        })?;
        let (past, is_floor) = (context.recording.past(), far_end(&whole, &open));
        let wall_behind = |(&side, is_floor): (&Dart, bool)| match is_floor {
            _ if open.contains(&side) || lines_an_opening(past, side) => 0.0,
            true => floor,
            false => thickness,
        };
        let thicknesses: Vec<_> = whole.sides.iter().zip(is_floor).map(wall_behind).collect();
        let cavity = tool::cavity(&whole, &thicknesses, &open, context.recording.effort());
        let cavity = cavity.map_err(|error| misfit(context, error))?;
        let mut workpiece = Workpiece::new(group.dart, past.now());
        workpiece.apply(context, Boolean::Subtract, &cavity)?;
        pieces.extend(workpiece.pieces);
    }
    Ok(pieces)
}

/// For each face, whether it looks away from the open ones and reaches as far from them as any.
fn far_end(whole: &Reading, open: &[Dart]) -> Vec<bool> {
    let (faces, points) = (&whole.shape.faces, &whole.shape.points);
    let is_open = |&face: &usize| open.contains(&whole.sides[face]);
    let areas =
        (0..faces.len()).filter(is_open).map(|face| faces[face].plane.normal * faces[face].area);
    let inward = -areas.sum::<DVec3>().normalize_or_zero();
    let depth = |point: DVec3| (point - points[0]).dot(inward);
    let deepest = points.iter().copied().map(depth).fold(f64::MIN, f64::max);
    let slack = tolerance::least_size(whole.shape.extent().magnitude());
    let is_far = |face: &Face| {
        face.plane.normal.dot(inward) > LOOKS_AWAY
            && face.corners(points).any(|it| depth(it) >= deepest - slack)
    };
    faces.iter().map(is_far).collect()
}

/// A door or a window that was cut through the solid goes through its walls, and not through the room.
fn lines_an_opening(past: &Past, side: Dart) -> bool {
    let Some((time, face)) = past.boolean_face(side, past.now()) else { return false };
    let mut shares = past.provenance(time).into_iter().flat_map(|it| &it.new_faces[face].shares);
    shares.any(|share| matches!(&share.origin.kind, OriginKind::Made { role, .. } if Opening::has_role(role)))
}

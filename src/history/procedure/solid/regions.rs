//! Lone faces, such as the regions of a sketch, made into solids.

use super::booleans::join;
use super::cutting::{cut, read, read_map, unfit};
use crate::gmap::{Dart, OrbitType};
use crate::history::drawn::Drawn;
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::{self, Tool};
use crate::solid::{Boolean, Cutter, Operand, Reading};

/// Makes a prism of each face, which ends in the face itself. One that a sketch has on a solid is
/// joined to that or cut from it, and so are the pieces of one pick joined to each other. Gives a
/// dart of each face that they have become.
pub(super) fn extrude(
    context: &mut Context<'_>,
    faces: &[Dart],
    distance: f64,
) -> Result<Vec<Dart>, Misfit> {
    let (mut pieces, mut ends) = (Vec::new(), Vec::new());
    for &face in faces {
        let (side, reading) = read_profile(context, face)?;
        let host = host_of(context, side);
        let prism = replace(context, side, &tool::solid_extrusion(&reading, distance))?;
        ends.push((side, context.recording.past().now() - 1));
        match host {
            Some(host) if distance < 0.0 => push_into(context, host, prism)?,
            Some(host) => join(context, &mut vec![host], prism, false)?,
            None => join(context, &mut pieces, prism, false)?,
        }
    }
    let recording = &context.recording;
    let raised =
        ends.into_iter().flat_map(|(side, time)| recording.past().faces_left_of(side, time));
    Ok(raised.filter_map(|end| recording.survivor(end, OrbitType::SIDE)).collect())
}

/// A flat face as seen from its front, with its dart in that reading.
pub(super) fn read_profile(context: &Context<'_>, face: Dart) -> Result<(Dart, Reading), Misfit> {
    let map = read_map(context)?;
    if !map.corners(face).1 {
        return Err(unfit("the face is not closed"));
    }
    let outward = map.outward(face, context.recording.turns_outward(face));
    let turns_outward = outward.dot(map.area_vector(face)) > 0.0;
    let start = if turns_outward { face } else { map.alpha(face, 0) };
    let side = map.corners(start).0.into_iter().min().unwrap_or(start);
    let reading = Reading::of(map, [side]);
    match &reading.shape.faces[..] {
        [only] if only.area > 0.0 => Ok((side, reading)),
        [] | [_] => Err(unfit("the face has no area")),
        _ => Err(unfit("the face is not flat")),
    }
}

/// Puts a solid in the place of a lone face, and gives a dart of it. It is refused unless it is
/// closed and clear of itself.
pub(super) fn replace(context: &mut Context<'_>, side: Dart, tool: &Tool) -> Result<Dart, Misfit> {
    let time = context.recording.past().now();
    let pieces = cut(context, Boolean::Union, side, Cutter::InPlaceOfFace { tool, time })?;
    let solid = pieces.and_then(|pieces| pieces.first().copied());
    let solid = solid.ok_or_else(|| unfit("the face has no area"))?;
    read(context, solid, Operand::Solid, |_, _| Ok(solid))
}

/// The solid that a face's sketch lies on.
fn host_of(context: &mut Context<'_>, face: Dart) -> Option<Dart> {
    let recording = &context.recording;
    let under = Drawn::of(recording.past(), face)?.host()?;
    let host = recording.survivor(under, OrbitType::SIDE);
    let host = host.or_else(|| recording.survivor(under, OrbitType::VOLUME))?;
    read(context, host, Operand::Solid, |_, _| Ok(host)).ok()
}

fn push_into(context: &mut Context<'_>, host: Dart, prism: Dart) -> Result<(), Misfit> {
    let time = context.recording.past().now();
    let cutter = Cutter::Solids { darts: &[prism], is_kept: false, is_last_use: true };
    let has_run = cut(context, Boolean::Subtract, host, cutter)?.is_some();
    let provenance = has_run.then(|| context.recording.past().provenance(time)).flatten();
    let has_met = provenance.is_some_and(|it| it.old_faces.iter().any(|face| !face.is_of_tool));
    if has_met {
        Ok(())
    } else {
        Err(unfit("the face is pushed past the solid that its sketch lies on"))
    }
}

//! Extruding and insetting faces. Both answer with a dart of each face that theirs have become.

use super::cutting::{cut, misfit, read, unfit};
use super::regions;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::{self, Tool};
use crate::solid::{Boolean, Cutter, Operand, Reading, Solid};

pub(super) fn extrude(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let distance = context.number("distance");
    let boolean = if distance > 0.0 { Boolean::Union } else { Boolean::Subtract };
    let (request, map) = (context.request, context.recording.map());
    let (lone, of_solids): (Vec<_>, Vec<_>) =
        request.hooks[0].iter().enumerate().partition(|&(_, &face)| map.is_lone_face(face));
    let mut results = Vec::new();
    for pieces in lone.chunk_by(|a, b| request.pick_of(a.0) == request.pick_of(b.0)) {
        let faces: Vec<_> = pieces.iter().map(|&(_, &face)| face).collect();
        results.extend(regions::extrude(context, &faces, distance)?);
    }
    let faces: Vec<_> = of_solids.into_iter().map(|(_, &face)| face).collect();
    results.extend(each_face(context, &faces, boolean, |context, face| {
        read(context, face, Operand::Solid, |map: &GMap, solid: &Solid| {
            let side = solid.side(map, face);
            let near = solid.read_around(map, map.corners(side).0);
            Ok((side, tool::extrusion(&near, side, distance)))
        })
    })?);
    results.retain(|&dart| context.recording.map().contains(dart));
    Ok(results)
}

pub(super) fn inset(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let width = context.number("width");
    let faces = &context.request.hooks[0];
    each_face(context, faces, Boolean::Imprint, |context, face| {
        let map = context.recording.map();
        // Either side of the face will do, so its lowest dart decides.
        let side = map.orbit(face, OrbitType::SIDE).into_iter().min().unwrap_or(face);
        if !map.corners(side).1 {
            return Err(unfit("the face is not closed"));
        }
        let tool = tool::inset(&Reading::of(map, [side]), width, context.recording.effort());
        Ok((side, tool.map_err(|error| misfit(context, error))?))
    })
}

/// Each face is taken as the ones before it have left it.
fn each_face(
    context: &mut Context<'_>,
    faces: &[Dart],
    boolean: Boolean,
    shape: impl Fn(&mut Context<'_>, Dart) -> Result<(Dart, Tool), Misfit>,
) -> Result<Vec<Dart>, Misfit> {
    let mut results = Vec::new();
    for &target in faces {
        let Some(face) = context.recording.survivor(target, OrbitType::SIDE) else { continue };
        let (side, tool) = shape(context, face)?;
        let time = context.recording.past().now();
        if tool.shape.faces.is_empty()
            || cut(context, boolean, side, Cutter::Shaped { tool: &tool, time })?.is_none()
        {
            return Err(unfit("the face has no area"));
        }
        results.extend(context.recording.past().faces_left_of(side, time));
    }
    results.retain(|&dart| context.recording.map().contains(dart));
    Ok(results)
}

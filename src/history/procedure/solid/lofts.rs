//! Revolving a face, and sweeping it along a sketch.

use glam::{DVec2, DVec3};

use super::cutting::{Workpiece, cut, misfit, read, read_map, unfit};
use super::regions::{read_profile, replace};
use crate::gmap::Dart;
use crate::history::drawn::Drawn;
use crate::history::procedure::Context;
use crate::rule::{FaceFrame, Misfit};
use crate::sketch::{Plane, Shape};
use crate::solid::tool::{Loft, Path, Revolution};
use crate::solid::{Boolean, Cutter, Operand, Reading};
use crate::tolerance;

/// What each face of the result costs of the step's effort, before it is made.
const VISITS_PER_FACE: u64 = 256;

pub(super) fn revolve(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (axis, offset) = (context.word("axis"), context.number("offset"));
    each_profile(context, |context, profile| {
        let plane = plane_of(context, profile);
        let is_level = plane.normal().y.abs() > tolerance::LEVEL_FACE;
        let (along, across) =
            if axis.as_str() == "x" { (plane.x, plane.y) } else { (plane.y, plane.x) };
        let stood_up = (axis.as_str() == "upright" && is_level).then(|| plane.normal());
        turn(context, profile, plane.origin - across * offset, along, stood_up)
    })
}

pub(super) fn revolve_about_edge(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (map, edge) = (read_map(context)?, context.request.hooks[1][0]);
    let (from, to) = (map.point(edge), map.point(map.alpha(edge, 0)));
    let axis = (to - from).try_normalize().ok_or_else(|| unfit("the edge has no length"))?;
    each_profile(context, |context, profile| {
        // Either end of the edge may have been picked, so the face decides which way is forward.
        let face = &profile.shape.faces[0];
        let sides =
            profile.shape.points.iter().map(|&it| axis.cross(it - from).dot(face.plane.normal));
        turn(context, profile, from, axis * sides.sum::<f64>().signum(), None)
    })
}

fn turn(
    context: &Context<'_>,
    profile: &Reading,
    point: DVec3,
    axis: DVec3,
    stood_up: Option<DVec3>,
) -> Result<Loft, Misfit> {
    let (degrees, segments) = (context.number("angle"), context.number("segments") as usize);
    charge(context, profile, segments)?;
    let revolution = Revolution { point, axis, degrees, segments, stood_up };
    revolution.of(profile).map_err(|error| misfit(context, error))
}

pub(super) fn sweep(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let path = path_of(context, context.request.hooks[1][0])?;
    let share_on_left = match context.word("side").as_str() {
        "left" => 1.0,
        "middle" => 0.5,
        _ => 0.0,
    };
    each_profile(context, |context, profile| {
        charge(context, profile, path.roles.len())?;
        let plane = plane_of(context, profile);
        let section = if plane.normal().dot(path.normal).abs() > tolerance::LEVEL_FACE {
            let flat: Vec<_> = profile.shape.points.iter().map(|&it| plane.flatten(it)).collect();
            let width = flat.iter().map(|point| point.x).fold(0.0, f64::max);
            Ok(flat.into_iter().map(|point| point - DVec2::X * width * share_on_left).collect())
        } else {
            path.section_as_drawn(profile)
        };
        section.and_then(|it| path.sweep(profile, it)).map_err(|error| misfit(context, error))
    })
}

/// The line of a sketch that an edge lies on.
fn path_of(context: &Context<'_>, edge: Dart) -> Result<Path, Misfit> {
    let (map, past) = (read_map(context)?, context.recording.past());
    let not_drawn = || unfit("the path must be a line of a sketch, where it was drawn");
    let drawn = Drawn::of(past, edge).ok_or_else(not_drawn)?;
    let (figure, picked) = (drawn.figure(), drawn.edge_of(edge).ok_or_else(not_drawn)?);
    let ends = figure.edges[picked].ends.map(|end| figure.position(end));
    if ![edge, map.alpha(edge, 0)].iter().all(|&end| ends.contains(&map.point(end))) {
        return Err(not_drawn());
    }
    let line = figure.line_through(picked);
    let mut path = Path { corners: Vec::new(), roles: Vec::new(), normal: figure.plane.normal() };
    for &half in &line {
        let own = figure.edges[half.edge];
        path.corners.push(figure.position(figure.ends(half)[0]));
        let is_line = figure.sketch.segment(own.segment).is_ok_and(|it| it.shape == Shape::Line);
        let facet = if is_line { String::new() } else { format!("_{}", own.place + 1) };
        path.roles.push(format!("along{}{facet}", own.family));
    }
    let (first, last) = (figure.ends(line[0])[0], figure.ends(line[line.len() - 1])[1]);
    path.corners.extend((first != last).then(|| figure.position(last)));
    path.drop_straight_corners();
    Ok(path)
}

/// The axes of a profile's sketch, or else of its face, with the origin at its lower left.
fn plane_of(context: &Context<'_>, profile: &Reading) -> Plane {
    let (map, side) = (context.recording.map(), profile.sides[0]);
    let normal = profile.shape.faces[0].plane.normal;
    let drawn = Drawn::of(context.recording.past(), side).map(|drawn| drawn.figure().plane);
    let unturned = drawn.filter(|plane| plane.normal().abs_diff_eq(normal, tolerance::COINCIDENCE));
    let x = unturned.map_or_else(|| FaceFrame::new(map, side, normal).right, |plane| plane.x);
    Plane { origin: map.point(side), x, y: normal.cross(x) }.at_lower_left_of(&profile.shape.points)
}

fn charge(context: &Context<'_>, profile: &Reading, legs: usize) -> Result<(), Misfit> {
    let faces = profile.shape.faces[0].edges.len() * legs;
    context.check_room(8 * faces)?;
    context.recording.effort().spend(VISITS_PER_FACE * faces as u64);
    context.recording.effort().check()
}

/// A lone face is used up, and one of a solid stays. Gives a dart of each new solid.
fn each_profile(
    context: &mut Context<'_>,
    shape: impl Fn(&Context<'_>, &Reading) -> Result<Loft, Misfit>,
) -> Result<Vec<Dart>, Misfit> {
    let mut solids = Vec::new();
    for &face in &context.request.hooks[0] {
        let (side, profile) = read_profile(context, face)?;
        let (Loft { body, cavities }, time) =
            (shape(context, &profile)?, context.recording.past().now());
        let solid = if context.recording.map().is_lone_face(side) {
            replace(context, side, &body)?
        } else {
            let pieces = cut(context, Boolean::Union, side, Cutter::Alone { tool: &body, time })?;
            let solid = pieces.and_then(|pieces| pieces.first().copied()).unwrap_or(side);
            read(context, solid, Operand::Solid, |_, _| Ok(solid))?
        };
        let mut workpiece = Workpiece::new(solid, time);
        for cavity in &cavities {
            workpiece.apply(context, Boolean::Subtract, cavity)?;
        }
        solids.extend(workpiece.pieces);
    }
    Ok(solids)
}

//! Cutting a solid by a plane.

use super::cutting::{Workpiece, by_solid, read, unfit};
use crate::gmap::{Dart, OrbitType};
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::{self, Anchor};
use crate::solid::{Boolean, Extent, Operand, Plane};
use crate::tolerance;

/// The pieces of one pick are cut by one plane, measured from the middle of them all.
pub(super) fn cut_by_plane(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (normal, offset) = (context.vector("axis").normalize(), context.number("offset"));
    let boolean = if context.flag("keep_both") { Boolean::Split } else { Boolean::Subtract };
    let targets: Vec<_> = context.request.hooks[0]
        .iter()
        .enumerate()
        .map(|(at, &it)| (context.request.pick_of(at), it))
        .collect();
    let solids = by_solid(context, targets, |&(_, dart)| dart, Operand::Solid)?;
    let mut pieces = Vec::new();
    for of_pick in solids.chunk_by(|a, b| a.targets[0].0 == b.targets[0].0) {
        let mut points = Vec::new();
        for solid in of_pick {
            points.extend(read(context, solid.dart, Operand::Solid, |map, it| {
                Ok(it.read_all(map).shape.points)
            })?);
        }
        let extent = Extent::of(points.iter().copied());
        let through_middle = Plane { point: extent.center(), normal };
        let heights = points.iter().map(|&point| through_middle.height(point));
        let (low, high) =
            (heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max));
        if (high - low) / 2.0 - offset.abs() <= tolerance::coincidence(extent.magnitude()) {
            return Err(unfit("the plane misses the solid"));
        }
        let plane = through_middle.shifted(low.midpoint(high) + offset);
        for solid in of_pick {
            let cap = Anchor::new(&[solid.dart], OrbitType::VOLUME).label("cap");
            let beyond = tool::half_space(plane, extent, cap).unwrap_or_default();
            let mut workpiece = Workpiece::new(solid.dart, context.recording.past().now());
            workpiece.apply(context, boolean, &beyond)?;
            pieces.extend(workpiece.pieces);
        }
    }
    Ok(pieces)
}

//! Chamfering and rounding edges.

use super::cutting::{Workpiece, by_solid, read, unfit};
use crate::gmap::{Dart, GMap, Links};
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::{self, Bevel};
use crate::solid::{Operand, Solid};

pub(super) fn chamfer(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (size, segments) = (context.number("size"), context.number("segments") as usize);
    bevel(context, Bevel::Chamfer { size, segments })
}

pub(super) fn round(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (radius, segments) = (context.number("radius"), context.number("segments") as usize);
    bevel(context, Bevel::Round { radius, segments })
}

fn bevel(context: &mut Context<'_>, bevel: Bevel) -> Result<Vec<Dart>, Misfit> {
    let (edges, time) = (context.request.hooks[0].clone(), context.recording.past().now());
    let mut planned = Vec::new();
    for group in by_solid(context, edges, |&dart| dart, Operand::Solid)? {
        let shape_tools = |map: &GMap, solid: &Solid| {
            let both_sides =
                |&dart: &Dart| [solid.turning_outward(map, dart), map.across_edge(dart)];
            let edges: Vec<_> = group.targets.iter().map(both_sides).collect();
            let ends = group.targets.iter().flat_map(|&dart| [dart, map.alpha(dart, 0)]);
            tool::bevel(&solid.read_around(map, ends), &edges, bevel)
        };
        planned.push((
            Workpiece::new(group.dart, time),
            read(context, group.dart, Operand::Solid, shape_tools)?,
        ));
    }
    if planned.iter().all(|(_, tools)| tools.is_empty()) {
        return Err(unfit("the faces on both sides of the edge are flush"));
    }
    let mut pieces = Vec::new();
    for (mut workpiece, tools) in planned {
        for (boolean, tool) in tools {
            workpiece.apply(context, boolean, &tool)?;
        }
        pieces.extend(workpiece.pieces);
    }
    Ok(pieces)
}

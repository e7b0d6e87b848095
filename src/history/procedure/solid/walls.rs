//! Walls along the lines of a sketch, and how they meet the walls that are there already.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::cutting::{by_solid, cut, read, read_map, unfit};
use super::standing;
use super::storeys::{add_solids, refusal};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::drawn::Drawn;
use crate::history::procedure::Context;
use crate::naming::Past;
use crate::rule::{Bound, Library, Misfit};
use crate::sketch::HalfEdge;
use crate::solid::building::{self, BuildingError, Line, Plan, Side, Walls, in_plan};
use crate::solid::tool::{Anchor, Tool};
use crate::solid::{Boolean, Cutter, Extent, Operand, Reading};
use crate::tolerance;

/// A solid of walls that is there already.
struct Neighbour {
    dart: Dart,
    /// The edges of its tops, which lie to their left.
    borders: Vec<[DVec2; 2]>,
}

pub(super) fn walls(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (mut picks, mut solids) = (context.request.hooks[0].clone(), Vec::new());
    while let Some(&first) = picks.first() {
        let (map, past) = (read_map(context)?, context.recording.past());
        let drawn = Drawn::of(past, first).ok_or_else(no_sketch)?;
        let is_of_it = |pick: &mut Dart| past.birth(*pick) == past.birth(first);
        let picked: FxHashSet<_> = picks
            .extract_if(.., is_of_it)
            .flat_map(|it| map.orbit(it, OrbitType::VOLUME))
            .collect();
        let is_all = context.word("along").as_str() == "sketch";
        let plan = plan_of(map, past, drawn, |dart| is_all || picked.contains(&dart))?;
        let is_picked = |line: &Line| line.anchor.darts.iter().any(|dart| picked.contains(dart));
        if !plan.lines.iter().any(is_picked) {
            return Err(no_sketch());
        }
        solids.extend(build(context, &plan)?);
        if !context.flag("keep_sketch") {
            let darts = plan.lines.iter().flat_map(|line| line.anchor.darts.iter().copied());
            delete(context, darts.filter(|dart| is_all || picked.contains(dart)))?;
        }
    }
    Ok(solids
        .into_iter()
        .filter_map(|it| context.recording.survivor(it, OrbitType::VOLUME))
        .collect())
}

fn no_sketch() -> Misfit {
    unfit("walls need a sketch; draw their lines first, and pick one of those or a face")
}

/// The lines that have a wanted dart, and are not yet edges of solids.
fn plan_of(
    map: &GMap,
    past: &Past,
    drawn: Drawn<'_>,
    is_wanted: impl Fn(Dart) -> bool,
) -> Result<Plan, Misfit> {
    let figure = drawn.figure();
    if figure.plane.normal().distance(DVec3::Y) > tolerance::LEANING {
        return Err(unfit("walls need a sketch on the ground, or on a level top"));
    }
    let corner = |&half: &HalfEdge| in_plan(figure.position(figure.ends(half)[0]));
    let corners = |ring: &Vec<HalfEdge>| ring.iter().map(corner).collect();
    let is_region = |&region: &usize| !is_emptied(map, past, drawn.dart_of_region(region));
    let regions = (0..figure.regions.len()).filter(is_region).map(|it| &figure.regions[it]);
    let mut plan = Plan {
        level: figure.position(0).y,
        points: (0..figure.vertices.len()).map(|it| in_plan(figure.position(it))).collect(),
        lines: Vec::new(),
        regions: regions.map(|it| it.loops.iter().map(corners).collect()).collect(),
    };
    for (number, edge) in figure.edges.iter().enumerate() {
        let mut darts = drawn.darts_of_edge(number);
        darts.retain(|&dart| map.contains(dart) && map.alpha(dart, 2) == dart);
        if !darts.iter().copied().any(&is_wanted) {
            continue;
        }
        let ends = edge.ends.map(|end| figure.position(end));
        let slack = tolerance::least_size(ends[0].abs().max_element());
        let is_at_end = |dart: Dart| ends.iter().any(|end| end.distance(map.point(dart)) <= slack);
        if !darts.iter().all(|&dart| is_at_end(dart) && is_at_end(map.alpha(dart, 0))) {
            let why = "the sketch has been moved or reshaped since it was drawn; edit its own step \
                       instead, or move the walls";
            return Err(Misfit::Geometry { why: why.into(), place: Some(ends[0]) });
        }
        let has_region = match edge.regions {
            [None, None] => [plan.encloses(in_plan(ends[0].midpoint(ends[1]))); 2],
            regions => regions.map(|region| region.as_ref().is_some_and(is_region)),
        };
        let anchor = Anchor::new(&darts, OrbitType::of(&[0]));
        plan.lines.push(Line { ends: edge.ends, has_region, anchor });
    }
    Ok(plan)
}

/// Whether a face of a sketch has been deleted, as for a courtyard, and not used up for a solid.
fn is_emptied(map: &GMap, past: &Past, face: Dart) -> bool {
    let step = past.death(face, map).map(|time| past.applications()[time].step);
    let position = step.and_then(|step| past.position(step));
    position.is_some_and(|at| past.span(at).all(|time| past.provenance(time).is_none()))
}

fn build(context: &mut Context<'_>, plan: &Plan) -> Result<Vec<Dart>, Misfit> {
    let [height, thickness, partitions] =
        ["height", "thickness", "partitions"].map(|name| context.number(name));
    let (meeting, time) = (context.word("meeting"), context.recording.past().now());
    let neighbours = match meeting.as_str() {
        "overlap" => Vec::new(),
        _ => neighbours(context, plan, height, thickness.max(partitions))?,
    };
    let borders: Vec<_> = neighbours.iter().flat_map(|it| it.borders.iter().copied()).collect();
    let walls = Walls {
        plan,
        height,
        thickness,
        partition_thickness: if partitions > 0.0 { partitions } else { thickness },
        side: side(context),
        neighbours: &borders,
    };
    let shaped = walls.solids(context.recording.effort());
    let shaped = shaped.map_err(|error| refusal(context, error))?;
    let (support, mut others) =
        (plan.lines[0].anchor.darts[0], Vec::from_iter(neighbours.iter().map(|it| it.dart)));
    if meeting.as_str() == "abut" {
        let trimmed = trimmed(context, shaped, &others)?;
        return add_solids(context, &trimmed, support, time);
    }
    let mut solids = Vec::new();
    for tool in shaped {
        match join(context, &tool, time, &mut others)? {
            Some(joined) => solids.push(joined),
            None => solids.extend(add_solids(context, &[tool], support, time)?),
        }
    }
    Ok(solids)
}

fn side(context: &Context<'_>) -> Side {
    match context.word("side").as_str() {
        "inside" => Side::Inside,
        "outside" => Side::Outside,
        "left" => Side::Left,
        "right" => Side::Right,
        _ => Side::Centered,
    }
}

/// The walls near a plan that share some of their height with the new ones.
fn neighbours(
    context: &mut Context<'_>,
    plan: &Plan,
    height: f64,
    thickness: f64,
) -> Result<Vec<Neighbour>, Misfit> {
    let (map, reach) = (context.recording.map(), plan.reach(thickness));
    let slack = tolerance::least_size(reach.magnitude());
    let mut tops = standing::wall_tops(context.recording, reach);
    tops.retain(|&top| {
        let extent = Extent::of(map.corners(top).0.into_iter().map(|corner| map.point(corner)));
        let below = Extent { low: extent.low.with_y(plan.level), ..extent };
        extent.low.y > plan.level + slack && below.meets(&reach)
    });
    let mut neighbours = Vec::new();
    for group in by_solid(context, tops, |&top| top, Operand::Solid)? {
        let (foot, tops) = read(context, group.dart, Operand::Solid, |map, solid| {
            let mut sides: Vec<_> = group.targets.iter().map(|&top| solid.side(map, top)).collect();
            sides.sort_unstable();
            sides.dedup();
            Ok((solid.extent.low.y, Reading::of(map, sides).shape))
        })?;
        if foot < plan.level + height - slack {
            let edges = tops.faces.iter().flat_map(|face| &face.edges);
            let borders = edges.map(|edge| edge.ends(&tops.points).map(in_plan)).collect();
            neighbours.push(Neighbour { dart: group.dart, borders });
        }
    }
    Ok(neighbours)
}

/// Joins a tool to those of some solids that it meets, and so these to each other. Gives a dart of
/// the result, unless it meets none.
fn join(
    context: &mut Context<'_>,
    tool: &Tool,
    time: usize,
    solids: &mut Vec<Dart>,
) -> Result<Option<Dart>, Misfit> {
    let mut joined = None;
    for solid in std::mem::take(solids) {
        let pieces = match joined {
            None => cut(context, Boolean::Union, solid, Cutter::Shaped { tool, time })?,
            Some(host) => {
                let cutter = Cutter::Solids { darts: &[solid], is_kept: false, is_last_use: true };
                cut(context, Boolean::Union, host, cutter)?
            }
        };
        match pieces.as_deref() {
            Some([first, others @ ..]) => {
                joined = Some(*first);
                solids.extend(others);
            }
            _ => solids.push(solid),
        }
    }
    solids.extend(joined);
    Ok(joined)
}

/// What is left of some tools outside some solids.
fn trimmed(
    context: &mut Context<'_>,
    tools: Vec<Tool>,
    solids: &[Dart],
) -> Result<Vec<Tool>, Misfit> {
    let mut readings = Vec::new();
    for &solid in solids {
        readings.push(read(context, solid, Operand::Solid, |map, it| Ok(it.read_all(map)))?);
    }
    let mut pieces = Vec::new();
    for tool in tools {
        let left = building::without(tool, &readings, context.recording.effort());
        pieces.extend(left.map_err(|error| refusal(context, error))?);
    }
    if pieces.is_empty() { Err(refusal(context, BuildingError::NothingLeft)) } else { Ok(pieces) }
}

/// Deletes the objects of some darts.
fn delete(context: &mut Context<'_>, darts: impl Iterator<Item = Dart>) -> Result<(), Misfit> {
    let library = Library::bundled();
    let rule = &library.operation("DeleteCC").expect("it is bundled").guard;
    let (board, recording) = (Arc::new(BulletinBoard::new(rule.clone())), &mut *context.recording);
    for dart in darts {
        if recording.map().contains(dart) {
            let prepared = recording.prepare(rule, &[dart], &Bound::default(), None)?;
            recording.apply(prepared, board.clone(), context.call.clone());
        }
    }
    Ok(())
}

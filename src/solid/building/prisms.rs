//! Upright prisms on a plan, whose first coordinate is east and whose second is north.

use glam::{DVec2, DVec3, dvec2, dvec3};
use rustc_hash::FxHashMap;

use super::error::BuildingError;
use crate::groups::Groups;
use crate::rule::Effort;
use crate::solid::boolean::Boolean;
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::Polyhedron;
use crate::solid::tool::{Anchor, Label, Tool};
use crate::tolerance;

/// What each face of an operand costs of the step's effort.
const VISITS_PER_FACE: u64 = 200;

/// The corners of an outline, each with the labels of the side that begins at it. The prism lies
/// to their left.
pub(super) type Ring = Vec<(DVec2, Vec<Label>)>;

/// The bottom or the top of a prism.
#[derive(Clone)]
pub(super) struct Cap {
    pub level: f64,
    pub label: Label,
}

pub(crate) fn in_plan(point: DVec3) -> DVec2 {
    dvec2(point.x, -point.z)
}

pub(super) fn in_space(point: DVec2, level: f64) -> DVec3 {
    // Negating would make -0 of 0.
    dvec3(point.x, level, 0.0 - point.y)
}

/// The outer ring is first.
pub(super) fn prism(rings: &[Ring], [bottom, top]: [Cap; 2]) -> Result<Tool, BuildingError> {
    let magnitude = bottom.level.abs().max(top.level.abs());
    if top.level - bottom.level <= tolerance::least_size(magnitude) {
        return Err(BuildingError::TooThin);
    }
    let (mut points, mut sides, mut side_labels) = (Vec::new(), Vec::new(), Vec::new());
    let (mut lower_loops, mut upper_loops) = (Vec::new(), Vec::new());
    for ring in rings {
        let ring = without_needless_corners(ring);
        if ring.len() < 3 {
            return Err(BuildingError::TooThin);
        }
        // Each point of the bottom is followed by the one above it.
        let lower: Vec<u32> = (points.len() as u32..).step_by(2).take(ring.len()).collect();
        for (at, (corner, labels)) in ring.into_iter().enumerate() {
            points.extend([bottom.level, top.level].map(|level| in_space(corner, level)));
            let (from, to) = (lower[at], lower[(at + 1) % lower.len()]);
            sides.push(vec![vec![from, to, to + 1, from + 1]]);
            side_labels.push(labels);
        }
        upper_loops.push(lower.iter().map(|point| point + 1).collect());
        lower_loops.push(lower.into_iter().rev().collect());
    }
    let faces = [vec![upper_loops, lower_loops], sides].concat();
    let labels = [vec![vec![top.label], vec![bottom.label]], side_labels].concat();
    Ok(Tool { shape: Polyhedron::from_loops(points, &faces), labels, ..Tool::default() })
}

/// Drops the sides that have no length, and makes one of those that are in line.
fn without_needless_corners(ring: &Ring) -> Ring {
    let magnitude = ring.iter().map(|(corner, _)| corner.abs().max_element()).fold(0.0, f64::max);
    let mut ring = ring.clone();
    let mut at = 0;
    while at < ring.len() && ring.len() > 2 {
        let before = (at + ring.len() - 1) % ring.len();
        let [from, corner, to] = [before, at, (at + 1) % ring.len()].map(|it| ring[it].0);
        let (arriving, leaving) = (corner - from, to - corner);
        let off_line = arriving.perp_dot(leaving).abs() / from.distance(to);
        if leaving.length() <= tolerance::coincidence(magnitude) {
            ring.remove(at);
        } else if off_line <= tolerance::coincidence(magnitude) / 8.0 && arriving.dot(leaving) > 0.0
        {
            let mut labels = ring[at].1.clone();
            labels.retain(|label| !ring[before].1.contains(label));
            ring[before].1.extend(labels);
            ring.remove(at);
        } else {
            at += 1;
        }
    }
    ring
}

/// A Boolean that draws on the step's effort, and takes empty operands.
pub(super) fn combine(
    solid: Tool,
    boolean: Boolean,
    tool: Tool,
    effort: &Effort,
) -> Result<Tool, SolidError> {
    effort.spend(VISITS_PER_FACE * (solid.shape.faces.len() + tool.shape.faces.len()) as u64);
    effort.check().map_err(|_| SolidError::Stopped)?;
    match (solid.shape.faces.is_empty(), tool.shape.faces.is_empty(), boolean) {
        (true, _, Boolean::Union) | (_, true, Boolean::Intersect) => Ok(tool),
        (true, ..) | (_, true, _) => Ok(solid),
        _ => solid.combine(boolean, &tool),
    }
}

/// Halves are joined first, so that each face takes part in few Booleans.
pub(super) fn union(mut tools: Vec<Tool>, effort: &Effort) -> Result<Tool, SolidError> {
    if tools.len() <= 1 {
        return Ok(tools.pop().unwrap_or_default());
    }
    let later = tools.split_off(tools.len() / 2);
    combine(union(tools, effort)?, Boolean::Union, union(later, effort)?, effort)
}

/// The pieces that are left of a tool outside some solids of the map. Where it stands against one
/// of their faces, its own is the `abutment` of that.
pub(crate) fn without(
    mut tool: Tool,
    solids: &[Reading],
    effort: &Effort,
) -> Result<Vec<Tool>, BuildingError> {
    for Reading { shape, sides, .. } in solids {
        let labels = sides.iter().map(|&side| vec![Anchor::face(side).label("abutment")]).collect();
        let solid = Tool { shape: shape.clone(), labels, ..Tool::default() };
        tool = combine(tool, Boolean::Subtract, solid, effort)?;
    }
    pieces(tool)
}

/// The parts of a tool that share no edge.
pub(super) fn pieces(tool: Tool) -> Result<Vec<Tool>, BuildingError> {
    let Polyhedron { points, faces } = tool.shape;
    let (mut groups, mut owners) = (Groups::new(faces.len()), FxHashMap::default());
    for (at, face) in faces.iter().enumerate() {
        face.edges.iter().for_each(|edge| groups.join(at, *owners.entry(edge.id).or_insert(at)));
    }
    let (mut pieces, mut numbers) = (Vec::<Tool>::new(), FxHashMap::default());
    for (at, (face, labels)) in faces.into_iter().zip(tool.labels).enumerate() {
        let number = *numbers.entry(groups.leader(at)).or_insert_with(|| {
            pieces.push(Tool::default());
            pieces.len() - 1
        });
        pieces[number].shape.faces.push(face);
        pieces[number].labels.push(labels);
    }
    for piece in &mut pieces {
        let faces = std::mem::take(&mut piece.shape.faces);
        piece.shape = Polyhedron { points: points.clone(), faces }.compacted();
        if piece.shape.volume() < 0.0 {
            return Err(BuildingError::Engulfing);
        }
    }
    Ok(pieces)
}

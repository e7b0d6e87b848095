//! Prisms on faces, and the side of a plane.

use glam::{DVec3, dvec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::crease::Creases;
use super::labelled::{Anchor, Label, Sweep, Tool};
use crate::gmap::{Dart, OrbitType};
use crate::solid::operand::Reading;
use crate::solid::shape::{Axes, Edge, Extent, Plane, Polyhedron};
use crate::tolerance;

/// Sweeps some faces that are joined to one another. The tool's first faces are those at the far
/// end, in the same order. `side` labels what an edge of a face sweeps.
pub(super) fn prism(
    shape: &Polyhedron,
    faces: &[usize],
    offset: DVec3,
    [near, far]: [Label; 2],
    side: impl Fn(usize, usize) -> Label,
) -> Tool {
    let edges = || faces.iter().flat_map(|&face| &shape.faces[face].edges);
    let (mut points, mut numbers) = (Vec::new(), FxHashMap::default());
    for edge in edges() {
        numbers.entry(edge.from).or_insert_with(|| {
            let point = shape.points[edge.from as usize];
            points.extend([point, point + offset]);
            points.len() as u32 - 2
        });
    }
    let mut loops = Vec::new();
    for (is_far, label) in [(true, far), (false, near)] {
        for &face in faces {
            let corners = |edges: &[_]| end_loop(edges, &numbers, is_far);
            loops.push((shape.faces[face].loops().map(corners).collect(), label.clone()));
        }
    }
    let all: FxHashSet<_> = edges().map(|edge| (edge.from, edge.to)).collect();
    for &face in faces {
        for (at, edge) in shape.faces[face].edges.iter().enumerate() {
            if !all.contains(&(edge.to, edge.from)) {
                let (from, to) = (numbers[&edge.from], numbers[&edge.to]);
                loops.push((vec![vec![from, to, to + 1, from + 1]], side(face, at)));
            }
        }
    }
    Tool::from_loops(points, loops)
}

fn end_loop(edges: &[Edge], numbers: &FxHashMap<u32, u32>, is_far: bool) -> Vec<u32> {
    let corners = edges.iter().map(|edge| numbers[&edge.from]);
    if is_far { corners.map(|point| point + 1).collect() } else { corners.rev().collect() }
}

/// What a face sweeps along its normal. Its far end is the face itself, moved, and a side that is
/// flush with the face's neighbour continues that. `near` must hold the neighbours.
pub(crate) fn extrusion(near: &Reading, face: Dart, distance: f64) -> Tool {
    let (shape, faces) = (&near.shape, near.faces_of(face));
    let area = |&face: &usize| shape.faces[face].plane.normal * shape.faces[face].area;
    let offset = faces.iter().map(area).sum::<DVec3>().normalize_or_zero() * distance;
    let creases = Creases::of(shape);
    let side = |own: usize, edge: usize| {
        let is_flush = |normal: DVec3| normal.dot(offset).abs() <= tolerance::COINCIDENCE;
        match creases.get(own, edge).filter(|crease| is_flush(crease.normals[1])) {
            Some(crease) => Label::Continues(near.sides[crease.faces[1]]),
            None => {
                let dart = near.dart(own, edge).unwrap_or(face);
                Anchor::new(&[dart], OrbitType::of(&[0])).label("side")
            }
        }
    };
    let tool = prism(shape, &faces, offset, [face; 2].map(Label::Continues), side);
    with_moved_face(tool, near, face, offset, distance)
}

/// The same for a lone, flat face, which leaves a base behind.
pub(crate) fn solid_extrusion(profile: &Reading, distance: f64) -> Tool {
    let (face, offset) = (profile.sides[0], profile.shape.faces[0].plane.normal * distance);
    let side = |own: usize, edge: usize| {
        Anchor::new(&[profile.dart(own, edge).unwrap_or(face)], OrbitType::of(&[0])).label("side")
    };
    let ends = [Anchor::face(face).label("base"), Label::Continues(face)];
    with_moved_face(
        prism(&profile.shape, &[0], offset, ends, side),
        profile,
        face,
        offset,
        distance,
    )
}

/// Tells a prism on a face that its far end has the edges of that face, moved.
fn with_moved_face(
    mut tool: Tool,
    near: &Reading,
    face: Dart,
    offset: DVec3,
    distance: f64,
) -> Tool {
    let (shape, faces) = (&near.shape, near.faces_of(face));
    for (far_face, &own) in faces.iter().enumerate() {
        let moved =
            |point: u32| (shape.points[point as usize] + offset).to_array().map(f64::to_bits);
        let mut starts = FxHashMap::default();
        for (at, edge) in shape.faces[own].edges.iter().enumerate() {
            let ends = if distance > 0.0 { [edge.from, edge.to] } else { [edge.to, edge.from] };
            starts.extend(near.dart(own, at).map(|dart| (ends.map(moved), dart)));
        }
        for (at, edge) in tool.shape.faces[far_face].edges.iter().enumerate() {
            let ends = edge.ends(&tool.shape.points).map(|end| end.to_array().map(f64::to_bits));
            tool.moved_edges.extend(starts.get(&ends).map(|&dart| ((far_face, at), dart)));
        }
    }
    Tool { values_from: Some(face), ..tool }
}

/// All that is in front of a plane, as far as it matters to a solid within `extent`.
pub(crate) fn half_space(plane: Plane, extent: Extent, cap: Label) -> Option<Tool> {
    let (center, size) = (extent.center(), extent.diagonal());
    let plane = Plane { point: center - plane.normal * plane.height(center), ..plane };
    let axes = Axes::on(plane);
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let section = corners.map(|(x, y)| (axes.lift(dvec2(x, y) * size), cap.clone()));
    let ends = [(plane, cap.clone()), (plane.shifted(2.0 * size), cap)];
    Sweep { section: &section, direction: plane.normal, ends }.tool()
}

//! What an inset draws on a face: what is left of it, and a mitred strip along each edge.

use glam::DVec3;

use super::erosion::Walls;
use super::labelled::{Anchor, Label, Tool};
use super::prism::prism;
use crate::gmap::{OrbitType, segment_gap};
use crate::rule::Effort;
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::{Edge, Face, Polyhedron};
use crate::tolerance;

/// Flat faces for an imprint. Where the frame runs into itself, an edge gets no strip of its own.
pub(crate) fn inset(face: &Reading, width: f64, effort: &Effort) -> Result<Tool, SolidError> {
    let [flat] = &face.shape.faces[..] else {
        return Err(SolidError::Unfit("the face is not flat"));
    };
    let own = Label::Continues(face.sides[0]);
    let Polyhedron { mut points, faces } = eroded(face, width, &own, effort)?;
    let is_on_face = |inner: &&Face| inner.plane.normal.dot(flat.plane.normal) > 0.5;
    let starts = |edges: &[Edge]| edges.iter().map(|edge| edge.from).collect();
    let mut loops: Vec<Vec<Vec<u32>>> =
        faces.iter().filter(is_on_face).map(|it| it.loops().map(starts).collect()).collect();
    if loops.is_empty() {
        return Err(SolidError::Unfit("the frame is too wide for this face"));
    }
    let mut labels = vec![vec![own]; loops.len()];
    let inner_edges = faces.iter().filter(is_on_face).flat_map(|inner| &inner.edges);
    let inner_edges: Vec<_> = inner_edges.map(|edge| edge.ends(&points)).collect();
    let (corners, slack) = (
        inner_corners(flat, &face.shape.points, width),
        tolerance::coincidence(flat.extent.magnitude()),
    );
    for (at, edge) in flat.edges.iter().enumerate() {
        let ([from, to], [start, end]) =
            (edge.ends(&face.shape.points), [corners[at], corners[flat.next(at)]]);
        let holds = |&inner: &[DVec3; 2]| {
            [start, end].iter().all(|&it| segment_gap([it; 2], inner) <= slack)
        };
        let is_regular = (end - start).dot(to - from) > slack * from.distance(to)
            && inner_edges.iter().any(holds);
        if let Some(dart) = face.dart(0, at).filter(|_| is_regular) {
            loops.push(vec![(points.len() as u32..).take(4).collect()]);
            labels.push(vec![Anchor::new(&[dart], OrbitType::of(&[0])).label("frame")]);
            points.extend([from, to, end, start]);
        }
    }
    Ok(Tool { shape: Polyhedron::from_loops(points, &loops), labels, ..Tool::default() })
}

/// The prism behind a face, less a wall behind each of its sides.
fn eroded(
    face: &Reading,
    width: f64,
    label: &Label,
    effort: &Effort,
) -> Result<Polyhedron, SolidError> {
    let labels = &|_| [label.clone(), label.clone()];
    let offset = face.shape.faces[0].plane.normal * -width;
    let block = prism(&face.shape, &[0], offset, labels(0), |_, _| label.clone());
    let mut thicknesses = vec![width; block.shape.faces.len()];
    thicknesses[..2].fill(0.0);
    let walls = Walls { shape: &block.shape, thicknesses: &thicknesses, labels };
    Ok(walls.take_from(block.clone(), effort)?.shape)
}

/// For the first corner of each edge, the point that is `width` inside both its edges.
fn inner_corners(face: &Face, points: &[DVec3], width: f64) -> Vec<DVec3> {
    let inward = |at: usize| {
        let [from, to] = face.edges[at].ends(points);
        face.plane.normal.cross(to - from).normalize_or_zero()
    };
    let mut corners: Vec<_> = face.corners(points).collect();
    for before in 0..face.edges.len() {
        let (first, second) = (inward(before), inward(face.next(before)));
        corners[face.next(before)] += (first + second) * width / (1.0 + first.dot(second));
    }
    corners
}

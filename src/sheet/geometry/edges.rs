//! The edges of a body that may be drawn: creases, borders, and the outlines of curved surfaces.
//!
//! A slight bend is a facet line, and is left out, only if the surface goes on bending beside it.
//! So a column is smooth, and a low roof keeps its ridge and its hips.

use glam::DVec3;

use crate::objects::Body;
use crate::tolerance::{ALONGSIDE_COSINE, FLUSH_COSINE, SLIGHT_COSINE};

/// A triangle whose normal has less than this towards the eye does not face it.
const FACING: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bend {
    /// Also within one face, however bent that is.
    None,
    Slight,
    Sharp,
}

struct Edge {
    ends: [u32; 2],
    /// The same one twice at a border.
    triangles: [usize; 2],
    bend: Bend,
}

/// `points` are those of the body, in the frame of the view.
pub(super) fn of(body: &Body, points: &[DVec3]) -> Vec<[DVec3; 2]> {
    let place = |point: u32| points[point as usize];
    let mut normals = Vec::with_capacity(body.triangles.len());
    for triangle in &body.triangles {
        let [a, b, c] = triangle.corners.map(place);
        normals.push((b - a).cross(c - a).normalize_or_zero());
    }
    let edges = edges(body, &normals);
    let direction = |edge: &Edge| (place(edge.ends[1]) - place(edge.ends[0])).normalize_or_zero();

    let patch_of = flat_patches(&edges, normals.len());
    let mut has_crease = vec![false; normals.len()];
    let mut slight_bends = vec![Vec::new(); normals.len()];
    for edge in &edges {
        let [first, second] = edge.triangles.map(|triangle| patch_of[triangle]);
        for (patch, neighbor) in [(first, second), (second, first)] {
            match edge.bend {
                Bend::None => {}
                Bend::Slight => slight_bends[patch].push((neighbor, direction(edge))),
                Bend::Sharp => has_crease[patch] = true,
            }
        }
    }
    let goes_on_bending = |edge: &Edge, patch: usize, neighbor: usize| {
        let is_alongside = |&(other, along): &(usize, DVec3)| {
            other != neighbor && along.dot(direction(edge)).abs() > ALONGSIDE_COSINE
        };
        !has_crease[patch] || slight_bends[patch].iter().any(is_alongside)
    };
    let is_drawn = |edge: &&Edge| {
        let [first, second] = edge.triangles.map(|triangle| patch_of[triangle]);
        let is_crease = match edge.bend {
            Bend::None => false,
            Bend::Slight => {
                !goes_on_bending(edge, first, second) && !goes_on_bending(edge, second, first)
            }
            Bend::Sharp => true,
        };
        let [one, other] = edge.triangles.map(|triangle| normals[triangle].z);
        let is_outline = one.min(other) <= FACING && one.max(other) >= -FACING;
        is_crease || is_outline
    };
    edges.iter().filter(is_drawn).map(|edge| edge.ends.map(place)).collect()
}

fn edges(body: &Body, normals: &[DVec3]) -> Vec<Edge> {
    let mut sides = Vec::with_capacity(3 * normals.len());
    for (index, triangle) in body.triangles.iter().enumerate() {
        let [a, b, c] = triangle.corners;
        sides.extend([[a, b], [b, c], [c, a]].map(|[p, q]| ([p.min(q), p.max(q)], index)));
    }
    sides.sort_unstable();
    let edge = |sides: &[([u32; 2], usize)]| {
        let [(ends, first), (_, last)] = [sides[0], sides[sides.len() - 1]];
        let cosine = normals[first].dot(normals[last]);
        let is_in_one_face = body.triangles[first].face == body.triangles[last].face;
        let bend = if sides.len() != 2 {
            Bend::Sharp
        } else if is_in_one_face || cosine > FLUSH_COSINE {
            Bend::None
        } else if cosine > SLIGHT_COSINE {
            Bend::Slight
        } else {
            Bend::Sharp
        };
        Edge { ends, triangles: [first, last], bend }
    };
    sides.chunk_by(|a, b| a.0 == b.0).map(edge).collect()
}

/// For each triangle, the first of those that it reaches without a bend.
fn flat_patches(edges: &[Edge], triangles: usize) -> Vec<usize> {
    let mut leaders: Vec<_> = (0..triangles).collect();
    for edge in edges.iter().filter(|edge| edge.bend == Bend::None) {
        let [first, second] = edge.triangles.map(|mut triangle| {
            while leaders[triangle] != triangle {
                leaders[triangle] = leaders[leaders[triangle]];
                triangle = leaders[triangle];
            }
            triangle
        });
        leaders[first.max(second)] = first.min(second);
    }
    for triangle in 0..triangles {
        leaders[triangle] = leaders[leaders[triangle]];
    }
    leaders
}

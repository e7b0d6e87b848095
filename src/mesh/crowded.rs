//! Which faces to sew where more than two meet at an edge.
//!
//! Solids that touch are told apart by going round the edge, where matter and air take turns.
//! If they do not, as at a fin or a partition, the faces that most likely form one skin are sewn.

use std::f64::consts::TAU;

use glam::DVec3;

use super::Polygons;
use super::edges::{Edges, Patches, Side};
use crate::tolerance;

/// Comparing all pairs takes quadratic time, so a greater crowd is taken in groups of this size.
const MAX_COMPARED: usize = 16;

/// A side of a crowded edge, as a page of a book.
#[derive(Clone, Copy)]
struct Page {
    corner: u32,
    /// The turn about the edge.
    angle: f64,
    /// Whether the matter behind the face lies towards greater angles.
    opens_matter: bool,
    /// The faces that it is sewn to over ordinary edges.
    patch: u32,
}

/// The pairs of sides to sew, each by the corners at which they begin.
pub(super) fn joins(polygons: &Polygons, edges: &Edges) -> Vec<[u32; 2]> {
    if edges.iter().all(|sides| sides.len() <= 2) {
        return Vec::new();
    }
    let mut patches = Patches::over_ordinary_edges(polygons, edges);
    let mut has_border = vec![false; polygons.faces().len()];
    for sides in edges.iter() {
        if let [only] = sides {
            has_border[patches.of(only.face) as usize] = true;
        }
    }
    let normals: Vec<_> = polygons.faces().map(|(face, _)| polygons.area_vector(face)).collect();
    let is_inside_out = signed_volume(polygons, &normals) < 0.0;

    let mut joins = Vec::new();
    for sides in edges.iter().filter(|sides| sides.len() > 2) {
        let page = |side: &Side| {
            let opens_matter = side.is_forward == is_inside_out;
            // Between two faces that lie on each other there is no matter, so the one that closes
            // comes first.
            let nudge = if opens_matter { tolerance::FLUSH_ANGLE } else { -tolerance::FLUSH_ANGLE };
            let angle = angle_about_edge(polygons, side, normals[side.face as usize]) + nudge;
            let patch = patches.of(side.face);
            Page { corner: side.corner, angle: angle.rem_euclid(TAU), opens_matter, patch }
        };
        let mut pages: Vec<_> = sides.iter().map(page).collect();
        pages.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        if !pages[0].opens_matter {
            pages.rotate_left(1);
        }
        let bounds_matter =
            |pair: &[Page]| matches!(pair, [a, b] if a.opens_matter && !b.opens_matter);
        if pages.chunks(2).all(bounds_matter) {
            joins.extend(pages.chunks(2).map(|pair| [pair[0].corner, pair[1].corner]));
        } else {
            for group in pages.chunks(MAX_COMPARED) {
                joins.extend(likeliest_pairs(group, &has_border));
            }
        }
    }
    joins
}

/// Three times the volume that the faces enclose; negative if they are wound inward.
fn signed_volume(polygons: &Polygons, normals: &[DVec3]) -> f64 {
    let origin = polygons.point(polygons.corners[0]);
    let faces = polygons.faces().zip(normals);
    faces.map(|((corners, _), normal)| normal.dot(polygons.point(corners[0]) - origin)).sum()
}

/// In which direction a face leaves its edge.
fn angle_about_edge(polygons: &Polygons, side: &Side, normal: DVec3) -> f64 {
    let [first, second] = side.ends.map(|vertex| polygons.point(vertex));
    let axis = (second - first).normalize_or(DVec3::X);
    let into_face = normal.cross(if side.is_forward { axis } else { -axis });
    let zero = axis.any_orthonormal_vector();
    into_face.dot(axis.cross(zero)).atan2(into_face.dot(zero))
}

/// Takes first the faces that are connected already, then those of patches that can close, then
/// those that are wound alike, and then those that continue each other most flatly.
fn likeliest_pairs(pages: &[Page], has_border: &[bool]) -> Vec<[u32; 2]> {
    let mut candidates = Vec::new();
    for (at, a) in pages.iter().enumerate() {
        for b in &pages[at + 1..] {
            let closable = [a, b].iter().filter(|page| !has_border[page.patch as usize]).count();
            let rank = (a.patch == b.patch, closable, a.opens_matter != b.opens_matter);
            let flatness = -(a.angle - b.angle).cos();
            candidates.push((rank, flatness, [a.corner, b.corner]));
        }
    }
    candidates.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut pairs: Vec<[u32; 2]> = Vec::new();
    for (_, _, pair) in candidates {
        if !pairs.iter().flatten().any(|taken| pair.contains(taken)) {
            pairs.push(pair);
        }
    }
    pairs
}

//! Areas as a model of flat faces that look up. Each has vertices of its own, so that neighbours
//! stay separate objects.

use glam::DVec2;

use super::areas::{Area, Areas};
use crate::mesh::{Model, ModelError, Polygons};

impl Areas {
    pub fn model(&self) -> Result<Model, ModelError> {
        let mut polygons = Polygons::default();
        for area in &self.areas {
            let corners = corners(area, polygons.vertices.len() as u32);
            let vertex = |point: &DVec2| [point.x, area.height, 0.0 - point.y];
            polygons.vertices.extend(area.rings.iter().flatten().map(vertex));
            polygons.add_face(&corners, None);
        }
        Model::sewn(polygons, Vec::new())
    }
}

/// One cycle through all rings, whose points are numbered from `first` on. Each hole hangs on a seam
/// from a near corner of the outer ring.
fn corners(area: &Area, first: u32) -> Vec<u32> {
    let outer = &area.rings[0];
    let mut detours = vec![Vec::new(); outer.len()];
    let mut start = first + outer.len() as u32;
    for hole in &area.rings[1..] {
        let corner = nearest(outer, hole[0]);
        let entry = nearest(hole, outer[corner]);
        let around = (0..=hole.len()).map(|step| start + ((entry + step) % hole.len()) as u32);
        detours[corner].extend(around.chain([first + corner as u32]));
        start += hole.len() as u32;
    }
    (first..).zip(detours).flat_map(|(corner, detour)| [corner].into_iter().chain(detour)).collect()
}

/// A seam needs a length, so a corner at the point itself does not count.
fn nearest(ring: &[DVec2], point: DVec2) -> usize {
    let distance = |at: &usize| ring[*at].distance_squared(point);
    let apart = (0..ring.len()).filter(|at| distance(at) > 0.0);
    apart.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

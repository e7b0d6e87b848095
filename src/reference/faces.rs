//! Areas as a model of flat faces that look up. Each has vertices of its own, so that neighbours
//! stay separate objects.

use glam::DVec2;

use super::areas::{Area, Areas};
use crate::mesh::{Model, ModelError, Polygons};
use crate::solid::hole_seams;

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

/// One cycle through all rings, in which each hole hangs on a seam. The points are numbered from
/// `first` on, ring after ring.
fn corners(area: &Area, first: u32) -> Vec<u32> {
    let points = area.rings.concat();
    let mut hole_starts = Vec::new();
    let mut end = area.rings[0].len();
    let mut cycle: Vec<_> = (0..end).collect();
    for hole in &area.rings[1..] {
        hole_starts.push(end);
        end += hole.len();
    }
    for [hook, entry] in hole_seams(&points, &hole_starts) {
        let hole = hole_starts.partition_point(|&start| start <= entry);
        let (start, size) = (hole_starts[hole - 1], area.rings[hole].len());
        let around = (0..=size).map(|step| start + (entry - start + step) % size);
        if let Some(at) = cycle.iter().position(|&corner| corner == hook) {
            cycle.splice(at + 1..at + 1, around.chain([hook]));
        }
    }
    cycle.into_iter().map(|corner| first + corner as u32).collect()
}

//! From the polygons of a file to those of a model, with an account of what was done.

use super::edges::Edges;
use super::{ModelError, Polygons, Sewing, Welding, crowded, repeats, twins, weld};
use crate::wording::count;

/// Polygons that are ready for `Model::of_faces`.
pub(crate) struct Tidied {
    pub polygons: Polygons,
    pub sewing: Sewing,
    /// What was done, a sentence at a time.
    pub report: Vec<String>,
}

impl Tidied {
    pub fn new(mut polygons: Polygons, welding: Welding) -> Result<Self, ModelError> {
        polygons.check_used_vertices()?;
        let unused = polygons.drop_unused_vertices();
        let places = match welding {
            Welding::Off => (0..polygons.vertices.len() as u32).collect(),
            _ => weld::places(&polygons.vertices),
        };
        // The back of a two-sided mesh may be closed on vertices of its own, which are never welded.
        let place = |vertex: u32| places[vertex as usize];
        let mut repeated = repeats::remove(&mut polygons, place);
        let mut welded = weld::equal(&mut polygons, &places);
        let mut edges = Edges::of(&polygons);
        if welding != Welding::Off
            && let near @ 1.. = weld::near(&mut polygons, &edges, welding)
        {
            welded += near;
            repeated += repeats::remove(&mut polygons, place);
            edges = Edges::of(&polygons);
        }
        if polygons.corners.is_empty() {
            return Err(ModelError::NoFaces);
        }
        let mut joins = crowded::joins(&polygons, &edges);
        if let twinned @ 1.. = twins::remove(&mut polygons, &edges, &joins, place) {
            repeated += twinned;
            edges = Edges::of(&polygons);
            joins = crowded::joins(&polygons, &edges);
        }
        let sewing = Sewing::new(&polygons, &edges, joins)?;
        polygons.drop_unused_vertices();

        let edges_with = |faces| edges.iter().filter(|sides| sides.len() == faces).count();
        let crowded_edges = edges.iter().filter(|sides| sides.len() > 2).count();
        let borders = edges_with(1);
        let sewn = edges_with(2) + sewing.joins().len();
        let unsewn = polygons.corners.len() - 2 * sewn - borders;
        let crowded_fate = match unsewn {
            0 => "with more than two faces sewn in pairs".into(),
            _ => format!(
                "with more than two faces sewn in pairs, {} left over",
                count(unsewn, "side")
            ),
        };
        let degenerate = std::mem::take(&mut polygons.degenerate);
        let faces = count(polygons.faces().len(), "face");
        let mut report = vec![format!("imported {faces}, sewn along {}", count(sewn, "edge"))];
        for (number, noun, fate) in [
            (welded, "vertex", "welded to an equal or nearly equal one"),
            (borders, "border edge", "left open"),
            (crowded_edges, "non-manifold edge", &crowded_fate),
            (repeated, "duplicate face", "left out"),
            (degenerate, "face", "with fewer than three corners left out"),
            (unused, "vertex", "that no face uses left out"),
        ] {
            if number > 0 {
                report.push(format!("{} {fate}", count(number, noun)));
            }
        }
        Ok(Self { polygons, sewing, report })
    }
}

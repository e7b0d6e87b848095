//! Looking for a crossing among some faces of a map. They are read in batches, each with the faces
//! near it, so that a large solid is never held as one polyhedron.

use std::collections::BTreeMap;

use glam::DVec3;
use rayon::prelude::*;

use super::face_index::{FaceIndex, distinct_faces, extent_of};
use super::surfaces::{SurfaceId, Surfaces};
use super::{Cancelled, check};
use crate::cancel::Cancel;
use crate::gmap::{Dart, DartSet, GMap, Links};
use crate::solid::{Reading, find_crossing};
use crate::tolerance;

/// Faces in one batch.
const BATCH: usize = 512;

/// Which faces are tested against the rest of their solids.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    TouchedFaces,
    WholeSolids,
}

/// A place where a solid passes through itself. Darts that the map lacks are passed over.
pub(super) fn crossing(
    map: &GMap,
    surfaces: &mut Surfaces,
    touched: impl Iterator<Item = Dart>,
    scope: Scope,
    cancel: &Cancel,
) -> Result<Option<DVec3>, Cancelled> {
    let mut on_touched_face = DartSet::default();
    let mut by_surface: BTreeMap<SurfaceId, Vec<Dart>> = BTreeMap::new();
    for face in distinct_faces(map, touched, &mut on_touched_face) {
        check(cancel)?;
        by_surface.entry(surfaces.find(map, face)).or_default().push(face);
    }
    let mut place = None;
    for (id, mut suspects) in by_surface {
        check(cancel)?;
        let mut surface = surfaces.take(id);
        if place.is_none() && surface.is_closed(map) {
            surface.faces.update(map);
            if scope == Scope::WholeSolids || 8 * suspects.len() > surface.faces.len() {
                // In the order of the index, each batch is a patch with few neighbours.
                suspects.clear();
                surface.faces.search(&|_| true, &mut suspects);
                suspects.retain(|&it| scope == Scope::WholeSolids || on_touched_face.contains(it));
            }
            let solid = Solid { map, surfaces, id, faces: &surface.faces };
            place = solid.crossing(&suspects, cancel)?;
        }
        surfaces.put_back(id, surface);
    }
    Ok(place)
}

struct Solid<'a> {
    map: &'a GMap,
    surfaces: &'a Surfaces,
    id: SurfaceId,
    faces: &'a FaceIndex,
}

impl Solid<'_> {
    fn crossing(&self, suspects: &[Dart], cancel: &Cancel) -> Result<Option<DVec3>, Cancelled> {
        if suspects.len() <= BATCH {
            return Ok(self.crossing_in_batch(suspects));
        }
        let search = |batch| match check(cancel) {
            Ok(()) => self.crossing_in_batch(batch).map(Ok),
            Err(cancelled) => Some(Err(cancelled)),
        };
        suspects.par_chunks(BATCH).find_map_first(search).transpose()
    }

    fn crossing_in_batch(&self, batch: &[Dart]) -> Option<DVec3> {
        let mut seen = DartSet::default();
        let mut suspects = self.outer_faces(batch.iter().copied(), &mut seen);
        let (mut near, mut corners) = (Vec::new(), Vec::new());
        for &face in &suspects {
            let extent = extent_of(self.map, face, &mut corners);
            let reach = extent.grown(tolerance::coincidence(extent.magnitude()));
            self.faces.search(&|other| other.meets(&reach), &mut near);
        }
        let mut others = self.outer_faces(near, &mut seen);
        suspects.sort_unstable();
        others.sort_unstable();

        let mut reading = Reading::of(self.map, suspects.iter().chain(&others).copied());
        self.number_edges(&mut reading);
        let count = reading.sides.partition_point(|side| suspects.binary_search(side).is_ok());
        let faces: Vec<_> = reading.shape.faces.iter().collect();
        find_crossing(&faces, &reading.shape.points, count)
    }

    /// Leaves out the faces that have this solid on both their sides, as the seam of a cavity has.
    fn outer_faces(&self, darts: impl IntoIterator<Item = Dart>, seen: &mut DartSet) -> Vec<Dart> {
        let mut faces = distinct_faces(self.map, darts, seen);
        faces.retain(|&face| {
            let back = self.map.alpha(face, 3);
            back == face || self.surfaces.id_of(back) != self.id
        });
        faces
    }

    /// Gives an edge the same id in both its faces, whichever way round each was read.
    fn number_edges(&self, reading: &mut Reading) {
        for face in 0..reading.sides.len() {
            for edge in 0..reading.shape.faces[face].edges.len() {
                let Some(start) = reading.dart(face, edge) else { continue };
                let across = self.map.across_edge(start);
                let lowest = [start, across].map(|dart| dart.min(self.map.alpha(dart, 0)));
                reading.shape.faces[face].edges[edge].id = lowest[0].min(lowest[1]).number();
            }
        }
    }
}

//! Looking for a crossing among some faces of a map. They are read in batches, each with the faces
//! near it, so that a large solid is never held as one polyhedron.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::face_index::{FaceIndex, distinct_faces, extent_of, lowest_of_face};
use super::surfaces::{SurfaceId, Surfaces};
use super::{Cancelled, check};
use crate::cancel::Cancel;
use crate::finding::Finding;
use crate::gmap::{Dart, DartSet, GMap, Links};
use crate::solid::{Reading, find_crossing};
use crate::tolerance;

/// Faces in one batch.
const BATCH: usize = 512;
/// How many pairs of near faces one solid may have tested. In a fan of slivers all pairs are near.
const PAIRS_IN_ALL: usize = 2_000_000;
/// A large solid may have this many for each face, if that is more.
const PAIRS_PER_FACE: usize = 64;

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
) -> Result<Finding, Cancelled> {
    let (mut on_touched_face, mut side) = (DartSet::default(), Vec::new());
    let mut by_surface: BTreeMap<SurfaceId, Vec<Dart>> = BTreeMap::new();
    // The darts of a large surface come in a row, and are passed over at once if it is open.
    let mut last_open = None;
    for dart in touched {
        if !map.contains(dart)
            || on_touched_face.contains(dart)
            || last_open == Some(surfaces.id_of(dart))
        {
            continue;
        }
        check(cancel)?;
        let id = surfaces.find(map, dart);
        last_open = surfaces.is_open(map, id).then_some(id);
        let face = lowest_of_face(map, dart, &mut on_touched_face, &mut side);
        by_surface.entry(id).or_default().push(face);
    }
    let mut finding = Finding::Clear;
    for (id, mut suspects) in by_surface {
        check(cancel)?;
        let mut surface = surfaces.take(id);
        if finding.place().is_none() && surface.is_closed(map) {
            surface.faces.update(map);
            if scope == Scope::WholeSolids || 8 * suspects.len() > surface.faces.len() {
                // In the order of the index, each batch is a patch with few neighbours.
                suspects.clear();
                surface.faces.search(&|_| true, &mut suspects);
                suspects.retain(|&it| scope == Scope::WholeSolids || on_touched_face.contains(it));
            }
            let solid = Solid { map, surfaces, id, faces: &surface.faces };
            match solid.crossing(&suspects, cancel)? {
                Finding::Clear => {}
                trouble => finding = trouble,
            }
        }
        surfaces.put_back(id, surface);
    }
    Ok(finding)
}

struct Solid<'a> {
    map: &'a GMap,
    surfaces: &'a Surfaces,
    id: SurfaceId,
    faces: &'a FaceIndex,
}

impl Solid<'_> {
    fn crossing(&self, suspects: &[Dart], cancel: &Cancel) -> Result<Finding, Cancelled> {
        if suspects.len() <= BATCH {
            return Ok(self.crossing_in_batch(suspects, PAIRS_IN_ALL));
        }
        let batches = suspects.len().div_ceil(BATCH);
        let most_pairs = (PAIRS_IN_ALL / batches).max(PAIRS_PER_FACE * BATCH);
        let search = |batch| check(cancel).map(|()| self.crossing_in_batch(batch, most_pairs));
        let outcomes = suspects.par_chunks(BATCH).map(search);
        outcomes.find_first(|outcome| *outcome != Ok(Finding::Clear)).unwrap_or(Ok(Finding::Clear))
    }

    fn crossing_in_batch(&self, batch: &[Dart], most_pairs: usize) -> Finding {
        let mut seen = DartSet::default();
        let mut suspects = self.outer_faces(batch.iter().copied(), &mut seen);
        let (mut near, mut corners) = (Vec::new(), Vec::new());
        for &face in &suspects {
            let extent = extent_of(self.map, face, &mut corners);
            let reach = extent.grown(tolerance::coincidence(extent.magnitude()));
            self.faces.search(&|other| other.meets(&reach), &mut near);
            if near.len() > most_pairs {
                return Finding::TooCrowded;
            }
        }
        let mut others = self.outer_faces(near, &mut seen);
        suspects.sort_unstable();
        others.sort_unstable();

        let mut reading = Reading::of(self.map, suspects.iter().chain(&others).copied());
        self.number_edges(&mut reading);
        let count = reading.sides.partition_point(|side| suspects.binary_search(side).is_ok());
        let faces: Vec<_> = reading.shape.faces.iter().collect();
        let crossing = || find_crossing(&faces, &reading.shape.points, count);
        reading.fold.or_else(crossing).map_or(Finding::Clear, Finding::Crossing)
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

//! The faces around pieces, by ids that can be compared from one model to the next.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::side_of_point;
use super::survey::{Piece, Survey};
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::namer::Namer;
use crate::naming::{Moment, Past, PersistentId, PieceName, Side, StepId, Surroundings};
use crate::plane::Plane;

/// A corner of a piece: the ids of the faces that end the piece there, each with the side of it
/// to which an edge of the piece leaves.
pub(super) type Meeting = BTreeSet<(String, Side)>;

pub(super) struct Neighbors<'p> {
    past: &'p Past,
    namer: Namer<'p>,
    /// For each dart of the faces that have been asked for.
    faces: FxHashMap<Dart, Rc<Face>>,
}

struct Face {
    /// One for each of its origins.
    ids: Vec<PersistentId>,
    plane: Plane,
}

impl<'p> Neighbors<'p> {
    pub fn new(now: Moment<'p>) -> Self {
        Self { past: now.past, namer: Namer::new(now), faces: FxHashMap::default() }
    }

    /// A piece is given by its place in the survey, here and below.
    pub fn surroundings(&mut self, survey: &mut Survey<'_>, piece: usize) -> Surroundings {
        let planes = self.planes(survey, piece).into_iter();
        let shape = &survey.pieces[piece].shape;
        Surroundings(planes.map(|(id, plane)| (id, shape.side_of(plane))).collect())
    }

    /// Each id of the faces around a piece, with the plane of that face.
    pub fn planes(&mut self, survey: &mut Survey<'_>, piece: usize) -> Vec<(PersistentId, Plane)> {
        let mut planes: Vec<(PersistentId, Plane)> = Vec::new();
        for dart in survey.faces_around(&survey.pieces[piece], PieceName::MAX_FACES) {
            let face = self.face(survey, dart);
            for id in &face.ids {
                if planes.iter().all(|(known, _)| known != id) {
                    planes.push((id.clone(), face.plane));
                }
            }
        }
        planes
    }

    /// Those of a face or an edge. A vertex in the middle of a straight edge is none.
    pub fn corners(&mut self, survey: &mut Survey<'_>, piece: usize) -> Vec<Meeting> {
        let Piece { darts, shape, .. } = &survey.pieces[piece];
        let is_seam = |dart| shape.is_face() && darts.contains(&survey.map.across_edge(dart));
        let border: FxHashSet<_> = darts.iter().copied().filter(|&dart| !is_seam(dart)).collect();
        let (mut corners, mut seen) = (Vec::new(), FxHashSet::default());
        for &dart in &border {
            if !seen.contains(&dart) {
                let vertex = survey.map.orbit(dart, OrbitType::VERTEX);
                corners.push(self.meeting(survey, &vertex, &border));
                seen.extend(vertex);
            }
        }
        corners.retain(|corner| !corner.is_empty());
        corners
    }

    fn meeting(
        &mut self,
        survey: &mut Survey<'_>,
        vertex: &[Dart],
        border: &FxHashSet<Dart>,
    ) -> Meeting {
        let own_darts = vertex.iter().filter(|dart| border.contains(dart));
        let far_ends: Vec<_> =
            own_darts.map(|&it| survey.map.point(survey.map.alpha(it, 0))).collect();
        let mut meeting = Meeting::new();
        for &dart in vertex {
            if survey.map.is_cavity_seam(dart) {
                continue;
            }
            let face = self.face(survey, dart);
            for side in far_ends.iter().filter_map(|&end| side_of_point(end, face.plane)) {
                meeting.extend(face.ids.iter().map(|id| (id.to_string(), side)));
            }
        }
        meeting
    }

    fn face(&mut self, survey: &mut Survey<'_>, dart: Dart) -> Rc<Face> {
        if let Some(known) = self.faces.get(&dart) {
            return known.clone();
        }
        let darts = survey.map.orbit(dart, OrbitType::SIDE);
        let oldest_dart = darts.iter().copied().min().unwrap_or(dart);
        let mut ids = self.namer.brief_face(oldest_dart);
        // A face is the same when it has been moved or painted.
        for PersistentId(marks) in &mut ids {
            let maker = marks.first().map(|mark| mark.step);
            marks.retain(|mark| Some(mark.step) == maker || changes_links(self.past, mark.step));
        }
        let face = Rc::new(Face { ids, plane: survey.plane_of(dart) });
        self.faces.extend(darts.into_iter().map(|dart| (dart, face.clone())));
        face
    }
}

fn changes_links(past: &Past, step: StepId) -> bool {
    let mut times = past.position(step).map_or(0..0, |position| past.span(position));
    times.any(|time| past.applications()[time].rewrite.changes_links())
}

//! The pieces that a name's ids match, and how other faces stand to them.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::ends::{EdgeEnd, Operand};
use super::shape::{Shape, are_flush};
use super::vanished;
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::naming::namer::Namer;
use crate::naming::{Kind, Moment, Order, PersistentId, Seeker};
use crate::plane::Plane;

pub(super) struct Survey<'p> {
    pub map: Cow<'p, GMap>,
    pub pieces: Vec<Piece>,
    /// The darts that turn counterclockwise from outside, in the solids that were measured.
    outward: FxHashSet<Dart>,
}

pub(super) struct Piece {
    first: Dart,
    pub darts: FxHashSet<Dart>,
    /// Darts of the faces that bound it.
    around: FxHashSet<Dart>,
    pub shape: Shape,
}

/// What a face is to the pieces.
pub(super) struct Relation {
    /// Whether it bounds each.
    pub bounds: Vec<bool>,
    /// It faces outward. Absent if the face is nowhere, or in several planes.
    pub plane: Option<Plane>,
}

impl<'p> Survey<'p> {
    /// The pieces are in the order of their first leaves.
    pub fn new(moment: Moment<'p>, leaves: &[Dart], orbit_type: OrbitType) -> Self {
        let map = moment.whole_map();
        let mut pieces: Vec<Piece> = Vec::new();
        for &dart in leaves {
            if !pieces.iter().any(|piece| piece.darts.contains(&dart)) {
                pieces.push(Piece::of(&map, dart, orbit_type));
            }
        }
        Self { map, pieces, outward: FxHashSet::default() }
    }

    /// A dart of each face around a piece, up to a limit. The newest come first, since those are the
    /// ones that Booleans have made. But the facets at an apex do not crowd out the other end of an edge.
    pub fn faces_around(&self, piece: &Piece, limit: usize) -> Vec<Dart> {
        let mut darts: Vec<_> = piece.around.iter().copied().collect();
        darts.sort_unstable();
        if piece.shape.is_edge() {
            let start = FxHashSet::from_iter(self.map.orbit(piece.first, OrbitType::VERTEX));
            let size_of_its_end = |dart: &Dart| match start.contains(dart) {
                true => start.len(),
                false => piece.around.len() - start.len(),
            };
            darts.sort_by_key(|dart| Reverse(size_of_its_end(dart)));
        }
        let (mut faces, mut seen) = (Vec::new(), FxHashSet::default());
        while faces.len() < limit
            && let Some(dart) = darts.pop()
        {
            if !seen.contains(&dart) && !self.map.is_cavity_seam(dart) {
                seen.extend(self.map.orbit(dart, OrbitType::SIDE));
                faces.push(dart);
            }
        }
        faces
    }

    /// Those of a piece that is an edge.
    pub fn ends_of(&self, piece: &Piece, namer: &mut Namer<'_>) -> [EdgeEnd; 2] {
        let map = &*self.map;
        let is_along = |face: Dart| {
            map.orbit(face, OrbitType::SIDE).iter().any(|dart| piece.darts.contains(dart))
        };
        [piece.first, map.alpha(piece.first, 0)].map(|end| {
            let mut faces = map.orbit(end, OrbitType::VERTEX);
            faces.retain(|&face| !is_along(face) && !map.is_cavity_seam(face));
            let ids = faces.into_iter().flat_map(|face| namer.brief_face(face));
            EdgeEnd {
                inward: map.point(map.alpha(end, 0)) - map.point(end),
                operands: ids.map(|id| Operand::of(&id)).collect(),
            }
        })
    }

    /// `order` is that of the name which holds the face's id.
    pub fn relation<'a>(
        &mut self,
        seeker: Seeker<'a, '_>,
        id: &'a PersistentId,
        order: &Order,
    ) -> Relation {
        let matching = seeker.find_ids(std::slice::from_ref(id), OrbitType::SIDE, order);
        let mut bounds = vec![false; self.pieces.len()];
        let (mut near, mut far) = (Vec::new(), Vec::new());
        for face in matching.targets() {
            let darts = self.map.orbit(face, OrbitType::SIDE);
            let mut is_near = false;
            for (piece, bounds) in self.pieces.iter().zip(&mut bounds) {
                let is_around = darts.iter().any(|dart| piece.around.contains(dart));
                *bounds |= is_around;
                is_near |= is_around;
            }
            if is_near { near.push(face) } else { far.push(face) }
        }
        let plane = if !near.is_empty() {
            self.common_plane(&near)
        } else if far.is_empty() {
            vanished::plane(seeker, id, &matching.trees[0])
        } else if vanished::is_brought_in(seeker, id) {
            self.common_plane(&far)
        } else {
            None
        };
        Relation { bounds, plane }
    }

    fn common_plane(&mut self, faces: &[Dart]) -> Option<Plane> {
        let planes: Vec<_> = faces.iter().map(|&face| self.plane_of(face)).collect();
        let first = *planes.first()?;
        let is_same =
            |&other: &Plane| are_flush(first, other) && first.normal.dot(other.normal) > 0.0;
        planes.iter().all(is_same).then_some(first)
    }

    /// It faces outward.
    pub fn plane_of(&mut self, face: Dart) -> Plane {
        if !self.outward.contains(&face) && !self.outward.contains(&self.map.alpha(face, 0)) {
            self.outward.extend(self.map.outward_darts(face));
        }
        let normal = self.map.outward(face, Some(self.outward.contains(&face)));
        Plane { point: self.map.point(face), normal }
    }
}

impl Piece {
    fn of(map: &GMap, dart: Dart, orbit_type: OrbitType) -> Self {
        let (orbit, kind) = (map.orbit(dart, orbit_type), Kind::of(orbit_type));
        let darts: FxHashSet<_> = orbit.iter().copied().collect();
        let around = match kind {
            Kind::Solid => darts.clone(),
            Kind::Face => orbit
                .iter()
                .map(|&it| map.across_edge(it))
                .filter(|it| !darts.contains(it))
                .collect(),
            Kind::Edge | Kind::Vertex => {
                orbit.iter().flat_map(|&it| map.orbit(it, OrbitType::VERTEX)).collect()
            }
        };
        Self { first: dart, darts, around, shape: Shape::of(map, &orbit, kind) }
    }
}

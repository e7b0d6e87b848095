//! The pieces that a name matches in one model, kept for comparing them with those in the next.

use rustc_hash::FxHashMap;

use super::choosing::Choice;
use super::neighbors::{Meeting, Neighbors};
use super::shape::{Shape, are_flush};
use super::verdict::{Verdict, are_sure};
use crate::gmap::OrbitType;
use crate::naming::{Kind, PersistentId, PersistentName, Seeker, Surroundings};
use crate::plane::Plane;

pub(crate) struct Sighting {
    pub(super) pieces: Vec<SeenPiece>,
    /// The piece that has each corner. It is none where several touch.
    corners: FxHashMap<Meeting, Option<usize>>,
    /// Those of the faces around them.
    planes: FxHashMap<PersistentId, Plane>,
}

pub(super) struct SeenPiece {
    pub shape: Shape,
    pub surroundings: Surroundings,
    pub verdict: Verdict,
}

impl Sighting {
    /// Nothing unless the name is that of one of several faces or edges.
    pub fn of<'a>(
        seeker: Seeker<'a, '_>,
        name: &'a PersistentName,
        orbit_type: OrbitType,
    ) -> Option<Self> {
        if !matches!(Kind::of(orbit_type), Kind::Face | Kind::Edge) {
            return None;
        }
        let piece_name = name.piece.as_ref()?;
        let matching = seeker.find_ids(&name.ids, orbit_type, &name.order);
        let Choice { mut survey, verdicts, .. } =
            Choice::new(seeker, piece_name, &name.order, orbit_type, &matching);
        let mut neighbors = Neighbors::new(seeker.end);
        let mut sighting = Self {
            pieces: Vec::new(),
            corners: FxHashMap::default(),
            planes: FxHashMap::default(),
        };
        for (piece, verdict) in verdicts.into_iter().enumerate() {
            for corner in neighbors.corners(&mut survey, piece) {
                let owner = sighting.corners.entry(corner).or_insert(Some(piece));
                *owner = owner.filter(|&owner| owner == piece);
            }
            sighting.planes.extend(neighbors.planes(&mut survey, piece));
            sighting.pieces.push(SeenPiece {
                surroundings: neighbors.surroundings(&mut survey, piece),
                shape: survey.pieces[piece].shape.clone(),
                verdict,
            });
        }
        Some(sighting)
    }

    /// Whether there are pieces, and the name does not tell for sure which is meant.
    pub fn is_unsure(&self) -> bool {
        let verdicts: Vec<_> = self.pieces.iter().map(|piece| piece.verdict).collect();
        !verdicts.is_empty() && !are_sure(&verdicts)
    }

    /// For each piece, those of an earlier sighting with which it has a corner in common.
    pub(super) fn parents_by_corners(&self, earlier: &Self) -> Vec<Vec<usize>> {
        let mut parents = vec![Vec::new(); self.pieces.len()];
        for (corner, &piece) in &self.corners {
            if let Some(piece) = piece
                && let Some(&Some(parent)) = earlier.corners.get(corner)
                && !parents[piece].contains(&parent)
            {
                parents[piece].push(parent);
            }
        }
        parents
    }

    /// Whether no face that is around pieces in both sightings has moved.
    pub(super) fn stands_like(&self, other: &Self) -> bool {
        let stands = |(id, &plane)| other.planes.get(id).is_none_or(|&it| are_flush(it, plane));
        self.planes.iter().all(stands)
    }
}

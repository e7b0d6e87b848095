//! Finding the picked piece among those that there are now.

use super::corners;
use super::place::{Located, reaches_place};
use super::survey::{Piece, Relation, Survey};
use super::verdict::{Candidate, Corners, Evidence, Likeness, Place, Verdict};
use crate::gmap::{Dart, OrbitType};
use crate::naming::{Border, Bounded, Kind, Matching, Order, PieceName, Seeker};

/// A border of the name, with what each of its faces is to the pieces now.
struct Found<'a> {
    border: &'a Border,
    faces: Vec<Relation>,
}

/// Ends the branches that have come to another piece than the one that was picked.
pub(in crate::naming) fn choose<'a>(
    seeker: Seeker<'a, '_>,
    name: &'a PieceName,
    order: &Order,
    orbit_type: OrbitType,
    matching: &mut Matching<'a>,
) {
    let leaves: Vec<_> = matching.targets().collect();
    let mut survey = Survey::new(seeker.end, &leaves, orbit_type);
    let find = |border: &'a Border| {
        let faces = border.0.iter().map(|bound| survey.relation(seeker, &bound.face, order));
        Found { border, faces: faces.collect() }
    };
    let found: Vec<_> = name.borders.iter().map(find).collect();
    let evidence = evidence(name, Kind::of(orbit_type), &found, &survey.pieces);
    let verdicts: Vec<_> = (0..survey.pieces.len()).map(|piece| evidence.verdict(piece)).collect();
    let verdict_on = |leaf: Dart| {
        survey.pieces.iter().position(|piece| piece.darts.contains(&leaf)).map(|at| verdicts[at])
    };
    let is_doubtful = |&leaf: &Dart| verdict_on(leaf) == Some(Verdict::TakenWithDoubt);
    matching.taken_with_doubt.extend(leaves.into_iter().filter(is_doubtful));
    matching.end_targets(seeker.end.time, |leaf| verdict_on(leaf)?.end());
}

fn evidence(name: &PieceName, kind: Kind, found: &[Found<'_>], pieces: &[Piece]) -> Evidence {
    let borders: Vec<_> = found.iter().map(Found::located).collect();
    let own_borders: Vec<_> =
        found.iter().filter(|it| it.border.is_own()).map(Found::located).collect();
    let place = if name.is_rough {
        Place::Rough
    } else if own_borders.iter().any(Located::is_lost) {
        Place::Open
    } else {
        Place::Exact
    };
    // The borders of rivals may move across the piece, so they only stand in for its own.
    let limits = if place == Place::Exact { &own_borders } else { &borders };

    let faces_of = |sort| found.iter().flat_map(move |border| border.faces_of(sort));
    let candidate = |(at, Piece { shape, .. }): (usize, &Piece)| {
        let is_beside = |face: &Relation| face.bounds[at];
        let is_bounded_by = |sort| faces_of(sort).any(is_beside);
        let bounds_it = |border: usize| found[border].faces.iter().any(is_beside);
        let own_corners = corners::shared_with(name, shape, &borders, bounds_it);
        Candidate {
            is_in_place: reaches_place(shape, limits),
            is_within_all_borders: reaches_place(shape, &borders),
            has_known_face: (0..found.len()).any(bounds_it),
            has_all_rival_faces: faces_of(Bounded::Rival)
                .chain(faces_of(Bounded::Both))
                .all(is_beside),
            has_own_corner: own_corners > 0,
            has_own_end: own_corners >= if kind == Kind::Face { 2 } else { 1 },
            likeness: Likeness::of(is_bounded_by(Bounded::Own), is_bounded_by(Bounded::Rival)),
        }
    };
    Evidence {
        candidates: pieces.iter().enumerate().map(candidate).collect(),
        place,
        corners: corners_of(name, kind),
        is_own_face_left: faces_of(Bounded::Own).any(|face| face.plane.is_some()),
    }
}

fn corners_of(name: &PieceName, kind: Kind) -> Corners {
    let is_shared = |&at: &usize| name.borders[at].0.iter().any(|it| it.bounds == Bounded::Both);
    match kind {
        Kind::Face if name.corners.iter().any(|pair| pair.iter().all(is_shared)) => {
            Corners::OfWhole
        }
        Kind::Face if !name.corners.is_empty() => Corners::AtPartings,
        Kind::Edge if !name.is_rough => Corners::AtPartings,
        _ => Corners::Unknown,
    }
}

impl<'a> Found<'a> {
    fn located(&self) -> Located<'a> {
        Located { border: self.border, planes: self.faces.iter().map(|face| face.plane).collect() }
    }

    fn faces_of(&self, sort: Bounded) -> impl Iterator<Item = &Relation> {
        let faces = self.border.0.iter().zip(&self.faces);
        faces.filter(move |(bound, _)| bound.bounds == sort).map(|(_, face)| face)
    }
}

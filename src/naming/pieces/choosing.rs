//! Finding the picked piece among those that there are now.

use super::corners;
use super::neighbors::Neighbors;
use super::place::{Located, reaches_place};
use super::survey::{Piece, Relation, Survey};
use super::verdict::{Candidate, Corners, Evidence, Likeness, Place, Verdict, are_sure};
use crate::gmap::{Dart, OrbitType};
use crate::naming::namer::Namer;
use crate::naming::{Bounded, Kind, Matching, Moment, Order, PersistentId, PieceName, Seeker};

/// The borders of a name, as they are now.
struct Borders<'a> {
    name: &'a PieceName,
    /// For each, what its faces are to the pieces.
    faces: Vec<Vec<Relation>>,
    all: Vec<Located<'a>>,
    own: Vec<Located<'a>>,
}

/// The pieces that the ids of a name match, and which of them it means.
pub(super) struct Choice<'p> {
    pub survey: Survey<'p>,
    pub verdicts: Vec<Verdict>,
    /// Whether a piece is taken only because it was followed through an edit.
    has_followed_piece: bool,
}

/// Ends the branches that have come to another piece than the one that was picked.
pub(in crate::naming) fn choose<'a>(
    seeker: Seeker<'a, '_>,
    name: &'a PieceName,
    order: &Order,
    orbit_type: OrbitType,
    matching: &mut Matching<'a>,
) {
    let Choice { survey, verdicts, has_followed_piece } =
        Choice::new(seeker, name, order, orbit_type, matching);
    let verdict_on = |leaf: Dart| {
        survey.pieces.iter().position(|piece| piece.darts.contains(&leaf)).map(|at| verdicts[at])
    };
    let is_doubtful = |&leaf: &Dart| verdict_on(leaf) == Some(Verdict::TakenWithDoubt);
    matching.taken_with_doubt = matching.targets().filter(is_doubtful).collect();
    matching.has_followed_piece = has_followed_piece;
    matching.end_targets(seeker.end.time, |leaf| verdict_on(leaf)?.end());
}

impl<'p> Choice<'p> {
    pub fn new<'a>(
        seeker: Seeker<'a, 'p>,
        name: &'a PieceName,
        order: &Order,
        orbit_type: OrbitType,
        matching: &Matching<'a>,
    ) -> Self {
        let leaves: Vec<_> = matching.targets().collect();
        let mut survey = Survey::new(seeker.end, &leaves, orbit_type);
        let borders = Borders::find(name, |face| survey.relation(seeker, face, order));
        let kind = Kind::of(orbit_type);
        let candidate = |piece| borders.candidate(&survey, piece, seeker.end);
        let evidence = Evidence {
            kind,
            candidates: (0..survey.pieces.len()).map(candidate).collect(),
            place: borders.place(),
            corners: corners_of(name, kind),
            is_own_face_left: borders.faces_of(Bounded::Own).any(|face| face.plane.is_some()),
            has_lost_source: matching.has_lost_source(),
        };
        let verdicts: Vec<_> = (0..survey.pieces.len()).map(|it| evidence.verdict(it)).collect();
        let mut choice = Self { survey, verdicts, has_followed_piece: false };
        if !name.followed.is_empty() && !are_sure(&choice.verdicts) {
            choice.recognize_followed_pieces(name, seeker.end);
        }
        choice
    }

    fn recognize_followed_pieces(&mut self, name: &PieceName, now: Moment<'p>) {
        let mut neighbors = Neighbors::new(now);
        for (piece, verdict) in self.verdicts.iter_mut().enumerate() {
            let surroundings = neighbors.surroundings(&mut self.survey, piece);
            if let Some(followed) = name.followed_piece(&surroundings) {
                self.has_followed_piece |= followed.is_picked && *verdict != Verdict::Taken;
                *verdict = Verdict::sure(followed.is_picked);
            }
        }
    }
}

impl<'a> Borders<'a> {
    fn find(name: &'a PieceName, mut relation: impl FnMut(&'a PersistentId) -> Relation) -> Self {
        let (mut faces, mut all) = (Vec::new(), Vec::new());
        for border in &name.borders {
            let relations: Vec<_> = border.0.iter().map(|bound| relation(&bound.face)).collect();
            all.push(Located { border, planes: relations.iter().map(|it| it.plane).collect() });
            faces.push(relations);
        }
        let own = all.iter().filter(|it| it.border.is_own()).cloned().collect();
        Self { name, faces, all, own }
    }

    fn faces_of(&self, sort: Bounded) -> impl Iterator<Item = &Relation> {
        let faces = self.name.bounds().zip(self.faces.iter().flatten());
        faces.filter(move |(bound, _)| bound.bounds == sort).map(|(_, face)| face)
    }

    fn place(&self) -> Place {
        if self.name.is_rough {
            Place::Rough
        } else if self.own.iter().any(Located::is_lost) {
            Place::Open
        } else {
            Place::Exact
        }
    }

    /// What speaks for and against a piece, given by its place in the survey.
    fn candidate(&self, survey: &Survey<'_>, at: usize, now: Moment<'_>) -> Candidate {
        let piece @ Piece { shape, .. } = &survey.pieces[at];
        let is_beside = |face: &Relation| face.bounds[at];
        let is_bounded_by = |sort| self.faces_of(sort).any(is_beside);
        let bounds_it = |&border: &usize| self.faces[border].iter().any(is_beside);
        let around: Vec<_> = (0..self.all.len()).filter(bounds_it).collect();
        let corners = corners::known(self.name, shape, &self.all, &around);
        // The borders of rivals may move across the piece, so they only stand in for its own.
        let is_within_all_borders = reaches_place(shape, &self.all);
        let is_in_place = is_within_all_borders
            || self.place() == Place::Exact && reaches_place(shape, &self.own);
        let has_like_end = shape.is_edge() && around.is_empty() && {
            let ends = survey.ends_of(piece, &mut Namer::new(now));
            ends.iter().any(|end| self.own.iter().any(|border| end.is_like(border)))
        };
        let mut rival_faces = self.faces_of(Bounded::Rival).chain(self.faces_of(Bounded::Both));
        let mut of_rivals = self.all.iter().filter(|it| it.border.is_of_rival());
        Candidate {
            is_in_place,
            is_within_all_borders,
            has_known_face: !around.is_empty(),
            has_all_rival_faces: rival_faces.all(is_beside),
            corners,
            lacks_rival_corners: !self.name.rival_corners.is_empty() && corners.of_rivals == 0,
            has_like_end,
            runs_past_own_end: shape.is_edge()
                && self.own.iter().any(|it| it.passes_through(shape)),
            stops_short_of_rivals: shape.is_edge()
                && of_rivals.all(|border| border.has_wholly_on_own_side(shape)),
            likeness: Likeness::of(is_bounded_by(Bounded::Own), is_bounded_by(Bounded::Rival)),
        }
    }
}

fn corners_of(name: &PieceName, kind: Kind) -> Corners {
    let is_shared = |&at: &usize| name.borders[at].0.iter().any(|it| it.bounds == Bounded::Both);
    let has_own_corner = name.corners.iter().any(|pair| !name.rival_corners.contains(pair));
    match kind {
        Kind::Face if !has_own_corner => Corners::Unknown,
        Kind::Face if name.corners.iter().any(|pair| pair.iter().all(is_shared)) => {
            Corners::OfWhole
        }
        Kind::Face => Corners::AtPartings,
        Kind::Edge if !name.is_rough => Corners::AtPartings,
        _ => Corners::Unknown,
    }
}

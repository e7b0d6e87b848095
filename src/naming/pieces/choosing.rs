//! Finding the picked piece among those that there are now.

use super::place::{Located, reaches_place};
use super::survey::{Piece, Relation, Survey};
use crate::gmap::OrbitType;
use crate::naming::{Border, Bounded, End, Matching, Order, PieceName, Seeker};

/// Which of the faces that tell the picked piece from its rivals a piece is bounded by. The later,
/// the more it is like the picked one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    OnlyRivals,
    Neither,
    Both,
    OnlyOwn,
}

/// How well the place of the picked piece is known.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Exact,
    /// A face that bounded it is no longer anywhere, so a rival may reach into it.
    Open,
    /// A rival has reached into it from the start.
    Rough,
}

#[derive(Clone, Copy)]
struct Candidate {
    is_in_place: bool,
    likeness: Likeness,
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
    let relations_of = |border: &'a Border| -> Vec<_> {
        border.0.iter().map(|bound| survey.relation(seeker, &bound.face, order)).collect()
    };
    let relations: Vec<_> = name.borders.iter().map(relations_of).collect();
    let locate = |(border, faces): (&'a Border, &Vec<Relation>)| Located {
        border,
        planes: faces.iter().map(|face| face.plane).collect(),
    };
    let mut borders: Vec<_> = name.borders.iter().zip(&relations).map(locate).collect();
    let place = if name.is_rough {
        Place::Rough
    } else if borders.iter().any(|it| it.border.is_own() && it.is_lost()) {
        Place::Open
    } else {
        Place::Exact
    };
    // The borders of rivals may move across the piece, so they only stand in for its own.
    borders.retain(|it| it.border.is_own() || place != Place::Exact);

    let candidate = |(at, piece): (usize, &Piece)| Candidate {
        is_in_place: reaches_place(&piece.shape, &borders),
        likeness: Likeness::of(at, name, &relations),
    };
    let candidates: Vec<_> = survey.pieces.iter().enumerate().map(candidate).collect();
    let ends: Vec<_> = (0..candidates.len()).map(|at| verdict(at, &candidates, place)).collect();
    matching.end_targets(seeker.end.time, |leaf| {
        ends[survey.pieces.iter().position(|piece| piece.darts.contains(&leaf))?].clone()
    });
}

/// Why a piece is not taken, if it is not. The place decides, and where that leaves a doubt, the
/// faces that bound the pieces.
fn verdict(piece: usize, candidates: &[Candidate], place: Place) -> Option<End> {
    let Candidate { is_in_place, likeness } = candidates[piece];
    let others = candidates.iter().enumerate().filter(|&(at, it)| at != piece && it.is_in_place);
    let best_other = others.map(|(_, other)| other.likeness).max();
    match (is_in_place, best_other) {
        (false, Some(_)) => Some(End::OtherPiece),
        (true, _) if place == Place::Exact => None,
        _ if likeness == Likeness::OnlyOwn => None,
        (false, None) if likeness == Likeness::OnlyRivals => Some(End::OtherPiece),
        (false, None) => Some(End::Ambiguous),
        (true, Some(other)) if likeness < other && likeness < Likeness::Both => {
            Some(End::OtherPiece)
        }
        (true, Some(other)) if likeness <= other => Some(End::Ambiguous),
        (true, _) if likeness == Likeness::OnlyRivals && place == Place::Rough => {
            Some(End::Ambiguous)
        }
        (true, _) => None,
    }
}

impl Likeness {
    fn of(piece: usize, name: &PieceName, relations: &[Vec<Relation>]) -> Self {
        let is_bounded_by = |sort: Bounded| {
            let mut faces = name.bounds().zip(relations.iter().flatten());
            faces.any(|(bound, relation)| bound.bounds == sort && relation.bounds[piece])
        };
        match (is_bounded_by(Bounded::Own), is_bounded_by(Bounded::Rival)) {
            (true, false) => Self::OnlyOwn,
            (true, true) => Self::Both,
            (false, false) => Self::Neither,
            (false, true) => Self::OnlyRivals,
        }
    }
}

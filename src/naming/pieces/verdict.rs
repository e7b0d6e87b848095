//! Whether a piece is the one that was picked. Its place and its corners decide, and where they
//! leave a doubt, the faces that bound it.

use super::corners::KnownCorners;
use crate::naming::{End, Kind};

pub(super) struct Evidence {
    pub kind: Kind,
    pub candidates: Vec<Candidate>,
    pub place: Place,
    pub corners: Corners,
    /// Whether any face that bounded only the picked piece still has a plane.
    pub is_own_face_left: bool,
    /// Whether a cell that the picked one lay in is no longer made, and may have taken it along.
    pub has_lost_source: bool,
}

/// How well the place of the picked piece is known.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Exact,
    /// A face that bounded it is no longer anywhere, so a rival may reach into it.
    Open,
    /// A rival has reached into it from the start.
    Rough,
}

/// What is known of the corners of the picked piece.
#[derive(Clone, Copy)]
pub(super) enum Corners {
    /// It is a solid or a vertex, or its name tells of none that was its alone.
    Unknown,
    /// Each may be at a face that parted the pieces, and so is gone when they rejoin.
    AtPartings,
    /// One is between faces that bound other pieces too, so the whole would have it.
    OfWhole,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub is_in_place: bool,
    /// Whether that holds also with the borders of the rivals as further limits.
    pub is_within_all_borders: bool,
    /// Whether any face that the name knows of bounds it.
    pub has_known_face: bool,
    /// Whether every face that bounded another piece bounds this one.
    pub has_all_rival_faces: bool,
    pub corners: KnownCorners,
    /// Whether the name knows corners of every other piece, and this has none of them.
    pub lacks_rival_corners: bool,
    /// Whether it is an edge that no known face ends, but the operand of one that ended the picked edge.
    pub has_like_end: bool,
    /// Whether it is an edge that goes on where the picked one would end, as it does when they rejoin.
    pub runs_past_own_end: bool,
    /// Whether it is an edge that ends where the other pieces would only begin.
    pub stops_short_of_rivals: bool,
    pub likeness: Likeness,
}

/// Which of the faces that tell the picked piece from its rivals a piece is bounded by. The later,
/// the more it is like the picked one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    OnlyRivals,
    Neither,
    Both,
    OnlyOwn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Taken,
    /// It has some of the signs of the picked piece, and another piece may have those too.
    TakenWithDoubt,
    Ambiguous,
    OtherPiece,
}

impl Likeness {
    pub fn of(has_own_faces: bool, has_rival_faces: bool) -> Self {
        match (has_own_faces, has_rival_faces) {
            (true, false) => Self::OnlyOwn,
            (true, true) => Self::Both,
            (false, false) => Self::Neither,
            (false, true) => Self::OnlyRivals,
        }
    }

    fn has_rival_faces(self) -> bool {
        matches!(self, Self::OnlyRivals | Self::Both)
    }
}

/// Whether some piece is taken, and there is no doubt about any.
pub(super) fn are_sure(verdicts: &[Verdict]) -> bool {
    verdicts.contains(&Verdict::Taken)
        && verdicts.iter().all(|it| matches!(it, Verdict::Taken | Verdict::OtherPiece))
}

impl Verdict {
    pub fn sure(is_picked: bool) -> Self {
        if is_picked { Self::Taken } else { Self::OtherPiece }
    }

    /// Why the piece is not taken, if it is not.
    pub fn end(self) -> Option<End> {
        match self {
            Self::Taken | Self::TakenWithDoubt => None,
            Self::Ambiguous => Some(End::Ambiguous),
            Self::OtherPiece => Some(End::OtherPiece),
        }
    }
}

impl Evidence {
    pub fn verdict(&self, piece: usize) -> Verdict {
        let candidate = self.candidates[piece];
        let others = self.candidates.iter().enumerate().filter(|&(at, _)| at != piece);
        let others_in_place: Vec<_> =
            others.map(|(_, &it)| it).filter(|it| it.is_in_place).collect();
        let is_place_taken = !others_in_place.is_empty();
        match (candidate.is_in_place, candidate.corners.own > 0) {
            (true, true) => Verdict::Taken,
            (true, false) => self.by_place_alone(candidate, &others_in_place),
            (false, true) => self.by_corners_alone(candidate, is_place_taken),
            (false, false) => by_faces_alone(candidate, is_place_taken),
        }
    }

    fn by_place_alone(&self, candidate: Candidate, others: &[Candidate]) -> Verdict {
        let likeness = candidate.likeness;
        let is_like_no_other = likeness == Likeness::OnlyOwn && candidate.corners.of_rivals == 0;
        if is_like_no_other || candidate.has_like_end {
            return Verdict::Taken;
        }
        let taken = match self.corners {
            Corners::Unknown => Verdict::Taken,
            _ => Verdict::TakenWithDoubt,
        };
        if self.place == Place::Exact {
            if candidate.is_within_all_borders || !likeness.has_rival_faces() {
                return taken;
            }
            let may_be_rival = match likeness {
                Likeness::OnlyRivals => !candidate.lacks_rival_corners,
                _ => others.iter().any(|it| it.corners.own > 0),
            };
            return if may_be_rival { Verdict::Ambiguous } else { Verdict::TakenWithDoubt };
        }
        if candidate.lacks_rival_corners {
            return taken;
        }
        if others.iter().any(|it| it.corners.own > 0 || it.likeness > likeness) {
            return Verdict::OtherPiece;
        }
        // The whole of pieces that have rejoined is bounded by the faces that are left of each, and
        // no longer by those that parted them.
        let is_like_rival = likeness == Likeness::OnlyRivals;
        let may_be_rival = is_like_rival
            && !candidate.runs_past_own_end
            && (self.place == Place::Rough
                || self.is_own_face_left
                || candidate.has_all_rival_faces);
        let is_like_whole =
            is_like_rival && candidate.corners.of_rivals >= 2 && !self.has_lost_source;
        match self.corners {
            _ if may_be_rival || !others.is_empty() => Verdict::Ambiguous,
            Corners::AtPartings if is_like_whole => Verdict::Taken,
            _ => taken,
        }
    }

    /// The planes of the place go on beyond their faces, and may pass across a piece that those
    /// never touch.
    fn by_corners_alone(&self, candidate: Candidate, is_place_taken: bool) -> Verdict {
        if candidate.lacks_rival_corners || !candidate.likeness.has_rival_faces() {
            return Verdict::Taken;
        }
        // If what parted the pieces has passed the far end of the picked one, they have rejoined.
        let corners_of_end = if self.kind == Kind::Face { 2 } else { 1 };
        if is_place_taken {
            Verdict::Ambiguous
        } else if candidate.corners.own >= corners_of_end {
            Verdict::Taken
        } else {
            Verdict::TakenWithDoubt
        }
    }
}

/// A piece is left out in silence only if something shows that it is another.
fn by_faces_alone(candidate: Candidate, is_place_taken: bool) -> Verdict {
    match candidate.likeness {
        Likeness::OnlyRivals if candidate.stops_short_of_rivals => Verdict::Ambiguous,
        Likeness::OnlyRivals => Verdict::OtherPiece,
        Likeness::OnlyOwn if candidate.lacks_rival_corners => Verdict::TakenWithDoubt,
        Likeness::OnlyOwn => Verdict::Ambiguous,
        _ if candidate.has_like_end && !is_place_taken => Verdict::TakenWithDoubt,
        // It may have been cut off from any piece.
        _ if candidate.lacks_rival_corners || !candidate.has_known_face => Verdict::Ambiguous,
        _ if is_place_taken => Verdict::OtherPiece,
        _ => Verdict::Ambiguous,
    }
}

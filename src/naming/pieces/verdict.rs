//! Whether a piece is the one that was picked. Its place and its corners decide, and where they
//! leave a doubt, the faces that bound it.

use crate::naming::End;

pub(super) struct Evidence {
    pub candidates: Vec<Candidate>,
    pub place: Place,
    pub corners: Corners,
    /// Whether any face that bounded only the picked piece still has a plane.
    pub is_own_face_left: bool,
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
    /// It is a solid or a vertex, or its name tells of none.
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
    pub has_own_corner: bool,
    /// Whether it has an end of the picked edge, or two corners of the picked face.
    pub has_own_end: bool,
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
    /// It has the place of the picked piece but none of its corners, or a corner but not the place.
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

impl Verdict {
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
        if candidate.is_in_place {
            self.in_place(candidate, &others_in_place)
        } else {
            out_of_place(candidate, !others_in_place.is_empty())
        }
    }

    fn in_place(&self, candidate: Candidate, others: &[Candidate]) -> Verdict {
        let (likeness, is_exact) = (candidate.likeness, self.place == Place::Exact);
        if candidate.has_own_corner || likeness == Likeness::OnlyOwn {
            return Verdict::Taken;
        }
        if is_exact {
            let is_clear = candidate.is_within_all_borders || !likeness.has_rival_faces();
            return match self.corners {
                _ if !is_clear => Verdict::Ambiguous,
                Corners::Unknown => Verdict::Taken,
                _ => Verdict::TakenWithDoubt,
            };
        }
        if others.iter().any(|it| it.has_own_corner || it.likeness > likeness) {
            return Verdict::OtherPiece;
        }
        // The whole of pieces that have rejoined is bounded by the faces that are left of each, and
        // no longer by those that parted them.
        let is_like_rival = likeness == Likeness::OnlyRivals;
        let may_be_rival = is_like_rival
            && (self.place == Place::Rough
                || self.is_own_face_left
                || candidate.has_all_rival_faces);
        match self.corners {
            _ if may_be_rival || !others.is_empty() => Verdict::Ambiguous,
            Corners::Unknown => Verdict::Taken,
            Corners::AtPartings if is_like_rival => Verdict::Taken,
            _ => Verdict::TakenWithDoubt,
        }
    }
}

/// The planes of the place go on beyond their faces, and may pass across a piece that those never touch.
fn out_of_place(candidate: Candidate, is_place_taken: bool) -> Verdict {
    let Candidate { likeness, has_own_corner, has_own_end, has_known_face, .. } = candidate;
    if has_own_corner && !likeness.has_rival_faces() {
        return Verdict::Taken;
    }
    if is_place_taken {
        // One that no known face bounds may have been cut off from any piece.
        let is_unsure = has_own_corner || likeness == Likeness::OnlyOwn || !has_known_face;
        return if is_unsure { Verdict::Ambiguous } else { Verdict::OtherPiece };
    }
    match likeness {
        // What parted the pieces has passed the far end of the picked one, so they have rejoined.
        _ if has_own_end => Verdict::Taken,
        _ if has_own_corner => Verdict::TakenWithDoubt,
        Likeness::OnlyRivals => Verdict::OtherPiece,
        _ => Verdict::Ambiguous,
    }
}

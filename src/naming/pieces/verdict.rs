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
    /// It is where the picked piece would be, but has none of its corners.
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
        let is_outdone = others.iter().any(|it| it.has_own_corner || it.likeness > likeness);
        let is_surely_in_place =
            is_exact && (candidate.is_within_all_borders || !likeness.has_rival_faces());
        if !is_surely_in_place {
            // If it were the whole of pieces that have rejoined, the faces that are left would bound it.
            let may_be_rival = likeness == Likeness::OnlyRivals
                && (self.place == Place::Rough || self.is_own_face_left);
            if is_outdone {
                return Verdict::OtherPiece;
            }
            if is_exact || !others.is_empty() || may_be_rival {
                return Verdict::Ambiguous;
            }
        }
        let is_rejoined = likeness == Likeness::OnlyRivals && others.is_empty();
        match self.corners {
            Corners::Unknown => Verdict::Taken,
            Corners::AtPartings if is_rejoined => Verdict::Taken,
            _ => Verdict::TakenWithDoubt,
        }
    }
}

/// The planes of the place go on beyond their faces, and may pass across a piece that those never touch.
fn out_of_place(candidate: Candidate, is_place_taken: bool) -> Verdict {
    match candidate.likeness {
        likeness if candidate.has_own_corner && !likeness.has_rival_faces() => Verdict::Taken,
        Likeness::OnlyOwn => Verdict::Ambiguous,
        _ if is_place_taken && candidate.has_own_end => Verdict::Ambiguous,
        _ if is_place_taken => Verdict::OtherPiece,
        // What parted the pieces has passed the far end of the picked one, so they have rejoined.
        _ if candidate.has_own_end => Verdict::Taken,
        Likeness::OnlyRivals if !candidate.has_own_corner => Verdict::OtherPiece,
        _ => Verdict::Ambiguous,
    }
}

//! What tells one piece from the others that Booleans have left of the same cell.

use super::PersistentId;

/// The place of a piece among the planes of the faces around it. The piece is thought of as cut into
/// convex parts, each of which lies on one side of each plane that bounds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PieceName {
    /// How many other pieces there were.
    pub rivals: usize,
    pub borders: Vec<Border>,
    /// For a face, the pairs of those that met at its corners, by their places in that list.
    pub corners: Vec<[usize; 2]>,
    /// Those that met at corners of the other pieces. Empty unless some are known of each.
    pub rival_corners: Vec<[usize; 2]>,
    /// Whether its own borders did not suffice to shut all of those out.
    pub is_rough: bool,
    /// What edits have shown of pieces that the rest of the name cannot place.
    pub followed: Vec<FollowedPiece>,
}

/// A piece that has been followed through an edit, and has turned out to be the picked one or another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FollowedPiece {
    pub surroundings: Surroundings,
    pub is_picked: bool,
}

/// The faces around a piece, each with the side of it that the piece lies on, if on one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Surroundings(pub Vec<(PersistentId, Option<Side>)>);

/// Faces that were flush. If they part, the piece may reach as far as the furthest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Border(pub Vec<Bound>);

/// A face that bounds the piece, a rival, or both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub face: PersistentId,
    pub bounds: Bounded,
    /// For each part of the piece, the side of the face's plane that it lies on, if on one.
    /// Empty if none does.
    pub sides: Vec<Option<Side>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bounded {
    Own,
    Rival,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Behind,
    InFront,
}

impl PieceName {
    /// A piece that would need more parts has some that are not convex.
    pub const MAX_PARTS: usize = 16;
    pub const MAX_CORNERS: usize = 64;
    pub const MAX_CORNERS_OF_RIVAL: usize = 12;
    /// How many of the faces around a piece are noted, and of those around each rival.
    pub const MAX_FACES: usize = 32;
    pub const MAX_FACES_OF_RIVAL: usize = 12;

    /// A followed piece is known again only where just the same faces are around it.
    pub fn followed_piece(&self, surroundings: &Surroundings) -> Option<&FollowedPiece> {
        self.followed.iter().find(|piece| piece.surroundings.is_like(surroundings))
    }

    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.borders.iter().flat_map(|border| &border.0)
    }
}

impl Surroundings {
    /// Whether both have just the same faces and sides, in whatever order.
    pub fn is_like(&self, other: &Self) -> bool {
        let has_all_of = |own: &Self, other: &Self| other.0.iter().all(|it| own.0.contains(it));
        self.0.len() == other.0.len() && has_all_of(self, other) && has_all_of(other, self)
    }
}

impl Border {
    /// Whether it is one of the piece's own, and not only of a rival.
    pub fn is_own(&self) -> bool {
        self.0.iter().any(|bound| bound.bounds != Bounded::Rival)
    }

    /// Whether it bounds a rival, and perhaps the piece too.
    pub fn is_of_rival(&self) -> bool {
        self.0.iter().any(|bound| bound.bounds != Bounded::Own)
    }

    /// For how many parts it tells a side. That is 0 if it has no plane that passes any by.
    pub fn part_count(&self) -> usize {
        self.0.iter().map(|bound| bound.sides.len()).max().unwrap_or(0)
    }
}

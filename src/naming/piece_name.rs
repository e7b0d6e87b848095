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
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Behind,
    InFront,
}

impl PieceName {
    /// A piece that would need more parts has some that are not convex.
    pub const MAX_PARTS: usize = 16;
    pub const MAX_CORNERS: usize = 64;
    pub const MAX_CORNERS_OF_RIVAL: usize = 12;

    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.borders.iter().flat_map(|border| &border.0)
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

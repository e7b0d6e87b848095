//! The corners of a piece, by the borders that meet there. While the same faces still meet at a
//! corner, that is the best sign of which piece is which.

use glam::DVec3;

use super::place::Located;
use super::shape::Shape;
use super::survey::Piece;
use crate::naming::{Border, PieceName};

/// How many corners of a face, or ends of an edge, the name knows of.
#[derive(Clone, Copy, Default)]
pub(super) struct KnownCorners {
    pub own: usize,
    /// One at which the named piece touched a rival is counted here alone.
    pub of_rivals: usize,
}

/// The pairs of its own borders that meet at the corners of a face, by their places in the list.
pub(super) fn of_own(shape: &Shape, borders: &[Located<'_>]) -> Vec<[usize; 2]> {
    let mut pairs = pairs_of(shape, borders, Border::is_own);
    pairs.truncate(PieceName::MAX_CORNERS);
    pairs
}

/// The same for the other pieces. There are none unless some are known of each.
pub(super) fn of_rivals(rivals: &[Piece], borders: &[Located<'_>]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for rival in rivals {
        let of_rival = pairs_of(&rival.shape, borders, Border::is_of_rival);
        if of_rival.is_empty() {
            return Vec::new();
        }
        pairs.extend(of_rival.into_iter().take(PieceName::MAX_CORNERS_OF_RIVAL));
    }
    pairs
}

fn pairs_of(
    shape: &Shape,
    borders: &[Located<'_>],
    counts: fn(&Border) -> bool,
) -> Vec<[usize; 2]> {
    if !shape.is_face() {
        return Vec::new();
    }
    let among: Vec<_> = (0..borders.len()).filter(|&at| counts(borders[at].border)).collect();
    let pairs_at = |corner| pairs_among(&meeting_at(corner, shape, borders, &among));
    let mut pairs: Vec<_> = shape.distinct_corners().into_iter().flat_map(pairs_at).collect();
    pairs.retain(|&[first, second]| !borders[first].is_flush_with(&borders[second]));
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// `around` holds the places in the list of the borders that bound the shape.
pub(super) fn known(
    name: &PieceName,
    shape: &Shape,
    borders: &[Located<'_>],
    around: &[usize],
) -> KnownCorners {
    let mut known = KnownCorners::default();
    for corner in shape.distinct_corners() {
        let meeting = meeting_at(corner, shape, borders, around);
        let is_as_own = |&at: &usize| borders[at].has_on_own_side_at(corner, shape);
        let (as_own, otherwise): (Vec<_>, Vec<_>) = meeting.iter().copied().partition(is_as_own);
        let (is_own, is_of_rival) = if shape.is_face() {
            (has_pair_of(&as_own, &name.corners), has_pair_of(&meeting, &name.rival_corners))
        } else {
            (!as_own.is_empty(), otherwise.iter().any(|&at| borders[at].border.is_of_rival()))
        };
        known.own += usize::from(is_own && !is_of_rival);
        known.of_rivals += usize::from(is_of_rival);
    }
    known
}

/// Which of the borders at the places `among` end a shape at a corner.
fn meeting_at(
    corner: DVec3,
    shape: &Shape,
    borders: &[Located<'_>],
    among: &[usize],
) -> Vec<usize> {
    among.iter().copied().filter(|&at| borders[at].ends(shape, corner)).collect()
}

fn has_pair_of(borders: &[usize], pairs: &[[usize; 2]]) -> bool {
    pairs_among(borders).iter().any(|pair| pairs.contains(pair))
}

fn pairs_among(borders: &[usize]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for (at, &first) in borders.iter().enumerate() {
        pairs.extend(borders[at + 1..].iter().map(|&second| [first, second]));
    }
    pairs
}

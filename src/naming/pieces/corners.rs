//! The corners of a piece, by the borders that meet there. While the same faces still meet at a
//! corner, that is the best sign of which piece is which.

use glam::DVec3;

use super::place::Located;
use super::shape::Shape;
use crate::naming::PieceName;

/// The pairs of its own borders that meet at the corners of a face, by their places in the list.
pub(super) fn pairs_of(shape: &Shape, borders: &[Located<'_>]) -> Vec<[usize; 2]> {
    if !shape.is_face() {
        return Vec::new();
    }
    let own: Vec<_> = (0..borders.len()).filter(|&at| borders[at].border.is_own()).collect();
    let pairs_at = |corner| pairs_at(corner, shape, borders, &own);
    let mut pairs: Vec<_> = shape.distinct_corners().into_iter().flat_map(pairs_at).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.truncate(PieceName::MAX_CORNERS);
    pairs
}

/// How many corners of a face, or ends of an edge, the named piece had too. `bounds_it` tells
/// whether a border, by its place in the list, bounds this shape.
pub(super) fn shared_with(
    name: &PieceName,
    shape: &Shape,
    borders: &[Located<'_>],
    bounds_it: impl Fn(usize) -> bool,
) -> usize {
    let bounds_alike = |at: usize| {
        borders[at].border.is_own() && bounds_it(at) && borders[at].has_on_own_side(shape)
    };
    let alike: Vec<_> = (0..borders.len()).filter(|&at| bounds_alike(at)).collect();
    let is_shared = |&corner: &DVec3| {
        if shape.is_face() {
            return pairs_at(corner, shape, borders, &alike)
                .iter()
                .any(|it| name.corners.contains(it));
        }
        alike.iter().any(|&at| borders[at].ends(shape, corner))
    };
    shape.distinct_corners().into_iter().filter(is_shared).count()
}

/// Only the borders at the places `among` count.
fn pairs_at(
    corner: DVec3,
    shape: &Shape,
    borders: &[Located<'_>],
    among: &[usize],
) -> Vec<[usize; 2]> {
    let meets = |&at: &usize| borders[at].ends(shape, corner);
    let meeting: Vec<_> = among.iter().copied().filter(meets).collect();
    let mut pairs = Vec::new();
    for (at, &first) in meeting.iter().enumerate() {
        pairs.extend(meeting[at + 1..].iter().map(|&second| [first, second]));
    }
    pairs
}

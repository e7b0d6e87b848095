//! Which pieces of one sighting those of the next go on from: the ones that they have a corner in
//! common with, or that they have come to lie over.

use super::overlap;
use super::shape::Shape;
use super::sighting::{SeenPiece, Sighting};
use crate::tolerance;

/// A piece that has moved by this share of its width is no longer over its old place.
const LIFT: f64 = 0.125;
/// Wider than any model.
const ANY_GAP: f64 = 1e6;
/// The least share in which two pieces count as overlapping, and not as touching.
const LEAST_OVERLAP: f64 = 0.01;

/// What lies between two sightings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stride {
    /// A small part of a movement.
    Short,
    /// So much of one that anything may have happened on the way.
    Long,
    /// An edit that cannot be made in part, such as adding a step.
    Jump,
}

/// For each piece of the later sighting, the places of its parents in the earlier one.
pub(super) type Parents = Vec<Vec<usize>>;

/// Nothing if they cannot be told.
pub(super) fn find(earlier: &Sighting, later: &Sighting, stride: Stride) -> Option<Parents> {
    if stride == Stride::Jump && later.stands_like(earlier) {
        return Some(by_standing_place(earlier, later));
    }
    let by_corners = later.parents_by_corners(earlier);
    let all = with_those_by_place(earlier, later, &by_corners);
    let is_plain = all == by_corners && partners(&all).is_some();
    (stride == Stride::Short || is_plain).then_some(all)
}

/// Whether no piece has appeared, parted or joined another, so that no sighting is needed in between.
/// Over a long stride none may have vanished or left its place either.
pub(super) fn are_plain(earlier: &Sighting, later: &Sighting, stride: Stride) -> bool {
    let by_corners = later.parents_by_corners(earlier);
    let Some(partners) = partners(&by_corners) else { return false };
    let has_stayed = |(piece, &partner): (&SeenPiece, &usize)| {
        share_over(&piece.shape, &earlier.pieces[partner].shape) > 0.5
    };
    let have_all_stayed = || {
        partners.len() == earlier.pieces.len() && later.pieces.iter().zip(&partners).all(has_stayed)
    };
    (stride == Stride::Short || have_all_stayed())
        && with_those_by_place(earlier, later, &by_corners) == by_corners
}

/// Where nothing has moved, a piece goes on from those that were in its place.
fn by_standing_place(earlier: &Sighting, later: &Sighting) -> Parents {
    let parents = |piece: &SeenPiece| {
        let magnitude = piece.shape.corners().map(|it| it.abs().max_element()).fold(0.0, f64::max);
        let gap = tolerance::least_size(magnitude);
        let is_parent = |&at: &usize| {
            overlap::share(&piece.shape, &earlier.pieces[at].shape, gap) > LEAST_OVERLAP
        };
        (0..earlier.pieces.len()).filter(is_parent).collect()
    };
    later.pieces.iter().map(parents).collect()
}

/// Adds to the parents of each piece those that it has come to lie over.
fn with_those_by_place(earlier: &Sighting, later: &Sighting, by_corners: &Parents) -> Parents {
    let shape = |at: usize| &earlier.pieces[at].shape;
    let goes_on = |at: usize| by_corners.iter().any(|parents| parents.contains(&at));
    // Faces that were flush may have parted, and left pieces that lie in front of each other.
    let are_stacked =
        |first, second| overlap::share(shape(first), shape(second), ANY_GAP) > LEAST_OVERLAP;
    let mut all = by_corners.clone();
    for ((piece, known), parents) in later.pieces.iter().zip(by_corners).zip(&mut all) {
        for other in (0..earlier.pieces.len()).filter(|at| !known.contains(at)) {
            let is_only_passing =
                || goes_on(other) && known.iter().any(|&it| are_stacked(it, other));
            if lies_over(&piece.shape, shape(other)) && !is_only_passing() {
                parents.push(other);
            }
        }
    }
    all
}

/// The parent of each piece, if each has one and no two have the same.
fn partners(parents: &Parents) -> Option<Vec<usize>> {
    let mut partners = Vec::new();
    for own in parents {
        match own[..] {
            [only] if !partners.contains(&only) => partners.push(only),
            _ => return None,
        }
    }
    Some(partners)
}

pub(super) fn lies_over(first: &Shape, second: &Shape) -> bool {
    share_over(first, second) > LEAST_OVERLAP
}

/// For pieces that may have moved a little.
fn share_over(first: &Shape, second: &Shape) -> f64 {
    overlap::share(first, second, LIFT * overlap::width(first).max(overlap::width(second)))
}

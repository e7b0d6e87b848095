//! Following pieces from one sighting to the next, along the way of an edit.
//!
//! A piece goes on from those that it has a corner in common with, or that it lies over.

use super::overlap;
use super::shape::Shape;
use super::sighting::{SeenPiece, Sighting};
use super::verdict::Verdict;
use crate::naming::{FollowedPiece, PieceName};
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

pub(crate) struct Trail {
    /// The picked pieces before the edit.
    picked: Vec<Shape>,
    last: Sighting,
    /// One for each piece of that.
    descents: Vec<Descent>,
}

/// What a piece goes on from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Descent {
    Picked,
    Other,
    /// The picked piece has joined another in it.
    Whole,
    /// It has appeared on the way.
    New,
    Unknown,
}

impl Trail {
    pub fn new(first: Sighting) -> Self {
        let descent = |piece: &SeenPiece| match piece.verdict {
            Verdict::Taken => Descent::Picked,
            Verdict::OtherPiece => Descent::Other,
            Verdict::TakenWithDoubt | Verdict::Ambiguous => Descent::Unknown,
        };
        let picked = first.pieces.iter().filter(|piece| piece.verdict == Verdict::Taken);
        Self {
            picked: picked.map(|piece| piece.shape.clone()).collect(),
            descents: first.pieces.iter().map(descent).collect(),
            last: first,
        }
    }

    /// Whether no piece has appeared, parted or joined another by the next sighting, so that none
    /// is needed in between. Over a long stride none may have vanished or left its place either.
    pub fn goes_plainly_to(&self, next: &Sighting, stride: Stride) -> bool {
        let parents = next.parents_by_corners(&self.last);
        let Some(partners) = partners(&parents) else { return false };
        let has_stayed = |(piece, &partner): (&SeenPiece, &usize)| {
            share_over(&piece.shape, &self.last.pieces[partner].shape) > 0.5
        };
        let have_all_stayed = || {
            partners.len() == self.last.pieces.len()
                && next.pieces.iter().zip(&partners).all(has_stayed)
        };
        (stride == Stride::Short || have_all_stayed())
            && self.with_parents_by_place(next, &parents) == parents
    }

    pub fn advance(&mut self, next: Sighting, stride: Stride) {
        self.descents = match self.parents(&next, stride) {
            Some(parents) => parents.iter().map(|own| self.descent(own, &parents)).collect(),
            None => vec![Descent::Unknown; next.pieces.len()],
        };
        self.last = next;
    }

    /// For each piece of the next sighting, those of the last that it goes on from, if that can be told.
    fn parents(&self, next: &Sighting, stride: Stride) -> Option<Vec<Vec<usize>>> {
        if stride == Stride::Jump && next.stands_like(&self.last) {
            let parents = |piece: &SeenPiece| {
                let is_parent = |&at: &usize| overlaps(&piece.shape, &self.last.pieces[at].shape);
                (0..self.last.pieces.len()).filter(is_parent).collect()
            };
            return Some(next.pieces.iter().map(parents).collect());
        }
        let parents = next.parents_by_corners(&self.last);
        match stride {
            Stride::Short => Some(self.with_parents_by_place(next, &parents)),
            _ => self.goes_plainly_to(next, Stride::Short).then_some(parents),
        }
    }

    /// Adds to the parents of each piece those that it has come to lie over.
    fn with_parents_by_place(&self, next: &Sighting, by_corners: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let shape = |at: usize| &self.last.pieces[at].shape;
        let goes_on = |at: usize| by_corners.iter().any(|parents| parents.contains(&at));
        // Faces that were flush may have parted, and left pieces that lie in front of each other.
        let are_stacked =
            |first, second| overlap::share(shape(first), shape(second), ANY_GAP) > LEAST_OVERLAP;
        let mut all = by_corners.to_vec();
        for ((piece, known), parents) in next.pieces.iter().zip(by_corners).zip(&mut all) {
            for other in (0..self.last.pieces.len()).filter(|at| !known.contains(at)) {
                let is_only_passing =
                    || goes_on(other) && known.iter().any(|&it| are_stacked(it, other));
                if lies_over(&piece.shape, shape(other)) && !is_only_passing() {
                    parents.push(other);
                }
            }
        }
        all
    }

    /// That of a piece with its `own` parents, among the parents of all.
    fn descent(&self, own: &[usize], all: &[Vec<usize>]) -> Descent {
        let has_parted = |parent: usize| all.iter().filter(|it| it.contains(&parent)).count() > 1;
        let handed_down = |&parent: &usize| match self.descents[parent] {
            Descent::Whole if has_parted(parent) => Descent::Unknown,
            descent => descent,
        };
        own.iter().map(handed_down).fold(Descent::New, Descent::joined_with)
    }

    /// What a name does not know yet of the pieces that the trail has come to. What it has once noted
    /// stands, so that taking an edit back by hand gives the same model again.
    pub fn findings(&self, name: &PieceName) -> Vec<FollowedPiece> {
        let pieces = &self.last.pieces;
        let answers: Vec<_> = (0..pieces.len()).map(|piece| self.is_picked(piece)).collect();
        let mut findings = Vec::new();
        for (piece, &answer) in pieces.iter().zip(&answers) {
            let Some(is_picked) = answer else { continue };
            let is_news = piece.verdict != Verdict::sure(is_picked)
                && name.followed_piece(&piece.surroundings).is_none();
            let is_mistakable = pieces.iter().zip(&answers).any(|(other, &its_answer)| {
                its_answer != answer && other.surroundings.is_like(&piece.surroundings)
            });
            if is_news && !is_mistakable {
                findings
                    .push(FollowedPiece { surroundings: piece.surroundings.clone(), is_picked });
            }
        }
        findings
    }

    /// Whether a piece of the last sighting is the picked one, if that is known.
    fn is_picked(&self, at: usize) -> Option<bool> {
        let piece = &self.last.pieces[at];
        match self.descents[at] {
            Descent::Picked | Descent::Whole => Some(true),
            Descent::Other => Some(false),
            // It may be meant if it stands in for the picked one, or has come to where that was.
            Descent::New if piece.verdict == Verdict::Ambiguous => {
                let is_picked = |it: &Descent| matches!(it, Descent::Picked | Descent::Whole);
                let is_in_old_place = self.picked.iter().any(|it| lies_over(&piece.shape, it));
                (self.descents.iter().any(is_picked) && !is_in_old_place).then_some(false)
            }
            Descent::New | Descent::Unknown => None,
        }
    }
}

impl Descent {
    fn joined_with(self, other: Self) -> Self {
        match (self, other) {
            (Self::New, any) | (any, Self::New) => any,
            _ if self == other => self,
            (Self::Picked | Self::Whole, _) | (_, Self::Picked | Self::Whole) => Self::Whole,
            _ => Self::Unknown,
        }
    }
}

/// The parent of each piece, if each has one and no two have the same.
fn partners(parents: &[Vec<usize>]) -> Option<Vec<usize>> {
    let mut partners = Vec::new();
    for own in parents {
        match own[..] {
            [only] if !partners.contains(&only) => partners.push(only),
            _ => return None,
        }
    }
    Some(partners)
}

/// For pieces that may have moved a little.
fn share_over(first: &Shape, second: &Shape) -> f64 {
    overlap::share(first, second, LIFT * overlap::width(first).max(overlap::width(second)))
}

fn lies_over(first: &Shape, second: &Shape) -> bool {
    share_over(first, second) > LEAST_OVERLAP
}

/// For pieces that have stood still.
fn overlaps(first: &Shape, second: &Shape) -> bool {
    let magnitude = first.corners().map(|it| it.abs().max_element()).fold(0.0, f64::max);
    overlap::share(first, second, tolerance::least_size(magnitude)) > LEAST_OVERLAP
}

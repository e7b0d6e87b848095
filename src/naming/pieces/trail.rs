//! Following pieces from one sighting to the next, along the way of an edit.

use super::parents::{self, Parents, Stride};
use super::shape::Shape;
use super::sighting::{SeenPiece, Sighting};
use super::verdict::Verdict;
use crate::naming::{FollowedPiece, PieceName};

pub(crate) struct Trail {
    last: Sighting,
    /// One for each piece of that.
    descents: Vec<Descent>,
    /// What was picked, as it was before the edit.
    start: Vec<Shape>,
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
        let start = picked.map(|piece| piece.shape.clone()).collect();
        Self { descents: first.pieces.iter().map(descent).collect(), start, last: first }
    }

    /// Whether no sighting is needed between the last one and this.
    pub fn goes_plainly_to(&self, next: &Sighting, stride: Stride) -> bool {
        parents::are_plain(&self.last, next, stride)
    }

    pub fn advance(&mut self, next: Sighting, stride: Stride) {
        // A jump may bring back a picked piece that was hidden, as part of another.
        let is_blind = stride == Stride::Jump && !self.descents.contains(&Descent::Picked);
        self.descents = match parents::find(&self.last, &next, stride) {
            Some(all) if !is_blind => {
                let pieces = next.pieces.iter().zip(&all);
                pieces.map(|(piece, own)| self.descent(piece, own, &all)).collect()
            }
            _ => vec![Descent::Unknown; next.pieces.len()],
        };
        self.last = next;
    }

    /// That of a piece with its `own` parents, among the parents of all. Where a whole parts again,
    /// the picked piece goes on in the parts that lie where it began.
    fn descent(&self, piece: &SeenPiece, own: &[usize], all: &Parents) -> Descent {
        let is_at_start = || self.start.iter().any(|it| parents::lies_over(&piece.shape, it));
        let has_parted = |parent: usize| all.iter().filter(|it| it.contains(&parent)).count() > 1;
        let handed_down = |&parent: &usize| match self.descents[parent] {
            Descent::Whole if has_parted(parent) && !is_at_start() => Descent::Unknown,
            descent => descent,
        };
        own.iter().map(handed_down).fold(Descent::New, Descent::joined_with)
    }

    /// What a name does not know yet of the pieces that the trail has come to. What it has once noted
    /// stands, so that taking an edit back by hand gives the same model again.
    pub fn findings(&self, name: &PieceName) -> Vec<FollowedPiece> {
        let answers = || self.last.pieces.iter().zip(self.descents.iter().map(|it| it.is_picked()));
        let mut findings = Vec::new();
        for (SeenPiece { surroundings, verdict, .. }, answer) in answers() {
            let Some(is_picked) = answer else { continue };
            let is_news =
                *verdict != Verdict::sure(is_picked) && name.followed_piece(surroundings).is_none();
            let is_mistakable = answers().any(|(other, its_answer)| {
                its_answer != answer && other.surroundings.is_like(surroundings)
            });
            if is_news && !is_mistakable {
                findings.push(FollowedPiece { surroundings: surroundings.clone(), is_picked });
            }
        }
        findings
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

    /// Nothing if that is not known. A new piece may be a part of the picked one that was hidden.
    fn is_picked(self) -> Option<bool> {
        match self {
            Self::Picked | Self::Whole => Some(true),
            Self::Other => Some(false),
            Self::New | Self::Unknown => None,
        }
    }
}

//! Corners whose names no longer tell which piece they meant, after the cuts around them changed.

use super::{Reach, Tracer};
use crate::gmap::{Dart, Links};
use crate::naming::{Level, seam};

impl Tracer<'_, '_, '_> {
    /// Adds a leaf for each other piece of its corner that a target may stand for.
    pub(super) fn add_open_corners(&mut self, dart: Dart, tip: usize) {
        let (end, orbit_type) = (self.search.end, self.search.orbit_type);
        if !orbit_type.is_rigid() {
            return;
        }
        for piece in self.whole_corner(dart).or_else(|| self.open_corner(dart)).unwrap_or_default()
        {
            self.tree.push(seam::rejoined(end, tip, piece, orbit_type));
        }
    }

    /// Where the cuts on both sides of a corner are missing, its name no longer tells on which side
    /// of the cuts made since it lay. So each piece that they have left is a target.
    fn open_corner(&self, dart: Dart) -> Option<Vec<Dart>> {
        let first = self.bounds().take_while(|level| self.is_missing(level)).skip(1).last()?;
        let since = self.search.ranks.of(first.step);
        let is_later = |time| self.rank_at(time).is_none_or(|rank| Some(rank) > since);
        Some(self.pieces_beside(dart, first.side?, is_later))
    }

    /// All the pieces, if they are asked for and a cut at this corner is missing or out of order.
    fn whole_corner(&self, dart: Dart) -> Option<Vec<Dart>> {
        if self.search.reach != Reach::WholeCorner {
            return None;
        }
        let (end, label) = (self.search.end, self.bounds().find_map(|level| level.side)?);
        let pieces = self.pieces_beside(dart, label, |_| true);
        let mut cuts: Vec<_> = pieces.iter().map(|&piece| end.past.birth(piece)).collect();
        cuts.sort_unstable();
        let is_in_order = cuts.into_iter().filter_map(|time| self.rank_at(time)).is_sorted();
        (!is_in_order || self.bounds().any(|level| self.is_missing(level))).then_some(pieces)
    }

    /// The levels that have shaped the entity, the last first.
    fn bounds(&self) -> impl Iterator<Item = &Level<'_>> {
        self.levels.iter().rev().filter(|level| !level.event.is_through())
    }

    fn is_missing(&self, level: &Level<'_>) -> bool {
        self.search.done_by(level.step).is_none()
    }

    /// Where the step of an application stood in the name's order.
    fn rank_at(&self, time: usize) -> Option<usize> {
        self.search.ranks.of(self.search.end.past.applications()[time].step)
    }

    fn pieces_beside(&self, dart: Dart, label: u8, crossable: impl seam::Crossable) -> Vec<Dart> {
        let end = self.search.end;
        let beyond = |side| seam::stand_ins(end, side, label, &crossable).skip(1);
        [dart, end.link(dart, label)].into_iter().flat_map(beyond).collect()
    }
}

//! What will happen to the wavefront, unless something else happens first.

use std::cmp::Ordering;

use super::corner::Corner;
use super::plan::Line;

/// Below this speed, two things are not coming nearer: it is what rounding leaves of 0.
const LEAST_APPROACH: f64 = 1e-12;

/// Corners are given by their numbers, and an edge by those of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Jump { corner: usize },
    Collapse { edge: [usize; 2] },
    Split { corner: usize, edge: [usize; 2] },
}

/// The earliest is the greatest, as a heap wants it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub time: f64,
    pub change: Change,
}

impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        other.time.total_cmp(&self.time).then_with(|| other.change.cmp(&self.change))
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Event {}

/// An edge of the wavefront, with the present time.
pub(super) struct MovingEdge<'a> {
    pub from: &'a Corner,
    pub to: &'a Corner,
    pub line: &'a Line,
    pub now: f64,
}

impl MovingEdge<'_> {
    /// When its length will be 0.
    pub fn collapse_time(&self) -> Option<f64> {
        let length = self.line.direction.dot(self.to.at(self.now) - self.from.at(self.now));
        let approach = self.line.direction.dot(self.from.velocity - self.to.velocity);
        (approach > LEAST_APPROACH).then(|| self.now + length.max(0.0) / approach)
    }

    /// When a corner will run into it.
    pub fn split_time(&self, corner: &Corner, tolerance: f64) -> Option<f64> {
        let approach = self.line.speed - self.line.inward().dot(corner.velocity);
        let lead = self.line.lead(corner.at(self.now), self.now);
        if approach <= LEAST_APPROACH || lead < -4.0 * tolerance {
            return None;
        }
        // A corner meets a line only once, and these have met it already.
        let has_left_it = [self.from.node, self.to.node].contains(&corner.node);
        let is_on_it = [corner.side_before, corner.side_after].contains(&self.from.side_after);
        if has_left_it || is_on_it {
            return None;
        }
        let time = self.now + lead.max(0.0) / approach;
        let past = |end: &Corner| self.line.direction.dot(corner.at(time) - end.at(time));
        (past(self.from) >= -tolerance && past(self.to) <= tolerance).then_some(time)
    }
}

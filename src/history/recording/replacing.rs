//! Replacing what some steps have done, without undoing those that have come after them.

use std::iter::zip;

use super::{Outline, Recording};
use crate::gmap::{MapRenumbering, Renumbering};
use crate::naming::Application;

impl Recording {
    /// The steps of all objects are evaluated otherwise after a large application.
    pub fn has_large_application(&self) -> bool {
        !self.orientations.is_empty()
    }

    /// Whether the last step of another recording needs just the numbers that the step at a position
    /// has here, and looks the same to the steps of other objects.
    pub fn has_place_for_last_of(&self, position: usize, other: &Self, last: usize) -> bool {
        let (own, others) = (self.past.span(position), other.past.span(last));
        let is_like = |(own, others): (usize, usize)| {
            let [first, second] =
                [&self.past.applications()[own], &other.past.applications()[others]];
            sizes(first) == sizes(second) && self.stored_counts(own).eq(other.stored_counts(others))
        };
        own.len() == others.len()
            && zip(own, others).all(is_like)
            && !Outline::of(other.applications_of(last)).is_large
    }

    /// Puts all the steps of another recording in the places of those at some positions. No other
    /// step may have met their darts. Tells which numbers the other's darts have got.
    pub fn replace(&mut self, positions: &[usize], other: Self) -> Renumbering {
        let old_times: Vec<_> = positions.iter().flat_map(|&at| self.past.span(at)).collect();
        let mut times = Renumbering::keeping_below(0);
        let mut numbers = MapRenumbering::keeping(&other.map.emptied());
        for (time, &old_time) in old_times.iter().enumerate() {
            times.keep(time..time + 1, old_time);
            let old = &self.past.applications()[old_time].rewrite;
            let new = &other.past.applications()[time].rewrite;
            let first = new.first_created();
            numbers.darts.keep(first..first + new.created().len(), old.first_created());
            for (embedding, count) in other.stored_counts(time).enumerate() {
                let [start, old_start] = [new, old].map(|it| it.old_pool_sizes()[embedding]);
                numbers.slots[embedding].keep(start..start + count, old_start);
            }
        }
        numbers.overwrite(&other.map, &mut self.map);
        self.past.replace(other.past, &times, &numbers);
        self.solids.retain(|_| false);
        positions.iter().for_each(|&position| self.note_as_changed(position));
        numbers.darts
    }

    /// How many values the application at a time has stored, for each embedding.
    fn stored_counts(&self, time: usize) -> impl Iterator<Item = usize> {
        let sizes_before = move |time: usize| {
            let done = self.past.applications().get(time);
            self.map.values().iter().enumerate().map(move |(embedding, values)| {
                done.map_or(values.pool.len(), |done| done.rewrite.old_pool_sizes()[embedding])
            })
        };
        zip(sizes_before(time), sizes_before(time + 1)).map(|(before, after)| after - before)
    }
}

/// All that the past counts and lists of an application.
fn sizes(Application { rewrite, provenance, .. }: &Application) -> impl PartialEq {
    let sort = provenance.as_ref().map(|it| (it.pieces.len() > 1, it.is_new_solid));
    (rewrite.matched().len(), rewrite.created().len(), sort)
}

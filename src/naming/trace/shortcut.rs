//! Names that no edit has come near, which are most. Each of their trees is a chain that ends at
//! the dart with that very id, so it need not be grown.
//!
//! That holds if all the marks can be taken, the steps that the name knows are in their old order,
//! and no added step touches an orbit that an id follows. Booleans may part a cell in another way
//! with the same steps, so it must also be one that none has touched.

use std::ops::Range;

use super::{Reach, Seeker};
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::new_steps::NewSteps;
use crate::naming::{Cell, Moment, PersistentName};

/// An orbit beyond this size is left to the trees, which have ways not to walk it.
const MAX_WALKED: usize = 64;
/// So many of the ids before one are searched for the same beginning.
const COMPARED_IDS: usize = 3;

/// Where a mark has been taken.
#[derive(Clone, Copy)]
struct Taken {
    cell: Cell,
    dart: Dart,
    /// The place of the mark before it.
    before: Option<u32>,
    /// The type with which it has last been read backwards.
    read_as: Option<OrbitType>,
}

/// The marks of all ids, which share their beginnings.
struct Chains {
    taken: Vec<Taken>,
    /// The place of the last mark of each id.
    ends: Vec<u32>,
}

impl Seeker<'_, '_> {
    /// The targets that [`Self::find`] gives, if they can be told without trees. The name must be
    /// needed at the present time.
    pub fn undisturbed(self, name: &PersistentName, orbit_type: OrbitType) -> Option<Vec<Dart>> {
        let Moment { past, map, .. } = self.end;
        let applied = past.order(self.position);
        let new_steps =
            (name.order != *applied).then(|| NewSteps::new(applied, &name.order.ranks()));
        let is_in_order = |it: &NewSteps| self.reach == Reach::Marked && it.keeps_order();
        if name.piece.is_some() || !new_steps.iter().all(is_in_order) {
            return None;
        }
        let mut chains = self.take_all_marks(name)?;
        let darts: Vec<_> =
            chains.ends.iter().map(|&end| chains.taken[end as usize].dart).collect();
        let is_intact =
            |&dart: &Dart| map.contains(dart) && past.is_made_by_rules(dart, name.orbit_type);
        let is_untouched = |new_steps: &NewSteps| {
            let Some(times) = new_steps.added_times(past) else { return true };
            let walked = Vec::with_capacity(16);
            let mut added = Added { end: self.end, new_steps, times, clear: Vec::new(), walked };
            added.leave_alone(&mut chains, &darts, orbit_type)
        };
        (darts.iter().all(is_intact) && new_steps.iter().all(is_untouched)).then_some(darts)
    }

    fn take_all_marks(self, name: &PersistentName) -> Option<Chains> {
        let (past, ids) = (self.end.past, &name.ids);
        let mut taken: Vec<Taken> = Vec::with_capacity(ids.first()?.0.len() * 2 + ids.len());
        let mut ends = Vec::with_capacity(ids.len());
        for (at, id) in ids.iter().enumerate() {
            let shared = |other: usize| (id.marks_shared_with(&ids[other]), other);
            let (count, mut last) = match (at.saturating_sub(COMPARED_IDS)..at).map(shared).max() {
                None | Some((0, _)) => (0, None),
                Some((count, other)) => {
                    let before = |&place: &u32| taken[place as usize].before;
                    let mut back = std::iter::successors(Some(ends[other]), before);
                    (count, back.nth(ids[other].0.len() - count))
                }
            };
            past.preload(&id.0[count..]);
            for mark in &id.0[count..] {
                let before = last.map(|it| taken[it as usize]).map(|it| (it.dart, it.cell.time));
                let cell = past.cell_of_mark(mark, self.board, before)?;
                let dart = past.applications()[cell.time].rewrite.dart(cell.row, cell.node);
                taken.push(Taken { cell, dart, before: last, read_as: None });
                last = Some(taken.len() as u32 - 1);
            }
            ends.push(last?);
        }
        Some(Chains { taken, ends })
    }
}

/// The applications of the steps that a name has never seen.
struct Added<'a> {
    end: Moment<'a>,
    new_steps: &'a NewSteps,
    /// From the first to the last.
    times: Range<usize>,
    /// What has been found untouched.
    clear: Vec<(Dart, OrbitType, Range<usize>)>,
    walked: Vec<Dart>,
}

impl Added<'_> {
    /// Reads each chain backwards through the boards, as a history record is.
    fn leave_alone(
        &mut self,
        chains: &mut Chains,
        targets: &[Dart],
        orbit_type: OrbitType,
    ) -> bool {
        let applications = self.end.past.applications();
        let mut is_split = false;
        for &end in &chains.ends {
            let (mut next, mut follows, mut until) = (Some(end), orbit_type, self.end.time);
            while let Some(place) = next {
                let Taken { cell, dart, before, read_as } = &mut chains.taken[place as usize];
                if !self.pass_by(*dart, follows, cell.time + 1..until) {
                    return false;
                }
                if read_as.replace(follows) == Some(follows) {
                    break;
                }
                let entry = applications[cell.time].board.entry(cell.node, follows);
                // A cut bears on what the other ids follow.
                if entry.is_cut {
                    return false;
                }
                is_split |= entry.event == Event::Split;
                (next, follows, until) = (*before, entry.origin, cell.time);
            }
        }
        !is_split || self.have_no_seam_in(targets, orbit_type)
    }

    /// Whether none of them touches the orbit of a dart at any of some times.
    #[inline]
    fn pass_by(&mut self, dart: Dart, orbit_type: OrbitType, times: Range<usize>) -> bool {
        let times = times.start.max(self.times.start)..times.end.min(self.times.end);
        times.is_empty() || self.pass_by_within(dart, orbit_type, times)
    }

    fn pass_by_within(&mut self, dart: Dart, orbit_type: OrbitType, times: Range<usize>) -> bool {
        let question = (dart, orbit_type, times.clone());
        if self.clear.iter().rev().take(8).any(|known| *known == question) {
            return true;
        }
        let (past, mut from) = (self.end.past, times.start);
        while from < times.end
            && let Some(time) = self.new_steps.next_added(past, from..times.end)
        {
            if !self.end.at(time).collect_orbit(dart, orbit_type, MAX_WALKED, &mut self.walked) {
                return false;
            }
            let touches = self.walked.iter().filter_map(|&dart| past.cells(dart, time).last());
            from = touches.map(|cell| cell.time).min().unwrap_or(usize::MAX);
            if from == time {
                return false;
            }
        }
        self.clear.push(question);
        true
    }

    /// Beyond such a seam there may be a piece that no id has seen.
    fn have_no_seam_in(&mut self, targets: &[Dart], orbit_type: OrbitType) -> bool {
        let Moment { past, map, .. } = self.end;
        let is_added = |&dart: &Dart| {
            let birth = past.birth(dart);
            self.times.contains(&birth)
                && self.new_steps.next_added(past, birth..birth + 1).is_some()
        };
        let labels = orbit_type.intersection(OrbitType::component(map.dimension()));
        map.collect_orbit(targets[0], labels, MAX_WALKED, &mut self.walked)
            && targets.iter().all(|target| self.walked.contains(target))
            && !self.walked.iter().any(is_added)
    }
}

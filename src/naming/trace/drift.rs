//! What a branch does between its marks: it forks where a new step splits its orbit, changes darts
//! where its own is deleted, and ends where the whole orbit is.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Ended, Followed, Tracer};
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::{End, Moment, Passage};

/// An orbit beyond this size is walked only where it may be split.
const LARGE_ORBIT: usize = 512;

/// How many of the orbits met at one time are searched before one is walked again.
const MAX_SEARCHED: usize = 64;

/// What becomes of an orbit from some time on.
#[derive(Debug)]
enum Fate {
    /// Nothing before this time.
    UntouchedUntil(usize),
    /// The application at that time touches it, and leaves its surviving darts in these pieces.
    Touched(Event, Vec<Piece>),
}

#[derive(Debug)]
struct Piece {
    first: Dart,
    darts: FxHashSet<Dart>,
}

/// Orbits by their sorted darts.
type Fates = Vec<(Vec<Dart>, Rc<Fate>)>;

/// The orbits that a search has met, for the other ids to find.
#[derive(Debug, Default)]
pub(super) struct Splits {
    large_types: Vec<OrbitType>,
    fates: FxHashMap<(usize, OrbitType), Fates>,
}

impl Tracer<'_, '_, '_> {
    /// Takes a branch to the time `until`.
    pub(super) fn drift(&mut self, branch: &mut Branch, until: usize) -> Result<(), Ended> {
        let Moment { past, map, time: end } = self.search.end;
        let until = until.min(end);
        while let Some(followed) = branch.followed
            && branch.time < until
        {
            let death = past.death(followed.dart, map).filter(|&time| time < until);
            let new = self.next_new(branch, until);
            let boolean = self.next_boolean(branch, followed.dart, until);
            let Some(time) = [death, new, boolean].into_iter().flatten().min() else { break };
            if let Some(provenance) = past.provenance(time) {
                branch.time = time + 1;
                if boolean == Some(time) {
                    self.pass_boolean(branch, followed, provenance)?;
                }
                continue;
            }
            let orbit_type = if death == Some(time) {
                self.follows(branch)
            } else {
                self.keeps_to(branch, time)
            };
            let splits = &mut self.search.splits;
            branch.time = time + 1;
            if death != Some(time)
                && splits.large_types.contains(&orbit_type)
                && !past.applications()[time].board.may_split(orbit_type)
            {
                continue;
            }
            match &*splits.fate(self.search.end.at(time), followed.dart, orbit_type) {
                Fate::UntouchedUntil(later) => branch.time = until.min(*later),
                Fate::Touched(event, pieces) => {
                    let event = (new == Some(time)).then_some(*event);
                    self.go_on(branch, followed, orbit_type, event, pieces)?;
                }
            }
        }
        branch.time = branch.time.max(until);
        Ok(())
    }

    /// A step is new to a branch unless it used to lie between its last creation and its next
    /// creation or split.
    fn next_new(&self, branch: &Branch, until: usize) -> Option<usize> {
        let search = &self.search;
        let barrier = self.waiting(branch).find(|level| !level.event.is_through());
        let last = barrier.and_then(|level| search.ranks.of(level.step)).unwrap_or(usize::MAX);
        search.new_steps.next(search.end.past, branch.time..until, branch.created_at..=last)
    }

    /// Continues in every piece if the step is new, which `event` then tells, and else in one.
    fn go_on(
        &mut self,
        branch: &mut Branch,
        followed: Followed,
        orbit_type: OrbitType,
        event: Option<Event>,
        pieces: &[Piece],
    ) -> Result<(), Ended> {
        let step = self.search.end.past.applications()[branch.time - 1].step;
        let own = pieces.iter().position(|piece| piece.darts.contains(&followed.dart));
        let Some(first) = pieces.first() else {
            self.note(branch, step, Passage::Ended(End::Deleted), orbit_type);
            return Err(Ended);
        };
        let passage = match event {
            None => Passage::Survived,
            Some(event) if self.search.ranks.of(step).is_some() => Passage::Moved(event),
            Some(event) => Passage::Added(event),
        };
        let before = *branch;
        let at = |dart| Some(Followed { dart, ..followed });
        branch.followed = at(own.map_or(first.first, |_| followed.dart));
        self.note(branch, step, passage.clone(), orbit_type);
        let waiting = self.forks.len();
        for (index, piece) in pieces.iter().enumerate() {
            let mut fork = Branch { followed: at(piece.first), ..before };
            // Pieces that merge and part again would otherwise multiply the branches.
            if event.is_some()
                && index != own.unwrap_or(0)
                && self.forked.insert(Branch { tip: None, ..fork })
            {
                self.note(&mut fork, step, passage.clone(), orbit_type);
                self.forks.push(fork);
            }
        }
        self.forks[waiting..].reverse();
        Ok(())
    }
}

impl Splits {
    fn fate(&mut self, moment: Moment<'_>, dart: Dart, orbit_type: OrbitType) -> Rc<Fate> {
        let known = self.fates.entry((moment.time, orbit_type)).or_default();
        if let Some((_, fate)) = known
            .iter()
            .rev()
            .take(MAX_SEARCHED)
            .find(|(darts, _)| darts.binary_search(&dart).is_ok())
        {
            return fate.clone();
        }
        let mut darts = moment.orbit(dart, orbit_type);
        let fate = Rc::new(Fate::of(moment, &darts, orbit_type));
        self.large_types.extend((darts.len() > LARGE_ORBIT).then_some(orbit_type));
        darts.sort_unstable();
        known.push((darts, fate.clone()));
        fate
    }
}

impl Fate {
    fn of(moment: Moment<'_>, darts: &[Dart], orbit_type: OrbitType) -> Self {
        let Moment { past, time, .. } = moment;
        let next_cells = darts.iter().filter_map(|&dart| past.cells(dart, time).last());
        let board = &past.applications()[time].board;
        let (mut next_touch, mut event) = (usize::MAX, Event::NoEffect);
        for cell in next_cells {
            next_touch = next_touch.min(cell.time);
            if cell.time == time {
                event = event.min(board.entry(cell.node, orbit_type).event);
            }
        }
        if next_touch > time {
            return Self::UntouchedUntil(next_touch);
        }
        let after = moment.at(time + 1);
        let (mut pieces, mut seen) = (Vec::new(), FxHashSet::default());
        for &first in darts {
            if !seen.contains(&first) && past.death(first, moment.map) != Some(time) {
                let darts: FxHashSet<_> = after.orbit(first, orbit_type).into_iter().collect();
                seen.extend(darts.iter().copied());
                pieces.push(Piece { first, darts });
            }
        }
        let is_whole = pieces.len() == 1 && event < Event::Merge;
        Self::Touched(if is_whole { Event::Modification } else { event }, pieces)
    }
}

//! What a whole step did to an orbit, seen by comparing that before and after.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::event::Event;
use crate::explain::PastOrbit;
use crate::gmap::{Dart, Links};
use crate::history::Evaluation;
use crate::naming::Kind;

/// Larger orbits are not compared.
const MAX_ORBIT: usize = 50_000;
/// How many darts are walked for all the names of one step.
const BUDGET: usize = 1_000_000;

/// From the most to the least telling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Made,
    Split,
    Merged,
    Modified,
    /// Some of its vertices are elsewhere.
    Moved,
    Painted,
    /// The step matched it, and it is too large to say more.
    Touched,
    None,
}

impl Change {
    pub fn of(event: Event) -> Self {
        match event {
            Event::Creation => Self::Made,
            Event::Split => Self::Split,
            Event::Merge => Self::Merged,
            Event::Modification | Event::Deletion => Self::Modified,
            Event::NoEffect => Self::None,
        }
    }

    /// What the papers call it. They speak of darts and links only.
    pub fn event(self) -> Event {
        match self {
            Self::Made => Event::Creation,
            Self::Split => Event::Split,
            Self::Merged => Event::Merge,
            Self::Modified => Event::Modification,
            Self::Moved | Self::Painted | Self::Touched | Self::None => Event::NoEffect,
        }
    }

    pub fn verb(self) -> &'static str {
        match self {
            Self::Made => "made",
            Self::Split => "split",
            Self::Merged => "merged",
            Self::Modified => "modified",
            Self::Moved => "reshaped",
            Self::Painted => "painted",
            Self::Touched => "worked on",
            Self::None => "had no effect on",
        }
    }
}

pub(in crate::explain) struct Inspector<'a> {
    pub evaluation: &'a Evaluation,
    darts_left: usize,
}

impl<'a> Inspector<'a> {
    pub fn new(evaluation: &'a Evaluation) -> Self {
        Self { evaluation, darts_left: BUDGET }
    }

    /// The positions of the steps that made or matched darts of an orbit, from a time up to its own.
    pub(super) fn steps_at_work(&mut self, orbit: PastOrbit, since: usize) -> BTreeSet<usize> {
        let past = self.evaluation.past();
        if since >= orbit.time {
            return BTreeSet::new();
        }
        let (darts, _) = self.walk(orbit);
        // A face is moved through its vertices, of which a rule may match other darts.
        let moment = self.evaluation.moment(orbit.time);
        let is_solid = Kind::of(orbit.orbit_type) == Kind::Solid;
        let across = darts.iter().filter(|_| !is_solid).map(|&dart| moment.link(dart, 2));
        let cells = darts.iter().copied().chain(across).flat_map(|dart| past.cells(dart, since));
        let times: BTreeSet<_> =
            cells.map(|cell| cell.time).filter(|&it| it < orbit.time).collect();
        times.into_iter().filter_map(|time| past.position(past.applications()[time].step)).collect()
    }

    /// What happened between two states of an orbit.
    pub(super) fn change(&mut self, before: PastOrbit, after: PastOrbit) -> Change {
        let (Some(old), Some(new)) = (self.darts(before), self.darts(after)) else {
            return Change::Touched;
        };
        let (earlier, later) =
            (self.evaluation.moment(before.time), self.evaluation.moment(after.time));
        if old.difference(&new).any(|&dart| later.contains(dart)) {
            Change::Split
        } else if new.difference(&old).any(|&dart| earlier.contains(dart)) {
            Change::Merged
        } else if old != new {
            Change::Modified
        } else {
            self.change_of_values(&new, before.time..after.time, Kind::of(after.orbit_type))
        }
    }

    fn change_of_values(&self, darts: &FxHashSet<Dart>, times: Range<usize>, kind: Kind) -> Change {
        let map = self.evaluation.map();
        let mut change = Change::None;
        for application in &self.evaluation.past().applications()[times] {
            let revalued = application.rewrite.revalued_by_embedding();
            for (embedding, _) in revalued.filter(|(_, dart)| darts.contains(dart)) {
                if map.position_embedding() == Some(embedding) {
                    return Change::Moved;
                }
                let is_color = map.embeddings().nth(embedding).is_some_and(|it| it.name == "color");
                if is_color && matches!(kind, Kind::Face | Kind::Solid) {
                    change = Change::Painted;
                }
            }
        }
        change
    }

    /// Whether all the darts of an orbit were created since a time.
    pub(super) fn is_new_since(&mut self, orbit: PastOrbit, time: usize) -> bool {
        let past = self.evaluation.past();
        self.walk(orbit).0.into_iter().all(|dart| past.birth(dart) >= time)
    }

    pub(super) fn is_same_orbit(&self, a: Option<PastOrbit>, b: Option<PastOrbit>) -> bool {
        let Some((a, b)) = a.zip(b) else { return a == b };
        (a.time, a.orbit_type) == (b.time, b.orbit_type)
            && self.evaluation.moment(a.time).group(&[a.dart, b.dart], a.orbit_type)[1] == 0
    }

    fn darts(&mut self, orbit: PastOrbit) -> Option<FxHashSet<Dart>> {
        let (darts, is_whole) = self.walk(orbit);
        is_whole.then(|| darts.into_iter().collect())
    }

    /// As much of an orbit as the budget allows, and whether that is all.
    fn walk(&mut self, PastOrbit { time, dart, orbit_type }: PastOrbit) -> (Vec<Dart>, bool) {
        let (moment, mut darts) = (self.evaluation.moment(time), Vec::new());
        if !moment.contains(dart) {
            return (darts, false);
        }
        let limit = self.darts_left.min(MAX_ORBIT);
        let is_whole = moment.collect_orbit(dart, orbit_type, limit, &mut darts);
        self.darts_left = self.darts_left.saturating_sub(darts.len());
        (darts, is_whole)
    }
}

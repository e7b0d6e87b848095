//! Which side of a face is the outside, on models too large to measure at every step.
//!
//! Only the whole of a volume tells its outside. So the volumes that a large application leaves are
//! measured once, when a step first asks, and the local steps after it go by that: a dart turns as
//! the nearest dart does that was there already. This depends on the timeline alone.

use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::Evaluation;
use crate::gmap::{Dart, DartSet, Links, OrbitType};

/// An application with this many darts is a large one.
pub(super) const LARGE: usize = 1 << 15;
/// A volume of up to this many darts is measured as it is now.
const SMALL_VOLUME: usize = 512;

#[derive(Debug)]
pub(super) struct Survey {
    /// Just after the large application.
    pub time: usize,
    /// The darts that turned counterclockwise from outside.
    pub outward: OnceLock<DartSet>,
}

impl Evaluation {
    pub(super) fn turns_outward(&self, dart: Dart) -> Option<bool> {
        let survey = self.surveys.last()?;
        if self.map.collect_orbit(dart, OrbitType::VOLUME, SMALL_VOLUME, &mut Vec::new()) {
            return None;
        }
        let (mut queue, mut seen) = (VecDeque::from([(dart, false)]), FxHashSet::from_iter([dart]));
        while let Some((dart, is_reversed)) = queue.pop_front().filter(|_| seen.len() < LARGE) {
            if self.past.birth(dart) < survey.time {
                return Some(
                    survey.outward.get_or_init(|| self.survey(survey.time)).contains(dart)
                        != is_reversed,
                );
            }
            let neighbors = (0..=2).map(|label| self.map.alpha(dart, label));
            queue.extend(neighbors.filter(|&it| seen.insert(it)).map(|it| (it, !is_reversed)));
        }
        None
    }

    fn survey(&self, time: usize) -> DartSet {
        let earlier = (time < self.past.now()).then(|| self.map_at_time(time));
        let (map, mut outward) = (earlier.as_ref().unwrap_or(&self.map), DartSet::default());
        for dart in map.darts() {
            if !outward.contains(dart)
                && !outward.contains(map.alpha(dart, 0))
                && map.alpha(dart, 0) != dart
            {
                map.outward_darts(dart).into_iter().for_each(|it| outward.insert(it, map));
            }
        }
        outward
    }
}

//! Which side of a face is the outside, on models too large to measure at every step.
//!
//! Only the whole of a volume tells its outside. So the volumes that a large application leaves are
//! measured once, when a step first asks, and the local steps after it go by that: a dart turns as
//! the nearest dart does that was there already. This depends on the timeline alone.

use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::naming::{Application, Moment, Past};

/// An application with this many darts is a large one.
pub(in crate::history) const LARGE_APPLICATION: usize = 1 << 15;
/// A volume of up to this many darts is measured as it is now.
const SMALL_VOLUME: usize = 512;

/// The orientation of the map after each large application, the latest last.
#[derive(Clone, Debug, Default)]
pub(super) struct Orientations(Vec<Orientation>);

#[derive(Clone, Debug)]
struct Orientation {
    /// Just after the large application.
    time: usize,
    /// The darts that turned counterclockwise from outside.
    outward: OnceLock<DartSet>,
}

impl Orientations {
    pub fn note_last_application(&mut self, past: &Past) {
        if past.applications().last().is_some_and(is_large) {
            self.0.push(Orientation { time: past.now(), outward: OnceLock::new() });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn forget_since(&mut self, time: usize) {
        self.0.retain(|orientation| orientation.time <= time);
    }

    /// Gives nothing where the volume should be measured instead.
    pub fn turns_outward(&self, dart: Dart, now: Moment<'_>) -> Option<bool> {
        let latest = self.0.last()?;
        if now.map.collect_orbit(dart, OrbitType::VOLUME, SMALL_VOLUME, &mut Vec::new()) {
            return None;
        }
        let mut queue = VecDeque::from([(dart, false)]);
        let mut seen = FxHashSet::from_iter([dart]);
        while seen.len() < LARGE_APPLICATION {
            let (dart, is_reversed) = queue.pop_front()?;
            if now.past.birth(dart) < latest.time {
                return Some(latest.outward(now).contains(dart) != is_reversed);
            }
            for label in 0..=2 {
                let neighbor = now.map.alpha(dart, label);
                if seen.insert(neighbor) {
                    queue.push_back((neighbor, !is_reversed));
                }
            }
        }
        None
    }
}

impl Orientation {
    fn outward(&self, now: Moment<'_>) -> &DartSet {
        self.outward.get_or_init(|| outward_darts(&now.at(self.time).whole_map()))
    }
}

pub(super) fn is_large(Application { rewrite, board, provenance, .. }: &Application) -> bool {
    let darts = match provenance {
        Some(_) => rewrite.created().len(),
        None => rewrite.rows() * board.pattern().width(),
    };
    darts >= LARGE_APPLICATION
}

fn outward_darts(map: &GMap) -> DartSet {
    let mut outward = DartSet::default();
    for dart in map.darts() {
        let opposite = map.alpha(dart, 0);
        let is_measured = outward.contains(dart) || outward.contains(opposite);
        if !is_measured && opposite != dart {
            for found in map.outward_darts(dart) {
                outward.insert(found, map);
            }
        }
    }
    outward
}

//! What the threads of one application have found out about large orbits. Without it, a rule on a
//! large orbit would take quadratic time.
//!
//! An answer is always worked out from the orbit's lowest dart, so it is the same to the last bit
//! whichever thread comes first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::{Datum, KnownOrientation};
use crate::gmap::{Dart, DartSet, GMap, OrbitType};

/// From this size on, an orbit is remembered as a set, and not dart by dart.
const HUGE: usize = 1 << 14;

#[derive(Default)]
pub(in crate::rule) struct Memory {
    /// The visits that the step had left before any of these threads began.
    pub(super) allowance: u64,
    has_folds: AtomicBool,
    folds: RwLock<Folds>,
    /// The darts of the volumes seen so far that turn counterclockwise from outside.
    outward: RwLock<DartSet>,
}

#[derive(Default)]
struct Folds {
    by_dart: FxHashMap<(usize, Dart), Datum>,
    huge: Vec<(usize, DartSet, Datum)>,
}

impl Folds {
    fn get(&self, memo: usize, dart: Dart) -> Option<Datum> {
        let huge =
            self.huge.iter().find(|(known, darts, _)| *known == memo && darts.contains(dart));
        huge.map(|&(.., datum)| datum).or_else(|| self.by_dart.get(&(memo, dart)).copied())
    }
}

impl Memory {
    pub fn new(allowance: u64) -> Self {
        Self { allowance, ..Self::default() }
    }

    #[inline]
    pub(super) fn recall(&self, memo: usize, dart: Dart) -> Option<Datum> {
        let folds = self
            .has_folds
            .load(Ordering::Relaxed)
            .then(|| self.folds.read().unwrap_or_else(PoisonError::into_inner))?;
        folds.get(memo, dart)
    }

    /// Tells whether this is news, which it is to exactly one of the threads that work it out.
    pub(super) fn remember(&self, map: &GMap, memo: usize, orbit: Vec<Dart>, datum: Datum) -> bool {
        let mut folds = self.folds.write().unwrap_or_else(PoisonError::into_inner);
        if folds.get(memo, orbit[0]).is_some() {
            return false;
        }
        if orbit.len() < HUGE {
            folds.by_dart.extend(orbit.into_iter().map(|dart| ((memo, dart), datum)));
        } else {
            let mut darts = DartSet::default();
            for dart in orbit {
                darts.insert(dart, map);
            }
            folds.huge.push((memo, darts, datum));
        }
        self.has_folds.store(true, Ordering::Relaxed);
        true
    }

    pub(super) fn turns_outward(
        &self,
        map: &GMap,
        dart: Dart,
        orientation: KnownOrientation<'_>,
    ) -> bool {
        let recall = |known: &DartSet| {
            [dart, map.alpha(dart, 0)].iter().position(|&it| known.contains(it)).map(|at| at == 0)
        };
        let known = recall(&self.outward.read().unwrap_or_else(PoisonError::into_inner));
        known.or_else(|| orientation(dart)).unwrap_or_else(|| {
            let darts = map.outward_darts(
                map.orbit(dart, OrbitType::VOLUME).into_iter().min().unwrap_or(dart),
            );
            let mut known = self.outward.write().unwrap_or_else(PoisonError::into_inner);
            for dart in darts {
                known.insert(dart, map);
            }
            recall(&known).unwrap_or(true)
        })
    }
}

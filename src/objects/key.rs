//! Telling an object from one evaluation to the next.

use rustc_hash::FxHashMap;

use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::history::Evaluation;
use crate::naming::StepId;

/// The step that made an object, and which of that step's objects it is. It outlasts what later
/// steps do to the object, and changes of the numbers that it was made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ObjectKey {
    pub step: StepId,
    number: usize,
}

impl ObjectKey {
    /// Visits each object with its darts. `map` is that of the evaluation, at any step.
    pub fn visit_all(evaluation: &Evaluation, map: &GMap, mut visit: impl FnMut(Self, &[Dart])) {
        let past = evaluation.past();
        let mut made: FxHashMap<StepId, usize> = FxHashMap::default();
        let (mut visited, mut darts) = (Visited::default(), Vec::new());
        visited.reset(map);
        for oldest in map.darts() {
            visited.flood(map, oldest, OrbitType::OBJECT, &mut darts);
            if !darts.is_empty() {
                let step = past.applications()[past.birth(oldest)].step;
                let number = made.entry(step).or_default();
                visit(Self { step, number: *number }, &darts);
                *number += 1;
            }
        }
    }
}

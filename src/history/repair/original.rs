//! The model in which a pick was made.

use std::sync::Arc;

use crate::gmap::{Dart, OrbitType};
use crate::history::evaluator::Evaluator;
use crate::history::step::Step;
use crate::naming::PersistentName;

/// The timeline in which a name was made, evaluated, and the picked dart there.
pub(super) struct OriginalPick {
    pub evaluator: Evaluator,
    pub dart: Dart,
}

impl OriginalPick {
    pub fn of(now: &Evaluator, name: &PersistentName, orbit_type: OrbitType) -> Option<Self> {
        let mut evaluator = now.blank();
        for step in name_timeline(name, now.steps()) {
            evaluator.push(step);
        }
        let end = evaluator.reports().len();
        let dart = evaluator.matching(name, orbit_type, end).targets().next()?;
        Some(Self { evaluator, dart })
    }
}

/// The steps that had been applied when a name was made, in their order then, none of them deleted.
pub(in crate::history) fn name_timeline(
    name: &PersistentName,
    steps: &[Arc<Step>],
) -> Vec<Arc<Step>> {
    let ranks = name.order.ranks();
    let mut known: Vec<_> = steps.iter().filter(|step| ranks.of(step.id).is_some()).collect();
    known.sort_by_key(|step| ranks.of(step.id));
    let restored = |step: &Arc<Step>| Step { deleted: false, skip: None, ..Step::clone(step) };
    known.into_iter().map(restored).map(Arc::new).collect()
}

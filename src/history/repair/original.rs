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
        let ranks = name.order.ranks();
        let mut known: Vec<_> =
            now.steps().iter().filter(|step| ranks.of(step.id).is_some()).collect();
        known.sort_by_key(|step| ranks.of(step.id));
        let mut evaluator = now.blank();
        for step in known {
            evaluator.push(Arc::new(Step { deleted: false, skip: None, ..Step::clone(step) }));
        }
        let end = evaluator.reports().len();
        let dart = evaluator.matching(name, orbit_type, end).targets().next()?;
        Some(Self { evaluator, dart })
    }
}

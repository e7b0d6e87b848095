//! One pick of a step, in any timeline that has that step.

use std::sync::Arc;

use crate::gmap::OrbitType;
use crate::history::evaluator::Evaluator;
use crate::history::step::Step;
use crate::naming::{PersistentName, Sighting};

pub(super) struct Pick {
    /// As it is in the edited timeline.
    pub step: Arc<Step>,
    pub hook: usize,
    /// Among the picks of that hook.
    pub index: usize,
    orbit_type: OrbitType,
}

impl Pick {
    pub fn all_of(step: &Arc<Step>, evaluator: &Evaluator) -> Vec<Self> {
        let hooks = evaluator.operation(step.id).map_or(&[][..], |operation| operation.hooks());
        let mut picks = Vec::new();
        for (hook, (references, &orbit_type)) in step.hooks.iter().zip(hooks).enumerate() {
            let pick = |index| Self { step: step.clone(), hook, index, orbit_type };
            picks.extend((0..references.len()).map(pick));
        }
        picks
    }

    fn name_in<'a>(&self, step: &'a Step) -> Option<&'a PersistentName> {
        step.hooks.get(self.hook)?.get(self.index)?.name()
    }

    /// Whether a timeline has this pick already, and not another in its place.
    pub fn was_made_in(&self, steps: &[Arc<Step>]) -> bool {
        let earlier = steps.iter().find(|step| step.id == self.step.id);
        let names = earlier.and_then(|step| self.name_in(step)).zip(self.name_in(&self.step));
        names.is_some_and(|(earlier, own)| earlier.is_same_pick_as(own))
    }

    pub fn sighting(&self, evaluator: &Evaluator) -> Option<Sighting> {
        let position = evaluator.recording().past().position(self.step.id)?;
        let name = self.name_in(&evaluator.steps()[position])?;
        evaluator.sighting(name, self.orbit_type, position)
    }
}

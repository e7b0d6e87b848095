//! Following picked pieces through an edit.
//!
//! A name tells its piece from the others by the faces around them. An edit can leave too little of
//! those, and then the edited timeline alone does not say which piece is meant. But the edit does: the
//! model is evaluated at stages along its `way`, and the pieces are followed from each to the next.
//! What that shows is added to the name, so the model still depends on its timeline alone.

mod follower;
mod pick;
mod way;

use std::ops::ControlFlow;
use std::sync::Arc;

pub(crate) use self::follower::Followed;
use self::follower::Follower;
use self::pick::Pick;
use super::evaluator::{Evaluator, Targets};
use super::step::Step;
use crate::cancel::Cancel;
use crate::naming::{Sighting, StepId};

/// An evaluated timeline, as far as it takes to follow pieces from it through an edit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Departure {
    steps: Vec<Arc<Step>>,
    /// The steps whose pieces were not plain there either. They need no following while they
    /// have the same targets.
    unsure: Vec<(StepId, Targets)>,
}

impl Departure {
    pub(super) fn of(evaluator: &Evaluator) -> Self {
        let unsure = unsure_steps(evaluator).map(|(step, targets)| (step.id, targets.clone()));
        Self { steps: evaluator.steps().to_vec(), unsure: unsure.collect() }
    }

    fn has_same_targets(&self, step: StepId, targets: &Targets) -> bool {
        self.unsure.iter().any(|(known, its_targets)| *known == step && its_targets == targets)
    }
}

pub(super) fn unsure_steps(evaluator: &Evaluator) -> impl Iterator<Item = (&Arc<Step>, &Targets)> {
    let targets = evaluator.reports().iter().map(|report| &report.targets);
    evaluator.steps().iter().zip(targets).filter(|(_, targets)| targets.has_unsure_pieces())
}

/// Takes an evaluator of the edited timeline, and leaves it at that timeline with the new picks.
pub(super) fn follow(
    evaluator: &mut Evaluator,
    departure: &Departure,
    cancel: &Cancel,
) -> ControlFlow<(), Vec<Followed>> {
    let (picks, sightings) = unsure_picks(evaluator, departure);
    if picks.is_empty() {
        return ControlFlow::Continue(Vec::new());
    }
    let mut steps = evaluator.steps().to_vec();
    let follower = Follower { evaluator, cancel, from: &departure.steps, to: &steps, picks };
    let followed = follower.follow(sightings);
    if let ControlFlow::Continue(followed) = &followed {
        for step in &mut steps {
            if let Some(own) = followed.iter().find(|it| it.step == step.id) {
                Arc::make_mut(step).hooks = own.new.clone();
            }
        }
    }
    evaluator.follow_unless(steps, cancel, |_| cancel.flow())?;
    followed
}

/// The picks that the edit has left in doubt, and their pieces after it.
fn unsure_picks(evaluator: &Evaluator, departure: &Departure) -> (Vec<Pick>, Vec<Sighting>) {
    let with_pieces = |pick: Pick| {
        let sighting = pick.sighting(evaluator).filter(Sighting::is_unsure)?;
        Some((pick, sighting))
    };
    unsure_steps(evaluator)
        .filter(|(step, targets)| !departure.has_same_targets(step.id, targets))
        .flat_map(|(step, _)| Pick::all_of(step, evaluator))
        .filter(|pick| pick.was_made_in(&departure.steps))
        .filter_map(with_pieces)
        .unzip()
}

//! Following picked pieces through an edit.
//!
//! A name tells its piece from the others by the faces around them. An edit can leave too little of
//! those, and then the edited timeline alone does not say which piece is meant. But the edit does: the
//! model is evaluated at stages along its `way`, and the pieces are followed from each to the next.
//! What that shows is added to the name, so the model still depends on its timeline alone.

mod way;

use std::ops::ControlFlow;
use std::sync::Arc;

use super::evaluator::{Evaluator, Status, Targets};
use super::step::{Picks, Reference, Step};
use crate::cancel::Cancel;
use crate::gmap::OrbitType;
use crate::naming::{PersistentName, Sighting, StepId, Stride, Trail};

/// The way of an edit is measured in so many ticks.
const TICKS: usize = 4096;
const SHORT_STRIDE: usize = TICKS / 16;
/// How many timelines along it are evaluated at most.
const MAX_STAGES: usize = 256;

/// An evaluated timeline, as far as it takes to follow pieces from it through an edit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Departure {
    steps: Vec<Arc<Step>>,
    /// The steps whose pieces were not plain there either. They need no following while they
    /// have the same targets.
    unsure: Vec<(StepId, Targets)>,
}

/// The picks of a step, before and after its pieces were followed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Followed {
    pub step: StepId,
    pub old: Picks,
    pub new: Picks,
}

/// One pick of a step of the edited timeline.
struct Pick {
    step: Arc<Step>,
    hook: usize,
    index: usize,
    orbit_type: OrbitType,
}

/// Evaluates the timelines on the way of one edit.
struct Follower<'a> {
    evaluator: &'a mut Evaluator,
    cancel: &'a Cancel,
    from: &'a [Arc<Step>],
    to: &'a [Arc<Step>],
    picks: Vec<Pick>,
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
    let mut found = (Vec::new(), Vec::new());
    for (step, targets) in unsure_steps(evaluator) {
        if departure.has_same_targets(step.id, targets) {
            continue;
        }
        let hooks = evaluator.operation(step.id).map_or(&[][..], |operation| operation.hooks());
        for (hook, (references, &orbit_type)) in step.hooks.iter().zip(hooks).enumerate() {
            for index in 0..references.len() {
                let pick = Pick { step: step.clone(), hook, index, orbit_type };
                if pick.was_made_in(&departure.steps)
                    && let Some(sighting) = pick.sighting(evaluator).filter(Sighting::is_unsure)
                {
                    found.0.push(pick);
                    found.1.push(sighting);
                }
            }
        }
    }
    found
}

impl Pick {
    fn name_in<'a>(&self, step: &'a Step) -> Option<&'a PersistentName> {
        step.hooks.get(self.hook)?.get(self.index)?.name()
    }

    /// Whether a timeline has this pick already, and not another in its place.
    fn was_made_in(&self, steps: &[Arc<Step>]) -> bool {
        let earlier = steps.iter().find(|step| step.id == self.step.id);
        let names = earlier.and_then(|step| self.name_in(step)).zip(self.name_in(&self.step));
        names.is_some_and(|(earlier, own)| earlier.is_same_pick_as(own))
    }

    fn sighting(&self, evaluator: &Evaluator) -> Option<Sighting> {
        let position = evaluator.recording().past().position(self.step.id)?;
        let name = self.name_in(&evaluator.steps()[position])?;
        evaluator.sighting(name, self.orbit_type, position)
    }
}

impl Follower<'_> {
    /// `last` has the pieces of each pick after the edit.
    fn follow(mut self, last: Vec<Sighting>) -> ControlFlow<(), Vec<Followed>> {
        let last_statuses = self.statuses();
        self.evaluate(self.from.to_vec())?;
        let Some(first) = self.sightings() else { return ControlFlow::Continue(Vec::new()) };
        let mut trails: Vec<_> = first.into_iter().map(Trail::new).collect();
        if way::is_gradual(self.from, self.to) {
            let statuses = [self.statuses(), last_statuses];
            self.walk(&mut trails, last, &statuses)?;
        } else {
            advance(&mut trails, last, Stride::Jump);
        }
        ControlFlow::Continue(self.new_picks(&trails))
    }

    /// Goes from stage to stage. A stride is halved for as long as the pieces do not plainly go on
    /// through it. `statuses` are those at both ends of the way.
    fn walk(
        &mut self,
        trails: &mut [Trail],
        last: Vec<Sighting>,
        statuses: &[Vec<Status>; 2],
    ) -> ControlFlow<()> {
        let (mut tick, mut stages) = (0, 0);
        let mut ahead = vec![(TICKS, last)];
        while let Some((next_tick, next)) = ahead.pop() {
            let stride = if next_tick - tick > SHORT_STRIDE { Stride::Long } else { Stride::Short };
            let is_plain =
                trails.iter().zip(&next).all(|(it, next)| it.goes_plainly_to(next, stride));
            let middle = tick.midpoint(next_tick);
            if !is_plain && middle > tick && stages < MAX_STAGES {
                stages += 1;
                if let Some(halfway) = self.stage(middle, statuses)? {
                    ahead.extend([(next_tick, next), (middle, halfway)]);
                    continue;
                }
            }
            advance(trails, next, stride);
            tick = next_tick;
        }
        ControlFlow::Continue(())
    }

    /// The pieces at a tick. A model in which a step fares otherwise than at both ends tells nothing.
    fn stage(
        &mut self,
        tick: usize,
        [first, last]: &[Vec<Status>; 2],
    ) -> ControlFlow<(), Option<Vec<Sighting>>> {
        let Some(steps) = way::between(self.from, self.to, tick as f64 / TICKS as f64) else {
            return ControlFlow::Continue(None);
        };
        self.evaluate(steps)?;
        let is_as_at_an_end =
            |(at, status): (usize, Status)| status == first[at] || status == last[at];
        let is_sound = self.statuses().into_iter().enumerate().all(is_as_at_an_end);
        ControlFlow::Continue(if is_sound { self.sightings() } else { None })
    }

    fn evaluate(&mut self, steps: Vec<Arc<Step>>) -> ControlFlow<()> {
        self.cancel.flow()?;
        self.evaluator.follow_unless(steps, self.cancel, |_| self.cancel.flow())
    }

    /// Those of the steps before the last pick, but for the steps whose pieces are being followed.
    fn statuses(&self) -> Vec<Status> {
        let past = self.evaluator.recording().past();
        let followed: Vec<_> =
            self.picks.iter().filter_map(|it| past.position(it.step.id)).collect();
        let earlier = 0..followed.last().copied().unwrap_or(0);
        let others = earlier.filter(|position| !followed.contains(position));
        others.map(|position| self.evaluator.reports()[position].status()).collect()
    }

    fn sightings(&self) -> Option<Vec<Sighting>> {
        self.picks.iter().map(|pick| pick.sighting(self.evaluator)).collect()
    }

    fn new_picks(&self, trails: &[Trail]) -> Vec<Followed> {
        let mut all: Vec<Followed> = Vec::new();
        for (pick, trail) in self.picks.iter().zip(trails) {
            if all.last().is_none_or(|last| last.step != pick.step.id) {
                let picks = &pick.step.hooks;
                all.push(Followed { step: pick.step.id, old: picks.clone(), new: picks.clone() });
            }
            if let Some(Followed { new, .. }) = all.last_mut()
                && let Reference::Name(name) = &mut Arc::make_mut(new)[pick.hook][pick.index]
                && let Some(piece) = &mut name.piece
            {
                piece.followed.extend(trail.findings(piece));
            }
        }
        all.retain(|followed| followed.new != followed.old);
        all
    }
}

fn advance(trails: &mut [Trail], next: Vec<Sighting>, stride: Stride) {
    trails.iter_mut().zip(next).for_each(|(trail, next)| trail.advance(next, stride));
}

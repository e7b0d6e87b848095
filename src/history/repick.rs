//! Applying a step to something else, and taking along the steps that built on it.
//!
//! A later name tells of darts that the step made from its old target. If the new pick loses such a
//! name, it is told again from the corresponding darts of the new target. That is the only way in
//! which a name changes without being picked itself.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Evaluation, Picks, Reference, Status, Step};
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::{Order, PersistentId, PersistentName, StepId};

/// How many darts around the old target are given a counterpart.
const MAX_PAIRED: usize = 20_000;

/// The map that a step used to work on, and what its darts correspond to now.
struct Move<'a> {
    step: StepId,
    position: usize,
    then: Evaluation,
    now: &'a Evaluation,
    counterparts: FxHashMap<Dart, Dart>,
}

impl Evaluation {
    /// The new picks of the step at `position`, given as darts for each hook, and of later steps.
    pub(crate) fn repick(
        &self,
        position: usize,
        darts: &[Vec<Dart>],
    ) -> Option<Vec<(StepId, Picks)>> {
        let old = &self.steps[position];
        let hooks = self.library.operation(&old.rule)?.hooks();
        let names = |(darts, &hook): (&Vec<Dart>, _)| {
            darts.iter().map(|&dart| self.name(position, dart, hook)).collect()
        };
        let mut step = Step::clone(old);
        step.set_names(darts.iter().zip(hooks).map(names).collect::<Option<_>>()?);
        let mut picks = vec![(step.id, step.hooks.clone())];
        let (hook, target) = (*hooks.first()?, *darts.first()?.first()?);
        let Some((then, origin)) = old.names().next().and_then(|name| self.as_picked(name, hook))
        else {
            return Some(picks);
        };
        let counterparts =
            pair(&then.map, origin, &self.moment(self.past.start(position)), target, hook);
        let shift = Move { step: step.id, position, then, now: self, counterparts };

        let (mut trial, mut steps) = (self.blank(), self.steps.clone());
        steps[position] = Arc::new(step);
        for at in position + 1..steps.len() {
            if !steps[at].marked_steps().any(|id| id == shift.step) {
                continue;
            }
            let mut is_broken = |steps: &[Arc<Step>]| {
                let mut timeline = steps.to_vec();
                // A deleted step is judged as if it were restored.
                Arc::make_mut(&mut timeline[at]).deleted = false;
                _ = trial.follow_steps(timeline, |next| {
                    if next > at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
                });
                trial.reports[at].status() != Status::Applied
                    || trial.reports[at].targets.loss.is_some()
            };
            if is_broken(&steps) {
                let retold = Arc::new(shift.retold(&steps[at]));
                let old = std::mem::replace(&mut steps[at], retold);
                if is_broken(&steps) {
                    steps[at] = old;
                } else {
                    picks.push((old.id, steps[at].hooks.clone()));
                }
            }
        }
        Some(picks)
    }
}

/// Walks both maps in step, the hook's own orbit first. Where they differ, first come is first served.
fn pair(
    old: &crate::gmap::GMap,
    origin: Dart,
    new: &impl Links,
    target: Dart,
    hook: OrbitType,
) -> FxHashMap<Dart, Dart> {
    let (mut pairs, mut queue) = (FxHashMap::default(), VecDeque::from([(origin, target)]));
    while let Some((from, to)) = queue.pop_front().filter(|_| pairs.len() < MAX_PAIRED) {
        if pairs.contains_key(&from) {
            continue;
        }
        pairs.insert(from, to);
        for label in 0..=old.dimension() {
            let next = (old.alpha(from, label), new.link(to, label));
            if hook.contains(label) { queue.push_front(next) } else { queue.push_back(next) }
        }
    }
    pairs
}

impl Move<'_> {
    fn retold(&self, step: &Step) -> Step {
        let reference = |old: &Reference| {
            old.name().and_then(|name| self.name(name)).map_or(old.clone(), Reference::Name)
        };
        let hooks = step.hooks.iter().map(|picks| picks.iter().map(reference).collect());
        Step { hooks: Arc::new(hooks.collect()), ..step.clone() }
    }

    fn name(&self, name: &PersistentName) -> Option<PersistentName> {
        let ids: Vec<_> = name.ids.iter().filter_map(|id| self.id(id, name)).collect();
        let (before, ranks) = (self.now.past.order(self.position), name.order.ranks());
        let (known, first) = (before.ranks(), ranks.of(self.step)?);
        let later = self.now.steps.iter().filter(|step| known.of(step.id).is_none());
        let mut later: Vec<_> = later
            .filter_map(|step| Some((ranks.of(step.id).filter(|&it| it >= first)?, step.id)))
            .collect();
        later.sort_unstable();
        let order: Order =
            later.into_iter().fold(before.clone(), |order, (_, id)| order.then(id, id));
        (!ids.is_empty()).then_some(PersistentName { orbit_type: name.orbit_type, ids, order })
    }

    fn id(&self, id: &PersistentId, name: &PersistentName) -> Option<PersistentId> {
        let (before, after) = id.0.split_at(id.0.iter().position(|mark| mark.step == self.step)?);
        if before.is_empty() {
            return Some(id.clone());
        }
        let anchor = PersistentName { ids: vec![PersistentId(before.to_vec())], ..name.clone() };
        let old = self
            .then
            .matching(&anchor, OrbitType::DART, self.then.reports.len())
            .targets()
            .next()?;
        let mut new =
            self.now.past.id(*self.counterparts.get(&old)?, self.now.past.start(self.position));
        new.0.extend_from_slice(after);
        Some(new)
    }
}

//! Applying a step to something else, and taking along the steps that built on it.
//!
//! A later name tells of darts that the step made from its old target. If the new pick loses such a
//! name, it is told again from the corresponding darts of the new target. That is the only way in
//! which the ids of a name change without being picked again.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::original::OriginalPick;
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::history::evaluator::{Evaluator, Status};
use crate::history::step::{Picks, Reference, Step};
use crate::naming::{Order, PersistentId, PersistentName, StepId};

/// How many darts around the old target are given a counterpart.
const MAX_PAIRED: usize = 20_000;

/// The map that a step used to work on, and what its darts correspond to now.
struct Retargeting<'a> {
    step: StepId,
    position: usize,
    then: Evaluator,
    now: &'a Evaluator,
    counterparts: FxHashMap<Dart, Dart>,
}

/// The new picks of the step at `position`, given as darts for each hook, and of later steps.
pub(in crate::history) fn repick(
    now: &Evaluator,
    position: usize,
    darts: &[Vec<Dart>],
) -> Option<Vec<(StepId, Picks)>> {
    let old = &now.steps()[position];
    let hooks = now.operation(old.id)?.hooks();
    let mut names = Vec::new();
    for (picked, &hook) in darts.iter().zip(hooks) {
        let name = |&dart: &Dart| now.recording().name(position, dart, hook);
        names.push(picked.iter().map(name).collect::<Option<_>>()?);
    }
    let mut step = Step::clone(old);
    step.set_names(names);
    step.keep_found_pins(old, &now.reports()[position].targets.first_picks);
    let mut picks = vec![(step.id, step.hooks.clone())];

    let (hook, target) = (*hooks.first()?, *darts.first()?.first()?);
    let original = old.names().next().and_then(|name| OriginalPick::of(now, name, hook));
    if let Some(OriginalPick { evaluator: then, dart: origin }) = original {
        let new_map = now.recording().moment_before(position);
        let counterparts = pair(then.recording().map(), origin, &new_map, target, hook);
        let retargeting = Retargeting { step: step.id, position, then, now, counterparts };
        picks.extend(retargeting.mend_dependents(step));
    }
    Some(picks)
}

/// Whether the step at `position` misses any of its targets. A deleted one is judged as if it were
/// restored.
fn is_broken(trial: &mut Evaluator, steps: &[Arc<Step>], position: usize) -> bool {
    let mut timeline = steps.to_vec();
    Arc::make_mut(&mut timeline[position]).deleted = false;
    trial.follow_until(timeline, position + 1);
    let report = &trial.reports()[position];
    report.status() != Status::Applied || report.targets.loss.is_some()
}

/// Walks both maps in step, the hook's own orbit first. Where they differ, first come is first served.
fn pair(
    old: &GMap,
    origin: Dart,
    new: &impl Links,
    target: Dart,
    hook: OrbitType,
) -> FxHashMap<Dart, Dart> {
    let (mut pairs, mut queue) = (FxHashMap::default(), VecDeque::from([(origin, target)]));
    while pairs.len() < MAX_PAIRED
        && let Some((from, to)) = queue.pop_front()
    {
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

impl Retargeting<'_> {
    /// New picks for the later steps that the repicked one breaks, where those mend them.
    fn mend_dependents(&self, repicked: Step) -> Vec<(StepId, Picks)> {
        let mut trial = self.now.blank();
        let mut steps = self.now.steps().to_vec();
        steps[self.position] = Arc::new(repicked);
        let mut picks = Vec::new();
        for later in self.position + 1..steps.len() {
            let is_dependent = steps[later].marked_steps().any(|id| id == self.step);
            if !is_dependent || !is_broken(&mut trial, &steps, later) {
                continue;
            }
            let retold = Arc::new(self.retold(&steps[later]));
            let old = std::mem::replace(&mut steps[later], retold);
            if is_broken(&mut trial, &steps, later) {
                steps[later] = old;
            } else {
                picks.push((old.id, steps[later].hooks.clone()));
            }
        }
        picks
    }

    fn retold(&self, step: &Step) -> Step {
        let mut step = step.clone();
        for reference in Arc::make_mut(&mut step.hooks).iter_mut().flatten() {
            if let Some(name) = reference.name().and_then(|name| self.name(name)) {
                *reference = Reference::Name(name);
            }
        }
        step
    }

    fn name(&self, name: &PersistentName) -> Option<PersistentName> {
        let ids: Vec<_> = name.ids.iter().filter_map(|id| self.id(id, name)).collect();
        if ids.is_empty() {
            return None;
        }
        Some(PersistentName { ids, order: self.order(name)?, ..name.clone() })
    }

    /// The steps before the repicked one as they are now, and the others as the name knew them.
    fn order(&self, name: &PersistentName) -> Option<Order> {
        let before = self.now.recording().past().order(self.position);
        let (ranks_before, ranks_in_name) = (before.ranks(), name.order.ranks());
        let own_rank = ranks_in_name.of(self.step)?;
        let mut later = Vec::new();
        for step in self.now.steps() {
            if ranks_before.of(step.id).is_none()
                && let Some(rank) = ranks_in_name.of(step.id)
                && rank >= own_rank
            {
                later.push((rank, step.id));
            }
        }
        later.sort_unstable();
        Some(later.into_iter().fold(before.clone(), |order, (_, id)| order.then(id, id)))
    }

    /// The id with the marks before the repicked step replaced by those of their counterpart.
    fn id(&self, id: &PersistentId, name: &PersistentName) -> Option<PersistentId> {
        let first_own_mark = id.0.iter().position(|mark| mark.step == self.step)?;
        let (before, after) = id.0.split_at(first_own_mark);
        if before.is_empty() {
            return Some(id.clone());
        }
        let anchor = PersistentName { ids: vec![PersistentId(before.to_vec())], ..name.clone() };
        let matching = self.then.matching(&anchor, OrbitType::DART, self.then.reports().len());
        let counterpart = *self.counterparts.get(&matching.targets().next()?)?;
        let past = self.now.recording().past();
        let mut new = past.id(counterpart, past.start(self.position));
        new.0.extend_from_slice(after);
        Some(new)
    }
}

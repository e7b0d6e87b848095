//! Telling names anew, by playing the old and the upgraded timeline side by side.
//!
//! A name is told in the first timeline in which it matches: the common history, a hypothesis, or
//! else the timeline that it was made in, which serves steps that are lost, deleted or of another
//! date. A hypothesis in which the new name lands elsewhere gets a pick of its own.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Plan;
use super::counterpart::{Counterpart, Models};
use super::report::{Dependent, Outcome, UpgradeError};
use crate::cancel::Cancel;
use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::history::evaluator::Evaluator;
use crate::history::repair::name_timeline;
use crate::history::specification::Specification;
use crate::history::step::{Picks, Reference, Step};
use crate::naming::{PersistentName, StepId};

/// Added to the node of a mark that tells of an old edition. No node has such a name, so the mark
/// can never be taken for one of the new edition.
const OUTDATED: &str = "~old";

/// A hypothesis by its index, or the common history.
type Variant = Option<usize>;

/// One pick of one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Slot {
    step: StepId,
    hook: usize,
    pick: usize,
}

/// What a pick becomes.
#[derive(Debug)]
struct Verdict {
    references: Vec<Reference>,
    /// Nothing if the name stays as it is.
    outcome: Option<Outcome>,
}

pub(super) struct Retelling<'a> {
    old_specification: &'a Specification,
    plan: &'a Plan,
    cancel: &'a Cancel,
    old: Evaluator,
    new: Evaluator,
    /// By the variant that holds the pick.
    verdicts: FxHashMap<(Variant, Slot), Verdict>,
}

impl<'a> Retelling<'a> {
    pub fn run(
        blank: &Evaluator,
        old_specification: &'a Specification,
        plan: &'a Plan,
        cancel: &'a Cancel,
    ) -> Result<Self, UpgradeError> {
        let mut retelling = Self {
            old_specification,
            plan,
            cancel,
            old: blank.blank(),
            new: blank.blank(),
            verdicts: FxHashMap::default(),
        };
        let timelines: Vec<_> =
            retelling.variants().map(|it| (it, retelling.timeline(it))).collect();
        for (variant, timeline) in &timelines {
            retelling.play(*variant, timeline, true)?;
        }
        for (variant, timeline) in &timelines {
            retelling.play_original_timelines(*variant, timeline)?;
        }
        Ok(retelling)
    }

    fn variants(&self) -> impl Iterator<Item = Variant> + use<> {
        std::iter::once(None).chain((0..self.old_specification.hypotheses.len()).map(Some))
    }

    fn timeline(&self, variant: Variant) -> Vec<Arc<Step>> {
        self.old_specification.variant(variant).computed_steps(self.old.library())
    }

    /// The variant that holds the picks which a step has in `variant`.
    fn holder(&self, variant: Variant, step: StepId) -> Variant {
        variant.filter(|&index| {
            let hypothesis = &self.old_specification.hypotheses[index];
            hypothesis.picks.contains_key(&step) || hypothesis.added.iter().any(|it| it.id == step)
        })
    }

    fn verdict(&self, variant: Variant, slot: Slot) -> Option<&Verdict> {
        let own = self.verdicts.get(&(variant, slot));
        own.or_else(|| self.verdicts.get(&(self.holder(variant, slot.step), slot)))
    }

    /// Whether a name has marks that mean nothing after the upgrade.
    fn is_outdated(&self, name: &PersistentName) -> bool {
        let mut marks = name.ids.iter().flat_map(|id| &id.0);
        marks.any(|mark| self.plan.superseded.contains(&mark.step))
    }

    /// The name with its outdated marks made unreadable.
    fn disarmed(&self, name: &PersistentName) -> Reference {
        let mut name = name.clone();
        for mark in name.ids.iter_mut().flat_map(|id| &mut id.0) {
            if self.plan.superseded.contains(&mark.step) {
                mark.node = format!("{}{OUTDATED}", mark.node).into();
            }
        }
        Reference::Name(name)
    }

    /// The picks of an old step, as far as they have been told.
    fn new_picks(&self, variant: Variant, step: StepId, old: &Picks) -> Picks {
        let mut hooks = Vec::new();
        for (hook, picks) in old.iter().enumerate() {
            let mut references = Vec::new();
            for (pick, reference) in picks.iter().enumerate() {
                match (self.verdict(variant, Slot { step, hook, pick }), reference) {
                    (Some(verdict), _) => references.extend_from_slice(&verdict.references),
                    (None, Reference::Name(name)) => references.push(self.disarmed(name)),
                    (None, Reference::Number(_)) => references.push(reference.clone()),
                }
            }
            hooks.push(references);
        }
        if hooks == **old { old.clone() } else { Arc::new(hooks) }
    }

    fn new_step(&self, variant: Variant, old: &Arc<Step>) -> Arc<Step> {
        let mut step = self.plan.moved(old);
        let picks = self.new_picks(variant, old.id, &old.hooks);
        if picks != step.hooks {
            Arc::make_mut(&mut step).hooks = picks;
        }
        step
    }

    /// Tells the names that match in a timeline. In the actual timeline of a hypothesis, it also
    /// checks those that were told in others.
    fn play(
        &mut self,
        variant: Variant,
        timeline: &[Arc<Step>],
        is_actual: bool,
    ) -> Result<(), UpgradeError> {
        let is_superseded = |step: &Arc<Step>| self.plan.superseded.contains(&step.id);
        let first = timeline.iter().position(is_superseded).unwrap_or(timeline.len());
        let mut upgraded: Vec<_> = timeline.iter().map(|it| self.new_step(variant, it)).collect();
        for (position, step) in timeline.iter().enumerate().skip(first) {
            if self.cancel.is_asked() {
                return Err(UpgradeError::Stopped);
            }
            let is_open =
                |&(slot, _): &(Slot, _)| is_actual || self.verdict(variant, slot).is_none();
            let open: Vec<_> = named_picks(step).filter(is_open).collect();
            if open.is_empty() {
                continue;
            }
            self.old.follow_until(timeline.to_vec(), position);
            self.new.follow_until(upgraded.clone(), position);
            for (slot, name) in open {
                self.judge(variant, slot, name);
            }
            upgraded[position] = self.new_step(variant, step);
        }
        Ok(())
    }

    /// Tells each outdated name that is still untold in the timeline that it was made in.
    fn play_original_timelines(
        &mut self,
        variant: Variant,
        timeline: &[Arc<Step>],
    ) -> Result<(), UpgradeError> {
        for step in timeline {
            for (slot, name) in named_picks(step) {
                if !self.is_outdated(name) || self.verdict(variant, slot).is_some() {
                    continue;
                }
                let mut original = name_timeline(name, timeline);
                original.retain(|earlier| earlier.id != step.id);
                original.push(step.clone());
                self.play(variant, &original, false)?;
            }
        }
        Ok(())
    }

    /// Decides on one pick of the step that both evaluators have come to, if it matches there.
    fn judge(&mut self, variant: Variant, slot: Slot, name: &PersistentName) {
        let hook_of =
            |evaluator: &Evaluator| evaluator.operation(slot.step)?.hooks().get(slot.hook).copied();
        let (Some(old_hook), Some(hook)) = (hook_of(&self.old), hook_of(&self.new)) else { return };
        let old_targets = targets(&self.old, [name], old_hook);
        if old_targets.is_empty() {
            return;
        }
        let expected = self.counterparts(&old_targets, hook);
        let holder = match self.verdict(variant, slot) {
            None => self.holder(variant, slot.step),
            Some(earlier) => {
                let names = earlier.references.iter().filter_map(Reference::name);
                let found = targets(&self.new, names, hook);
                let map = self.new.recording().map();
                let is_right = match &expected {
                    Ok(expected) => is_same_cells(map, &found, &expected.darts, hook),
                    Err(_) => !found.is_empty() || !self.is_outdated(name),
                };
                if is_right {
                    return;
                }
                variant
            }
        };
        let verdict = self.decide(name, hook, expected);
        self.verdicts.insert((holder, slot), verdict);
    }

    /// The counterparts of all targets, or why one has none.
    fn counterparts(&self, targets: &[Dart], hook: OrbitType) -> Result<Counterpart, Outcome> {
        let models = Models { old: self.old.recording(), new: self.new.recording() };
        let mut all = Counterpart { darts: Vec::new(), is_resized: false };
        for &target in targets {
            let found = models.counterpart(target, hook);
            let found = found.map_err(|miss| Outcome::NotCarried { cell: hook, miss })?;
            all.darts.extend(found.darts);
            all.is_resized |= found.is_resized;
        }
        all.darts = Visited::default().one_per_orbit(models.new.map(), all.darts, hook);
        Ok(all)
    }

    fn decide(
        &self,
        name: &PersistentName,
        hook: OrbitType,
        expected: Result<Counterpart, Outcome>,
    ) -> Verdict {
        let is_outdated = self.is_outdated(name);
        let by_name = if is_outdated { Vec::new() } else { targets(&self.new, [name], hook) };
        let unchanged = |outcome| Verdict { references: vec![self.disarmed(name)], outcome };
        let expected = match expected {
            Ok(expected) => expected,
            // The name owes nothing to the old edition, so it follows its cell as after any edit.
            Err(_) if !by_name.is_empty() => return unchanged(None),
            Err(outcome) => return unchanged(Some(outcome)),
        };
        let resized = expected.is_resized.then_some(Outcome::Resized { cell: hook });
        let recording = self.new.recording();
        if by_name.first() == expected.darts.first()
            && is_same_cells(recording.map(), &by_name, &expected.darts, hook)
        {
            return unchanged(resized);
        }
        let position = self.new.reports().len();
        let names = expected.darts.iter().filter_map(|&dart| recording.name(position, dart, hook));
        let references = names.map(Reference::Name).collect();
        Verdict { references, outcome: resized.or(Some(Outcome::Renamed)) }
    }

    /// Gives the steps of the upgraded specification their new picks, and tells what became of them.
    pub fn write_into(&self, upgraded: &mut Specification) -> Vec<Dependent> {
        let mut dependents = Vec::new();
        for variant in self.variants() {
            for step in self.old_specification.variant(variant).steps() {
                let has_own_verdict =
                    named_picks(step).any(|(slot, _)| self.verdicts.contains_key(&(variant, slot)));
                if self.holder(variant, step.id) != variant && !has_own_verdict {
                    continue;
                }
                upgraded.set_picks(variant, step.id, self.new_picks(variant, step.id, &step.hooks));
                if let Some(outcome) = self.worst_outcome(variant, step) {
                    let hypothesis = variant.map(|at| upgraded.hypotheses[at].name.clone());
                    dependents.push(Dependent { step: step.id, hypothesis, outcome });
                }
            }
        }
        dependents
    }

    fn worst_outcome(&self, variant: Variant, step: &Step) -> Option<Outcome> {
        let outcome = |(slot, name)| match self.verdict(variant, slot) {
            Some(verdict) => verdict.outcome,
            None => self.is_outdated(name).then_some(Outcome::AlreadyLost),
        };
        named_picks(step).filter_map(outcome).max_by_key(|outcome| outcome.gravity())
    }
}

fn named_picks(step: &Step) -> impl Iterator<Item = (Slot, &PersistentName)> {
    let id = step.id;
    step.hooks.iter().enumerate().flat_map(move |(hook, picks)| {
        let named = picks.iter().enumerate().filter_map(|(pick, it)| Some((pick, it.name()?)));
        named.map(move |(pick, name)| (Slot { step: id, hook, pick }, name))
    })
}

/// One dart for each cell that some names match, for the next step of an evaluator.
fn targets<'n>(
    evaluator: &Evaluator,
    names: impl IntoIterator<Item = &'n PersistentName>,
    hook: OrbitType,
) -> Vec<Dart> {
    let mut leaves = Vec::new();
    for name in names {
        leaves.extend(evaluator.matching(name, hook, evaluator.reports().len()).targets());
    }
    Visited::default().one_per_orbit(evaluator.recording().map(), leaves, hook)
}

/// Both lists have one dart for each orbit.
fn is_same_cells(map: &GMap, own: &[Dart], other: &[Dart], orbit_type: OrbitType) -> bool {
    let darts: FxHashSet<_> = own.iter().flat_map(|&dart| map.orbit(dart, orbit_type)).collect();
    own.len() == other.len() && other.iter().all(|dart| darts.contains(dart))
}

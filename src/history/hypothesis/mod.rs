//! Variants of a history. A hypothesis holds only how it differs from the common history, which is
//! why a change to that reaches every one.

mod moves;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::moves::moved_steps;
use super::step::{Picks, Step};
use crate::naming::StepId;
use crate::wording::count;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hypothesis {
    pub name: String,
    /// Formulas that take the place of the variables' own.
    pub values: BTreeMap<String, String>,
    pub added: Vec<Arc<Step>>,
    /// Each added or moved step with the one that it follows, in the order of the timeline.
    pub places: Vec<(StepId, Option<StepId>)>,
    /// The common steps that are deleted here only, or restored here only.
    pub deleted: BTreeMap<StepId, bool>,
    /// The common steps that are applied to something else here.
    pub picks: BTreeMap<StepId, Picks>,
}

impl Hypothesis {
    /// The steps of this hypothesis, in order.
    pub fn timeline(&self, common: &[Arc<Step>]) -> Vec<Arc<Step>> {
        let mut waiting: FxHashMap<_, _> =
            common.iter().chain(&self.added).map(|step| (step.id, step)).collect();
        let mut followers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &(id, after) in self.places.iter().rev() {
            followers.entry(after).or_default().push(id);
        }
        let placed: FxHashSet<_> = self.places.iter().map(|&(id, _)| id).collect();
        let ids = || common.iter().chain(&self.added).map(|step| step.id).rev();
        // The bottom of the stack catches the steps that a hand-written file has left in no place.
        let mut stack: Vec<_> = ids().chain(ids().filter(|id| !placed.contains(id))).collect();
        stack.extend(followers.remove(&None).unwrap_or_default());
        let mut steps = Vec::new();
        while let Some(id) = stack.pop() {
            steps.extend(waiting.remove(&id).map(|step| self.own_version(step)));
            stack.extend(followers.remove(&Some(id)).unwrap_or_default());
        }
        steps
    }

    /// The steps that differ, by how.
    pub fn changes(&self) -> [(&'static str, Vec<StepId>); 4] {
        let added: Vec<_> = self.added.iter().map(|step| step.id).collect();
        let moved =
            self.places.iter().map(|&(id, _)| id).filter(|id| !added.contains(id)).collect();
        let flagged =
            |flag| self.deleted.iter().filter(|&(_, &it)| it == flag).map(|(&id, _)| id).collect();
        [
            ("added", added),
            ("moved", moved),
            ("deleted", flagged(true)),
            ("restored", flagged(false)),
        ]
    }

    /// How one step differs here, such as "added".
    pub fn change_of(&self, id: StepId) -> Option<&'static str> {
        if self.added.iter().any(|step| step.id == id) {
            Some("added")
        } else if let Some(&is_deleted) = self.deleted.get(&id) {
            Some(if is_deleted { "deleted" } else { "restored" })
        } else if self.places.iter().any(|&(placed, _)| placed == id) {
            Some("moved")
        } else {
            self.picks.contains_key(&id).then_some("picked anew")
        }
    }

    /// Such as "2 steps added, height = 5".
    pub fn summary(&self) -> String {
        let mut counts = self.changes().map(|(how, ids)| (how, ids.len())).to_vec();
        counts.push(("picked anew", self.picks.len()));
        let mut parts = Vec::new();
        for (how, steps) in counts {
            if steps > 0 {
                parts.push(format!("{} {how}", count(steps, "step")));
            }
        }
        parts.extend(self.values.iter().map(|(name, value)| format!("{name} = {value}")));
        if parts.is_empty() { "the same as the common history".into() } else { parts.join(", ") }
    }

    fn own_version(&self, step: &Arc<Step>) -> Arc<Step> {
        match (self.deleted.get(&step.id), self.picks.get(&step.id)) {
            (None, None) => step.clone(),
            (deleted, picks) => Arc::new(Step {
                deleted: *deleted.unwrap_or(&step.deleted),
                hooks: picks.unwrap_or(&step.hooks).clone(),
                ..Step::clone(step)
            }),
        }
    }

    /// Becomes the difference between an edited timeline and the common one. What a hypothesis
    /// cannot hold, such as the parameters of a common step, is changed for all.
    pub(super) fn absorb(&mut self, timeline: &[Arc<Step>], common: &mut [Arc<Step>]) {
        let ranks: FxHashMap<_, _> = common.iter().map(|step| step.id).zip(0..).collect();
        let moved = moved_steps(common, timeline);
        self.added.clear();
        self.places.clear();
        self.deleted.clear();
        self.picks.clear();
        let mut previous = None;
        for step in timeline {
            let rank = ranks.get(&step.id);
            if rank.is_none() || moved.contains(&step.id) {
                self.places.push((step.id, previous));
            }
            match rank {
                Some(&rank) => self.absorb_common_step(step, &mut common[rank]),
                None => self.added.push(step.clone()),
            }
            previous = Some(step.id);
        }
    }

    fn absorb_common_step(&mut self, edited: &Arc<Step>, common: &mut Arc<Step>) {
        if Arc::ptr_eq(edited, common) {
            return;
        }
        if edited.deleted != common.deleted {
            self.deleted.insert(edited.id, edited.deleted);
        }
        // A sketch is changed for all, and so are the picks for the points that it pins.
        let hooks = if edited.has_same_pins(common) { &common.hooks } else { &edited.hooks };
        if edited.hooks != *hooks {
            self.picks.insert(edited.id, edited.hooks.clone());
        }
        let (deleted, hooks, group) = (common.deleted, hooks.clone(), common.group.clone());
        *common = Arc::new(Step { deleted, hooks, group, ..Step::clone(edited) });
    }
}

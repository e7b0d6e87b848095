//! Variants of a history. A hypothesis holds only how it differs from the common history, which is
//! why a change to that reaches every one.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::step::Picks;
use super::{Specification, Step};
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
        self.places
            .iter()
            .rev()
            .for_each(|&(id, after)| followers.entry(after).or_default().push(id));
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

    /// Such as "2 steps added, height = 5".
    pub fn summary(&self) -> String {
        let changes = self
            .changes()
            .map(|(how, ids)| (how, ids.len()))
            .into_iter()
            .chain([("picked anew", self.picks.len())]);
        let steps = changes
            .filter(|&(_, steps)| steps > 0)
            .map(|(how, steps)| format!("{} {how}", count(steps, "step")));
        let parts: Vec<_> = steps
            .chain(self.values.iter().map(|(name, value)| format!("{name} = {value}")))
            .collect();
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
    fn absorb(&mut self, timeline: &[Arc<Step>], common: &mut [Arc<Step>]) {
        let ranks: FxHashMap<_, _> = common.iter().map(|step| step.id).zip(0..).collect();
        let unmoved = longest_rise(
            &timeline.iter().filter_map(|step| ranks.get(&step.id).copied()).collect::<Vec<_>>(),
        );
        let previous = std::iter::once(None).chain(timeline.iter().map(|step| Some(step.id)));
        (self.added, self.places, self.deleted, self.picks) = Default::default();
        for (step, after) in timeline.iter().zip(previous) {
            let rank = ranks.get(&step.id);
            if rank.is_none_or(|rank| !unmoved.contains(rank)) {
                self.places.push((step.id, after));
            }
            let Some(shared) = rank.map(|&rank| &mut common[rank]) else {
                self.added.push(step.clone());
                continue;
            };
            if !Arc::ptr_eq(step, shared) {
                self.deleted
                    .extend((step.deleted != shared.deleted).then_some((step.id, step.deleted)));
                self.picks
                    .extend((step.hooks != shared.hooks).then(|| (step.id, step.hooks.clone())));
                *shared = Arc::new(Step {
                    deleted: shared.deleted,
                    hooks: shared.hooks.clone(),
                    ..Step::clone(step)
                });
            }
        }
    }
}

/// The members of a longest rising subsequence: the steps that count as not moved.
fn longest_rise(ranks: &[usize]) -> FxHashSet<usize> {
    let (mut tails, mut before) = (Vec::new(), FxHashMap::default());
    for &rank in ranks {
        let length = tails.partition_point(|&tail| tail < rank);
        before.extend(length.checked_sub(1).map(|at| (rank, tails[at])));
        tails.splice(length..(length + 1).min(tails.len()), [rank]);
    }
    std::iter::successors(tails.last().copied(), |rank| before.get(rank).copied()).collect()
}

impl Specification {
    pub(crate) fn hypothesis(&self, name: &str) -> Result<usize, String> {
        let known = || self.hypotheses.iter().map(|hypothesis| hypothesis.name.as_str());
        let loosely =
            || known().position(|known| known.to_lowercase() == name.trim().to_lowercase());
        known().position(|known| known == name).or_else(loosely).ok_or_else(|| {
            match known().next() {
                None => format!("there is no hypothesis `{name}`, nor any other"),
                Some(_) => format!(
                    "there is no hypothesis `{name}`; there are: {}",
                    known().collect::<Vec<_>>().join(", ")
                ),
            }
        })
    }

    /// The fewest steps that have to be moved to give the common ones the order of `other`.
    pub(crate) fn moved_in(&self, other: &Self) -> FxHashSet<StepId> {
        let ranks: FxHashMap<_, _> = self.steps().map(Step::id).zip(0..).collect();
        let order: Vec<_> = other.steps().filter_map(|step| ranks.get(&step.id).copied()).collect();
        let unmoved = longest_rise(&order);
        order
            .into_iter()
            .filter(|rank| !unmoved.contains(rank))
            .map(|rank| self.steps[rank].id)
            .collect()
    }

    /// A hypothesis as a plain history, or the common one.
    pub(crate) fn variant(&self, hypothesis: Option<usize>) -> Self {
        let mut plain = Self { hypotheses: Vec::new(), ..self.clone() };
        if let Some(hypothesis) = hypothesis.and_then(|at| self.hypotheses.get(at)) {
            plain.steps = hypothesis.timeline(&self.steps);
            for variable in &mut plain.variables {
                hypothesis
                    .values
                    .get(&variable.name)
                    .into_iter()
                    .for_each(|own| variable.formula.clone_from(own));
            }
        }
        plain
    }

    /// Edits the steps of a hypothesis, or the common ones, as if they were a plain history.
    pub(crate) fn edit_steps<T>(
        &mut self,
        hypothesis: Option<usize>,
        edit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Some(at) = hypothesis.filter(|&at| at < self.hypotheses.len()) else {
            return edit(self);
        };
        let mut plain = self.variant(hypothesis);
        let result = edit(&mut plain);
        self.hypotheses[at].absorb(&plain.steps, &mut self.steps);
        (self.last_id, self.definitions) = (plain.last_id, plain.definitions);
        result
    }

    /// Adds a hypothesis under a name that is still free: a copy of another, or the common history.
    pub(crate) fn add_hypothesis(&mut self, name: &str, like: Option<usize>) -> usize {
        let mut names =
            std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name} {number}")));
        let name = names.find(|name| self.hypothesis(name).is_err()).unwrap_or_default();
        let model = like.and_then(|at| self.hypotheses.get(at)).cloned().unwrap_or_default();
        self.hypotheses.push(Hypothesis { name, ..model });
        self.hypotheses.len() - 1
    }

    pub(crate) fn rename_hypothesis(&mut self, at: usize, name: &str) -> Result<(), String> {
        match name.trim() {
            "" => Err("a hypothesis needs a name".into()),
            name if self.hypothesis(name).is_ok_and(|other| other != at) => {
                Err(format!("there is a hypothesis `{name}` already"))
            }
            name => {
                name.clone_into(&mut self.hypotheses[at].name);
                Ok(())
            }
        }
    }
}

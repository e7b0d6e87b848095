//! The hypotheses of a specification: finding, adding and editing them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Specification, SpecificationError};
use crate::history::hypothesis::{Hypothesis, moved_steps};
use crate::history::step::{Picks, Step};
use crate::naming::StepId;

impl Specification {
    /// The index of the hypothesis with this name, or else with this name in another letter case.
    pub(crate) fn hypothesis(&self, name: &str) -> Result<usize, SpecificationError> {
        let known = || self.hypotheses.iter().map(|hypothesis| &hypothesis.name);
        let loose = name.trim().to_lowercase();
        let exactly = known().position(|known| known == name);
        let found = exactly.or_else(|| known().position(|known| known.to_lowercase() == loose));
        found.ok_or_else(|| SpecificationError::NoHypothesis {
            name: name.to_owned(),
            known: known().cloned().collect(),
        })
    }

    /// The fewest steps that have to be moved to give the common ones the order of `other`.
    pub(crate) fn moved_in(&self, other: &Self) -> FxHashSet<StepId> {
        moved_steps(&self.steps, &other.steps)
    }

    /// A hypothesis as a plain history, or the common one.
    pub(crate) fn variant(&self, hypothesis: Option<usize>) -> Self {
        let mut plain = Self { hypotheses: Vec::new(), ..self.clone() };
        if let Some(hypothesis) = hypothesis.and_then(|at| self.hypotheses.get(at)) {
            plain.steps = hypothesis.timeline(&self.steps);
            plain.settle_in_groups(hypothesis);
            for variable in &mut plain.variables {
                if let Some(own) = hypothesis.values.get(&variable.name) {
                    variable.formula.clone_from(own);
                }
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
        self.last_id = plain.last_id;
        self.definitions = plain.definitions;
        result
    }

    /// The common steps, and then those that hypotheses add.
    pub(crate) fn all_steps(&self) -> impl Iterator<Item = &Step> {
        let added = self.hypotheses.iter().flat_map(|hypothesis| &hypothesis.added);
        self.steps.iter().chain(added).map(Arc::as_ref)
    }

    /// Replaces each of [`Self::all_steps`] by a step with the same id.
    pub(in crate::history) fn change_all_steps(
        &mut self,
        change: impl Fn(&Arc<Step>) -> Arc<Step>,
    ) {
        let added = self.hypotheses.iter_mut().flat_map(|hypothesis| &mut hypothesis.added);
        for step in self.steps.iter_mut().chain(added) {
            *step = change(step);
        }
    }

    /// Gives a step other picks, in one hypothesis or in the common history.
    pub(in crate::history) fn set_picks(
        &mut self,
        hypothesis: Option<usize>,
        id: StepId,
        picks: Picks,
    ) {
        let holders = match hypothesis {
            Some(index) => &mut self.hypotheses[index].added,
            None => &mut self.steps,
        };
        match (holders.iter_mut().find(|step| step.id == id), hypothesis) {
            (Some(step), _) if step.hooks == picks => {}
            (Some(step), _) => Arc::make_mut(step).hooks = picks,
            (None, Some(index)) => _ = self.hypotheses[index].picks.insert(id, picks),
            (None, None) => {}
        }
    }

    /// Gives a step new picks wherever it has the old ones: in the common history and in hypotheses.
    pub(crate) fn replace_picks(&mut self, id: StepId, old: &Picks, new: &Picks) {
        self.change_all_steps(|step| {
            if step.id != id || step.hooks != *old {
                return step.clone();
            }
            Arc::new(Step { hooks: new.clone(), ..Step::clone(step) })
        });
        let own_picks = self.hypotheses.iter_mut().filter_map(|it| it.picks.get_mut(&id));
        own_picks.filter(|picks| *picks == old).for_each(|picks| picks.clone_from(new));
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

    pub(crate) fn rename_hypothesis(
        &mut self,
        at: usize,
        name: &str,
    ) -> Result<(), SpecificationError> {
        match name.trim() {
            "" => Err(SpecificationError::UnnamedHypothesis),
            name if self.hypothesis(name).is_ok_and(|other| other != at) => {
                Err(SpecificationError::HypothesisExists(name.to_owned()))
            }
            name => {
                name.clone_into(&mut self.hypotheses[at].name);
                Ok(())
            }
        }
    }
}

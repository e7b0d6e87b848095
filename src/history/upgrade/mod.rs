//! Moving steps to the current edition of the library.
//!
//! The new edition of an operation may make other darts under other labels, so the names that tell
//! of the old ones mean nothing there. Each is told anew from where its cell lies. Nothing here
//! changes a document: the answer is a new specification, with a report to read before taking it.

mod counterpart;
mod overlap;
mod report;
mod retelling;
mod scenario;
mod shape;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::report::{Upgrade, UpgradeError};
use self::retelling::Retelling;
pub(crate) use self::shape::Shape;
use super::evaluator::Evaluator;
use super::specification::Specification;
use super::step::Step;
use crate::cancel::Cancel;
use crate::naming::StepId;
use crate::rule::{Edition, Library, Operation};

/// What to upgrade.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UpgradeScope {
    /// In every hypothesis that has it.
    Step(StepId),
    /// Every step, those of hypotheses included.
    Document,
}

impl UpgradeScope {
    pub fn includes(self, step: &Step) -> bool {
        self == Self::Document || self == Self::Step(step.id)
    }
}

/// `blank` has the library with the definitions that the specification carries.
pub(super) fn upgrade(
    blank: &Evaluator,
    old: &Specification,
    scope: UpgradeScope,
    cancel: &Cancel,
) -> Result<Upgrade, UpgradeError> {
    let plan = Plan::new(old, scope, blank.library())?;
    let mut specification = old.clone();
    specification.change_all_steps(|step| plan.moved(step));
    let mut upgrade =
        Upgrade::new(specification, plan.superseded_in_order(old), blank.library().clone());
    if !plan.superseded.is_empty() {
        let retold = Retelling::run(blank, old, &plan, cancel)?;
        upgrade.dependents = retold.write_into(&mut upgrade.specification);
        upgrade.comparisons = scenario::compare(blank, old, &upgrade.specification, cancel)?;
    }
    Ok(upgrade)
}

/// The steps that move to the current edition.
struct Plan {
    /// Each with its operation there.
    successors: FxHashMap<StepId, Arc<Operation>>,
    /// Those among them that may make other darts there.
    superseded: FxHashSet<StepId>,
}

impl Plan {
    fn new(
        specification: &Specification,
        scope: UpgradeScope,
        library: &Library,
    ) -> Result<Self, UpgradeError> {
        let chosen: Vec<_> =
            specification.all_steps().filter(|step| scope.includes(step)).collect();
        if let UpgradeScope::Step(id) = scope
            && chosen.is_empty()
        {
            return Err(UpgradeError::NoSuchStep(id));
        }
        let mut plan = Self { successors: FxHashMap::default(), superseded: FxHashSet::default() };
        for step in chosen {
            let Some(successor) = successor(step, library) else { continue };
            plan.successors.insert(step.id, successor.clone());
            if step.is_superseded(library) {
                plan.superseded.insert(step.id);
            }
        }
        Ok(plan)
    }

    /// The step in its new edition, still with its old picks.
    fn moved(&self, step: &Arc<Step>) -> Arc<Step> {
        let Some(successor) = self.successors.get(&step.id) else { return step.clone() };
        let mut step = Step::clone(step);
        step.rule = successor.name().to_owned();
        step.edition = successor.edition();
        for (name, default) in successor.defaults() {
            if !step.formulas.contains_key(&name) {
                step.arguments.entry(name).or_insert(default);
            }
        }
        for (name, default) in successor.default_point_lists() {
            step.point_lists.entry(name).or_insert(default);
        }
        Arc::new(step)
    }

    fn superseded_in_order(&self, specification: &Specification) -> Vec<StepId> {
        let mut waiting = self.superseded.clone();
        specification.all_steps().map(Step::id).filter(|id| waiting.remove(id)).collect()
    }
}

/// The operation that an earlier step would have in the current edition. It has none if its file
/// states an edition, or if it is retired without an heir.
fn successor<'a>(step: &Step, library: &'a Library) -> Option<&'a Arc<Operation>> {
    let own = step.operation(library)?;
    if step.edition == Edition::CURRENT {
        return None;
    }
    let current = library.operation_in(Edition::CURRENT, own.name())?;
    let is_heir = own.is_bundled() || current.definition() == own.definition();
    (is_heir && current.edition() == Edition::CURRENT).then_some(current)
}

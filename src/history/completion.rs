//! A step that was written by hand may leave out what a new step takes from its picks, such as the
//! direction of a ridge. It is given that when its file is read.

use std::sync::Arc;

use super::catalog::procedure_of;
use super::evaluation::Evaluation;
use super::specification::Specification;
use super::step::Step;
use crate::rule::Library;

/// The argument that completions set.
const DIRECTION: &str = "along";

/// Each step is completed in the first timeline that applies it. `evaluation` is left alone unless
/// there is such a step.
pub(crate) fn complete_written_steps(
    specification: &mut Specification,
    evaluation: &mut Evaluation,
) {
    let library = evaluation.library().clone();
    let hypotheses = (0..specification.hypotheses.len()).map(Some);
    for hypothesis in [None].into_iter().chain(hypotheses) {
        if !specification.all_steps().any(|step| is_incomplete(step, &library)) {
            return;
        }
        evaluation.update(&specification.variant(hypothesis));
        specification.change_all_steps(|step| {
            completed(step, evaluation).map_or_else(|| step.clone(), Arc::new)
        });
    }
}

fn completed(step: &Step, evaluation: &Evaluation) -> Option<Step> {
    let position = evaluation.past().position(step.id)?;
    let (library, report) = (evaluation.library(), evaluation.reports().get(position)?);
    if !is_incomplete(step, library) || report.applications() == 0 {
        return None;
    }
    let (operation, mut step) = (step.operation(library)?, step.clone());
    evaluation.complete_arguments(position, operation, &report.targets.darts, &mut step.arguments);
    Some(step)
}

fn is_incomplete(step: &Step, library: &Library) -> bool {
    let procedure = step.operation(library).and_then(|operation| procedure_of(operation));
    procedure.is_some_and(|procedure| procedure.complete.is_some())
        && !step.arguments.contains_key(DIRECTION)
        && !step.formulas.contains_key(DIRECTION)
}

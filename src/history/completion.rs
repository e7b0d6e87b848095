//! The arguments that a new step takes from what is picked, such as the direction of a ridge.

use super::catalog::procedure_of;
use super::evaluation::Evaluation;
use crate::gmap::Dart;
use crate::rule::{Arguments, Operation};

/// `darts` are those of each hook, for a step with `position` others before it.
pub(crate) fn complete_arguments(
    evaluation: &Evaluation,
    position: usize,
    operation: &Operation,
    darts: &[Vec<Dart>],
    arguments: &mut Arguments,
) {
    let Some(complete) = procedure_of(operation).and_then(|it| it.complete) else { return };
    if position < evaluation.reports().len() {
        complete(&evaluation.map_at(position), darts, arguments);
    } else {
        complete(evaluation.map(), darts, arguments);
    }
}

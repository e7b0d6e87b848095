//! The handles of a step, where its operation declares them.

use std::sync::Arc;

use crate::document::evaluator::Stage;
use crate::gmap::Dart;
use crate::history::Status;
use crate::naming::StepId;
use crate::rule::Handle;

/// Those of the step's first application. A parameter that a formula computes has none.
pub(super) fn handles(stage: Arc<Stage>, id: StepId) -> Option<Vec<Handle>> {
    let evaluation = &stage.evaluation;
    let position = stage.position(id)?;
    let step = evaluation.steps()[position].clone();
    let report = evaluation.reports().get(position)?;
    let operation = step.operation(evaluation.library())?.clone();
    let is_shown = evaluation.past().span(position).end <= stage.time;
    let was_tried = matches!(report.status(), Status::Applied | Status::Failed);
    if !is_shown || !was_tried || operation.guard.controls.is_empty() {
        return None;
    }
    let arguments = operation.bind_with_lists(&step.arguments, &step.point_lists).ok()?;
    let hooks: Vec<Dart> = match report.applied_at.first() {
        Some(darts) => darts.clone(),
        None => report.targets.darts.iter().filter_map(|darts| darts.first().copied()).collect(),
    };
    let map = match operation.hooks() {
        [] => evaluation.library().empty_map(),
        _ => evaluation.map_at(position),
    };
    let pieces = report.targets.darts.first().cloned().unwrap_or_default();
    // The next evaluation need not wait for the formulas, which may walk a large solid.
    drop(stage);
    let mut handles = match operation.standing() {
        Some(standing) if !pieces.is_empty() => {
            let footing = standing.footing(&map, &pieces, None, &arguments);
            let in_model = standing.in_model(&footing, &arguments);
            let mut handles = operation.guard.handles(&map, &hooks, &in_model);
            standing.adapt(&footing, &arguments, &mut handles);
            handles
        }
        _ => operation.guard.handles(&map, &hooks, &arguments),
    };
    handles.retain(|handle| !step.formulas.contains_key(&handle.parameter));
    Some(handles)
}

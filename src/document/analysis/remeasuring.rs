//! The place of a step on its face, as it reads from another corner.

use crate::document::evaluator::Stage;
use crate::gmap::Value;
use crate::naming::StepId;
use crate::rule::{FaceFrame, MeasuredFrom};

/// If a parameter says where a step is measured from: the parameter that holds its distance, and
/// what that must be for the step to stay where it is. A formula is left alone.
pub(crate) fn remeasured(
    stage: &Stage,
    id: StepId,
    parameter: &str,
    value: Value,
) -> Option<(String, f64)> {
    let (evaluation, position) = (&stage.evaluation, stage.position(id)?);
    let step = evaluation.steps().get(position)?;
    let operation = step.operation(evaluation.library())?;
    let placement = operation.guard.controls.placement.as_ref()?;
    let index = operation.parameters().iter().position(|it| it.name() == parameter)?;
    let from = match value {
        Value::Word(word) if placement.is_measured_from(index) => {
            MeasuredFrom::named(word.as_str())?
        }
        _ => return None,
    };
    let faces = evaluation.reports().get(position)?.targets.darts.get(placement.hook)?;
    let (map, &face) = (evaluation.map_at(position), faces.first()?);
    // The pieces of one face are measured together.
    let pieces = if step.hooks[placement.hook].len() == 1 { &faces[..] } else { &faces[..1] };
    let corners: Vec<_> = pieces.iter().flat_map(|&piece| map.corners(piece).0).collect();
    let frame = FaceFrame::around(&map, face, map.outward(face, None), &corners);
    let arguments = operation.bind_with_lists(&step.arguments, &step.point_lists).ok()?;
    let (name, distance) = placement.remeasured(&frame, &arguments, from)?;
    (!step.formulas.contains_key(name)).then(|| (name.to_owned(), distance))
}

//! Where the sketches of an evaluated history lie, for those who draw in them.

use super::drawn::{Drawn, Placement, Targets};
use super::evaluation::Evaluation;
use crate::gmap::{Dart, GMap, Value};
use crate::rule::Misfit;
use crate::sketch::Plane;

/// That of the step at a position, if it is a sketch and its face is there. It may have failed.
pub(crate) fn placement_at(evaluation: &Evaluation, position: usize) -> Option<Placement> {
    let (step, past) = (&evaluation.steps()[position], evaluation.past());
    let sketch = step.sketch()?;
    if let Some(drawn) = Drawn::of_step(past, step.id) {
        return Some(drawn.placement().clone());
    }
    let found = &evaluation.reports().get(position)?.targets;
    let targets =
        Targets::of(step.operation(evaluation.library())?, &found.darts, &found.first_picks);
    let height = match step.arguments.get("height") {
        Some(&Value::Number(height)) => height,
        _ => 0.0,
    };
    if found.darts.iter().all(Vec::is_empty) {
        return targets.faces.is_none().then(|| Placement::on(Plane::ground(height)));
    }
    let map = evaluation.map_at(position);
    Placement::new(&map, sketch, targets, height, |dart| Drawn::turns_outward(past, &map, dart))
        .ok()
}

/// The plane that a new sketch has on a face of `map`, which is the evaluation's at some time.
pub(crate) fn plane_on_face(
    evaluation: &Evaluation,
    map: &GMap,
    face: Dart,
) -> Result<Plane, Misfit> {
    Placement::plane_of(map, &[face], |dart| Drawn::turns_outward(evaluation.past(), map, dart))
}

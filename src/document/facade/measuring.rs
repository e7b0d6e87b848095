//! Keeping what the tape shows.

use glam::DVec3;

use super::Document;
use crate::document::error::{AimError, DocumentError};
use crate::document::timeline::steps::NewStep;
use crate::gmap::{Dart, GMap, Value};
use crate::naming::StepId;
use crate::objects::{ANGLE, DISTANCE};
use crate::tolerance;

/// The line of a new dimension stands off its points by this share of its length, within limits.
const OFFSET_SHARE: f64 = 0.12;
const OFFSETS: [f64; 2] = [0.5, 3.0];

/// A place, and the vertex of the model that it has snapped to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TapePoint {
    pub at: DVec3,
    pub vertex: Option<Dart>,
}

impl Document {
    /// Adds a step for the distance between two points, or the angle at the second of three.
    pub fn keep_dimension(&mut self, points: &[TapePoint]) -> Result<StepId, DocumentError> {
        let (rule, shares) = if points.len() == 3 { ANGLE } else { DISTANCE };
        let stage = self.current_stage()?;
        let operation = self.library().operation(rule).ok_or(AimError::NotThere)?.clone();
        let holds: Option<Vec<_>> = points.iter().map(|&it| hold(stage.map(), it)).collect();
        let holds = holds.filter(|it| it.len() == shares.len()).ok_or(DocumentError::LooseTape)?;

        let mut arguments = operation.defaults();
        for (&name, (_, share)) in shares.iter().zip(&holds) {
            arguments.insert(name.to_owned(), Value::Number(*share));
        }
        let length = points[0].at.distance(points[1].at);
        let offset = (length * OFFSET_SHARE).clamp(OFFSETS[0], OFFSETS[1]).min(length / 2.0);
        let step_of_offset = self.unit().round_step(offset / 4.0);
        arguments.insert(
            "offset".into(),
            Value::Number((offset / step_of_offset).round() * step_of_offset),
        );

        let position = self.position();
        let mut step = NewStep::new(&operation, position, arguments);
        let darts: Vec<_> = holds.into_iter().map(|(darts, _)| darts).collect();
        step.aim_at(&darts, &stage.evaluation)?;
        drop(stage);
        self.add(operation.label(), position, |steps| step.insert_into(steps));
        Ok(self.chosen_steps[0])
    }
}

/// The vertex at a point, or the two of the edge that it lies on and how far along that it is.
fn hold(map: &GMap, TapePoint { at, vertex }: TapePoint) -> Option<(Vec<Dart>, f64)> {
    let is_at = |place: DVec3| place.distance(at) <= tolerance::SAME_PLACE;
    let mut darts = vertex.filter(|&dart| map.contains(dart)).into_iter().chain(map.darts());
    if let Some(vertex) = darts.find(|&dart| is_at(map.point(dart))) {
        return Some((vec![vertex], 0.0));
    }
    map.darts().find_map(|start| {
        let end = map.alpha(start, 0);
        let (from, to) = (map.point(start), map.point(end));
        let share = ((at - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
        (is_at(from.lerp(to, share)) && !map.is_seam(start)).then(|| (vec![start, end], share))
    })
}

//! Pushing or pulling a face.

use std::sync::Arc;

use glam::DVec3;

use super::amount::Amount;
use crate::document::error::{AimError, DocumentError};
use crate::document::facade::Document;
use crate::document::timeline::steps::Addition;
use crate::gmap::{Dart, GMap, Value, Visited};
use crate::naming::StepId;
use crate::rule::{Misfit, Operation};
use crate::scene::Probe;
use crate::snap::{Height, Heights, Model};

/// The first of these that fits does the work: the second is for a face on the border of a surface.
const OPERATIONS: [&str; 2] = ["Extrude", "ExtrudeBorderFace"];

const DISTANCE: &str = "distance";

/// A face that has been taken hold of.
pub(crate) struct Pull {
    face: Dart,
    operation: Arc<Operation>,
    heights: Heights,
}

impl Pull {
    /// Takes hold of the face under the pointer, if there is one.
    pub fn begin(document: &Document, probe: &Probe) -> Result<Option<Self>, DocumentError> {
        let begin = |model: Model<'_>| {
            let surface = model.surface();
            let (Some(face), Some(start)) =
                (surface.face, model.pointer().on_plane(&surface.plane))
            else {
                return Ok(None);
            };
            let operation = fitting_operation(document, model.map, face)?;
            let heights = Heights::new(model.map, start, outward(document, model.map, face));
            Ok(Some(Self { face, operation, heights }))
        };
        document.look_along(probe, begin).ok_or(AimError::StillEvaluating)?
    }

    /// The point under the pointer and the normal there, if that face can be pulled. It costs only
    /// what the face does.
    pub fn handle(document: &Document, probe: &Probe) -> Option<(DVec3, DVec3)> {
        document.look_along(probe, |model| {
            let surface = model.surface();
            fitting_operation(document, model.map, surface.face?).ok()?;
            Some((model.pointer().on_plane(&surface.plane)?, surface.plane.normal()))
        })?
    }

    /// Says that the pointer holds the face from here, and not where the face was clicked.
    pub fn hold_from(&mut self, document: &Document, probe: &Probe) {
        let Heights { start, direction, .. } = self.heights;
        let grip = document.look_along(probe, |model| model.pointer().along(start, direction));
        self.heights.grip = grip.flatten().unwrap_or(0.0);
    }

    /// Where the point that was taken hold of goes.
    pub fn point(&self, distance: f64) -> DVec3 {
        self.heights.start + self.heights.direction * distance
    }

    pub fn height(&self, document: &Document, probe: &Probe) -> Option<Height> {
        document.look_along(probe, |model| {
            self.heights.snap(&document.nearby(model, None), &|point| model.shows(point))
        })?
    }

    pub fn addition(&self, distance: &Amount) -> Addition {
        let mut arguments = self.operation.defaults();
        arguments.insert(DISTANCE.into(), Value::Number(distance.value));
        let formulas = distance.formula.iter().map(|it| (DISTANCE.into(), it.clone())).collect();
        Addition { operation: self.operation.clone(), face: Some(self.face), arguments, formulas }
    }

    /// Gives another distance to the step that a pull has made.
    pub fn amend(document: &mut Document, id: StepId, distance: &Amount) {
        document.change_step(id, "Change distance", |step| match &distance.formula {
            Some(formula) => step.set_formula(DISTANCE, formula),
            None => step.set_argument(DISTANCE, Value::Number(distance.value)),
        });
        document.end_gesture();
    }
}

/// A region of a sketch encloses nothing, and looks the way that its sketch does.
fn outward(document: &Document, map: &GMap, face: Dart) -> DVec3 {
    let sketch = document.sketch_at(face).filter(|_| map.is_lone_face(face));
    let normal = sketch.and_then(|(id, _)| document.sketch_view(id)).map(|it| it.plane.normal());
    let own = map.outward(face, None);
    if normal.is_some_and(|normal| normal.dot(own) < 0.0) { -own } else { own }
}

fn fitting_operation(
    document: &Document,
    map: &GMap,
    face: Dart,
) -> Result<Arc<Operation>, DocumentError> {
    let mut first_misfit: Option<Misfit> = None;
    for operation in OPERATIONS.iter().filter_map(|name| document.library().operation(name)) {
        let fit = operation.bind(&operation.defaults()).and_then(|arguments| {
            operation.guard.fit(map, &[face], &arguments, &mut Visited::default())
        });
        match fit {
            Ok(_) => return Ok(operation.clone()),
            Err(misfit) => _ = first_misfit.get_or_insert(misfit),
        }
    }
    let why = first_misfit.map_or(AimError::NotThere, AimError::Misfit);
    Err(DocumentError::AnswerDoesNotFit { operation: "Push or pull".into(), why })
}

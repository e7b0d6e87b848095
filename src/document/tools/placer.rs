//! Putting a new object where the user points.

use std::sync::Arc;

use glam::DVec3;

use crate::document::background::Task;
use crate::document::facade::Document;
use crate::document::timeline::steps::Addition;
use crate::gmap::{Dart, OrbitType, Value};
use crate::history::{Evaluation, Specification};
use crate::rule::{Footing, Operation};
use crate::scene::Probe;
use crate::snap::{Context, Model, Snap};

/// An object stands on a face whose normal points up by at least this much. It stays upright beside
/// or below any other, and just touches it.
const STANDS_ON: f64 = 0.5;

pub(crate) struct Placer {
    pub operation: Arc<Operation>,
    /// The object's vertices, from the point that it is placed by.
    corners: Vec<DVec3>,
    measuring: Option<Task<Vec<DVec3>>>,
    /// That of the last face, since finding a face's outside walks its whole solid.
    footing: Option<(u64, Dart, Footing)>,
}

impl Placer {
    /// Nothing for an operation that does not declare a point to be placed by.
    pub fn new(document: &Document, operation: &Arc<Operation>) -> Option<Self> {
        let point = &operation.guard.controls.standing.as_ref()?.parameter;
        let mut alone = Specification::default();
        let id = alone.insert(0, operation, Vec::new());
        let step = alone.step_mut(id)?;
        step.arguments = document.draft(operation);
        step.set_argument(point, Value::Vector([0.0; 3]));
        let mut evaluation = Evaluation::new(document.library().clone());
        let measuring = Task::spawn(document.waker(), move |stop| {
            _ = evaluation.update_unless(&alone, stop, |_| {});
            let map = evaluation.map();
            map.orbits(OrbitType::VERTEX).into_iter().map(|vertex| map.point(vertex)).collect()
        });
        let operation = operation.clone();
        Some(Self { operation, corners: Vec::new(), measuring: Some(measuring), footing: None })
    }

    /// The point under the pointer, and the step that would put the object there.
    pub fn aim(
        &mut self,
        document: &Document,
        probe: &Probe,
        grid: Option<f64>,
    ) -> Option<(Snap, Addition)> {
        if let Some(measured) = self.measuring.as_mut().and_then(Task::poll) {
            self.corners = measured.unwrap_or_default();
            self.measuring = None;
        }
        let snap = document.snap(probe, &Context { grid, ..Context::default() })?;
        let (face, point) = document
            .look_along(probe, |model| self.stand(model, document.view().serial, snap.point))?;
        let operation = match face {
            Some(_) => self.operation.on_face()?.clone(),
            None => self.operation.clone(),
        };
        let parameter = &operation.guard.controls.standing.as_ref()?.parameter;
        let mut arguments = document.draft(&operation);
        arguments.insert(parameter.clone(), Value::Vector(point.into()));
        let drafted =
            |name: &str| Some((name.into(), document.draft_formula(&operation, name)?.into()));
        let names = arguments.keys().filter(|&name| name != parameter);
        let formulas = names.filter_map(|name| drafted(name)).collect();
        Some((snap, Addition { operation, face, arguments, formulas }))
    }

    /// The face that the object follows, and its point as the step holds it.
    fn stand(&mut self, model: Model<'_>, serial: u64, point: DVec3) -> (Option<Dart>, DVec3) {
        let surfaces = model.surfaces_at(point);
        let Some((face, normal)) =
            surfaces.first().and_then(|surface| Some((surface.face?, surface.plane.normal())))
        else {
            return (None, point);
        };
        let footing = match self.footing {
            Some((then, same, footing)) if (then, same) == (serial, face) => footing,
            _ => Footing::of_face(model.map, face),
        };
        self.footing = Some((serial, face, footing));
        let overlap = self.corners.iter().map(|corner| -corner.dot(normal)).fold(0.0, f64::max);
        let point = if normal.y >= STANDS_ON { point } else { point + normal * overlap };
        (Some(face), footing.offset(point).map(without_noise))
    }
}

/// Subtracting leaves 0.30000000000000004 where the user has aimed at 0.3.
fn without_noise(length: f64) -> f64 {
    (length * 1e12).round() / 1e12 + 0.0
}

//! Which sketch a first click draws in: the chosen one, the one that is clicked, or a new one.

use glam::DVec3;

use crate::document::evaluator::Stage;
use crate::document::facade::Document;
use crate::document::sketching::{SketchBase, SketchTarget};
use crate::gmap::{Dart, OrbitType};
use crate::naming::StepId;
use crate::snap::{Model, Surface};

/// A sketch, or the place for a new one. The surface has the sketch's own axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Base {
    pub target: SketchTarget,
    pub surface: Surface,
}

impl Base {
    fn new(document: &Document, target: SketchTarget, face: Option<Dart>) -> Option<Self> {
        Some(Self { target, surface: Surface { face, plane: document.sketch_plane(target).ok()? } })
    }

    /// All that a point lies on, the likeliest first. The next click decides among them. A point in
    /// the air, as on a scan, begins a level sketch at its height.
    pub fn all_at(document: &Document, model: Model<'_>, point: DVec3) -> Vec<Self> {
        let chosen = document
            .chosen_sketch()
            .and_then(|id| Self::new(document, SketchTarget::Step(id), None))
            .filter(|chosen| chosen.surface.holds(point));
        let of_surface = |surface: Surface| Self::on(document, surface, chosen);
        let mut bases: Vec<_> =
            model.surfaces_at(point).into_iter().filter_map(of_surface).collect();
        bases.dedup();
        if bases.is_empty() {
            let level = SketchTarget::New(SketchBase::Ground { height: point.y });
            bases.extend(chosen.or_else(|| Self::new(document, level, None)));
        }
        bases
    }

    fn on(document: &Document, surface: Surface, chosen: Option<Self>) -> Option<Self> {
        let stage = document.stage()?;
        let target = match (chosen.filter(|it| it.surface.is_flush_with(&surface)), surface.face) {
            (Some(chosen), face) if lies_on(&stage, chosen.target, face) => chosen.target,
            (_, None) => SketchTarget::New(SketchBase::Ground { height: 0.0 }),
            (_, Some(face)) => match own_sketch(document, &stage, face, &surface) {
                Some(id) => SketchTarget::Step(id),
                None => SketchTarget::New(SketchBase::Face(face)),
            },
        };
        Self::new(document, target, surface.face)
    }
}

/// Whether a sketch was drawn on this face, or on none.
fn lies_on(stage: &Stage, sketch: SketchTarget, face: Option<Dart>) -> bool {
    let SketchTarget::Step(id) = sketch else { return false };
    let Some(face) = face else { return true };
    let report = stage.position(id).and_then(|at| stage.evaluation.reports().get(at));
    let bases = report.and_then(|report| report.targets.darts.last());
    let side = stage.map().orbit(face, OrbitType::SIDE);
    bases.is_some_and(|bases| bases.iter().any(|dart| side.contains(dart)))
}

/// The sketch of which a face is still a flat region.
fn own_sketch(document: &Document, stage: &Stage, face: Dart, surface: &Surface) -> Option<StepId> {
    let (id, _) = document.sketch_at(face)?;
    let is_lone = stage.map().is_lone_face(face);
    let base = Base::new(document, SketchTarget::Step(id), None)?;
    (is_lone && base.surface.is_flush_with(surface)).then_some(id)
}

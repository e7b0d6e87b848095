//! Drawing in sketches, and editing them. Each request is one undo step, or a part of a drag's.

use glam::DVec3;

use super::Document;
use crate::document::error::{AimError, DocumentError};
use crate::document::sketching::{SketchBase, SketchSpot, SketchTarget, SketchView, Stroke};
use crate::document::timeline::Grouping;
use crate::gmap::{Dart, OrbitType};
use crate::history::{Drawn, Placement, Reference, Specification, Step, plane_on_face};
use crate::naming::StepId;
use crate::rule::Calculation;
use crate::sketch::{Measure, Plane, PointKey, SegmentKey, Sketch};
use crate::tolerance;

/// Points with the vertices that they are to follow from now on.
type Pinned = Vec<(PointKey, Reference)>;

// What is shown.
impl Document {
    pub fn sketch_plane(&self, target: SketchTarget) -> Result<Plane, DocumentError> {
        match target {
            SketchTarget::Step(id) => Ok(self.placement(id)?.plane),
            SketchTarget::New(SketchBase::Ground { height }) => Ok(Plane::ground(height)),
            SketchTarget::New(SketchBase::Face(face)) => {
                let stage = self.current_stage()?;
                if !stage.map().contains(face) {
                    return Err(AimError::NotThere.into());
                }
                Ok(plane_on_face(&stage.evaluation, stage.map(), face).map_err(AimError::from)?)
            }
        }
    }

    /// It follows an edit at once, without waiting for the evaluation.
    pub fn sketch_view(&self, id: StepId) -> Option<SketchView> {
        self.view_of(self.timeline().step(id)?).ok()
    }

    /// The sketch that a dart of the model is of, or was made from, with the segment.
    pub fn sketch_at(&self, dart: Dart) -> Option<(StepId, Option<SegmentKey>)> {
        let stage = self.stage().filter(|stage| stage.map().contains(dart))?;
        let drawn = Drawn::of(stage.evaluation.past(), dart)?;
        Some((drawn.step(), drawn.edge_of(dart).map(|edge| drawn.figure().edges[edge].segment)))
    }

    fn placement(&self, id: StepId) -> Result<&Placement, DocumentError> {
        let newest = self.newest_sketch.as_ref().filter(|(own, _)| *own == id).map(|(_, it)| it);
        // After an undo, the last view may hold another sketch that had this id.
        newest.or_else(|| self.view().placements.get(&id)).ok_or(DocumentError::NoSketch)
    }

    /// A sketch whose formulas cannot hold is shown as it was drawn, so that it can be mended.
    fn view_of(&self, step: &Step) -> Result<SketchView, DocumentError> {
        let mut sketch = step.sketch().ok_or(DocumentError::NoSketch)?.clone();
        let placement = self.placement(step.id)?;
        self.timeline().values().compute_sketch(&mut sketch);
        Ok(SketchView {
            plane: placement.plane,
            sketch: placement.solve(&sketch).unwrap_or(sketch),
        })
    }
}

// Drawing.
impl Document {
    /// Adds a finished sketch on level ground.
    pub fn add_sketch(&mut self, label: &str, height: f64, sketch: Sketch) -> StepId {
        let position = self.position();
        let add = |steps: &mut Specification| steps.add_sketch(position, label, height, sketch);
        self.add_sketch_step(Plane::ground(height), add)
    }

    fn add_sketch_step(
        &mut self,
        plane: Plane,
        add: impl FnOnce(&mut Specification) -> StepId,
    ) -> StepId {
        self.add("Sketch", self.position(), add);
        let id = self.chosen_steps[0];
        self.newest_sketch = Some((id, Placement::on(plane)));
        id
    }

    /// Gives the step, and the segments that are new. Each of the formulas is kept for a measure of
    /// one of the stroke's segments.
    pub fn draw_measured(
        &mut self,
        target: SketchTarget,
        stroke: Stroke,
        formulas: &[(usize, Measure, String)],
    ) -> Result<(StepId, Vec<SegmentKey>), DocumentError> {
        let (SketchView { plane, mut sketch }, position) = match target {
            SketchTarget::Step(id) => (self.view_of(self.sketch_step(id)?)?, self.position_of(id)?),
            SketchTarget::New(_) => {
                let plane = self.sketch_plane(target)?;
                (SketchView { plane, sketch: Sketch::default() }, self.position())
            }
        };
        let keys = sketch.draw(stroke.flattened(plane))?;
        let part = sketch.segment(keys[0])?.part;
        let mut pinned = Pinned::new();
        for &spot in stroke.spots() {
            if let Some(point) = sketch.point_near(plane.flatten(spot.at), part) {
                self.pin(&mut sketch, (point, spot), position, &mut pinned)?;
            }
        }
        for (segment, measure, formula) in formulas {
            let value = self.timeline().values().measure(*measure, formula)?;
            sketch.set_measure(keys[*segment], *measure, value, Some(formula.clone()))?;
        }
        let id = match target {
            SketchTarget::Step(id) => {
                self.store_sketch(id, "Draw", Grouping::Alone, sketch, &pinned);
                id
            }
            SketchTarget::New(base) => self.begin_sketch(base, plane, sketch, &pinned)?,
        };
        Ok((id, keys))
    }

    fn begin_sketch(
        &mut self,
        base: SketchBase,
        plane: Plane,
        sketch: Sketch,
        pinned: &Pinned,
    ) -> Result<StepId, DocumentError> {
        let position = self.position();
        let face = match base {
            SketchBase::Ground { .. } => None,
            SketchBase::Face(face) => {
                let name = self.current_stage()?.evaluation.name(position, face, OrbitType::SIDE);
                Some(name.ok_or(AimError::NotThere)?)
            }
        };
        Ok(self.add_sketch_step(plane, |steps| {
            let id = match face {
                Some(face) => steps.add_sketch_on_face(position, face, Sketch::default()),
                None => steps.add_sketch(position, "", plane.origin.y, Sketch::default()),
            };
            if let Some(step) = steps.step_mut(id) {
                step.set_sketch(sketch, pinned);
            }
            id
        }))
    }

    /// Has a point follow the vertex of a spot, if that was at its place before the step.
    fn pin(
        &self,
        sketch: &mut Sketch,
        (point, spot): (PointKey, SketchSpot),
        position: usize,
        pinned: &mut Pinned,
    ) -> Result<(), DocumentError> {
        let Some(vertex) = spot.vertex.filter(|_| !sketch.pins().contains(&point)) else {
            return Ok(());
        };
        let stage = self.stage().ok_or(AimError::StillEvaluating)?;
        let evaluation = &stage.evaluation;
        if !stage.map().contains(vertex) {
            return Ok(());
        }
        let before = evaluation.moment(evaluation.past().start(position));
        let darts = stage.map().orbit(vertex, OrbitType::VERTEX);
        let Some(dart) = darts.into_iter().find(|&dart| before.contains(dart)) else {
            return Ok(());
        };
        if before.whole_map().point(dart).distance(spot.at) > tolerance::SAME_PLACE {
            return Ok(());
        }
        if let Some(name) = evaluation.name(position, dart, OrbitType::VERTEX) {
            sketch.set_pinned(point, true);
            pinned.push((point, Reference::Name(name)));
        }
        Ok(())
    }
}

// Editing.
impl Document {
    /// With `keeps_angles`, the segments keep their directions, and take other points along.
    pub fn move_sketch_point(
        &mut self,
        id: StepId,
        point: PointKey,
        to: SketchSpot,
        keeps_angles: bool,
    ) -> Result<(), DocumentError> {
        let name = format!("Move point {point} of step {id}");
        let step = self.before_drag(id, &name)?;
        let SketchView { plane, mut sketch } = self.view_of(&step)?;
        let point = sketch.move_point(point, plane.flatten(to.at), keeps_angles)?;
        let mut pinned = step.pinned();
        // A formula may have held the point back.
        if sketch
            .point(point)
            .is_ok_and(|at| at.distance(plane.flatten(to.at)) < tolerance::SAME_PLACE)
        {
            self.pin(&mut sketch, (point, to), self.position_of(id)?, &mut pinned)?;
        }
        self.store_sketch(id, &name, Grouping::Gesture, sketch, &pinned);
        Ok(())
    }

    /// A line moves sideways, and a curve swells.
    pub fn move_sketch_segment(
        &mut self,
        id: StepId,
        segment: SegmentKey,
        through: DVec3,
    ) -> Result<(), DocumentError> {
        let name = format!("Move segment {segment} of step {id}");
        let SketchView { plane, mut sketch } = self.view_of(&self.before_drag(id, &name)?)?;
        sketch.move_segment(segment, plane.flatten(through))?;
        self.store_sketch(id, &name, Grouping::Gesture, sketch, &[]);
        Ok(())
    }

    pub fn add_sketch_point(
        &mut self,
        id: StepId,
        segment: SegmentKey,
        at: DVec3,
    ) -> Result<PointKey, DocumentError> {
        let SketchView { plane, mut sketch } = self.view_of(self.sketch_step(id)?)?;
        let point = sketch.add_point(segment, plane.flatten(at))?;
        self.store_sketch(id, "Add point", Grouping::Alone, sketch, &[]);
        Ok(point)
    }

    pub fn remove_sketch_point(
        &mut self,
        id: StepId,
        point: PointKey,
    ) -> Result<(), DocumentError> {
        let mut sketch = self.view_of(self.sketch_step(id)?)?.sketch;
        sketch.remove_point(point)?;
        self.store_sketch(id, "Remove point", Grouping::Alone, sketch, &[]);
        Ok(())
    }

    pub fn remove_sketch_segment(
        &mut self,
        id: StepId,
        segment: SegmentKey,
    ) -> Result<(), DocumentError> {
        let mut sketch = self.view_of(self.sketch_step(id)?)?.sketch;
        sketch.remove_segment(segment)?;
        self.store_sketch(id, "Remove segment", Grouping::Alone, sketch, &[]);
        Ok(())
    }

    /// A number reshapes the sketch once. A formula that reads variables is kept, and followed.
    /// Until the gesture ends, changes of one measure make one undo step.
    pub fn set_sketch_measure(
        &mut self,
        id: StepId,
        segment: SegmentKey,
        measure: Measure,
        typed: &str,
    ) -> Result<(), DocumentError> {
        let name = format!("Change {measure} of segment {segment} of step {id}");
        let mut sketch = self.view_of(&self.before_drag(id, &name)?)?.sketch;
        let formula = Calculation::normalized(typed);
        let value = self.timeline().values().measure(measure, &formula)?;
        let is_variable = |name: &str| self.timeline().variables.iter().any(|it| it.name == name);
        let reads_variables =
            Calculation::parse(&formula).is_ok_and(|it| it.names().into_iter().any(is_variable));
        sketch.set_measure(segment, measure, value, reads_variables.then_some(formula))?;
        self.store_sketch(id, &name, Grouping::Gesture, sketch, &[]);
        Ok(())
    }

    fn sketch_step(&self, id: StepId) -> Result<&Step, DocumentError> {
        self.timeline().step(id).ok_or(DocumentError::StepGone)
    }

    fn position_of(&self, id: StepId) -> Result<usize, DocumentError> {
        self.timeline().position(id).ok_or(DocumentError::StepGone)
    }

    /// The step as it was when a gesture began, so that what a drag passes over does not stick.
    fn before_drag(&self, id: StepId, name: &str) -> Result<Step, DocumentError> {
        match self.timeline.before_gesture(name) {
            Some(steps) => steps.step(id).cloned().ok_or(DocumentError::StepGone),
            None => self.sketch_step(id).cloned(),
        }
    }

    /// A sketch of which nothing is left is deleted as it was, so that it can be restored.
    fn store_sketch(
        &mut self,
        id: StepId,
        name: &str,
        grouping: Grouping,
        sketch: Sketch,
        pinned: &[(PointKey, Reference)],
    ) {
        let store = |step: &mut Step| match sketch.segments() {
            [] => step.set_deleted(true),
            _ => step.set_sketch(sketch, pinned),
        };
        self.clear_selection();
        self.edit(name, grouping, |state| state.edit_steps(|steps| steps.step_mut(id).map(store)));
    }
}

//! Requests of the tools, which go by where the pointer is and not by what is selected.

use super::Document;
use crate::document::error::DocumentError;
use crate::document::timeline::steps::Addition;
use crate::naming::StepId;
use crate::scene::Probe;
use crate::snap::{self, Context, Cue, Model, Nearby, Snap, Source};

impl Document {
    /// Whether the model that is shown is about to be replaced.
    pub fn is_evaluating(&self) -> bool {
        self.evaluator.is_stale() || self.progress().is_some() || self.repicking.is_some()
    }

    /// Whether there is nothing yet to place an object by.
    pub fn is_blank(&self) -> bool {
        self.view().scene.bounds().is_empty() && self.references().is_empty()
    }

    /// The chosen step, if it is a sketch that the model shows.
    pub fn chosen_sketch(&self) -> Option<StepId> {
        let &[id] = &self.chosen_steps[..] else { return None };
        let step = self.timeline().step(id)?;
        let is_shown = self.timeline().position(id)? < self.position();
        (step.sketch().is_some() && !step.is_deleted() && is_shown).then_some(id)
    }

    /// Reads the model that is shown along the pointer's ray, unless it is being worked on.
    pub(in crate::document) fn look_along<T>(
        &self,
        probe: &Probe,
        read: impl FnOnce(Model<'_>) -> T,
    ) -> Option<T> {
        let stage = self.current_stage().ok()?;
        Some(read(Model {
            map: stage.map(),
            scene: &stage.scene,
            probe,
            unit: self.unit().metres(),
        }))
    }

    /// All that can be snapped to near the pointer, but for one reference.
    pub(in crate::document) fn nearby(&self, model: Model<'_>, ignored: Option<StepId>) -> Nearby {
        let mut nearby = model.nearby();
        for reference in self.references().iter().filter(|it| Some(it.step) != ignored) {
            reference.offer_to(&mut nearby);
        }
        nearby
    }

    /// The point or the line that the pointer is on, of the model or of another reference than one.
    pub fn snap_beside(&self, reference: StepId, probe: &Probe) -> Option<Snap> {
        let found = self.look_along(probe, |model| {
            let nearby = self.nearby(model, Some(reference));
            snap::snap(&nearby, model.surface(), &Context::default(), &|point| model.shows(point))
        });
        found?.filter(|snap| snap.cue != Cue::Ground)
    }

    /// The point that the pointer means.
    pub fn snap(&self, probe: &Probe, context: &Context) -> Option<Snap> {
        self.look_along(probe, |model| self.snap_to(model, context))?
    }

    pub(in crate::document) fn snap_to(&self, model: Model<'_>, context: &Context) -> Option<Snap> {
        let mut nearby = self.nearby(model, None);
        for &line in &context.lines {
            nearby.add_line(line, Source::Drawing);
        }
        snap::snap(&nearby, model.surface(), context, &|point| model.shows(point))
    }

    /// Adds a step where the model is rolled to, and chooses it.
    pub fn add_pointed(&mut self, addition: &Addition) -> Result<(), DocumentError> {
        let position = self.position();
        let step = addition.step(position, &self.current_stage()?.evaluation)?;
        self.add(addition.operation.label(), position, |steps| step.insert_into(steps));
        Ok(())
    }
}

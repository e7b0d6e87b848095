//! Requests about solids that pass through themselves, or that an operation has refused.

use glam::DVec3;

use super::Document;
use crate::finding::Finding;
use crate::naming::StepId;

/// A place in the model, as it was at some step, where something is wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    Crossing(DVec3),
    Refusal(DVec3),
}

impl Document {
    /// Has the steps inspected in the background, and tells whether that is still going on. A front
    /// end does not ask during a drag, whose models are gone before they could be inspected.
    pub fn inspect(&mut self) -> bool {
        self.analyses.inspection.advance(&self.evaluator)
    }

    /// Leaves the other steps without a finding until the model is next evaluated.
    pub fn stop_inspecting(&mut self) {
        self.analyses.inspection.stop();
    }

    /// Nothing until the step has been inspected.
    pub fn finding(&self, id: StepId) -> Option<Finding> {
        self.view().finding(id, self.timeline().position(id)?)
    }

    pub fn fault(&self, id: StepId) -> Option<Fault> {
        if let Some(Finding::Crossing(place)) = self.finding(id) {
            return Some(Fault::Crossing(place));
        }
        let stage = self.evaluator.stage()?;
        let report = stage.evaluation.reports().get(stage.position(id)?)?;
        report.place_of_refusal().map(Fault::Refusal)
    }
}

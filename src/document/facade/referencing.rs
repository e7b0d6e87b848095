//! Requests about references and the site. Each edit is one undo step.

use std::sync::Arc;

use super::Document;
use crate::document::timeline::Grouping;
use crate::naming::StepId;
use crate::reference::{
    Placed, Pose, ReferenceFile, SamePoints, Site, Source, Target, Traced, Tracing,
};

impl Document {
    /// Those that are to be seen at the position and the date that are shown.
    pub fn references(&self) -> Vec<Placed> {
        let steps = self.timeline().shared_steps().iter().take(self.position());
        let shown = steps.filter(|step| {
            step.reference().is_some_and(|file| !file.is_hidden && file.opacity > 0.0)
                && !step.is_deleted()
                && self.date().is_none_or(|year| step.period.contains(year))
        });
        shown.filter_map(|step| self.timeline().placed(step, self.library())).collect()
    }

    /// That of one step, shown or not, once its file is read.
    pub fn reference(&self, id: StepId) -> Option<Placed> {
        let timeline = self.timeline();
        timeline.placed(&timeline.shared_steps()[timeline.position(id)?], self.library())
    }

    /// `source` has been read.
    pub fn add_reference(&mut self, source: Arc<Source>) {
        self.clear_selection();
        let (position, mut file) = (self.position(), ReferenceFile::new(source));
        let (id, notes) = self.edit("Add reference", Grouping::Alone, |state| {
            let notes = state.specification.receive(&mut file);
            (state.edit_steps(|steps| steps.add_reference(position, Arc::new(file))), notes)
        });
        self.chosen_steps = vec![id];
        self.roll_to(position + 1);
        self.report(&notes);
    }

    /// Until the gesture ends, changes of one `name` make one undo step.
    pub fn change_reference(
        &mut self,
        id: StepId,
        name: &str,
        change: impl FnOnce(&mut ReferenceFile),
    ) {
        self.change_step(id, name, |step| step.change_reference(change));
    }

    /// Gives a reference another file, or the same one anew. It stays where it is.
    pub fn replace_reference(&mut self, id: StepId, source: Arc<Source>) {
        let summary = source.loaded().map(|content| format!("read {}", content.summary()));
        self.edit("Replace the file", Grouping::Alone, |state| {
            state.edit_steps(|steps| steps.step_mut(id).map(|step| step.replace_source(source)))
        });
        self.report(summary.as_slice());
    }

    /// Moves, turns and scales a reference so that two of its points, given in the model, meet a target.
    pub fn place_reference(
        &mut self,
        id: StepId,
        points: [glam::DVec3; 2],
        target: Target,
    ) -> Result<(), SamePoints> {
        let pose = self.reference(id).map_or_else(Pose::default, |placed| placed.pose);
        let (pose, site) = self.specification().fitted(pose, points, target)?;
        if site != self.specification().site {
            self.notices.push(Ok(format!("the site origin is {site}")));
        }
        self.edit("Place by two points", Grouping::Alone, |state| {
            state.specification.site = site;
            state.edit_steps(|steps| steps.step_mut(id).map(|step| step.set_pose(pose)));
        });
        Ok(())
    }

    /// Adds a sketch of some outlines of a drawing.
    pub fn trace(&mut self, id: StepId, traced: Traced) {
        match self.reference(id).map(|placed| placed.trace(traced)) {
            Some(Ok(Tracing { label, height, sketch, report })) => {
                self.add_sketch(&label, height, sketch);
                self.report(&report);
            }
            Some(Err(why)) => self.complain(why),
            None => {}
        }
    }

    /// The model stays as it is, so its survey coordinates change and surveyed references move.
    pub fn set_site(&mut self, site: Site) {
        self.edit("Change the site", Grouping::Gesture, |state| state.specification.site = site);
    }
}

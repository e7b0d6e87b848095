//! The one object that a front end talks to. It holds the parts, and reaches them only through
//! their methods.
//!
//! An edit only changes the specification. [`Document::tick`] then starts what has to be evaluated.

mod editing;
mod files;
mod grouping;
mod hiding;
mod inferring;
mod inspecting;
mod measuring;
mod picking;
mod pointing;
mod publishing;
mod referencing;
mod sketching;
mod upgrading;

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use self::inferring::{Failure, Foldings, Offer, RuleSearch};
pub(crate) use self::inspecting::Fault;
pub(crate) use self::measuring::TapePoint;
pub(crate) use self::publishing::Publication;
pub(crate) use self::upgrading::UpgradeProposal;
use super::analysis::{Analyses, Comparison, StepFigures};
use super::background::{Task, Waker};
use super::error::AimError;
use super::evaluator::{Evaluator, Job, Preview, PreviewJob, Previews, Stage, Until, View};
use super::loading::Loading;
use super::selection::Selection;
use super::timeline::Timeline;
use super::timeline::steps::{NewStep, toggle_deleted};
use crate::explain::{Dependencies, EventLog, Explanation};
use crate::format::Digest;
use crate::gmap::OrbitType;
use crate::history::{Evaluation, Picks, Placement, Repair, Specification, Year};
use crate::naming::StepId;
use crate::rule::{Handle, Library};
use crate::scene::Look;

/// The steps whose names a new pick changes.
type Repicked = Vec<(StepId, Picks)>;

pub(crate) struct Document {
    pub title: String,
    /// Where Save writes. Only a file in our own format is ever one.
    pub path: Option<PathBuf>,
    /// What that file held when it was last opened or saved, if that is known.
    pub digest: Option<Digest>,
    /// Things to tell the user, until a front end takes them.
    pub notices: Vec<Result<String, String>>,
    pub chosen_steps: Vec<StepId>,

    timeline: Timeline,
    selection: Selection,
    evaluator: Evaluator,
    previews: Previews,
    analyses: Analyses,
    loading: Loading,
    repicking: Option<Task<Option<Repicked>>>,
    /// Where the sketch that was added last lies, until a view tells.
    newest_sketch: Option<(StepId, Placement)>,
}

// Keeping the parts in step.
impl Document {
    /// `evaluation` gives the library and the limit, and may have done part of the work.
    pub fn new(
        title: &str,
        specification: Specification,
        evaluation: Evaluation,
        waker: Waker,
    ) -> Self {
        Self {
            title: title.to_owned(),
            path: None,
            digest: None,
            notices: Vec::new(),
            chosen_steps: Vec::new(),
            timeline: Timeline::new(specification),
            selection: Selection::new(),
            previews: Previews::new(evaluation.restarted(), waker.clone()),
            evaluator: Evaluator::new(evaluation, waker),
            analyses: Analyses::default(),
            loading: Loading::default(),
            repicking: None,
            newest_sketch: None,
        }
    }

    /// Starts the evaluations that edits have made necessary, and takes in those that are done.
    pub fn tick(&mut self) {
        self.finish_repicking();
        if self.evaluator.is_stale() {
            self.analyses.stop();
            self.evaluator.start(self.job(self.timeline().clone()));
        }
        if let Some(stage) = self.evaluator.poll() {
            self.selection.follow(stage.map());
            self.timeline.note_followed(self.evaluator.followed());
        }
        if self.evaluator.current_stage().is_some() {
            self.newest_sketch = None;
        }
        if self.previews.is_outdated(self.view(), self.picks()) {
            match self.preview_job() {
                Some(job) => {
                    self.previews.start(job, self.evaluator.view(), self.selection.picks())
                }
                None => self.previews.hide(),
            }
        }
        self.previews.poll();
        let faults = self.loading.follow(self.timeline.shown(), self.evaluator.waker());
        self.notices.extend(faults.into_iter().map(Err));
    }

    /// Waits until all that was asked for is done.
    #[cfg(test)]
    pub fn settle(&mut self) {
        self.tick();
        while self.evaluator.is_busy() || self.repicking.is_some() || self.loading.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.tick();
        }
    }

    /// The job that shows some steps at the present date and position.
    fn job(&self, steps: Specification) -> Job {
        let until = self.timeline.rollback().map_or(Until::End, Until::Position);
        self.evaluator.job(steps.at_date(self.date()), until)
    }

    fn preview_job(&mut self) -> Option<PreviewJob> {
        let preview = self.previews.wanted()?.clone();
        let stage = self.current_stage().ok()?;
        let mut steps = self.timeline().clone();
        let mut until = None;
        let mut added_step = None;
        match preview {
            Preview::Apply(operation) => {
                let operation = self.stand_in(&operation, Self::aim_afresh).unwrap_or(operation);
                let darts = self.aim_afresh(&operation).ok()?;
                let mut step = NewStep::new(&operation, self.position(), self.draft(&operation));
                step.aim_at(&darts, &stage.evaluation).ok()?;
                steps.definitions.extend(operation.needs.clone());
                added_step = Some(step.insert_into(&mut steps));
                until = self.timeline.rollback().map(|position| Until::Position(position + 1));
            }
            Preview::Add(addition) => {
                let step = addition.step(self.position(), &stage.evaluation).ok()?;
                added_step = Some(step.insert_into(&mut steps));
                until = self.timeline.rollback().map(|position| Until::Position(position + 1));
            }
            Preview::Move(ids, gap) => steps.move_steps(&ids, gap),
            Preview::ToggleDeleted(ids) => toggle_deleted(&mut steps, &ids),
            Preview::Time(time) => until = Some(Until::Time(time)),
        }
        let mut job = self.job(steps);
        job.edited_from = self.evaluator.departure().cloned();
        if let Some(until) = until {
            job.until = until;
        }
        Some(PreviewJob { job, added_step })
    }

    /// Has the model evaluated and drawn again.
    fn refresh(&mut self) {
        self.selection.forget_spots();
        self.evaluator.invalidate();
    }

    /// The stage, if it shows the timeline as it is now.
    fn current_stage(&self) -> Result<Arc<Stage>, AimError> {
        match self.evaluator.current_stage() {
            Some(stage) if self.repicking.is_none() => Ok(stage.clone()),
            _ => Err(AimError::StillEvaluating),
        }
    }

    pub fn waker(&self) -> &Waker {
        self.evaluator.waker()
    }

    /// Keeps an error to be shown.
    pub fn attempt<E: Display>(&mut self, action: impl FnOnce(&mut Self) -> Result<(), E>) {
        if let Err(error) = action(self) {
            self.complain(error);
        }
    }

    pub fn complain(&mut self, error: impl Display) {
        self.notices.push(Err(error.to_string()));
    }
}

// What is shown.
impl Document {
    pub fn specification(&self) -> &Specification {
        &self.timeline.state().specification
    }

    /// The hypothesis that is shown, as a plain history.
    pub fn timeline(&self) -> &Specification {
        self.timeline.shown()
    }

    pub fn library(&self) -> &Arc<Library> {
        self.evaluator.library()
    }

    /// The last result. It lags behind the timeline while an evaluation runs.
    pub fn view(&self) -> &Arc<View> {
        self.evaluator.view()
    }

    /// The evaluation behind [`Self::view`], unless it is being worked on.
    pub fn stage(&self) -> Option<Arc<Stage>> {
        self.evaluator.stage().cloned()
    }

    /// How many of how many steps are done, while an evaluation runs.
    pub fn progress(&self) -> Option<(usize, usize)> {
        self.evaluator.progress()
    }

    /// Stops the evaluation after the step that it is at.
    pub fn cancel(&mut self) {
        self.evaluator.cancel();
    }

    pub fn resume(&mut self) {
        self.refresh();
    }

    pub fn look(&self) -> Look {
        self.evaluator.look()
    }

    pub fn set_look(&mut self, look: Look) {
        if look != self.look() {
            self.evaluator.set_look(look);
            self.refresh();
        }
    }

    pub fn shows_certainty(&self) -> bool {
        self.evaluator.shows_certainty()
    }

    pub fn show_certainty(&mut self, is_shown: bool) {
        self.evaluator.show_certainty(is_shown);
        self.refresh();
    }

    /// How many steps the model shows.
    pub fn position(&self) -> usize {
        self.timeline.position()
    }

    pub fn roll_to(&mut self, position: usize) {
        let before = self.position();
        self.timeline.roll_to(position);
        if self.position() != before {
            self.refresh();
        }
    }

    pub fn date(&self) -> Option<Year> {
        self.timeline.date()
    }

    pub fn set_date(&mut self, date: Option<Year>) {
        if self.timeline.differs_at(date) {
            self.clear_selection();
            self.evaluator.set_edited(false);
            self.refresh();
        }
        self.timeline.set_date(date);
    }

    pub fn set_preview(&mut self, preview: Option<Preview>) {
        if self.previews.wanted() != preview.as_ref() {
            self.previews.want(preview);
            self.waker().wake();
        }
    }

    /// The preview's result, once there is one, and its stage unless that is being worked on.
    pub fn preview(&self) -> Option<(Arc<View>, Option<Arc<Stage>>)> {
        self.previews.result()
    }

    /// Whether [`Self::preview`] is the result of just this.
    pub fn is_previewing(&self, preview: &Preview) -> bool {
        self.previews.shows(preview)
    }

    /// How many steps that work now would be lost or fail.
    pub fn preview_losses(&self) -> Option<usize> {
        self.previews.losses(self.view())
    }

    /// Why the step that is being previewed would not be applied.
    pub fn preview_message(&self) -> Option<String> {
        self.previews.message()
    }
}

// Analyses. Each gives nothing at first, and wakes the front end when it has an answer.
impl Document {
    /// Darts, vertices, edges, faces and volumes.
    pub fn counts(&mut self) -> Option<Arc<[usize; 5]>> {
        self.analyses.counts(&self.evaluator)
    }

    pub fn explanation(&mut self, id: StepId) -> Option<Arc<Explanation>> {
        self.analyses.explanation(id, &self.evaluator)
    }

    pub fn dependencies(&mut self) -> Option<Arc<Dependencies>> {
        self.analyses.dependencies(&self.evaluator)
    }

    pub fn events(&mut self, id: StepId, orbit_type: OrbitType) -> Option<Arc<EventLog>> {
        self.analyses.events(id, orbit_type, &self.evaluator)
    }

    pub fn figures(&mut self) -> Option<Arc<Vec<StepFigures>>> {
        self.analyses.figures(&self.evaluator)
    }

    pub fn handles(&mut self, id: StepId) -> Option<Arc<Vec<Handle>>> {
        self.analyses.handles(id, &self.evaluator)
    }

    pub fn repair(&mut self, id: StepId) -> Option<Arc<Repair>> {
        self.analyses.repair(id, &self.evaluator)
    }

    pub fn comparison(&mut self, hypotheses: [Option<usize>; 2]) -> Option<Arc<Comparison>> {
        self.analyses.comparison(hypotheses, &self.timeline, &self.evaluator)
    }
}

//! The models that other threads keep in step with the timeline: the one that is shown, and a
//! preview. It is handed copies of specifications, and never changes the document's.

mod appearance;
mod highlights;
mod previews;
mod runner;
mod stage;

use std::sync::Arc;

pub(crate) use self::appearance::Appearance;
pub(super) use self::appearance::Sitting;
pub(crate) use self::previews::Preview;
pub(super) use self::previews::{PreviewJob, Previews};
use self::runner::Runner;
pub(super) use self::stage::{Job, Until};
pub(crate) use self::stage::{Outcome, Stage, View, certainty_color};
use super::background::Waker;
use crate::history::{Departure, Evaluation, Followed, Specification};
use crate::rule::Library;
use crate::scene::Look;

/// Evaluates and draws the model that is shown.
pub(super) struct Evaluator {
    runner: Runner,
    /// With the definitions that the last evaluated specification carries.
    library: Arc<Library>,
    look: Look,
    shows_certainty: bool,
    appearance: Appearance,
    /// Whether something has changed since the last job was started.
    is_stale: bool,
    /// That of the last job which was finished.
    departure: Option<Arc<Departure>>,
    /// Whether the timeline has come about by an edit, and not by undoing one or showing another.
    is_edited: bool,
    waker: Waker,
}

impl Evaluator {
    pub fn new(evaluation: Evaluation, waker: Waker) -> Self {
        Self {
            library: evaluation.library().clone(),
            runner: Runner::new(evaluation, waker.clone()),
            look: Look::default(),
            shows_certainty: false,
            appearance: Appearance::default(),
            is_stale: true,
            departure: None,
            is_edited: false,
            waker,
        }
    }

    pub fn waker(&self) -> &Waker {
        &self.waker
    }

    pub fn library(&self) -> &Arc<Library> {
        &self.library
    }

    /// An evaluation of nothing, with the same library and limit.
    pub fn blank(&self) -> Evaluation {
        self.runner.blank()
    }

    pub fn view(&self) -> &Arc<View> {
        self.runner.view()
    }

    pub fn stage(&self) -> Option<&Arc<Stage>> {
        self.runner.stage()
    }

    /// The stage, if it shows all that was asked for.
    pub fn current_stage(&self) -> Option<&Arc<Stage>> {
        if self.is_stale || !self.view().is_complete() {
            return None;
        }
        self.stage()
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.is_stale || self.runner.is_busy()
    }

    pub fn progress(&self) -> Option<(usize, usize)> {
        self.runner.progress()
    }

    pub fn look(&self) -> Look {
        self.look
    }

    pub fn set_look(&mut self, look: Look) {
        self.look = look;
    }

    pub fn shows_certainty(&self) -> bool {
        self.shows_certainty
    }

    pub fn show_certainty(&mut self, is_shown: bool) {
        self.shows_certainty = is_shown;
    }

    pub fn appearance(&self) -> &Appearance {
        &self.appearance
    }

    pub fn set_appearance(&mut self, appearance: Appearance) {
        self.appearance = appearance;
    }

    pub fn invalidate(&mut self) {
        self.is_stale = true;
        self.waker.wake();
    }

    /// Pieces are followed through edits only.
    pub fn set_edited(&mut self, is_edited: bool) {
        self.is_edited = is_edited;
    }

    pub fn departure(&self) -> Option<&Arc<Departure>> {
        self.departure.as_ref()
    }

    /// What following has added to picks, if the view is that of the timeline as it is now.
    pub fn followed(&self) -> &[Followed] {
        if self.is_stale || self.runner.is_busy() { &[] } else { &self.view().followed }
    }

    /// The job that shows a specification in the present look.
    pub fn job(&self, specification: Specification, until: Until) -> Job {
        Job {
            specification,
            edited_from: self.departure.clone().filter(|_| self.is_edited),
            until,
            look: self.look,
            shows_certainty: self.shows_certainty,
            appearance: self.appearance.clone(),
        }
    }

    pub fn start(&mut self, job: Job) {
        self.is_stale = false;
        self.runner.want(job);
    }

    /// The stage, if it has just been finished.
    pub fn poll(&mut self) -> Option<&Arc<Stage>> {
        if !self.runner.poll() {
            return None;
        }
        self.departure = self.view().departure.clone().or(self.departure.take());
        let stage = self.runner.stage()?;
        self.library = stage.evaluation.library().clone();
        Some(stage)
    }

    pub fn cancel(&mut self) {
        self.runner.cancel();
    }

    /// Drops all work, and goes on with another library.
    pub fn restart(&mut self, evaluation: Evaluation) {
        self.runner.restart(evaluation);
    }
}

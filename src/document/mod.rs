//! What the user has open: a specification with its undo, a selection, and the models that
//! background threads keep in step with them. Nothing here knows of a window.
//!
//! An edit only changes the specification. [`Document::tick`] then starts what has to be evaluated.

mod aim;
mod analysis;
mod autosave;
mod edits;
mod examples;
mod files;
mod handles;
mod highlights;
mod picking;
mod preview;
mod rule_folders;
mod runner;
mod spot;
mod stage;
mod task;
#[cfg(test)]
mod tests;
mod undo;
mod variants;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use self::aim::{Mode, Pick};
pub(crate) use self::analysis::{Comparison, StepFigures};
pub(crate) use self::autosave::{Autosave, Recovered};
pub(crate) use self::examples::EXAMPLES;
pub(crate) use self::handles::Handle;
pub(crate) use self::preview::Preview;
pub(crate) use self::rule_folders::{Draft, RuleFolders};
use self::runner::Runner;
pub(crate) use self::stage::{Outcome, Stage, View, certainty_color};
pub(crate) use self::task::{Task, Waker};
use crate::gmap::Visited;
use crate::history::{Evaluation, Picks, Specification, Year};
use crate::naming::StepId;
use crate::rule::{Arguments, Library};
use crate::scene::Look;

/// The steps whose names a new pick changes.
type Repicked = Vec<(StepId, Picks)>;

pub(crate) struct Document {
    undo: undo::Undo,
    /// The hypothesis that is shown, as a plain history.
    timeline: Specification,
    date: Option<Year>,
    /// How many steps the model is rolled back to. New steps go there.
    rollback: Option<usize>,
    look: Look,
    shows_certainty: bool,

    pub title: String,
    /// Where Save writes. Only a file in our own format is ever one.
    pub path: Option<PathBuf>,
    /// Things to tell the user, until a front end takes them.
    pub notices: Vec<Result<String, String>>,

    mode: Mode,
    picks: Vec<Pick>,
    spot: Option<spot::Spot>,
    question: Option<picking::Question>,
    pub chosen_steps: Vec<StepId>,
    /// The parameters that the next step of each operation will get.
    drafts: BTreeMap<String, Arguments>,
    fits: aim::Fits,
    visited: Visited,

    library: Arc<Library>,
    main: Runner,
    is_stale: bool,
    previews: preview::Previews,
    analyses: analysis::Analyses,
    repicking: Option<Task<Option<Repicked>>>,
    waker: Waker,
}

impl Document {
    /// `evaluation` gives the library and the limit, and may have done part of the work.
    pub fn new(
        title: &str,
        specification: Specification,
        evaluation: Evaluation,
        waker: Waker,
    ) -> Self {
        Self {
            timeline: specification.variant(None),
            undo: undo::Undo::new(specification),
            date: None,
            rollback: None,
            look: Look::default(),
            shows_certainty: false,
            title: title.to_owned(),
            path: None,
            notices: Vec::new(),
            mode: Mode::Face,
            picks: Vec::new(),
            spot: None,
            question: None,
            chosen_steps: Vec::new(),
            drafts: BTreeMap::new(),
            fits: aim::Fits::default(),
            visited: Visited::default(),
            library: evaluation.library().clone(),
            previews: preview::Previews::new(evaluation.restarted(), waker.clone()),
            main: Runner::new(evaluation, waker.clone()),
            is_stale: true,
            analyses: analysis::Analyses::default(),
            repicking: None,
            waker,
        }
    }

    /// Starts the evaluations that edits have made necessary, and takes in those that are done.
    pub fn tick(&mut self) {
        self.finish_repicking();
        if std::mem::take(&mut self.is_stale) {
            self.analyses.stop();
            self.main.want(self.job(self.timeline.clone()));
        }
        if self.main.poll()
            && let Some(stage) = self.main.stage()
        {
            self.library = stage.evaluation.library().clone();
            self.picks.retain(|pick| stage.map().contains(pick.dart));
            self.fits.clear();
        }
        self.tick_previews();
    }

    /// Waits until all that was asked for is done.
    #[cfg(test)]
    pub fn settle(&mut self) {
        self.tick();
        while self.is_stale || self.main.is_busy() || self.repicking.is_some() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.tick();
        }
    }

    fn job(&self, timeline: Specification) -> stage::Job {
        stage::Job {
            specification: timeline.at_date(self.date),
            until: self.rollback.map_or(stage::Until::End, stage::Until::Position),
            look: self.look,
            shows_certainty: self.shows_certainty,
        }
    }

    fn refresh(&mut self) {
        self.spot = None;
        self.is_stale = true;
        self.waker.wake();
    }

    pub fn specification(&self) -> &Specification {
        &self.undo.present().specification
    }

    pub fn timeline(&self) -> &Specification {
        &self.timeline
    }

    pub fn library(&self) -> &Arc<Library> {
        &self.library
    }

    /// The last result. It lags behind the timeline while an evaluation runs.
    pub fn view(&self) -> &Arc<View> {
        self.main.view()
    }

    /// The evaluation behind [`Self::view`], unless it is being worked on.
    pub fn stage(&self) -> Option<Arc<Stage>> {
        self.main.stage().cloned()
    }

    /// The stage, if it shows the timeline as it is now.
    fn current_stage(&self) -> Result<Arc<Stage>, String> {
        let is_current = !self.is_stale && self.repicking.is_none() && self.view().is_complete();
        self.stage()
            .filter(|_| is_current)
            .ok_or_else(|| "the model is still being evaluated".into())
    }

    /// How many of how many steps are done, while an evaluation runs.
    pub fn progress(&self) -> Option<(usize, usize)> {
        self.main.progress()
    }

    /// Stops the evaluation after the step that it is at.
    pub fn cancel(&mut self) {
        self.main.cancel();
    }

    pub fn resume(&mut self) {
        self.refresh();
    }

    pub fn look(&self) -> Look {
        self.look
    }

    pub fn set_look(&mut self, look: Look) {
        if std::mem::replace(&mut self.look, look) != look {
            self.refresh();
        }
    }

    pub fn shows_certainty(&self) -> bool {
        self.shows_certainty
    }

    pub fn show_certainty(&mut self, is_shown: bool) {
        self.shows_certainty = is_shown;
        self.refresh();
    }

    /// How many steps the model shows.
    pub fn position(&self) -> usize {
        self.rollback.unwrap_or(self.timeline.len())
    }

    pub fn roll_to(&mut self, position: usize) {
        let rollback = Some(position).filter(|&position| position < self.timeline.len());
        if std::mem::replace(&mut self.rollback, rollback) != rollback {
            self.refresh();
        }
    }

    /// Keeps an error to be shown.
    pub fn attempt(&mut self, action: impl FnOnce(&mut Self) -> Result<(), String>) {
        if let Err(why) = action(self) {
            self.notices.push(Err(why));
        }
    }
}

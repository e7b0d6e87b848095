//! Showing what would be, on a second stage, so that the selection stays valid on the first.

use std::sync::Arc;

use super::runner::Runner;
use super::{Job, Stage, View};
use crate::document::background::Waker;
use crate::document::selection::Pick;
use crate::document::timeline::steps::Addition;
use crate::history::Evaluation;
use crate::naming::StepId;
use crate::rule::Operation;

#[derive(Clone, Debug)]
pub(crate) enum Preview {
    /// The operation applied to the selection. It need not be in the library yet.
    Apply(Arc<Operation>),
    Add(Addition),
    Move(Vec<StepId>, usize),
    ToggleDeleted(Vec<StepId>),
    /// The model after so many applications.
    Time(usize),
}

impl PartialEq for Preview {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Apply(a), Self::Apply(b)) => Arc::ptr_eq(a, b),
            (Self::Add(a), Self::Add(b)) => a == b,
            (Self::Move(a, from), Self::Move(b, to)) => (a, from) == (b, to),
            (Self::ToggleDeleted(a), Self::ToggleDeleted(b)) => a == b,
            (Self::Time(a), Self::Time(b)) => a == b,
            _ => false,
        }
    }
}

/// A preview, with all else that its result depends on.
#[derive(PartialEq)]
struct Request {
    preview: Preview,
    view_serial: u64,
    picks: Vec<Pick>,
}

/// How to compute a preview.
pub(crate) struct PreviewJob {
    pub job: Job,
    /// The step that the preview adds.
    pub added_step: Option<StepId>,
}

pub(crate) struct Previews {
    runner: Runner,
    wanted: Option<Preview>,
    /// What the runner was last given.
    started: Option<Request>,
    /// Whether the runner has a result since there last was no preview.
    is_shown: bool,
    added_step: Option<StepId>,
}

impl Previews {
    pub fn new(evaluation: Evaluation, waker: Waker) -> Self {
        Self {
            runner: Runner::new(evaluation, waker),
            wanted: None,
            started: None,
            is_shown: false,
            added_step: None,
        }
    }

    pub fn wanted(&self) -> Option<&Preview> {
        self.wanted.as_ref()
    }

    pub fn want(&mut self, preview: Option<Preview>) {
        self.wanted = preview;
    }

    /// Has the wanted preview computed again.
    pub fn invalidate(&mut self) {
        self.started = None;
    }

    /// Drops all work, and goes on with another library.
    pub fn restart(&mut self, evaluation: Evaluation) {
        self.runner.restart(evaluation);
        self.invalidate();
    }

    /// Whether what was started last is not what is wanted on this view with these picks.
    pub fn is_outdated(&self, view: &View, picks: &[Pick]) -> bool {
        self.request(view, picks) != self.started
    }

    fn request(&self, view: &View, picks: &[Pick]) -> Option<Request> {
        let preview = self.wanted.clone()?;
        Some(Request { preview, view_serial: view.serial, picks: picks.to_vec() })
    }

    pub fn start(&mut self, job: PreviewJob, view: &View, picks: &[Pick]) {
        self.runner.want(job.job);
        self.added_step = job.added_step;
        self.started = self.request(view, picks);
    }

    pub fn hide(&mut self) {
        self.runner.cancel();
        self.started = None;
        self.is_shown = false;
    }

    pub fn poll(&mut self) {
        let has_new_view = self.runner.poll();
        let is_finished = self.runner.view().is_complete() && !self.runner.is_busy();
        if has_new_view && is_finished && self.started.is_some() {
            self.is_shown = true;
        }
    }

    /// The result, once there is one, and its stage unless that is being worked on.
    pub fn result(&self) -> Option<(Arc<View>, Option<Arc<Stage>>)> {
        self.is_shown.then(|| (self.runner.view().clone(), self.runner.stage().cloned()))
    }

    /// Whether [`Self::result`] is that of just this preview.
    pub fn shows(&self, preview: &Preview) -> bool {
        let is_started = self.started.as_ref().is_some_and(|started| started.preview == *preview);
        is_started && self.is_shown && !self.runner.is_busy()
    }

    /// How many steps that work in the `present` view would be lost or fail.
    pub fn losses(&self, present: &View) -> Option<usize> {
        let (previewed, _) = self.result()?;
        let mut losses = 0;
        for (position, outcome) in previewed.outcomes.iter().enumerate() {
            if outcome.status.is_broken()
                && present.outcome(outcome.id, position).is_some_and(|now| !now.status.is_broken())
            {
                losses += 1;
            }
        }
        Some(losses)
    }

    /// Why the step that is being previewed would not be applied.
    pub fn message(&self) -> Option<String> {
        let (_, stage) = self.result()?;
        let stage = stage?;
        stage.evaluation.message(stage.position(self.added_step?)?)
    }
}

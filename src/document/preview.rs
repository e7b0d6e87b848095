//! Showing what would be, on a second stage, so that the selection stays valid on the first.

use std::sync::Arc;

use super::runner::Runner;
use super::stage::{Job, Until};
use super::{Document, Stage, View, Waker, edits};
use crate::history::Evaluation;
use crate::naming::StepId;
use crate::rule::Operation;

#[derive(Clone, Debug)]
pub(crate) enum Preview {
    /// The operation applied to the selection. It need not be in the library yet.
    Apply(Arc<Operation>),
    Move(Vec<StepId>, usize),
    ToggleDeleted(Vec<StepId>),
    /// The model after so many applications.
    Time(usize),
}

impl PartialEq for Preview {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Apply(a), Self::Apply(b)) => Arc::ptr_eq(a, b),
            (Self::Move(a, from), Self::Move(b, to)) => (a, from) == (b, to),
            (Self::ToggleDeleted(a), Self::ToggleDeleted(b)) => a == b,
            (Self::Time(a), Self::Time(b)) => a == b,
            _ => false,
        }
    }
}

pub(super) struct Previews {
    pub runner: Runner,
    wanted: Option<Preview>,
    /// What the runner was last given, and on top of which view and picks.
    started: Option<(Preview, u64, Vec<super::Pick>)>,
    /// Whether the runner has a result since there last was no preview.
    is_shown: bool,
    /// The step that the preview adds.
    step: Option<StepId>,
}

impl Previews {
    pub fn new(evaluation: Evaluation, waker: Waker) -> Self {
        Self {
            runner: Runner::new(evaluation, waker),
            wanted: None,
            started: None,
            is_shown: false,
            step: None,
        }
    }

    pub fn forget(&mut self) {
        self.started = None;
    }
}

impl Document {
    pub fn set_preview(&mut self, preview: Option<Preview>) {
        if self.previews.wanted != preview {
            self.previews.wanted = preview;
            self.waker.wake();
        }
    }

    /// The preview's result, once there is one, and its stage unless that is being worked on.
    pub fn preview(&self) -> Option<(Arc<View>, Option<Arc<Stage>>)> {
        let Previews { runner, is_shown, .. } = &self.previews;
        is_shown.then(|| (runner.view().clone(), runner.stage().cloned()))
    }

    /// Whether [`Self::preview`] is the result of just this.
    pub fn is_previewing(&self, preview: &Preview) -> bool {
        let Previews { runner, started, is_shown, .. } = &self.previews;
        *is_shown
            && !runner.is_busy()
            && started.as_ref().is_some_and(|(started, ..)| started == preview)
    }

    /// How many steps that work now would be lost or fail.
    pub fn preview_losses(&self) -> Option<usize> {
        let (then, now) = (self.preview()?.0, self.view());
        let broken = then.outcomes.iter().enumerate().filter(|(_, then)| then.status.is_broken());
        Some(
            broken
                .filter(|&(at, then)| {
                    now.outcome(then.id, at).is_some_and(|now| !now.status.is_broken())
                })
                .count(),
        )
    }

    /// Why the step that is being previewed would not be applied.
    pub fn preview_message(&self) -> Option<String> {
        let stage = self.preview()?.1?;
        stage.evaluation.message(stage.position(self.previews.step?)?)
    }

    pub(super) fn tick_previews(&mut self) {
        let key = self
            .previews
            .wanted
            .clone()
            .map(|preview| (preview, self.view().serial, self.picks.clone()));
        if key != self.previews.started {
            match key.as_ref().and_then(|(preview, ..)| self.preview_job(preview)) {
                Some(job) => {
                    self.previews.runner.want(job);
                    self.previews.started = key;
                }
                None => {
                    self.previews.runner.cancel();
                    (self.previews.started, self.previews.is_shown) = (None, false);
                }
            }
        }
        let Previews { runner, started, is_shown, .. } = &mut self.previews;
        *is_shown |=
            runner.poll() && started.is_some() && runner.view().is_complete() && !runner.is_busy();
    }

    fn preview_job(&mut self, preview: &Preview) -> Option<Job> {
        let (stage, mut timeline) = (self.current_stage().ok()?, self.timeline.clone());
        let mut until = None;
        self.previews.step = None;
        match preview {
            Preview::Apply(operation) => {
                let (position, darts) = (self.position(), self.aim_afresh(operation).ok()?.ok()?);
                let names = edits::names(&stage.evaluation, position, operation, &darts).ok()?;
                timeline.definitions.extend(operation.needs.clone());
                self.previews.step = Some(edits::insert(
                    &mut timeline,
                    position,
                    operation,
                    names,
                    self.draft(operation),
                ));
                until = self.rollback.map(|position| Until::Position(position + 1));
            }
            Preview::Move(ids, gap) => timeline.move_steps(ids, *gap),
            Preview::ToggleDeleted(ids) => edits::toggle_deleted(&mut timeline, ids),
            Preview::Time(time) => until = Some(Until::Time(*time)),
        }
        let job = self.job(timeline);
        Some(Job { until: until.unwrap_or(job.until), ..job })
    }
}

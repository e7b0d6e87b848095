//! Keeping a recording in step with its timeline, by evaluating as little as it can.

mod application;
mod dependencies;
mod earlier_run;
#[cfg(test)]
mod editing_tests;
mod in_place;
#[cfg(test)]
mod in_place_tests;
mod names;
#[cfg(test)]
mod names_tests;
mod replay;
mod report;
mod sharing;
#[cfg(test)]
mod sharing_tests;
mod targets;
#[cfg(test)]
mod tests;
mod workers;

use std::ops::ControlFlow;
use std::sync::Arc;

use self::earlier_run::{EarlierRun, Edit, Former, Known, Turn};
use self::replay::Replay;
pub(crate) use self::report::{Caveat, Problem, Targets};
pub use self::report::{Report, Status};
use self::sharing::{Planner, Share};
use self::workers::Workers;
use super::catalog::Catalog;
use super::recording::{Changes, Recording};
use super::step::Step;
use crate::cancel::Cancel;
use crate::gmap::{Dart, OrbitType};
use crate::naming::{Matching, PersistentId, PersistentName, Reads, Sighting, StepId};
use crate::rule::{Library, Operation};

/// A timeline, the recording of its steps, and a report on each. A shared reference to it is the
/// read-only view that analyses and repairs work on.
#[derive(Debug)]
pub(super) struct Evaluator {
    replay: Replay,
    /// What was still to be redone when following the timeline was broken off.
    interrupted: Option<EarlierRun>,
}

impl Evaluator {
    pub fn new(catalog: Arc<Catalog>, dart_limit: usize) -> Self {
        Self { replay: Replay::new(catalog, dart_limit), interrupted: None }
    }

    /// An evaluator of the empty history with the same library and limit.
    pub fn blank(&self) -> Self {
        Self::new(self.replay.catalog.clone(), self.recording().dart_limit())
    }

    pub fn library(&self) -> &Arc<Library> {
        self.catalog().library()
    }

    pub fn catalog(&self) -> &Catalog {
        &self.replay.catalog
    }

    pub fn recording(&self) -> &Recording {
        &self.replay.recording
    }

    pub fn into_parts(self) -> (Recording, Vec<Report>) {
        (self.replay.recording, self.replay.reports)
    }

    pub fn steps(&self) -> &[Arc<Step>] {
        &self.replay.steps
    }

    pub fn reports(&self) -> &[Report] {
        &self.replay.reports
    }

    /// The operation of a step of the timeline, unless it is unknown.
    pub fn operation(&self, step: StepId) -> Option<&Arc<Operation>> {
        self.replay.operation(step)
    }

    /// Grows the trees of a name, as an orbit of a type, for a step at `position`.
    pub fn matching<'a>(
        &'a self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Matching<'a> {
        let reach = self.reports().get(position).map(|report| report.targets.reach);
        self.replay.names().matching(
            name,
            orbit_type,
            position,
            reach.unwrap_or_default(),
            &Reads::default(),
        )
    }

    /// The pieces that a name matches for a step at `position`, if it is that of one of several.
    pub fn sighting(
        &self,
        name: &PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Option<Sighting> {
        self.replay.names().sighting(name, orbit_type, position)
    }

    /// The dart that was given exactly this id at some time.
    pub fn dart_with(&self, id: &PersistentId) -> Option<Dart> {
        self.replay.names().dart_with(id)
    }

    pub fn take_changes(&mut self) -> Changes {
        self.replay.recording.take_changes()
    }

    /// The steps are evaluated anew when the timeline is next followed.
    pub fn set_dart_limit(&mut self, limit: usize) {
        self.replay.recording.set_dart_limit(limit);
        self.rewind(0);
    }

    /// Follows a timeline, evaluating only the steps that its differences reach. Asks before each
    /// step whether to go on, telling its position.
    pub fn follow(
        &mut self,
        steps: Vec<Arc<Step>>,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.follow_as_planned(steps, &Cancel::default(), go_on)
    }

    /// Like [`Self::follow`], but can also be cancelled within a step, which is then undone. It does
    /// not ask where a few steps can be replaced among all the others.
    pub fn follow_unless(
        &mut self,
        steps: Vec<Arc<Step>>,
        cancel: &Cancel,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if in_place::edit(&mut self.replay, &steps, in_place::REDONE_PER_EVALUATED, cancel) {
            self.replay.steps = steps;
            return ControlFlow::Continue(());
        }
        self.follow_as_planned(steps, cancel, go_on)
    }

    fn follow_as_planned(
        &mut self,
        steps: Vec<Arc<Step>>,
        cancel: &Cancel,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut planner = Planner::default();
        self.follow_sharing(steps, cancel, go_on, |replay, earlier| planner.shares(replay, earlier))
    }

    /// Asks `plan` before each step for the steps that other threads are to evaluate from there on.
    fn follow_sharing(
        &mut self,
        steps: Vec<Arc<Step>>,
        cancel: &Cancel,
        mut go_on: impl FnMut(usize) -> ControlFlow<()>,
        mut plan: impl FnMut(&Replay, &EarlierRun) -> Vec<Share>,
    ) -> ControlFlow<()> {
        self.redo_the_interrupted();
        let mut earlier_run = self.change_timeline(steps);
        let mut workers = Workers::default();
        let flow = (self.reports().len()..self.steps().len()).try_for_each(|position| {
            go_on(position)?;
            for share in plan(&self.replay, &earlier_run) {
                earlier_run.forgo(share.iter().map(|&position| self.steps()[position].id));
                workers.start(&self.replay, share);
            }
            self.advance(&mut earlier_run, |replay, known| {
                workers
                    .take_next(replay, cancel)
                    .unwrap_or_else(|| replay.evaluate_next(known, cancel))
            });
            if self.reports()[position].is_pending {
                self.rewind(position);
                return ControlFlow::Break(());
            }
            workers.note_last_step(&self.replay);
            ControlFlow::Continue(())
        });
        earlier_run.report_changes(&mut self.replay.recording);
        if flow.is_break() && earlier_run.may_redo_more() {
            self.interrupted = Some(earlier_run);
        }
        flow
    }

    /// Takes another timeline, and undoes the steps from the first that may act otherwise in it.
    fn change_timeline(&mut self, steps: Vec<Arc<Step>>) -> EarlierRun {
        let replay = &mut self.replay;
        let mut old_steps = std::mem::replace(&mut replay.steps, steps);
        let alike = old_steps.iter().zip(&replay.steps).take_while(|(old, new)| old.acts_like(new));
        let alike = alike.count();
        let redefined = replay.register_changes(&old_steps[alike..], alike);
        let is_current = |report: &&Report| {
            let awaited = &report.dependencies.awaited;
            !report.is_pending && !awaited.iter().any(|id| redefined.contains(id))
        };
        let first = replay.reports.iter().take(alike).take_while(is_current).count();
        old_steps.truncate(replay.reports.len());
        let edit = Edit {
            first,
            old_steps: old_steps.split_off(first),
            reports: replay.reports.drain(first..),
            new_steps: &replay.steps[first..],
            redefined,
        };
        EarlierRun::set_aside(edit, &mut replay.recording)
    }

    /// Brings back the steps that had not been reached when the last edit was broken off, so that
    /// the next one can keep them too. The others are left pending.
    fn redo_the_interrupted(&mut self) {
        let Some(mut earlier_run) = self.interrupted.take() else { return };
        self.replay.recording.note_all_as_changed();
        while let Some(position) = self.replay.next_position()
            && earlier_run.may_redo_more()
        {
            self.advance(&mut earlier_run, |replay, _| {
                replay.recording.begin_step(replay.steps[position].id, &Cancel::default());
                Report::pending()
            });
        }
    }

    /// Gives the next step a report: the one that it had if it can be redone, and else a new one.
    fn advance(
        &mut self,
        earlier_run: &mut EarlierRun,
        evaluate: impl FnOnce(&mut Replay, Option<Known>) -> Report,
    ) {
        let replay = &mut self.replay;
        let position = replay.reports.len();
        let step = &replay.steps[position];
        let id = step.id;
        let report = match earlier_run.take_turn(step, position, &mut replay.recording) {
            Turn::Redone(report) => report,
            Turn::Evaluate(mut former) => {
                let report = evaluate(replay, former.as_mut().and_then(Former::take_known_targets));
                earlier_run.note_evaluated(former, id, &report, &replay.recording);
                report
            }
        };
        replay.reports.push(report);
    }

    /// Follows a timeline through exactly its first `count` steps.
    pub fn follow_until(&mut self, steps: Vec<Arc<Step>>, count: usize) {
        let go_on = |position| {
            if position < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        // Other threads would not know where to stop.
        _ = self.follow_sharing(steps, &Cancel::default(), go_on, |_, _| Vec::new());
        if count < self.reports().len() {
            self.rewind(count);
        }
    }

    /// Appends a step to a timeline that is evaluated to its end.
    pub fn push(&mut self, step: Arc<Step>) {
        self.replay.push(step);
    }

    /// Undoes and forgets the steps from `position` on.
    fn rewind(&mut self, position: usize) {
        self.replay.recording.rewind(position);
        self.replay.reports.truncate(position);
        self.interrupted = None;
    }
}

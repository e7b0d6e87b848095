//! Keeping a recording in step with its timeline, by evaluating as little as it can.

mod application;
mod dependencies;
mod earlier_run;
#[cfg(test)]
mod editing_tests;
mod names;
#[cfg(test)]
mod names_tests;
mod report;
mod targets;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use self::dependencies::Dependencies;
use self::earlier_run::{EarlierRun, Edit, Former, Known, Turn};
use self::names::{NameReader, StepOperations};
pub(crate) use self::report::Problem;
use self::report::Targets;
pub use self::report::{Report, Status};
use self::targets::{Found, TargetFinder};
use super::catalog::Catalog;
use super::recording::{Changes, Recording};
use super::step::{Skip, Step};
use crate::cancel::Cancel;
use crate::gmap::{Dart, OrbitType};
use crate::naming::{Matching, PersistentId, PersistentName, Reach, Reads, StepId};
use crate::rule::{Library, Misfit, Operation};

/// A timeline, the recording of its steps, and a report on each. A shared reference to it is the
/// read-only view that analyses and repairs work on.
#[derive(Debug)]
pub(super) struct Evaluator {
    catalog: Arc<Catalog>,
    recording: Recording,
    /// The whole timeline, of which `reports` may cover only the beginning.
    steps: Vec<Arc<Step>>,
    operations: StepOperations,
    reports: Vec<Report>,
    /// What was still to be redone when following the timeline was broken off.
    interrupted: Option<EarlierRun>,
}

impl Evaluator {
    pub fn new(catalog: Arc<Catalog>, dart_limit: usize) -> Self {
        Self {
            recording: Recording::new(catalog.library().empty_map(), dart_limit),
            catalog,
            steps: Vec::new(),
            operations: StepOperations::default(),
            reports: Vec::new(),
            interrupted: None,
        }
    }

    /// An evaluator of the empty history with the same library and limit.
    pub fn blank(&self) -> Self {
        Self::new(self.catalog.clone(), self.recording.dart_limit())
    }

    pub fn library(&self) -> &Arc<Library> {
        self.catalog.library()
    }

    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    pub fn into_parts(self) -> (Recording, Vec<Report>) {
        (self.recording, self.reports)
    }

    pub fn steps(&self) -> &[Arc<Step>] {
        &self.steps
    }

    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    /// The operation of a step of the timeline, unless it is unknown.
    pub fn operation(&self, step: StepId) -> Option<&Arc<Operation>> {
        self.operations.get(&step)
    }

    /// Grows the trees of a name, as an orbit of a type, for a step at `position`.
    pub fn matching<'a>(
        &'a self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Matching<'a> {
        let reach = self.reports.get(position).map(|report| report.targets.reach);
        self.names().matching(
            name,
            orbit_type,
            position,
            reach.unwrap_or_default(),
            &Reads::default(),
        )
    }

    /// The dart that was given exactly this id at some time.
    pub fn dart_with(&self, id: &PersistentId) -> Option<Dart> {
        self.names().dart_with(id)
    }

    fn names(&self) -> NameReader<'_> {
        NameReader {
            recording: &self.recording,
            catalog: &self.catalog,
            operations: &self.operations,
        }
    }

    pub fn take_changes(&mut self) -> Changes {
        self.recording.take_changes()
    }

    /// The steps are evaluated anew when the timeline is next followed.
    pub fn set_dart_limit(&mut self, limit: usize) {
        self.recording.set_dart_limit(limit);
        self.rewind(0);
    }

    /// Follows a timeline, evaluating only the steps that its differences reach. Asks before each
    /// step whether to go on, telling its position.
    pub fn follow(
        &mut self,
        steps: Vec<Arc<Step>>,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.follow_unless(steps, &Cancel::default(), go_on)
    }

    /// Like [`Self::follow`], but can also be cancelled within a step, which is then undone.
    pub fn follow_unless(
        &mut self,
        steps: Vec<Arc<Step>>,
        cancel: &Cancel,
        mut go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.redo_the_interrupted();
        let mut earlier_run = self.change_timeline(steps);
        let flow = (self.reports.len()..self.steps.len()).try_for_each(|position| {
            go_on(position)?;
            self.advance(&mut earlier_run, |own, known| own.evaluate_next(known, cancel));
            if self.reports[position].is_pending {
                self.rewind(position);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        earlier_run.report_changes(&mut self.recording);
        if flow.is_break() && earlier_run.may_redo_more() {
            self.interrupted = Some(earlier_run);
        }
        flow
    }

    /// Takes another timeline, and undoes the steps from the first that may act otherwise in it.
    fn change_timeline(&mut self, steps: Vec<Arc<Step>>) -> EarlierRun {
        let old_steps = std::mem::replace(&mut self.steps, steps);
        let alike = old_steps.iter().zip(&self.steps).take_while(|(old, new)| old.acts_like(new));
        let alike = alike.count();
        let redefined = self.register_changes(&old_steps[alike..], alike);
        let is_current = |report: &&Report| {
            let awaited = &report.dependencies.awaited;
            !report.is_pending && !awaited.iter().any(|id| redefined.contains(id))
        };
        let first = self.reports.iter().take(alike).take_while(is_current).count();
        let edit = Edit {
            first,
            old_steps: &old_steps[first..self.reports.len()],
            reports: self.reports.split_off(first),
            new_steps: &self.steps[first..],
            redefined,
        };
        EarlierRun::set_aside(edit, &mut self.recording)
    }

    /// Brings back the steps that had not been reached when the last edit was broken off, so that
    /// the next one can keep them too. The others are left pending.
    fn redo_the_interrupted(&mut self) {
        let Some(mut earlier_run) = self.interrupted.take() else { return };
        self.recording.note_all_as_changed();
        while self.reports.len() < self.steps.len() && earlier_run.may_redo_more() {
            self.advance(&mut earlier_run, |own, _| {
                own.recording.begin_step(own.steps[own.reports.len()].id, &Cancel::default());
                Report::pending()
            });
        }
    }

    /// Gives the next step a report: the one that it had if it can be redone, and else a new one.
    fn advance(
        &mut self,
        earlier_run: &mut EarlierRun,
        evaluate: impl FnOnce(&mut Self, Option<Known>) -> Report,
    ) {
        let position = self.reports.len();
        let report =
            match earlier_run.take_turn(&self.steps[position], position, &mut self.recording) {
                Turn::Redone(report) => report,
                Turn::Evaluate(mut former) => {
                    let report =
                        evaluate(self, former.as_mut().and_then(Former::take_known_targets));
                    earlier_run.note_evaluated(
                        former,
                        self.steps[position].id,
                        &report,
                        &self.recording,
                    );
                    report
                }
            };
        self.reports.push(report);
    }

    /// Follows a timeline through exactly its first `count` steps.
    pub fn follow_until(&mut self, steps: Vec<Arc<Step>>, count: usize) {
        _ = self.follow(steps, |position| {
            if position < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if count < self.reports.len() {
            self.rewind(count);
        }
    }

    /// Appends a step to a timeline that is evaluated to its end.
    pub fn push(&mut self, step: Arc<Step>) {
        self.steps.push(step);
        self.register(self.steps.len() - 1);
        let report = self.evaluate_next(None, &Cancel::default());
        self.reports.push(report);
    }

    /// Makes the operation of the step at a position known, so that its marks can be read.
    fn register(&mut self, position: usize) {
        let step = &self.steps[position];
        if let Some(operation) = step.operation(self.catalog.library()) {
            self.operations.insert(step.id, operation.clone());
        }
    }

    /// Registers the steps from `start` on, which take the place of `old`. Returns the ids that
    /// stand for another operation than before, or for none.
    fn register_changes(&mut self, old: &[Arc<Step>], start: usize) -> FxHashSet<StepId> {
        let ends = old.iter().rev().zip(self.steps[start..].iter().rev());
        let shared_end = ends.take_while(|(old, new)| Arc::ptr_eq(old, new)).count();
        let mut before = FxHashMap::default();
        for step in &old[..old.len() - shared_end] {
            before.insert(step.id, self.operations.remove(&step.id));
        }
        for position in start..self.steps.len() - shared_end {
            self.register(position);
            before.entry(self.steps[position].id).or_default();
        }
        before.retain(|id, operation| {
            operation.as_ref().map(Arc::as_ptr) != self.operations.get(id).map(Arc::as_ptr)
        });
        before.into_keys().collect()
    }

    /// Undoes and forgets the steps from `position` on.
    fn rewind(&mut self, position: usize) {
        self.recording.rewind(position);
        self.reports.truncate(position);
        self.interrupted = None;
    }

    /// Evaluates the first step without a report. If that is cancelled, it is undone and pending.
    fn evaluate_next(&mut self, known: Option<Known>, cancel: &Cancel) -> Report {
        let (start, position) = (Instant::now(), self.reports.len());
        let step = self.steps[position].clone();
        self.recording.begin_step(step.id, cancel);
        if step.deleted || step.skip == Some(Skip::OutOfPeriod) {
            return Report::new(Status::Deleted, None);
        }
        let time = self.recording.past().now();
        let (targets, dependencies) = known.unzip();
        let reads = Reads::default();
        let mut report = self.evaluate(&step, targets, &reads);
        if cancel.is_asked() {
            self.recording.undo_since(time);
            return Report::pending();
        }
        if self.recording.effort().is_used_up() {
            self.recording.undo_since(time);
            let failed = Report::failed(Problem::Misfit(Misfit::TooMuchWork));
            report = Report { targets: report.targets, ..failed };
        }
        report.dependencies =
            dependencies.unwrap_or_else(|| Dependencies::of_names(&step, self.recording.past()));
        report.dependencies.add(reads, &self.recording, position);
        if report.problem.is_some() && self.builds_on_another_time(&report.dependencies, position) {
            match report.status {
                Status::Applied => report.problem = None,
                _ => report.status = Status::Absent,
            }
        }
        // A loss is told by the branch that ended last, and any step may come between two ends.
        if report.targets.loss.is_some() && report.status != Status::Absent {
            report.dependencies.steps_back = usize::MAX;
        }
        report.duration = start.elapsed();
        report
    }

    fn evaluate(&mut self, step: &Step, known: Option<Targets>, reads: &Reads) -> Report {
        if let Some(Skip::FaultyFormula(why)) = &step.skip {
            return Report::failed(Problem::Misfit(Misfit::Argument(why.clone())));
        }
        match self.operations.get(&step.id).cloned() {
            Some(operation) => self.find_and_apply(step, &operation, known, reads),
            None => Report::failed(Problem::UnknownRule),
        }
    }

    /// Applies a step, to `known` targets if they were the first choice. Hooks that do not fit
    /// together get a second try, with the other pieces of their corners.
    fn find_and_apply(
        &mut self,
        step: &Step,
        operation: &Arc<Operation>,
        known: Option<Targets>,
        reads: &Reads,
    ) -> Report {
        let found = match known {
            Some(targets) if targets.reach == Reach::Marked => Found { targets, first_rows: None },
            _ => self.find_targets(step, operation, Reach::Marked, reads),
        };
        let first = application::apply(&mut self.recording, &self.catalog, step, operation, found);
        let deserves_second_try =
            first.status == Status::Failed && step.hooks.len() > 1 && first.needs_another_target();
        if !deserves_second_try {
            return first;
        }
        let found = self.find_targets(step, operation, Reach::WholeCorner, reads);
        let second = application::apply(&mut self.recording, &self.catalog, step, operation, found);
        if second.status == Status::Applied { second } else { first }
    }

    fn find_targets(
        &mut self,
        step: &Step,
        operation: &Operation,
        reach: Reach,
        reads: &Reads,
    ) -> Found {
        let position = self.reports.len();
        self.recording.with_visited(|recording, visited| {
            let names =
                NameReader { recording, catalog: &self.catalog, operations: &self.operations };
            TargetFinder { names, position, reach, reads }.find(step, operation, visited)
        })
    }

    /// Whether the names of the step at a position tell of one that does not hold at the chosen date.
    fn builds_on_another_time(&self, dependencies: &Dependencies, position: usize) -> bool {
        let places = dependencies.steps.iter().filter_map(|&id| self.recording.past().position(id));
        places.filter(|&place| place < position).any(|place| {
            let other = &self.steps[place];
            let is_out_of_period = !other.deleted && other.skip == Some(Skip::OutOfPeriod);
            is_out_of_period || self.reports[place].status == Status::Absent
        })
    }
}

//! Keeping a recording in step with its timeline, by undoing and redoing as little as it can.

mod application;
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
use crate::naming::{Matching, PersistentId, PersistentName, Reach, StepId};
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
}

impl Evaluator {
    pub fn new(catalog: Arc<Catalog>, dart_limit: usize) -> Self {
        Self {
            recording: Recording::new(catalog.library().empty_map(), dart_limit),
            catalog,
            steps: Vec::new(),
            operations: StepOperations::default(),
            reports: Vec::new(),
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
        self.names().matching(name, orbit_type, position, reach.unwrap_or_default())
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

    /// Follows a timeline, replaying from the first step that differs. Asks before each step
    /// whether to go on, telling its position.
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
        let old_steps = std::mem::replace(&mut self.steps, steps);
        let alike = shared_beginning(&old_steps, &self.steps);
        let redefined = self.register_changes(&old_steps[alike..], alike);
        let is_current =
            |report: &&Report| !report.targets.awaited.iter().any(|id| redefined.contains(id));
        let first = self.reports.iter().take(alike).take_while(is_current).count();

        let mut earlier_run = old_steps[first..].iter().zip(self.rewind(first));
        // As long as every step lands where it did, the next one's names match what they did.
        let mut lands_as_before = redefined.is_empty();
        for position in first..self.steps.len() {
            go_on(position)?;
            let step = &self.steps[position];
            match earlier_run.next() {
                Some((old_step, mut old_report))
                    if lands_as_before
                        && (Arc::ptr_eq(old_step, step) || old_step.aims_like(step)) =>
                {
                    self.advance(Some(std::mem::take(&mut old_report.targets)), cancel);
                    lands_as_before = self.reports[position].leaves_same_darts_as(&old_report);
                }
                _ => {
                    self.advance(None, cancel);
                    lands_as_before = false;
                }
            }
            if cancel.is_asked() {
                self.rewind(position);
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    /// Follows a timeline through exactly its first `count` steps.
    pub fn follow_until(&mut self, steps: Vec<Arc<Step>>, count: usize) {
        _ = self.follow(steps, |position| {
            if position < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.rewind(count);
    }

    /// Appends a step to a timeline that is evaluated to its end.
    pub fn push(&mut self, step: Arc<Step>) {
        self.steps.push(step);
        self.register(self.steps.len() - 1);
        self.advance(None, &Cancel::default());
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

    /// Undoes the steps from `position` on, and returns their reports.
    fn rewind(&mut self, position: usize) -> Vec<Report> {
        self.recording.rewind(position);
        self.reports.split_off(position)
    }

    /// Evaluates the first step without a report. Its targets are found unless they are given.
    fn advance(&mut self, known: Option<Targets>, cancel: &Cancel) {
        let start = Instant::now();
        let step = self.steps[self.reports.len()].clone();
        self.recording.begin_step(step.id, cancel);
        let time = self.recording.past().now();
        let mut report = self.evaluate(&step, known);
        if self.recording.effort().is_used_up() {
            self.recording.undo_since(time);
            let failed = Report::failed(Problem::Misfit(Misfit::TooMuchWork));
            report = Report { targets: report.targets, ..failed };
        }
        if report.problem.is_some() && self.builds_on_another_time(&step) {
            match report.status {
                Status::Applied => report.problem = None,
                _ => report.status = Status::Absent,
            }
        }
        report.duration = start.elapsed();
        self.reports.push(report);
    }

    fn evaluate(&mut self, step: &Step, known: Option<Targets>) -> Report {
        if step.deleted || step.skip == Some(Skip::OutOfPeriod) {
            return Report::new(Status::Deleted, None);
        }
        if let Some(Skip::FaultyFormula(why)) = &step.skip {
            return Report::failed(Problem::Misfit(Misfit::Argument(why.clone())));
        }
        match self.operations.get(&step.id).cloned() {
            Some(operation) => self.find_and_apply(step, &operation, known),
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
    ) -> Report {
        let found = match known {
            Some(targets) if targets.reach == Reach::Marked => Found { targets, first_rows: None },
            _ => self.find_targets(step, operation, Reach::Marked),
        };
        let first = application::apply(&mut self.recording, &self.catalog, step, operation, found);
        let deserves_second_try =
            first.status == Status::Failed && step.hooks.len() > 1 && first.needs_another_target();
        if !deserves_second_try {
            return first;
        }
        let found = self.find_targets(step, operation, Reach::WholeCorner);
        let second = application::apply(&mut self.recording, &self.catalog, step, operation, found);
        if second.status == Status::Applied { second } else { first }
    }

    fn find_targets(&mut self, step: &Step, operation: &Operation, reach: Reach) -> Found {
        let position = self.reports.len();
        self.recording.with_visited(|recording, visited| {
            let names =
                NameReader { recording, catalog: &self.catalog, operations: &self.operations };
            TargetFinder { names, position, reach }.find(step, operation, visited)
        })
    }

    /// Whether a step's names tell of one that does not hold at the chosen date.
    fn builds_on_another_time(&self, step: &Step) -> bool {
        let others = step.marked_steps().filter(|&id| id != step.id);
        others.filter_map(|id| self.recording.past().position(id)).any(|position| {
            let other = &self.steps[position];
            let is_out_of_period = !other.deleted && other.skip == Some(Skip::OutOfPeriod);
            is_out_of_period || self.reports[position].status == Status::Absent
        })
    }
}

/// How many steps at the beginning of both timelines do the same.
fn shared_beginning(old: &[Arc<Step>], new: &[Arc<Step>]) -> usize {
    let acts_alike = |(old, new): &(&Arc<Step>, &Arc<Step>)| {
        Arc::ptr_eq(old, new) || (old.is_set_like(new) && old.aims_like(new))
    };
    old.iter().zip(new).take_while(acts_alike).count()
}

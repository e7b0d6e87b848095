//! A timeline that is evaluated up to some step, and the evaluation of the next.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::application;
use super::dependencies::Dependencies;
use super::earlier_run::Known;
use super::names::{NameReader, StepOperations};
use super::report::{Problem, Report, Status, Targets};
use super::targets::{Found, TargetFinder};
use crate::cancel::Cancel;
use crate::history::catalog::Catalog;
use crate::history::recording::Recording;
use crate::history::step::{Skip, Step};
use crate::naming::{Reach, Reads, StepId};
use crate::rule::{Misfit, Operation};

#[derive(Debug)]
pub(super) struct Replay {
    pub catalog: Arc<Catalog>,
    pub recording: Recording,
    /// The whole timeline, of which `reports` may cover only the beginning.
    pub steps: Vec<Arc<Step>>,
    pub reports: Vec<Report>,
    operations: StepOperations,
}

impl Replay {
    pub fn new(catalog: Arc<Catalog>, dart_limit: usize) -> Self {
        Self {
            recording: Recording::new(catalog.library().empty_map(), dart_limit),
            catalog,
            steps: Vec::new(),
            reports: Vec::new(),
            operations: StepOperations::default(),
        }
    }

    /// A copy whose timeline goes on with only the steps at some of the positions to come.
    pub fn fork(&self, positions: &[usize]) -> Self {
        let done = &self.steps[..self.reports.len()];
        let to_come = positions.iter().map(|&position| &self.steps[position]);
        Self {
            catalog: self.catalog.clone(),
            recording: self.recording.fork(),
            steps: done.iter().chain(to_come).cloned().collect(),
            reports: self.reports.clone(),
            operations: self.operations.clone(),
        }
    }

    /// The position of the first step without a report, unless all have one.
    pub fn next_position(&self) -> Option<usize> {
        (self.reports.len() < self.steps.len()).then_some(self.reports.len())
    }

    pub fn operation(&self, step: StepId) -> Option<&Arc<Operation>> {
        self.operations.get(&step)
    }

    pub fn names(&self) -> NameReader<'_> {
        NameReader {
            recording: &self.recording,
            catalog: &self.catalog,
            operations: &self.operations,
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
    pub fn register_changes(&mut self, old: &[Arc<Step>], start: usize) -> FxHashSet<StepId> {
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

    /// Evaluates the first step without a report. If that is cancelled, it is undone and pending.
    pub fn evaluate_next(&mut self, known: Option<Known>, cancel: &Cancel) -> Report {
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

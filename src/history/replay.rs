//! Keeping an evaluation in step with its timeline, by undoing and redoing as little as it can.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::compass::{LARGE, Survey};
use super::report::Targets;
use super::{Evaluation, Hindrance, Problem, Report, Specification, Status, Step};
use crate::event::BulletinBoard;
use crate::naming::Call;
use crate::rule::{Misfit, Rewrite};

impl Evaluation {
    /// Follows a specification's common history, replaying from the first step that differs.
    pub fn update(&mut self, specification: &Specification) {
        _ = self.update_while(specification, |_| ControlFlow::Continue(()));
    }

    /// Like [`Self::update`], but asks before each step whether to go on, telling its position.
    /// A stopped evaluation is that of the steps done, and the next update resumes it.
    pub(crate) fn update_while(
        &mut self,
        specification: &Specification,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.adopt(&specification.definitions);
        self.follow_steps(specification.computed_steps(&self.library), go_on)
    }

    pub(crate) fn follow_steps(
        &mut self,
        steps: Vec<Arc<Step>>,
        mut go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let old_steps = std::mem::replace(&mut self.steps, steps);
        let (first, rules_changed) = self.first_to_replay(&old_steps);
        let mut old = old_steps[first..].iter().zip(self.rewind(first));
        // As long as every step lands where it did, the next one's names match what they did.
        let mut is_unchanged = !rules_changed;
        for position in first..self.steps.len() {
            go_on(position)?;
            let step = &self.steps[position];
            let aims_alike = |old: &Arc<Step>| Arc::ptr_eq(old, step) || old.aims_like(step);
            let known = old.next().filter(|(old, _)| is_unchanged && aims_alike(old));
            let (targets, landing) =
                known.map(|(_, old)| (old.targets, (old.applied_at, old.calls))).unzip();
            self.advance(targets);
            let new = &self.reports[position];
            is_unchanged =
                landing.is_some_and(|(darts, calls)| darts == new.applied_at && calls == new.calls);
        }
        ControlFlow::Continue(())
    }

    /// Appends a step to a complete evaluation.
    pub(crate) fn push(&mut self, step: Arc<Step>) {
        self.register(&step);
        self.steps.push(step);
        self.advance(None);
    }

    /// Makes a step's rule known, so that names with its marks can be read.
    fn register(&mut self, step: &Step) {
        let name = self.library.operation(&step.rule).map_or(step.rule.as_str(), |it| it.name());
        self.step_rules.extend(self.boards.get(name).map(|board| (step.id, board.clone())));
    }

    /// Registers the new steps. Returns the first position whose outcome may differ, and whether
    /// any id stands for another rule than before.
    fn first_to_replay(&mut self, old: &[Arc<Step>]) -> (usize, bool) {
        let acts_alike = |(a, b): &(&Arc<Step>, &Arc<Step>)| {
            Arc::ptr_eq(a, b) || a.arguments == b.arguments && a.aims_like(b)
        };
        let same = old.iter().zip(&self.steps).take_while(acts_alike).count();
        let tails = old[same..].iter().rev().zip(self.steps[same..].iter().rev());
        let tail = tails.take_while(|(a, b)| Arc::ptr_eq(a, b)).count();
        let removed = old[same..old.len() - tail]
            .iter()
            .map(|step| (step.id, self.step_rules.remove(&step.id)));
        let mut before: FxHashMap<_, _> = removed.collect();
        for position in same..self.steps.len() - tail {
            let step = self.steps[position].clone();
            self.register(&step);
            before.entry(step.id).or_default();
        }
        before.retain(|id, board| {
            board.as_ref().map(Arc::as_ptr) != self.step_rules.get(id).map(Arc::as_ptr)
        });
        let is_stale =
            |report: &Report| report.targets.awaited.iter().any(|id| before.contains_key(id));
        let first = self.reports.iter().take(same).take_while(|report| !is_stale(report)).count();
        (first, !before.is_empty())
    }

    /// Undoes the steps from `position` on, and returns their reports.
    pub(super) fn rewind(&mut self, position: usize) -> Vec<Report> {
        self.undo_since(self.past.start(position));
        self.past.forget_steps(position);
        self.reports.split_off(position)
    }

    pub(super) fn record(
        &mut self,
        board: Arc<BulletinBoard>,
        rewrite: Rewrite,
        call: Option<Arc<Call>>,
    ) {
        self.changes.add(&rewrite);
        let is_large = rewrite.rows() * board.pattern().width() >= LARGE;
        self.past.record(board, rewrite, call);
        self.surveys.extend(
            is_large.then(|| Survey { time: self.past.now(), outward: Default::default() }),
        );
    }

    /// Undoes the applications from `time` on.
    pub(super) fn undo_since(&mut self, time: usize) {
        self.past.applications()[time..].iter().for_each(|done| self.changes.add(&done.rewrite));
        self.past.undo_since(time, &mut self.map);
        self.surveys.retain(|survey| survey.time <= time);
    }

    /// Evaluates the first step without a report. Its targets are found unless they are given.
    fn advance(&mut self, known: Option<Targets>) {
        let (start, step) = (Instant::now(), self.steps[self.reports.len()].clone());
        self.past.begin_step(step.id);
        let failed = |problem| Report::new(Status::Failed, Some(problem));
        let mut report =
            match (&step.hindrance, &step.model, self.library.operation(&step.rule).cloned()) {
                _ if step.deleted => Report::new(Status::Deleted, None),
                (Some(Hindrance::OutOfPeriod), ..) => Report::new(Status::Deleted, None),
                (Some(Hindrance::Formula(why)), ..) => {
                    failed(Problem::Misfit(Misfit::Argument(why.clone())))
                }
                (None, Some(model), _) => self.import(model),
                (None, None, None) => failed(Problem::UnknownRule),
                (None, None, Some(operation)) => self.find_and_apply(&step, &operation, known),
            };
        if report.problem.is_some() && self.builds_on_another_time(&step) {
            match report.status {
                Status::Applied => report.problem = None,
                _ => report.status = Status::Absent,
            }
        }
        report.duration = start.elapsed();
        self.reports.push(report);
    }

    fn builds_on_another_time(&self, step: &Step) -> bool {
        let earlier =
            step.marked_steps().filter(|&id| id != step.id).filter_map(|id| self.past.position(id));
        earlier.into_iter().any(|at| {
            let step = &self.steps[at];
            self.reports[at].status == Status::Absent
                || !step.deleted && step.hindrance == Some(Hindrance::OutOfPeriod)
        })
    }
}

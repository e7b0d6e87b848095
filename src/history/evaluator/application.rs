//! From the targets of a step to its applications.

use std::sync::Arc;

use super::report::{Problem, Report, Status};
use super::targets::Found;
use crate::gmap::Dart;
use crate::history::catalog::{Catalog, procedure_of};
use crate::history::procedure::{Procedure, Request, check_attachment};
use crate::history::recording::Recording;
use crate::history::script::{self, Called, Invocation};
use crate::history::step::Step;
use crate::rule::{Bound, Misfit, Move, Operation, Prepared, Rows};

/// The search for darts that fit together gives up after this many tries for one target.
const MAX_TRIES: usize = 100_000;

/// Applies a step once for each target of its first hook that others can be found for.
pub(super) fn apply(
    recording: &mut Recording,
    catalog: &Arc<Catalog>,
    step: &Step,
    operation: &Arc<Operation>,
    found: Found,
) -> Report {
    let Found { targets, first_rows } = found;
    let arguments = match checked_arguments(step, operation) {
        Ok(arguments) => arguments,
        Err(misfit) => return Report { targets, ..Report::failed(Problem::Misfit(misfit)) },
    };
    if targets.darts.iter().any(Vec::is_empty) {
        let loss = targets.loss.as_deref().cloned().unwrap_or(Problem::Unnamed(None));
        return Report { targets, ..Report::new(Status::Lost, Some(loss)) };
    }
    let mut applier = Applier {
        recording,
        catalog,
        step,
        operation,
        arguments,
        unused: targets.darts.clone(),
        first_picks: &targets.first_picks,
        first_rows,
        tries: 0,
        misfit: None,
        applied_at: Vec::new(),
        calls: Vec::new(),
    };
    applier.apply_all();
    let Applier { misfit, applied_at, calls, .. } = applier;
    let status = if applied_at.is_empty() { Status::Failed } else { Status::Applied };
    // With several hooks, spare targets are expected.
    let is_worth_telling = applied_at.is_empty() || operation.hooks().len() == 1;
    let misfit = misfit.filter(|_| is_worth_telling);
    let problem = misfit.map(Problem::Misfit).or_else(|| targets.loss.as_deref().cloned());
    let doubted_hook = targets.doubted_hook.filter(|_| !applied_at.is_empty());
    let problem = problem.or(doubted_hook.map(Problem::DoubtfulPiece));
    let is_geometric = procedure_of(operation).is_some_and(|procedure| procedure.is_geometric)
        || calls.iter().any(|called| called.is_geometric);
    Report { targets, applied_at, calls, is_geometric, ..Report::new(status, problem) }
}

fn checked_arguments(step: &Step, operation: &Operation) -> Result<Bound, Misfit> {
    let (needed, given) = (operation.hooks().len(), step.hooks.len());
    if needed != given {
        return Err(Misfit::HookCount { needed, given });
    }
    check_attachment(operation, step.attachment.as_ref())?;
    operation.bind_with_lists(&step.arguments, &step.point_lists)
}

/// One step on its way through its targets.
struct Applier<'a> {
    recording: &'a mut Recording,
    catalog: &'a Arc<Catalog>,
    step: &'a Step,
    operation: &'a Arc<Operation>,
    arguments: Bound,
    /// For each hook, the targets that no application has used.
    unused: Vec<Vec<Dart>>,
    first_picks: &'a [usize],
    /// Those of the first target, until they are used.
    first_rows: Option<Rows>,
    tries: usize,
    /// Why the first try failed, or else the last script that failed.
    misfit: Option<Misfit>,
    applied_at: Vec<Vec<Dart>>,
    calls: Vec<Called>,
}

impl Applier<'_> {
    fn apply_all(&mut self) {
        if let Some(procedure) = procedure_of(self.operation) {
            return self.apply_procedure(procedure);
        }
        let Some(first_targets) = self.unused.first_mut().map(std::mem::take) else {
            return self.apply_at(Vec::new());
        };
        let map = self.recording.map();
        if let Some(standing) = self.operation.standing() {
            // The pieces of a face carry one object between them.
            let turns_outward = self.recording.turns_outward(first_targets[0]);
            let footing = standing.footing(map, &first_targets, turns_outward, &self.arguments);
            self.arguments = standing.in_model(&footing, &self.arguments);
            return self.apply_at(vec![first_targets[0]]);
        }
        if first_targets.len() > 1 && self.operation.rule().is_some_and(|it| it.only_moves(map)) {
            return self.move_together(&first_targets);
        }
        for target in first_targets {
            if self.must_stop() {
                return;
            }
            if let Some(dart) = self.recording.survivor(target, self.operation.hooks()[0]) {
                self.apply_at(vec![dart]);
            }
        }
    }

    /// The evaluator undoes a step that has stopped halfway.
    fn must_stop(&self) -> bool {
        self.recording.effort().check().is_err()
    }

    fn apply_procedure(&mut self, procedure: &Procedure) {
        let request = Request {
            operation: self.operation,
            hooks: &self.unused,
            first_picks: self.first_picks,
            arguments: &self.arguments,
            attachment: self.step.attachment.as_ref(),
        };
        match procedure.apply(self.recording, request, None) {
            Ok(_) => self.applied_at.push(request.first_darts()),
            Err(misfit) => self.misfit = Some(misfit),
        }
    }

    /// Applies a rule or a script once. `darts` holds the first hook's dart, if there is a hook.
    fn apply_at(&mut self, mut darts: Vec<Dart>) {
        self.tries = 0;
        let prepared = self.complete(&mut darts);
        self.first_rows = None;
        let Some(prepared) = prepared else { return };
        if self.operation.script().is_none() {
            self.apply_rule(prepared, darts);
            return;
        }
        let has_several_picks = self.step.hooks.iter().any(|picks| picks.len() > 1);
        let invocation = Invocation {
            operation: self.operation,
            hooks: &darts,
            arguments: &self.arguments,
            is_one_of_several: has_several_picks || !self.applied_at.is_empty(),
        };
        match script::run_for_step(self.recording, self.catalog, invocation) {
            Ok(calls) => {
                self.calls.extend(calls);
                self.applied_at.push(darts);
            }
            Err(misfit) => self.misfit = Some(misfit),
        }
    }

    fn apply_rule(&mut self, prepared: Prepared, darts: Vec<Dart>) {
        self.recording.apply(prepared, self.catalog.board(self.operation).clone(), None);
        self.applied_at.push(darts);
    }

    /// Decides every move before the first is made.
    fn move_together(&mut self, targets: &[Dart]) {
        let mut moves = Vec::new();
        for &dart in targets {
            if self.must_stop() {
                return;
            }
            if let Some(prepared) = self.complete(&mut vec![dart]) {
                moves.push((dart, Move::new(prepared, self.recording.map())));
            }
        }
        for (dart, planned) in moves {
            if self.must_stop() {
                return;
            }
            let prepared = planned.remainder(self.recording.map());
            self.apply_rule(prepared, vec![dart]);
        }
    }

    /// Extends `darts` with a dart for each further hook until the operation fits.
    fn complete(&mut self, darts: &mut Vec<Dart>) -> Option<Prepared> {
        let hook = darts.len();
        let Some(&orbit_type) = self.operation.hooks().get(hook) else {
            return self.try_darts(darts);
        };
        for at in 0..self.unused[hook].len() {
            let Some(target) = self.recording.survivor(self.unused[hook][at], orbit_type) else {
                continue;
            };
            for dart in self.recording.map().orbit(target, orbit_type) {
                if self.tries >= MAX_TRIES || self.must_stop() {
                    return None;
                }
                darts.push(dart);
                if let Some(prepared) = self.complete(darts) {
                    self.unused[hook].remove(at);
                    return Some(prepared);
                }
                darts.pop();
            }
        }
        None
    }

    fn try_darts(&mut self, darts: &[Dart]) -> Option<Prepared> {
        self.tries += 1;
        let rows = self.first_rows.take();
        match self.recording.prepare(&self.operation.guard, darts, &self.arguments, rows) {
            Ok(prepared) => Some(prepared),
            Err(misfit) => {
                self.misfit.get_or_insert(misfit);
                None
            }
        }
    }
}

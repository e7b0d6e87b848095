//! From the names of a step to its targets, and from its targets to applications.

use std::sync::Arc;

use super::report::Targets;
use super::{Evaluation, Problem, Reference, Report, Status, Step};
use crate::gmap::{Dart, Links, OrbitType, Value};
use crate::naming::{Moment, Reach};
use crate::rule::{Misfit, Move, Operation, Prepared, Rows, Site};

/// The search for darts that fit together gives up after this many tries for one target.
const MAX_TRIES: usize = 100_000;

/// One step on its way through its targets.
struct Round<'a> {
    operation: &'a Arc<Operation>,
    arguments: Vec<Value>,
    /// For each hook, the targets that no application has used.
    unused: Vec<Vec<Dart>>,
    has_several_picks: bool,
    /// Those of the first target, until they are used.
    rows: Option<Rows>,
    tries: usize,
    /// Why the first try failed.
    misfit: Option<Misfit>,
}

impl Evaluation {
    /// Applies the step that is being evaluated, to `known` targets if they were the first choice.
    /// Hooks that do not fit together get a second try, with the other pieces of their corners.
    pub(super) fn find_and_apply(
        &mut self,
        step: &Step,
        operation: &Arc<Operation>,
        known: Option<Targets>,
    ) -> Report {
        let (targets, rows) = match known.filter(|known| known.reach == Reach::Marked) {
            Some(known) => (known, None),
            None => self.find_targets(step, operation, Reach::Marked),
        };
        let report = self.apply(step, operation, targets, rows);
        if report.status != Status::Failed || step.hooks.len() < 2 || !report.needs_another_target()
        {
            return report;
        }
        let (targets, rows) = self.find_targets(step, operation, Reach::WholeCorner);
        let second = self.apply(step, operation, targets, rows);
        if second.status == Status::Applied { second } else { report }
    }

    /// Matches the names of the step that is being evaluated. Telling a rule's targets apart takes
    /// walking the first one, so its rows are returned too.
    fn find_targets(
        &mut self,
        step: &Step,
        operation: &Operation,
        reach: Reach,
    ) -> (Targets, Option<Rows>) {
        let (mut targets, mut rows) = (Targets { reach, ..Targets::default() }, None);
        for (references, &hook) in step.hooks.iter().zip(operation.hooks()) {
            let mut leaves = Vec::new();
            for reference in references {
                let loss = self.add_leaves(reference, hook, reach, &mut leaves);
                targets.loss = targets.loss.or(loss);
            }
            if let Some((rule, &first)) =
                operation.rule().zip(leaves.first()).filter(|_| targets.darts.is_empty())
            {
                let known = Moment { past: &self.past, map: &self.map, time: self.past.now() }
                    .known_orbit(first, hook);
                rows = Some(rule.rows(&self.map, Some(first), known, &mut self.visited));
                leaves.retain(|&leaf| leaf == first || !self.visited.contains(leaf));
                leaves.dedup();
            }
            if leaves.len() > 1 {
                leaves = self.visited.one_per_orbit(&self.map, leaves, hook);
            }
            targets.darts.push(leaves);
        }
        targets.awaited.extend(step.marked_steps().filter(|&id| self.past.position(id).is_none()));
        targets.awaited.sort_unstable();
        targets.awaited.dedup();
        (targets, rows)
    }

    /// Adds what a reference matches, or tells why it matches nothing.
    fn add_leaves(
        &self,
        reference: &Reference,
        hook: OrbitType,
        reach: Reach,
        leaves: &mut Vec<Dart>,
    ) -> Option<Problem> {
        let position = self.reports.len();
        let name = match reference {
            Reference::Name(name) => name,
            Reference::Number(number) => return Some(Problem::Unnamed(Some(*number))),
        };
        // In the very timeline that a name was made in, no step is new to it. If its ids all exist,
        // each tree is a chain that ends at the dart with that id, and need not be grown.
        if name.order == *self.past.order(position)
            && let Some(darts) = name
                .ids
                .iter()
                .map(|id| self.dart_with(id).filter(|&it| self.map.contains(it)))
                .collect::<Option<Vec<_>>>()
        {
            leaves.extend(darts);
            return None;
        }
        let (before, matching) =
            (leaves.len(), self.matching_within(name, hook, (position, reach)));
        leaves.extend(matching.targets());
        let (node, end) = matching.last_end().filter(|_| leaves.len() == before)?;
        Some(Problem::Ended { hook, step: node.step, orbit: node.orbit_type, end: end.clone() })
    }

    /// Applies a step once for each target of its first hook that others can be found for.
    fn apply(
        &mut self,
        step: &Step,
        operation: &Arc<Operation>,
        targets: Targets,
        rows: Option<Rows>,
    ) -> Report {
        let given = step.hooks.len();
        let arguments = match operation.hooks().len() {
            needed if needed != given => Err(Misfit::HookCount { needed, given }),
            _ => operation.bind(&step.arguments),
        };
        let mut report = Report { targets, ..Report::new(Status::Failed, None) };
        let Targets { darts, loss, .. } = &report.targets;
        match arguments {
            Err(misfit) => report.problem = Some(Problem::Misfit(misfit)),
            Ok(_) if darts.iter().any(Vec::is_empty) => {
                report.problem = loss.clone().or(Some(Problem::Unnamed(None)));
                report.status = Status::Lost;
            }
            Ok(arguments) => {
                let unused = darts.clone();
                let has_several_picks = step.hooks.iter().any(|picks| picks.len() > 1);
                let round = Round {
                    operation,
                    arguments,
                    unused,
                    has_several_picks,
                    rows,
                    tries: 0,
                    misfit: None,
                };
                let loss = loss.clone();
                report.problem = self.apply_round(round, &mut report).map(Problem::Misfit).or(loss);
                if !report.applied_at.is_empty() {
                    report.status = Status::Applied;
                }
            }
        }
        report
    }

    /// Returns the first misfit worth telling: with several hooks, spare targets are expected.
    fn apply_round(&mut self, mut round: Round<'_>, report: &mut Report) -> Option<Misfit> {
        let firsts = round.unused.first_mut().map(std::mem::take);
        if let Some(darts @ [_, _, ..]) = firsts.as_deref()
            && round.operation.rule().is_some_and(|rule| rule.only_moves(&self.map))
        {
            return self.move_together(round, darts, report);
        }
        let firsts = firsts.map_or(vec![None], |darts| darts.into_iter().map(Some).collect());
        for first in firsts {
            let mut darts = Vec::new();
            if let Some(first) = first {
                let Some(first) = self.follow(first, round.operation.hooks()[0]) else { continue };
                darts.push(first);
            }
            round.tries = 0;
            let prepared = self.complete(&mut round, &mut darts);
            round.rows = None;
            let Some(prepared) = prepared else { continue };
            if round.operation.script.is_none() {
                let rewrite = prepared.apply(&mut self.map, &mut self.visited);
                self.record(self.boards[round.operation.name()].clone(), rewrite, None);
            } else {
                let is_one_of_several = round.has_several_picks || !report.applied_at.is_empty();
                match self.run_script(round.operation, &darts, &round.arguments, is_one_of_several)
                {
                    Ok(calls) => report.calls.extend(calls),
                    Err(why) => {
                        round.misfit = Some(why);
                        continue;
                    }
                }
            }
            report.applied_at.push(darts);
        }
        round.misfit.filter(|_| report.applied_at.is_empty() || round.operation.hooks().len() == 1)
    }

    fn move_together(
        &mut self,
        mut round: Round<'_>,
        darts: &[Dart],
        report: &mut Report,
    ) -> Option<Misfit> {
        let mut moves = Vec::new();
        for &dart in darts {
            let prepared = self.complete(&mut round, &mut vec![dart]);
            moves.extend(prepared.map(|prepared| (dart, Move::new(prepared, &self.map))));
        }
        for (dart, one) in moves {
            let rewrite = one.remainder(&self.map).apply(&mut self.map, &mut self.visited);
            self.record(self.boards[round.operation.name()].clone(), rewrite, None);
            report.applied_at.push(vec![dart]);
        }
        round.misfit
    }

    /// Extends `darts` with a dart for each further hook until the rule fits.
    fn complete(&mut self, round: &mut Round<'_>, darts: &mut Vec<Dart>) -> Option<Prepared> {
        let hook = darts.len();
        let Some(&orbit_type) = round.operation.hooks().get(hook) else {
            round.tries += 1;
            let prepared =
                self.prepare(round.operation, darts, &round.arguments, round.rows.take());
            return prepared.map_err(|why| _ = round.misfit.get_or_insert(why)).ok();
        };
        for at in 0..round.unused[hook].len() {
            let target = self.follow(round.unused[hook][at], orbit_type);
            for dart in target.map(|dart| self.map.orbit(dart, orbit_type)).unwrap_or_default() {
                if round.tries >= MAX_TRIES {
                    return None;
                }
                darts.push(dart);
                if let Some(prepared) = self.complete(round, darts) {
                    round.unused[hook].remove(at);
                    return Some(prepared);
                }
                darts.pop();
            }
        }
        None
    }

    pub(super) fn prepare(
        &mut self,
        operation: &Operation,
        darts: &[Dart],
        arguments: &[Value],
        rows: Option<Rows>,
    ) -> Result<Prepared, Misfit> {
        let mut visited = std::mem::take(&mut self.visited);
        let rows = rows.unwrap_or_else(|| {
            operation.guard.rows(&self.map, darts.first().copied(), None, &mut visited)
        });
        let site = Site {
            map: &self.map,
            arguments,
            dart_limit: self.dart_limit,
            compass: &|dart| self.turns_outward(dart),
        };
        let prepared = operation.guard.prepare(site, darts, rows, &mut visited);
        self.visited = visited;
        let prepared = prepared?;
        match self.past.has_room_for(prepared.cells()) {
            true => Ok(prepared),
            false => Err(Misfit::TooLarge(self.dart_limit)),
        }
    }

    /// A target, or a survivor of its orbit if an earlier application has deleted it.
    fn follow(&self, mut dart: Dart, orbit_type: OrbitType) -> Option<Dart> {
        while let Some(death) = self.past.death(dart, &self.map) {
            let survives = |&other: &Dart| self.moment(death + 1).contains(other);
            dart = self.moment(death).orbit(dart, orbit_type).into_iter().find(survives)?;
        }
        Some(dart)
    }
}

//! Following an edit of numbers without undoing any step.
//!
//! The changed steps are evaluated apart, with their *family*: the steps that they depend on or that
//! depend on them, in turn. If the result needs just the numbers of the old one, it takes its place.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::dependencies::Dependencies;
use super::replay::Replay;
use super::report::Report;
use crate::cancel::Cancel;
use crate::gmap::DartSet;
use crate::history::step::Step;

/// About so many steps are undone and redone in the time that it takes to evaluate one.
pub(super) const REDONE_PER_EVALUATED: usize = 40;
/// A family that is still growing after so many looks at the whole timeline is given up.
const MOST_ROUNDS: usize = 4;

/// Brings the recording and the reports up to date with other `steps`, and tells whether it could.
/// If not, nothing has changed. A family must have `least_saved` later steps for each of its own.
pub(super) fn edit(
    replay: &mut Replay,
    steps: &[Arc<Step>],
    least_saved: usize,
    cancel: &Cancel,
) -> bool {
    let Some(family) = family_to_replace(replay, steps, least_saved) else { return false };
    let mut apart = Replay::new(replay.catalog.clone(), replay.recording.dart_limit());
    // The marks of a name are read with the operations of their steps, even of later ones.
    apart.steps = family.iter().map(|&position| steps[position].clone()).collect();
    apart.register_changes(&[], 0);
    for (last, &position) in family.iter().enumerate() {
        let report = apart.evaluate_next(None, cancel);
        let fits = holds_among_other_steps(&report)
            && replay.recording.has_room_for(report.dependencies.room)
            && replay.recording.has_place_for_last_of(position, &apart.recording, last);
        if !fits {
            return false;
        }
        apart.reports.push(report);
    }
    let darts = replay.recording.replace(&family, apart.recording);
    for (&position, mut report) in family.iter().zip(apart.reports) {
        report.renumber(&darts);
        replay.reports[position] = report;
    }
    true
}

/// Whether a step would have come out the same in a timeline with other objects.
fn holds_among_other_steps(report: &Report) -> bool {
    // The family takes in all that bears on the first four, and room is asked for apart.
    let Dependencies {
        steps: _,
        awaited: _,
        darts: _,
        asks_what_stands: _,
        room: _,
        searched,
        steps_back,
    } = &report.dependencies;
    !report.is_pending && searched.is_none() && *steps_back == 0 && !report.has_misfit()
}

/// The positions of the family in rising order, if only numbers have changed and it is small enough.
fn family_to_replace(
    replay: &Replay,
    steps: &[Arc<Step>],
    least_saved: usize,
) -> Option<Vec<usize>> {
    let is_evaluated = replay.next_position().is_none();
    if !is_evaluated
        || steps.len() != replay.steps.len()
        || replay.recording.has_large_application()
    {
        return None;
    }
    let mut changed = Vec::new();
    for (position, (old, new)) in replay.steps.iter().zip(steps).enumerate() {
        if !old.acts_like(new) {
            changed.push(old.aims_like(new).then_some(position)?);
        }
    }
    let later = &replay.reports[*changed.first()?..];
    if later.iter().any(|report| report.dependencies.searched.is_some()) {
        return None;
    }
    family_of(replay, changed, later.len().checked_div(least_saved).unwrap_or(usize::MAX))
}

fn family_of(replay: &Replay, mut waiting: Vec<usize>, most: usize) -> Option<Vec<usize>> {
    let (map, past) = (replay.recording.map(), replay.recording.past());
    let (mut family, mut ids, mut darts) = (Vec::new(), FxHashSet::default(), DartSet::default());
    for _ in 0..MOST_ROUNDS {
        while let Some(position) = waiting.pop() {
            if !ids.insert(replay.steps[position].id) {
                continue;
            }
            family.push(position);
            if family.len() > most {
                return None;
            }
            for done in replay.recording.applications_of(position) {
                done.rewrite.created().for_each(|dart| darts.insert(dart, map));
            }
            let read = &replay.reports[position].dependencies;
            let makers = read.darts.iter().map(|&dart| past.applications()[past.birth(dart)].step);
            let needed = read.steps.iter().copied().chain(makers).filter(|id| !ids.contains(id));
            waiting.extend(needed.filter_map(|id| past.position(id)));
        }
        let is_left_out = |&position: &usize| {
            let read = &replay.reports[position].dependencies;
            let depends = read.steps.iter().any(|id| ids.contains(id))
                || read.darts.iter().any(|&dart| darts.contains(dart));
            depends && !ids.contains(&replay.steps[position].id)
        };
        waiting.extend((0..replay.steps.len()).filter(is_left_out));
        if waiting.is_empty() {
            family.sort_unstable();
            return Some(family);
        }
    }
    None
}

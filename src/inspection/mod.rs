//! Finding the steps that leave a solid passing through itself.
//!
//! This is no part of evaluating. It walks back from the finished map, undoing one step at a time,
//! and tests only the faces that each step touched. A step is to blame if those pass through their
//! solid after it, and did not before. A solid is a closed volume: open surfaces, and separate
//! volumes that overlap, are left alone.
//!
//! A finding depends only on the steps up to its own. It is kept in the step's report, and so goes
//! when the step is evaluated anew.

mod face_index;
mod joins;
mod search;
mod surfaces;
#[cfg(test)]
mod tests;

use std::ops::Range;

use self::search::Scope;
use self::surfaces::Surfaces;
use crate::cancel::Cancel;
use crate::finding::Finding;
use crate::gmap::{Dart, GMap};
use crate::history::{Evaluation, Report};
use crate::naming::{Application, Past};

/// The inspection was cancelled. The findings made until then are kept.
#[derive(Debug, PartialEq)]
pub(crate) struct Cancelled;

/// Gives a finding to each report that lacks one, working on a copy of the map if one is needed.
pub(crate) fn inspect(evaluation: &Evaluation, cancel: &Cancel) -> Result<(), Cancelled> {
    let (map, past, reports) = (evaluation.map(), evaluation.past(), evaluation.reports());
    match clear_the_harmless(map, past, reports) {
        Some(first) => Inspector::new(map.clone(), past, cancel).walk_back_to(first, reports),
        None => Ok(()),
    }
}

/// The finding of each step. The evaluation's own map is undone, which saves the copy.
pub(crate) fn findings(evaluation: Evaluation) -> Vec<Finding> {
    let (map, past, reports) = evaluation.into_parts();
    if let Some(first) = clear_the_harmless(&map, &past, &reports) {
        // Nobody else has this `Cancel`, so the walk goes to its end.
        _ = Inspector::new(map, &past, &Cancel::default()).walk_back_to(first, &reports);
    }
    reports.iter().filter_map(|report| report.finding.get()).collect()
}

/// Clears the steps that need no test, and gives the position of the first one that does.
fn clear_the_harmless(map: &GMap, past: &Past, reports: &[Report]) -> Option<usize> {
    let has_solids = map.dimension() >= 3 && map.position_embedding().is_some();
    // A Boolean has tested its own result, but with the planes of its operands. Read back from the
    // map, a sliver may lean otherwise.
    let needs_test = |done: &Application| done.rewrite.changes_shape(map);
    let mut first = None;
    for (position, report) in reports.iter().enumerate() {
        if report.finding.get().is_some() {
            continue;
        }
        if has_solids && past.applications()[past.span(position)].iter().any(needs_test) {
            first.get_or_insert(position);
        } else {
            report.finding.set(Finding::Clear);
        }
    }
    first
}

struct Inspector<'a> {
    /// As it was after the step that is looked at next.
    map: GMap,
    past: &'a Past,
    surfaces: Surfaces,
    cancel: &'a Cancel,
}

impl<'a> Inspector<'a> {
    fn new(map: GMap, past: &'a Past, cancel: &'a Cancel) -> Self {
        Self { surfaces: Surfaces::new(&map), map, past, cancel }
    }

    fn walk_back_to(mut self, first: usize, reports: &[Report]) -> Result<(), Cancelled> {
        for position in (first..reports.len()).rev() {
            let times = self.past.span(position);
            if reports[position].finding.get().is_some() {
                self.undo(times)?;
            } else {
                reports[position].finding.set(self.judge_and_undo(times)?);
            }
        }
        Ok(())
    }

    fn judge_and_undo(&mut self, times: Range<usize>) -> Result<Finding, Cancelled> {
        // Faces that a step leaves alone become part of one solid when it joins or closes volumes.
        let makes_new_solid = joins::closes_a_border(&self.map, self.past, times.clone())
            || times.clone().any(|time| joins::joins_volumes(time, &self.map, self.past));
        let scope = if makes_new_solid { Scope::WholeSolids } else { Scope::TouchedFaces };
        let after = self.crossing(times.clone(), scope)?;
        self.undo(times.clone())?;
        let crossed_before =
            after.place().is_some() && self.crossing(times, scope)?.place().is_some();
        Ok(if crossed_before { Finding::Clear } else { after })
    }

    /// Where the map now passes through itself, at the darts that some applications touch.
    fn crossing(&mut self, times: Range<usize>, scope: Scope) -> Result<Finding, Cancelled> {
        let touched = self.past.applications()[times].iter().flat_map(|it| it.rewrite.touched());
        search::crossing(&self.map, &mut self.surfaces, touched, scope, self.cancel)
    }

    fn undo(&mut self, times: Range<usize>) -> Result<(), Cancelled> {
        for time in times.rev() {
            check(self.cancel)?;
            let rewrite = &self.past.applications()[time].rewrite;
            self.surfaces.forget_if_mostly_rewritten(rewrite);
            let is_known = |dart: &Dart| self.surfaces.knows(*dart);
            if rewrite.matched().iter().any(is_known)
                && joins::joins_volumes(time, &self.map, self.past)
            {
                self.surfaces.forget(rewrite.matched());
            }
            rewrite.undo(&mut self.map);
            self.surfaces.follow_undoing(rewrite, &self.map);
        }
        Ok(())
    }
}

fn check(cancel: &Cancel) -> Result<(), Cancelled> {
    if cancel.is_asked() { Err(Cancelled) } else { Ok(()) }
}

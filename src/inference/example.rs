//! A map before and after some steps, and what differs between the two.

use std::ops::Range;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::gmap::{Dart, GMap, Links, Value};
use crate::history::Evaluation;
use crate::tolerance;

/// One evaluation never uses a dart's number twice, so the numbers pair the darts of the two maps.
#[derive(Debug)]
pub(crate) struct Example {
    pub(super) before: GMap,
    pub(super) after: GMap,
    /// The darts of `before` that the steps were applied to, in order.
    pub(super) picks: Vec<Dart>,
    /// The darts of `before` that are deleted, or have another link.
    pub(super) relinked: Vec<Dart>,
    pub(super) created: Vec<Dart>,
    /// The orbits of `after` on which an old dart has another value. A rule must touch each.
    pub(super) revalued: Vec<Vec<Dart>>,
    /// The links that each deleted dart had last, also if the steps themselves had made it.
    pub(super) last_links: FxHashMap<Dart, Vec<Dart>>,
    /// Positions that are nearer than this are the same.
    pub(super) tolerance: f64,
}

impl Example {
    /// What the steps at these positions of a timeline do.
    pub fn of_steps(evaluation: &Evaluation, steps: Range<usize>) -> Self {
        let reports = evaluation.reports().get(steps.clone()).unwrap_or_default();
        let picks = reports.iter().flat_map(|report| report.applied_at.iter().flatten().copied());
        let (before, after) = (evaluation.map_at(steps.start), evaluation.map_at(steps.end));
        let mut example = Self::new(before, after, picks.collect());

        let Self { before, after, last_links, .. } = &mut example;
        let made = (before.capacity()..after.capacity()).map(|number| Dart::new(number as u32));
        for dart in before.darts().chain(made).filter(|&dart| !after.contains(dart)) {
            if let Some(death) = evaluation.past().death(dart, evaluation.map()) {
                let moment = evaluation.moment(death);
                let links = (0..=before.dimension()).map(|label| moment.link(dart, label));
                last_links.insert(dart, links.collect());
            }
        }
        example
    }

    pub(super) fn new(before: GMap, after: GMap, mut picks: Vec<Dart>) -> Self {
        picks.retain(|&dart| before.contains(dart));
        let is_relinked =
            |&dart: &Dart| !after.contains(dart) || before.links(dart) != after.links(dart);
        let relinked: Vec<_> = before.darts().filter(is_relinked).collect();
        let created: Vec<_> = after.darts().filter(|&dart| !before.contains(dart)).collect();
        let revalued = revalued_orbits(&before, &after);

        let old_points = relinked.iter().map(|&dart| before.point(dart));
        let new_darts = created.iter().chain(revalued.iter().flatten());
        let new_points = new_darts.map(|&dart| after.point(dart));
        let tolerance = tolerance_among(old_points.chain(new_points));
        let last_links = FxHashMap::default();
        Self { before, after, picks, relinked, created, revalued, last_links, tolerance }
    }

    /// Before and after.
    pub fn maps(&self) -> [&GMap; 2] {
        [&self.before, &self.after]
    }

    pub(super) fn changes_links(&self) -> bool {
        !self.relinked.is_empty() || !self.created.is_empty()
    }

    pub(super) fn changes_anything(&self) -> bool {
        self.changes_links() || !self.revalued.is_empty()
    }

    /// The old darts that a rule could be hooked on, the likeliest first, with repeats.
    pub(super) fn possible_hooks(&self) -> impl Iterator<Item = Dart> {
        let changed = self.relinked.iter().chain(self.revalued.iter().flatten());
        self.picks.iter().chain(changed).copied().filter(|&dart| self.before.contains(dart))
    }

    /// Whether two values are equal, but for rounding.
    pub(super) fn is_same(&self, first: Option<Value>, second: Option<Value>) -> bool {
        match (first, second) {
            (Some(Value::Vector(first)), Some(Value::Vector(second))) => {
                DVec3::from(first).distance(second.into()) <= self.tolerance
            }
            _ => first == second,
        }
    }
}

fn revalued_orbits(before: &GMap, after: &GMap) -> Vec<Vec<Dart>> {
    let mut orbits = Vec::new();
    for (old, new) in before.values().iter().zip(after.values()) {
        let mut seen = FxHashSet::default();
        for dart in before.darts().filter(|&dart| after.contains(dart)) {
            if old.get(dart) != new.get(dart) && !seen.contains(&dart) {
                let orbit = after.orbit(dart, new.embedding.orbit_type());
                seen.extend(orbit.iter().copied());
                orbits.push(orbit);
            }
        }
    }
    orbits
}

/// A share of the extent of some points, and more where they are far from the origin.
fn tolerance_among(points: impl Iterator<Item = DVec3>) -> f64 {
    let extent = points.map(|point| (point, point));
    let (low, high) = extent.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    let size = if low == high { 1.0 } else { low.distance(high) };
    size * tolerance::FORMULA_SHARE_OF_SIZE + high.length() * tolerance::FORMULA_SHARE_OF_DISTANCE
}

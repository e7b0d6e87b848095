//! The steps that added matter to a body after it was made. A conjectural spire makes its tower
//! conjectural, whereas a conjectural window leaves the wall around it as certain as it was.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Body;
use super::provenance::{Provenance, step_of};
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::{Evaluation, Step};
use crate::naming::StepId;

/// A body has grown if its volume has by more than this share.
const GROWTH: f64 = 1e-6;

/// Lets each body take on the certainty and the source of what has enlarged it. Returns warnings
/// of those that were enlarged in a later phase.
pub(super) fn take_in(
    evaluation: &Evaluation,
    volumes: &[Vec<Dart>],
    provenances: &mut [Provenance],
) -> Vec<String> {
    let past = evaluation.past();
    // By the position of a step, the bodies that it may have enlarged.
    let mut suspects: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (body, (darts, provenance)) in volumes.iter().zip(&*provenances).enumerate() {
        let mut makers = makers(evaluation, darts.iter().copied());
        makers.remove(&provenance.step);
        if makers.iter().any(|&id| differs(step_of(evaluation, id), provenance)) {
            for position in makers.into_iter().filter_map(|id| past.position(id)) {
                suspects.entry(position).or_default().push(body);
            }
        }
    }
    if suspects.is_empty() {
        return Vec::new();
    }

    let mut rewind = Rewind { evaluation, map: evaluation.map().clone(), time: past.now() };
    let mut warnings = Vec::new();
    for (&position, bodies) in suspects.iter().rev() {
        let span = past.span(position);
        let [after, before] = [span.end, span.start].map(|time| {
            let map = rewind.to(time);
            bodies.iter().map(|&body| State::of(map, volumes[body][0])).collect::<Vec<_>>()
        });
        for ((&body, after), before) in bodies.iter().zip(after).zip(before) {
            if after.volume <= before.volume * (1.0 + GROWTH) {
                continue;
            }
            let provenance = &mut provenances[body];
            for id in makers(evaluation, after.darts.difference(&before.darts).copied()) {
                let step = step_of(evaluation, id);
                provenance.certainty = provenance.certainty.max(step.evidence.certainty);
                provenance.add_source(&step.evidence.source);
                if step.period.from > provenance.period.from {
                    warnings.push(format!(
                        "{} is one volume, so what {} adds to it later counts to its phase ({})",
                        provenance.title,
                        evaluation.mention(id),
                        provenance.phase()
                    ));
                }
            }
        }
    }
    warnings.reverse();
    warnings
}

fn makers(evaluation: &Evaluation, darts: impl Iterator<Item = Dart>) -> BTreeSet<StepId> {
    let past = evaluation.past();
    darts.map(|dart| past.applications()[past.birth(dart)].step).collect()
}

/// Whether it would matter if the step had enlarged the body.
fn differs(step: &Step, provenance: &Provenance) -> bool {
    let source = &step.evidence.source;
    step.evidence.certainty > provenance.certainty
        || step.period.from > provenance.period.from
        || !(source.is_empty() || provenance.sources.contains(source))
}

/// A copy of the map that only goes back in time.
struct Rewind<'a> {
    evaluation: &'a Evaluation,
    map: GMap,
    time: usize,
}

impl Rewind<'_> {
    fn to(&mut self, time: usize) -> &GMap {
        for application in self.evaluation.past().applications()[time..self.time].iter().rev() {
            application.rewrite.undo(&mut self.map);
        }
        self.time = time;
        &self.map
    }
}

/// The volume of a dart at one time.
struct State {
    darts: FxHashSet<Dart>,
    volume: f64,
}

impl State {
    fn of(map: &GMap, dart: Dart) -> Self {
        let darts = map.orbit(dart, OrbitType::VOLUME).into_iter().collect();
        Self { darts, volume: Body::of(map, dart).volume() }
    }
}

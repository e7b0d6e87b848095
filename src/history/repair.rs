//! What a lost or failed step could be applied to instead. These are only ever offered.

use std::sync::Arc;

use glam::DVec3;

use super::{Evaluation, Step};
use crate::gmap::{Dart, GMap, OrbitType, Value, Visited};
use crate::naming::{PersistentId, PersistentName, StepId};
use crate::tolerance;

const MAX_CANDIDATES: usize = 4;
/// How many of the nearest cells are tried for a fit.
const MAX_TRIED: usize = 64;
const MAX_GHOST_EDGES: usize = 5000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Repair {
    /// The edges of the targets as they were when they were picked.
    pub ghost: Vec<[DVec3; 2]>,
    /// The best first.
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// One for each hook, in the map that the step works on.
    pub darts: Vec<Dart>,
    pub reason: String,
}

impl Evaluation {
    pub(crate) fn repair(&self, position: usize) -> Repair {
        let (step, mut repair) = (&self.steps[position], Repair::default());
        let Some(operation) =
            self.library.operation(&step.rule).filter(|it| !it.hooks().is_empty())
        else {
            return repair;
        };
        let (map, report) = (self.map_at(position), &self.reports[position]);
        let found = |hook: usize| report.targets.darts.get(hook).and_then(|darts| darts.first());
        let has_lost_one = (0..operation.hooks().len()).any(|hook| found(hook).is_none());
        let mut options = Vec::new();
        for (hook, &orbit_type) in operation.hooks().iter().enumerate() {
            let name = step.hooks.get(hook).and_then(|picks| picks.first()?.name());
            let ghost = name.and_then(|name| self.as_picked(name, orbit_type));
            let ghost =
                ghost.map(|(then, dart)| edges(&then.map, dart, orbit_type)).unwrap_or_default();
            options.push(match found(hook) {
                Some(&dart) if has_lost_one || hook + 1 < operation.hooks().len() => {
                    vec![(dart, String::new())]
                }
                _ => {
                    let noun = orbit_type.noun();
                    let origin = name.and_then(|name| self.origin(name, orbit_type, position));
                    let origin =
                        origin.map(|dart| (dart, format!("The {noun} that it was made from")));
                    let near = nearest(&map, &ghost, orbit_type).into_iter().map(|(way, dart)| {
                        let maker = self.maker(dart, position).map(|id| self.mention(id));
                        let maker = maker.map(|it| format!(" of {it}")).unwrap_or_default();
                        (dart, format!("The {noun}{maker}: {}", whereabouts(way)))
                    });
                    origin.into_iter().chain(near).collect()
                }
            });
            repair.ghost.extend(ghost);
        }
        let (arguments, mut visited) =
            (operation.bind(&step.arguments).unwrap_or_default(), Visited::default());
        let last = operation.hooks()[options.len() - 1];
        let ranks = options
            .iter()
            .map(Vec::len)
            .max()
            .filter(|_| arguments.len() == operation.parameters().len());
        for rank in 0..ranks.unwrap_or(0) {
            let chosen: Option<Vec<_>> =
                options.iter().map(|list| list.get(rank).or(list.last())).collect();
            let Some(chosen) = chosen.filter(|_| repair.candidates.len() < MAX_CANDIDATES) else {
                break;
            };
            let mut darts: Vec<_> = chosen.iter().map(|(dart, _)| *dart).collect();
            let orbit = map.orbit(darts[darts.len() - 1], last);
            let is_known = repair
                .candidates
                .iter()
                .any(|known| known.darts.last().is_some_and(|it| orbit.contains(it)));
            let turns = if darts.len() > 1 { MAX_TRIED } else { 1 };
            let fits = orbit.iter().take(turns).any(|&turned| {
                darts[chosen.len() - 1] = turned;
                operation.guard.fit(&map, &darts, &arguments, &mut visited).is_ok()
            });
            if fits && !is_known {
                let reason =
                    chosen.iter().map(|(_, reason)| reason).find(|reason| !reason.is_empty());
                repair
                    .candidates
                    .push(Candidate { darts, reason: reason.cloned().unwrap_or_default() });
            }
        }
        repair
    }

    /// The step that created a dart of the map before `position`.
    fn maker(&self, dart: Dart, position: usize) -> Option<StepId> {
        let mut marks = self.past.trail(dart, self.past.start(position)).into_iter().rev();
        marks.find_map(|mark| {
            let done = &self.past.applications()[mark.time];
            (!done.board.pattern().left.contains(mark.node)).then_some(done.step)
        })
    }

    /// The timeline in which a name was made, evaluated, and the picked dart there.
    pub(super) fn as_picked(
        &self,
        name: &PersistentName,
        orbit_type: OrbitType,
    ) -> Option<(Self, Dart)> {
        let (mut then, ranks) = (self.blank(), name.order.ranks());
        let mut steps: Vec<_> =
            self.steps.iter().filter_map(|step| Some((ranks.of(step.id)?, step))).collect();
        steps.sort_by_key(|&(rank, _)| rank);
        for (_, step) in steps {
            then.push(Arc::new(Step { deleted: false, hindrance: None, ..Step::clone(step) }));
        }
        let dart = then.matching(name, orbit_type, then.reports.len()).targets().next()?;
        Some((then, dart))
    }

    /// What a name matches if the creation that it misses is struck from it.
    fn origin(
        &self,
        name: &PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Option<Dart> {
        let mut name = name.clone();
        for round in 0.. {
            let matching = self.matching(&name, orbit_type, position);
            if let Some(dart) = matching.targets().next() {
                return (round > 0).then_some(dart);
            }
            let missing = matching.last_end()?.0.step;
            let struck = |id: &PersistentId| {
                PersistentId(id.0.iter().filter(|it| it.step != missing).cloned().collect())
            };
            let ids: Vec<_> = name.ids.iter().map(struck).filter(|id| !id.0.is_empty()).collect();
            if ids == name.ids {
                break;
            }
            name.ids = ids;
        }
        None
    }
}

/// The edges of an orbit. A vertex has one of no length.
fn edges(map: &GMap, dart: Dart, orbit_type: OrbitType) -> Vec<[DVec3; 2]> {
    let edge = |dart| [dart, if orbit_type.contains(0) { map.alpha(dart, 0) } else { dart }];
    let is_drawn =
        |&dart: &Dart| !orbit_type.contains(1) || map.dimension() < 2 || !map.is_seam(dart);
    let edges = map
        .orbit(dart, orbit_type)
        .into_iter()
        .take(4 * MAX_GHOST_EDGES)
        .filter(is_drawn)
        .map(edge)
        .filter(|[from, to]| from <= to);
    edges.take(MAX_GHOST_EDGES).map(|ends| ends.map(|end| map.point(end))).collect()
}

/// The orbits whose middle is nearest to the ghost's, with the way there.
fn nearest(map: &GMap, ghost: &[[DVec3; 2]], orbit_type: OrbitType) -> Vec<(DVec3, Dart)> {
    let middle = ghost.iter().flatten().sum::<DVec3>() / (2 * ghost.len()) as f64;
    let (mut visited, mut orbit, mut cells) = (Visited::default(), Vec::new(), Vec::new());
    visited.reset(map);
    for dart in map.darts().filter(|_| !ghost.is_empty()) {
        visited.flood(map, dart, orbit_type, &mut orbit);
        let center = orbit.iter().map(|&dart| map.point(dart)).sum::<DVec3>() / orbit.len() as f64;
        cells.extend(orbit.first().map(|&dart| (center - middle, dart)));
    }
    cells.sort_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()));
    cells.truncate(MAX_TRIED);
    cells
}

/// Such as "1.5 away, below at +X".
fn whereabouts(way: DVec3) -> String {
    if way.length() < tolerance::SAME_PLACE {
        return "in the same place".into();
    }
    let words = [(1, ["below", "above"]), (0, ["at −X", "at +X"]), (2, ["at −Z", "at +Z"])];
    let leans = words.into_iter().filter(|&(axis, _)| way[axis].abs() > 0.25 * way.length());
    let leans: Vec<_> = leans.map(|(axis, words)| words[usize::from(way[axis] > 0.0)]).collect();
    format!("{} away, {}", Value::Number((way.length() * 100.0).ceil() / 100.0), leans.join(" "))
}

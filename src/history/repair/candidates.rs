//! What a lost or failed step could be applied to instead. These are only ever offered.

use glam::DVec3;

use super::original::OriginalPick;
use crate::gmap::{Dart, GMap, OrbitType, Value, Visited};
use crate::history::analysis::Messages;
use crate::history::evaluator::Evaluator;
use crate::naming::{PersistentId, PersistentName, StepId};
use crate::rule::{Bound, Operation};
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
    /// For each hook that stays as it is, its targets after the first, such as further tools.
    further_targets: Vec<Vec<Dart>>,
}

impl Repair {
    /// All the darts of each hook, if a candidate is taken.
    pub fn picks_with(&self, candidate: &Candidate) -> Vec<Vec<Dart>> {
        let hooks = candidate.darts.iter().zip(&self.further_targets);
        hooks.map(|(&first, further)| [&[first], &further[..]].concat()).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// One for each hook, in the map that the step works on.
    pub darts: Vec<Dart>,
    pub reason: String,
}

/// A cell that one hook could take.
struct Choice {
    dart: Dart,
    /// Nothing, if the hook has this cell already.
    reason: Option<String>,
}

pub(in crate::history) fn candidates(evaluator: &Evaluator, position: usize) -> Repair {
    let step = &evaluator.steps()[position];
    let operation = evaluator.operation(step.id);
    let Some(operation) = operation.filter(|operation| !operation.hooks().is_empty()) else {
        return Repair::default();
    };
    let map = evaluator.recording().map_at(position);
    let search = Search { evaluator, position, operation, map };
    let targets = &evaluator.reports()[position].targets.darts;
    let target_of = |hook: usize| targets.get(hook)?.first().copied();
    let hooks = operation.hooks();
    let has_lost_one = (0..hooks.len()).any(|hook| target_of(hook).is_none());

    let mut repair = Repair::default();
    let mut choices = Vec::new();
    for (hook, &orbit_type) in hooks.iter().enumerate() {
        let name = step.hooks.get(hook).and_then(|picks| picks.first()?.name());
        let ghost = name.and_then(|name| search.ghost(name, orbit_type)).unwrap_or_default();
        // If all were found and do not fit together, the last is the one to change.
        let is_kept = has_lost_one || hook + 1 < hooks.len();
        choices.push(match target_of(hook) {
            Some(dart) if is_kept => vec![Choice { dart, reason: None }],
            _ => search.choices(name, orbit_type, &ghost),
        });
        repair.ghost.extend(ghost);
        let kept = targets.get(hook).filter(|_| is_kept && operation.is_procedure());
        repair.further_targets.push(kept.into_iter().flatten().skip(1).copied().collect());
    }
    if let Ok(arguments) = operation.bind_with_lists(&step.arguments, &step.point_lists) {
        repair.candidates = search.fitting(&choices, &arguments);
    }
    repair
}

/// The search for one step.
struct Search<'a> {
    evaluator: &'a Evaluator,
    position: usize,
    operation: &'a Operation,
    /// The map that the step works on.
    map: GMap,
}

impl Search<'_> {
    fn ghost(&self, name: &PersistentName, orbit_type: OrbitType) -> Option<Vec<[DVec3; 2]>> {
        let original = OriginalPick::of(self.evaluator, name, orbit_type)?;
        Some(edges(original.evaluator.recording().map(), original.dart, orbit_type))
    }

    /// What the named cell was made from, and then the cells nearest to where it was.
    fn choices(
        &self,
        name: Option<&PersistentName>,
        orbit_type: OrbitType,
        ghost: &[[DVec3; 2]],
    ) -> Vec<Choice> {
        let noun = orbit_type.noun();
        let mut choices = Vec::new();
        if let Some(dart) = name.and_then(|name| self.origin(name, orbit_type)) {
            let reason = format!("The {noun} that it was made from");
            choices.push(Choice { dart, reason: Some(reason) });
        }
        for (way, dart) in nearest(&self.map, ghost, orbit_type) {
            let of_maker = match self.maker(dart) {
                Some(id) => format!(" of {}", Messages(self.evaluator).mention(id)),
                None => String::new(),
            };
            let reason = format!("The {noun}{of_maker}: {}", whereabouts(way));
            choices.push(Choice { dart, reason: Some(reason) });
        }
        choices
    }

    /// Tries the best choice of every hook together, then the second best, and so on.
    fn fitting(&self, choices: &[Vec<Choice>], arguments: &Bound) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        if choices.iter().any(Vec::is_empty) {
            return candidates;
        }
        let last_hook = choices.len() - 1;
        let mut visited = Visited::default();
        for rank in 0..choices.iter().map(Vec::len).max().unwrap_or(0) {
            let chosen: Vec<_> = choices.iter().map(|all| &all[rank.min(all.len() - 1)]).collect();
            let mut darts: Vec<_> = chosen.iter().map(|choice| choice.dart).collect();
            let orbit = self.map.orbit(darts[last_hook], self.operation.hooks()[last_hook]);
            if candidates.iter().any(|known| orbit.contains(&known.darts[last_hook])) {
                continue;
            }
            // Beside other hooks, it matters which dart of the cell is taken.
            let turns = if darts.len() > 1 { MAX_TRIED } else { 1 };
            for &turned in orbit.iter().take(turns) {
                darts[last_hook] = turned;
                if self.operation.guard.fit(&self.map, &darts, arguments, &mut visited).is_ok() {
                    let reason = chosen.iter().find_map(|choice| choice.reason.clone());
                    candidates.push(Candidate { darts, reason: reason.unwrap_or_default() });
                    break;
                }
            }
            if candidates.len() == MAX_CANDIDATES {
                break;
            }
        }
        candidates
    }

    /// The step that created a dart of the map.
    fn maker(&self, dart: Dart) -> Option<StepId> {
        let past = self.evaluator.recording().past();
        let trail = past.trail(dart, past.start(self.position));
        trail.into_iter().rev().find_map(|cell| {
            let application = &past.applications()[cell.time];
            let is_created = !application.board.pattern().left.contains(cell.node);
            is_created.then_some(application.step)
        })
    }

    /// What a name matches if the creations that it misses are struck from it.
    fn origin(&self, name: &PersistentName, orbit_type: OrbitType) -> Option<Dart> {
        let mut name = name.clone();
        let mut is_shortened = false;
        loop {
            let matching = self.evaluator.matching(&name, orbit_type, self.position);
            if let Some(dart) = matching.targets().next() {
                return is_shortened.then_some(dart);
            }
            let (last_node, _) = matching.last_end()?;
            let ids = without_step(&name.ids, last_node.step);
            if ids == name.ids {
                return None;
            }
            name.ids = ids;
            is_shortened = true;
        }
    }
}

fn without_step(ids: &[PersistentId], step: StepId) -> Vec<PersistentId> {
    let mut ids = ids.to_vec();
    for PersistentId(marks) in &mut ids {
        marks.retain(|mark| mark.step != step);
    }
    ids.retain(|PersistentId(marks)| !marks.is_empty());
    ids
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
    if ghost.is_empty() {
        return Vec::new();
    }
    let middle = ghost.iter().flatten().sum::<DVec3>() / (2 * ghost.len()) as f64;
    let (mut visited, mut orbit, mut cells) = (Visited::default(), Vec::new(), Vec::new());
    visited.reset(map);
    for dart in map.darts() {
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

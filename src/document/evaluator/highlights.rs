//! The ties between steps and cells, in both directions.

use rustc_hash::FxHashSet;

use super::Stage;
use crate::document::selection::Pick;
use crate::event::Event;
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::naming::StepId;

/// A step that made more darts than this is shown by some of them.
const MAX_SHOWN: usize = 20_000;
const MAX_SHOWN_PER_FACE: usize = 1000;
/// The makers of a larger cell are those of this many of its darts.
const MAX_TRACED: usize = 256;

impl Stage {
    /// What a step made or changed, as far as the shown map has it: the faces that are mostly new,
    /// the other new edges, and the cells that it moved or painted.
    pub fn made_by(&self, id: StepId) -> Vec<(Dart, OrbitType)> {
        let Some(position) = self.position(id) else { return Vec::new() };
        let past = self.evaluation.past();
        let times = past.span(position);
        let applications =
            &past.applications()[times.start.min(self.time)..times.end.min(self.time)];
        let is_script = applications.first().is_some_and(|first| first.call.is_some());
        let created = applications.iter().flat_map(|application| application.rewrite.created());
        let created: Vec<_> = created.take(MAX_SHOWN).collect();
        let is_boolean = applications.iter().any(|application| application.provenance.is_some());
        let mut cells = new_cells(self.map(), &created, is_script || is_boolean);
        // A Boolean also gives new darts to old edges that it shortens. What it has really made is
        // outlined by its new faces.
        if is_boolean && cells.iter().any(|&(_, cell)| cell == OrbitType::SIDE) {
            cells.retain(|&(_, cell)| cell == OrbitType::SIDE);
        }
        for application in applications {
            if application.call.is_none() && application.board.rule().sets_values_of_hook() {
                let pattern = application.board.pattern();
                for &hook in &pattern.hooks {
                    cells.push((application.rewrite.dart(0, hook), pattern.implicit_type(hook)));
                }
            }
        }
        cells
    }

    /// The steps that made a cell or have changed it, in order.
    pub fn makers(&self, pick: Pick) -> Vec<StepId> {
        let past = self.evaluation.past();
        let cell_type = pick.cell_type(self.map());
        let mut darts = Vec::new();
        self.map().collect_orbit(pick.dart, cell_type, MAX_TRACED, &mut darts);
        let mut times = Vec::new();
        for dart in darts {
            let mut followed = cell_type;
            for mark in past.trail(dart, self.time).into_iter().rev() {
                let board = &past.applications()[mark.time].board;
                let entry = board.entry(mark.node, followed);
                let was_given_value = followed == cell_type
                    && board.pattern().hooks.contains(&mark.node)
                    && board.rule().sets_values_of_hook();
                if entry.event != Event::NoEffect || was_given_value {
                    times.push(mark.time);
                }
                followed = entry.origin;
            }
        }
        times.sort_unstable();
        let mut steps: Vec<_> =
            times.into_iter().map(|time| past.applications()[time].step).collect();
        steps.dedup();
        steps
    }
}

/// The faces and edges that stand for the darts that a step created, which come lowest first.
fn new_cells(map: &GMap, created: &[Dart], cuts_openings: bool) -> Vec<(Dart, OrbitType)> {
    let Some(&first_created) = created.first() else { return Vec::new() };
    let mut cells = Vec::new();
    let mut seen = FxHashSet::default();
    for &dart in created {
        if !map.contains(dart) || seen.contains(&dart) {
            continue;
        }
        let side = map.orbit(dart, OrbitType::SIDE);
        let new: Vec<_> = side.iter().copied().filter(|&dart| dart >= first_created).collect();
        // The wall around a new opening has mostly new darts too, but was not made.
        let is_mostly_new = !cuts_openings && 2 * new.len() >= side.len();
        if new.len() == side.len() || is_mostly_new {
            cells.push((dart, OrbitType::SIDE));
        } else {
            let is_seam = |dart: Dart| {
                map.dimension() > 1
                    && map.alpha(dart, 2) != dart
                    && new.contains(&map.alpha(dart, 2))
            };
            let edges = new.iter().take(MAX_SHOWN_PER_FACE).filter(|&&dart| !is_seam(dart));
            cells.extend(edges.map(|&dart| (dart, OrbitType::of(&[0]))));
        }
        seen.extend(side);
    }
    cells
}

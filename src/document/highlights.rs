//! The ties between steps and cells, in both directions.

use super::{Pick, Stage};
use crate::event::Event;
use crate::gmap::{Dart, OrbitType};
use crate::naming::StepId;

/// A step that made more darts than this is shown by some of them.
const MAX_SHOWN: usize = 20_000;

impl Stage {
    /// What a step made or changed, as far as the shown map has it: the faces that are mostly new,
    /// the other new edges, and the cells that it moved or painted.
    pub fn made_by(&self, id: StepId) -> Vec<(Dart, OrbitType)> {
        let (map, past) = (self.map(), self.evaluation.past());
        let Some(times) = self.position(id).map(|at| past.span(at)) else { return Vec::new() };
        let done = &past.applications()[times.start.min(self.time)..times.end.min(self.time)];
        let created = || done.iter().flat_map(|it| it.rewrite.created());
        let first = created().next().map_or(usize::MAX, Dart::index);
        let (mut made, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for dart in created().take(MAX_SHOWN).filter(|&dart| map.contains(dart)) {
            if !seen.contains(&dart) {
                let side = map.orbit(dart, OrbitType::SIDE);
                let new: Vec<_> = side.iter().filter(|it| it.index() >= first).collect();
                // The wall around a new opening has mostly new darts too, but was not made.
                let is_seam = |dart: Dart| {
                    map.dimension() > 1
                        && map.alpha(dart, 2) != dart
                        && new.contains(&&map.alpha(dart, 2))
                };
                let is_by_script = done[0].call.is_some();
                if new.len() == side.len() || !is_by_script && 2 * new.len() >= side.len() {
                    made.push((dart, OrbitType::SIDE));
                } else {
                    let edges = new.iter().take(1000).filter(|&&&dart| !is_seam(dart));
                    made.extend(edges.map(|&&dart| (dart, OrbitType::of(&[0]))));
                }
                seen.extend(side);
            }
        }
        let hooks = done
            .iter()
            .filter(|it| it.call.is_none() && it.board.rule().sets_values_of_hook())
            .flat_map(|done| {
                let pattern = done.board.pattern();
                pattern
                    .hooks
                    .iter()
                    .map(|&hook| (done.rewrite.dart(0, hook), pattern.implicit_type(hook)))
            });
        made.extend(hooks);
        made
    }

    /// The steps that made a cell or have changed it, in order.
    pub fn makers(&self, Pick { dart, mode }: Pick) -> Vec<StepId> {
        let (past, map) = (self.evaluation.past(), self.map());
        let cell = mode.orbit_type().intersection(OrbitType::component(map.dimension()));
        let mut darts = Vec::new();
        crate::gmap::Links::collect_orbit(map, dart, cell, 256, &mut darts);
        let mut times = Vec::new();
        for dart in darts {
            let mut follows = cell;
            for mark in past.trail(dart, self.time).into_iter().rev() {
                let board = &past.applications()[mark.time].board;
                let entry = board.entry(mark.node, follows);
                let is_valued = board.pattern().hooks.contains(&mark.node)
                    && board.rule().sets_values_of_hook();
                times.extend(
                    (entry.event != Event::NoEffect || is_valued && follows == cell)
                        .then_some(mark.time),
                );
                follows = entry.origin;
            }
        }
        times.sort_unstable();
        let mut steps: Vec<_> =
            times.into_iter().map(|time| past.applications()[time].step).collect();
        steps.dedup();
        steps
    }
}

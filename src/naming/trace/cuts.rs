//! Entities that cuts have shaped, such as a face between chords, when cuts are missing or added.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Matching, Search, Tracer};
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::record::records;
use crate::naming::seam::{self, Bounds};
use crate::naming::{HistoryRecord, Level, MatchingTree, Passage};
use crate::naming::{PersistentId, StepId, TreeNode};

impl<'a> Search<'a, '_> {
    /// Adds what the trees of single ids cannot see.
    pub(super) fn complete(&mut self, ids: &'a [PersistentId], matching: &mut Matching<'a>) {
        let mut vertices = Vec::new();
        if self.missing_bounds.is_some() {
            self.retrace_cut_darts(ids, matching);
            vertices = self.vertices_of_missing_cuts(ids, matching);
            if matching.targets().next().is_none() {
                self.span(&vertices, matching);
            }
        }
        if let Some(bounds) = self.bounds_for_missed_pieces(matching, &vertices) {
            let applications = self.end.past.applications();
            let is_added = |time: usize| self.ranks.of(applications[time].step).is_none();
            seam::rejoin(self.end, &mut matching.trees, self.orbit_type, bounds, is_added);
        }
    }

    /// The record and the tree of one id, followed as another type of orbit.
    fn retrace(
        &mut self,
        id: &'a PersistentId,
        orbit_type: OrbitType,
    ) -> Option<(HistoryRecord<'a>, MatchingTree)> {
        let record =
            records(std::slice::from_ref(id), orbit_type, &self.ranks, self.board).pop()?.ok()?;
        let own_type = std::mem::replace(&mut self.orbit_type, orbit_type);
        let tree = Tracer::new(self, &record.levels).grow();
        self.orbit_type = own_type;
        let has_target = tree.targets().next().is_some();
        has_target.then_some((record, tree))
    }

    /// A cut that is missing takes no vertex with it. So an id that has ended for want of cuts alone
    /// still tells one of the entity's vertices. Each comes with the place of its id.
    fn vertices_of_missing_cuts(
        &mut self,
        ids: &'a [PersistentId],
        matching: &Matching<'a>,
    ) -> Vec<(usize, Dart)> {
        let mut vertices = Vec::new();
        for (at, (record, tree)) in matching.records.iter().zip(&matching.trees).enumerate() {
            let is_excused = |level: &Level<'_>| {
                level.event != Event::Creation
                    || self.done_by(level.step).is_some()
                    || level.node.is_some_and(|it| level.board.entry(it, self.orbit_type).is_cut)
            };
            if tree.targets().next().is_none()
                && record.as_ref().is_some_and(|record| record.levels.iter().all(is_excused))
                && let Some((_, tree)) = self.retrace(&ids[at], self.end.vertex())
            {
                vertices.extend(tree.targets().map(|dart| (at, dart)));
            }
        }
        vertices
    }

    /// A face that has lost all its edges lies in those that have three of its vertices.
    fn span(&self, vertices: &[(usize, Dart)], matching: &mut Matching<'_>) {
        let around = |&(_, dart): &(usize, Dart)| self.end.orbit(dart, self.end.vertex());
        let mut vertex_of = FxHashMap::default();
        for vertex in vertices.iter().filter(|_| self.orbit_type.contains(0)) {
            around(vertex).into_iter().for_each(|dart| _ = vertex_of.entry(dart).or_insert(vertex));
        }
        let mut seen = FxHashSet::default();
        for (at, dart) in vertices.iter().flat_map(|it| around(it).into_iter().map(|to| (it.0, to)))
        {
            if !seen.contains(&dart) {
                let darts = self.end.orbit(dart, self.orbit_type);
                let own: FxHashSet<_> = darts.iter().filter_map(|it| vertex_of.get(it)).collect();
                let tree = &mut matching.trees[at];
                if let Some(tip) = tree.nodes.last_mut().filter(|_| own.len() >= 3) {
                    let found = TreeNode {
                        passage: Passage::Spanned,
                        time: self.end.time,
                        dart: Some(dart),
                        orbit_type: self.orbit_type,
                        target: Some(dart),
                        ..*tip
                    };
                    match tip.target {
                        None => *tip = found,
                        Some(_) => _ = tree.push(found),
                    }
                }
                seen.extend(darts);
            }
        }
    }

    /// A dart that a cut has made lies on the entity for as long as that cut is applied, even if
    /// the edge that it was drawn from is gone. So where its tree ends, the dart itself is followed.
    fn retrace_cut_darts(&mut self, ids: &'a [PersistentId], matching: &mut Matching<'a>) {
        for (at, (record, tree)) in matching.records.iter_mut().zip(&mut matching.trees).enumerate()
        {
            let is_by_cut = |level: &Level<'_>| level.is_cut && self.done_by(level.step).is_some();
            let is_made = |level: &&Level<'_>| {
                level.node.is_some_and(|node| !level.board.pattern().left.contains(node))
            };
            let maker = record.as_ref().and_then(|record| record.levels.iter().rfind(is_made));
            if tree.targets().next().is_none()
                && maker.is_some_and(is_by_cut)
                && let Some((own, retraced)) = self.retrace(&ids[at], OrbitType::DART)
            {
                (*record, *tree) = (Some(own), retraced);
            }
        }
    }

    /// Before a split, a branch follows only its own side of the entity, so an added step can cut
    /// off a piece that no branch sees. Tells whether to look for such pieces, and how far. A corner
    /// needs none of its old bounds: its vertex bounds it.
    fn bounds_for_missed_pieces(
        &self,
        matching: &Matching<'_>,
        vertices: &[(usize, Dart)],
    ) -> Option<Bounds> {
        let mut levels = matching.records.iter().flatten().flat_map(|record| &record.levels);
        if !self.new_steps.has_added_steps()
            || levels.clone().all(|level| level.event != Event::Split)
        {
            return None;
        }
        let is_there =
            |level: &Level<'_>| level.event.is_through() || self.done_by(level.step).is_some();
        if self.orbit_type.is_rigid() || levels.all(is_there) {
            return Some(Bounds::Intact);
        }
        let darts = matching.targets().chain(vertices.iter().map(|&(_, dart)| dart));
        self.missing_bounds.map(|_| Bounds::Vertices(darts.collect()))
    }

    /// The time by which a step has been applied, if it has.
    pub(super) fn done_by(&self, step: StepId) -> Option<usize> {
        let past = self.end.past;
        let times = past.span(past.position(step).filter(|&at| at < self.position)?);
        (!times.is_empty()).then_some(times.end)
    }

    pub(super) fn find_missing_bounds<'r>(
        &self,
        levels: impl Iterator<Item = &'r Level<'r>> + Clone,
    ) -> Option<MissingBounds> {
        let cut = levels.clone().find(|level| {
            level.is_cut && level.orbit_type == self.orbit_type && !level.orbit_type.is_rigid()
        })?;
        let bounds = levels.filter(|level| !level.event.is_through());
        let until = bounds.map(|level| self.done_by(level.step).unwrap_or(usize::MAX)).max()?;
        Some(MissingBounds { wide: cut.orbit_type, narrow: cut.origin, until })
    }
}

/// Until all the steps that bound a cut entity have been applied, its orbit reaches further than
/// the name meant. Branches then keep to their own sides of it, or an added cut would hand the name
/// to a piece beyond a missing bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct MissingBounds {
    pub wide: OrbitType,
    pub narrow: OrbitType,
    pub until: usize,
}

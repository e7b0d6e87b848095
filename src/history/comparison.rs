//! How the faces of two models of one history differ.
//!
//! Darts are paired by the marks of their persistent ids that created them, never by position: a
//! wall that has moved is the same wall, changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Evaluation;
use crate::gmap::{Dart, OrbitType};
use crate::tolerance;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Difference {
    #[default]
    Same,
    /// The other model has it with another outline, place or colour.
    Changed,
    /// The other model has none of its darts.
    Only,
}

/// For each dart of `own` by its number, how its side of a face stands to `other`.
pub(crate) fn differences(own: &Evaluation, other: &Evaluation) -> Vec<Difference> {
    let (own_keys, other_keys) = (own.lineages(), other.lineages());
    let twins: FxHashMap<_, _> =
        other.map.darts().map(|dart| (other_keys[dart.index()], dart)).collect();
    let twin = |dart: Dart| twins.get(&own_keys[dart.index()]).copied();
    let is_same = |&dart: &Dart| {
        twin(dart).is_some_and(|it| {
            OrbitType::SIDE
                .labels()
                .all(|label| twin(own.map.alpha(dart, label)) == Some(other.map.alpha(it, label)))
                && own.map.point(dart).abs_diff_eq(other.map.point(it), tolerance::UNMOVED)
                && own.map.color(dart) == other.map.color(it)
        })
    };
    let mut differences = vec![Difference::Same; own.map.capacity()];
    for side in own.map.orbits(OrbitType::SIDE) {
        let darts = own.map.orbit(side, OrbitType::SIDE);
        if !darts.iter().all(is_same) {
            let difference = if darts.iter().any(|&dart| twin(dart).is_some()) {
                Difference::Changed
            } else {
                Difference::Only
            };
            darts.iter().for_each(|dart| differences[dart.index()] = difference);
        }
    }
    differences
}

impl Evaluation {
    /// A digest of each dart's lineage.
    fn lineages(&self) -> Vec<u64> {
        let mut keys = vec![0; self.map.capacity()];
        for done in self.past.applications() {
            let (rewrite, pattern) = (&done.rewrite, done.board.pattern());
            for node in pattern.right.nodes().filter(|&node| !pattern.left.contains(node)) {
                for row in 0..rewrite.rows() {
                    let origin = done
                        .board
                        .anchor(node)
                        .map_or(row as u64, |it| keys[rewrite.dart(row, it).index()]);
                    let mut hasher = DefaultHasher::new();
                    (origin, done.step, &done.call, node).hash(&mut hasher);
                    keys[rewrite.dart(row, node).index()] = hasher.finish();
                }
            }
        }
        keys
    }
}

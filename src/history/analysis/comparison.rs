//! How the faces of two models of one history differ.
//!
//! Darts are paired by the marks of their persistent ids that created them, never by position: a
//! wall that has moved is the same wall, changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::gmap::{Dart, OrbitType};
use crate::history::recording::Recording;
use crate::naming::Application;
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
pub(in crate::history) fn differences(own: &Recording, other: &Recording) -> Vec<Difference> {
    let (own_lineages, other_lineages) = (lineages(own), lineages(other));
    let (own, other) = (own.map(), other.map());
    let twins: FxHashMap<_, _> =
        other.darts().map(|dart| (other_lineages[dart.index()], dart)).collect();
    let twin_of = |dart: Dart| twins.get(&own_lineages[dart.index()]).copied();
    let is_same = |&dart: &Dart| {
        let Some(twin) = twin_of(dart) else { return false };
        let has_same_link =
            |label| twin_of(own.alpha(dart, label)) == Some(other.alpha(twin, label));
        OrbitType::SIDE.labels().all(has_same_link)
            && own.point(dart).abs_diff_eq(other.point(twin), tolerance::UNMOVED)
            && own.color(dart) == other.color(twin)
    };
    let mut differences = vec![Difference::Same; own.capacity()];
    for side in own.orbits(OrbitType::SIDE) {
        let darts = own.orbit(side, OrbitType::SIDE);
        if darts.iter().all(is_same) {
            continue;
        }
        let has_twin = darts.iter().any(|&dart| twin_of(dart).is_some());
        let difference = if has_twin { Difference::Changed } else { Difference::Only };
        for dart in darts {
            differences[dart.index()] = difference;
        }
    }
    differences
}

/// A digest of each dart's lineage.
fn lineages(recording: &Recording) -> Vec<u64> {
    let mut digests = vec![0; recording.map().capacity()];
    for Application { step, call, board, rewrite, provenance, .. } in
        recording.past().applications()
    {
        // The darts that a Boolean makes from one and the same are paired in their order.
        let mut counts = FxHashMap::default();
        for (dart, source) in rewrite.created().zip(provenance.iter().flat_map(|it| &it.made_from))
        {
            let count: &mut usize = counts.entry(source).or_default();
            *count += 1;
            digests[dart.index()] = digest((digests[source.index()], step, call, count));
        }
        let pattern = board.pattern();
        for node in pattern.right.nodes().filter(|&node| !pattern.left.contains(node)) {
            for row in 0..rewrite.rows() {
                let origin = match board.anchor(node) {
                    Some(anchor) => digests[rewrite.dart(row, anchor).index()],
                    None => row as u64,
                };
                digests[rewrite.dart(row, node).index()] = digest((origin, step, call, node));
            }
        }
    }
    digests
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

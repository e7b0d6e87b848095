//! Seams: where a step has put new darts into a link, and so parted the two that it joined.
//!
//! A chord drawn to a corner is one. Stepping over the seams of the steps that a name does not
//! know, one sees the orbit as the name knew it.

use rustc_hash::FxHashSet;

use super::{MatchingTree, Moment, Passage, TreeNode};
use crate::gmap::{Dart, Links, OrbitType};

/// Tells whether to step over the seams that were made at a time.
pub(super) trait Crossable: Fn(usize) -> bool {}
impl<F: Fn(usize) -> bool> Crossable for F {}

/// If `dart` was put into a link with this label, the dart that was put in from the other end.
fn opposite(moment: Moment<'_>, dart: Dart, label: u8, crossable: &impl Crossable) -> Option<Dart> {
    let birth = Some(moment.past.birth(dart)).filter(|&birth| crossable(birth))?;
    let (before, after) = (moment.at(birth), moment.at(birth + 1));
    let near = Some(after.link(dart, label)).filter(|&near| before.contains(near))?;
    let far = Some(before.link(near, label)).filter(|&far| far != near && after.contains(far))?;
    Some(after.link(far, label)).filter(|&other| !before.contains(other) && moment.contains(other))
}

/// `dart`, and then the darts that have its role in the next pieces of its parted link.
pub(super) fn stand_ins(
    moment: Moment<'_>,
    dart: Dart,
    label: u8,
    crossable: impl Crossable,
) -> impl Iterator<Item = Dart> {
    let mut seen = FxHashSet::from_iter([dart]);
    std::iter::successors(Some(dart), move |&from| {
        opposite(moment, moment.link(from, label), label, &crossable).filter(|&to| seen.insert(to))
    })
}

/// What keeps [`rejoin`] within the entity.
pub(super) enum Bounds {
    /// Its own edges, which are all there.
    Intact,
    /// Some are missing, so only a seam that runs between two of its vertices lies within it.
    /// These darts are at those.
    Vertices(FxHashSet<Dart>),
}

/// Adds the pieces that only crossable seams part from the targets of the trees.
pub(super) fn rejoin(
    moment: Moment<'_>,
    trees: &mut [MatchingTree],
    orbit_type: OrbitType,
    bounds: Bounds,
    crossable: impl Crossable,
) {
    let is_within = |dart| match &bounds {
        Bounds::Intact => true,
        Bounds::Vertices(own) => [dart, moment.link(dart, 0)]
            .into_iter()
            .all(|end| moment.orbit(end, moment.vertex()).iter().any(|it| own.contains(it))),
    };
    let mut seen = FxHashSet::default();
    let mut pieces = Vec::new();
    for (tree, MatchingTree { nodes }) in trees.iter().enumerate() {
        for (node, target) in nodes.iter().enumerate().filter_map(|(at, n)| Some((at, n.target?))) {
            if !seen.contains(&target) {
                let darts = moment.orbit(target, orbit_type);
                seen.extend(darts.iter().copied());
                pieces.push((tree, node, darts));
            }
        }
    }
    while let Some((tree, parent, darts)) = pieces.pop() {
        // Label 0 would step along an edge, past the vertex that bounded the entity.
        let labels = orbit_type.labels().filter(|&label| label > 0);
        for (dart, label) in darts.into_iter().flat_map(|d| labels.clone().map(move |l| (d, l))) {
            let Some(other) = opposite(moment, dart, label, &crossable) else { continue };
            if !seen.contains(&other) && is_within(other) {
                let node = trees[tree].push(rejoined(moment, parent, other, orbit_type));
                let darts = moment.orbit(other, orbit_type);
                seen.extend(darts.iter().copied());
                pieces.push((tree, node, darts));
            }
        }
    }
}

/// A further leaf, for the piece beyond the seam that `dart` is part of.
pub(super) fn rejoined(
    moment: Moment<'_>,
    parent: usize,
    dart: Dart,
    orbit_type: OrbitType,
) -> TreeNode {
    TreeNode {
        parent: Some(parent),
        step: moment.past.applications()[moment.past.birth(dart)].step,
        passage: Passage::Rejoined,
        time: moment.time,
        dart: Some(dart),
        orbit_type,
        target: Some(dart),
    }
}

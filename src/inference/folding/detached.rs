//! New darts that no link joins to an old one, so that links cannot tell their rows.

use rustc_hash::FxHashSet;

use super::folder::Folder;
use crate::gmap::{Dart, OrbitType};
use crate::inference::refusal::Refusal;
use crate::rule::{Link, MAX_NODES, Node, Side};

/// How many columns of heirs are tried.
const MAX_HEIRS: usize = 4;
/// How many darts are tried as the copy of the hook's own.
const MAX_COPIES: usize = 2048;

/// Finds a first column among such darts, of which `loose` is one, and folds on from there.
pub(super) fn take_in<'a>(folder: &Folder<'a>, loose: Dart) -> Result<Folder<'a>, Refusal> {
    let attempt = |darts: Vec<Dart>, is_copy: bool| {
        let mut folder = folder.clone();
        let node = folder.add_node(darts)?;
        if is_copy {
            for (position, label) in (0..).zip(folder.scheme.labels.clone()) {
                folder.scheme.set_link(Side::Right, node, label, Link::Implicit(position));
            }
        }
        folder.close().map(|()| folder)
    };
    let heirs = heirs(folder).into_iter().map(|darts| attempt(darts, false));
    let copy = std::iter::once_with(|| copy(folder)).flatten().map(|darts| attempt(darts, true));
    let pieces = std::iter::once_with(|| pieces(folder)).flatten().map(|it| attempt(it, false));
    let mut first_refusal = None;
    for outcome in heirs.chain(copy).chain(pieces) {
        match outcome {
            Ok(folder) => return Ok(folder),
            Err(refusal) => _ = first_refusal.get_or_insert(refusal),
        }
    }
    Err(first_refusal.unwrap_or(Refusal::Detached(loose)))
}

/// The new darts that deleted nodes were linked to before they went, as when all edges are flipped.
fn heirs(folder: &Folder<'_>) -> Vec<Vec<Dart>> {
    let (example, scheme) = (folder.example, &folder.scheme);
    let deleted = scheme.nodes(Side::Left).filter(|&node| !scheme.is_on(Side::Right, node));
    let mut gone: Vec<_> = deleted.map(|node| scheme.darts(node).to_vec()).collect();
    let mut seen: FxHashSet<_> = gone.iter().flatten().copied().collect();
    let mut heirs = Vec::new();
    let mut next = 0;
    while next < gone.len().min(MAX_NODES) && heirs.len() < MAX_HEIRS {
        for label in 0..=usize::from(scheme.dimension) {
            let last_link = |dart| Some(example.last_links.get(dart)?[label]);
            let Some(darts) = gone[next].iter().map(last_link).collect::<Option<Vec<_>>>() else {
                continue;
            };
            if darts.iter().any(|dart| seen.contains(dart)) || !folder.are_fresh(&darts) {
                continue;
            }
            seen.extend(darts.iter().copied());
            let is_new = |&dart: &Dart| !example.before.contains(dart);
            if darts.iter().all(|dart| example.after.contains(*dart) && is_new(dart)) {
                heirs.push(darts);
            } else {
                gone.push(darts);
            }
        }
        next += 1;
    }
    heirs
}

fn loose_darts(folder: &Folder<'_>) -> impl Iterator<Item = Dart> {
    folder.example.created.iter().copied().filter(|&dart| !folder.holds(dart))
}

/// A copy of the hook's orbit. Of several, that whose edges are most nearly parallel to their own.
fn copy(folder: &Folder<'_>) -> Option<Vec<Dart>> {
    let (example, hook) = (folder.example, folder.scheme.hook?);
    let mut best: Option<(f64, Vec<Dart>)> = None;
    for start in loose_darts(folder).take(MAX_COPIES) {
        let Some(darts) = copy_from(folder, start) else { continue };
        let strain = strain(folder, hook, &darts);
        if strain <= example.tolerance {
            return Some(darts);
        }
        if best.as_ref().is_none_or(|(least, _)| strain < *least) {
            best = Some((strain, darts));
        }
    }
    best.map(|(_, darts)| darts)
}

/// Walks from `start` as the hook's orbit is walked from its first dart.
fn copy_from(folder: &Folder<'_>, start: Dart) -> Option<Vec<Dart>> {
    let scheme = &folder.scheme;
    let mut darts = vec![None; scheme.rows];
    darts[0] = Some(start);
    // Each row but the first is next to an earlier one.
    for row in 0..scheme.rows {
        for (rows, &label) in scheme.neighbors.iter().zip(&scheme.labels) {
            let end = folder.example.after.alpha(darts[row]?, label);
            if *darts[rows[row]].get_or_insert(end) != end {
                return None;
            }
        }
    }
    let darts: Vec<_> = darts.into_iter().collect::<Option<_>>()?;
    folder.are_fresh(&darts).then_some(darts)
}

/// How far a copy is from being the original, moved as a whole.
fn strain(folder: &Folder<'_>, hook: Node, copy: &[Dart]) -> f64 {
    let (example, original) = (folder.example, folder.scheme.darts(hook));
    let shift = |row: usize| example.after.point(copy[row]) - example.before.point(original[row]);
    (0..copy.len()).map(|row| shift(row).distance(shift(0))).fold(0.0, f64::max)
}

/// The first darts of as many separate objects as there are rows.
fn pieces(folder: &Folder<'_>) -> Option<Vec<Dart>> {
    let after = &folder.example.after;
    let mut seen = FxHashSet::default();
    let mut firsts = Vec::new();
    for dart in loose_darts(folder) {
        if firsts.len() < folder.scheme.rows && !seen.contains(&dart) {
            seen.extend(after.orbit(dart, OrbitType::component(after.dimension())));
            firsts.push(dart);
        }
    }
    (firsts.len() == folder.scheme.rows).then_some(firsts)
}

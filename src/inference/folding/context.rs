//! The unchanged darts that a rule cannot do without: those on the way from its hook to a change.

use rustc_hash::FxHashSet;

use super::folder::Folder;
use crate::gmap::Dart;
use crate::inference::refusal::Refusal;
use crate::rule::{Node, Side};

/// How many columns one search may look at.
const MAX_COLUMNS: usize = 4096;

/// A column that the search has come to.
struct Stop {
    darts: Vec<Dart>,
    /// The stop before it and the label from there, unless the search began here.
    from: Option<(usize, u8)>,
}

/// Adds the shortest path to a change that the hook does not lead to yet, if there is such a change.
pub(super) fn join_next(folder: &mut Folder<'_>) -> Result<bool, Refusal> {
    let joined = folder.scheme.found_from_hook();
    let goals = goals(folder, &joined);
    let Some(&first_goal) = goals.iter().min() else { return Ok(false) };

    let start = |&node: &Node| Stop { darts: folder.scheme.darts(node).to_vec(), from: None };
    let mut stops: Vec<_> = joined.iter().map(start).collect();
    let mut seen: FxHashSet<_> = stops.iter().flat_map(|stop| stop.darts.clone()).collect();
    let map = &folder.example.before;
    let mut next = 0;
    while next < stops.len().min(MAX_COLUMNS) {
        for label in 0..=map.dimension() {
            let darts: Vec<_> = stops[next].darts.iter().map(|&it| map.alpha(it, label)).collect();
            let is_column = darts.iter().all(|dart| !seen.contains(dart))
                && (folder.node_of(&darts).is_some() || folder.are_fresh(&darts));
            if !is_column {
                continue;
            }
            let is_goal = darts.iter().any(|dart| goals.contains(dart));
            seen.extend(darts.iter().copied());
            stops.push(Stop { darts, from: Some((next, label)) });
            if is_goal {
                add_path(folder, &stops)?;
                return Ok(true);
            }
        }
        next += 1;
    }
    Err(Refusal::OutOfReach(first_goal))
}

/// The old darts of which the hook must still lead to some.
fn goals(folder: &Folder<'_>, joined: &[Node]) -> FxHashSet<Dart> {
    let (example, scheme) = (folder.example, &folder.scheme);
    let apart = scheme.nodes(Side::Left).filter(|node| !joined.contains(node));
    let mut goals: FxHashSet<_> = apart.map(|node| scheme.darts(node)[0]).collect();
    goals.extend(example.relinked.iter().filter(|&&dart| !folder.holds(dart)));
    for orbit in &example.revalued {
        if !orbit.iter().any(|&dart| folder.holds(dart)) {
            goals.extend(orbit.iter().filter(|&&dart| example.before.contains(dart)));
        }
    }
    goals
}

/// Makes nodes of the stops on the way to the last one.
fn add_path(folder: &mut Folder<'_>, stops: &[Stop]) -> Result<(), Refusal> {
    let mut way = Vec::new();
    let mut at = stops.len() - 1;
    while let Some((previous, label)) = stops[at].from {
        way.push((&stops[at].darts, label));
        at = previous;
    }
    for (darts, label) in way.into_iter().rev() {
        let node = match folder.node_of(darts) {
            Some(node) => node,
            None => folder.add_node(darts.clone())?,
        };
        folder.need_link(node, label);
    }
    Ok(())
}
